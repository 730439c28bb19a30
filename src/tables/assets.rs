use jiff::civil::Date;

use super::import::{Applied, Directory, ImportRow, Importer, parents_first};
use super::items::{ItemReader, TagIndex};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{AccountingType, Asset, AssetId, Member, Project, TaxType};
use crate::projection::State;
use crate::text::sorted;
use crate::upkeep::{AssetTree, whole_months};

pub static ASSETS: Table = Table {
    name: "assets",
    title: "Assets",
    columns: &[
        Column::text("asset_id", "Asset").or("assetno assetidentifier anlagennummer anlageno ?id"),
        Column::text("name", "Name").or("assetname itemname"),
        Column::text("items", "Items").or("tags itemtags"),
        Column::text("incorporated", "Incorporated").holding(CellFormat::Date).or("incorporationdate inservicedate installationdate purchasedate purchased acquisitiondate acquired dateacquired dateofpurchase"),
        Column::text("original_value", "Original value").holding(CellFormat::Money).or("purchasecost purchaseprice acquisitioncost originalcost ?cost"),
        Column::text("current_value", "Current value").holding(CellFormat::Money),
        Column::text("replacement_cost", "Replacement cost").holding(CellFormat::Money).or("totalreplacementcost replacementvalue"),
        Column::text("life_years", "Life (years)").holding(CellFormat::Measure).or("usefullifeyears usefullife expectedlife"),
        Column::text("depreciated_value", "Depreciated value").holding(CellFormat::Money).derived(),
        Column::text("owner", "Owner").or("company"),
        Column::text("user", "User").or("checkedouttoemail checkedoutto assignedto fullname"),
        Column::text("responsible", "Responsible").or("responsibleperson custodian"),
        Column::text("parent", "Part of").or("parentasset"),
        Column::text("discount_percent", "Discount (%)").holding(CellFormat::Measure).or("discountrate"),
        Column::choice::<AccountingType>("accounting_type", "Accounting"),
        Column::choice::<TaxType>("tax_type", "Tax"),
        Column::text("description", "Description").or("assetnotes notes"),
        Column::text("whereabouts", "Where").derived(),
        Column::GLOBAL_ID,
        Column::text("end_of_life", "End of life").holding(CellFormat::Date).import_only().or("asseteoldate eoldate eol"),
        // With any of these, the row is an item too.
        Column::text("tag", "Tag of its item").import_only().or("assettag itemtag tagno inventoryno inventarnummer inventarno ?barcode"),
        Column::text("type", "Type of its item").import_only().or("itemtype assettype category"),
        Column::text("model", "Model of its item").import_only().or("modelname"),
        Column::BUILDING.import_only(),
        Column::STOREY.import_only(),
        Column::SPACE.import_only(),
        Column::DESK,
    ],
    rows,
    reader: Some(Reader { identifying: &["asset_id", "tag", "global_id"], apply }),
};

pub(super) fn directory(project: &Project) -> Directory<Asset> {
    Directory::of(project, |asset| &asset.number)
}

pub(super) fn number(project: &Project, asset: AssetId) -> String {
    project.get(asset).map(|asset| asset.number.clone()).unwrap_or_default()
}

fn tags(project: &Project, asset: &Asset) -> Vec<String> {
    sorted(asset.items.iter().filter_map(|item| project.get(*item)).map(|item| item.tag.clone()))
}

fn rows(state: State<'_>, day: Date) -> Vec<Row> {
    let project = state.project();
    let tree = AssetTree::of(state.project());
    let row = |(asset, _): (&Asset, usize)| Row {
        object: asset.id.into(),
        values: vec![
            (&asset.number).into(),
            (&asset.name).into(),
            Value::list(tags(project, asset)),
            asset.incorporated.into(),
            Value::money(project, asset.original_value),
            Value::money(project, asset.current_value),
            Value::money(project, asset.replacement_cost),
            asset.life_years.into(),
            Value::money(project, tree.depreciated_value(asset.id, day)),
            (&asset.owner).into(),
            (&asset.user).into(),
            (&asset.responsible).into(),
            asset.parent.map(|parent| number(project, parent)).into(),
            asset.discount_percent.into(),
            Value::word(&asset.accounting),
            Value::word(&asset.tax),
            (&asset.description).into(),
            tree.location(state, Member::Asset(asset.id)).into(),
            asset.id.into(),
        ],
    };
    project.outline().into_iter().map(row).collect()
}

