//! The lines of a drawing's import report: how it was read, and whether its sizes look right.

use super::units::UnitEstimator;
use super::{CadChoices, CadDrawing};
use crate::edit::BuildingModel;
use crate::model::{Underlay, Units, Vocabulary};
use crate::text::{counted, listed};

impl CadDrawing {
    /// Returns a text such as "60 rooms of 2.3 m² to 89 m², 2008 m² in all", or the plan's size if it has no rooms.
    pub fn sizes(&self, choices: &CadChoices, model: &BuildingModel, units: Units) -> String {
        let areas = || model.spaces.iter().map(|room| room.outline.area_m2());
        match areas().reduce(f64::min).zip(areas().reduce(f64::max)) {
            Some((least, most)) => {
                let rooms = counted(model.spaces.len(), "room", "rooms");
                format!(
                    "{rooms} of {} to {}, {} in all",
                    units.area(least),
                    units.area(most),
                    units.area(areas().sum())
                )
            }
            None => {
                let size = self.bounds(choices.part).map(|plan| plan.size() * choices.unit.metres());
                format!("a plan of {}", units.size(size.unwrap_or_default()))
            }
        }
    }

    pub(super) fn unit_warning(
        &self,
        choices: &CadChoices,
        model: &BuildingModel,
        units: Units,
    ) -> Option<String> {
        let estimator = UnitEstimator::of(self, &choices.room_layers)?;
        let unit = choices.unit;
        let sizes = self.sizes(choices, model, units);
        let likeliest = estimator.likeliest();
        if estimator.is_odd(unit) && likeliest != unit {
            return Some(format!(
                "The sizes look wrong: {} give {sizes}. The unit may be {}.",
                unit.plural(),
                likeliest.plural()
            ));
        }
        let stated = self.unit.filter(|stated| *stated != unit && estimator.is_absurd(*stated))?;
        Some(format!(
            "The drawing says {}, which no building's sizes fit. It is read in {}.",
            stated.plural(),
            unit.plural()
        ))
    }

    pub(super) fn came_in(&self, choices: &CadChoices, model: &BuildingModel, units: Units) -> Vec<String> {
        let names = |layers: &std::collections::BTreeSet<usize>| match layers.len() {
            0 => "none".to_owned(),
            _ => listed(layers.iter().map(|layer| &self.layers[*layer].name)),
        };
        let source = match self.unit {
            None => "the drawing states none".to_owned(),
            Some(stated) if stated == choices.unit => "as the drawing states".to_owned(),
            Some(stated) => format!("the drawing states {}", stated.word()),
        };
        let items = model.elements.iter().filter(|element| element.is_item()).count();
        let layers = model.underlays.iter().flat_map(Underlay::layers).count();
        let counts = [
            (model.elements.len() - items, "door", "doors"),
            (items, "item", "items"),
            (layers, "underlay layer", "underlay layers"),
        ];
        let counts = counts
            .into_iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, one, many)| counted(count, one, many));
        let blocks = choices.models.iter().filter_map(|(block, id)| {
            Some(format!("{block} → {}", model.models.iter().find(|entry| entry.id == *id)?.name))
        });
        let lines = [
            format!("Storey: {}", listed(model.storeys.iter().map(|storey| &storey.name))),
            format!("Unit: {} ({source})", choices.unit.word()),
            format!("Room layers: {}", names(&choices.room_layers)),
            format!("Label layers: {}", names(&choices.label_layers)),
            if items > 0 { format!("Blocks: {}", listed(blocks)) } else { String::new() },
            crate::text::capitalised(&self.sizes(choices, model, units)),
            listed(counts),
        ];
        lines.into_iter().filter(|line| !line.is_empty()).collect()
    }
}
