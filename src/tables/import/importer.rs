//! What the readers of all tables share.

use std::borrow::Borrow;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::places::{DEFAULT_BUILDING, Found, Places, building_is_called};
use super::report::{RowOutcome, RowReport, Unplaced};
use super::storey_names::{Level, storey_is_called};
use super::{ImportOptions, ImportReport, ImportRow, LookupError, Place, SheetLayout};
use crate::edit::{Edit, Editable};
use crate::model::{
    self, BuildingId, DepartmentId, GlobalId, Id, Object, Project, ScheduleId, SpaceId, StoreyId,
};
use crate::projection::Projection;
use crate::tables::column::DEPARTMENT;
use crate::tables::location::{DESK, PLACE, SPACE};
use crate::tables::own_columns::own_value;
use crate::tables::{Column, ColumnRole, Value};
use crate::text::{alternatives, identity_key};

/// How far apart storeys are put when a sheet gives no elevation.
const USUAL_STOREY_HEIGHT_M: f64 = 3.5;

/// One import in progress: the edit, the report, and which object each row has been matched to.
pub struct Importer<'a> {
    pub edit: &'a mut Edit,
    /// The project as it was before the import.
    pub before: &'a Projection,
    pub layout: &'a SheetLayout,
    pub options: &'a ImportOptions,
    pub report: ImportReport,
    pub places: Places,
    departments: FxHashMap<String, DepartmentId>,
    /// How often each spelling of a new department has come up.
    spellings: FxHashMap<String, usize>,
    /// The number of the row that each object was matched to.
    claims: FxHashMap<Object, usize>,
    applied: Vec<(usize, Object)>,
    /// What became of the rows that the table's own rows do not show, by their numbers.
    pub outcomes: FxHashMap<usize, RowOutcome>,
}

impl<'a> Importer<'a> {
    pub(super) fn new(
        edit: &'a mut Edit,
        before: &'a Projection,
        layout: &'a SheetLayout,
        options: &'a ImportOptions,
        report: ImportReport,
    ) -> Self {
        let departments = before
            .project
            .departments
            .iter()
            .map(|department| (identity_key(&department.name), department.id))
            .collect();
        let places = Places::of(before.present());
        Self {
            edit,
            before,
            layout,
            options,
            report,
            places,
            departments,
            spellings: FxHashMap::default(),
            claims: FxHashMap::default(),
            applied: Vec::new(),
            outcomes: FxHashMap::default(),
        }
    }

    pub fn project(&self) -> &Project {
        self.edit.project()
    }

