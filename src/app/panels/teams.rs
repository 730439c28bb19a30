//! Each department's move, and its seats against its need before and after.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::app::state::Workspace;
use crate::app::ui::widgets::GridData;
use crate::model::{Department, DepartmentId, Destination, Move, MoveId, SpaceId};
use crate::occupancy::TeamNeed;
use crate::projection::{Moment, Projection};
use crate::tables::Value;
use crate::text::{listed, short_date, sorted_naturally};

pub struct TeamRow {
    pub department: DepartmentId,
    /// The planned moves that belong to its move in the schedule in view.
    pub moves: Vec<MoveId>,
    /// The storeys that those leave and come to.
    pub from: String,
    pub to: String,
    pub need: TeamNeed,
    /// The seats that it uses or holds, at present and after the schedule.
    pub seats: [f64; 2],
}

#[derive(Default)]
struct TeamsCache(OnceCell<Rc<[TeamRow]>>);

impl TeamRow {
    pub fn all(workspace: &Workspace) -> Rc<[Self]> {
        let derived = &workspace.derived;
        derived.panels.get::<TeamsCache>().0.get_or_init(|| Self::of(&derived.projection)).clone()
    }

    fn of(projection: &Projection) -> Rc<[Self]> {
        let project = &projection.project;
        let needs = TeamNeed::of_all(project);
        let seats = [projection.present(), projection.at(Moment::After)].map(|state| {
            let mut seats: BTreeMap<DepartmentId, f64> = BTreeMap::new();
            for share in state.shares() {
                for whole in share.department.into_iter().flat_map(|own| project.ancestry(own)) {
                    *seats.entry(whole).or_default() += share.usage.seats;
                }
            }
            seats
        });
        let mut moves: BTreeMap<DepartmentId, Vec<&Move>> = BTreeMap::new();
        for (_, move_) in projection.own_moves().filter(|(_, move_)| !move_.is_first_half(project)) {
            if let Some(team) = move_.team {
                moves.entry(team).or_default().extend(project.get(move_.id));
            }
        }
        let storey_of = |space: Option<SpaceId>| Some(project.storey_label(project.get(space?)?.storey));
        let row = |department: &Department| {
            let moves = moves.get(&department.id).map_or(&[][..], Vec::as_slice);
            let places = |name: &dyn Fn(&Move) -> String| {
                let mut names = sorted_naturally(moves.iter().map(|move_| name(move_)));
                names.dedup();
                listed(names)
            };
            Self {
                department: department.id,
                moves: moves.iter().map(|move_| move_.id).collect(),
                from: places(&|move_| storey_of(move_.from).unwrap_or("No seat".to_owned())),
                to: places(&|move_| {
                    storey_of(move_.to.space())
                        .unwrap_or(if move_.to == Destination::Out { "Out" } else { "Parked" }.to_owned())
                }),
                need: needs.get(&department.id).copied().unwrap_or_default(),
                seats: seats.each_ref().map(|seats| seats.get(&department.id).copied().unwrap_or(0.0)),
            }
        };
        project.by_name::<Department>().into_iter().map(row).collect()
    }
}

/// Lists the departments, those that move first.
pub fn grid(projection: &Projection) -> GridData {
    let project = &projection.project;
    let rows = TeamRow::of(projection);
    let (moving, staying): (Vec<&TeamRow>, Vec<&TeamRow>) =
        rows.iter().partition(|row| !row.moves.is_empty());
    let cells = |row: &TeamRow| {
        let days = || row.moves.iter().filter_map(|id| project.get(*id)?.date(project));
        let date: Value = match days().min().zip(days().max()) {
            Some((first, last)) if first != last => {
                format!("{} to {}", short_date(first), short_date(last)).into()
            }
            one => one.map(|(day, _)| day).into(),
        };
        let [now, after] = row.seats.map(|seats| (seats + 1e-6) as u32);
        let cells = vec![
            project.name_of(row.department).into(),
            row.need.verdict(row.seats[1]).into(),
            Some(row.moves.len()).filter(|count| *count > 0).into(),
            (&row.from).into(),
            (&row.to).into(),
            date,
            row.need.people.into(),
            Some(row.need.growth).filter(|more| *more > 0).into(),
            row.need.seats.into(),
            now.into(),
            after.into(),
        ];
        (row.department.into(), cells)
    };
    let titles = [
        "Team",
        "Seats after",
        "Moves",
        "From",
        "To",
        "Date",
        "People",
        "Growth",
        "Needs",
        "Has now",
        "Has after",
    ];
    GridData::new(&titles, moving.into_iter().chain(staying).map(cells))
}
