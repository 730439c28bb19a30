//! The entities of a STEP file, by number and by keyword. Only this module and `meshes` use ifc-lite.

use std::cell::RefCell;
use std::sync::Arc;

use glam::{DMat4, DVec3};
use ifc_lite_core::{
    AttributeValue, DecodedEntity, EntityDecoder, EntityIndex, EntityScanner, IfcSchema, IfcType,
};
use ifc_lite_geometry::{GeometryRouter, ProfileProcessor, TessellationQuality};
use rustc_hash::FxHashMap;

/// The number after `#`.
pub type StepId = u32;

/// An indexed STEP file, whose entities are decoded when they are asked for.
pub struct StepFile<'a> {
    pub text: &'a [u8],
    index: Arc<EntityIndex>,
    by_keyword: FxHashMap<String, Vec<StepId>>,
    decoder: RefCell<EntityDecoder<'a>>,
    router: GeometryRouter,
    pub metres_per_unit: f64,
}

/// A decoded entity. Its methods take the position of an attribute, counted from 0.
#[derive(Clone)]
pub struct Entity(DecodedEntity);

impl Entity {
    pub fn text(&self, attribute: usize) -> String {
        self.0.get_string(attribute).map(crate::text::tidy).unwrap_or_default()
    }

    /// Returns a property's value, with its text exactly as written.
    pub fn value(&self, attribute: usize) -> Option<serde_json::Value> {
        let written = self.0.get(attribute)?;
        Some(match written.as_typed().map_or(written, |(_, value)| value) {
            AttributeValue::String(text) => text.as_str().into(),
            AttributeValue::Integer(number) => (*number).into(),
            AttributeValue::Float(number) => (*number).into(),
            AttributeValue::Enum(word) => (word == "T").into(),
            _ => return None,
        })
    }

    pub fn texts(&self, attribute: usize) -> Vec<String> {
        self.0
            .get_list(attribute)
            .into_iter()
            .flatten()
            .filter_map(AttributeValue::as_string)
            .map(crate::text::tidy)
            .collect()
    }

    pub fn number(&self, attribute: usize) -> Option<f64> {
        self.0.get_float(attribute).filter(|number| number.is_finite())
    }

    pub fn numbers(&self, attribute: usize) -> Vec<f64> {
        self.0.get_list(attribute).into_iter().flatten().filter_map(AttributeValue::as_float).collect()
    }

    pub fn link(&self, attribute: usize) -> Option<StepId> {
        self.0.get_ref(attribute)
    }

    pub fn links(&self, attribute: usize) -> Vec<StepId> {
        self.0.get_refs(attribute).unwrap_or_default()
    }

    /// Returns an enumeration value, without its dots.
    pub fn choice(&self, attribute: usize) -> Option<&str> {
        self.0.get(attribute)?.as_enum()
    }

    /// Returns every enumeration value, for attributes whose position differs between schemas.
    pub fn choices(&self) -> impl Iterator<Item = &str> {
        self.0.attributes.iter().filter_map(AttributeValue::as_enum)
    }
}

impl<'a> StepFile<'a> {
    pub fn scan(text: &'a [u8]) -> Result<Self, String> {
        ifc_lite_core::set_report_sink(|_| {});
        let mut scanner = EntityScanner::new(text);
        let mut index = EntityIndex::default();
        let mut as_written: FxHashMap<&str, Vec<StepId>> = FxHashMap::default();
        while let Some((id, keyword, start, end)) = scanner.next_entity() {
            if index.insert(id, (start, end)).is_some() {
                return Err(format!("line {}: the entity number #{id} is used twice.", line_at(text, start)));
            }
            as_written.entry(keyword).or_default().push(id);
        }
        if let Some(start) =
            scanner.malformed_record_start().or(scanner.skipped_oversized_id_starts().first().copied())
        {
            return Err(format!("line {} is damaged. Export the model again.", line_at(text, start)));
        }
        let mut by_keyword: FxHashMap<String, Vec<StepId>> = FxHashMap::default();
        for (keyword, ids) in as_written {
            by_keyword.entry(keyword.to_ascii_uppercase()).or_default().extend(ids);
        }

        let index = Arc::new(index);
        let mut decoder = EntityDecoder::with_arc_index(text, index.clone());
        let metres_per_unit = decoder.length_unit_scale();
        let router = GeometryRouter::with_scale(metres_per_unit);
        Ok(Self { text, index, by_keyword, decoder: RefCell::new(decoder), router, metres_per_unit })
    }

    pub fn ids(&self, keyword: &str) -> &[StepId] {
        self.by_keyword.get(keyword).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self, keyword: &str) -> impl Iterator<Item = Entity> {
        self.ids(keyword).iter().filter_map(|id| self.get(*id))
    }

    /// Returns the keywords in use that are physical elements, with their instances.
    pub fn element_keywords(&self) -> impl Iterator<Item = (&str, &[StepId])> {
        let is_element =
            |keyword: &str| ifc_lite_core::ifc_type_from_keyword(keyword).is_subtype_of(IfcType::IfcElement);
        self.by_keyword
            .iter()
            .filter(move |(keyword, _)| is_element(keyword))
            .map(|(keyword, ids)| (keyword.as_str(), ids.as_slice()))
    }

