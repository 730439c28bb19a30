use jiff::civil::Date;

use super::import::{Applied, Directory, ImportRow, Importer, Place};
use super::items::TagIndex;
use super::{CellFormat, Column, Reader, Row, Table, Value, assets};
use crate::model::{Inventory, InventoryKind, Member, Vocabulary};
use crate::projection::State;
use crate::text::sorted;
use crate::upkeep::AssetTree;

pub static INVENTORIES: Table = Table {
    name: "inventories",
    title: "Inventories",
    columns: &[
        Column::text("inventory", "Inventory").or("inventoryname"),
        Column::choice::<InventoryKind>("kind", "Kind").or("inventorytype ?type"),
        Column::text("members", "Members"),
        Column::text("jurisdiction", "Jurisdiction"),
        Column::text("responsible", "Responsible").or("responsiblepersons"),
        Column::text("original_value", "Original value").holding(CellFormat::Money).derived(),
        Column::text("current_value", "Current value").holding(CellFormat::Money).derived(),
        Column::text("last_update", "Last update").holding(CellFormat::Date).or("lastupdatedate updated"),
        Column::text("description", "Description"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["inventory", "global_id"], apply }),
};

fn members(state: State<'_>, inventory: &Inventory) -> Vec<String> {
    sorted(inventory.members.iter().map(|member| match *member {
        Member::Asset(asset) => assets::number(state.project(), asset),
        Member::Item(item) => state.project().get(item).map(|item| item.tag.clone()).unwrap_or_default(),
        Member::Space(space) => state.code(space),
    }))
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let tree = AssetTree::of(state.project());
    let row = |inventory: &Inventory| {
        let worth = tree.worth(inventory);
        let values = vec![
            (&inventory.name).into(),
            Value::word(&inventory.kind),
            Value::list(members(state, inventory)),
            (&inventory.jurisdiction).into(),
            Value::list(inventory.responsible.clone()),
            Value::money(project, worth.original),
            Value::money(project, worth.current),
            inventory.updated_on.into(),
            (&inventory.description).into(),
            inventory.id.into(),
        ];
        Row { object: inventory.id.into(), values }
    };
    project.by_name().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let project = importer.project().clone();
    let mut names = Directory::<Inventory>::of(&project, |it| &it.name);
    let numbers = assets::directory(&project);
    let tags = TagIndex::of(&project);
    importer.each(records, |importer, record| {
        let mut inventory = names.claim(importer, record, record.filled("inventory"), Inventory::new)?;
        if let Some(name) = record.filled("inventory") {
            name.clone_into(&mut inventory.name);
        }
        record.write("jurisdiction", &mut inventory.jurisdiction);
        record.write("description", &mut inventory.description);
        inventory.responsible =
            record.new_list("responsible", &inventory.responsible).unwrap_or(inventory.responsible);
        inventory.updated_on = record.date("last_update").unwrap_or(inventory.updated_on);
        if let Some(kind) = record.text("kind").filter(|kind| *kind != inventory.kind.word()) {
            inventory.kind =
                InventoryKind::named(kind).unwrap_or_else(|| InventoryKind::UserDefined(kind.to_owned()));
        }
        // One of the wrong kind is understood, and so is imported for `check` to report.
        let member = |text: &String| {
            let place = Place {
                building: None,
                storey: None,
                space: Some(text),
                desk: None,
                was_number: false,
                by_name: false,
            };
            let space = importer.places.find(&project, &place, None).map(|found| Member::Space(found.space));
            let all = [
                numbers.existing(text, "asset").ok().map(Member::Asset),
                tags.find(&project, text)?.map(Member::Item),
                space.as_ref().ok().copied(),
            ];
            let mut found = all.into_iter().flatten();
            match (
                found.clone().find(|member| inventory.kind.admits(&project, *member)).or(found.next()),
                space,
            ) {
                (Some(member), _) => Ok(member),
                (None, Err(super::import::LookupError::Ambiguous(reason))) => Err(reason),
                (None, _) => Err(format!("No asset, item or space is called “{text}”.")),
            }
        };
        if let Some(listed) = record.new_list("members", &members(importer.before.present(), &inventory)) {
            inventory.members = listed.iter().map(member).collect::<Result<_, _>>()?;
        }
        names.add(&inventory);
        importer.edit.put(inventory.clone());
        Ok(Applied::from(inventory.id))
    });
}
