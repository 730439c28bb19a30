//! A department as the subject of a move.

use serde::{Deserialize, Serialize};

use super::{DepartmentId, Move, Project, ScheduleId, SpaceId, is_default};

/// The spaces that change hands once the last of a department's moves in a schedule has happened. Those moves name the
/// department as their `team`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TeamMove {
    pub department: DepartmentId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub gives_up: Vec<SpaceId>,
    /// Each space that it takes, with the department that held it when this was planned.
    #[serde(default, skip_serializing_if = "is_default")]
    pub takes: Vec<(SpaceId, Option<DepartmentId>)>,
    /// Whether the spaces have changed hands in the present.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_done: bool,
}

impl TeamMove {
    pub fn spaces(&self) -> impl Iterator<Item = SpaceId> {
        self.gives_up.iter().copied().chain(self.takes.iter().map(|(space, _)| *space))
    }
}

impl Project {
    /// Returns the moves that belong to a department's move in a schedule.
    pub fn moves_of_team(
        &self,
        schedule: ScheduleId,
        department: DepartmentId,
    ) -> impl Iterator<Item = &Move> {
        self.moves.iter().filter(move |move_| {
            move_.team == Some(department)
                && self.get(move_.task).is_some_and(|task| task.schedule == schedule)
        })
    }

    pub fn has_team_moves(&self) -> bool {
        self.schedules.iter().any(|schedule| !schedule.team_moves.is_empty())
    }
}
