//! What the readers of all tables share.

use std::borrow::Borrow;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::places::{Found, Places, building_is_called, storey_is_called};
use super::report::{RowOutcome, RowReport, Unplaced};
use super::{ImportOptions, ImportReport, ImportRow, LookupError, Place};
use crate::edit::Edit;
use crate::model::{self, BuildingId, DepartmentId, GlobalId, Id, Object, Project, SpaceId, StoreyId};
use crate::projection::Projection;
use crate::tables::ColumnRole;
use crate::text::{alternatives, identity_key};

/// How far apart storeys are put when a sheet gives no elevation.
const USUAL_STOREY_HEIGHT_M: f64 = 3.5;

/// The object that a row added or changed.
pub struct Applied(Object);

impl<T: model::Record> From<Id<T>> for Applied {
    fn from(id: Id<T>) -> Self {
        Self(id.into())
    }
}

pub struct Importer<'a> {
    pub edit: &'a mut Edit,
    /// The project as it was.
    pub before: &'a Projection,
    pub options: &'a ImportOptions,
    pub report: ImportReport,
    pub places: Places,
    departments: FxHashMap<String, DepartmentId>,
    /// The row that each object was matched to.
    claims: FxHashMap<Object, usize>,
    applied: Vec<(usize, Object)>,
}

