//! Works out triangles, in world metres, for the products that are drawn.

use std::collections::HashSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use ifc_lite_processing::{
    Features, ProcessingRequest, build_geometry_data_export, process, run_on_geometry_pool,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::products::Products;
use super::step::{StepFile, StepId};
use crate::exchange::ReadProgress;
use crate::geometry::{FARTHEST_M, Outline};

#[derive(Clone, Default)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    faces: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn triangles(&self) -> impl Iterator<Item = [DVec3; 3]> + '_ {
        let corner = |index: u32| self.vertices.get(index as usize).copied();
        self.faces.iter().filter_map(move |[a, b, c]| Some([corner(*a)?, corner(*b)?, corner(*c)?]))
    }

    pub fn plan_points(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.vertices.iter().map(|vertex| vertex.truncate())
    }

    /// Returns what the mesh covers, seen from above.
    pub fn shadow(&self) -> Outline {
        Outline::covering(self.triangles().map(|corners| corners.map(DVec3::truncate)))
    }

    /// Returns the heights of the lowest and highest points.
    pub fn levels(&self) -> (f64, f64) {
        self.vertices
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), vertex| (low.min(vertex.z), high.max(vertex.z)))
    }

    fn append(&mut self, other: Self) {
        let offset = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        self.faces.extend(other.faces.into_iter().map(|face| face.map(|index| index + offset)));
    }
}

/// The mesh of each product that has a usable shape.
pub struct Meshes {
    all: FxHashMap<StepId, Mesh>,
    /// What the geometry library could not do, each with how often.
    pub faults: Vec<(&'static str, usize)>,
}

impl Meshes {
    pub fn of(file: &StepFile<'_>, products: &Products, progress: &ReadProgress) -> Result<Self, String> {
        // A door or window in a wall is drawn from its opening, which is far cheaper than its own shape.
        let openings: FxHashSet<StepId> =
            products.openings.values().flatten().map(|(opening, _)| *opening).collect();
        let is_in_wall =
            |id: &&StepId| products.filled.get(id).is_some_and(|opening| openings.contains(opening));
        let drawn =
            products.roles.keys().filter(|id| !is_in_wall(id)).chain(&openings).chain(file.ids("IFCSPACE"));
        let bodies: Vec<(StepId, Vec<StepId>)> = drawn.map(|id| (*id, products.body(file, *id))).collect();
        let wanted: HashSet<u32> = bodies.iter().flat_map(|(_, body)| body).copied().collect();

        let text = prepared_text(file, products);
        let request = ProcessingRequest::full_pass()
            .ids(Some(Arc::new(wanted)))
            .layer_slicing(false)
            .features(Features::default().properties(false).presentation_layers(false))
            .cancel(progress.cancelled.clone());
        let result = run_on_geometry_pool(|| process(&text, &request, &mut ()))
            .map_err(|error| format!("{error}."))?;
        let diagnostics = result.stats.geometry_diagnostics.as_ref();
        let faults = [
            (
                "Shapes of a kind that cannot be drawn",
                diagnostics.map_or(0, |it| it.total_unsupported_items + it.oversized_ref_drops),
            ),
            (
                "Things whose shape could not be cut or joined, and may be drawn too large",
                result.stats.products_with_failures,
            ),
        ];
        let faults = faults
            .into_iter()
            .filter(|(_, count)| *count > 0)
            .map(|(what, count)| (what, count as usize))
            .collect();
        let site = result.frame.site_placement();
        let shift = result.metadata.coordinate_info.origin_shift;
        let mut exported =
            build_geometry_data_export(&result.meshes, shift, site.as_ref().map(|site| &site[..])).elements;

        let mut meshes = FxHashMap::default();
        for (id, body) in bodies {
            let mut mesh = Mesh::default();
            for part in body.iter().filter_map(|part| exported.remove(part)) {
                mesh.append(Mesh {
                    vertices: part.vertices.into_iter().map(DVec3::from).collect(),
                    faces: part.faces,
                });
            }
            if !mesh.faces.is_empty()
                && mesh
                    .vertices
                    .iter()
                    .all(|vertex| vertex.is_finite() && vertex.abs().max_element() < FARTHEST_M / 2.0)
            {
                meshes.insert(id, mesh);
            }
        }
        Ok(Self { all: meshes, faults })
    }

    pub fn get(&self, id: StepId) -> Option<&Mesh> {
        self.all.get(&id)
    }
}

/// Returns the file's text with two kinds of keyword replaced. Walls lose their openings, which are quicker to cut in
/// plan than in solid. Shapes held in IfcProductRepresentation, which the library passes over, become ordinary shapes.
fn prepared_text(file: &StepFile<'_>, products: &Products) -> Vec<u8> {
    let voids = products.openings.values().flatten().map(|(_, relation)| (*relation, "IFCRELASSIGNS"));
    let shapes = file.ids("IFCPRODUCTREPRESENTATION").iter().map(|id| (*id, "IFCPRODUCTDEFINITIONSHAPE"));
    let mut swaps: Vec<_> =
        voids.chain(shapes).filter_map(|(id, keyword)| Some((file.keyword_span(id)?, keyword))).collect();
    swaps.sort_by_key(|(span, _)| span.start);
    let mut text = Vec::with_capacity(file.text.len() + swaps.len());
    let mut copied = 0;
    for (span, keyword) in swaps {
        text.extend_from_slice(&file.text[copied..span.start]);
        text.extend_from_slice(keyword.as_bytes());
        copied = span.end;
    }
    text.extend_from_slice(&file.text[copied..]);
    text
}
