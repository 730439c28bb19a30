//! One arrow for the many people of a department who go the same way.

use std::collections::BTreeMap;

use glam::DVec2;

use super::{Arrow, Course, PERSON_RADIUS_M};
use crate::model::{DepartmentId, Project};

/// Fewer people than this keep their own arrows.
const LEAST_MEMBERS: usize = 5;

pub struct TeamArrow {
    pub department: DepartmentId,
    /// The department and how many of it move: "Finance 45".
    pub title: String,
    /// An arrow runs between the middles of the members' ends. A tag stands over the members, so as not to hide them.
    pub course: Course,
}

/// Returns the arrows of the teams, and marks those of their members.
pub(super) fn gather(project: &Project, arrows: &mut [Arrow]) -> Vec<TeamArrow> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, arrow) in arrows.iter().enumerate() {
        let way = match &arrow.course {
            Course::Across(..) => None,
            Course::Leaves(_, place) | Course::Arrives(_, place) => Some(place.clone()),
        };
        if let Some(department) = arrow.subject.person().and_then(|person| project.get(person)?.department) {
            groups.entry((department, way)).or_default().push(index);
        }
    }
    let mut teams = Vec::new();
    for ((department, _), members) in groups.into_iter().filter(|(_, members)| members.len() >= LEAST_MEMBERS)
    {
        let middle = |end: usize| {
            members.iter().filter_map(|index| arrows[*index].ends().nth(end)).sum::<DVec2>()
                / members.len() as f64
        };
        let highest =
            members.iter().flat_map(|index| arrows[*index].ends()).map(|at| at.y).fold(f64::MIN, f64::max);
        let top = || middle(0).with_y(highest + PERSON_RADIUS_M);
        let course = match &arrows[members[0]].course {
            Course::Across(..) => Course::Across(middle(0), middle(1)),
            Course::Leaves(_, place) => Course::Leaves(top(), place.clone()),
            Course::Arrives(_, place) => Course::Arrives(top(), place.clone()),
        };
        teams.push(TeamArrow {
            department,
            title: format!("{} {}", project.name_of(department), members.len()),
            course,
        });
        for index in members {
            arrows[index].is_in_team = true;
        }
    }
    teams
}
