//! Saving a record of any kind, for callers such as the inspector that treat all kinds alike.

use super::{Edit, Outcome};
use crate::model::{
    Assessment, Asset, Budget, Building, Contact, CostElement, CostSchedule, Criterion, Department, Distance,
    Element, Holding, Id, Interaction, Inventory, MaintenancePlan, MaintenanceSchedule, MaintenanceTask,
    MaintenanceVisit, Model, Move, Nested, Note, OccupancyNumber, Order, Person, Programme, Record, Resource,
    Schedule, Space, Storey, Task, Underlay, UseCase, Zone,
};

/// A kind of record that has a `save_…` operation.
///
/// A save adds or replaces one record. It checks what differs from the stored record, and makes the other records
/// follow. A save that is refused changes nothing.
pub trait Editable: Record {
    /// Calls the named operation for this kind of record.
    fn save(self, edit: &mut Edit) -> Outcome;
}

macro_rules! editable {
    ($($record:ident => $save:ident,)*) => {$(
        impl Editable for $record {
            fn save(self, edit: &mut Edit) -> Outcome {
                edit.$save(self)
            }
        }
    )*};
}

editable! {
    Assessment => save_assessment,
    Asset => save_asset,
    Budget => save_budget,
    Building => save_building,
    Contact => save_contact,
    MaintenanceSchedule => save_maintenance_schedule,
    CostElement => save_cost_line,
    CostSchedule => save_cost_schedule,
    Criterion => save_criterion,
    Department => save_department,
    Distance => save_distance,
    Element => save_element,
    Holding => save_holding,
    Interaction => save_interaction,
    Inventory => save_inventory,
    MaintenancePlan => save_maintenance_plan,
    MaintenanceTask => save_maintenance_task,
    MaintenanceVisit => save_visit,
    Model => save_model,
    Move => save_move,
    Note => save_note,
    OccupancyNumber => save_occupancy_number,
    Order => save_order,
    Person => save_person,
    Programme => save_programme,
    Resource => save_resource,
    Schedule => save_schedule,
    Space => save_space,
    Storey => save_storey,
    Task => save_task,
    Underlay => save_underlay,
    UseCase => save_use_case,
    Zone => save_zone,
}

impl Edit {
    /// Changes and saves those of `ids` that exist. If one of them is refused, none is changed.
    pub fn update<T: Editable>(
        &mut self,
        ids: impl IntoIterator<Item = Id<T>>,
        mut change: impl FnMut(&mut T),
    ) -> Outcome {
        self.all_or_nothing(|edit| {
            for id in ids {
                let Some(mut record) = edit.project.get(id).cloned() else { continue };
                change(&mut record);
                record.set_id(id);
                record.save(edit)?;
            }
            Ok(())
        })
    }

    /// Makes a record a part of `parent`, or of nothing.
    pub fn set_parent<T: Editable + Nested>(&mut self, id: Id<T>, parent: Option<Id<T>>) -> Outcome {
        self.update([id], |record| record.set_parent(parent))
    }
}