    /// Returns a keyword as the schema spells it: "IfcRailing" for IFCRAILING.
    pub fn schema_name(keyword: &str) -> String {
        ifc_lite_core::ifc_type_from_keyword(keyword).name().to_owned()
    }

    pub fn get(&self, id: StepId) -> Option<Entity> {
        self.decoder.borrow_mut().decode_by_id(id).ok().map(Entity)
    }

    /// Returns the entity, or an error that says where it cannot be read.
    pub fn require(&self, id: StepId) -> Result<Entity, String> {
        self.get(id).ok_or_else(|| format!("{} is damaged. Export the model again.", self.place_of(id)))
    }

    /// Returns where an entity is, for a message: "line 12 (#5)".
    pub fn place_of(&self, id: StepId) -> String {
        format!("line {} (#{id})", self.index.get(&id).map_or(0, |(start, _)| line_at(self.text, *start)))
    }

    /// Returns the property sets whose name starts with `name`, each with the objects that it describes.
    pub fn property_sets(&self, name: &str) -> Vec<(StepId, Entity, Vec<StepId>)> {
        // Decoding every set would take longer than the geometry of many a model.
        let quoted = format!("'{name}");
        let is_likely = |id: &&StepId| {
            self.index.get(id).is_some_and(|(start, end)| {
                self.text[*start..*end]
                    .windows(quoted.len())
                    .take(120)
                    .any(|window| window == quoted.as_bytes())
            })
        };
        let sets =
            self.ids("IFCPROPERTYSET").iter().filter(is_likely).filter_map(|id| Some((*id, self.get(*id)?)));
        let sets: Vec<_> = sets.filter(|(_, set)| set.text(2).starts_with(name)).collect();
        if sets.is_empty() {
            return Vec::new();
        }
        let mut owners: FxHashMap<StepId, Vec<StepId>> = FxHashMap::default();
        for relation in self.all("IFCRELDEFINESBYPROPERTIES") {
            if let Some(set) = relation.link(5) {
                owners.entry(set).or_default().extend(relation.links(4));
            }
        }
        for id in self
            .by_keyword
            .iter()
            .filter(|(keyword, _)| keyword.ends_with("TYPE") && !keyword.starts_with("IFCREL"))
            .flat_map(|(_, ids)| ids)
        {
            for set in self.get(*id).into_iter().flat_map(|kind| kind.links(5)) {
                owners.entry(set).or_default().push(*id);
            }
        }
        sets.into_iter().map(|(id, set)| (id, set, owners.remove(&id).unwrap_or_default())).collect()
    }

    /// Returns where the entity's keyword stands in the text.
    pub fn keyword_span(&self, id: StepId) -> Option<std::ops::Range<usize>> {
        let (start, end) = *self.index.get(&id)?;
        let record = &self.text[start..end];
        let first = record.iter().position(u8::is_ascii_alphabetic)?;
        let length = record[first..].iter().position(|byte| !byte.is_ascii_alphanumeric())?;
        Some(start + first..start + first + length)
    }

    pub fn keyword(&self, id: StepId) -> String {
        self.keyword_span(id)
            .map(|span| String::from_utf8_lossy(&self.text[span]).to_ascii_uppercase())
            .unwrap_or_default()
    }

    /// Returns a product's placement in the world, in metres.
    pub fn placement(&self, product: &Entity) -> DMat4 {
        let columns = self.router.resolve_scaled_placement(&product.0, &mut self.decoder.borrow_mut());
        columns
            .ok()
            .map(|columns| DMat4::from_cols_array(&columns))
            .filter(DMat4::is_finite)
            .unwrap_or(DMat4::IDENTITY)
    }

    /// Returns points along a curve, in metres from its product's placement.
    pub fn curve_points(&self, curve: &Entity) -> Vec<DVec3> {
        let processor = ProfileProcessor::new(IfcSchema::new());
        let points =
            processor.get_curve_points(&curve.0, &mut self.decoder.borrow_mut(), TessellationQuality::Medium);
        points
            .unwrap_or_default()
            .iter()
            .map(|point| DVec3::new(point.x, point.y, point.z) * self.metres_per_unit)
            .collect()
    }

    /// Returns how many square metres the project's unit of area is.
    pub fn square_metres_per_unit(&self) -> f64 {
        let assignment = self.all("IFCPROJECT").next().and_then(|project| self.get(project.link(8)?));
        let mut units =
            assignment.into_iter().flat_map(|assignment| assignment.links(0)).filter_map(|id| self.get(id));
        let factor = |unit: Entity| match unit.link(3) {
            Some(conversion) => self.get(conversion)?.number(0),
            None => Some(unit.choice(2).map_or(1.0, ifc_lite_core::get_si_prefix_multiplier).powi(2)),
        };
        units.find(|unit| unit.choice(1) == Some("AREAUNIT")).and_then(factor).unwrap_or(1.0)
    }
}

fn line_at(text: &[u8], offset: usize) -> usize {
    text[..offset.min(text.len())].iter().filter(|byte| **byte == b'\n').count() + 1
}
