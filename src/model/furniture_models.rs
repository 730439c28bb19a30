//! The models of the furniture catalogue.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Kind, Layer, ModelId, Party, Size, is_default, vocabulary};
use crate::geometry::{Bounds, Outline, optional_measure};

vocabulary! {
    /// What a model looks like from above, within its size.
    #[derive(Copy, Default)]
    Form {
        #[default]
        Rectangle = "rectangle" "Rectangle",
        Round = "round" "Round",
        CornerLeft = "corner-left" "L, return on the left",
        CornerRight = "corner-right" "L, return on the right",
    }
}

/// A catalogue entry: an IfcFurnitureModel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Model {
    pub id: ModelId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub size: Option<Size>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub form: Form,
    /// The maker's number for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub model_id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub manufacturer: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub catalogue: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub features: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub adjustable_features: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub options: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub maintenance_manual: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub warranty: String,

    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub height_m: Option<f64>,
    /// The seat height, which applies only to a model that is sat on.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub seat_height_m: Option<f64>,
    /// Whether it has a lock, which applies only to a model that things are kept in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_lock: bool,
    /// The names of the CAD blocks that were imported as this model.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blocks: BTreeSet<String>,
    /// The power that it draws. `None` means what is usual for its kind.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub power_w: Option<f64>,
    /// What one costs to buy.
    #[serde(default, skip_serializing_if = "is_default")]
    pub price: Option<super::Money>,
    /// How long one is expected to last.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub life_years: Option<f64>,
    /// Its class in the owner's classification.
    #[serde(default, skip_serializing_if = "is_default")]
    pub category: String,
}

impl Model {
    /// The depth of each leg of an L.
    const LEG_M: f64 = 0.7;

    pub fn new(id: ModelId, name: String, kind: Kind, size: Option<Size>) -> Self {
        Self {
            id,
            name,
            kind,
            size,
            form: Form::default(),
            model_id: String::new(),
            manufacturer: Party::Nobody,
            catalogue: String::new(),
            description: String::new(),
            features: Vec::new(),
            adjustable_features: Vec::new(),
            options: Vec::new(),
            maintenance_manual: String::new(),
            warranty: String::new(),
            height_m: None,
            seat_height_m: None,
            has_lock: false,
            blocks: BTreeSet::new(),
            power_w: None,
            price: None,
            life_years: None,
            category: String::new(),
        }
    }

    pub fn size_m(&self) -> glam::DVec2 {
        self.size.map_or_else(|| self.kind.usual_size_m(), Size::vector)
    }

    /// Returns the shape around the origin. It is empty for a rectangle, which is drawn as the symbol of its kind.
    pub fn outline(&self) -> Outline {
        let half = self.size_m() / 2.0;
        let l_shape = |side: f64| {
            let notch = Bounds::between(
                half * glam::dvec2(-side, -1.0),
                (half - Self::LEG_M) * glam::dvec2(side, 1.0),
            );
            let is_large = half.min_element() * 2.0 > Self::LEG_M;
            if is_large {
                Outline::from(Bounds::between(-half, half)).difference(&notch.into())
            } else {
                Outline::default()
            }
        };
        match self.form {
            Form::Rectangle => Outline::default(),
            Form::Round => Outline::ring(
                (0..32).map(|step| half * glam::DVec2::from_angle((f64::from(step) * 11.25).to_radians())),
            ),
            Form::CornerLeft => l_shape(-1.0),
            Form::CornerRight => l_shape(1.0),
        }
    }

    pub fn is_sat_on(&self) -> bool {
        matches!(self.kind, Kind::Chair | Kind::Sofa)
    }

    pub fn can_lock(&self) -> bool {
        matches!(self.kind, Kind::Cabinet | Kind::Pedestal | Kind::Storage | Kind::Desk)
    }

    pub fn work_surface_m2(&self) -> Option<f64> {
        let outline = self.outline();
        (self.kind.layer() == Layer::Surface)
            .then(|| if outline.is_empty() { self.size_m().element_product() } else { outline.area_m2() })
    }
}
