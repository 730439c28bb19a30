//! Reading a building from IFC2X3, IFC4 or IFC4X3.

mod fabric;
mod furnishings;
mod meshes;
mod places;
mod products;
mod report;
mod source;
mod step;
#[cfg(test)]
pub mod tests;

use products::Products;
pub use report::BuildingImport;
pub use source::looks_like_ifc;

use super::Progress;
use crate::edit::BuildingModel;

/// `name` stands in where the file gives its building none.
pub fn read(bytes: Vec<u8>, name: &str, progress: &Progress) -> Result<BuildingImport, String> {
    // The geometry library meets every kind of file; whatever it cannot cope with must not end the program.
    let attempt = std::panic::AssertUnwindSafe(|| read_building(bytes, name, progress));
    std::panic::catch_unwind(attempt)
        .unwrap_or_else(|_| Err("its geometry is damaged beyond reading.".to_owned()))
}

fn read_building(bytes: Vec<u8>, name: &str, progress: &Progress) -> Result<BuildingImport, String> {
    progress.begin("Reading the file", 0.0)?;
    let text = source::step_text(bytes)?;
    let file = step::StepFile::scan(&text)?;
    let products = Products::of(&file);

    progress.begin("Working out shapes", 0.2)?;
    let meshes = meshes::Meshes::of(&file, &products, progress)?;

    progress.begin("Finding rooms and furniture", 0.8)?;
    let mut import = BuildingImport::default();
    let places = places::Places::read(&file, &products, &meshes, name, &mut import)?;
    fabric::read(&file, &products, &meshes, &places, &mut import);
    furnishings::read(&file, &products, &meshes, &places, &mut import);
    import.left_out = products.left_out(&file);
    import.model = BuildingModel { spaces: places.into_spaces(), ..import.model };
    progress.begin("Finishing", 1.0)?;
    Ok(import)
}
