//! Settles a page's scale, by holding what its file states against what it shows.

use super::page::{Medium, PlanPage};
use crate::exchange::cad::Unit;
use crate::exchange::pdf::Viewport;
use crate::model::Vocabulary;
use crate::recognition::{Reading, Scale, ScaleSource, printed_ratio, unit_m};

/// A viewport at a smaller ratio only measures the paper.
const SMALLEST_RATIO: f64 = 10.0;
/// A drawing's unit is doubted if its rooms are off the usual size by the first factor, and overruled at the second.
const ODD_ROOMS: f64 = 2.0;
const ABSURD_ROOMS: f64 = 8.0;
/// The same for a drawing of which only the whole size is known.
const ABSURD_PLAN: f64 = 60.0;
/// Printed areas overrule a scale that is further off than this. They may be measured to the middle of the walls.
const AREAS_OVERRULE: f64 = 1.04;

/// Returns the unit that fits best. Decimetres and yards are too rare to be guessed.
fn nearest_unit(measured: Scale) -> Unit {
    let usual = [Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch, Unit::Foot];
    usual
        .into_iter()
        .min_by(|a, b| measured.misfit(a.metres()).total_cmp(&measured.misfit(b.metres())))
        .unwrap_or(Unit::Metre)
}

impl PlanPage {
    /// Returns the scales that the page's viewports and texts state.
    fn stated_scales(&self) -> Vec<Scale> {
        let Medium::Paper { metres_per_unit: Some(paper_m), viewports } = &self.medium else {
            return Vec::new();
        };
        let by_viewport = |viewport: &Viewport| {
            let unit = Scale {
                metres_per_unit: self.survey.scale.metres_per_unit / viewport.per_point,
                ..self.survey.scale
            };
            let named = unit_m(&viewport.unit);
            // A blank unit is only as sure as what it is told by.
            let is_sure = named.is_some() || unit.source.spread() <= ScaleSource::Doors.spread();
            let metres_per_unit = viewport.per_point * named.unwrap_or(nearest_unit(unit).metres());
            Scale { metres_per_unit, source: if is_sure { ScaleSource::File } else { unit.source } }
        };
        let printed = self.linework.texts.iter().filter_map(|text| printed_ratio(&text.text));
        let printed = printed
            .map(|ratio| Scale { metres_per_unit: ratio * paper_m, source: ScaleSource::PrintedRatio });
        viewports
            .iter()
            .map(by_viewport)
            .filter(|scale| scale.metres_per_unit / paper_m >= SMALLEST_RATIO)
            .chain(printed)
            .collect()
    }

    fn drawing_scale(&self, stated: Option<Unit>, measured: Scale) -> Scale {
        let nearest = nearest_unit(measured).metres();
        let fits_a_unit = measured.misfit(nearest) <= measured.source.spread();
        let by_sizes = self.survey.by_sizes;
        let is_overruled = |unit: &Unit| {
            let absurd = if by_sizes.source == ScaleSource::RoomSizes { ABSURD_ROOMS } else { ABSURD_PLAN };
            let is_measured = measured.source != by_sizes.source && fits_a_unit;
            let is_bettered = is_measured && by_sizes.misfit(nearest) < by_sizes.misfit(unit.metres());
            measured.misfit(unit.metres()) > measured.source.spread()
                && (is_bettered || by_sizes.misfit(unit.metres()) > absurd)
        };
        match stated.filter(|unit| !is_overruled(unit)) {
            Some(unit) => Scale { metres_per_unit: unit.metres(), source: ScaleSource::File },
            None if fits_a_unit || measured.source.is_guess() => {
                Scale { metres_per_unit: nearest, ..measured }
            }
            None => measured,
        }
    }

    /// Returns the likeliest scale, given a measured one.
    fn scale_by(&self, measured: Scale) -> Scale {
        match self.medium {
            Medium::Drawing(stated) => self.drawing_scale(stated, measured),
            Medium::Paper { .. } => measured.confirms(&self.stated_scales()).unwrap_or(measured),
        }
    }

    /// Returns the likeliest scale, before any rooms are known.
    pub fn first_scale(&self) -> Scale {
        self.survey.confirms(&self.stated_scales()).unwrap_or_else(|| self.scale_by(self.survey.scale))
    }

    /// Returns a better scale, if the rooms that were found at `scale` show that it is off by enough to matter.
    pub fn corrected_scale(&self, scale: Scale, reading: &Reading) -> Option<Scale> {
        let Some(factor) = reading.scale_error() else {
            let better = self.scale_by(self.measured(scale, reading));
            return (scale.source == ScaleSource::PlanSize && better != scale).then_some(better);
        };
        let by_areas =
            Scale { metres_per_unit: scale.metres_per_unit * factor, source: ScaleSource::PrintedAreas };
        let is_off = scale.source.is_guess() || by_areas.misfit(scale.metres_per_unit) > AREAS_OVERRULE;
        Some(self.scale_by(by_areas)).filter(|better| is_off && *better != scale)
    }

    /// Returns the unit of a drawing that is read at `scale`, if that is a unit.
    pub fn unit_at(&self, scale: Scale) -> Option<Unit> {
        Unit::ALL.iter().copied().find(|unit| self.is_drawing() && unit.metres() == scale.metres_per_unit)
    }

    /// Returns N for a page that is plotted at 1:N.
    pub fn ratio_at(&self, scale: Scale) -> Option<f64> {
        self.paper_m().map(|paper_m| scale.metres_per_unit / paper_m)
    }

    /// Returns the length on paper of one of the page's units.
    pub fn paper_m(&self) -> Option<f64> {
        if let Medium::Paper { metres_per_unit, .. } = self.medium { metres_per_unit } else { None }
    }

    /// Returns the best measure of the scale. On a page without labels and doors, that is the size of its rooms.
    fn measured(&self, scale: Scale, reading: &Reading) -> Scale {
        let by_rooms = |factor: f64| Scale {
            metres_per_unit: scale.metres_per_unit * factor,
            source: ScaleSource::RoomSizes,
        };
        reading
            .size_error()
            .filter(|_| self.survey.scale.source == ScaleSource::PlanSize)
            .map_or(self.survey.scale, by_rooms)
    }

    /// Returns a unit that would give the drawing's rooms a much more usual size.
    pub(super) fn likelier_unit(&self, scale: Scale, reading: &Reading) -> Option<Unit> {
        let measured = self.measured(scale, reading);
        let is_odd =
            measured.source != ScaleSource::PlanSize && measured.misfit(scale.metres_per_unit) > ODD_ROOMS;
        Some(nearest_unit(measured))
            .filter(|unit| self.is_drawing() && is_odd && unit.metres() != scale.metres_per_unit)
    }
}
