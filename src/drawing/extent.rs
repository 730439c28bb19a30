//! How far the plan of a storey reaches: what Fit frames, and what is printed.

use glam::DVec2;

use super::Drawing;
use crate::floorplan::IndexedPaths;
use crate::geometry::Bounds;

/// How much of a picture is shown around the rooms. It is enough for the outer walls.
const PICTURE_SURROUND_M: f64 = 1.5;
/// Lines belong to the building up to this share of its length away from the rooms, within the limits below.
const REACH_SHARE: f64 = 0.15;
const REACH_LIMITS_M: (f64, f64) = (1.5, 5.0);
/// Lines beyond an empty strip of this width do not belong to it.
const WIDEST_GAP_M: f64 = 1.0;
const STRIP_M: f64 = 0.25;
/// Lines that reach no farther than this into a strip only touch it.
const TOUCH_M: f64 = 0.02;

impl Drawing {
    /// Returns the bounds of the plan, without any outliers. `has_rooms` says whether any room has an outline, and so
    /// shows where on the underlays the building is.
    pub(super) fn extent(&self, has_rooms: bool) -> Option<Bounds> {
        let drawn = Bounds::without_outliers(&self.regions().map(|region| region.bounds).collect::<Vec<_>>());
        let pictures = self.pictures.iter().filter_map(|(picture, _)| picture.outline().bounds());
        let Some(building) = drawn.filter(|_| has_rooms) else {
            return drawn.into_iter().chain(self.traced_extent()).chain(pictures).reduce(Bounds::union);
        };
        let surround = building.grown(PICTURE_SURROUND_M);
        let pictured = pictures
            .filter(|picture| picture.intersects(surround))
            .map(|picture| Bounds { min: picture.min.max(surround.min), max: picture.max.min(surround.max) });
        Some(pictured.fold(self.with_surrounding_lines(building), Bounds::union))
    }

    /// An underlay's walls show where the building is, while its other layers may run far beyond it.
    fn traced_extent(&self) -> Option<Bounds> {
        let lines = || self.tracings.iter().map(|tracing| &tracing.lines);
        let mut layers: Vec<&IndexedPaths> = lines().flat_map(|lines| &lines.walls).collect();
        if layers.is_empty() {
            layers.extend(lines().flat_map(|lines| &lines.others));
        }
        // Each layer counts by its share of the lines, so that a stray on a layer of its own is an outlier too.
        let total = layers.iter().map(|layer| layer.segment_count()).sum::<usize>().max(1);
        let weighted = layers.iter().filter_map(|layer| {
            Some(std::iter::repeat_n(layer.extent()?, (layer.segment_count() * 100).div_ceil(total)))
        });
        Bounds::without_outliers(&weighted.flatten().collect::<Vec<_>>())
    }

    /// Grows each side of `building`, strip by strip, for as long as it meets lines. Paths that run on out of reach,
    /// such as a grid or the sheet's border, do not count.
    fn with_surrounding_lines(&self, building: Bounds) -> Bounds {
        let reach_m = (building.size().max_element() * REACH_SHARE).clamp(REACH_LIMITS_M.0, REACH_LIMITS_M.1);
        let reach = building.grown(reach_m);
        let has_lines = |strip: Bounds| {
            let layers = self.tracings.iter().flat_map(|tracing| tracing.lines.layers());
            let mut paths = layers.flat_map(|layer| layer.paths_in(strip));
            paths.any(|path| path.iter().all(|point| reach.contains(*point)))
        };
        let corners = building.corners();
        let grown_side = |(side, outwards): (usize, DVec2)| {
            let (start, end) = (corners[side], corners[(side + 1) % 4]);
            let (mut from_m, mut taken_m) = (0.0, 0.0);
            while from_m < reach_m && from_m - taken_m <= WIDEST_GAP_M {
                let to_m = from_m + STRIP_M;
                if has_lines(Bounds::between(
                    start + outwards * (from_m + TOUCH_M),
                    end + outwards * (to_m + TOUCH_M),
                )) {
                    taken_m = to_m + TOUCH_M;
                }
                from_m = to_m;
            }
            Bounds::between(start, end + outwards * taken_m)
        };
        let sides = [DVec2::NEG_Y, DVec2::X, DVec2::Y, DVec2::NEG_X].into_iter().enumerate();
        sides.map(grown_side).fold(building, Bounds::union)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::fixtures::{Office, line_layer, picture};
    use crate::geometry::{Outline, Pose};
    use crate::model::Space;

    /// Returns the bounds of Level 2, whose rooms reach from (0, 0) to (10, 5), to the nearest half metre.
    fn frame(office: &mut Office) -> [f64; 4] {
        let Bounds { min, max } = office.drawing("2.01").bounds.unwrap();
        [min.x, min.y, max.x, max.y].map(|edge| (edge * 2.0).round() / 2.0)
    }

    fn forget_outlines(office: &mut Office) {
        let spaces: Vec<_> = office.project().spaces.ids().collect();
        office.edit.change_unchecked(spaces, |space: &mut Space| space.outline = Outline::default());
    }

    #[test]
    fn the_frame_holds_the_rooms_and_their_walls_but_not_the_sheet() {
        let mut office = Office::new();
        let facade = [[-0.4, 0.0, -0.4, 5.0], [10.0, 2.0, 11.0, 2.0]];
        let border = [[-20.0, -1.0, 40.0, -1.0], [-20.0, 20.0, 40.0, 20.0]];
        let title = [[4.0, 6.4, 6.0, 6.4]];
        office.add_lines(
            "2.01",
            vec![line_layer(true, facade), line_layer(true, border), line_layer(false, title)],
        );
        assert_eq!(frame(&mut office), [-0.5, 0.0, 11.0, 5.0]);
        forget_outlines(&mut office);
        let [left, _, right, top] = frame(&mut office);
        assert_eq!([left, right, top], [-20.0, 40.0, 20.0]);
    }

    #[test]
    fn a_picture_is_framed_whole_until_there_are_rooms() {
        let mut office = Office::new();
        let sheet = picture(Pose::new(dvec2(29.5, 0.0), 90.0), dvec2(80.0, 60.0), |_| false);
        office.add_picture("2.01", sheet);
        assert_eq!(frame(&mut office), [-0.5, -1.5, 11.5, 6.5]);
        forget_outlines(&mut office);
        assert_eq!(frame(&mut office), [-0.5, -40.0, 59.5, 40.0]);
    }
}
