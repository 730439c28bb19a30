//! Every stored column of every table stores what it is given, and nothing else.

use super::{office, take};
use crate::edit::Edit;
use crate::fixtures::march;
use crate::model::Object;
use crate::tables::import::{ImportOptions, SheetLayout, import};
use crate::tables::{CellFormat, Column, ColumnRole, Row, Sheet, Table};

/// Sheets that give every table rows, and every column that names another record more than one name.
const SHEETS: &[&str] = &[
    "building,storey,space,seats,area_m2\nAnnex,Ground,G1,4,20\nAnnex,Ground,G2,4,30\n",
    "department,parent\nLegal,\nContracts,Legal\n",
    "person_id,name,weekdays,room\nE5,Eve,mon;tue,G1\n",
    "tag,name,assigned_to,room\nX1,Lamp,E5,G1\nX2,Fan,,G2\n",
    "schedule,person_id,item_tag,to_space,date\nRestack,E2,,2.01-A,2027-03-05\nRestack,E5,,G2,2027-03-05\n\
     Restack,,X2,,2027-03-08\nOther,,X1,G2,2027-03-09\n",
    "schedule,task,parent,start,duration_days,after,constraint_type,constraint_date\n\
     Restack,Works,,,1,,,\nRestack,Paint,Works,2027-03-01,1,,,\n\
     Restack,Clean,,2027-03-15,1,Paint,MustNotStartBefore,2027-03-02\nRestack,Check,,2027-03-22,1,,,\n",
    "department,heads\nSales,4\n",
    "from,to,daily_frequency,place\nSales,Legal,2,G1\nE1,E2,1,\n",
    "from_space,to_space,metres\nG1,G2,5\n1.01,1.02,6\n",
    "rate,amount\nperson,50\n",
    "party,kind\nAcme,organisation\n",
    "cost_schedule,description,parent,quantity,unit_cost,total\nFit-out,Walls,,,,\nFit-out,Paint,Walls,2,5,10\n\
     Fit-out,Carpet,,2,5,11\n",
    "budget,amount,base_budget\nB1,900,\nB2,100,B1\nB3,50,\n",
    "order,kind,budget,total\nO1,work,B1,10\nO2,purchase,,\n",
    "asset_id,items,original_value,parent\nA1,X1,100,\nA2,X2,200,A1\nA3,,300,\n",
    "inventory,kind,members\nAll,asset,A1\nFew,asset,A2\n",
    "criterion,lowest,highest\nWear,0,10\n",
    "asset_id,date,criterion,value\nA1,2027-02-01,Wear,2\n",
    "resource,kind,crew\nFitters,crew,\nFitter,labour,Fitters\nFilter,material,\n",
    "task_id,asset_id,every,unit,resources,parent\nM1,A1,1,month,Filter,\nM2,A2,2,month,,M1\nM3,,1,year,,\n",
];

/// Columns that only mean something together. A column is tested with the first group that has it, and the
/// whole group is set to what another row has.
const TOGETHER: &[(&str, &[&str])] = &[
    ("moves", &["person_id", "name", "item_tag"]),
    ("moves", &["from_building", "from_storey", "from_space"]),
    ("moves", &["to_building", "to_storey", "to_space"]),
    ("moves", &["schedule", "to_building", "to_storey", "to_space"]),
];

/// A table, a column, and the other columns that rightly change with it.
const CONSEQUENCES: &[(&str, &str, &[&str])] = &[
    ("moves", "schedule", &["move", "task", "date", "global_id"]),
    ("moves", "pinned", &["date"]),
    ("items", "manufacturer", &["model"]),
    ("moves", "date", &["task"]),
    ("moves", "move_type", &["task"]),
    ("moves", "person_id", &["from_building", "from_storey", "from_space"]),
    ("moves", "name", &["from_building", "from_storey", "from_space"]),
    ("moves", "item_tag", &["from_building", "from_storey", "from_space"]),
];

