//! The choices that decide how a drawing is read, and the first guess at them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::units::UnitEstimator;
use super::{CadBlock, CadDrawing, Unit, doors};
use crate::floorplan::catalogue;
use crate::geometry::{Bounds, OrientedBox, Outline};
use crate::model::{BuildingId, ModelId, Project, SpaceUse, StoreyId};
use crate::recognition::{guess_kind, guess_use, has_word, is_room_number};
use crate::text::identity_key;

/// The storey that a drawing goes to.
#[derive(Clone, Debug, PartialEq)]
pub enum StoreyChoice {
    Existing(StoreyId),
    /// A new storey with this name, on top of the building. `None` makes a building too.
    New(Option<BuildingId>, String),
}

impl StoreyChoice {
    /// Chooses the storey of that name, or else a new one. Fails if the name is empty or fits several.
    pub fn named(project: &Project, name: &str) -> Result<Self, String> {
        let storeys = project.storeys_in_order();
        let is_meant = |id: StoreyId| {
            [project.name_of(id), project.storey_label(id)]
                .iter()
                .any(|candidate| identity_key(candidate) == identity_key(name))
        };
        match storeys.iter().map(|storey| storey.id).filter(|id| is_meant(*id)).collect::<Vec<_>>()[..] {
            [] if identity_key(name).is_empty() => Err("the storey needs a name.".to_owned()),
            [] => Ok(Self::New(storeys.first().map(|storey| storey.building), crate::text::tidy(name))),
            [only] => Ok(Self::Existing(only)),
            ref several => {
                let labels = several.iter().map(|id| format!("“{}”", project.storey_label(*id)));
                Err(format!("“{name}” could be {}.", crate::text::alternatives(labels)))
            }
        }
    }
}

/// How to read a drawing. Layers are indices into [`Cad::layers`].
#[derive(Clone, Debug, PartialEq)]
pub struct CadChoices {
    pub unit: Unit,
    pub room_layers: BTreeSet<usize>,
    pub label_layers: BTreeSet<usize>,
    /// The blocks that become items, by name, each with its model.
    pub models: BTreeMap<String, ModelId>,
    /// The part of the sheet to read, in the drawing's unit. `None` is all of it.
    pub part: Option<Bounds>,
    pub storey: StoreyChoice,
}

const ROOM_WORDS: &str = "room rooms space spaces spce zone zones area areas raum* raeume piece pieces local locaux \
                          espace* recinto* espacio* sala salas ruimte*";
/// Words that mark a layer's outlines as no rooms, whatever else its name says.
const OTHER_WORDS: &str =
    "gross gros bgf brutto fire brand* furn* mobil* mobel* dim dims hatch patt void site frame border";

impl CadDrawing {
    fn outlines(&self, layer: usize) -> Vec<Outline> {
        let rings = self.paths.iter().filter(|path| path.layer == layer).filter_map(|path| path.ring());
        rings.map(|ring| Outline::ring(ring.iter().copied())).collect()
    }

    /// Counts the `outlines` that hold text of `layer`, or of any layer if that is `None`.
    fn labelled(&self, outlines: &[Outline], layer: Option<usize>) -> usize {
        let texts = self
            .texts
            .iter()
            .filter(|text| !text.is_repeated && layer.is_none_or(|layer| layer == text.layer));
        let points: Vec<_> = texts.map(|text| text.anchor).collect();
        let holds_text = |outline: &&Outline| {
            outline.bounds().is_some_and(|bounds| {
                points.iter().any(|point| bounds.contains(*point) && outline.contains(*point))
            })
        };
        outlines.iter().filter(holds_text).count()
    }

    /// Returns the layers named for rooms or for where people work, and those named like a room that hold just its
    /// outline. Failing these, returns the layer with the most outlines that have text in them.
    pub fn guess_room_layers(&self) -> BTreeSet<usize> {
        let counts = self.layer_counts();
        let name = |layer: &usize| self.layers[*layer].name.as_str();
        let could_be = |layer: &usize| {
            counts[*layer][0] > 0
                && !has_word(OTHER_WORDS, name(layer))
                && !doors::is_door_layer(name(layer))
                && guess_kind(name(layer)).is_none_or(|_| guess_use(name(layer)).is_some())
        };
        let candidates: Vec<_> = (0..self.layers.len()).filter(could_be).collect();
        let is_named = |layer: &&usize| {
            let is_for_work = matches!(
                guess_use(name(layer)),
                Some(SpaceUse::Office | SpaceUse::Meeting | SpaceUse::Laboratory)
            );
            is_for_work || has_word(ROOM_WORDS, name(layer)) || name(layer).contains("房间")
        };
        let is_numbered =
            |layer: &&usize| counts[**layer][0] == 1 && name(layer).len() > 2 && is_room_number(name(layer));
        let mut layers: BTreeSet<_> = candidates.iter().filter(is_named).copied().collect();
        if candidates.iter().filter(is_numbered).count() >= 3 {
            layers.extend(candidates.iter().filter(is_numbered));
        }
        if layers.is_empty() {
            let scored = candidates.iter().map(|layer| (self.labelled(&self.outlines(*layer), None), *layer));
            // A few outlines that hold most of the text are frames.
            let texts = self.texts.iter().filter(|text| !text.is_repeated).count();
            let is_likely = |(labelled, layer): &(usize, usize)| {
                labelled * 2 > counts[*layer][0] && labelled * 10 >= texts
            };
            layers.extend(scored.filter(is_likely).max().map(|(_, layer)| layer));
        }
        layers
    }

