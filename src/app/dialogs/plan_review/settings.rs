//! The review's settings: which pages come in, the scale, and what the layers and blocks are for.

use std::collections::{BTreeMap, BTreeSet};

use egui::{Align2, Sense, Ui, vec2};

use super::review::Review;
use crate::app::ui::{theme, widgets};
use crate::exchange::cad::Unit;
use crate::exchange::plan::StoreyChoice;
use crate::floorplan::catalogue;
use crate::geometry::Segment;
use crate::model::{Project, Units};
use crate::recognition::typed_ratio;
use crate::text::{capitalised, counted, natural_key};

/// What the pointer is on in the settings.
#[derive(Default)]
pub struct Highlight {
    pub layer: Option<usize>,
    pub block: Option<String>,
    pub shows_yardstick: bool,
}

/// Lists the plans of a file that has several, each with a tick box. A click on one shows it.
pub fn pages(ui: &mut Ui, review: &mut Review, project: &Project) {
    if review.set.plans.len() < 2 {
        return;
    }
    let palette = theme::palette(ui.ctx());
    let mut clicked = None;
    let shown = review.shown();
    egui::ScrollArea::vertical().id_salt("pages").max_height(176.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, plan) in review.set.plans.iter_mut().enumerate() {
            let name = match (&plan.storey, plan.page.number) {
                (_, Some(page)) if !plan.is_wanted && plan.title.is_none() => format!("Page {page}"),
                (StoreyChoice::Existing(storey), _) => project.name_of(*storey),
                (StoreyChoice::New(_, name), _) => name.clone(),
            };
            let rooms = counted(plan.recognised.reading.rooms.len(), "room", "rooms");
            let aside = match plan.recognised.reading.query_count() {
                _ if !plan.is_wanted => "Passed over".to_owned(),
                0 => rooms,
                count => format!("{rooms}, {count} to check"),
            };
            let row =
                widgets::row(ui, vec2(ui.available_width(), 24.0), Sense::click(), &name, index == shown);
            let square =
                egui::Rect::from_center_size(row.rect.left_center() + vec2(14.0, 0.0), vec2(14.0, 14.0));
            let tick = ui.interact(square.expand(5.0), row.id.with("tick"), Sense::click());
            widgets::announce(ui, &tick, &format!("Import {name}"));
            widgets::paint_tick(ui, square, plan.is_wanted, tick.has_focus());
            let (left, right) = row.rect.shrink2(vec2(6.0, 0.0)).split_left_right_at_fraction(0.56);
            widgets::paint_text(
                ui.painter(),
                left.with_min_x(square.right() + 8.0),
                Align2::LEFT_CENTER,
                &name,
                theme::regular(13.0),
                palette.text,
            );
            widgets::paint_text(
                ui.painter(),
                right,
                Align2::RIGHT_CENTER,
                &aside,
                theme::regular(11.5),
                palette.quiet,
            );
            plan.is_wanted ^= tick.clicked();
            clicked = clicked.or((row.clicked() || tick.clicked()).then_some(index));
        }
    });
    if let Some(index) = clicked {
        review.show_plan(index);
    }
    ui.separator();
}

impl Review {
    /// Returns the length by which the scale is stated, in the page's unit, with the words for it.
    pub fn yardstick(&self) -> Option<(Segment, &'static str)> {
        let door = self.plan().page.survey.door.as_ref().map(|door| (door.opening(), "This door is"));
        let width = || {
            let building = self.plan().recognised.reading.bounds()?;
            let [from, to, ..] = building.corners().map(|corner| corner / self.metres_per_unit());
            Some((Segment(from, to), "This side is"))
        };
        self.measured.map(|line| (line, "This line is")).or(door).or_else(width)
    }
}

/// Shows the fields that set the scale. Returns whether the planner is at the one for the yardstick.
pub fn scale(ui: &mut Ui, review: &mut Review, units: Units) -> bool {
    let (page, scale) = (review.plan().page.clone(), review.choices().scale);
    let mut entered = None;
    if page.is_drawing() {
        entered = widgets::choice_field(ui, "Unit", page.unit_at(scale).as_ref())
            .map(|unit: Unit| Ok(unit.metres()));
    } else if let Some(paper_m) = page.paper_m() {
        let text =
            widgets::text_field(ui, "Scale", &format!("1:{:.0}", scale.metres_per_unit / paper_m), "1:100");
        entered = text.map(|text| {
            typed_ratio(&text).map(|ratio| ratio * paper_m).map_err(|hint| format!("{}.", capitalised(hint)))
        });
    }
    let mut is_at_yardstick = false;
    if let Some((line, words)) = review.yardstick() {
        let field = ui.scope(|ui| {
            widgets::text_field(ui, words, &units.length(line.length() * scale.metres_per_unit), "")
        });
        is_at_yardstick = field.response.contains_pointer();
        let checked = |length_m: f64| match length_m {
            0.05..=2_000.0 => Ok(length_m / line.length()),
            _ => Err(format!(
                "The length must lie between {} and {}.",
                units.length(0.05),
                units.length(2_000.0)
            )),
        };
        // Drawings give their dimensions in millimetres, without saying so.
        let is_in_mm = |text: &str| {
            units == Units::Metric && text.trim().parse::<u32>().is_ok_and(|figure| figure >= 500)
        };
        let with_unit = |text: String| if is_in_mm(&text) { text + " mm" } else { text };
        entered = entered.or(field.inner.map(|text| units.parse_length(&with_unit(text)).and_then(checked)));
    }
    ui.label(egui::RichText::new(format!("Set by {}.", scale.source.words())).size(11.5).weak());
    match entered {
        Some(Ok(metres_per_unit)) => review.set_scale(metres_per_unit),
        Some(Err(reason)) => review.notice = Some(reason),
        None => {}
    }
    is_at_yardstick
}

