//! What condition is judged by, and what was found.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    AssessmentId, AssetId, CriterionId, ElementId, Object, OrderId, Project, is_default, vocabulary,
};
use crate::geometry::{measure, optional_measure};

vocabulary! {
    #[derive(Copy, Default)]
    Worse {
        #[default]
        Higher = "higher" "Higher",
        Lower = "lower" "Lower",
    }
}

impl Worse {
    /// Turns values so that more is worse.
    pub fn sign(self) -> f64 {
        if self == Self::Higher { 1.0 } else { -1.0 }
    }
}

vocabulary! {
    /// What a value calls for, from the mildest.
    #[derive(Copy, PartialOrd, Ord)]
    Remedy {
        None = "none" "Fine",
        Maintain = "maintain" "Needs maintenance",
        Replace = "replace" "Needs replacing",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Criterion {
    pub id: CriterionId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    /// Without one it is subjective, and judged on a scale.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: String,
    /// The ends of the scale, or of what the instrument can show.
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

    /// The graver first.
    pub fn thresholds(&self) -> impl DoubleEndedIterator<Item = (Remedy, f64)> {
        [(Remedy::Replace, self.replace_at), (Remedy::Maintain, self.maintain_at)]
            .into_iter()
            .filter_map(|(remedy, at)| Some((remedy, at?)))
    }

    /// Reaching a threshold counts as crossing it.
    pub fn remedy(&self, value: f64) -> Remedy {
        let crossed = self.thresholds().find(|(_, at)| (value - at) * self.worse.sign() >= 0.0);
        crossed.map_or(Remedy::None, |(remedy, _)| remedy)
    }

    /// "4.5 mm/s", or "3 of 5".
    pub fn words(&self, value: f64) -> String {
        match self.highest.filter(|_| self.unit.is_empty()) {
            Some(highest) => format!("{value} of {highest}"),
            None => format!("{value} {}", self.unit).trim().to_owned(),
        }
    }

    pub fn admit(&self, value: f64) -> Result<(), String> {
        match (self.lowest.filter(|lowest| value < *lowest), self.highest.filter(|highest| value > *highest))
        {
            (Some(lowest), _) => {
                Err(format!("{value} is off the scale of {}, which starts at {lowest}.", self.name))
            }
            (_, Some(highest)) => {
                Err(format!("{value} is off the scale of {}, which ends at {highest}.", self.name))
            }
            _ => Ok(()),
        }
    }
}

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

/// One criterion's value. Those of one subject and day together are an IfcCondition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Assessment {
    pub id: AssessmentId,
    pub subject: Assessed,
    pub criterion: CriterionId,
    pub date: Date,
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
        Self { id, subject, criterion, date, value, notes: String::new(), order: None }
    }

    pub fn remedy(&self, project: &Project) -> Remedy {
        project.get(self.criterion).map_or(Remedy::None, |criterion| criterion.remedy(self.value))
    }
}
