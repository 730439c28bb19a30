//! The `assets` table.

use super::column::GLOBAL_ID;
use super::field::{
    Checked, Field, Input, Rows, derived, global_id, identifying, part_of, set_fields, stored,
};
use super::import::{Directory, ImportRow, Importer, parents_first};
use super::items_import::{ItemReader, TagIndex};
use super::location::{BUILDING, DESK, SPACE, STOREY};
use super::plain::field;
use super::{Column, Table, Value, items, table};
use crate::geometry::snap;
use crate::model::{Asset, AssetId, Member, Money, Project};
use crate::projection::State;
use crate::text::sorted_naturally;
use crate::upkeep::{AssetTree, whole_months};

const NUMBER: Column =
    Column::text("asset_id", "Asset").or("assetno assetidentifier anlagennummer anlageno ?id");
const ITEMS: Column = Column::text("items", "Items").or("tags itemtags");
const INCORPORATED: Column = Column::date("incorporated", "In use since")
    .or("incorporationdate inservicedate installationdate purchasedate purchased acquisitiondate acquired \
     dateacquired dateofpurchase");
const ORIGINAL_VALUE: Column = Column::money("original_value", "Original value")
    .or("purchasecost purchaseprice acquisitioncost originalcost ?cost");
const LIFE: Column =
    Column::measure("life_years", "Life (years)").or("usefullifeyears usefullife expectedlife");
const END_OF_LIFE: Column = Column::date("end_of_life", "End of life").or("asseteoldate eoldate eol");
const USER: Column = Column::text("user", "User").or("checkedouttoemail checkedoutto assignedto fullname");
const PARENT: Column = Column::text("parent", "Part of").or("parentasset");
const DISCOUNT: Column = Column::measure("discount_percent", "Discount (%)").or("discountrate");
const TAG: Column = Column::text(items::TAG.key, "Tag of its item")
    .or("assettag itemtag tagno inventoryno inventarnummer inventarno ?barcode");
const TYPE: Column = Column::text(items::TYPE.key, "Type of its item").or("itemtype assettype category");
const MODEL: Column = Column::text(items::MODEL.key, "Model of its item").or("modelname");

