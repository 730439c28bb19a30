//! Which records point at which, and what happens to a record when its target is deleted.

use super::{
    Assessment, Asset, Budget, Building, Contact, ContactKind, CostElement, CostSchedule, Criterion,
    Deletion, Department, Distance, Element, Holding, Id, Interaction, Inventory, MaintenancePlan,
    MaintenanceSchedule, MaintenanceTask, MaintenanceVisit, Model, Move, MoveRecord, Note, Object,
    OccupancyNumber, Order, Party, Person, Programme, Purpose, Rate, Resource, Schedule, Space, Storey, Task,
    Terms, Underlay, UseCase, Zone,
};

/// What happens to a record when something that it links to is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnDelete {
    Keep,
    /// The record makes no sense without the target, so it is deleted too.
    Delete,
}

/// The references from a record to other records.
pub trait Links {
    /// Returns every record that this one points at.
    fn links(&self) -> impl Iterator<Item = Object>;

    /// Drops the optional links to targets that are `gone`, and returns whether the record can stay.
    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete;

    /// Returns whom the record names.
    fn parties(&self) -> Vec<&Party> {
        Vec::new()
    }

    /// Returns the same, each with the kind of contact that an unknown name there is taken for.
    fn parties_mut(&mut self) -> Vec<(ContactKind, &mut Party)> {
        Vec::new()
    }
}

/// Declares the fields of a record that name parties, within its `Links`.
macro_rules! parties {
    ($($kind:ident $field:ident),* $(; and $more:ident, $more_mut:ident)?) => {
        fn parties(&self) -> Vec<&Party> {
            std::iter::empty()$(.chain(AsRef::<[Party]>::as_ref(&self.$field)))*$(.chain($more(&self.terms)))?.collect()
        }

        fn parties_mut(&mut self) -> Vec<(ContactKind, &mut Party)> {
            std::iter::empty()
                $(.chain(AsMut::<[Party]>::as_mut(&mut self.$field).iter_mut().map(|it| (ContactKind::$kind, it))))*
                $(.chain($more_mut(&mut self.terms).map(|it| (ContactKind::Person, it))))?
                .collect()
        }
    };
}

fn party_links(record: &impl Links) -> impl Iterator<Item = Object> {
    record.parties().into_iter().filter_map(Party::object)
}

fn upkeep_parties(terms: &Terms) -> impl Iterator<Item = &Party> {
    let upkeep = if let Terms::Work(work) = terms { work.upkeep.as_ref() } else { None };
    upkeep.into_iter().flat_map(|upkeep| [&upkeep.reported_by, &upkeep.checked_by])
}

fn upkeep_parties_mut(terms: &mut Terms) -> impl Iterator<Item = &mut Party> {
    let upkeep = if let Terms::Work(work) = terms { work.upkeep.as_mut() } else { None };
    upkeep.into_iter().flat_map(|upkeep| [&mut upkeep.reported_by, &mut upkeep.checked_by])
}

/// Declares the links that a record `needs`, and the optional ones that it `drops`.
macro_rules! links {
    ($record:ident $(, needs $needed:ident)* $(, drops $optional:ident)* $(; names $kind:ident $party:ident)?) => {
        impl Links for $record {
            fn links(&self) -> impl Iterator<Item = Object> {
                std::iter::empty()$(.chain([self.$needed.into()]))*$(.chain(self.$optional.map(Object::from)))*.chain(party_links(self))
            }

            $(parties!($kind $party);)?

            fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
                $(self.$optional.take_if(|id| gone((*id).into()));)*
                on_delete(self, gone)
            }
        }
    };
}

/// Drops the parties that are gone, and decides whether a record stays. Its other optional links are dropped by now, so
/// any broken link is one that it needs.
fn on_delete(record: &mut impl Links, gone: &dyn Fn(Object) -> bool) -> OnDelete {
    for (_, party) in record.parties_mut().into_iter().filter(|(_, party)| party.object().is_some_and(gone)) {
        *party = Party::Nobody;
    }
    if record.links().any(gone) { OnDelete::Delete } else { OnDelete::Keep }
}

links!(Building);
links!(Contact);
links!(Model; names Organisation manufacturer);
links!(Underlay, needs storey);
links!(Deletion, needs storey);
links!(Storey, needs building);
links!(Space, needs storey, drops parent, drops department, drops desk, drops model);
links!(Department, drops parent);
links!(Holding, needs actor, needs area);
links!(OccupancyNumber, needs area);
links!(UseCase, needs space);
links!(Programme, needs department);
links!(Interaction, needs from, needs to, drops place);
links!(Distance, needs from, needs to);
links!(Rate);
links!(Budget, drops parent);
links!(Criterion);
links!(Assessment, needs subject, needs criterion, drops order);
links!(MaintenancePlan; names Person authors);
links!(MaintenanceSchedule; names Person authors);
links!(Resource, drops parent; names Organisation supplier);

