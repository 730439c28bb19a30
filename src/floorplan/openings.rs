//! Fitting a door or window into the wall that is nearest to a point.

use glam::{DVec2, dvec2};

use crate::geometry::{Pose, Segment};
use crate::model::{Element, Kind, StoreyId, Swing};
use crate::projection::State;

/// How far from its wall the pointer may be.
pub const OPENING_REACH_M: f64 = 1.0;
const THICKEST_WALL_M: f64 = 0.8;
/// The depth of an opening in a wall that is only a line.
const USUAL_DEPTH_M: f64 = 0.1;

impl State<'_> {
    /// Returns `opening` fitted into the wall nearest to `point`, or else onto one of `lines`. A door opens towards
    /// `point`, and a single one is hinged on the side that is nearer to a corner.
    pub fn opening_near(
        self,
        storey: StoreyId,
        lines: &[Segment],
        point: DVec2,
        opening: &Element,
    ) -> Option<Element> {
        let width_m = opening.size_m().x;
        let nearest = |faces: &mut dyn Iterator<Item = Segment>| {
            let long =
                faces.filter(|face| face.length() >= width_m && face.distance(point) <= OPENING_REACH_M);
            long.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
        };
        let walls = self.fabric(storey).filter(|part| part.kind == Kind::Wall).filter_map(|wall| {
            let outline = wall.footprint(wall.pose?);
            let face = nearest(&mut outline.edges().map(Segment::from))?;
            Some((wall.id, outline, face))
        });
        let wall = walls.min_by(|(.., a), (.., b)| a.distance(point).total_cmp(&b.distance(point)));
        let face = wall.as_ref().map(|(.., face)| *face).or_else(|| nearest(&mut lines.iter().copied()))?;
        let along_m = (face.nearest(point).distance(face.0) / 0.05).round() * 0.05;
        let along_m = along_m.clamp(width_m / 2.0, face.length() - width_m / 2.0);
        let mut middle = face.0 + face.heading() * along_m;
        let mut depth_m = USUAL_DEPTH_M;
        if let Some((_, outline, _)) = &wall {
            let side = if outline.contains(middle + face.heading().perp() * 0.005) { 1.0 } else { -1.0 };
            let inwards = face.heading().perp() * side;
            let probe = Segment(middle + inwards * 0.005, middle + inwards * THICKEST_WALL_M);
            let far = outline
                .edges()
                .filter_map(|edge| probe.crossing(edge.into()))
                .map(|far| far.distance(middle));
            depth_m = far.reduce(f64::min).unwrap_or(USUAL_DEPTH_M);
            middle += inwards * depth_m / 2.0;
        }
        let is_reversed = face.heading().perp_dot(point - middle) < 0.0;
        let hinge = if (along_m < face.length() / 2.0) != is_reversed { Swing::Left } else { Swing::Right };
        Some(Element {
            storey: Some(storey),
            wall: wall.map(|(id, ..)| id),
            pose: Some(Pose::new(middle, face.turn_deg() + if is_reversed { 180.0 } else { 0.0 })),
            size: Some(dvec2(width_m, depth_m).into()),
            swing: opening.swing.map(|swing| if swing == Swing::Double { swing } else { hinge }),
            ..opening.clone()
        })
    }
}
