use serde::{Deserialize, Serialize};

use super::{Kind, Layer, ModelId, Size, is_default, vocabulary};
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
    pub manufacturer: String,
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
    /// Counts only for what is sat on.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub seat_height_m: Option<f64>,
    /// Counts only for what things are kept in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_lock: bool,
    /// The blocks of drawings that were imported as this model.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blocks: std::collections::BTreeSet<String>,
    /// None is what is usual for its type.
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
        let (model_id, manufacturer, catalogue, description, maintenance_manual, warranty) =
            Default::default();
        let (
            form,
            features,
            adjustable_features,
            options,
            height_m,
            seat_height_m,
            has_lock,
            power_w,
            blocks,
            price,
        ) = Default::default();
        Self {
            id,
            name,
            kind,
            size,
            form,
            model_id,
            manufacturer,
            catalogue,
            description,
            features,
            adjustable_features,
            options,
            maintenance_manual,
            warranty,
            height_m,
            seat_height_m,
            has_lock,
            power_w,
            blocks,
            price,
            life_years: None,
            category: String::new(),
        }
    }

    pub fn size_m(&self) -> glam::DVec2 {
        self.size.map_or_else(|| self.kind.usual_size_m(), Size::vector)
    }

    /// Empty for a rectangle, which is drawn as the symbol of its kind.
    pub fn outline(&self) -> Outline {
        let half = self.size_m() / 2.0;
        let corner = |side: f64| {
            let notch = Bounds::between(
                half * glam::dvec2(-side, -1.0),
                (half - Self::LEG_M) * glam::dvec2(side, 1.0),
            );
            let is_large = half.min_element() * 2.0 > Self::LEG_M;
            if is_large {
                Outline::from(Bounds::between(-half, half)).without(&notch.into())
            } else {
                Outline::default()
            }
        };
        match self.form {
            Form::Rectangle => Outline::default(),
            Form::Round => Outline::ring(
                (0..32).map(|step| half * glam::DVec2::from_angle((f64::from(step) * 11.25).to_radians())),
            ),
            Form::CornerLeft => corner(-1.0),
            Form::CornerRight => corner(1.0),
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
