//! The lines of a plan's import report: how it was read, and what is doubtful.

use std::collections::BTreeSet;

use glam::DVec2;

use super::page::Medium;
use super::{PlanImport, PlanSet, StoreyPlan};
use crate::model::{Kind, Underlay, Units, Vocabulary};
use crate::recognition::{NO_TITLE, ScaleSource};
use crate::text::{capitalised, counted, listed};

/// Something that the planner should look at.
pub struct Query {
    pub at: DVec2,
    /// The index of the room that it is about, or `None` for a number that is in no room.
    pub room: Option<usize>,
    pub title: String,
    pub text: String,
}

impl StoreyPlan {
    /// Returns a text such as "60 rooms of 2.3 m² to 89 m², 2008 m² in all", or the plan's size if it has no rooms.
    pub fn sizes(&self, units: Units) -> String {
        let rooms = &self.recognised.reading.rooms;
        let areas = || rooms.iter().map(|room| room.outline.area_m2());
        match areas().reduce(f64::min).zip(areas().reduce(f64::max)) {
            Some((only, _)) if rooms.len() == 1 => format!("1 room of {}", units.area(only)),
            Some((least, most)) => {
                let [least, most, all] = [least, most, areas().sum()].map(|area_m2| units.area(area_m2));
                format!("{} of {least} to {most}, {all} in all", counted(rooms.len(), "room", "rooms"))
            }
            None => {
                let size = self
                    .page
                    .bounds(self.recognised.choices.part)
                    .map(|plan| plan.size() * self.scale().metres_per_unit);
                format!("a plan of {}", units.size(size.unwrap_or_default()))
            }
        }
    }

    /// Returns a text such as "Scale: 1:100, by its dimensions" or "Drawn in millimetres (as the drawing states)".
    pub fn scale_words(&self, units: Units) -> String {
        let scale = self.scale();
        match (&self.page.medium, self.page.unit_at(scale), self.page.ratio_at(scale)) {
            (Medium::Drawing(stated), Some(unit), _) => {
                let source = match stated {
                    None => "the drawing states none".to_owned(),
                    Some(stated) if *stated == unit => "as the drawing states".to_owned(),
                    Some(stated) => format!("the drawing states {}", stated.word()),
                };
                format!("Drawn in {} ({source})", unit.label().to_lowercase())
            }
            (.., Some(ratio)) => format!("Scale: 1:{ratio:.0}, by {}", scale.source.words()),
            _ => {
                let width =
                    self.page.bounds(None).map_or(0.0, |sheet| sheet.size().x * scale.metres_per_unit);
                format!("Scale: the sheet is {} wide, by {}", units.length(width), scale.source.words())
            }
        }
    }

    fn scale_warning(&self, units: Units) -> Option<String> {
        let scale = self.scale();
        let (Medium::Drawing(stated), Some(unit)) = (&self.page.medium, self.page.unit_at(scale)) else {
            return scale.source.is_guess().then(|| {
                "Nothing on the plan tells its scale for sure. Check a length that you know.".to_owned()
            });
        };
        if let Some(likelier) = self.page.likelier_unit(scale, &self.recognised.reading) {
            let sizes = self.sizes(units);
            return Some(format!(
                "The sizes look wrong: {} give {sizes}. The unit may be {}.",
                unit.plural(),
                likelier.plural()
            ));
        }
        let stated = stated.filter(|stated| *stated != unit && scale.source != ScaleSource::Planner)?;
        Some(format!(
            "The drawing says {}, which its sizes do not fit. It is read in {}.",
            stated.plural(),
            unit.plural()
        ))
    }

    /// Returns the warnings that are about the plan as a whole.
    pub fn warnings(&self, units: Units) -> Vec<String> {
        let no_rooms =
            "It gives no rooms. In Edit floor, choose “Room from walls” and click inside each room.";
        let no_rooms = self.recognised.reading.rooms.is_empty().then(|| no_rooms.to_owned());
        let repeats = self.recognised.reading.repeated_numbers.map(|count| {
            format!("{count} room numbers are there twice, so it may show two buildings or storeys. Import each as a part of the sheet.")
        });
        self.scale_warning(units)
            .into_iter()
            .chain(self.page.warnings.iter().cloned())
            .chain(no_rooms)
            .chain(repeats)
            .collect()
    }

