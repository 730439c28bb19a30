//! The columns that together say where someone or something is.

use super::{Column, Value};
use crate::model::{Project, SpaceId, StoreyId};
use crate::projection::State;

pub(super) const BUILDING: Column =
    Column::text("building", "Building").or("buildingname bldg gebaude gebaeude batiment edificio gebouw");
pub(super) const STOREY: Column = Column::text("storey", "Storey").or(
    "story floor level floorname floorno storeyname etage geschoss stockwerk niveau planta piso verdieping",
);
/// The room or workstation. A sheet may give the desk in a column of its own, [`DESK`].
pub(super) const SPACE: Column = Column::text("space", "Space").or(
    "spaceno spacecode room roomno roomcode office officeno physicaldeliveryofficename officelocation location \
     currentlocation raum raumnummer raumno buro bureau salle sala oficina despacho kamer ruimte",
);
pub(super) const DESK: Column = Column::text("desk", "Desk").or(
    "deskno deskid seat seatno seatid workstation workstationno cubicle cube arbeitsplatz poste puesto werkplek",
);

/// Four columns that are read together as one place. A move has two such sets.
pub(super) struct PlaceColumns {
    pub building: Column,
    pub storey: Column,
    pub space: Column,
    pub desk: Column,
}

pub(super) const PLACE: PlaceColumns =
    PlaceColumns { building: BUILDING, storey: STOREY, space: SPACE, desk: DESK };

/// A place as a row shows it, looked up once for its three cells.
pub(super) struct Location {
    pub storey: Option<StoreyId>,
    /// The number of the space, or empty if there is none.
    pub number: String,
}

impl Location {
    pub fn of(state: State<'_>, space: Option<SpaceId>) -> Self {
        match space.and_then(|space| state.space(space)) {
            Some(space) => Self { storey: Some(space.storey), number: space.number.clone() },
            None => Self { storey: None, number: String::new() },
        }
    }
}

pub(super) fn building_name(project: &Project, storey: Option<StoreyId>) -> Value {
    storey.and_then(|storey| project.get(storey)).map(|storey| project.name_of(storey.building)).into()
}

pub(super) fn storey_name(project: &Project, storey: Option<StoreyId>) -> Value {
    storey.and_then(|storey| project.get(storey)).map(|storey| &storey.name).into()
}
