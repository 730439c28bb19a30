//! The furniture models that every project can use. One enters a project when it is first placed or changed.

use std::sync::LazyLock;

use crate::model::{Form, GlobalId, Kind, Model, ModelId, Project, Size};

/// The name and kind of each built-in model, with its width, depth and height in centimetres.
const BUILT_IN: [(&str, Kind, [u16; 3]); 30] = [
    ("Desk 140", Kind::Desk, [140, 70, 73]),
    ("Desk 160", Kind::Desk, [160, 80, 73]),
    ("Sit-stand desk", Kind::Desk, [160, 80, 73]),
    ("L-desk, left", Kind::Desk, [180, 160, 73]),
    ("L-desk, right", Kind::Desk, [180, 160, 73]),
    ("Task chair", Kind::Chair, [58, 58, 105]),
    ("Side chair", Kind::Chair, [48, 48, 82]),
    ("Round stool", Kind::Chair, [38, 38, 75]),
    ("Armchair", Kind::Sofa, [85, 80, 78]),
    ("Sofa", Kind::Sofa, [190, 80, 78]),
    ("Meeting table", Kind::Table, [340, 120, 73]),
    ("Work table", Kind::Table, [200, 100, 73]),
    ("Round table", Kind::Table, [120, 120, 73]),
    ("Café table", Kind::Table, [90, 90, 73]),
    ("Coffee table", Kind::Table, [110, 60, 42]),
    ("Low cabinet", Kind::Cabinet, [120, 45, 75]),
    ("Filing cabinet", Kind::Cabinet, [47, 62, 132]),
    ("Lockers", Kind::Cabinet, [160, 50, 180]),
    ("Pedestal", Kind::Pedestal, [40, 55, 58]),
    ("Bookcase", Kind::Shelf, [160, 35, 190]),
    ("Desk screen", Kind::Panel, [160, 4, 45]),
    ("Acoustic panel", Kind::Panel, [180, 8, 160]),
    ("Worksurface", Kind::Worksurface, [160, 80, 73]),
    ("Return worksurface", Kind::Worksurface, [100, 50, 73]),
    ("Storage tower", Kind::Storage, [50, 50, 160]),
    ("Monitor", Kind::Monitor, [55, 16, 45]),
    ("Printer", Kind::Printer, [70, 60, 115]),
    ("Plotter", Kind::Printer, [140, 65, 105]),
    ("Fridge", Kind::Appliance, [60, 60, 180]),
    ("Plant", Kind::Plant, [60, 60, 150]),
];

static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| BUILT_IN.into_iter().map(model).collect());

fn model((name, kind, centimetres): (&str, Kind, [u16; 3])) -> Model {
    let [width_m, depth_m, height_m] = centimetres.map(|length| f64::from(length) / 100.0);
    let (form, seat_height_m, adjustable): (_, _, &[&str]) = match (name, &kind) {
        ("L-desk, left", _) => (Form::CornerLeft, None, &[]),
        ("L-desk, right", _) => (Form::CornerRight, None, &[]),
        ("Round table", _) => (Form::Round, None, &[]),
        ("Round stool", _) => (Form::Round, Some(height_m), &[]),
        ("Sit-stand desk", _) => (Form::Rectangle, None, &["Height"]),
        ("Task chair", _) => (Form::Rectangle, Some(0.47), &["Seat height", "Backrest", "Armrests"]),
        (_, Kind::Chair | Kind::Sofa) => (Form::Rectangle, Some(0.44), &[]),
        _ => (Form::Rectangle, None, &[]),
    };
    Model {
        form,
        seat_height_m,
        height_m: Some(height_m),
        has_lock: matches!(kind, Kind::Cabinet | Kind::Pedestal | Kind::Storage),
        adjustable_features: adjustable.iter().map(|feature| (*feature).to_owned()).collect(),
        catalogue: "Moveday".to_owned(),
        ..Model::new(id_of(name), name.to_owned(), kind, Some(Size { width_m, depth_m }))
    }
}

/// Returns the id that the built-in model of this name has in every project.
pub fn id_of(name: &str) -> ModelId {
    GlobalId::derived(name).typed()
}

pub fn is_built_in(id: ModelId) -> bool {
    MODELS.iter().any(|model| model.id == id)
}

/// Returns the project's own version of a model, or else the built-in one.
pub fn find(project: &Project, id: ModelId) -> Option<&Model> {
    project.get(id).or_else(|| MODELS.iter().find(|model| model.id == id))
}

/// Returns the built-in models in their order, and then the project's other models by name.
pub fn all(project: &Project) -> Vec<&Model> {
    let mut others = project.by_name::<Model>();
    others.retain(|own| !own.kind.is_fabric() && MODELS.iter().all(|model| model.id != own.id));
    MODELS.iter().map(|model| project.get(model.id).unwrap_or(model)).chain(others).collect()
}
