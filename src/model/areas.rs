//! Zones, and what is said of any part of a building: who holds it, and what it is designed for.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    Actor, BuildingId, Colour, HoldingId, Object, OccupancyNumberId, SpaceId, StoreyId, UseCaseId, Weekdays,
    ZoneId, is_default, vocabulary,
};
use crate::geometry::{measure, optional_measure};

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

/// What makes a zone an IfcFireCompartment. None is "not known".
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

/// An IfcRelOccupiesSpaces that takes no seat.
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

/// What is entered of an area's IfcOccupancyNumber.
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
    /// The OccupancyRate: floor for each person.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub rate_m2: Option<f64>,
    /// Those who are usually there, besides any that its parts state.
    #[serde(default, skip_serializing_if = "is_default")]
    pub visitors: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub resident_type: ResidentType,
    #[serde(default, skip_serializing_if = "is_default")]
    pub visitor_type: VisitorType,
}

impl OccupancyNumber {
    /// An area has at most one, so its id follows from the area's.
    pub fn id_of(area: Area) -> OccupancyNumberId {
        super::GlobalId::derived(&format!("The occupancy number of {}", Object::from(area).global())).typed()
    }

    pub fn blank(area: Area) -> Self {
        let (
            design,
            design_residents,
            design_visitors,
            design_assisted_percent,
            rate_m2,
            visitors,
            resident_type,
            visitor_type,
        ) = Default::default();
        Self {
            id: Self::id_of(area),
            area,
            design,
            design_residents,
            design_visitors,
            design_assisted_percent,
            rate_m2,
            visitors,
            resident_type,
            visitor_type,
        }
    }

    /// The design number as it is stated, or else as residents and visitors add up, or else as the rate gives it.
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

/// An IfcSpaceUseCase.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UseCase {
    pub id: UseCaseId,
    pub space: SpaceId,
    pub source: LoadSource,
    /// In the unit of its source.
    #[serde(deserialize_with = "measure")]
    pub maximum: f64,
    /// The share of the load that applies at one time; none is all of it.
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
