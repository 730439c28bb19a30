//! Reading and writing other programs' files.

mod archive;
pub mod cad;
pub mod calendar;
pub mod cobie;
#[cfg(test)]
mod enclosure_tests;
mod guard;
mod handover;
pub mod ifc;
#[cfg(test)]
mod mutation_tests;
mod pdf;
pub mod plan;
mod progress;
mod raster;
pub mod scan;
pub mod sheet;

use std::path::Path;

pub use handover::Handover;
pub use progress::ReadProgress;

use crate::model::Project;
use crate::store::{self, FileError};
use crate::tables::Sheet;

const LARGEST_FILE_MB: u64 = 2_000;

/// What a file turned out to hold.
pub enum Contents {
    Project(Box<Project>),
    Building(Box<ifc::BuildingImport>),
    Sheets(Vec<Sheet>),
    Plan(Box<plan::PlanFile>),
}

/// Reads a project, building, floor plan or sheet. The content decides which it is; the extension sets the size
/// limit, and is a fallback for content that is not recognised.
pub fn read(path: &Path, progress: &ReadProgress) -> Result<Contents, FileError> {
    let limit_mb = match extension(path).as_str() {
        "csv" | "tsv" | "txt" | "xlsx" | "xls" | "ods" => sheet::LARGEST_FILE_MB,
        "dxf" | "dwg" => cad::LARGEST_FILE_MB,
        "pdf" | "png" | "jpg" | "jpeg" => plan::LARGEST_FILE_MB,
        _ => LARGEST_FILE_MB,
    };
    let bytes = store::read_file(path, limit_mb)?;
    contents(bytes, path, progress).map_err(|cause| FileError::new("read", path, cause))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn contents(bytes: Vec<u8>, path: &Path, progress: &ReadProgress) -> Result<Contents, String> {
    let name = &path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = extension(path);
    let extension = extension.as_str();
    if bytes.trim_ascii().is_empty() {
        Err("the file is empty.".to_owned())
    } else if store::looks_like_project(&bytes) {
        store::from_bytes(&bytes).map(|project| Contents::Project(project.into()))
    } else if plan::PlanFile::looks_like_plan(&bytes) {
        plan::PlanFile::open(bytes, name, Some(path), progress).map(|plan| Contents::Plan(plan.into()))
    } else if sheet::is_workbook(&bytes) {
        sheet::read(&bytes).map(Contents::Sheets)
    } else if ifc::looks_like_ifc(&bytes) || archive::is_zip(&bytes) || extension.starts_with("ifc") {
        ifc::read(bytes, name, progress).map(|building| Contents::Building(building.into()))
    } else if matches!(extension, "dxf" | "dwg") {
        Err("it is not a DXF or DWG drawing.".to_owned())
    } else if matches!(extension, "pdf" | "png" | "jpg" | "jpeg") {
        Err("it is not a PDF, PNG or JPEG file.".to_owned())
    } else if store::EXTENSIONS.contains(&extension) {
        store::from_bytes(&bytes).map(|project| Contents::Project(project.into()))
    } else {
        sheet::read(&bytes).map(Contents::Sheets)
    }
}
