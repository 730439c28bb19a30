//! A room that a revised model no longer has, but that is still in use, waits for a decision.

use crate::edit::Fix;
use crate::model::Origin;
use crate::projection::State;
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "room-vanished",
    title: "Rooms that the revised plan lacks",
    severity: Severity::Warning,
    checks: &[Check::Present(check)],
};

fn check(present: State<'_>, sink: &mut FindingSink<'_>) {
    for room in present.project().spaces.iter().filter(|room| room.origin == Origin::Vanished) {
        let (advice, fix) = match present.room_over(room) {
            Some(over) => {
                (format!("{} lies there now.", over.title()), Fix::FoldRoom { gone: room.id, kept: over.id })
            }
            None => ("Empty it and delete it, or keep it.".to_owned(), Fix::KeepRoom(room.id)),
        };
        sink.raise(
            format!("{} is no longer in the model. {advice}", present.place_label(room.id)),
            [room.id.into()],
            Some(fix),
        );
    }
}
