//! The criteria by which condition is judged, and the assessments that were made.

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};

use super::{
    AssessmentId, AssetId, CriterionId, ElementId, Object, OrderId, Project, is_default, vocabulary,
};
use crate::geometry::{measure, optional_measure};

vocabulary! {
    /// Whether a higher or a lower value is worse.
    #[derive(Copy, Default)]
    Worse {
        #[default]
        Higher = "higher" "Higher",
        Lower = "lower" "Lower",
    }
}

impl Worse {
    /// Returns 1 or -1: the factor that makes a worse value a greater one.
    pub fn sign(self) -> f64 {
        if self == Self::Higher { 1.0 } else { -1.0 }
    }
}

vocabulary! {
    /// The action that an assessed value calls for, from the mildest to the gravest.
    #[derive(Copy, PartialOrd, Ord)]
    Remedy {
        None = "none" "Fine",
        Maintain = "maintain" "Needs maintenance",
        Replace = "replace" "Needs replacing",
    }
}

/// Something that condition is judged by, with the values that call for maintenance or replacement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Criterion {
    pub id: CriterionId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    /// A criterion without a unit is subjective, and is judged on a scale.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: String,
    /// With `highest`, the ends of the scale or of what the instrument can show.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub lowest: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub highest: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub worse: Worse,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub maintain_at: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub replace_at: Option<f64>,
}

impl Criterion {
    pub fn new(id: CriterionId, name: String) -> Self {
        Self {
            id,
            name,
            description: String::new(),
            unit: String::new(),
            lowest: None,
            highest: None,
            worse: Worse::default(),
            maintain_at: None,
            replace_at: None,
        }
    }

    /// Returns the thresholds that are set, with that for replacement first.
    pub fn thresholds(&self) -> impl DoubleEndedIterator<Item = (Remedy, f64)> {
        [(Remedy::Replace, self.replace_at), (Remedy::Maintain, self.maintain_at)]
            .into_iter()
            .filter_map(|(remedy, threshold)| Some((remedy, threshold?)))
    }

    /// Returns the action that `value` calls for. Reaching a threshold counts as crossing it.
    pub fn remedy(&self, value: f64) -> Remedy {
        let crossed = self.thresholds().find(|(_, threshold)| (value - threshold) * self.worse.sign() >= 0.0);
        crossed.map_or(Remedy::None, |(remedy, _)| remedy)
    }

    /// Formats a value as "4.5 mm/s" or "3 of 5".
    pub fn format_value(&self, value: f64) -> String {
        match self.highest {
            Some(highest) if self.unit.is_empty() => format!("{value} of {highest}"),
            _ => format!("{value} {}", self.unit).trim().to_owned(),
        }
    }

    /// Refuses a value that is off the scale.
    pub fn check_value(&self, value: f64) -> Result<(), String> {
        if let Some(lowest) = self.lowest
            && value < lowest
        {
            return Err(format!("{value} is off the scale of {}, which starts at {lowest}.", self.name));
        }
        if let Some(highest) = self.highest
            && value > highest
        {
            return Err(format!("{value} is off the scale of {}, which ends at {highest}.", self.name));
        }
        Ok(())
    }
}

/// The asset or item that an assessment is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Assessed {
    Asset(AssetId),
    Item(ElementId),
}

impl Assessed {
    pub fn of(object: Object) -> Option<Self> {
        object.id().map(Self::Asset).or(object.id().map(Self::Item))
    }
}

impl From<Assessed> for Object {
    fn from(subject: Assessed) -> Self {
        match subject {
            Assessed::Asset(id) => id.into(),
            Assessed::Item(id) => id.into(),
        }
    }
}

/// The value found for one criterion. The assessments of one subject and day together are an IfcCondition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Assessment {
    pub id: AssessmentId,
    pub subject: Assessed,
    pub criterion: CriterionId,
    pub date: Date,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time: Option<Time>,
    /// How many readings by this criterion came before it on its day, at the same time or with none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub repeat: u32,
    #[serde(deserialize_with = "measure")]
    pub value: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    /// The work or the replacement that was ordered because of it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub order: Option<OrderId>,
}

impl Assessment {
    pub fn new(id: AssessmentId, subject: Assessed, criterion: CriterionId, date: Date, value: f64) -> Self {
        Self { id, subject, criterion, date, time: None, repeat: 0, value, notes: String::new(), order: None }
    }

    /// Returns what puts readings in the order in which they were taken.
    pub fn moment(&self) -> (Date, Option<Time>, u32) {
        (self.date, self.time, self.repeat)
    }

    /// Returns the time of day as "14:30", or nothing.
    pub fn clock(&self) -> String {
        self.time.map(|time| time.strftime("%H:%M").to_string()).unwrap_or_default()
    }

    pub fn remedy(&self, project: &Project) -> Remedy {
        project.get(self.criterion).map_or(Remedy::None, |criterion| criterion.remedy(self.value))
    }
}
