//! Works out a sheet's scale. No one source can be trusted, so what the file states is checked against what it shows.

use super::doors::{Door, swings};
use super::index::{Index, commonest, median};
use super::labels::Labels;
use super::lines::Lines;
use super::linework::Linework;
use super::scale_marks::{by_dimensions, by_scale_bars};
use crate::geometry::Bounds;

pub const USUAL_DOOR_M: f64 = 0.9;
/// The usual distance from a room's label to the nearest other, and the usual length of a plan.
const USUAL_LABEL_GAP_M: f64 = 4.0;
const USUAL_PLAN_M: f64 = 50.0;
/// Fewer doors of one width than this may be of an unusual width, or no doors at all.
const SURE_DOORS: usize = 6;
/// A quarter of a building's rooms are smaller than about this.
const SMALL_ROOM_M2: f64 = 11.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScaleSource {
    Planner,
    /// The file's unit, or the measure of its viewport.
    File,
    PrintedRatio,
    Dimensions,
    PrintedAreas,
    ScaleBar,
    Doors,
    /// The other pages of the same file, or the plan that this one revises.
    OtherSheets,
    RoomSizes,
    PlanSize,
}

impl ScaleSource {
    /// Returns the factor by which the truth may differ from a scale that was found this way.
    pub fn spread(self) -> f64 {
        match self {
            Self::Planner | Self::File | Self::PrintedRatio => 1.0,
            Self::Dimensions | Self::OtherSheets => 1.025,
            Self::PrintedAreas | Self::ScaleBar => 1.04,
            Self::Doors => 1.22,
            Self::RoomSizes => 2.6,
            Self::PlanSize => 10.0,
        }
    }

    /// Returns whether a scale that was found this way is little more than an assumption.
    pub fn is_guess(self) -> bool {
        self.spread() > 1.1
    }

    /// Returns the words that follow "by".
    pub fn words(self) -> &'static str {
        match self {
            Self::Planner => "your choice",
            Self::File => "what the file states",
            Self::PrintedRatio => "the scale that is printed on it",
            Self::Dimensions => "its dimensions",
            Self::PrintedAreas => "the areas that are printed on it",
            Self::ScaleBar => "its scale bar",
            Self::Doors => "assuming that its commonest door is 0.9 m wide",
            Self::OtherSheets => "the other plans of the building",
            Self::RoomSizes => "assuming that its rooms are of a usual size",
            Self::PlanSize => "assuming that the building is of a usual size",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub metres_per_unit: f64,
    pub source: ScaleSource,
}

impl Scale {
    /// Returns the factor, of at least 1, by which the two differ.
    pub fn misfit(self, metres_per_unit: f64) -> f64 {
        (self.metres_per_unit / metres_per_unit).ln().abs().exp()
    }

    /// Returns the one of `stated` that agrees best with this measured scale, if any does.
    pub fn confirms(self, stated: &[Self]) -> Option<Self> {
        let misfit = |scale: &Self| self.misfit(scale.metres_per_unit);
        stated
            .iter()
            .copied()
            .filter(|scale| misfit(scale) <= self.source.spread())
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
    }
}

/// What a sheet shows of its scale, before its rooms are known.
#[derive(Clone, Debug)]
pub struct Survey {
    /// The best that could be measured.
    pub scale: Scale,
    /// What the sizes of the rooms, or else of the whole plan, suggest.
    pub by_sizes: Scale,
    /// How many doors have the commonest width.
    pub doors: usize,
    /// One of the commonest doors, in the sheet's unit.
    pub door: Option<Door>,
    /// How many labels surely are room numbers.
    pub numbers: usize,
}

impl Survey {
    /// Returns the one of `stated` that agrees best with what the sheet shows, if any does. A few doors do not overrule it.
    pub fn confirms(&self, stated: &[Scale]) -> Option<Scale> {
        let is_weak = self.scale.source == ScaleSource::Doors && self.doors < SURE_DOORS;
        self.scale.confirms(stated).or_else(|| self.by_sizes.confirms(stated).filter(|_| is_weak))
    }

