//! Buildings, storeys and spaces.

use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{BuildingId, DepartmentId, ElementId, SpaceId, StoreyId, Vocabulary, is_default};
use crate::geometry::{Outline, Pose, measure, optional_measure};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Building {
    pub id: BuildingId,
    pub name: String,
    /// The building's part of a space's printed code.
    pub code: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Storey {
    pub id: StoreyId,
    pub name: String,
    /// The storey's part of a space's printed code.
    pub code: String,
    pub building: BuildingId,
    #[serde(deserialize_with = "measure")]
    pub elevation_m: f64,
    /// The storey's colour on the paperwork. `None` means that it is chosen by the order of the storeys.
    #[serde(default, skip_serializing_if = "is_default")]
    pub colour: Option<super::Colour>,
}

vocabulary! {
    #[derive(Copy, Default)]
    SpaceKind {
        #[default]
        Room = "room" "Room",
        Workstation = "workstation" "Workstation",
        WorkstationGroup = "workstation-group" "Workstation group",
    }
}

vocabulary! {
    #[derive(Default)]
    SpaceUse {
        #[default]
        NotSet = "" "Not set",
        Office = "office" "Office",
        Meeting = "meeting" "Meeting",
        Reception = "reception" "Reception",
        Kitchen = "kitchen" "Kitchen",
        Lounge = "lounge" "Lounge",
        Laboratory = "laboratory" "Laboratory",
        Storage = "storage" "Storage",
        Living = "living" "Living",
        Outdoor = "outdoor" "Outdoor",
        Corridor = "corridor" "Corridor",
        Stair = "stair" "Stair",
        Toilet = "toilet" "Toilet",
        Shaft = "shaft" "Shaft or lift",
        Plant = "plant" "Plant room",
        ..Other
    }
}

impl SpaceUse {
    /// Returns whether people can be seated in a space with this use.
    pub fn is_occupiable(&self) -> bool {
        !matches!(self, Self::Corridor | Self::Stair | Self::Toilet | Self::Shaft | Self::Plant)
    }
}

/// Where a room or element came from, which decides what importing a revised model may do to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// The planner made it or, for an element, has moved it since.
    #[default]
    Own,
    Imported,
    /// An imported room whose outline the planner has changed.
    Reshaped,
    /// An imported room that the latest model no longer has.
    Vanished,
}

/// A room, or a workstation or group of workstations inside one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Space {
    pub id: SpaceId,
    /// The room or seat number. Numbers repeat across storeys and buildings, so this is never an identity.
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: SpaceKind,
    pub storey: StoreyId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub used_as: SpaceUse,
    #[serde(default, skip_serializing_if = "is_default")]
    pub department: Option<DepartmentId>,
    /// What the sign at its door says, where that is not its number. Lists may name it by either.
    #[serde(default, skip_serializing_if = "is_default")]
    pub door_sign: String,
    /// The stated number of seats, which applies only while the space has no workstations inside it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub seats: Option<u32>,
    /// How many people may belong here for each seat.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub sharing_ratio: Option<f64>,

    /// The stated area, which applies only while the space has no outline.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub stated_area_m2: Option<f64>,
    /// Whether this is a swing space, which is preferred when someone has to wait between two waves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_swing: bool,
    /// Whether this is a workstation whose desk has left the building or has yet to come. It is kept for the moves that
    /// name it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_retired: bool,
    /// The desk that a workstation follows when it is moved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub desk: Option<ElementId>,
    /// The furniture model of a workstation, where that is not simply the model of its desk.
    #[serde(default, skip_serializing_if = "is_default")]
    pub model: Option<super::ModelId>,
    /// Where a workstation's occupant sits, facing the desk.
    #[serde(default, skip_serializing_if = "is_default")]
    pub seat: Option<Pose>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: Origin,
    #[serde(default, skip_serializing_if = "is_default")]
    pub own: super::OwnValues,
    #[serde(default, skip_serializing_if = "Outline::is_empty")]
    pub outline: Outline,
}

impl Space {
    /// What the number begins with that an import gives to a room with none.
    pub const RUNNING_NUMBER: &str = "R";

    /// Returns whether it has a number such as an import gives to a room with none.
    pub fn has_running_number(&self) -> bool {
        let count = self.number.strip_prefix(Self::RUNNING_NUMBER);
        self.origin != Origin::Own && count.is_some_and(|count| count.parse::<u32>().is_ok())
    }

    pub fn room(id: SpaceId, storey: StoreyId, number: impl Into<String>) -> Self {
        Self {
            id,
            number: number.into(),
            name: String::new(),
            kind: SpaceKind::Room,
            storey,
            parent: None,
            used_as: SpaceUse::NotSet,
            department: None,
            seats: None,
            sharing_ratio: None,
            stated_area_m2: None,
            is_swing: false,
            door_sign: String::new(),
            is_retired: false,
            desk: None,
            model: None,
            seat: None,
            own: super::OwnValues::new(),
            origin: Origin::Own,
            outline: Outline::default(),
        }
    }

    pub fn is_workstation(&self) -> bool {
        self.kind == SpaceKind::Workstation
    }

    /// Returns the number and the name: "2.02 Office".
    pub fn title(&self) -> String {
        let name = if self.name == self.number { "" } else { &self.name };
        format!("{} {name}", self.number).trim().to_owned()
    }

    /// Returns a workstation's furniture model: the one that it states, or else that of its desk.
    pub fn furniture_model(&self, project: &super::Project) -> Option<super::ModelId> {
        self.model.or_else(|| project.get(self.desk?)?.model)
    }

    pub fn area_m2(&self) -> Option<f64> {
        if self.outline.is_empty() { self.stated_area_m2 } else { Some(self.outline.area_m2()) }
    }

    /// Returns a phrase such as "a corridor", for a sentence about why nobody can sit here.
    pub fn use_phrase(&self) -> String {
        format!("a {}", self.used_as.label().to_lowercase())
    }
}
