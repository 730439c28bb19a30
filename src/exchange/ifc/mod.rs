//! Reads IFC2X3, IFC4 and IFC4X3, and writes IFC4.

mod desks;
mod fabric;
#[cfg(test)]
mod foreign_tests;
mod furnishings;
mod makers;
mod meshes;
mod own_set;
mod parts;
mod places;
mod products;
mod properties;
mod records;
mod report;
#[cfg(test)]
mod round_trip_tests;
mod site;
mod source;
mod step;
#[cfg(test)]
pub mod tests;
mod write;

use products::Products;
pub use report::BuildingImport;
pub use source::looks_like_ifc;
pub use write::write;

use super::ReadProgress;
use super::guard::refuse_on_panic;
use crate::edit::BuildingModel;

/// Reads a model, plain or zipped. `name` is used for a building that the file gives no name.
pub fn read(bytes: Vec<u8>, name: &str, progress: &ReadProgress) -> Result<BuildingImport, String> {
    refuse_on_panic("its geometry is damaged beyond reading.", || read_building(bytes, name, progress))
}

fn read_building(bytes: Vec<u8>, name: &str, progress: &ReadProgress) -> Result<BuildingImport, String> {
    progress.begin("Reading the file", 0.0)?;
    let text = source::step_text(bytes)?;
    let file = step::StepFile::scan(&text)?;
    let sets = own_set::OwnSets::of(&file)?;
    let products = Products::of(&file, sets.owners());

    progress.begin("Working out shapes", 0.2)?;
    let meshes = meshes::Meshes::of(&file, &products, progress)?;

    progress.begin("Finding rooms and furniture", 0.8)?;
    let mut import = BuildingImport::default();
    let places = places::Places::read(&file, &products, &meshes, name, &mut import)?;
    fabric::read(&file, &products, &meshes, &places, &mut import);
    let mut properties = properties::Properties::of(&file, &products);
    furnishings::read(&file, &products, &meshes, &places, &mut properties, &mut import);
    import.left_out = products.left_out(&file);
    import.model = BuildingModel {
        spaces: places.spaces(&mut properties),
        currency: site::currency(&file),
        site: (!sets.has_project()).then(|| site::site(&file)),
        ..import.model
    };
    parts::find_desks(&mut import.model);
    let found = records::read(&file, &products, &mut properties, &mut import.model);
    import.model.properties = properties.loose();
    import.skipped.extend(found.skipped.into_iter().chain(meshes.faults.iter().copied()));
    import.remarks = sets.restore(&file, found.project, &mut import.model);
    makers::name_makers(&file, &mut import.model);
    progress.begin("Finishing", 1.0)?;
    Ok(import)
}