    pub fn of(sheet: &Linework) -> Self {
        let lines = Lines::of(sheet);
        let all_swings = swings(&lines);
        let labels =
            Labels::of(sheet.texts.iter().filter(|text| !sheet.layers[text.layer].is_off), &lines, &[]);
        let by_sizes = by_label_gaps(&labels).unwrap_or_else(|| {
            let parts: Vec<_> = lines.all.iter().map(|line| line.segment.bounds()).collect();
            let length = Bounds::without_outliers(&parts).map_or(1.0, |bounds| bounds.size().max_element());
            Scale { metres_per_unit: USUAL_PLAN_M / length.max(1e-6), source: ScaleSource::PlanSize }
        });
        // Letters and chairs have quarter circles too, at sizes that no door on this plan could have.
        let could_be =
            |door: &Door| by_sizes.misfit(USUAL_DOOR_M / door.width()) < by_sizes.source.spread() * 1.5;
        let doors = commonest(all_swings.into_iter().filter(could_be).collect(), 1.08, Door::width);
        let door = doors.get(doors.len() / 2).cloned();
        let is_likely = door.as_ref().is_some_and(|door| by_sizes.misfit(USUAL_DOOR_M / door.width()) < 1.6);
        let is_enough = doors.len() >= SURE_DOORS
            || (doors.len() > 2 && is_likely)
            || by_sizes.source == ScaleSource::PlanSize;
        let by_doors = door.as_ref().filter(|_| is_enough).map(|door| USUAL_DOOR_M / door.width());
        let rough = by_doors
            .map_or(by_sizes, |metres_per_unit| Scale { metres_per_unit, source: ScaleSource::Doors });
        let marked = |figures: Vec<f64>, source| {
            let scales: Vec<_> =
                figures.into_iter().map(|metres_per_unit| Scale { metres_per_unit, source }).collect();
            rough
                .confirms(&scales)
                .or_else(|| by_sizes.confirms(&scales).filter(|_| doors.len() < SURE_DOORS))
        };
        let scale = marked(by_dimensions(&sheet.texts, &lines), ScaleSource::Dimensions)
            .or_else(|| marked(by_scale_bars(&sheet.texts), ScaleSource::ScaleBar))
            .unwrap_or(rough);
        Self {
            scale,
            by_sizes,
            doors: doors.len(),
            door,
            numbers: labels.firm().filter(|(_, label)| label.number.len() > 1).count(),
        }
    }
}

/// Returns the factor that would give rooms of these areas a usual size.
pub(super) fn by_room_sizes(mut areas_m2: Vec<f64>) -> Option<f64> {
    areas_m2.sort_by(f64::total_cmp);
    (areas_m2.len() >= 5).then(|| (SMALL_ROOM_M2 / areas_m2[areas_m2.len() / 4]).sqrt())
}

fn by_label_gaps(labels: &Labels) -> Option<Scale> {
    let places: Vec<_> = labels.firm().map(|(_, label)| label.text.centre).collect();
    let index = Index::of(places.iter().map(|place| Bounds::between(*place, *place)));
    let gaps =
        places.iter().filter_map(|place| Some(places[index.by_distance(*place).nth(1)?].distance(*place)));
    let gap = median(gaps.filter(|gap| *gap > 0.0))?;
    Some(Scale { metres_per_unit: USUAL_LABEL_GAP_M / gap, source: ScaleSource::RoomSizes })
}

/// Returns the factor that brings measured areas into line with printed ones, if most of the pairs agree on one.
pub(super) fn by_areas(printed_and_measured: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let factors: Vec<_> =
        printed_and_measured.map(|(printed, measured)| (printed / measured).sqrt()).collect();
    let count = factors.len();
    let agreeing = commonest(factors, 1.05, |factor| *factor);
    (agreeing.len() >= 3 && agreeing.len() * 2 >= count).then(|| agreeing[agreeing.len() / 2])
}
