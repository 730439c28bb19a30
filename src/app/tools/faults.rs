//! Reporting a fault by pointing at it.

use super::{Overlay, Pointer, Tool};
use crate::app::App;
use crate::app::dialogs::FaultReport;
use crate::app::dropping::Tip;
use crate::model::Member;

pub(super) fn handle(app: &mut App, pointer: &Pointer) -> Overlay {
    let scene = app.scene.clone();
    let target = pointer.at.and_then(|at| {
        let item = scene.drawing.element_at(at, pointer.reach_m / 3.0).map(Member::Item);
        item.or_else(|| Some(Member::Space(scene.state().room_of(scene.drawing.space_at(at)?))))
    });
    let Some(target) = target else { return Overlay::default() };
    if pointer.is_clicked {
        app.use_tool(Tool::Select);
        app.open_dialog(FaultReport::new(target));
    }
    let tip = Tip {
        title: app.project().name_of(target),
        detail: "Click to report a fault".to_owned(),
        is_refusal: false,
    };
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
