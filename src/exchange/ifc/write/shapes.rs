//! Writes placements, and outlines extruded to solids.

use glam::DVec2;

use super::IfcWriter;
use super::step::{Data, Ref, list, optional, real};
use crate::geometry::{Outline, Pose};

pub fn axes(data: &mut Data, pose: Pose, z_m: f64) -> Ref {
    let origin =
        data.share(format!("IFCCARTESIANPOINT(({},{},{}))", real(pose.x_m), real(pose.y_m), real(z_m)));
    let [x, y] = pose.x_axis().to_array().map(|part| real((part * 1e12).round() / 1e12 + 0.0));
    let up = data.share("IFCDIRECTION((0.,0.,1.))".to_owned());
    let along = data.share(format!("IFCDIRECTION(({x},{y},0.))"));
    data.share(format!("IFCAXIS2PLACEMENT3D({origin},{up},{along})"))
}

impl IfcWriter<'_> {
    pub(super) fn placement(&mut self, within: Option<Ref>, pose: Pose, z_m: f64) -> Ref {
        let axes = axes(&mut self.data, pose, z_m);
        self.data.add(format_args!("IFCLOCALPLACEMENT({},{axes})", optional(within)))
    }

    fn ring(&mut self, points: &[DVec2]) -> Ref {
        let mut corners: Vec<_> = points
            .iter()
            .map(|point| self.data.share(format!("IFCCARTESIANPOINT(({},{}))", real(point.x), real(point.y))))
            .collect();
        corners.extend(corners.first().copied());
        corners.dedup();
        self.data.share(format!("IFCPOLYLINE({})", list(corners)))
    }

    /// Extrudes `outline`, which is relative to the product's placement. Returns `None` if it covers nothing.
    pub(super) fn shape(&mut self, outline: &Outline, height_m: f64) -> Option<Ref> {
        let mut solids = Vec::new();
        for polygon in outline
            .polygons()
            .iter()
            .filter(|polygon| Outline::from_iter([(*polygon).clone()]).area_m2() > 1e-8)
        {
            let outer = self.ring(&polygon.outer);
            let holes: Vec<_> = polygon.holes.iter().map(|hole| self.ring(hole)).collect();
            let profile = self.data.share(if holes.is_empty() {
                format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outer})")
            } else {
                format!("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},{})", list(holes))
            });
            let base = axes(&mut self.data, Pose::default(), 0.0);
            let up = self.data.share("IFCDIRECTION((0.,0.,1.))".to_owned());
            let solid =
                self.data.share(format!("IFCEXTRUDEDAREASOLID({profile},{base},{up},{})", real(height_m)));
            if !solids.contains(&solid) {
                solids.push(solid);
            }
        }
        if solids.is_empty() {
            return None;
        }
        let body = self.data.add(format_args!(
            "IFCSHAPEREPRESENTATION({},'Body','SweptSolid',{})",
            self.body,
            list(solids)
        ));
        Some(self.data.add(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")))
    }
}