const COLUMNS: &[Field<Asset, Figures, AssetLookups>] = &[
    identifying(NUMBER, |asset, _| (&asset.number).into()),
    field!(name, Text, "name", "Name", "assetname itemname"),
    stored(ITEMS, |asset, view| Value::list(tags(view.project, asset)), set_items),
    field!(incorporated, Date, INCORPORATED),
    field!(original_value, Money, ORIGINAL_VALUE),
    field!(current_value, Money, "current_value", "Current value"),
    field!(
        replacement_cost,
        Money,
        "replacement_cost",
        "Replacement cost",
        "totalreplacementcost replacementvalue"
    ),
    stored(LIFE, |asset, _| asset.life_years.into(), set_life),
    derived(Column::money("depreciated_value", "Depreciated value"), |_, view| {
        Value::money(view.project, view.extra.depreciated_value)
    }),
    field!(owner, Party, "owner", "Owner", "company"),
    field!(user, Party, USER),
    field!(responsible, Party, "responsible", "Responsible", "responsibleperson custodian"),
    stored(PARENT, |asset, view| asset.parent.map(|parent| number(view.project, parent)).into(), set_parent),
    field!(discount_percent, Amount, DISCOUNT),
    field!(accounting, ChoiceOrDefault, "accounting_type", "Accounting"),
    field!(tax, ChoiceOrDefault, "tax_type", "Tax"),
    field!(description, Text, "description", "Description", "assetnotes notes"),
    derived(Column::text("whereabouts", "Where"), |_, view| (&view.extra.whereabouts).into()),
    global_id(),
    part_of(LIFE, END_OF_LIFE),
    // These describe the asset's one item: see `item_row`.
    part_of(ITEMS, TAG),
    part_of(ITEMS, TYPE),
    part_of(ITEMS, MODEL),
    part_of(ITEMS, BUILDING),
    part_of(ITEMS, STOREY),
    part_of(ITEMS, SPACE),
    part_of(ITEMS, DESK),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[DISCOUNT, LIFE, ITEMS, PARENT];

pub static ASSETS: Table =
    table!("assets", "Assets", COLUMNS, list).imported_by(apply, &[NUMBER, TAG, GLOBAL_ID]);

/// What is worked out for an asset on the day that is shown.
struct Figures {
    depreciated_value: Option<Money>,
    whereabouts: String,
}

/// The assets by number and the items by tag.
pub(super) struct AssetLookups {
    pub numbers: Directory<Asset>,
    pub tags: TagIndex,
}

impl AssetLookups {
    pub fn of(project: &Project) -> Self {
        Self { numbers: directory(project), tags: TagIndex::of(project) }
    }
}

pub(super) fn directory(project: &Project) -> Directory<Asset> {
    Directory::of(project, |asset| &asset.number)
}

pub(super) fn number(project: &Project, asset: AssetId) -> String {
    project.get(asset).map(|asset| asset.number.clone()).unwrap_or_default()
}

fn tags(project: &Project, asset: &Asset) -> Vec<String> {
    sorted_naturally(asset.items.iter().filter_map(|item| project.get(*item)).map(|item| item.tag.clone()))
}

fn list(state: State<'_>, rows: &mut Rows<Asset, Figures>) {
    let tree = AssetTree::of(state.project());
    for (asset, _) in state.project().outline::<Asset>() {
        let figures = Figures {
            depreciated_value: tree.depreciated_value(asset.id, rows.day()),
            whereabouts: tree.location(state, Member::Asset(asset.id)),
        };
        rows.add(state, asset, &figures);
    }
}

fn set_items(asset: &mut Asset, input: &mut Input<'_, '_, AssetLookups>) -> Checked {
    let project = input.importer.project();
    if let Some(listed) = input.row.new_list(ITEMS, &tags(project, asset)) {
        asset.items =
            listed.iter().map(|tag| input.lookups.tags.existing(project, tag)).collect::<Checked<_>>()?;
    }
    Ok(())
}

/// Where the row states no life, it is the time from incorporation to the row's end of life.
fn set_life(asset: &mut Asset, input: &mut Input<'_, '_, AssetLookups>) -> Checked {
    let span = asset.incorporated.zip(input.row.date(END_OF_LIFE).flatten());
    let implied = span.map(|(start, end)| snap(f64::from(whole_months(start, end).max(1)) / 12.0));
    asset.life_years = match input.row.amount(LIFE)? {
        Some(stated) => stated.or(implied),
        None => implied.or(asset.life_years),
    };
    match asset.life_years {
        Some(years) if years > Asset::LONGEST_LIFE_YEARS || years == 0.0 => {
            Err(format!("A life of {years} years cannot be written off."))
        }
        _ => Ok(()),
    }
}

fn set_parent(asset: &mut Asset, input: &mut Input<'_, '_, AssetLookups>) -> Checked {
    if input.row.has(PARENT) {
        let number = input.row.filled(PARENT);
        asset.parent = number.map(|number| input.lookups.numbers.existing(number, "asset")).transpose()?;
    }
    Ok(())
}

/// Returns the row as one of `items`, if it describes an item along with its asset, as other programs' registers do.
fn item_row(row: &ImportRow) -> Option<ImportRow> {
    let describes_item = [TAG, MODEL, SPACE, DESK].into_iter().any(|column| row.filled(column).is_some());
    if !describes_item || row.filled(ITEMS).is_some() {
        return None;
    }
    let item = row.recast(items::TAG, row.filled(TAG).or(row.filled(NUMBER)).unwrap_or_default());
    match row.filled(USER) {
        Some(user) => Some(item.recast(items::HELD_BY, user)),
        None => Some(item),
    }
}

/// A workbook stores a cell that shows 5% as 0.05.
fn warn_of_percent_cell(importer: &mut Importer<'_>, row: &ImportRow, asset: &Asset) {
    if let Some(rate) = asset.discount_percent
        && row.was_number(DISCOUNT)
        && 0.0 < rate
        && rate < 1.0
    {
        let meant = snap(rate * 100.0);
        importer.note(
            row,
            format!("The discount was read as {rate}%. For {meant}%, write {meant} in a plain cell."),
        );
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut lookups = AssetLookups::of(importer.project());
    let mut items = ItemReader::new(importer, &rows.iter().filter_map(item_row).collect::<Vec<_>>());
    let mut ordered = parents_first(rows, NUMBER, PARENT);
    ordered
        .sort_by_key(|row| [NUMBER, TAG, GLOBAL_ID].into_iter().all(|column| row.filled(column).is_none()));
    importer.each_or_nothing(ordered, |importer, row| {
        let item = item_row(row).map(|row| items.apply_row(importer, &row)).transpose()?;
        let tag = item.and_then(|item| importer.project().get(item)).map(|item| item.tag.clone());
        let number = row.filled(NUMBER).or(tag.as_deref());
        let mut asset = lookups.numbers.claim(importer, row, number, Asset::new)?;
        if let Some(number) = number {
            number.clone_into(&mut asset.number);
        }
        set_fields(COLUMNS, SET_LAST, &mut asset, importer, row, &mut lookups)?;
        warn_of_percent_cell(importer, row, &asset);
        if let Some(item) = item {
            asset.items.insert(item);
        }
        lookups.numbers.save(importer, asset)
    });
    items.finish(importer);
}
