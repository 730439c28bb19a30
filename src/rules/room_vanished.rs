//! A room that a revised model no longer has, but that is still in use, waits for a decision.

use super::{Check, Report, Rule, Severity};
use crate::edit::Fix;
use crate::model::Origin;
use crate::planning::State;

pub const RULE: Rule =
    Rule { code: "room-vanished", severity: Severity::Warning, checks: &[Check::Present(check)] };

fn check(present: State<'_>, report: &mut Report<'_>) {
    for room in present.project().spaces.iter().filter(|room| room.origin == Origin::Vanished) {
        let message = format!(
            "{} is no longer in the model. Empty it and delete it, or keep it.",
            present.place_label(room.id)
        );
        report.raise(message, [room.id.into()], Some(Fix::KeepRoom(room.id)));
    }
}
