//! Reporting a fault by pointing at it.

use lucide_icons::Icon;

use super::{Overlay, Pointer, Tool};
use crate::app::state::{DialogRequest, ToolGroup, ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::model::Member;

#[derive(Default)]
pub struct PointAtFault;

impl Tool for PointAtFault {
    fn info() -> ToolInfo {
        ToolInfo::new("Point at a fault", Icon::Wrench, ToolGroup::Pointer)
    }

    fn hint(&self) -> &'static str {
        "Click the item, door or room that has the fault."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let scene = workspace.scene.clone();
        let target = pointer.at.and_then(|at| {
            let item = scene.drawing.element_at(at, pointer.reach_m / 3.0).map(Member::Item);
            item.or_else(|| Some(Member::Space(scene.state().room_of(scene.drawing.space_at(at)?))))
        });
        let Some(target) = target else { return Overlay::default() };
        if pointer.is_clicked {
            workspace.put_tool_down();
            workspace.open_dialog(DialogRequest::FaultReport(target));
        }
        let tip = Tip::new(workspace.project().name_of(target), "Click to report a fault");
        Overlay {
            areas: scene
                .drawing
                .region(target.into())
                .map(|region| region.outline.clone())
                .into_iter()
                .collect::<Vec<_>>(),
            tip: Some(tip),
            ..Overlay::default()
        }
    }
}