impl<'a> Importer<'a> {
    pub(super) fn new(
        edit: &'a mut Edit,
        before: &'a Projection,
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
            options,
            report,
            places,
            departments,
            claims: FxHashMap::default(),
            applied: Vec::new(),
        }
    }

    pub fn project(&self) -> &Project {
        self.edit.project()
    }

    /// Refuses the row if `step` fails. A step must make its checks before it changes the project.
    pub fn attempt<T>(
        &mut self,
        record: &ImportRow,
        step: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Option<T> {
        step(self).map_err(|reason| self.report.refuse(record.row, reason)).ok()
    }

    pub fn each(
        &mut self,
        records: impl IntoIterator<Item: Borrow<ImportRow>>,
        mut apply: impl FnMut(&mut Self, &ImportRow) -> Result<Applied, String>,
    ) {
        for record in records {
            let record = record.borrow();
            let applied = self.attempt(record, |importer| apply(importer, record));
            self.applied.extend(applied.map(|Applied(object)| (record.row, object)));
        }
    }

    /// For rows that change the project before all their checks are made: a refused one is taken back.
    pub fn each_or_nothing(
        &mut self,
        records: impl IntoIterator<Item: Borrow<ImportRow>>,
        mut apply: impl FnMut(&mut Self, &ImportRow) -> Result<Applied, String>,
    ) {
        self.each(records, |importer, record| {
            let before = importer.edit.clone();
            apply(importer, record).inspect_err(|_| *importer.edit = before)
        });
    }

    pub fn note(&mut self, record: &ImportRow, note: String) {
        self.report.notes.push((record.row, note));
    }

    pub fn noted(&mut self, record: &ImportRow, found: Found) -> SpaceId {
        if let Some(note) = found.note {
            self.note(record, note);
        }
        found.space
    }

    pub fn by_global_id<T: model::Record>(&self, record: &ImportRow) -> Result<Option<Id<T>>, String> {
        let Some(object) = record.global_id()?.and_then(|id| self.project().find(id)) else {
            return Ok(None);
        };
        let mistaken = || {
            format!("Its global_id is that of the {} “{}”.", object.nouns().0, self.project().name_of(object))
        };
        object.id().map(Some).ok_or_else(mistaken)
    }

    /// The row's own global_id, if it has one.
    pub fn new_id<T>(&mut self, record: &ImportRow) -> Result<Id<T>, String> {
        Ok(record.global_id()?.map_or_else(|| self.edit.new_id(), GlobalId::typed))
    }

    /// Two rows cannot be about one object, since one of them would be lost.
    pub fn claim(&mut self, object: impl Into<Object>, record: &ImportRow) -> Result<(), String> {
        let object = object.into();
        match *self.claims.entry(object).or_insert(record.row) {
            row if row == record.row => Ok(()),
            row => Err(format!(
                "Row {row} is already about this {} ({}).",
                object.nouns().0,
                self.project().name_of(object)
            )),
        }
    }

    /// The rows that have been taken so far, each with its object.
    pub fn applied(&self) -> impl Iterator<Item = (usize, Object)> {
        self.applied.iter().copied()
    }

    pub fn is_claimed(&self, object: impl Into<Object>) -> bool {
        self.claims.contains_key(&object.into())
    }

    /// Where a person or item is. No room is invented: with an unknown one they stay as they were, with a warning.
    pub fn place_or_warn(
        &mut self,
        record: &ImportRow,
        current: Option<SpaceId>,
    ) -> Result<Option<SpaceId>, String> {
        let place = Place::of(record, "");
        if place.is_blank() {
            return Ok(current.filter(|_| record.text("space").or(record.text("desk")).is_none()));
        }
        match self.places.find(self.edit.project(), &place, current) {
            Ok(found) => {
                // A sheet that knows only the room says nothing against the desk.
                let space = self.noted(record, found);
                Ok(current
                    .filter(|current| self.project().ancestry(*current).contains(&space))
                    .or(Some(space)))
            }
            Err(LookupError::Ambiguous(reason)) => Err(reason),
            Err(LookupError::Unknown(reason)) => {
                self.report.unplaced.push(Unplaced { row: record.row, reason });
                Ok(current)
            }
        }
    }

    /// The space whose number or code stands in `column`, or `current` if the sheet has no such column.
    pub fn space_under(
        &mut self,
        record: &ImportRow,
        column: &str,
        current: Option<SpaceId>,
    ) -> Result<Option<SpaceId>, String> {
        let Some(text) = record.filled(column) else {
            return Ok(current.filter(|_| record.text(column).is_none()));
        };
        let place = Place {
            building: None,
            storey: None,
            space: Some(text),
            desk: None,
            was_number: record.was_number(column),
            by_name: true,
        };
        let found =
            self.places.find(self.edit.project(), &place, current).map_err(LookupError::into_reason)?;
        Ok(Some(self.noted(record, found)))
    }

    pub fn department(&self, name: &str) -> Option<DepartmentId> {
        self.departments.get(&identity_key(name)).copied()
    }

    pub fn department_or_new(&mut self, name: &str, id: Option<GlobalId>) -> DepartmentId {
        *self.departments.entry(identity_key(name)).or_insert_with(|| {
            let id = id.map_or_else(|| self.edit.new_id(), GlobalId::typed);
            self.edit.put(self.edit.new_department(id, name.to_owned()));
            id
        })
    }

    pub fn rename_department(&mut self, id: DepartmentId, name: &str) -> Result<(), String> {
        if self.project().name_of(id) != name {
            self.edit.rename_department(id, name).map_err(|refusal| refusal.0)?;
            self.departments.insert(identity_key(name), id);
        }
        Ok(())
    }

    pub fn write_department(&mut self, record: &ImportRow, target: &mut Option<DepartmentId>) {
        if let Some(name) = record.text("department") {
            *target = (!name.is_empty()).then(|| self.department_or_new(name, None));
        }
    }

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
                    alternatives(several.iter().map(|b| &b.name))
                ));
            }
        };
        Ok(found.map(|building| building.id).unwrap_or_else(|| {
            let id = self.edit.new_id();
            self.edit.add_building(id, name.unwrap_or("Main building"));
            id
        }))
    }

    fn storeys_in(&self, building: Option<&str>) -> Vec<&model::Storey> {
        let project = self.project();
        let is_there = |storey: &&model::Storey| {
            building
                .is_none_or(|name| project.get(storey.building).is_some_and(|b| building_is_called(b, name)))
        };
        project.storeys.iter().filter(is_there).collect()
    }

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
        match &Some(called(true)).filter(|found| !found.is_empty()).unwrap_or_else(|| called(false))[..] {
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
        let numbered =
            name.split(|c: char| !c.is_ascii_digit() && c != '-').find_map(|part| part.parse::<i8>().ok());
        let elevation_m = numbered
            .map(|n| f64::from(n) * USUAL_STOREY_HEIGHT_M)
            .or(top.map(|top| top + USUAL_STOREY_HEIGHT_M));
        let is_ground = identity_key(name).starts_with("ground");
        let id = id.map_or_else(|| self.edit.new_id(), GlobalId::typed);
        self.edit.add_storey(id, building, name, elevation_m.filter(|_| !is_ground).unwrap_or(0.0));
        Ok(id)
    }

    /// For a new room whose row names no storey.
    pub fn only_storey(&mut self, building: Option<&str>) -> Result<StoreyId, String> {
        match &self.storeys_in(building)[..] {
            [] => self.storey_or_new(building, "Ground floor", None),
            [only] => Ok(only.id),
            _ => Err("It is a new room, and does not say which storey it is on.".to_owned()),
        }
    }

    /// Judges each row by comparing the table before with the table after.
    pub(super) fn finish(mut self) -> ImportReport {
        let table = self.report.table;
        let after = self.edit.projection(None);
        let is_touched = after.project != self.before.project
            && self.applied.iter().any(|(_, object)| self.before.project.has(*object));
        let values = |projection: &Projection| -> FxHashMap<Object, _> {
            // Any day will do, since only derived columns depend on it.
            let rows = if is_touched { (table.rows)(projection.present(), Date::ZERO) } else { Vec::new() };
            rows.into_iter().map(|row| (row.object, row.values)).collect()
        };
        let (old, new) = (values(self.before), values(&after));
        for (row, object) in self.applied {
            let cells = old
                .get(&object)
                .zip(new.get(&object))
                .into_iter()
                .flat_map(|(old, new)| table.written_columns().zip(old.iter().zip(new)));
            let changes =
                cells.filter(|(column, (old, new))| column.role != ColumnRole::Derived && old != new);
            let shown = |value: &crate::tables::Value| {
                Some(value.to_string()).filter(|text| !text.is_empty()).unwrap_or("(empty)".to_owned())
            };
            let changes: Vec<String> = changes
                .map(|(column, (old, new))| format!("{}: {} → {}", column.title, shown(old), shown(new)))
                .collect();
            let outcome = match self.before.project.has(object) {
                false => RowOutcome::Added,
                true if changes.is_empty() => RowOutcome::Unchanged,
                true => RowOutcome::Changed(changes.join("; ")),
            };
            self.report.rows.push(RowReport { row, outcome });
        }
        self.report.sort();
        self.report
    }
}
