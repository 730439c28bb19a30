//! Highlights for what is selected or pointed at, and for where a drag would land.

use egui::{Shape, Stroke, StrokeKind};

use super::gestures::Pointing;
use crate::app::state::Workspace;
use crate::app::ui::PlanPainter;
use crate::drawing::{Region, symbol};
use crate::model::{Object, Zone};
use crate::moves::{DropVerdict, Spot};

impl PlanPainter<'_> {
    /// Highlights the selected and hovered regions, and the spaces that a drop would affect.
    pub fn highlights(&self, workspace: &Workspace, pointing: &Pointing) {
        let drawing = &workspace.scene.drawing;
        let selection = &workspace.view.selection;
        let accent = self.palette.link;
        let zones: Vec<_> =
            selection.ids::<Zone>().into_iter().filter_map(|zone| workspace.project().get(zone)).collect();
        let is_selected = |region: &&Region| {
            let is_in_zone = |space| zones.iter().any(|zone| zone.spaces.contains(&space));
            selection.has(region.object) || region.object.id().is_some_and(is_in_zone)
        };
        // A storey has thousands of regions, and mostly none of them is selected.
        let has_regions =
            |object: &Object| matches!(object, Object::Space(_) | Object::Element(_) | Object::Zone(_));
        if selection.objects().iter().any(has_regions) {
            for region in drawing.regions().filter(is_selected) {
                self.light(&region.outline, accent, 2.0, 0.1);
            }
        }
        if let Some(region) = pointing.hovered.and_then(|it| drawing.region(it)).filter(|it| !is_selected(it))
        {
            self.light(&region.outline, accent.gamma_multiply(0.6), 1.5, 0.04);
        }
        let Some((_, space, verdict)) = &pointing.aim else { return };
        let (mut targets, colour) = match verdict {
            DropVerdict::Go(placements) => {
                (placements.iter().filter_map(|placement| placement.to.space()).collect(), accent)
            }
            DropVerdict::Taken { space, .. } => (vec![*space], self.palette.editing),
            DropVerdict::Group { .. } => (vec![workspace.scene.state().room_of(*space)], accent),
            DropVerdict::Refused(_) => (vec![*space], self.palette.error),
            DropVerdict::Stay => (Vec::new(), accent),
        };
        targets.dedup();
        for region in targets.into_iter().filter_map(|space| drawing.region(space.into())) {
            self.light(&region.outline, colour, 2.0, 0.12);
        }
    }

    /// Paints the selection box, the trail of a drag, and dragged items where they would land.
    pub fn drag(&self, workspace: &Workspace, pointing: &Pointing) {
        let accent = self.palette.link;
        if let Some(area) = pointing.selection_box {
            self.painter.rect(
                area,
                2,
                accent.gamma_multiply(0.08),
                Stroke::new(1.0, accent),
                StrokeKind::Inside,
            );
        }
        let (Some(drag), Some((point, _, verdict))) = (&workspace.drag, &pointing.aim) else { return };
        if let Some((_, start)) = drag.start.filter(|(storey, _)| Some(*storey) == workspace.view.storey) {
            self.painter.extend(Shape::dashed_line(
                &self.arc(start, *point),
                Stroke::new(1.6, accent),
                5.0,
                4.0,
            ));
        }
        let DropVerdict::Go(placements) = verdict else { return };
        for placement in placements {
            if let (Some(item), Spot::Exactly(pose)) =
                (placement.subject.item().and_then(|id| workspace.project().get(id)), placement.spot)
            {
                self.figures(&symbol(item, pose), 0.9);
                self.painter.add(Shape::closed_line(
                    self.path(&item.footprint(pose).points().collect::<Vec<_>>()),
                    Stroke::new(1.5, accent),
                ));
            }
        }
    }
}