type Cells = Vec<(&'static str, String)>;

fn rows(edit: &mut Edit, table: &Table) -> Vec<Row> {
    (table.rows)(edit.projection(None).present(), march(1))
}

fn cell(table: &Table, row: &Row, key: &str) -> String {
    row.values[table.written_columns().position(|column| column.key == key).unwrap()].to_string()
}

/// Returns things to write under `column`: made-up values of its format, and what the table's rows have there.
fn candidates(table: &Table, column: &Column, rows: &[Row]) -> Vec<Cells> {
    let group = TOGETHER.iter().find(|(name, keys)| *name == table.name && keys.contains(&column.key));
    let copied = |keys: &[&'static str]| -> Vec<Cells> {
        rows.iter().map(|row| keys.iter().map(|key| (*key, cell(table, row, key))).collect()).collect()
    };
    if let Some((_, keys)) = group {
        return copied(keys);
    }
    let made_up = match column.format {
        CellFormat::Text => vec!["Something else", "14:30"],
        CellFormat::Choice(choices) => choices().into_iter().map(|(word, _)| word).collect(),
        CellFormat::Count | CellFormat::Measure => vec!["7"],
        CellFormat::Money => vec!["7.00"],
        CellFormat::Date => vec!["2027-03-10"],
    };
    made_up.into_iter().map(|text| vec![(column.key, text.to_owned())]).chain(copied(&[column.key])).collect()
}

/// Imports one row with `cells` for `object`, and returns whether it was accepted.
fn import_cells(edit: &mut Edit, table: &'static Table, object: Object, cells: &Cells) -> bool {
    let (mut headers, mut texts): (Vec<_>, Vec<_>) =
        cells.iter().map(|(key, text)| ((*key).to_owned(), text.clone())).unzip();
    headers.push("global_id".to_owned());
    texts.push(object.global().to_string());
    let sheet = Sheet::of_text([headers, texts]);
    let layout = SheetLayout::for_table(&sheet, table, edit.project()).unwrap();
    import(edit, &sheet, &layout, &ImportOptions::default()).unwrap().refused().next().is_none()
}

/// Looks for a row that takes a new value under `column` with no other column changing. The error says what happened.
fn check(edit: &mut Edit, table: &'static Table, column: &Column) -> Result<(), String> {
    let old_rows = rows(edit, table);
    let consequences = CONSEQUENCES.iter().find(|(name, key, _)| (*name, *key) == (table.name, column.key));
    let consequences = consequences.map_or(&[][..], |(.., keys)| keys);
    let mut fault = "no row took a new value".to_owned();
    for cells in candidates(table, column, &old_rows) {
        let (_, wanted) = cells.iter().find(|(key, _)| *key == column.key).unwrap();
        for old in old_rows.iter().filter(|old| !wanted.is_empty() && cell(table, old, column.key) != *wanted)
        {
            let mut edit = edit.clone();
            if !import_cells(&mut edit, table, old.object, &cells) {
                continue;
            }
            // A move that is given another schedule is copied there.
            let new_rows = rows(&mut edit, table);
            let is_this_row =
                |new: &&Row| new.object == old.object || old_rows.iter().all(|old| old.object != new.object);
            let mut changed = new_rows.iter().filter(is_this_row);
            let Some(new) = changed.find(|new| cell(table, new, column.key) == *wanted) else { continue };
            let others = table.written_columns().filter(|other| other.role != ColumnRole::Derived);
            let crossed: Vec<_> = others
                .map(|other| other.key)
                .filter(|key| cells.iter().all(|(given, _)| given != key) && !consequences.contains(key))
                .filter(|key| cell(table, old, key) != cell(table, new, key))
                .collect();
            if crossed.is_empty() {
                return Ok(());
            }
            fault = format!("it also changed {crossed:?}");
        }
    }
    Err(format!("{}, {}: {fault}", table.name, column.key))
}

#[test]
fn every_stored_column_takes_a_new_value_and_leaves_the_others_alone() {
    let mut edit = office();
    for sheet in SHEETS {
        take(&mut edit, sheet);
    }
    take(&mut edit, "name,to_space,date,schedule\nCat,,2027-04-30,Restack");
    let mut faults = Vec::new();
    for table in Table::importable() {
        for column in table.columns.iter().filter(|column| column.role == ColumnRole::Stored) {
            if let Err(fault) = check(&mut edit, table, column) {
                faults.push(fault);
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_table_that_is_only_exported_has_no_column_to_edit() {
    for table in crate::tables::TABLES.iter().filter(|table| table.reader.is_none()) {
        assert!(table.columns.iter().all(|column| column.role != ColumnRole::Stored), "{}", table.name);
    }
}
