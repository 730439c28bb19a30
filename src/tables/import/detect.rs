//! Which table a sheet is.

use rustc_hash::FxHashSet;

use super::SheetLayout;
use super::evidence::Evidence;
use super::header_rows::Headers;
use super::layout::{Match, map_headers, normalised};
use crate::model::Project;
use crate::recognition::{guess_kind, guess_use};
use crate::tables::{
    ASSETS, BUDGETS, CONDITIONS, CONTACTS, COSTS, CRITERIA, Column, DEPARTMENTS, DISTANCES, INTERACTIONS,
    INVENTORIES, ITEMS, MAINTENANCE_PLAN, MAINTENANCE_SCHEDULE, MOVES, OCCUPANCY, ORDERS, PEOPLE, PROGRAMMES,
    RATES, RESOURCES, SEATS, SPACE_CHANGES, SPACES, STOREYS, Sheet, TABLES, TASKS, Table,
};
use crate::text::{identity_key, is_among, listed};

impl SheetLayout {
    /// Tells the table by its headers and its cells and, where those fit two, by what the project already has.
    pub fn detect(sheet: &Sheet, project: &Project) -> Result<Self, String> {
        let found = Headers::find(sheet, &Table::importable().collect::<Vec<_>>())?;
        let evidence = Evidence::new(sheet, found.row, project);
        let table = Self::table_of(sheet, &found, &evidence, project);
        let layout = evidence.reconsidered(Self::new(table.as_ref().unwrap_or(&&PEOPLE), found, project));
        let names_people = ["person_id", "name", "email"].iter().any(|key| layout.position(key).is_some());
        if table.is_ok() || names_people { Ok(layout) } else { table.map(|_| layout) }
    }

    /// Does what [`Self::detect`] does for a sheet that is meant for a schedule, and so does not say where people and
    /// things are now. Only Moveday's own headers still mean their table.
    pub fn detect_for_schedule(sheet: &Sheet, project: &Project) -> Result<Self, String> {
        match Self::detect(sheet, project) {
            Ok(layout) if layout.has_own_headers() || ![&PEOPLE, &ITEMS].contains(&layout.table) => {
                Ok(layout)
            }
            _ => Self::for_table(sheet, &MOVES, project),
        }
    }

