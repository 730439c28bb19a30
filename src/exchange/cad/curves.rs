//! Approximates curves by runs of points.

use std::f64::consts::TAU;

use acadrust::entities::BoundaryEdge;
use glam::{DVec2, DVec3, dvec2, dvec3};

/// Returns the angle from `start` anticlockwise to `end`, in radians. Equal angles give a whole turn.
pub fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep > 1e-9 { sweep } else { TAU }
}

/// Returns points along part of an ellipse with the half axes `x` and `y`, in steps of at most `step_deg`.
pub fn arc(centre: DVec2, [x, y]: [DVec2; 2], start: f64, sweep: f64, step_deg: f64) -> Vec<DVec2> {
    let steps = (sweep.abs().to_degrees() / step_deg).ceil().clamp(1.0, 360.0) as u16;
    let point = |step: u16| {
        let (sine, cosine) = (start + sweep * f64::from(step) / f64::from(steps)).sin_cos();
        centre + x * cosine + y * sine
    };
    (0..=steps).map(point).collect()
}

/// Returns points along a polyline. Each vertex comes with its bulge: the tangent of a quarter of the angle of the arc
/// that leads to the next vertex.
pub fn polyline(vertices: &[(DVec2, f64)], is_closed: bool) -> Vec<DVec2> {
    let mut points: Vec<_> = vertices.first().map(|(first, _)| *first).into_iter().collect();
    let ends = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
    for ((from, bulge), (to, _)) in vertices.iter().zip(ends) {
        if bulge.abs() > 1e-6 && from != to {
            let centre = from.midpoint(*to) + (*to - *from).perp() * (1.0 - bulge * bulge) / (4.0 * bulge);
            // The steps are fine, since the arc may bound a room whose area counts.
            let curve = arc(centre, [*from - centre, (*from - centre).perp()], 0.0, bulge.atan() * 4.0, 3.0);
            points.extend(&curve[1..curve.len() - 1]);
        }
        points.push(*to);
    }
    points
}

/// Returns points along a NURBS curve whose control points carry their weights as z, or `None` if its knots do not fit
/// them.
pub fn spline(degree: usize, knots: &[f64], controls: &[DVec3]) -> Option<Vec<DVec2>> {
    if degree == 0 || controls.len() <= degree || knots.len() != controls.len() + degree + 1 {
        return None;
    }
    let point = |span: usize, at: f64| {
        let mut blend: Vec<_> = controls[span - degree..=span]
            .iter()
            .map(|control| (control.truncate() * control.z).extend(control.z))
            .collect();
        for level in 1..=degree {
            for index in (level..=degree).rev() {
                let low = knots[span - degree + index];
                let high = knots[span + 1 + index - level];
                blend[index] = blend[index - 1].lerp(blend[index], (at - low) / (high - low));
            }
        }
        blend[degree].truncate() / blend[degree].z
    };
    let spans = (degree..controls.len()).filter(|span| knots[*span] < knots[span + 1]);
    let samples = spans.flat_map(|span| {
        (0..=6).map(move |step| (span, knots[span] + (knots[span + 1] - knots[span]) * f64::from(step) / 6.0))
    });
    Some(samples.map(|(span, at)| point(span, at)).collect())
}

/// Returns points along one edge of a hatch.
pub fn hatch_edge(edge: &BoundaryEdge) -> Vec<DVec2> {
    // The angles of a clockwise edge are measured clockwise.
    let curve = |centre, [x, y]: [DVec2; 2], start: f64, end: f64, is_anticlockwise: bool| {
        arc(centre, [x, if is_anticlockwise { y } else { -y }], start, sweep(start, end), 5.0)
    };
    match edge {
        BoundaryEdge::Line(line) => vec![dvec2(line.start.x, line.start.y), dvec2(line.end.x, line.end.y)],
        BoundaryEdge::Polyline(line) => {
            let vertices: Vec<_> = line.vertices.iter().map(|at| (dvec2(at.x, at.y), at.z)).collect();
            polyline(&vertices, true)
        }
        BoundaryEdge::CircularArc(edge) => curve(
            dvec2(edge.center.x, edge.center.y),
            [DVec2::X * edge.radius, DVec2::Y * edge.radius],
            edge.start_angle,
            edge.end_angle,
            edge.counter_clockwise,
        ),
        BoundaryEdge::EllipticArc(edge) => {
            let major = dvec2(edge.major_axis_endpoint.x, edge.major_axis_endpoint.y);
            let axes = [major, major.perp() * edge.minor_axis_ratio];
            curve(
                dvec2(edge.center.x, edge.center.y),
                axes,
                edge.start_angle,
                edge.end_angle,
                edge.counter_clockwise,
            )
        }
        BoundaryEdge::Spline(edge) => {
            let weighted = |at: &acadrust::Vector3| dvec3(at.x, at.y, if edge.rational { at.z } else { 1.0 });
            let controls: Vec<_> = edge.control_points.iter().map(weighted).collect();
            spline(edge.degree.clamp(0, 12) as usize, &edge.knots, &controls)
                .unwrap_or_else(|| controls.iter().map(|control| control.truncate()).collect())
        }
    }
}
