//! Drawing walls.

use egui::{Key, Ui};
use glam::DVec2;
use lucide_icons::Icon;

use super::Overlay;
use super::path::{PathRules, PathTool, chain_hint};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::geometry::{Outline, Segment};
use crate::model::StoreyId;

pub struct DrawWalls {
    thickness_m: f64,
}

impl Default for DrawWalls {
    fn default() -> Self {
        Self { thickness_m: 0.12 }
    }
}

impl PathTool for DrawWalls {
    const RULES: PathRules = PathRules::CHAIN;

    fn info() -> ToolInfo {
        ToolInfo::new("Draw walls", Icon::BrickWall, ToolGroup::Building).key(Key::W)
    }

    fn hint(&self, has_points: bool) -> &'static str {
        chain_hint(has_points)
    }

    fn preview(&self, _workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        let wall = |stretch: Segment| Outline::ring(stretch.thickened(self.thickness_m / 2.0));
        Overlay { areas: Segment::of_path(&path).map(wall).collect(), path, ..Overlay::default() }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        workspace.edit("Draw walls", |edit| edit.draw_walls(storey, points, self.thickness_m));
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        workspace.size_setting(ui, "Thickness", &mut self.thickness_m);
    }
}
