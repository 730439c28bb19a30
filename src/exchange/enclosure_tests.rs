//! Tests finding rooms between walls on real files, which are not part of this project: see tests/corpus.rs.

use std::path::{Path, PathBuf};

use super::plan::Wishes;
use super::{Contents, ReadProgress, cad, read};
use crate::edit::Edit;
use crate::model::Project;

fn corpus() -> PathBuf {
    std::env::var("MOVEDAY_CORPUS").expect("MOVEDAY_CORPUS names the corpus folder").into()
}

/// Returns the areas of the rooms whose names hold `text`.
fn rooms_at(file: &str, text: &str) -> Vec<f64> {
    let bytes = std::fs::read(corpus().join("dxf").join(file)).unwrap();
    let model = cad::tests::read(bytes, &Wishes::default(), &Project::default())
        .unwrap()
        .convert(&Project::default())
        .model;
    model.spaces.iter().filter(|room| room.name.contains(text)).map(|room| room.outline.area_m2()).collect()
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn walls_give_rooms_in_drawings_that_have_no_outlines() {
    let offices = rooms_at("office-std-zh.dxf", "办公");
    let toilets = rooms_at("Escaldes-school.dxf", "W.C");
    println!("offices {offices:.0?}, toilets {toilets:.0?}");
    assert!(offices.len() == 10 && offices.iter().all(|area_m2| (85.0..215.0).contains(area_m2)));
    assert!(toilets.len() > 10 && toilets.iter().all(|area_m2| (1.0..40.0).contains(area_m2)));
}

/// Leaves out the model's spaces, and returns how many of them a click finds again within 5%, and how many there are.
fn found_again(file: &Path) -> (usize, usize) {
    let Ok(Contents::Building(mut import)) = read(file, &ReadProgress::default()) else {
        panic!("{}", file.display())
    };
    let rooms = std::mem::take(&mut import.model.spaces);
    let mut edit = Edit::new(Project::default());
    edit.add_building_model(&import.model);
    let projection = edit.projection(None);
    let is_found = |room: &&crate::model::Space| {
        let floor = room
            .outline
            .inner_point()
            .and_then(|point| projection.present().floor_around(room.storey, point).ok());
        floor.is_some_and(|floor| (floor.area_m2() / room.outline.area_m2() - 1.0).abs() < 0.05)
    };
    (rooms.iter().filter(is_found).count(), rooms.len())
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn a_click_finds_most_rooms_of_real_models_from_their_walls_alone() {
    let mut found = 0;
    let mut all = 0;
    for file in std::fs::read_dir(corpus().join("ifc")).unwrap().map(|entry| entry.unwrap().path()) {
        let (found_here, rooms) = found_again(&file);
        println!("{}: {found_here} of {rooms}", file.file_name().unwrap().display());
        found += found_here;
        all += rooms;
    }
    println!("In all: {found} of {all}");
    assert!(found * 2 > all);
}
