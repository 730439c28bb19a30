//! Putting notes, arrows and highlighted areas on the plan.

use glam::DVec2;
use lucide_icons::Icon;

use super::path::{PathRules, PathTool, Snapping};
use super::{Overlay, Pointer, Tool};
use crate::app::state::{NamePrompt, ToolGroup, ToolInfo, Workspace};
use crate::edit::Outcome;
use crate::geometry::Segment;
use crate::model::{NoteShape, StoreyId};

const FREEHAND: PathRules = PathRules { snapping: Snapping::Off, ..PathRules::STRETCH };

/// Adds a note and selects it. While moves are planned it belongs to their schedule.
fn add(workspace: &mut Workspace, storey: StoreyId, shape: NoteShape, text: &str) -> Outcome {
    let schedule = workspace.view.schedule.filter(|_| workspace.view.is_planning());
    let id = workspace.try_edit(&format!("Add the {}", shape.noun()), |edit| {
        edit.add_note(storey, schedule, shape, text)
    })?;
    workspace.put_tool_down();
    workspace.select([id]);
    Ok(())
}

fn stretch(points: &[DVec2]) -> Option<Segment> {
    if let [from, to] = *points { Some(Segment(from, to)) } else { None }
}

fn add_drawn(workspace: &mut Workspace, storey: StoreyId, shape: Option<NoteShape>) {
    if let Some(Err(refusal)) = shape.map(|shape| add(workspace, storey, shape, "")) {
        workspace.toast_error(refusal.0);
    }
}

#[derive(Default)]
pub struct AddNote;

impl Tool for AddNote {
    fn info() -> ToolInfo {
        ToolInfo::new("Add a note", Icon::StickyNote, ToolGroup::Notes)
    }

    fn hint(&self) -> &'static str {
        "Click where the note goes. Notes are printed on plans and seating charts."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        if let Some(at) = pointer.at.filter(|_| pointer.is_clicked) {
            let storey = pointer.storey;
            let accept = move |workspace: &mut Workspace, text: &str| {
                add(workspace, storey, NoteShape::text(at), text)
            };
            workspace.open_dialog(NamePrompt::new("What should the note say?", "Add", "", accept));
        }
        Overlay::default()
    }
}

#[derive(Default)]
pub struct DrawArrow;

impl PathTool for DrawArrow {
    const RULES: PathRules = FREEHAND;

    fn info() -> ToolInfo {
        ToolInfo::new("Draw an arrow", Icon::MoveUpRight, ToolGroup::Notes)
    }

    fn hint(&self, _: bool) -> &'static str {
        "Drag from its tail to its tip. You can then give it a text."
    }

    fn preview(&self, _: &Workspace, path: Vec<DVec2>) -> Overlay {
        Overlay { note: stretch(&path).map(NoteShape::arrow), ..Overlay::default() }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        add_drawn(workspace, storey, stretch(points).map(NoteShape::arrow));
    }
}

#[derive(Default)]
pub struct Highlight;

impl PathTool for Highlight {
    const RULES: PathRules = FREEHAND;

    fn info() -> ToolInfo {
        ToolInfo::new("Highlight an area", Icon::Highlighter, ToolGroup::Notes)
    }

    fn hint(&self, _: bool) -> &'static str {
        "Drag from corner to corner. You can then give it a text."
    }

    fn preview(&self, _: &Workspace, path: Vec<DVec2>) -> Overlay {
        Overlay { note: stretch(&path).map(NoteShape::area), ..Overlay::default() }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        add_drawn(workspace, storey, stretch(points).map(NoteShape::area));
    }
}

/// The drag of a note, which works with the tool that selects.
pub struct NoteDrag {
    note: crate::model::Note,
    from: DVec2,
}

impl NoteDrag {
    /// Picks up the note at the point where a drag began, if one is there.
    pub fn begin(workspace: &mut Workspace, from: DVec2) -> Option<Self> {
        let canvas = &workspace.view.canvas;
        let origin = canvas.camera.screen_from_world(from);
        let id =
            canvas.badges.iter().rfind(|(_, rect)| rect.contains(origin))?.0.id::<crate::model::Note>()?;
        workspace.select([id]);
        Some(Self { note: workspace.project().get(id)?.clone(), from })
    }

    /// Shows where the note would go, and puts it there on release.
    pub fn follow(&self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let Some(at) = pointer.at else { return Overlay::default() };
        let shape = self.note.shape.shifted(at - self.from);
        if !pointer.is_down {
            workspace.edit(&format!("Move the {}", shape.noun()), |edit| {
                edit.update([self.note.id], |note| note.shape = shape)
            });
        }
        let tip = (!self.note.text.is_empty()).then(|| crate::app::ui::Tip::new(self.note.title(), ""));
        Overlay { note: Some(shape), tip, has_pointer: true, ..Overlay::default() }
    }
}
