//! Measuring a length, or the area within a closed path.

use egui::Key;
use glam::DVec2;
use lucide_icons::Icon;

use super::Overlay;
use super::path::{PathRules, PathTool, chain_hint};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::geometry::{Outline, Segment};
use crate::model::StoreyId;

#[derive(Default)]
pub struct Measure {
    /// The last measurement, which is shown until the next begins.
    measured: Vec<DVec2>,
}

impl PathTool for Measure {
    const RULES: PathRules = PathRules::CHAIN;

    fn info() -> ToolInfo {
        ToolInfo::new("Measure", Icon::Ruler, ToolGroup::Pointer).key(Key::L)
    }

    fn hint(&self, has_points: bool) -> &'static str {
        chain_hint(has_points)
    }

    fn preview(&self, workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        let path = if path.is_empty() { self.measured.clone() } else { path };
        let tip = (path.len() > 1).then(|| Tip::new(measurement(workspace, &path), ""));
        Overlay { path, tip, ..Overlay::default() }
    }

    fn finish(&mut self, workspace: &mut Workspace, _storey: StoreyId, points: &[DVec2]) {
        if points.len() > 1 {
            workspace.toast(measurement(workspace, points));
            self.measured = points.to_vec();
        }
    }

    fn abort(&mut self) {
        self.measured.clear();
    }
}

/// Words the length of a path and, if it is closed, its area.
fn measurement(workspace: &Workspace, path: &[DVec2]) -> String {
    let units = workspace.project().settings.units;
    let length = units.length(Segment::of_path(path).map(Segment::length).sum());
    match path {
        [first, _, _, .., last] if first == last => {
            format!("{length} around {}", units.area(Outline::ring(path.iter().copied()).area_m2()))
        }
        _ => length,
    }
}
