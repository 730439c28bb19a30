//! Where the building is in the world, and what the model that it came from called its project and its site.

use serde::{Deserialize, Serialize};

use super::{Id, Project, is_default};
use crate::geometry::measure;

/// Moveday does nothing with these, except to give them back in an IFC export.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Site {
    pub project_id: Option<Id<Project>>,
    pub id: Option<Id<Site>>,
    pub name: String,
    /// Degrees, minutes, seconds and perhaps millionths of a second.
    #[serde(skip_serializing_if = "is_default")]
    pub latitude: Vec<i32>,
    #[serde(skip_serializing_if = "is_default")]
    pub longitude: Vec<i32>,
    #[serde(skip_serializing_if = "is_default", deserialize_with = "crate::geometry::optional_measure")]
    pub elevation_m: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub map: Option<MapConversion>,
}

/// How the plan's coordinates become those of a map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MapConversion {
    /// The map's system of coordinates: its name, such as EPSG:25832, description, datum, vertical datum, projection
    /// and zone.
    pub system: [String; 6],
    #[serde(deserialize_with = "measure")]
    pub east_m: f64,
    #[serde(deserialize_with = "measure")]
    pub north_m: f64,
    #[serde(deserialize_with = "measure")]
    pub height_m: f64,
    /// How far east and north the plan's x axis points.
    #[serde(deserialize_with = "measure")]
    pub x_east: f64,
    #[serde(deserialize_with = "measure")]
    pub x_north: f64,
    /// The metres on the map for a metre of the plan.
    #[serde(deserialize_with = "measure")]
    pub scale: f64,
}
