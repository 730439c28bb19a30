//! What a placed block is called, what its attributes say, and how it is clipped.

use acadrust::CadDocument;
use acadrust::entities::{AttributeEntity, Insert};
use acadrust::objects::ObjectType;
use acadrust::tables::BlockRecord;
use acadrust::types::{Handle, Matrix4};
use acadrust::xdata::XDataValue;
use glam::{DAffine2, DVec2, dvec2};

use super::text::plain;
use crate::geometry::{Bounds, Window};
use crate::recognition::{TextRole, guess_kind, has_word, is_door_name};
use crate::text::tidy;

/// Returns a block's name. A dynamic block that was stretched is saved under a made-up one, with a link to its own.
pub fn name(document: &CadDocument, block: &BlockRecord) -> String {
    let linked = || {
        let record = document.object_xdata(block.handle)?.get_record("AcDbBlockRepBTag")?;
        record
            .values
            .iter()
            .find_map(|value| if let XDataValue::Handle(handle) = value { Some(*handle) } else { None })
    };
    let original = block
        .name
        .starts_with('*')
        .then(|| linked().or_else(|| document.dynamic_block_definition(block.handle)));
    let original = original
        .flatten()
        .and_then(|handle| document.block_records.iter().find(|other| other.handle == handle));
    tidy(&original.unwrap_or(block).name)
}

/// Returns the clip that a block is placed with, on the sheet.
pub fn clip(document: &CadDocument, insert: &Insert, to_sheet: DAffine2) -> Option<Window> {
    let entry = |dictionary: Handle, key: &str| match document.objects.get(&dictionary)? {
        ObjectType::Dictionary(dictionary) => dictionary.get(key),
        _ => None,
    };
    let handle = entry(entry(insert.common.xdictionary_handle?, "ACAD_FILTER")?, "SPATIAL")?;
    let ObjectType::SpatialFilter(filter) = document.objects.get(&handle)? else { return None };
    let flattened = |Matrix4 { m }: &Matrix4| {
        DAffine2::from_cols(dvec2(m[0][0], m[1][0]), dvec2(m[0][1], m[1][1]), dvec2(m[0][3], m[1][3]))
    };
    let to_sheet = to_sheet * flattened(&filter.inverse_block_transform);
    let mut corners: Vec<DVec2> =
        filter.boundary_points.iter().map(|point| dvec2(point.x, point.y)).collect();
    if let [one, opposite] = corners[..] {
        corners = Bounds::between(one, opposite).corners().to_vec();
    }
    let ring: Vec<_> = corners.into_iter().map(|corner| to_sheet.transform_point2(corner)).collect();
    let is_usable = filter.display_enabled && ring.len() > 2 && ring.iter().all(|corner| corner.is_finite());
    Window::new(vec![ring]).filter(|_| is_usable)
}

const NUMBER_TAGS: &str = "*num* *nr no id rm room raum code";
const ASSET_TAGS: &str = "asset* inv* barcode tag";

/// Returns what an attribute of a room's tag says. An earlier row wins, so that ROOM_NAME is a name.
fn role_of(tag: &str) -> TextRole {
    let roles = [
        (TextRole::Area, "*area* sf sqft sqm qm nsf asf *flache* *flaeche* surface superficie opp*"),
        (TextRole::Department, "*dept* *department* abteilung* afdeling* departement* departamento*"),
        (TextRole::Name, "*name* *desc* use usage function *bez* nutzung nom nombre naam"),
        (
            TextRole::Other,
            "*height* *hohe* *hoehe* perim* umfang level elev* floor* bldg building finish* ceiling* cost* kost* occ* cap* date door* asset*",
        ),
        (TextRole::Number, NUMBER_TAGS),
    ];
    roles.into_iter().find(|(_, words)| has_word(words, tag)).map_or(TextRole::Unknown, |(role, _)| role)
}

#[derive(Default)]
pub struct Attributes<'a> {
    pub shown: Vec<(&'a AttributeEntity, TextRole)>,
    pub asset_tag: String,
    pub desk_number: String,
}

impl<'a> Attributes<'a> {
    pub fn of(insert: &'a Insert, block_name: &str, layer: &str) -> Self {
        if insert.attributes.is_empty() {
            return Self::default();
        }
        let is_thing = guess_kind(block_name).is_some() || is_door_name(block_name) || is_door_name(layer);
        let value = |is_meant: &dyn Fn(&str) -> bool| {
            let found = insert.attributes.iter().find(|attribute| is_meant(&attribute.tag));
            found.map(|attribute| tidy(&plain(&attribute.value))).unwrap_or_default()
        };
        let shown = insert.attributes.iter().filter(|attribute| !attribute.flags.invisible);
        let role = |tag: &str| if is_thing { TextRole::Other } else { role_of(tag) };
        let is_desk_number = |tag: &str| {
            let is_foreign =
                has_word("serial* model* part* room* raum* phone* tel*", tag) || has_word(ASSET_TAGS, tag);
            !is_foreign
                && (has_word("desk seat ws workstation platz", tag) || role_of(tag) == TextRole::Number)
        };
        Self {
            shown: shown.map(|attribute| (attribute, role(&attribute.tag))).collect(),
            asset_tag: value(&|tag| has_word(ASSET_TAGS, tag)),
            desk_number: value(&is_desk_number),
        }
    }
}