    /// Refuses the row if `step` fails. A step must make its checks before it changes the project.
    pub fn attempt<T>(
        &mut self,
        row: &ImportRow,
        step: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Option<T> {
        step(self).map_err(|reason| self.report.refuse(row.number, reason)).ok()
    }

    /// Calls `apply` for each row. It returns the record that the row added or changed, or why the row is refused.
    pub fn each<T: model::Record>(
        &mut self,
        rows: impl IntoIterator<Item: Borrow<ImportRow>>,
        mut apply: impl FnMut(&mut Self, &ImportRow) -> Result<Id<T>, String>,
    ) {
        for row in rows {
            let row = row.borrow();
            if let Some(id) = self.attempt(row, |importer| apply(importer, row)) {
                self.applied.push((row.number, id.into()));
            }
        }
    }

    /// Works like `each`, but takes back what a refused row has changed, at the cost of a copy of the edit for each
    /// row.
    pub fn each_or_nothing<T: model::Record>(
        &mut self,
        rows: impl IntoIterator<Item: Borrow<ImportRow>>,
        mut apply: impl FnMut(&mut Self, &ImportRow) -> Result<Id<T>, String>,
    ) {
        self.each(rows, |importer, row| {
            let before = importer.edit.clone();
            apply(importer, row).inspect_err(|_| *importer.edit = before)
        });
    }

    /// Saves a record through its named operation, and returns its id.
    ///
    /// For a sheet the save is lenient, since a sheet may hold faults that `check` reports, such as two rooms with one
    /// number. A table that refuses such a row makes that check itself.
    pub fn save<T: Editable>(&mut self, record: T) -> Result<Id<T>, String> {
        let id = record.id();
        // A cell that is typed into a grid gets every check, as a field of the inspector does.
        let saved = if self.options.is_typed {
            record.save(self.edit)
        } else {
            self.edit.leniently(|edit| record.save(edit))
        };
        saved.map_err(|refusal| refusal.0)?;
        Ok(id)
    }

    /// Returns whether `record` has yet to be saved for the first time.
    pub fn is_new<T: model::Record>(&self, record: &T) -> bool {
        self.project().get(record.id()).is_none()
    }

    pub fn note(&mut self, row: &ImportRow, note: String) {
        self.report.notes.push((row.number, note));
    }

    pub fn warn(&mut self, row: &ImportRow, doubt: String) {
        self.report.warn(row.number, doubt);
    }

    /// Stores the own fields of the rows that were accepted.
    pub(super) fn set_own_fields(&mut self, rows: &[ImportRow]) {
        for column in self.layout.columns.iter().flatten().filter(|column| column.own_kind.is_some()) {
            let mut remarks = Vec::new();
            for (number, object) in &self.applied {
                let row = rows.binary_search_by_key(number, |row| row.number).map(|index| &rows[index]);
                if let Some(value) = row.ok().and_then(|row| own_value(row, **column).ok()?) {
                    self.edit.set_own_value(*object, column.key, value);
                }
                let remark =
                    |row: &&ImportRow| row.filled(**column).is_some_and(|text| text.trim().contains(' '));
                remarks.extend(
                    row.ok().filter(|row| column.own_kind == Some(model::FieldKind::YesNo) && remark(row)),
                );
            }
            for row in remarks {
                self.note(
                    row,
                    format!("Only the yes or no under “{}” is kept, and not the remark.", column.key),
                );
            }
        }
    }

    /// Returns the space that was found, and adds its note, if any, to the report.
    pub fn noted(&mut self, row: &ImportRow, found: Found) -> SpaceId {
        if let Some(note) = found.note {
            self.note(row, note);
        }
        found.space
    }

    /// Returns the record that has the row's global_id, if any. Refuses the row if that is a record of another kind.
    pub fn by_global_id<T: model::Record>(&self, row: &ImportRow) -> Result<Option<Id<T>>, String> {
        let Some(object) = row.global_id()?.and_then(|id| self.project().find(id)) else {
            return Ok(None);
        };
        let mistaken = || {
            format!("Its global_id is that of the {} “{}”.", object.nouns().0, self.project().name_of(object))
        };
        object.id().map(Some).ok_or_else(mistaken)
    }

    /// Returns the id for a new record, which is the row's global_id if it has one.
    pub fn new_id<T>(&mut self, row: &ImportRow) -> Result<Id<T>, String> {
        Ok(row.global_id()?.map_or_else(|| self.edit.new_id(), GlobalId::typed))
    }

    /// Matches the row to `object`, and refuses it if another row already is, since one of the two would be lost.
    pub fn claim(&mut self, object: impl Into<Object>, row: &ImportRow) -> Result<(), String> {
        let object = object.into();
        match *self.claims.entry(object).or_insert(row.number) {
            first if first == row.number => Ok(()),
            first => Err(format!(
                "Row {} is already about this {} ({}).",
                self.report.row_name(first),
                object.nouns().0,
                self.project().name_of(object)
            )),
        }
    }

    /// Returns the numbers of the rows that have been accepted so far, each with its object.
    pub fn applied(&self) -> impl Iterator<Item = (usize, Object)> {
        self.applied.iter().copied()
    }

    pub fn is_claimed(&self, object: impl Into<Object>) -> bool {
        self.claims.contains_key(&object.into())
    }

    /// Returns where the row puts a person or item. No room is invented: an unknown one gives `current`, and a warning.
    pub fn place_or_warn(
        &mut self,
        row: &ImportRow,
        current: Option<SpaceId>,
    ) -> Result<Option<SpaceId>, String> {
        let place = Place::of(row, &PLACE);
        if place.is_blank() {
            return Ok(if row.has(SPACE) || row.has(DESK) { None } else { current });
        }
        match self.places.find(self.edit.project(), &place, current) {
            Ok(found) => {
                // A sheet that knows only the room says nothing against the desk.
                let space = self.noted(row, found);
                Ok(current
                    .filter(|current| self.project().ancestry(*current).contains(&space))
                    .or(Some(space)))
            }
            Err(LookupError::Ambiguous(reason)) => Err(reason),
            Err(LookupError::Unknown(reason)) => {
                self.report.unplaced.push(Unplaced { row: row.number, reason });
                Ok(current)
            }
        }
    }

    /// Returns the space whose number, code or name stands under `column`, or `current` if the sheet has no such
    /// column.
    pub fn space_under(
        &mut self,
        row: &ImportRow,
        column: Column,
        current: Option<SpaceId>,
    ) -> Result<Option<SpaceId>, String> {
        let Some(text) = row.filled(column) else {
            return Ok(if row.has(column) { None } else { current });
        };
        let place = Place { was_number: row.was_number(column), by_name: true, ..Place::numbered(text) };
        let found =
            self.places.find(self.edit.project(), &place, current).map_err(LookupError::into_reason)?;
        Ok(Some(self.noted(row, found)))
    }

    pub fn department(&self, name: &str) -> Option<DepartmentId> {
        self.departments.get(&identity_key(name)).copied()
    }

    /// Returns the department of that name, which is added with `id` if there is none.
    pub fn department_or_new(&mut self, name: &str, id: Option<GlobalId>) -> Result<DepartmentId, String> {
        if let Some(known) = self.department(name) {
            if self.before.project.get(known).is_none() {
                self.count_spelling(known, name)?;
            }
            return Ok(known);
        }
        let id = id.map_or_else(|| self.edit.new_id(), GlobalId::typed);
        self.save(self.edit.new_department(id, name.to_owned()))?;
        self.departments.insert(identity_key(name), id);
        self.count_spelling(id, name)?;
        Ok(id)
    }

    /// Gives a new department the likeliest of its spellings so far: the commonest of those that have capitals.
    fn count_spelling(&mut self, department: DepartmentId, name: &str) -> Result<(), String> {
        *self.spellings.entry(name.to_owned()).or_default() += 1;
        let rank = |name: &str| (name.contains(char::is_uppercase), self.spellings.get(name).copied());
        if rank(name) > rank(&self.project().name_of(department)) {
            self.rename_department(department, name)?;
        }
        Ok(())
    }

    pub fn rename_department(&mut self, id: DepartmentId, name: &str) -> Result<(), String> {
        if self.project().name_of(id) != name {
            self.edit.rename_department(id, name).map_err(|refusal| refusal.0)?;
            self.departments.insert(identity_key(name), id);
        }
        Ok(())
    }

    /// Stores the row's department in `field`, and adds the department if it is new.
    pub fn set_department(
        &mut self,
        row: &ImportRow,
        field: &mut Option<DepartmentId>,
    ) -> Result<(), String> {
        if row.has(DEPARTMENT) {
            *field = row.filled(DEPARTMENT).map(|name| self.department_or_new(name, None)).transpose()?;
        }
        Ok(())
    }

    /// Returns the schedule for a move or task: the one that the options ask for, else the one that the row has
    /// `named`, else `current`, else the one in view, else the only one. It is added if the project lacks it.
    pub fn schedule_or_new(
        &mut self,
        named: Option<&str>,
        current: Option<ScheduleId>,
    ) -> Result<ScheduleId, String> {
        let name = self.options.schedule.as_deref().or(named);
        let implied = current.or(self.options.viewed_schedule);
        let schedules: Vec<_> = self.project().schedules.iter().collect();
        let found = match (name, &schedules[..]) {
            (Some(name), _) => schedules
                .iter()
                .find(|other| identity_key(&other.name) == identity_key(name))
                .map(|found| found.id),
            _ if implied.is_some() => implied,
            (None, []) => None,
            (None, [only]) => Some(only.id),
            (None, several) => {
                let names = alternatives(several.iter().map(|schedule| format!("“{}”", schedule.name)));
                return Err(format!("It does not say which schedule it belongs to: {names}."));
            }
        };
        match found {
            Some(id) => Ok(id),
            None => self.edit.add_schedule(name.unwrap_or("Imported moves")).map_err(|refusal| refusal.0),
        }
    }

    /// Returns the building of that name or, with no name, the only one. It is added if the project lacks it.
    pub fn building_or_new(&mut self, name: Option<&str>) -> Result<BuildingId, String> {
        let buildings = self.project().by_name::<model::Building>();
        let found = match (name, &buildings[..]) {
            (Some(name), _) => {
                buildings.iter().find(|building| identity_key(&building.name) == identity_key(name))
            }
            (None, [] | [_]) => buildings.first(),
            (None, several) => {
                return Err(format!(
                    "It does not say which building: {}.",
                    alternatives(several.iter().map(|building| &building.name))
                ));
            }
        };
        Ok(found.map(|building| building.id).unwrap_or_else(|| {
            let id = self.edit.new_id();
            self.edit.add_building(id, name.unwrap_or(DEFAULT_BUILDING));
            id
        }))
    }

    fn storeys_in(&self, building: Option<&str>) -> Vec<&model::Storey> {
        let project = self.project();
        let is_there = |storey: &&model::Storey| {
            building.is_none_or(|name| {
                project.get(storey.building).is_some_and(|own| building_is_called(own, name))
            })
        };
        project.storeys.iter().filter(is_there).collect()
    }

    /// Returns the storey of that name. One that the project lacks is added with `id`, at a guessed elevation.
    pub fn storey_or_new(
        &mut self,
        building: Option<&str>,
        name: &str,
        id: Option<GlobalId>,
    ) -> Result<StoreyId, String> {
        let storeys = self.storeys_in(building);
        // Only a storey from before the import can be meant loosely: within one sheet, two names are two storeys.
        let is_meant = |storey: &model::Storey, exactly| {
            storey_is_called(storey, name, exactly)
                && (exactly || self.before.project.has(storey.id.into()))
                && !(id.is_some() && self.is_claimed(storey.id))
        };
        let called = |exactly| storeys.iter().filter(|storey| is_meant(storey, exactly)).collect::<Vec<_>>();
        let exact = called(true);
        let found = if exact.is_empty() { called(false) } else { exact };
        match &found[..] {
            [] => {}
            [only] => return Ok(only.id),
            several => {
                let buildings =
                    alternatives(several.iter().map(|storey| self.project().name_of(storey.building)));
                return Err(format!("“{name}” could be a storey of {buildings}. Give the building."));
            }
        }
        let building = self.building_or_new(building)?;
        let top = self
            .project()
            .storeys
            .iter()
            .filter(|storey| storey.building == building)
            .map(|storey| storey.elevation_m)
            .reduce(f64::max);
        let by_name = Level::of(name).map(|level| level.height * USUAL_STOREY_HEIGHT_M);
        let elevation_m = by_name.or(top.map(|top| top + USUAL_STOREY_HEIGHT_M));
        let id = id.map_or_else(|| self.edit.new_id(), GlobalId::typed);
        self.edit.add_storey(id, building, name, elevation_m.unwrap_or(0.0));
        Ok(id)
    }

    /// Returns the storey for a new room whose row names none: the only one, or a new ground floor.
    pub fn only_storey(&mut self, building: Option<&str>) -> Result<StoreyId, String> {
        match &self.storeys_in(building)[..] {
            [] => self.storey_or_new(building, "Ground floor", None),
            [only] => Ok(only.id),
            _ => Err("It is a new room, and does not say which storey it is on.".to_owned()),
        }
    }

    /// Returns the report. Each row is judged by comparing the table before with the table after.
    pub(super) fn finish(mut self) -> ImportReport {
        let table = self.report.table;
        let after = self.edit.projection(None);
        let is_touched = after.project != self.before.project
            && self.applied.iter().any(|(_, object)| self.before.project.has(*object));
        let values = |projection: &Projection| -> FxHashMap<Object, _> {
            // Any day will do, since only derived columns depend on it.
            let rows = if is_touched { table.all_rows(projection.present(), Date::ZERO) } else { Vec::new() };
            rows.into_iter().map(|row| (row.object, row.values)).collect()
        };
        let columns = table.all_columns(&after.project);
        let old = values(self.before);
        let new = values(&after);
        for (row, object) in self.applied {
            let cells = old
                .get(&object)
                .zip(new.get(&object))
                .into_iter()
                .flat_map(|(old, new)| columns.iter().zip(old.iter().zip(new)));
            let changes =
                cells.filter(|(column, (old, new))| column.role != ColumnRole::Derived && old != new);
            let shown = |value: &Value| match value.to_string() {
                text if text.is_empty() => "(empty)".to_owned(),
                text => text,
            };
            let changes: Vec<String> = changes
                .map(|(column, (old, new))| format!("{}: {} → {}", column.title, shown(old), shown(new)))
                .collect();
            let outcome = match self.before.project.has(object) {
                false => RowOutcome::Added,
                true if changes.is_empty() => RowOutcome::Unchanged,
                true => RowOutcome::Changed(changes.join("; ")),
            };
            let outcome = self.outcomes.remove(&row).unwrap_or(outcome);
            self.report.rows.push(RowReport { row, outcome });
        }
        self.report.sort();
        self.report
    }
}
