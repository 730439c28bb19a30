//! Assets and inventories.

use std::collections::BTreeSet;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    AssetId, Class, Element, ElementId, InventoryId, Money, Object, Party, Project, SpaceId, is_default,
    vocabulary,
};
use crate::geometry::optional_measure;

vocabulary! {
    #[derive(Copy, Default)]
    AccountingType {
        #[default]
        Unset = "" "Not set",
        Fixed = "fixed" "Fixed",
        NonFixed = "non-fixed" "Not fixed",
        Other = "other" "Other",
        NotKnown = "not-known" "Not known",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    TaxType {
        #[default]
        Unset = "" "Not set",
        Capitalized = "capitalized" "Capitalised",
        Expensed = "expensed" "Expensed",
        Other = "other" "Other",
        NotKnown = "not-known" "Not known",
    }
}

/// Elements and sub-assets that are valued and maintained as one. An asset is wherever its elements are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Asset {
    pub id: AssetId,
    /// Tables call this `asset_id`.
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<AssetId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub items: BTreeSet<ElementId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub incorporated: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub original_value: Option<Money>,
    /// What it would cost to buy today.
    #[serde(default, skip_serializing_if = "is_default")]
    pub current_value: Option<Money>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub replacement_cost: Option<Money>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub life_years: Option<f64>,
    /// The yearly discount. If it is set, the asset is discounted instead of being written off in a straight line.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub discount_percent: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub owner: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub user: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub responsible: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub accounting: AccountingType,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tax: TaxType,
}

impl Asset {
    pub const LONGEST_LIFE_YEARS: f64 = 1_000.0;

    pub fn new(id: AssetId, number: String) -> Self {
        Self {
            id,
            number,
            name: String::new(),
            description: String::new(),
            parent: None,
            items: BTreeSet::new(),
            incorporated: None,
            original_value: None,
            current_value: None,
            replacement_cost: None,
            life_years: None,
            discount_percent: None,
            owner: Party::Nobody,
            user: Party::Nobody,
            responsible: Party::Nobody,
            accounting: AccountingType::default(),
            tax: TaxType::default(),
        }
    }
}

vocabulary! {
    #[derive(Default)]
    InventoryKind {
        Asset = "asset" "Assets",
        Furniture = "furniture" "Furniture",
        Space = "space" "Spaces",
        #[default]
        NotDefined = "" "Not set",
        ..UserDefined
    }
}

impl InventoryKind {
    /// Returns whether an inventory of this kind may contain `member`.
    pub fn admits(&self, project: &Project, member: Member) -> bool {
        let is_furniture = |item: &Element| matches!(item.class, Class::Furniture | Class::SystemFurniture);
        match (self, member) {
            (Self::Furniture, Member::Item(item)) => project.get(item).is_none_or(is_furniture),
            (Self::Asset, Member::Asset(_))
            | (Self::Space, Member::Space(_))
            | (Self::NotDefined | Self::UserDefined(_), _) => true,
            _ => false,
        }
    }
}

/// An asset, item or space: anything that can be in an inventory or be worked on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Member {
    Asset(AssetId),
    Item(ElementId),
    Space(SpaceId),
}

impl Member {
    pub fn of(object: Object) -> Option<Self> {
        object.id().map(Self::Asset).or(object.id().map(Self::Item)).or(object.id().map(Self::Space))
    }
}

impl From<Member> for Object {
    fn from(member: Member) -> Self {
        match member {
            Member::Asset(id) => id.into(),
            Member::Item(id) => id.into(),
            Member::Space(id) => id.into(),
        }
    }
}

/// A named list of assets, items or spaces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Inventory {
    pub id: InventoryId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: InventoryKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub members: BTreeSet<Member>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub jurisdiction: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub responsible: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub updated_on: Option<Date>,
}

impl Inventory {
    pub fn new(id: InventoryId, name: String) -> Self {
        Self {
            id,
            name,
            kind: InventoryKind::default(),
            description: String::new(),
            members: BTreeSet::new(),
            jurisdiction: Party::Nobody,
            responsible: Vec::new(),
            updated_on: None,
        }
    }
}