    /// Returns the layers that have text in at least half as many rooms as the best layer does.
    pub fn guess_label_layers(&self, room_layers: &BTreeSet<usize>) -> BTreeSet<usize> {
        let rooms: Vec<_> = room_layers.iter().flat_map(|layer| self.outlines(*layer)).collect();
        let counts = self.layer_counts();
        let with_text = (0..self.layers.len())
            .filter(|layer| counts[*layer][1] > 0 && !has_word(OTHER_WORDS, &self.layers[*layer].name));
        let scored: Vec<_> = with_text.map(|layer| (self.labelled(&rooms, Some(layer)), layer)).collect();
        let most = scored.iter().map(|(labelled, _)| *labelled).max().unwrap_or(0);
        scored
            .into_iter()
            .filter(|(labelled, _)| *labelled > 0 && labelled * 2 >= most)
            .map(|(_, layer)| layer)
            .collect()
    }

    /// Returns the unit that the drawing states, or the likeliest if it states none or one that no building fits.
    pub fn guess_unit(&self, room_layers: &BTreeSet<usize>) -> Unit {
        let estimator = UnitEstimator::of(self, room_layers);
        let stated =
            self.unit.filter(|unit| estimator.as_ref().is_none_or(|estimator| !estimator.is_absurd(*unit)));
        stated.or(estimator.map(|estimator| estimator.likeliest())).unwrap_or(Unit::Metre)
    }

    /// Returns the rectangle that a placed block fills, in metres.
    pub(super) fn frame_of(&self, placed: &CadBlock, unit: Unit) -> Option<OrientedBox> {
        let points = self.paths[placed.paths.clone()].iter().flat_map(|path| &path.points);
        OrientedBox::along(points.map(|point| *point * unit.metres()), placed.turn_deg)
    }

    /// Returns a model for each block: the one that it had in an earlier import or, if its name says what it is, the
    /// model of that type that is nearest in size.
    pub fn guess_models(&self, project: &Project, unit: Unit) -> BTreeMap<String, ModelId> {
        let models = catalogue::all(project);
        let mut seen = FxHashSet::default();
        let guess = |placed: &CadBlock| {
            if let Some(model) = project.models.iter().find(|model| model.blocks.contains(&placed.block)) {
                return Some((placed.block.clone(), model.id));
            }
            let kind = guess_kind(&placed.block)?;
            let size = self.frame_of(placed, unit)?.size;
            let misfit = |other: glam::DVec2| {
                (other.max_element() - size.max_element()).abs()
                    + (other.min_element() - size.min_element()).abs()
            };
            let alike = models
                .iter()
                .filter(|model| model.kind == kind && (0.15..=6.0).contains(&size.max_element()));
            Some((
                placed.block.clone(),
                alike.min_by(|a, b| misfit(a.size_m()).total_cmp(&misfit(b.size_m())))?.id,
            ))
        };
        self.placed.iter().filter(|placed| seen.insert(&placed.block)).filter_map(guess).collect()
    }

    /// Chooses the storey that already has this drawing as an underlay, or has most of its room numbers, or is named
    /// like the file. Failing these, chooses a new one.
    pub fn guess_storey(&self, project: &Project, choices: &CadChoices) -> StoreyChoice {
        let rooms = self.rooms(choices).rooms;
        let numbers: FxHashSet<_> =
            rooms.iter().map(|room| identity_key(&room.number)).filter(|number| !number.is_empty()).collect();
        let shared = |storey: StoreyId| {
            let theirs: Vec<_> =
                project.spaces.iter().filter(|room| room.storey == storey && room.parent.is_none()).collect();
            let shared = theirs.iter().filter(|room| numbers.contains(&identity_key(&room.number))).count();
            (shared > 0 && shared * 2 > numbers.len().min(theirs.len())).then_some((shared, storey))
        };
        let traced = project
            .underlays
            .iter()
            .find(|underlay| underlay.picture().is_none() && underlay.name == self.name);
        let mut alike: Vec<_> = project.storeys.iter().filter_map(|storey| shared(storey.id)).collect();
        alike.sort_unstable();
        // Storeys that number their rooms alike cannot be told apart by them.
        let by_numbers = alike.pop().filter(|(most, _)| alike.last().is_none_or(|(next, _)| next < most));
        match traced.map(|underlay| underlay.storey).or(by_numbers.map(|(_, storey)| storey)) {
            Some(storey) => StoreyChoice::Existing(storey),
            None => StoreyChoice::named(project, &self.name).unwrap_or(choices.storey.clone()),
        }
    }

    /// Guesses the choices that follow from these room layers. The label layers and the unit are guessed only if
    /// `None`.
    pub fn guess_with(
        &self,
        project: &Project,
        room_layers: BTreeSet<usize>,
        labels: Option<BTreeSet<usize>>,
        unit: Option<Unit>,
    ) -> CadChoices {
        let unit = unit.unwrap_or_else(|| self.guess_unit(&room_layers));
        let choices = CadChoices {
            unit,
            label_layers: labels.unwrap_or_else(|| self.guess_label_layers(&room_layers)),
            room_layers,
            models: self.guess_models(project, unit),
            part: None,
            storey: StoreyChoice::New(
                project.storeys_in_order().first().map(|storey| storey.building),
                "Ground floor".to_owned(),
            ),
        };
        CadChoices { storey: self.guess_storey(project, &choices), ..choices }
    }

    /// Guesses all the choices.
    pub fn guess(&self, project: &Project) -> CadChoices {
        self.guess_with(project, self.guess_room_layers(), None, None)
    }
}
