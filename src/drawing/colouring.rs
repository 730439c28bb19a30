//! What the colours of the rooms stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::own_colouring::OwnColours;
use super::{Ink, PersonMark};
use crate::model::{
    Colour, DepartmentId, ElementId, Object, Project, Remedy, Space, SpaceId, SpaceUse, Units, Vocabulary,
    Zone,
};
use crate::occupancy::Usage;
use crate::projection::State;
use crate::text::counted;
use crate::upkeep::{AssetTree, Conditions};

/// What a plan is coloured by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Colouring {
    #[default]
    Department,
    Vacancy,
    Density,
    Use,
    MoveStatus,
    Zone,
    Compartment,
    Condition,
    /// The project's own field at this index.
    Own(usize),
}

impl Colouring {
    pub fn all(project: &Project) -> impl Iterator<Item = Self> + use<> {
        use Colouring::*;
        let built_in = [Department, Vacancy, Density, Use, MoveStatus, Zone, Compartment, Condition];
        built_in.into_iter().chain((0..project.settings.own_fields.len()).map(Own))
    }

    pub fn title(self, project: &Project) -> &str {
        match self {
            Self::Department => "Department",
            Self::Vacancy => "Vacancy",
            Self::Density => "Density",
            Self::Use => "Use",
            Self::MoveStatus => "Move status",
            Self::Zone => "Zone",
            Self::Compartment => "Fire compartment",
            Self::Condition => "Condition",
            Self::Own(index) => project.settings.own_fields.get(index).map_or("Nothing", |field| &field.name),
        }
    }

    /// Returns whether items have colours of their own.
    pub fn colours_items(self) -> bool {
        matches!(self, Self::Condition | Self::Own(_))
    }

    /// Returns whether the colour of a room depends only on the building and on what is in that room.
    pub(super) fn goes_room_by_room(self) -> bool {
        !self.colours_items() && self != Self::MoveStatus
    }

    pub fn ink(self, colour: Colour) -> Ink {
        if matches!(self, Self::Department | Self::Condition) { Ink::Tint(colour) } else { Ink::Wash(colour) }
    }
}

/// An entry of the legend.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    /// Entries are listed by this, and then by name.
    pub order: u8,
    pub name: String,
    pub colour: Colour,
    pub object: Option<Object>,
}

/// A room's legend entry, with a note that says in words what its colour means.
pub struct Shade {
    pub entry: LegendEntry,
    pub note: Option<String>,
}

/// Chooses the colours of rooms and items for one colouring.
pub struct Colourer<'a> {
    state: State<'a>,
    colouring: Colouring,
    /// The rooms that the schedule's people leave.
    rooms_left: FxHashSet<SpaceId>,
    /// The rooms that the schedule's people come to.
    rooms_entered: FxHashSet<SpaceId>,
    /// The assets and their condition, which are indexed only when colouring by condition.
    conditions: Option<(AssetTree<'a>, Conditions<'a>)>,
    own: Option<OwnColours<'a>>,
}

fn shade(
    order: u8,
    name: impl Into<String>,
    colour: Colour,
    note: impl Into<Option<String>>,
) -> Option<Shade> {
    Some(Shade { entry: LegendEntry { order, name: name.into(), colour, object: None }, note: note.into() })
}

