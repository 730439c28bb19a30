use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::import::{Applied, ImportRow, Importer, LookupError, Place, Roster, numeric_key};
use super::storeys::storey_values;
use super::{CellFormat, Column, Reader, Row, Table, Value, place_values};
use crate::edit::TagIssuer;
use crate::model::{
    Actor, Care, Class, Destination, Element, ElementId, ItemStatus, Kind, Model, ModelId, Project,
    Vocabulary,
};
use crate::moves::Placement;
use crate::projection::State;
use crate::recognition::guess_kind;
use crate::text::{alternatives, identity_key, natural_key};

pub static ITEMS: Table = Table {
    name: "items",
    title: "Items",
    columns: &[
        Column::text("tag", "Tag")
            .or("assettag itemtag tagno assetno assetid inventoryno inventarnummer inventarno ?barcode ?id"),
        Column::text("name", "Name").or("itemname assetname item asset ?description ?bezeichnung"),
        Column::choice::<Class>("class", "Class"),
        Column::choice::<Kind>("type", "Type").or("itemtype assettype category"),
        Column::text("model", "Model").or("modelname"),
        Column::text("assigned_to", "Assigned to").or("assignee assigneduser"),
        Column::yes_no("travels", "Travels").or("travelswithperson"),
        Column::BUILDING,
        Column::STOREY,
        Column::SPACE,
        Column::text("x_m", "x (m)").holding(CellFormat::Measure).derived(),
        Column::text("y_m", "y (m)").holding(CellFormat::Measure).derived(),
        Column::choice::<Care>("care", "Handling"),
        Column::choice::<ItemStatus>("item_status", "Status"),
        Column::GLOBAL_ID,
        Column::DESK,
        Column::text("held_by", "Held by, if known")
            .import_only()
            .or("checkedouttoemail ?useremail ?email checkedoutto ?user ?owner"),
    ],
    rows,
    reader: Some(Reader { identifying: &["tag", "name", "type", "model", "global_id"], apply }),
};

