//! Fitting a picture to the building: its scale, its place and its angle.

use glam::DVec2;
use lucide_icons::Icon;

use super::Overlay;
use super::path::{PathRules, PathTool, Snapping};
use crate::app::state::{NamePrompt, ToolGroup, ToolInfo, ToolTarget, Workspace};
use crate::edit::Refusal;
use crate::geometry::Segment;
use crate::model::{StoreyId, UnderlayId};

/// Returns the picture that the tool is aimed at, and the stretch between two points.
fn picture_and_stretch(workspace: &Workspace, points: &[DVec2]) -> Option<(UnderlayId, Segment)> {
    let [from, to] = *points else { return None };
    Some((workspace.view.tool.target?.id()?, Segment(from, to)))
}

#[derive(Default)]
pub struct ScalePicture;

impl PathTool for ScalePicture {
    const RULES: PathRules = PathRules { snapping: Snapping::Off, ..PathRules::STRETCH };

    fn info() -> ToolInfo {
        ToolInfo::new("Set the scale", Icon::Ruler, ToolGroup::Picture).aimed_at(ToolTarget::Picture)
    }

    fn hint(&self, _has_points: bool) -> &'static str {
        "Click both ends of something whose length you know. The longer, the better."
    }

    fn finish(&mut self, workspace: &mut Workspace, _storey: StoreyId, points: &[DVec2]) {
        let Some((picture, stretch)) = picture_and_stretch(workspace, points) else { return };
        let length = workspace.project().settings.units.length(stretch.length());
        let prompt =
            NamePrompt::new("How long is that really?", "Set the scale", &length, move |workspace, text| {
                let length_m = workspace.project().settings.units.parse_length(text).map_err(Refusal)?;
                workspace.try_edit("Set the scale", |edit| edit.scale_picture(picture, stretch, length_m))?;
                workspace.put_tool_down();
                workspace.view.canvas.fit();
                Ok(())
            });
        workspace.open_dialog(prompt.explained("Type a length such as 12.5 m or 41' 6\"."));
    }
}

#[derive(Default)]
pub struct MovePicture;

impl PathTool for MovePicture {
    const RULES: PathRules = PathRules { snapping: Snapping::AfterFirstPoint, ..PathRules::STRETCH };

    fn info() -> ToolInfo {
        ToolInfo::new("Move the picture", Icon::Move, ToolGroup::Picture).aimed_at(ToolTarget::Picture)
    }

    fn hint(&self, _has_points: bool) -> &'static str {
        "Drag a point of the picture to where it belongs."
    }

    fn preview(&self, workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        let mut overlay = Overlay::default();
        if let Some((id, Segment(from, to))) = picture_and_stretch(workspace, &path)
            && let Some(picture) = workspace.project().get(id).and_then(|underlay| underlay.picture())
        {
            overlay.areas.push(picture.outline().mapped(|point| point + to - from));
        }
        Overlay { path, ..overlay }
    }

    fn finish(&mut self, workspace: &mut Workspace, _storey: StoreyId, points: &[DVec2]) {
        let Some((picture, Segment(from, to))) = picture_and_stretch(workspace, points) else { return };
        workspace.apply("Move the picture", |edit| {
            edit.change_picture(picture, |picture| {
                picture.pose = picture.pose.at(picture.pose.position() + to - from)
            });
        });
    }
}

#[derive(Default)]
pub struct StraightenPicture;

impl PathTool for StraightenPicture {
    const RULES: PathRules = PathRules { snapping: Snapping::Off, ..PathRules::STRETCH };

    fn info() -> ToolInfo {
        ToolInfo::new("Straighten it", Icon::Move, ToolGroup::Picture).aimed_at(ToolTarget::Picture)
    }

    fn hint(&self, _has_points: bool) -> &'static str {
        "Click both ends of a long wall that should run straight across or down."
    }

    fn finish(&mut self, workspace: &mut Workspace, _storey: StoreyId, points: &[DVec2]) {
        let Some((picture, stretch)) = picture_and_stretch(workspace, points) else { return };
        workspace.apply("Straighten the picture", |edit| edit.level_picture(picture, stretch));
        workspace.put_tool_down();
    }
}
