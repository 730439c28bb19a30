//! Reading and writing other programs' files.

mod archive;
pub mod cad;
pub mod calendar;
pub mod cobie;
#[cfg(test)]
mod enclosure_tests;
pub mod ifc;
mod progress;
pub mod scan;
pub mod sheet;

use std::path::Path;

use jiff::civil::Date;
pub use progress::Progress;

use crate::edit::Edit;
use crate::model::*;
use crate::planning::{Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::Sheet;
use crate::text::{counted, listed};

const LARGEST_FILE_MB: u64 = 2_000;

/// What a file turned out to hold.
pub enum Contents {
    Project(Box<Project>),
    Building(Box<ifc::BuildingImport>),
    Sheets(Vec<Sheet>),
    Drawing(Box<cad::Cad>),
    Scan(scan::Scan),
}

/// Tells projects, buildings, drawings, pictures and sheets apart by what is in the file; its name only helps to word a refusal.
pub fn read(path: &Path, progress: &Progress) -> Result<Contents, FileError> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let limit_mb = match extension.as_str() {
        "csv" | "tsv" | "txt" | "xlsx" | "xls" | "ods" => sheet::LARGEST_FILE_MB,
        "dxf" | "dwg" => cad::LARGEST_FILE_MB,
        "pdf" | "png" | "jpg" | "jpeg" => scan::LARGEST_FILE_MB,
        _ => LARGEST_FILE_MB,
    };
    let bytes = store::read_file(path, limit_mb)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let contents = if bytes.trim_ascii().is_empty() {
        Err("the file is empty.".to_owned())
    } else if store::looks_like_project(&bytes) {
        store::from_bytes(&bytes).map(|project| Contents::Project(project.into()))
    } else if scan::looks_like_scan(&bytes) {
        scan::Scan::read(bytes, &name).map(Contents::Scan)
    } else if cad::looks_like_cad(&bytes) {
        cad::read(bytes, &name, progress).map(|drawing| Contents::Drawing(drawing.into()))
    } else if sheet::is_workbook(&bytes) {
        sheet::read(&bytes).map(Contents::Sheets)
    } else if ifc::looks_like_ifc(&bytes) || archive::is_zip(&bytes) || extension.starts_with("ifc") {
        ifc::read(bytes, &name, progress).map(|building| Contents::Building(building.into()))
    } else if matches!(extension.as_str(), "dxf" | "dwg") {
        Err("it is not a DXF or DWG drawing.".to_owned())
    } else if matches!(extension.as_str(), "pdf" | "png" | "jpg" | "jpeg") {
        Err("it is not a PDF, PNG or JPEG file.".to_owned())
    } else if extension == "ron" {
        store::from_bytes(&bytes).map(|project| Contents::Project(project.into()))
    } else {
        sheet::read(&bytes).map(Contents::Sheets)
    };
    contents.map_err(|cause| FileError::new("read", path, cause))
}

vocabulary! {
    /// The formats in which a whole project is given to other programs.
    #[derive(Copy)]
    Handover {
        Ifc = "ifc" "IFC4",
        Cobie = "cobie" "COBie",
    }
}

impl Handover {
    pub fn ending(self) -> &'static str {
        if self == Self::Ifc { "ifc" } else { "xlsx" }
    }

    /// The file, and a few words for what is in it. With a schedule in `projection`, the others are left out.
    pub fn file(
        self,
        projection: &Projection,
        moment: Moment,
        today: Date,
    ) -> Result<(Vec<u8>, String), String> {
        let mut edit = Edit::new(Edit::as_of(projection, moment));
        if self == Self::Cobie {
            return cobie::export(edit.project(), today);
        }
        let project = &projection.project;
        let is_other = |other: &&Schedule| {
            projection
                .schedule
                .is_some_and(|id| !project.is_within(other.id, id) && !project.is_within(id, other.id))
        };
        let others = Vec::from_iter(project.schedules.iter().filter(is_other).map(|other| other.id.into()));
        if !others.is_empty() {
            edit.delete(&others);
        }
        let project = edit.project();
        let what = listed([
            counted(project.spaces.iter().filter(|space| !space.is_retired).count(), "space", "spaces"),
            counted(project.people.len(), "person", "people"),
            counted(project.lines.len(), "move", "moves"),
        ]);
        Ok((ifc::write(project, today).into_bytes(), what))
    }
}
