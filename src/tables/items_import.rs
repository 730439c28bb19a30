//! Which item a row is about. Sheets of `assets` use this too, since their rows may also describe items.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Column;
use super::column::GLOBAL_ID;
use super::field::{Checked, set_fields};
use super::import::{ImportRow, Importer, Place, Roster, numeric_key};
use super::items::{COLUMNS, MODEL, NAME, SET_LAST, TAG, TYPE};
use super::location::PLACE;
use crate::edit::TagIssuer;
use crate::model::{Element, ElementId, Kind, Model, ModelId, Project, Vocabulary};
use crate::moves::Placement;
use crate::text::{alternatives, identity_key, natural_key};

/// Finds items by tag, as written or as a spreadsheet would have shortened it.
pub(super) struct TagIndex {
    exact: FxHashMap<String, Vec<ElementId>>,
    shortened: FxHashMap<String, Vec<ElementId>>,
}

impl TagIndex {
    pub fn of(project: &Project) -> Self {
        let mut index = Self { exact: FxHashMap::default(), shortened: FxHashMap::default() };
        for element in project.elements.iter().filter(|element| !element.tag.is_empty()) {
            index.exact.entry(identity_key(&element.tag)).or_default().push(element.id);
            if let Some(tag) = numeric_key(&element.tag) {
                index.shortened.entry(tag).or_default().push(element.id);
            }
        }
        index
    }

    pub fn existing(&self, project: &Project, tag: &str) -> Checked<ElementId> {
        self.find(project, tag)?
            .ok_or_else(|| format!("No item has the tag “{tag}”. Import the items first."))
    }

    pub fn find(&self, project: &Project, tag: &str) -> Checked<Option<ElementId>> {
        match self.exact.get(&identity_key(tag)).or(self.shortened.get(tag)).map_or(&[][..], Vec::as_slice) {
            [] => Ok(None),
            [only] => Ok(Some(*only)),
            several => Err(format!(
                "The tag {tag} could mean {}.",
                alternatives(several.iter().take(6).map(|id| project.name_of(*id)))
            )),
        }
    }
}

/// Applies rows to items, and keeps what they look up.
pub(super) struct ItemReader {
    pub roster: Roster,
    index: TagIndex,
    tags: TagIssuer,
    /// The identity keys of all the tags in the sheet.
    listed_tags: FxHashSet<String>,
    /// The items by name, in the order of their tags.
    named: FxHashMap<String, Vec<ElementId>>,
    /// How many rows without a tag give each name.
    untagged_rows: FxHashMap<String, usize>,
    models: FxHashMap<String, ModelId>,
    /// Where the current row puts a drawn item. It joins `relocated` once the row is accepted.
    pub new_room: Option<Placement>,
    /// The drawn items that change room, and need a spot in the new one.
    relocated: Vec<Placement>,
}

pub(super) fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut reader = ItemReader::new(importer, rows);
    let mut ordered: Vec<&ImportRow> = rows.iter().collect();
    ordered.sort_by_key(|row| row.filled(TAG).is_none() && row.filled(GLOBAL_ID).is_none());
    importer.each(ordered, |importer, row| reader.apply_row(importer, row));
    reader.finish(importer);
}

impl ItemReader {
    pub fn new(importer: &Importer<'_>, rows: &[ImportRow]) -> Self {
        let project = importer.project();
        let mut reader = Self {
            roster: Roster::of(project),
            index: TagIndex::of(project),
            tags: TagIssuer::of(project),
            listed_tags: rows.iter().filter_map(|row| row.filled(TAG)).map(identity_key).collect(),
            named: FxHashMap::default(),
            untagged_rows: FxHashMap::default(),
            models: project.models.iter().map(|model| (identity_key(&model.name), model.id)).collect(),
            new_room: None,
            relocated: Vec::new(),
        };
        for tag in &reader.listed_tags {
            reader.tags.claim(tag);
        }
        let mut items: Vec<&Element> =
            project.elements.iter().filter(|element| element.is_registered()).collect();
        items.sort_by_cached_key(|item| natural_key(&item.tag));
        for item in items {
            reader.named.entry(identity_key(&item.name)).or_default().push(item.id);
        }
        for row in rows.iter().filter(|row| row.filled(TAG).is_none()) {
            *reader.untagged_rows.entry(identity_key(row.text(NAME).unwrap_or_default())).or_default() += 1;
        }

        reader
    }

    /// Finds spots for the drawn items that changed room.
    pub fn finish(self, importer: &mut Importer<'_>) {
        importer.edit.correct(&self.relocated);
    }