/// Lists the layers with their tick boxes, and returns the one under the pointer.
fn layers(ui: &mut Ui, review: &mut Review) -> Option<usize> {
    let page = review.plan().page.clone();
    let sheet = &page.linework;
    let mut counts = vec![[0; 2]; sheet.layers.len()];
    for path in sheet.paths.iter().filter(|path| path.ring().is_some()) {
        counts[sheet.layer_of(path)][0] += 1;
    }
    for text in &sheet.texts {
        counts[text.layer][1] += 1;
    }
    let mut order: Vec<_> = (0..sheet.layers.len()).collect();
    order.sort_by_cached_key(|layer| natural_key(&sheet.layers[*layer].name));
    let mut hovered = None;
    for (place, layer) in order.into_iter().enumerate() {
        let [outlines, texts] = counts[layer];
        let (choices, reading) = (review.choices(), &review.plan().recognised.reading);
        let rooms = choices.room_layers.as_ref().unwrap_or(&reading.room_layers).clone();
        let labels = choices.label_layers.as_ref().unwrap_or(&reading.label_layers).clone();
        let ticks = [
            ("Rooms", (outlines > 0).then(|| rooms.contains(&layer))),
            ("Labels", (texts > 0).then(|| labels.contains(&layer))),
        ];
        let aside = if outlines > 0 { counted(outlines, "outline", "outlines") } else { String::new() };
        let (clicks, is_hovered) =
            widgets::ticked_row(ui, &sheet.layers[layer].name, &aside, ticks, place == 0);
        let toggled = |layers: &BTreeSet<usize>| Some(layers ^ &BTreeSet::from([layer]));
        match clicks {
            [true, _] => review.change(|choices| choices.room_layers = toggled(&rooms)),
            [_, true] => review.change(|choices| choices.label_layers = toggled(&labels)),
            _ => {}
        }
        hovered = hovered.or(is_hovered.then_some(layer));
    }
    hovered
}

/// Lists the blocks, each with the model that it becomes, and returns the one under the pointer.
fn blocks(ui: &mut Ui, review: &mut Review, project: &Project) -> Option<String> {
    const UNMAPPED: &str = "Only lines";
    let page = review.plan().page.clone();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for placed in &page.linework.blocks {
        *counts.entry(&placed.name).or_default() += 1;
    }
    let mut blocks = Vec::from_iter(counts);
    blocks.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let mut hovered = None;
    for (block, count) in blocks {
        let model = review.plan().models.get(block).and_then(|id| catalogue::find(project, *id));
        let options = || {
            let models =
                catalogue::all(project).into_iter().map(|model| (Some(model.id), model.name.clone()));
            std::iter::once((None, UNMAPPED.to_owned())).chain(models)
        };
        let pick = |ui: &mut Ui| {
            widgets::drop_down(ui, block, model.map_or(UNMAPPED, |model| &model.name), 150.0, options)
        };
        let (is_hovered, chosen) = egui::Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.label(format!("{count} × {block}")).hovered(),
            |ui| ui.push_id(block, pick).inner,
        );
        hovered = hovered.or(is_hovered.then(|| block.to_owned()));
        if let Some(chosen) = chosen {
            for models in review.set.plans.iter_mut().map(|plan| &mut plan.models) {
                models.remove(block);
                models.extend(chosen.map(|model| (block.to_owned(), model)));
            }
            review.revision += 1;
        }
    }
    hovered
}

/// Shows the layers and the blocks, folded away since they are seldom needed.
pub fn sources(ui: &mut Ui, review: &mut Review, project: &Project) -> Highlight {
    let mut highlight = Highlight::default();
    let page = review.plan().page.clone();
    ui.add_space(theme::GAP);
    if page.picture.is_none() {
        widgets::folded_section(ui, "Layers", false, |ui| highlight.layer = layers(ui, review));
    }
    if !page.linework.blocks.is_empty() {
        widgets::folded_section(ui, "Blocks that become furniture", false, |ui| {
            highlight.block = blocks(ui, review, project)
        });
    }
    highlight
}