impl<'a> Colourer<'a> {
    /// Returns the department that a desk itself names, if the plan is coloured by department.
    pub fn holder_of_desk(&self, desk: &Space) -> Option<&'a crate::model::Department> {
        self.state.project().get(desk.department.filter(|_| self.colouring == Colouring::Department)?)
    }

    pub fn new(state: State<'a>, colouring: Colouring) -> Self {
        let projection = state.projection;
        let mut rooms_left = FxHashSet::default();
        let mut rooms_entered = FxHashSet::default();
        if colouring == Colouring::MoveStatus {
            for (step, move_) in
                projection.own_moves().filter(|(_, move_)| move_.subject().person().is_some())
            {
                rooms_left.extend(move_.from.map(|from| projection.before_step(step).room_of(from)));
                rooms_entered.extend(move_.to.space().map(|to| projection.after_step(step).room_of(to)));
            }
        }
        let conditions = (colouring == Colouring::Condition)
            .then(|| (AssetTree::of(state.project()), Conditions::of(state.project())));
        let own = if let Colouring::Own(index) = colouring { OwnColours::new(state, index) } else { None };
        Self { state, colouring, rooms_left, rooms_entered, conditions, own }
    }

    fn remedy(&self, item: ElementId) -> Option<Remedy> {
        let (tree, conditions) = self.conditions.as_ref()?;
        conditions.of_item(tree, item).map(|series| series.remedy())
    }

    /// Returns the legend entry of an item that has a colour of its own.
    pub fn item_entry(&self, item: ElementId) -> Option<LegendEntry> {
        self.remedy(item).map(LegendEntry::of_remedy).or_else(|| self.own.as_ref()?.item_entry(item))
    }

    /// Gives people the colours of an own field, if the plan is coloured by one. Returns the entries that they add to
    /// the legend.
    pub fn colour_people(&self, marks: &mut [PersonMark]) -> Vec<LegendEntry> {
        let project = self.state.project();
        if let Some(own) = &self.own {
            let colour = |mark: &mut PersonMark| {
                let entry = own.entry(mark.person.into());
                mark.ink = entry.as_ref().map_or(Ink::Neutral, |entry| Ink::Solid(entry.colour));
                entry
            };
            return marks.iter_mut().filter_map(colour).collect();
        }
        let coloured = marks.iter().filter(|_| self.colouring == Colouring::Department);
        let departments: std::collections::BTreeSet<_> =
            coloured.filter_map(|mark| project.get(mark.person)?.department).collect();
        departments.into_iter().filter_map(|id| project.get(id)).map(LegendEntry::of_department).collect()
    }

    pub fn ink(&self, room: &Space, shade: Option<&Shade>) -> Ink {
        match shade {
            Some(shade) => self.colouring.ink(shade.entry.colour),
            None if room.used_as == SpaceUse::Corridor => Ink::Paper,
            None => Ink::Floor,
        }
    }

    /// Returns the room's shade, or `None` if it has no colour.
    pub fn shade(&self, room: &Space) -> Option<Shade> {
        let usage = || Usage::of(&self.state.shares_of_room(room));
        match self.colouring {
            Colouring::Department => self.department(room),
            Colouring::Own(_) => {
                let entry = self.own.as_ref()?.entry(room.id.into())?;
                Some(Shade { note: Some(entry.name.clone()), entry })
            }
            Colouring::Condition => {
                let remedies: Vec<_> = self
                    .state
                    .elements_in(room.id)
                    .into_iter()
                    .filter_map(|item| self.remedy(item.id))
                    .collect();
                let worst = *remedies.iter().max()?;
                let count = remedies.iter().filter(|remedy| **remedy == worst).count();
                Some(Shade {
                    entry: LegendEntry::of_remedy(worst),
                    note: Some(format!("{}: {count}", worst.label())),
                })
            }
            Colouring::Vacancy => match usage() {
                usage if usage.seats == 0.0 => None,
                usage if usage.vacant == 0.0 => shade(0, "Full", Colour::Red, "Full".to_owned()),
                usage => {
                    let note = counted(usage.vacant as usize, "free seat", "free seats");
                    match usage.vacant / usage.seats {
                        ..0.25 => shade(1, "Under a quarter free", Colour::Orange, note),
                        ..0.999 => shade(2, "A quarter or more free", Colour::Green, note),
                        _ => shade(3, "Empty", Colour::Blue, note),
                    }
                }
            },
            Colouring::Density => {
                let per_head_m2 = usage().area_per_head_m2()?;
                let units = self.state.project().settings.units;
                let (unit, per_m2, steps) = if units == Units::Metric {
                    ("m²", 1.0, [6, 10, 15])
                } else {
                    ("ft²", Units::FOOT_M.powi(-2), [65, 110, 160])
                };
                let band = steps.iter().filter(|step| per_head_m2 * per_m2 >= f64::from(**step)).count();
                let name = match band {
                    0 => format!("Under {} {unit} a head", steps[0]),
                    3 => format!("{} {unit} or more", steps[2]),
                    _ => format!("{} to {} {unit}", steps[band - 1], steps[band]),
                };
                shade(
                    band as u8,
                    name,
                    [Colour::Red, Colour::Orange, Colour::Green, Colour::Blue][band],
                    format!("{} a head", units.area(per_head_m2)),
                )
            }
            Colouring::Use if matches!(room.used_as, SpaceUse::NotSet | SpaceUse::Corridor) => None,
            Colouring::Use => {
                let place = SpaceUse::ALL.iter().position(|known| *known == room.used_as).unwrap_or(10);
                let colour =
                    if room.used_as.is_occupiable() { Colour::ALL[(place + 8) % 9] } else { Colour::Brown };
                let name =
                    if room.used_as.is_occupiable() { room.used_as.label() } else { "Services and stairs" };
                shade(u8::from(!room.used_as.is_occupiable()), name, colour, room.used_as.label().to_owned())
            }
            Colouring::MoveStatus => {
                let (order, name, colour) =
                    match (self.rooms_left.contains(&room.id), self.rooms_entered.contains(&room.id)) {
                        (false, false) => return None,
                        (true, false) => (0, "People leave", Colour::Orange),
                        (false, true) => (1, "People come", Colour::Green),
                        (true, true) => (2, "Both", Colour::Purple),
                    };
                shade(order, name, colour, if order == 2 { "People leave and come" } else { name }.to_owned())
            }
            Colouring::Zone | Colouring::Compartment => {
                let parts = self.state.with_parts(room.id);
                let is_compartment = self.colouring == Colouring::Compartment;
                let is_in = |zone: &&Zone| {
                    zone.compartment.is_some() == is_compartment
                        && parts.iter().any(|part| zone.spaces.contains(part))
                };
                let zone =
                    self.state.project().zones.iter().filter(is_in).min_by_key(|zone| zone.spaces.len())?;
                Some(Shade {
                    entry: LegendEntry {
                        order: 0,
                        name: zone.name.clone(),
                        colour: zone.colour,
                        object: Some(zone.id.into()),
                    },
                    note: Some(zone.name.clone()),
                })
            }
        }
    }

    /// Shades a room by the department that most of its occupants are in, or else by its own.
    fn department(&self, room: &Space) -> Option<Shade> {
        let project = self.state.project();
        let mut heads: FxHashMap<DepartmentId, usize> = FxHashMap::default();
        for department in
            self.state.people_in(room.id).into_iter().filter_map(|person| project.get(person)?.department)
        {
            *heads.entry(department).or_default() += 1;
        }
        let holder = self.state.department_of(room.id);
        let largest =
            heads.into_iter().max_by_key(|(id, count)| (*count, Some(*id) == holder, *id)).map(|(id, _)| id);
        Some(Shade { entry: LegendEntry::of_department(project.get(largest.or(holder)?)?), note: None })
    }
}

impl LegendEntry {
    fn of_remedy(remedy: Remedy) -> Self {
        let colour = [Colour::Green, Colour::Orange, Colour::Red][remedy as usize];
        Self { order: remedy as u8, name: remedy.label().to_owned(), colour, object: None }
    }

    pub fn of_department(department: &crate::model::Department) -> Self {
        Self {
            order: 0,
            name: department.name.clone(),
            colour: department.colour,
            object: Some(department.id.into()),
        }
    }
}
