//! Zones, and the records about any part of a building: who holds it, and what it is designed for.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    Actor, BuildingId, Colour, HoldingId, Object, OccupancyNumberId, SpaceId, StoreyId, UseCaseId, Weekdays,
    ZoneId, is_default, vocabulary,
};
use crate::geometry::{measure, optional_measure};

/// Any part of a building that can be held or given an occupancy number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Area {
    Space(SpaceId),
    Zone(ZoneId),
    Storey(StoreyId),
    Building(BuildingId),
}

impl From<Area> for Object {
    fn from(area: Area) -> Self {
        match area {
            Area::Space(id) => id.into(),
            Area::Zone(id) => id.into(),
            Area::Storey(id) => id.into(),
            Area::Building(id) => id.into(),
        }
    }
}

/// The properties that make a zone an IfcFireCompartment. `None` means "not known".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FireCompartment {
    #[serde(default, skip_serializing_if = "is_default")]
    pub main_use: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub ancillary_use: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub risk_factor: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_natural_ventilation: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_sprinklers: Option<bool>,
}

/// A named set of spaces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Zone {
    pub id: ZoneId,
    pub name: String,
    pub colour: Colour,
    pub spaces: BTreeSet<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub compartment: Option<FireCompartment>,
}

vocabulary! {
    /// The role in which an actor holds an area.
    #[derive(Default)]
    OccupantType {
        Owner = "owner" "Owner",
        Lessee = "lessee" "Lessee",
        Tenant = "tenant" "Tenant",
        Assignee = "assignee" "Assignee",
        #[default]
        NotDefined = "" "Not set",
        ..UserDefined
    }
}

/// An actor's hold on an area, which takes no seat: an IfcRelOccupiesSpaces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Holding {
    pub id: HoldingId,
    pub actor: Actor,
    pub area: Area,
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: OccupantType,
    #[serde(default, skip_serializing_if = "is_default")]
    pub weekdays: Weekdays,
}

vocabulary! {
    #[derive(Copy, Default)]
    ResidentType {
        #[default]
        NotDefined = "" "Not set",
        Intermittent = "intermittent" "Intermittent",
        Regular = "regular" "Regular",
        Permanent = "permanent" "Permanent",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    VisitorType {
        #[default]
        NotDefined = "" "Not set",
        Intermittent = "intermittent" "Intermittent",
        Regular = "regular" "Regular",
    }
}

/// The figures of an area's IfcOccupancyNumber that the planner enters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OccupancyNumber {
    pub id: OccupancyNumberId,
    pub area: Area,
    #[serde(default, skip_serializing_if = "is_default")]
    pub design: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub design_residents: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub design_visitors: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub design_assisted_percent: Option<f64>,
    /// The floor area for each person, which IFC calls the OccupancyRate.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub rate_m2: Option<f64>,
    /// The visitors who are usually there, besides any that the area's parts state.
    #[serde(default, skip_serializing_if = "is_default")]
    pub visitors: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub resident_type: ResidentType,
    #[serde(default, skip_serializing_if = "is_default")]
    pub visitor_type: VisitorType,
}

impl OccupancyNumber {
    /// Returns the id of the area's occupancy number. An area has at most one, so the id is derived from the area's.
    pub fn id_of(area: Area) -> OccupancyNumberId {
        super::GlobalId::derived(&format!("The occupancy number of {}", Object::from(area).global())).typed()
    }

    pub fn blank(area: Area) -> Self {
        Self {
            id: Self::id_of(area),
            area,
            design: None,
            design_residents: None,
            design_visitors: None,
            design_assisted_percent: None,
            rate_m2: None,
            visitors: None,
            resident_type: ResidentType::default(),
            visitor_type: VisitorType::default(),
        }
    }

    /// Returns how many people the area is designed for: the stated number, or else residents plus visitors, or else
    /// the floor area divided by the rate.
    pub fn limit(&self, area_m2: impl FnOnce() -> f64) -> Option<u32> {
        let summed = self
            .design_residents
            .map(|residents| residents.saturating_add(self.design_visitors.unwrap_or(0)));
        self.design
            .or(summed)
            .or_else(|| self.rate_m2.filter(|rate| *rate > 0.0).map(|rate| (area_m2() / rate) as u32))
    }
}

vocabulary! {
    /// What a [`UseCase`] measures.
    #[derive(Copy)]
    LoadSource {
        Person = "person" "People",
        Lighting = "lighting" "Lighting",
        Machine = "machine" "Machines",
        InnerAir = "ventilation-inner-air" "Recirculated air",
        OuterAir = "ventilation-outer-air" "Fresh air",
        ExhaustAir = "exhaust-air" "Exhaust air",
        AirExchange = "air-exchange-rate" "Air changes",
        Temperature = "dry-bulb-temperature" "Temperature",
        Humidity = "relative-humidity" "Humidity",
    }
}

impl LoadSource {
    pub fn unit(self) -> &'static str {
        match self {
            Self::Person | Self::Lighting | Self::Machine => "W",
            Self::InnerAir | Self::OuterAir | Self::ExhaustAir => "m³/h",
            Self::AirExchange => "per hour",
            Self::Temperature => "°C",
            Self::Humidity => "%",
        }
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    LossOrGain {
        #[default]
        NotDefined = "" "Not set",
        Gain = "gain" "Gain",
        Loss = "loss" "Loss",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    Binding {
        #[default]
        NotDefined = "" "Not set",
        Requirement = "requirement" "Requirement",
        Criteria = "criteria" "Criterion",
    }
}

/// A load on a space, such as its lighting or fresh air: an IfcSpaceUseCase.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UseCase {
    pub id: UseCaseId,
    pub space: SpaceId,
    pub source: LoadSource,
    /// The highest value, in the unit of its source.
    #[serde(deserialize_with = "measure")]
    pub maximum: f64,
    /// The share of the load that applies at one time. `None` means all of it.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub ratio: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub loss_or_gain: LossOrGain,
    #[serde(default, skip_serializing_if = "is_default")]
    pub binding: Binding,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_constant: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
}
