//! What teams need: enough space, and to be near each other.

use serde::{Deserialize, Serialize};

use super::{Actor, DepartmentId, DistanceId, InteractionId, ProgrammeId, SpaceId, is_default};
use crate::geometry::{measure, optional_measure};

/// The space that a department needs: an IfcSpaceProgram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Programme {
    pub id: ProgrammeId,
    pub department: DepartmentId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub heads: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub seats: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub area_m2: Option<f64>,
}

/// How much two actors work together: an IfcRelWorkInteraction. Its programmes are those of its two departments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interaction {
    pub id: InteractionId,
    pub from: Actor,
    pub to: Actor,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub daily_frequency: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub importance: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub duration_minutes: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub place: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
}

impl Interaction {
    pub fn new(id: InteractionId, from: Actor, to: Actor) -> Self {
        Self {
            id,
            from,
            to,
            daily_frequency: None,
            importance: None,
            duration_minutes: None,
            place: None,
            description: String::new(),
        }
    }

    /// Returns the cost of each metre between the two: frequency times importance. A figure that is not given counts as
    /// 1.
    pub fn weight(&self) -> f64 {
        (self.daily_frequency.unwrap_or(1.0) * self.importance.unwrap_or(1.0)).max(0.0)
    }

    /// Returns whether this is between `a` and `b`, in either direction.
    pub fn joins(&self, a: Actor, b: Actor) -> bool {
        [(a, b), (b, a)].contains(&(self.from, self.to))
    }
}

/// A stated distance between two spaces. It holds in both directions, and overrides what the plan measures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Distance {
    pub id: DistanceId,
    pub from: SpaceId,
    pub to: SpaceId,
    #[serde(deserialize_with = "measure")]
    pub metres: f64,
}