    fn find(&mut self, importer: &mut Importer<'_>, row: &ImportRow) -> Checked<Option<ElementId>> {
        if let Some(id) = importer.by_global_id(row)? {
            return Ok(Some(id));
        }
        let project = importer.edit.project();
        if let Some(tag) = row.filled(TAG) {
            let is_listed_itself = |item: &Element| {
                identity_key(&item.tag) != identity_key(tag)
                    && self.listed_tags.contains(&identity_key(&item.tag))
            };
            return Ok(self
                .index
                .find(project, tag)?
                .filter(|id| !project.get(*id).is_some_and(is_listed_itself)));
        }
        if [NAME, TYPE, MODEL].into_iter().all(|column| row.filled(column).is_none()) {
            return Err("It has no tag, name, type or model.".to_owned());
        }
        // Eighty untagged chairs are eighty items, and the same eighty when the sheet comes again.
        let name = identity_key(row.text(NAME).unwrap_or_default());
        let Some(namesakes) = self.named.get_mut(&name) else { return Ok(None) };
        let is_only = namesakes.len() == 1 && self.untagged_rows.get(&name) == Some(&1) && !name.is_empty();
        let space =
            importer.places.find(project, &Place::of(row, &PLACE), None).ok().map(|found| found.space);
        let says = |column: Column, stored: &str| {
            row.filled(column).is_none_or(|given| identity_key(given) == identity_key(stored))
        };
        let is_alike = |item: &Element| {
            let is_there =
                space.is_none_or(|space| item.space.is_some_and(|at| project.ancestry(at).contains(&space)));
            is_there
                && (!name.is_empty() || says(TYPE, item.kind.word()) || says(TYPE, item.kind.label()))
                && says(MODEL, &item.model.map(|model| project.name_of(model)).unwrap_or_default())
        };
        let is_free =
            |id: &ElementId| !importer.is_claimed(*id) && (is_only || project.get(*id).is_some_and(is_alike));
        Ok(namesakes.iter().position(is_free).map(|index| namesakes.remove(index)))
    }

    pub fn apply_row(&mut self, importer: &mut Importer<'_>, row: &ImportRow) -> Checked<ElementId> {
        let mut item = match self.find(importer, row)?.and_then(|id| importer.project().get(id)) {
            Some(old) => old.clone(),
            None => Element::new(importer.new_id(row)?, Kind::NotSet),
        };
        let id = item.id;
        importer.claim(id, row)?;
        self.new_room = None;
        set_fields(COLUMNS, SET_LAST, &mut item, importer, row, self)?;
        let class = item.class;
        importer.save(item)?;
        // Saving a new type also sets the class that goes with it, but the row's own class wins.
        if let Some(saved) = importer.project().get(id).filter(|saved| saved.class != class) {
            importer.save(Element { class, ..saved.clone() })?;
        }
        if let Some(placement) = self.new_room.take() {
            self.relocated.push(placement);
        }
        Ok(id)
    }

    /// Gives the item the row's tag, unless another item has it. An item with no tag gets the next free one.
    pub fn set_tag(&mut self, importer: &Importer<'_>, row: &ImportRow, item: &mut Element) -> Checked {
        let is_same = |tag: &str| {
            let is_respelled = identity_key(tag) == identity_key(&item.tag)
                || numeric_key(&item.tag).as_deref() == Some(tag);
            tag == item.tag || (is_respelled && !importer.options.is_typed)
        };
        if let Some(tag) = row.filled(TAG).filter(|tag| !is_same(tag)) {
            let holders = self.index.exact.entry(identity_key(tag)).or_default();
            let mut others = holders.iter().filter_map(|id| importer.project().get(*id));
            if let Some(other) =
                others.find(|other| other.id != item.id && identity_key(&other.tag) == identity_key(tag))
            {
                return Err(format!("{} already has that tag.", other.title()));
            }
            *holders = vec![item.id];
            item.tag = tag.to_owned();
        } else if item.tag.is_empty() && item.is_item() {
            item.tag = self.tags.next(item.class);
        }
        Ok(())
    }

    pub fn model_or_new(&mut self, importer: &mut Importer<'_>, name: &str, kind: &Kind) -> Checked<ModelId> {
        let id = *self.models.entry(identity_key(name)).or_insert_with(|| importer.edit.new_id());
        // A known model is missing again if the row that made it was taken back.
        if !importer.project().has(id.into()) {
            importer.save(Model::new(id, name.to_owned(), kind.clone(), None))?;
        }
        Ok(id)
    }
}
