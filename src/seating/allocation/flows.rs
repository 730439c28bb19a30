//! Interactions as weights between the parties and teams of a problem.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::AssignmentProblem;
use super::seating::Party;
use crate::model::{Actor, DepartmentId, Interaction, Person, PersonId, Project};

/// How often a day each person seeks out a colleague, unless their department has an interaction with itself.
pub const OWN_TEAM_A_DAY: f64 = 2.0;

/// Returns a test of whether someone's seat matters to any of `chosen`, or to anyone if that is `None`.
pub(super) fn tied_to<'a>(
    project: &'a Project,
    chosen: Option<&BTreeSet<PersonId>>,
) -> impl Fn(&Person) -> bool + use<'a> {
    let actors = |person: &Person| {
        let departments = person.department.into_iter().flat_map(|department| project.ancestry(department));
        departments.map(Actor::Department).chain([Actor::Person(person.id)]).collect::<Vec<_>>()
    };
    let chosen =
        project.people.iter().filter(|person| chosen.is_none_or(|chosen| chosen.contains(&person.id)));
    let own: FxHashSet<_> = chosen.flat_map(actors).collect();
    let ends = project.interactions.iter().flat_map(|&Interaction { from, to, .. }| [(from, to), (to, from)]);
    let partners: FxHashSet<_> = ends.filter(|(from, _)| own.contains(from)).map(|(_, to)| to).collect();
    move |person| {
        person.department.is_some_and(|id| own.contains(&Actor::Department(id)))
            || actors(person).iter().any(|actor| partners.contains(actor))
    }
}

/// Adds the teams and links to `problem`. A department's interaction is spread evenly over all pairs of its members and
/// the other side.
pub(super) fn add(project: &Project, parties: &[Party<'_>], problem: &mut AssignmentProblem) {
    let mut unit_of = FxHashMap::default();
    let mut teams = BTreeMap::<DepartmentId, Vec<usize>>::new();
    for (unit, party) in parties.iter().enumerate() {
        unit_of.extend(party.people.iter().map(|person| (person.id, unit)));
        if let Some(team) = party.people.first().and_then(|person| person.department) {
            teams.entry(team).or_default().push(unit);
        }
    }
    let teams: Vec<_> = teams.into_iter().collect();
    let mut teams_of: FxHashMap<DepartmentId, Vec<usize>> = FxHashMap::default();
    for (team, (department, members)) in teams.iter().enumerate() {
        for unit in members {
            problem.units[*unit].team = Some(team);
        }
        for around in project.ancestry(*department) {
            teams_of.entry(around).or_default().push(team);
        }
    }
    let teams_of = |department: DepartmentId| teams_of.get(&department).map_or(&[][..], Vec::as_slice);
    let mut between_teams = BTreeMap::<(usize, usize), f64>::new();
    let mut between_units = BTreeMap::<(usize, usize), f64>::new();
    let mut spread = |from: &[usize], to: &[usize], weight: f64| {
        let pairs: Vec<_> = from.iter().flat_map(|a| to.iter().map(move |b| (*a, *b))).collect();
        let count: usize =
            pairs.iter().map(|(a, b)| teams[*a].1.len() * (teams[*b].1.len() - usize::from(a == b))).sum();
        if count == 0 {
            return;
        }
        for (a, b) in pairs {
            // Within a team each pair of members is met from both ends.
            *between_teams.entry((a.min(b), a.max(b))).or_default() +=
                weight / count as f64 * if a == b { 2.0 } else { 1.0 };
        }
    };
    let mut stated = FxHashSet::default();
    for interaction in project.interactions.iter() {
        let (person, others): (PersonId, Vec<usize>) = match (interaction.from, interaction.to) {
            (Actor::Department(from), Actor::Department(to)) => {
                if from == to {
                    stated.insert(from);
                }
                spread(teams_of(from), teams_of(to), interaction.weight());
                continue;
            }
            (Actor::Person(from), Actor::Person(to)) => {
                (from, unit_of.get(&to).copied().into_iter().collect())
            }
            (Actor::Person(person), Actor::Department(department))
            | (Actor::Department(department), Actor::Person(person)) => (
                person,
                teams_of(department).iter().flat_map(|team| teams[*team].1.iter().copied()).collect(),
            ),
        };
        let Some(own) = unit_of.get(&person).copied() else { continue };
        let others: Vec<_> = others.into_iter().filter(|other| *other != own).collect();
        for other in &others {
            *between_units.entry((own.min(*other), own.max(*other))).or_default() +=
                interaction.weight() / others.len() as f64;
        }
    }
    for (team, (_, members)) in
        teams.iter().enumerate().filter(|(_, (department, _))| !stated.contains(department))
    {
        spread(&[team], &[team], OWN_TEAM_A_DAY * members.len() as f64);
    }
    problem.team_links = vec![Vec::new(); teams.len()];
    for ((a, b), weight) in between_teams {
        problem.team_links[a].push((b, weight as f32));
        if a != b {
            problem.team_links[b].push((a, weight as f32));
        }
    }
    for ((a, b), weight) in between_units.into_iter().filter(|(_, weight)| *weight > 0.0) {
        problem.units[a].links.push((b, weight as f32));
        problem.units[b].links.push((a, weight as f32));
    }
}