    /// Returns the numbers that are in no room, and then the doubtful rooms.
    pub fn queries(&self, units: Units) -> Vec<Query> {
        let reading = &self.recognised.reading;
        let strays = reading.strays.iter().map(|stray| Query {
            at: stray.text.centre,
            room: None,
            title: stray.number.clone(),
            text: "No room was found around this number.".to_owned(),
        });
        let doubtful = reading.rooms.iter().enumerate().filter(|(_, room)| !room.doubts.is_empty());
        let rooms = doubtful.map(|(index, room)| Query {
            at: room.outline.inner_point().unwrap_or_default(),
            room: Some(index),
            title: room.title(),
            text: room.doubts.iter().map(|doubt| doubt.words(room, units)).collect::<Vec<_>>().join(" "),
        });
        strays.chain(rooms).collect()
    }
}

impl PlanSet {
    /// Adds the lines for the plan that was converted last, whose elements begin at `first_element`.
    pub(super) fn report(
        &self,
        plan: &StoreyPlan,
        first_element: usize,
        units: Units,
        import: &mut PlanImport,
    ) {
        let model = &import.model;
        let Some(storey) = model.storeys.last() else { return };
        let reading = &plan.recognised.reading;
        let names = |layers: &BTreeSet<usize>| match layers.len() {
            0 => "none".to_owned(),
            _ => listed(layers.iter().map(|layer| &plan.page.linework.layers[*layer].name)),
        };
        let elements = &model.elements[first_element..];
        let underlays = model.underlays.iter().filter(|underlay| underlay.storey == storey.id);
        let counts = [
            (elements.iter().filter(|element| element.kind == Kind::Door).count(), "door", "doors"),
            (elements.iter().filter(|element| element.is_item()).count(), "item", "items"),
            (underlays.flat_map(Underlay::layers).count(), "layer of lines", "layers of lines"),
        ];
        let counts = counts
            .into_iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, one, many)| counted(count, one, many));
        let blocks = plan.models.iter().filter_map(|(block, id)| {
            Some(format!("{block} → {}", model.models.iter().find(|entry| entry.id == *id)?.name))
        });
        let blocks = listed(blocks);
        let page = plan.page.number.map(|page| format!(" (page {page})")).unwrap_or_default();
        let lines = [
            Some(format!("Storey: {}{page}", storey.name)),
            Some(plan.scale_words(units)),
            plan.page.is_drawing().then(|| {
                format!(
                    "The rooms were read from these layers of the drawing: {}",
                    names(&reading.room_layers)
                )
            }),
            plan.page.is_drawing().then(|| format!("Label layers: {}", names(&reading.label_layers))),
            (!blocks.is_empty()).then(|| format!("Blocks: {blocks}")),
            Some(capitalised(&plan.sizes(units))),
            Some(listed(counts)),
        ];
        let lines: Vec<_> = lines.into_iter().flatten().filter(|line| !line.is_empty()).collect();
        let is_one_of_several = self.wanted().count() > 1;
        import.came_in.extend(if is_one_of_several { vec![lines.join(" · ")] } else { lines });

        let place = if is_one_of_several { format!("{}: ", storey.name) } else { String::new() };
        // Rooms that are doubtful for the same reason share a line.
        let mut reasons: Vec<(String, Vec<String>)> = Vec::new();
        for Query { title, text, .. } in plan.queries(units) {
            match reasons.iter_mut().find(|(reason, _)| *reason == text) {
                Some((_, titles)) => titles.push(title),
                None => reasons.push((text, vec![title])),
            }
        }
        let queries = reasons.into_iter().map(|(reason, mut titles)| {
            let nameless = titles.extract_if(.., |title| title == NO_TITLE).count();
            titles.extend(
                (nameless > 0).then(|| counted(nameless, "room without a number", "rooms without a number")),
            );
            format!("{}: {reason}", titles.join(", "))
        });
        for warning in plan.warnings(units).into_iter().chain(queries) {
            if !import
                .warnings
                .iter()
                .any(|said| plan.page.warnings.contains(&warning) && said.ends_with(&warning))
            {
                import.warnings.push(format!("{place}{warning}"));
            }
        }
        import.left_out.extend(plan.page.left_out.iter().filter(|_| model.storeys.len() == 1).cloned());
    }

    /// Returns a line about the pages that are not imported, if there are any.
    pub(super) fn passed_over(&self) -> Option<String> {
        let pages: Vec<_> =
            self.plans.iter().filter(|plan| !plan.is_wanted).filter_map(|plan| plan.page.number).collect();
        (!pages.is_empty()).then(|| format!("Passed over: page {}", listed(pages)))
    }
}