fn write_fields(record: &ImportRow, asset: &mut Asset) -> Result<(), String> {
    for (column, text) in [
        ("name", &mut asset.name),
        ("description", &mut asset.description),
        ("owner", &mut asset.owner),
        ("user", &mut asset.user),
        ("responsible", &mut asset.responsible),
    ] {
        record.write(column, text);
    }
    record.write_money("original_value", &mut asset.original_value)?;
    record.write_money("current_value", &mut asset.current_value)?;
    record.write_money("replacement_cost", &mut asset.replacement_cost)?;
    record.write_choice("accounting_type", &mut asset.accounting)?;
    record.write_choice("tax_type", &mut asset.tax)?;
    asset.incorporated = record.date("incorporated").unwrap_or(asset.incorporated);
    asset.discount_percent = record.amount("discount_percent")?.unwrap_or(asset.discount_percent);
    let until = record.date("end_of_life").flatten().zip(asset.incorporated);
    let lasts =
        until.map(|(end, start)| crate::geometry::snap(f64::from(whole_months(start, end).max(1)) / 12.0));
    asset.life_years =
        record.amount("life_years")?.map_or(lasts.or(asset.life_years), |stated| stated.or(lasts));
    match asset.life_years.filter(|years| *years > Asset::LONGEST_LIFE_YEARS || *years == 0.0) {
        Some(years) => Err(format!("A life of {years} years cannot be written off.")),
        None => Ok(()),
    }
}

/// The item that a row describes along with its asset, as the registers of other programs do.
fn item_row(record: &ImportRow) -> Option<ImportRow> {
    let is_item = record.filled("items").is_none()
        && ["tag", "model", "space", "desk"].iter().any(|column| record.filled(column).is_some());
    let item = is_item.then(|| {
        record.recast("tag", record.filled("tag").or(record.filled("asset_id")).unwrap_or_default())
    })?;
    Some(record.filled("user").map_or(item.clone(), |user| item.recast("held_by", user)))
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut numbers = directory(importer.project());
    let tags_known = TagIndex::of(importer.project());
    let mut items = ItemReader::new(importer, &records.iter().filter_map(item_row).collect::<Vec<_>>());
    let mut ordered = parents_first(records, "asset_id", "parent");
    ordered.sort_by_key(|record| {
        ["asset_id", "tag", "global_id"].iter().all(|column| record.filled(column).is_none())
    });
    importer.each_or_nothing(ordered, |importer, record| {
        let item = item_row(record).map(|row| items.apply_row(importer, &row)).transpose()?;
        let tag = item.and_then(|item| importer.project().get(item)).map(|item| item.tag.clone());
        let name = record.filled("asset_id").or(tag.as_deref());
        let mut asset = numbers.claim(importer, record, name, Asset::new)?;
        if let Some(name) = name {
            name.clone_into(&mut asset.number);
        }
        write_fields(record, &mut asset)?;
        // A workbook stores a cell that shows 5% as 0.05.
        let is_share = |rate: &f64| record.was_number("discount_percent") && 0.0 < *rate && *rate < 1.0;
        if let Some(rate) = asset.discount_percent.filter(is_share) {
            let meant = crate::geometry::snap(rate * 100.0);
            importer.note(
                record,
                format!("The discount was read as {rate}%. For {meant}%, write {meant} in a plain cell."),
            );
        }

        if let Some(listed) = record.new_list("items", &tags(importer.project(), &asset)) {
            asset.items = listed
                .iter()
                .map(|tag| tags_known.existing(importer.project(), tag))
                .collect::<Result<_, _>>()?;
        }
        asset.items.extend(item);
        let id = asset.id;
        let parent = record.filled("parent").map(|parent| numbers.existing(parent, "asset")).transpose()?;
        importer.edit.put(asset.clone());
        if record.text("parent").is_some() {
            importer.edit.set_parent(id, parent).map_err(|refusal| refusal.0)?;
        }
        numbers.add(&asset);
        Ok(Applied::from(id))
    });
    items.finish(importer);
}
