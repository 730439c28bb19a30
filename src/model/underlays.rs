//! What a floor is traced over: a picture, or the lines of a CAD drawing.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::DVec2;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{StoreyId, UnderlayId, is_default};
use crate::geometry::{Bounds, FARTHEST_M, Outline, Pose, measure};

/// A PNG or JPEG file, saved as Base64.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PictureFile(pub Arc<[u8]>);

impl Serialize for PictureFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for PictureFile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = STANDARD.decode(String::deserialize(deserializer)?);
        bytes.map(|bytes| Self(bytes.into())).map_err(|_| D::Error::custom("this picture is damaged"))
    }
}

/// A picture that is placed on a floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    /// The pose of its centre.
    pub pose: Pose,
    pub size: super::Size,
    pub file: PictureFile,
}

impl Picture {
    pub fn outline(&self) -> Outline {
        Outline::from(Bounds::around(DVec2::ZERO, self.size.vector())).placed(self.pose)
    }
}

/// One line of text on a drawing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Caption {
    pub text: String,
    /// The pose of its centre.
    pub pose: Pose,
    #[serde(deserialize_with = "measure")]
    pub height_m: f64,
}

fn paths<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<[Vec<DVec2>]>, D::Error> {
    let paths = Vec::<Vec<DVec2>>::deserialize(deserializer)?;
    let is_usable = paths.iter().flatten().all(|point| point.abs().cmple(DVec2::splat(FARTHEST_M)).all());
    if is_usable {
        Ok(paths.into())
    } else {
        Err(D::Error::custom("a point of this layer is not a usable measure"))
    }
}

/// One layer of a CAD drawing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LineLayer {
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_hidden: bool,
    /// Whether its lines bound rooms.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_wall: bool,
    /// The polylines. A closed one ends where it began.
    #[serde(deserialize_with = "paths")]
    pub paths: Arc<[Vec<DVec2>]>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub captions: Arc<[Caption]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Artwork {
    Picture(Picture),
    Lines(Vec<LineLayer>),
}

/// A picture or drawing that is shown beneath a storey's plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Underlay {
    pub id: UnderlayId,
    pub name: String,
    pub storey: StoreyId,
    /// An underlay with an opacity of 0 is hidden.
    pub opacity_percent: u8,
    pub artwork: Artwork,
}

impl Underlay {
    pub fn opacity(&self) -> f32 {
        f32::from(self.opacity_percent.min(100)) / 100.0
    }

    pub fn picture(&self) -> Option<&Picture> {
        if let Artwork::Picture(picture) = &self.artwork { Some(picture) } else { None }
    }

    pub fn picture_mut(&mut self) -> Option<&mut Picture> {
        if let Artwork::Picture(picture) = &mut self.artwork { Some(picture) } else { None }
    }

    pub fn layers(&self) -> &[LineLayer] {
        if let Artwork::Lines(layers) = &self.artwork { layers } else { &[] }
    }

    pub fn layers_mut(&mut self) -> &mut [LineLayer] {
        if let Artwork::Lines(layers) = &mut self.artwork { layers } else { &mut [] }
    }

    pub fn shown_layers(&self) -> impl Iterator<Item = &LineLayer> {
        self.layers().iter().filter(|layer| self.opacity_percent > 0 && !layer.is_hidden)
    }
}