impl Links for Person {
    fn links(&self) -> impl Iterator<Item = Object> {
        let seats = self.space.into_iter().chain(self.other_seats.iter().filter_map(|seat| seat.space));
        self.department.map(Object::from).into_iter().chain(seats.map(Object::from))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.department.take_if(|id| gone((*id).into()));
        for space in self.other_seats.iter_mut().map(|seat| &mut seat.space).chain([&mut self.space]) {
            space.take_if(|id| gone((*id).into()));
        }
        OnDelete::Keep
    }
}

impl Links for Schedule {
    fn links(&self) -> impl Iterator<Item = Object> {
        let of_team = |team: &'_ super::TeamMove| {
            let departments = team.takes.iter().filter_map(|(_, former)| *former).chain([team.department]);
            departments.map(Object::from).chain(team.spaces().map(Object::from)).collect::<Vec<_>>()
        };
        self.parent
            .map(Object::from)
            .into_iter()
            .chain(self.budget.map(Object::from))
            .chain(self.team_moves.iter().flat_map(of_team))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.parent.take_if(|id| gone((*id).into()));
        self.budget.take_if(|id| gone((*id).into()));
        self.team_moves.retain(|team| !gone(team.department.into()));
        for team in &mut self.team_moves {
            team.gives_up.retain(|space| !gone((*space).into()));
            team.takes.retain_mut(|(space, former)| {
                former.take_if(|id| gone((*id).into()));
                !gone((*space).into())
            });
        }
        OnDelete::Keep
    }
}

impl Links for Asset {
    parties!(Organisation owner, Organisation user, Person responsible);

    fn links(&self) -> impl Iterator<Item = Object> {
        self.items
            .iter()
            .map(|item| Object::from(*item))
            .chain(self.parent.map(Object::from))
            .chain(party_links(self))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.parent.take_if(|id| gone((*id).into()));
        self.items.retain(|item| !gone((*item).into()));
        on_delete(self, gone)
    }
}

impl Links for Inventory {
    parties!(Organisation jurisdiction, Person responsible);

    fn links(&self) -> impl Iterator<Item = Object> {
        self.members.iter().map(|member| Object::from(*member)).chain(party_links(self))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.members.retain(|member| !gone((*member).into()));
        on_delete(self, gone)
    }
}

impl Links for MaintenanceTask {
    fn links(&self) -> impl Iterator<Item = Object> {
        let lists = self
            .assets
            .iter()
            .map(|asset| Object::from(*asset))
            .chain(self.needs.iter().map(|need| need.resource.into()));
        lists.chain([self.plan.into()]).chain(self.parent.map(Object::from))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.parent.take_if(|id| gone((*id).into()));
        self.assets.retain(|asset| !gone((*asset).into()));
        self.needs.retain(|need| !gone(need.resource.into()));
        on_delete(self, gone)
    }
}

impl Links for MaintenanceVisit {
    fn links(&self) -> impl Iterator<Item = Object> {
        [Some(self.asset.into()), self.maintenance_task.map(Object::from), self.order.map(Object::from)]
            .into_iter()
            .flatten()
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.order.take_if(|id| gone((*id).into()));
        if self.order.is_some() || self.progress.done_on().is_some() {
            self.maintenance_task.take_if(|id| gone((*id).into()));
        }
        on_delete(self, gone)
    }
}

impl Links for CostSchedule {
    parties!(Person prepared_by, Person submitted_by, Person approved_by);

    fn links(&self) -> impl Iterator<Item = Object> {
        self.parent.map(Object::from).into_iter().chain(self.purpose.object()).chain(party_links(self))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.parent.take_if(|id| gone((*id).into()));
        if !self.purpose.owns() && self.purpose.object().is_some_and(gone) {
            self.purpose = Purpose::Own;
        }
        on_delete(self, gone)
    }
}

impl Links for CostElement {
    fn links(&self) -> impl Iterator<Item = Object> {
        self.parent
            .map(Object::from)
            .into_iter()
            .chain([self.schedule.into()])
            .chain(self.objects.iter().copied())
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.objects.retain(|object| !gone(*object));
        on_delete(self, gone)
    }
}

impl Links for Order {
    parties!(Organisation company, Organisation issued_to, Person issued_by, Person contacts; and upkeep_parties, upkeep_parties_mut);

