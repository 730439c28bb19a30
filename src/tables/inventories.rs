//! The `inventories` table.

use super::assets::{self, AssetLookups};
use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, derived, global_id, set_fields, stored};
use super::import::{Directory, ImportRow, Importer, LookupError, Place};
use super::plain::field;
use super::{Column, Table, Value, table};
use crate::model::{Inventory, InventoryKind, Member, Money, Vocabulary};
use crate::projection::State;
use crate::text::sorted_naturally;
use crate::upkeep::AssetTree;

const NAME: Column = Column::text("inventory", "Inventory").or("inventoryname");

const COLUMNS: &[Field<Inventory, Totals, AssetLookups>] = &[
    field!(name, Name, NAME),
    stored(
        Column::choice::<InventoryKind>("kind", "Kind").or("inventorytype ?type"),
        |inventory, _| Value::word(&inventory.kind),
        set_kind,
    ),
    stored(
        Column::text("members", "Members"),
        |inventory, view| Value::list(members(view.state, inventory)),
        set_members,
    ),
    field!(jurisdiction, Party, "jurisdiction", "Jurisdiction"),
    field!(responsible, Parties, "responsible", "Responsible", "responsiblepersons"),
    derived(Column::money("original_value", "Original value"), |_, view| {
        Value::money(view.project, view.extra.original)
    }),
    derived(Column::money("current_value", "Current value"), |_, view| {
        Value::money(view.project, view.extra.current)
    }),
    field!(updated_on, Date, "last_update", "Last update", "lastupdatedate updated"),
    field!(description, Text, "description", "Description"),
    global_id(),
];

pub static INVENTORIES: Table =
    table!("inventories", "Inventories", COLUMNS, list).imported_by(apply, &[NAME, GLOBAL_ID]);

/// What the members of an inventory are worth together.
struct Totals {
    original: Option<Money>,
    current: Option<Money>,
}

fn list(state: State<'_>, rows: &mut Rows<Inventory, Totals>) {
    let tree = AssetTree::of(state.project());
    for inventory in state.project().by_name() {
        let worth = tree.worth(inventory);
        rows.add(state, inventory, &Totals { original: worth.original, current: worth.current });
    }
}

fn members(state: State<'_>, inventory: &Inventory) -> Vec<String> {
    sorted_naturally(inventory.members.iter().map(|member| match *member {
        Member::Asset(asset) => assets::number(state.project(), asset),
        Member::Item(item) => state.project().get(item).map(|item| item.tag.clone()).unwrap_or_default(),
        Member::Space(space) => state.code(space),
    }))
}

fn set_kind(inventory: &mut Inventory, input: &mut Input<'_, '_, AssetLookups>) -> Checked {
    if let Some(kind) = input.row.text(input.column).filter(|kind| *kind != inventory.kind.word()) {
        inventory.kind =
            InventoryKind::named(kind).unwrap_or_else(|| InventoryKind::UserDefined(kind.to_owned()));
    }
    Ok(())
}

fn set_members(inventory: &mut Inventory, input: &mut Input<'_, '_, AssetLookups>) -> Checked {
    if let Some(listed) =
        input.row.new_list(input.column, &members(input.importer.before.present(), inventory))
    {
        inventory.members =
            listed.iter().map(|text| member_called(input, &inventory.kind, text)).collect::<Checked<_>>()?;
    }
    Ok(())
}

/// Finds the asset, item or space that `text` names, and prefers one that an inventory of `kind` can hold. One of the
/// wrong kind is imported too, for `check` to report.
fn member_called(input: &Input<'_, '_, AssetLookups>, kind: &InventoryKind, text: &str) -> Checked<Member> {
    let project = input.importer.project();
    let space = input.importer.places.find(project, &Place::numbered(text), None);
    let candidates = [
        input.lookups.numbers.existing(text, "asset").ok().map(Member::Asset),
        input.lookups.tags.find(project, text)?.map(Member::Item),
        space.as_ref().ok().map(|found| Member::Space(found.space)),
    ];
    let fitting = candidates.into_iter().flatten().find(|member| kind.admits(project, *member));
    match (fitting.or(candidates.into_iter().flatten().next()), space) {
        (Some(member), _) => Ok(member),
        (None, Err(LookupError::Ambiguous(reason))) => Err(reason),
        (None, _) => Err(format!("No asset, item or space is called “{text}”.")),
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut names = Directory::<Inventory>::of(importer.project(), |inventory| &inventory.name);
    let mut lookups = AssetLookups::of(importer.project());
    importer.each(rows, |importer, row| {
        let mut inventory = names.claim(importer, row, row.filled(NAME), Inventory::new)?;
        set_fields(COLUMNS, &[], &mut inventory, importer, row, &mut lookups)?;
        names.save(importer, inventory)
    });
}
