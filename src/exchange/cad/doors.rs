//! Finds doors by the quarter circles of their swings.

use glam::{DVec2, dvec2};

use crate::geometry::{Pose, Segment};
use crate::model::{Element, ElementId, Kind, Swing};
use crate::recognition::has_word;

pub(super) fn is_wall_layer(name: &str) -> bool {
    let words = "*wall* *wand* mur murs cloison* muro* pared* tabique* muur muren partition* glass glaz* window* *fenster* \
                 fenetre* ventana* finestr* raam ramen column* cols stutze* poteau* pilar* kolom* facade fassade*";
    has_word(words, name) || name.contains(['墙', '窗', '柱'])
}

/// Returns whether a layer may hold doors, which are often drawn on the layer of the walls or of the windows.
pub(super) fn is_door_layer(name: &str) -> bool {
    has_word("*door* tur turen *tuer* porte* puerta* porta* deur*", name)
        || name.contains('门')
        || is_wall_layer(name)
}

/// Returns the door whose leaf sweeps between the ends of `arc` about `hinge`, or `None` if no door is that wide. All
/// lengths are in metres.
pub(super) fn door(id: ElementId, hinge: DVec2, arc: Segment, lines: &[Segment]) -> Option<Element> {
    let width_m = hinge.distance(arc.0);
    if !(0.55..=1.3).contains(&width_m) {
        return None;
    }
    // The open leaf is drawn, and the opening is not.
    let emptiness =
        |end: DVec2| lines.iter().map(|line| line.distance(hinge.midpoint(end))).fold(1.0, f64::min);
    let Segment(shut, open) = if emptiness(arc.0) >= emptiness(arc.1) { arc } else { arc.reversed() };
    let is_left = (shut - hinge).perp_dot(open - hinge) > 0.0;
    let pose = Pose::new(
        hinge.midpoint(shut),
        if is_left { Segment(hinge, shut) } else { Segment(shut, hinge) }.turn_deg(),
    );
    Some(Element {
        pose: Some(pose.at(pose.world_from_local(DVec2::Y * -0.005))),
        size: Some(dvec2(width_m, 0.01).into()),
        swing: Some(if is_left { Swing::Left } else { Swing::Right }),
        ..Element::new(id, Kind::Door)
    })
}