    fn table_of(
        sheet: &Sheet,
        found: &Headers,
        evidence: &Evidence<'_>,
        project: &Project,
    ) -> Result<&'static Table, String> {
        let headers = &found.texts;
        let fits = |table: &'static Table, keys: &str, is_enough: &dyn Fn(&Column, Match) -> bool| {
            debug_assert!(keys.split(' ').all(|key| table.column(key).is_some()), "{}: {keys}", table.name);
            let mut found = map_headers(table, headers).into_iter().flatten();
            found.any(|(column, fit)| is_among(keys, column.key) && is_enough(column, fit))
        };
        // `tells` asks for a header that clearly means one of `keys`. A plain "Name" could be anybody's or anything's.
        let tells = |table, keys| {
            fits(table, keys, &|column, fit| {
                !fit.is_vague && (column.key != "name" || !(fit.is_key() || fit.is_by_parts()))
            })
        };
        // `has` accepts a vague header, and `may_have` one that is only understood from its parts.
        let has = |table, keys| fits(table, keys, &|_, fit| !fit.is_by_parts());
        let may_have = |table, keys| fits(table, keys, &|_, _| true);
        let read_as = |table| Self::new(table, found.clone(), project);
        let names_a_place = has(&PEOPLE, "space desk") || has(&SPACES, "space");
        let is_export = |table: &'static Table| {
            headers.len() == table.columns.len() && table.columns.iter().all(|column| has(table, column.key))
        };
        // An export may end in own fields with any names, so it is known by how it begins.
        let begins_as = |table: &&'static Table| {
            table
                .written_columns()
                .enumerate()
                .all(|(index, column)| headers.get(index).is_some_and(|header| header == column.key))
        };
        if let Some(table) = [&PEOPLE, &SPACES, &ITEMS, &SEATS].into_iter().find(begins_as) {
            return Ok(table);
        }
        let names = read_as(&PEOPLE).position("name");
        let names_people = names.is_some() && !evidence.mostly(names, |text| text.parse::<f64>().is_ok());
        let names_things =
            evidence.mostly(read_as(&ITEMS).position("name"), |name| guess_kind(name).is_some());
        // A staff list may have a column for the tag of each person's laptop.
        let is_staff_list = !tells(&ITEMS, "name class type model travels assigned_to")
            && (evidence.are_people(names)
                || (tells(&PEOPLE, "person_id")
                    && names < read_as(&ITEMS).position("tag")
                    && names_people
                    && !names_things));
        let lists_rooms = || {
            let layout = read_as(&SPACES);
            let known: FxHashSet<String> =
                project.spaces.iter().map(|space| identity_key(&space.name)).collect();
            let is_roomlike = |name: &str| guess_use(name).is_some() || known.contains(&identity_key(name));
            let (number, name) =
                (layout.position("space").or(layout.position("desk")), layout.position("name"));
            number < name
                && (project.spaces.is_empty() && layout.position("desk").is_none()
                    || evidence.mostly(name, is_roomlike))
                || name.is_some_and(|at| normalised(&headers[at]) != "name" && !evidence.are_people(name))
        };
        // What can only be exported is known by having just its columns, so that it is not taken for another table.
        if let Some(table) = TABLES.iter().find(|table| table.reader.is_none() && is_export(table)) {
            return Ok(table);
        }
        // The first table whose sign is seen wins, so the more specific ones come first.
        let signs = [
            (&CONDITIONS, has(&CONDITIONS, "criterion") && has(&CONDITIONS, "value")),
            (&CONTACTS, has(&CONTACTS, "party") && !names_a_place && !has(&PEOPLE, "name person_id")),
            (&CRITERIA, has(&CRITERIA, "criterion")),
            (
                &MAINTENANCE_SCHEDULE,
                has(&MAINTENANCE_SCHEDULE, "task_id") && has(&MAINTENANCE_SCHEDULE, "due"),
            ),
            (
                &MAINTENANCE_PLAN,
                has(&MAINTENANCE_PLAN, "task_id") && tells(&MAINTENANCE_PLAN, "asset_id every"),
            ),
            (&RESOURCES, has(&RESOURCES, "resource") && tells(&RESOURCES, "kind rate crew")),
            (&INVENTORIES, has(&INVENTORIES, "inventory") && !has(&ITEMS, "tag") && !names_a_place),
            (
                &ASSETS,
                tells(&ASSETS, "asset_id tag")
                    && !tells(&MOVES, "to_space to_desk")
                    && (tells(
                        &ASSETS,
                        "items incorporated original_value current_value replacement_cost life_years end_of_life",
                    ) || !has(&ASSETS, "tag")
                        && !names_a_place
                        && !tells(&ITEMS, "class type model assigned_to travels")),
            ),
            (
                &ORDERS,
                tells(&ORDERS, "order")
                    && !names_a_place
                    && !has(&ITEMS, "tag")
                    && (has(&ORDERS, "total") || has(&ORDERS, "kind")),
            ),
            (&BUDGETS, tells(&BUDGETS, "budget") && has(&BUDGETS, "amount")),
            (&RATES, has(&RATES, "rate") && has(&RATES, "amount") && !names_a_place && !has(&PEOPLE, "name")),
            (
                &COSTS,
                tells(&COSTS, "cost_schedule cost_use")
                    || has(&COSTS, "description")
                        && has(&COSTS, "quantity")
                        && (has(&COSTS, "unit_cost") || has(&COSTS, "total"))
                        && !names_a_place
                        && !has(&ITEMS, "tag"),
            ),
            (
                &DISTANCES,
                has(&DISTANCES, "metres")
                    && has(&DISTANCES, "from_space")
                    && !has(&PEOPLE, "name")
                    && !has(&PEOPLE, "person_id"),
            ),
            (
                &INTERACTIONS,
                has(&INTERACTIONS, "to")
                    && (tells(&INTERACTIONS, "daily_frequency importance duration_minutes")
                        || headers.len() == 2 && tells(&INTERACTIONS, "from")),
            ),
            (&OCCUPANCY, has(&OCCUPANCY, "vacant") && has(&OCCUPANCY, "occupants") && !names_a_place),
            (
                &PROGRAMMES,
                has(&PROGRAMMES, "department")
                    && tells(&PROGRAMMES, "heads seats area_m2 area_ft2")
                    && !has(&PEOPLE, "space")
                    && !has(&SPACES, "space")
                    && !has(&PEOPLE, "name")
                    && !has(&PEOPLE, "person_id"),
            ),
            (&SEATS, has(&SEATS, "main") && has(&SEATS, "weekdays")),
            (&MOVES, tells(&MOVES, "to_space to_desk from_space from_desk move_type move")),
            (&TASKS, tells(&TASKS, "task") && !tells(&PEOPLE, "person_id email")),
            (
                &SPACE_CHANGES,
                has(&SPACE_CHANGES, "change") && has(&SPACE_CHANGES, "space") && !has(&PEOPLE, "name"),
            ),
            (&PEOPLE, is_staff_list && has(&ITEMS, "tag")),
            (
                &ITEMS,
                tells(&ITEMS, "tag name travels assigned_to") && has(&ITEMS, "tag name type model global_id"),
            ),
            (&PEOPLE, tells(&PEOPLE, "person_id name email first_name last_name weekdays presence")),
            (&SPACES, evidence.are_numbered_rooms(names)),
            (
                &SPACES,
                may_have(&SPACES, "space desk") && tells(&SPACES, "use seats area_m2 area_ft2 kind parent"),
            ),
            (&ITEMS, tells(&ITEMS, "class model")),
            (
                &SPACES,
                may_have(&SPACES, "space desk")
                    && (!names_people || lists_rooms())
                    && !evidence.lists_people(found),
            ),
            (
                &ITEMS,
                has(&ITEMS, "name") && (tells(&ITEMS, "type") && !evidence.are_people(names) || names_things),
            ),
            (&PEOPLE, names_people || has(&PEOPLE, "name") || evidence.lists_people(found)),
            (&STOREYS, has(&STOREYS, "storey") && !names_a_place),
            (&DEPARTMENTS, has(&DEPARTMENTS, "department")),
        ];
        match signs.into_iter().find(|(_, is_seen)| *is_seen) {
            Some((table, _)) => Ok(table),
            None => {
                let quoted = headers
                    .iter()
                    .filter(|header| !header.is_empty())
                    .map(|header| format!("“{}”", header.chars().take(40).collect::<String>()));
                Err(format!(
                    "the headers in row {} ({}) are not those of a table that Moveday knows.",
                    sheet.rows[found.row].number,
                    listed(quoted)
                ))
            }
        }
    }
}

/// Returns the index of the first sheet that is a known table, and is `table` if one is wanted. Failing that, it is 0.
pub fn best_sheet(sheets: &[Sheet], project: &Project, table: Option<&Table>) -> usize {
    let fits = |sheet: &Sheet| {
        SheetLayout::detect(sheet, project)
            .is_ok_and(|layout| table.is_none_or(|table| layout.table == table))
    };
    sheets.iter().position(fits).unwrap_or(0)
}
