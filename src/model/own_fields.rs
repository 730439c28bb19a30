//! Fields that the planner adds to people, spaces and items.

use std::collections::BTreeMap;
use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{Object, Project, is_default};
use crate::text::identity_key;

vocabulary! {
    /// The records that have an own field.
    #[derive(Copy)]
    FieldOwner {
        People = "people" "People",
        Spaces = "spaces" "Spaces",
        Items = "items" "Items",
    }
}

impl FieldOwner {
    pub fn of(object: Object) -> Option<Self> {
        match object {
            Object::Person(_) => Some(Self::People),
            Object::Space(_) => Some(Self::Spaces),
            Object::Element(_) => Some(Self::Items),
            _ => None,
        }
    }
}

vocabulary! {
    /// What an own field holds.
    #[derive(Copy)]
    FieldKind {
        Text = "text" "Text",
        Number = "number" "Number",
        Date = "date" "Date",
        YesNo = "yes-no" "Yes or no",
        Choice = "choice" "Choice",
    }
}

/// The definition of a field. Its name is unique among those of its owner.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnField {
    pub owner: FieldOwner,
    pub name: String,
    pub kind: FieldKind,
    /// What a choice offers.
    #[serde(default, skip_serializing_if = "is_default")]
    pub choices: Vec<String>,
    /// Whether the move list and the labels show it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_printed: bool,
    /// For a need, the yes/no field of spaces that a desk must have.
    #[serde(default, skip_serializing_if = "is_default")]
    pub met_by: Option<String>,
}

impl OwnField {
    pub fn new(owner: FieldOwner, name: impl Into<String>, kind: FieldKind) -> Self {
        Self { owner, name: name.into(), kind, choices: Vec::new(), is_printed: false, met_by: None }
    }

    pub fn can_be_a_need(&self) -> bool {
        self.owner == FieldOwner::People && self.kind == FieldKind::YesNo
    }
}

/// What one record has in an own field. A choice is stored as its text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OwnValue {
    Text(String),
    Number(#[serde(deserialize_with = "crate::geometry::measure")] f64),
    Date(Date),
    YesNo(bool),
}

impl fmt::Display for OwnValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => write!(f, "{number}"),
            Self::Date(date) => write!(f, "{date}"),
            Self::YesNo(is_so) => f.write_str(if *is_so { "yes" } else { "no" }),
        }
    }
}

/// A record's own fields that are not empty, by name.
pub type OwnValues = BTreeMap<String, OwnValue>;

impl Project {
    pub fn own_fields(&self, owner: FieldOwner) -> impl Iterator<Item = &OwnField> {
        self.settings.own_fields.iter().filter(move |field| field.owner == owner)
    }

    /// Returns the field of that name, however it is cased or spaced.
    pub fn own_field(&self, owner: FieldOwner, name: &str) -> Option<&OwnField> {
        self.own_fields(owner).find(|field| identity_key(&field.name) == identity_key(name))
    }

    pub fn own_values(&self, object: Object) -> Option<&OwnValues> {
        match object {
            Object::Person(id) => Some(&self.get(id)?.own),
            Object::Space(id) => Some(&self.get(id)?.own),
            Object::Element(id) => Some(&self.get(id)?.own),
            _ => None,
        }
    }

    /// Words the fields of `object` that `is_wanted` accepts, as "Manager: Ada Brook". A yes gives only the field's
    /// name, and a no gives nothing.
    pub fn own_phrases(&self, object: Object, is_wanted: impl Fn(&OwnField) -> bool) -> Vec<String> {
        let Some((owner, values)) = FieldOwner::of(object).zip(self.own_values(object)) else {
            return Vec::new();
        };
        let phrase = |field: &OwnField| match values.get(&field.name)? {
            OwnValue::YesNo(is_so) => is_so.then(|| field.name.clone()),
            value => Some(format!("{}: {value}", field.name)),
        };
        self.own_fields(owner).filter(|field| is_wanted(field)).filter_map(phrase).collect()
    }
}