    fn links(&self) -> impl Iterator<Item = Object> {
        let work = self.change().and_then(|change| change.work).map(Object::from);
        [
            self.budget.map(Object::from),
            self.work().and_then(|work| work.plan).map(|plan| plan.schedule.into()),
            work,
            self.upkeep().and_then(|upkeep| upkeep.asset).map(Object::from),
            self.upkeep().and_then(|upkeep| upkeep.item).map(Object::from),
            self.upkeep().and_then(|upkeep| upkeep.space).map(Object::from),
        ]
        .into_iter()
        .flatten()
        .chain(party_links(self))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.budget.take_if(|id| gone((*id).into()));
        if let Terms::Work(work) = &mut self.terms {
            work.plan.take_if(|plan| gone(plan.schedule.into()));
            if let Some(upkeep) = &mut work.upkeep {
                upkeep.asset.take_if(|id| gone((*id).into()));
                upkeep.item.take_if(|id| gone((*id).into()));
                upkeep.space.take_if(|id| gone((*id).into()));
            }
        }
        on_delete(self, gone)
    }
}

impl Links for Note {
    fn links(&self) -> impl Iterator<Item = Object> {
        std::iter::once(self.storey.into()).chain(self.schedule.map(Object::from))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        on_delete(self, gone)
    }
}

impl Links for Zone {
    fn links(&self) -> impl Iterator<Item = Object> {
        self.spaces.iter().map(|space| (*space).into())
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.spaces.retain(|space| !gone((*space).into()));
        OnDelete::Keep
    }
}

impl Links for Task {
    fn links(&self) -> impl Iterator<Item = Object> {
        let tasks = self.parent.iter().chain(&self.after).map(|task| Object::from(*task));
        std::iter::once(self.schedule.into()).chain(tasks)
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.parent.take_if(|id| gone((*id).into()));
        self.after.retain(|id| !gone((*id).into()));
        on_delete(self, gone)
    }
}

impl Links for MoveRecord {
    fn links(&self) -> impl Iterator<Item = Object> {
        let spaces = [&self.from, &self.to].into_iter().flat_map(|place| [place.space, place.room]).flatten();
        std::iter::once(self.subject().into())
            .chain(self.move_id.map(Object::from))
            .chain(spaces.map(Object::from))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.move_id.take_if(|id| gone((*id).into()));
        for space in [&mut self.from.space, &mut self.from.room, &mut self.to.space, &mut self.to.room] {
            space.take_if(|id| gone((*id).into()));
        }
        on_delete(self, gone)
    }
}

impl Links for Element {
    fn links(&self) -> impl Iterator<Item = Object> {
        let single = [
            self.model.map(Object::from),
            self.space.map(Object::from),
            self.storey.map(Object::from),
            self.wall.map(Object::from),
        ];
        single.into_iter().flatten().chain(self.assigned_to.iter().map(|actor| (*actor).into()))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.model.take_if(|id| gone((*id).into()));
        self.space.take_if(|id| gone((*id).into()));
        self.assigned_to.retain(|actor| !gone((*actor).into()));
        if self.is_item() {
            self.storey.take_if(|id| gone((*id).into()));
        }
        if self.space.is_none() && self.storey.is_none() && !self.is_planned() {
            self.pose = None;
        }
        on_delete(self, gone)
    }
}

impl Links for Move {
    fn links(&self) -> impl Iterator<Item = Object> {
        let ends = [self.from, self.to.space(), self.stopover.as_ref().map(|stopover| stopover.seat)]
            .into_iter()
            .flatten()
            .map(Object::from);
        [self.task.into(), self.subject().into()]
            .into_iter()
            .chain(ends)
            .chain(self.with.map(Object::from))
            .chain(self.team.map(Object::from))
    }

    fn unlink(&mut self, gone: &dyn Fn(Object) -> bool) -> OnDelete {
        self.team.take_if(|id| gone((*id).into()));
        self.stopover.take_if(|stopover| gone(stopover.seat.into()));
        on_delete(self, gone)
    }
}

/// A record that can have a parent of its own type. Hierarchies are stored flat, by parent id.
pub trait Nested: Sized {
    fn parent(&self) -> Option<Id<Self>>;
    fn set_parent(&mut self, parent: Option<Id<Self>>);
}

macro_rules! nested {
    ($($record:ident),*) => {$(
        impl Nested for $record {
            fn parent(&self) -> Option<Id<Self>> {
                self.parent
            }

            fn set_parent(&mut self, parent: Option<Id<Self>>) {
                self.parent = parent;
            }
        }
    )*};
}

nested!(
    Space,
    Department,
    Schedule,
    Task,
    CostSchedule,
    CostElement,
    Budget,
    Asset,
    Resource,
    MaintenanceTask
);
