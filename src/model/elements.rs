//! Elements: the furniture, equipment, walls and openings of a building.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{
    Actor, Class, ElementId, Kind, Layer, ModelId, PersonId, SpaceId, StoreyId, Vocabulary, is_default,
};
use crate::geometry::{Outline, Pose, measure, snap};

/// The width and depth of something, seen from above.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Size {
    #[serde(deserialize_with = "measure")]
    pub width_m: f64,
    #[serde(deserialize_with = "measure")]
    pub depth_m: f64,
}

impl From<DVec2> for Size {
    fn from(size: DVec2) -> Self {
        Self { width_m: snap(size.x), depth_m: snap(size.y) }
    }
}

impl Size {
    pub fn vector(self) -> DVec2 {
        DVec2::new(self.width_m, self.depth_m).abs()
    }
}

vocabulary! {
    /// How movers must handle an item.
    #[derive(Copy, Default)]
    Care {
        #[default]
        Normal = "" "Normal",
        Fragile = "fragile" "Fragile",
        Heavy = "heavy" "Heavy",
        Confidential = "confidential" "Confidential",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    ItemStatus {
        #[default]
        InUse = "in-use" "In use",
        Stored = "stored" "Stored",
        Disposed = "disposed" "Disposed of",
        Planned = "planned" "Planned",
        OnHand = "on-hand" "On hand for its move in",
    }
}

impl ItemStatus {
    /// Returns whether the item has yet to be moved into the building.
    pub fn awaits_move_in(self) -> bool {
        matches!(self, Self::Planned | Self::OnHand)
    }
}

/// How a door opens. Leaves swing towards the door's own +y; left is its -x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Swing {
    Left,
    Right,
    Double,
}

/// Anything that stands in a building, from a wall to a monitor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Element {
    pub id: ElementId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tag: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub class: Class,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub model: Option<ModelId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub serial_number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub barcode: String,
    /// What another program's register of assets calls it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub asset_identifier: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub installed_on: Option<jiff::civil::Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub assigned_to: Vec<Actor>,
    /// Whether it moves when the person it is assigned to does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub travels: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub care: Care,
    #[serde(default, skip_serializing_if = "is_default")]
    pub status: ItemStatus,
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    /// The storey, which applies only while the element is in no space.
    #[serde(default, skip_serializing_if = "is_default")]
    pub storey: Option<StoreyId>,
    /// The pose of its centre. An element without one is listed in its space but not drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pose: Option<Pose>,
    /// Whether it is off the floor, like a wall cabinet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub raised: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub size: Option<Size>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub swing: Option<Swing>,
    /// The wall in which a door or window makes an opening.
    #[serde(default, skip_serializing_if = "is_default")]
    pub wall: Option<ElementId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: super::Origin,
    /// The number that a plan gives a desk, until a workstation is made at it and takes the number over.
    #[serde(default, skip_serializing_if = "is_default")]
    pub seat_number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub own: super::OwnValues,
    /// The shape, relative to the pose. An empty outline means the rectangle of its size.
    #[serde(default, skip_serializing_if = "Outline::is_empty")]
    pub outline: Outline,
}

impl Element {
    pub fn new(id: ElementId, kind: Kind) -> Self {
        Self {
            id,
            tag: String::new(),
            name: String::new(),
            class: kind.usual_class(),
            kind,
            model: None,
            serial_number: String::new(),
            barcode: String::new(),
            asset_identifier: String::new(),
            installed_on: None,
            assigned_to: Vec::new(),
            travels: false,
            care: Care::Normal,
            status: ItemStatus::InUse,
            space: None,
            storey: None,
            pose: None,
            raised: false,
            size: None,
            swing: None,
            wall: None,
            origin: super::Origin::Own,
            seat_number: String::new(),
            own: super::OwnValues::new(),
            outline: Outline::default(),
        }
    }

    /// Returns whether this stands in a room, unlike a wall or a door.
    pub fn is_item(&self) -> bool {
        self.class != Class::Fixed || !self.kind.is_fabric()
    }

    /// Returns whether this is listed in the register of items. A door is too, once it has a tag.
    pub fn is_registered(&self) -> bool {
        self.is_item() || !self.tag.is_empty()
    }

    /// Returns whether this exists only in the schedules that bring it in. Its pose is then where it was first planned
    /// to stand.
    pub fn is_planned(&self) -> bool {
        self.status.awaits_move_in() && self.space.is_none() && self.pose.is_some()
    }

    /// Returns the name, or else the label of the kind, or else that of the class.
    pub fn description(&self) -> &str {
        match (&self.kind, self.name.as_str()) {
            (Kind::NotSet, "") => self.class.label(),
            (kind, "") => kind.label(),
            (_, name) => name,
        }
    }

    /// Returns the description and the tag: "Task chair FU-0231".
    pub fn title(&self) -> String {
        format!("{} {}", self.description(), self.tag).trim().to_owned()
    }

    /// Returns the kind in lower case, such as "chair", to follow a number or a verb.
    pub fn noun(&self) -> String {
        if self.kind == Kind::NotSet { "item".to_owned() } else { self.kind.label().to_lowercase() }
    }

    pub fn size_m(&self) -> DVec2 {
        self.size.map_or_else(|| self.kind.usual_size_m(), Size::vector)
    }

    /// Returns the floor that the element covers at `pose`.
    pub fn footprint(&self, pose: Pose) -> Outline {
        if self.outline.is_empty() {
            Outline::rectangle(pose, self.size_m())
        } else {
            self.outline.placed(pose)
        }
    }

    pub fn layer(&self) -> Layer {
        if self.raised { Layer::Raised } else { self.kind.layer() }
    }

    /// Returns the people that the element is assigned to.
    pub fn holders(&self) -> impl Iterator<Item = PersonId> + '_ {
        self.assigned_to.iter().filter_map(|actor| match actor {
            Actor::Person(id) => Some(*id),
            Actor::Department(_) => None,
        })
    }

    /// Returns the reason why movers cannot take the element, or `None` if they can.
    pub fn why_unmovable(&self) -> Option<String> {
        match self.class {
            Class::SystemFurniture => Some(format!(
                "{} is system furniture, which fitters rebuild and movers do not carry",
                self.title()
            )),
            Class::Fixed => Some(format!("{} is fixed to the building", self.title())),
            _ => None,
        }
    }
}
