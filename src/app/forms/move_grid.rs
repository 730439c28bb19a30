//! The list of moves, as the panel under the plan and the preview of the waves show it.

use crate::app::ui::widgets::{self, GridData};
use crate::model::Vocabulary;
use crate::projection::Projection;
use crate::tables::Value;
use crate::text::{capitalised, listed};

/// Lists the moves of the schedule in view. What goes along with someone has no row of its own.
pub fn move_grid(projection: &Projection) -> GridData {
    let leaders: Vec<_> =
        projection.all_own_moves().filter(|(step, move_)| !projection.follows(*step, move_)).collect();
    let has_waves = leaders.iter().any(|(_, move_)| move_.leg.is_some());
    let has_history = leaders.iter().any(|(_, move_)| !move_.is_open());
    let titles =
        ["No.", "Who or what", "Type", "From", "To", "Date", "Wave", "Waits for", "Status", "Takes along"];
    let is_shown = [true, true, true, true, true, true, has_waves, has_waves, has_history, true];
    let keys: Vec<_> = leaders.iter().map(|(step, move_)| (*step, move_.id, move_.subject())).collect();
    let objects = keys.iter().map(|(_, move_, _)| (*move_).into()).collect();
    let projection = projection.clone();
    let row = move |index: usize| {
        let project = &projection.project;
        let (step, id, subject) = keys[index];
        let Some((_, move_)) =
            projection.all_moves_of(subject).find(|(at, move_)| (*at, move_.id) == (step, id))
        else {
            return Vec::new();
        };
        let move_type = project.get(move_.task).map(|task| task.move_type.label());
        let values: [Value; 10] = [
            move_.number.into(),
            project.name_of(move_.subject()).into(),
            if move_.is_first_half(project) { Some("To a spare desk") } else { move_type }.into(),
            projection.origin_label(step, move_).into(),
            projection.destination_label(step, move_).into(),
            projection.steps[step].date.into(),
            move_.leg.as_ref().map(|leg| leg.wave).into(),
            move_.leg.as_ref().map(|leg| listed(&leg.waits_for)).into(),
            capitalised(move_.progress.word()).into(),
            capitalised(&projection.goes_along(step, move_)).into(),
        ];
        values.into_iter().zip(is_shown).filter_map(|(value, is_shown)| is_shown.then_some(value)).collect()
    };
    let titles: Vec<_> =
        titles.into_iter().zip(is_shown).filter_map(|(title, is_shown)| is_shown.then_some(title)).collect();
    GridData { rows: widgets::GridRows::lazy(leaders.len(), row), objects, ..GridData::new(&titles, []) }
}