/// What a sheet calls each assignee: a person's id, or failing that their email or name.
fn assignees(project: &Project, item: &Element) -> Vec<String> {
    let word = |actor: &Actor| {
        let person = if let Actor::Person(id) = actor { project.get(*id) } else { None };
        let known_as = person
            .and_then(|person| [&person.staff_id, &person.email].into_iter().find(|text| !text.is_empty()));
        known_as.cloned().unwrap_or_else(|| project.name_of(*actor))
    };
    item.assigned_to.iter().map(word).collect()
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut items: Vec<&Element> =
        project.elements.iter().filter(|element| element.is_registered()).collect();
    items.retain(|item| {
        !item.is_planned()
            || item.status == crate::model::ItemStatus::OnHand
            || state.space_of(item.id).is_some()
    });
    items.sort_by_cached_key(|item| natural_key(&item.tag));
    let row = |item: &Element| {
        let centre =
            state.pose(item.id).and_then(|pose| item.footprint(pose).bounds()).map(|bounds| bounds.centre());
        let [building, storey] = storey_values(project, state.storey_of(item.id.into()));
        let [.., space] = place_values(state, state.space_of(item.id));
        let values = vec![
            (&item.tag).into(),
            (&item.name).into(),
            Value::word(&item.class),
            Value::word(&item.kind),
            item.model.map(|model| project.name_of(model)).into(),
            assignees(project, item).join(";").into(),
            Value::yes_no(item.travels),
            building,
            storey,
            space,
            centre.map(|centre| centre.x).into(),
            centre.map(|centre| centre.y).into(),
            Value::word(&item.care),
            Value::word(&item.status),
            item.id.into(),
        ];
        Row { object: item.id.into(), values }
    };
    items.into_iter().map(row).collect()
}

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

    pub fn existing(&self, project: &Project, tag: &str) -> Result<ElementId, String> {
        self.find(project, tag)?
            .ok_or_else(|| format!("No item has the tag “{tag}”. Import the items first."))
    }

    pub fn find(&self, project: &Project, tag: &str) -> Result<Option<ElementId>, String> {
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

pub(super) struct ItemReader {
    roster: Roster,
    index: TagIndex,
    tags: TagIssuer,
    listed_tags: FxHashSet<String>,
    /// Items by name, in the order of their tags, and how often rows without a tag give each name.
    named: FxHashMap<String, Vec<ElementId>>,
    untagged_rows: FxHashMap<String, usize>,
    models: FxHashMap<String, ModelId>,
    /// Drawn items that change room, and need a spot in the new one.
    relocated: Vec<Placement>,
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut reader = ItemReader::new(importer, records);
    let mut ordered: Vec<&ImportRow> = records.iter().collect();
    ordered.sort_by_key(|record| record.filled("tag").is_none() && record.filled("global_id").is_none());
    importer.each(ordered, |importer, record| reader.apply_row(importer, record).map(Applied::from));
    reader.finish(importer);
}

impl ItemReader {
    pub fn new(importer: &Importer<'_>, records: &[ImportRow]) -> Self {
        let project = importer.project();
        let mut reader = Self {
            roster: Roster::of(project),
            index: TagIndex::of(project),
            tags: TagIssuer::of(project),
            listed_tags: records.iter().filter_map(|record| record.filled("tag")).map(identity_key).collect(),
            named: FxHashMap::default(),
            untagged_rows: FxHashMap::default(),
            models: project.models.iter().map(|model| (identity_key(&model.name), model.id)).collect(),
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
        for record in records.iter().filter(|record| record.filled("tag").is_none()) {
            *reader
                .untagged_rows
                .entry(identity_key(record.text("name").unwrap_or_default()))
                .or_default() += 1;
        }

        reader
    }

    pub fn finish(self, importer: &mut Importer<'_>) {
        importer.edit.correct(&self.relocated);
    }

    fn find(&mut self, importer: &mut Importer<'_>, record: &ImportRow) -> Result<Option<ElementId>, String> {
        if let Some(id) = importer.by_global_id(record)? {
            return Ok(Some(id));
        }
        let project = importer.edit.project();
        if let Some(tag) = record.filled("tag") {
            let is_listed_itself = |item: &Element| {
                identity_key(&item.tag) != identity_key(tag)
                    && self.listed_tags.contains(&identity_key(&item.tag))
            };
            return Ok(self
                .index
                .find(project, tag)?
                .filter(|id| !project.get(*id).is_some_and(is_listed_itself)));
        }
        if ["name", "type", "model"].iter().all(|column| record.filled(column).is_none()) {
            return Err("It has no tag, name, type or model.".to_owned());
        }
        // Eighty untagged chairs are eighty items, and the same eighty when the sheet comes again.
        let name = identity_key(record.text("name").unwrap_or_default());
        let Some(namesakes) = self.named.get_mut(&name) else { return Ok(None) };
        let is_only = namesakes.len() == 1 && self.untagged_rows.get(&name) == Some(&1) && !name.is_empty();
        let space = importer.places.find(project, &Place::of(record, ""), None).ok().map(|found| found.space);
        let says = |column: &str, stored: &str| {
            record.filled(column).is_none_or(|given| identity_key(given) == identity_key(stored))
        };
        let is_alike = |item: &Element| {
            let is_there =
                space.is_none_or(|space| item.space.is_some_and(|at| project.ancestry(at).contains(&space)));
            is_there
                && (!name.is_empty() || says("type", item.kind.word()) || says("type", item.kind.label()))
                && says("model", &item.model.map(|model| project.name_of(model)).unwrap_or_default())
        };
        let is_free =
            |id: &ElementId| !importer.is_claimed(*id) && (is_only || project.get(*id).is_some_and(is_alike));
        Ok(namesakes.iter().position(is_free).map(|index| namesakes.remove(index)))
    }

    pub fn apply_row(
        &mut self,
        importer: &mut Importer<'_>,
        record: &ImportRow,
    ) -> Result<ElementId, String> {
        let old = self.find(importer, record)?.and_then(|id| importer.project().get(id)).cloned();
        let mut item = match &old {
            Some(old) => old.clone(),
            None => Element::new(importer.new_id(record)?, Kind::NotSet),
        };
        importer.claim(item.id, record)?;
        record.write("name", &mut item.name);
        let guess = [record.text("type"), Some(&item.name), record.text("model")]
            .into_iter()
            .flatten()
            .find_map(guess_kind);
        item.kind = match record.text("type") {
            Some(label) if old.is_some() && label == item.kind.word() => item.kind,
            Some(label) if !label.is_empty() => {
                Kind::named(label).unwrap_or_else(|| Kind::UserDefined(label.to_owned()))
            }
            // An empty cell leaves the guess, unless the planner emptied it on purpose.
            Some(_) if importer.options.is_typed || record.filled("global_id").is_some() => Kind::NotSet,
            _ if old.is_none() => guess.clone().unwrap_or_default(),
            _ => item.kind,
        };
        let usual = Some(&item.kind)
            .filter(|kind| !matches!(kind, Kind::NotSet | Kind::UserDefined(_)))
            .or(guess.as_ref());
        let is_retyped = old.as_ref().is_none_or(|old| old.kind != item.kind && usual == Some(&item.kind));
        item.class = record
            .choice("class")?
            .or(usual.filter(|_| is_retyped).map(Kind::usual_class))
            .unwrap_or(item.class);
        item.travels = record.yes_no("travels")?.unwrap_or(item.travels);
        item.care = record.choice("care")?.or(record.text("care").map(|_| Care::Normal)).unwrap_or(item.care);
        item.status = record.choice("item_status")?.unwrap_or(item.status);
        self.assign(importer, record, &mut item)?;
        let space = importer.place_or_warn(record, item.space)?;
        self.tag(importer, record, &mut item)?;

        match (space, item.pose) {
            _ if space == item.space => {}
            (Some(space), Some(_)) => self.relocated.push(Placement::new(item.id, Destination::Space(space))),
            _ => {
                item.space = space;
                item.storey = None;
                item.pose = None;
            }
        }
        if let Some(name) = record
            .text("model")
            .filter(|name| item.model.is_none_or(|id| importer.project().name_of(id) != *name))
        {
            item.model = (!name.is_empty()).then(|| self.model_or_new(importer, name, &item.kind));
        }
        let id = item.id;
        importer.edit.put(item);
        Ok(id)
    }

    fn tag(&mut self, importer: &Importer<'_>, record: &ImportRow, item: &mut Element) -> Result<(), String> {
        let is_same = |tag: &str| {
            let is_respelled = identity_key(tag) == identity_key(&item.tag)
                || numeric_key(&item.tag).as_deref() == Some(tag);
            tag == item.tag || (is_respelled && !importer.options.is_typed)
        };
        if let Some(tag) = record.filled("tag").filter(|tag| !is_same(tag)) {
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

    fn assign(
        &self,
        importer: &mut Importer<'_>,
        record: &ImportRow,
        item: &mut Element,
    ) -> Result<(), String> {
        let project = importer.edit.project();
        let actor = |text: &str| match self.roster.find_by_any(project, text) {
            Err(LookupError::Unknown(reason)) => {
                importer.department(text).map(Actor::Department).ok_or(LookupError::Unknown(reason))
            }
            found => found.map(Actor::Person),
        };
        if let Some(list) = record.text("assigned_to") {
            if list != assignees(project, item).join(";") {
                let names = list.split(';').map(str::trim).filter(|name| !name.is_empty());
                item.assigned_to =
                    names.map(actor).collect::<Result<_, _>>().map_err(LookupError::into_reason)?;
            }
        } else if let Some(holder) = record.filled("held_by") {
            match actor(holder) {
                Ok(actor) => item.assigned_to = vec![actor],
                Err(_) => importer.report.unknown_holders.push((record.row, holder.to_owned())),
            }
        }
        Ok(())
    }

    fn model_or_new(&mut self, importer: &mut Importer<'_>, name: &str, kind: &Kind) -> ModelId {
        let id = *self.models.entry(identity_key(name)).or_insert_with(|| importer.edit.new_id());
        // It is missing again if the row that made it was taken back.
        if !importer.project().has(id.into()) {
            importer.edit.put(Model::new(id, name.to_owned(), kind.clone(), None));
        }
        id
    }
}
