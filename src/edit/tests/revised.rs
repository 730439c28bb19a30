//! A newer model of a building that is already in the project.

use glam::dvec2;

use crate::edit::{BuildingModel, Edit};
use crate::geometry::{Bounds, Pose};
use crate::model::{Building, Element, GlobalId, Id, Kind, Project, Space, Storey};

/// Three rooms with a cabinet and a wall each. Another `export` gives everything another id.
fn model(export: &str, name: &str, width_m: f64) -> BuildingModel {
    fn id<T>(export: &str, what: &str) -> Id<T> {
        GlobalId::derived(&format!("{export} {what}")).typed()
    }
    let building = Building { id: id(export, "building"), name: name.to_owned(), code: String::new() };
    let storey = Storey {
        id: id(export, "storey"),
        name: "Level 1".to_owned(),
        code: String::new(),
        building: building.id,
        elevation_m: 0.0,
        colour: None,
    };
    let mut model = BuildingModel::default();
    for n in 1..4 {
        let corner = dvec2(f64::from(n) * 10.0, 0.0);
        let room = Space::room(id(export, &format!("room {n}")), storey.id, format!("10{n}"));
        for (kind, space, x_m) in [(Kind::Cabinet, Some(room.id), 1.0), (Kind::Wall, None, width_m)] {
            let element = Element::new(id(export, &format!("{kind:?} {n}")), kind);
            model.elements.push(Element {
                space,
                storey: Some(storey.id),
                pose: Some(Pose::new(corner + dvec2(x_m, 1.0), 0.0)),
                ..element
            });
        }
        model
            .spaces
            .push(Space { outline: Bounds::between(corner, corner + dvec2(width_m, 5.0)).into(), ..room });
    }
    BuildingModel { buildings: vec![building], storeys: vec![storey], ..model }
}

fn imported() -> Edit {
    let mut edit = Edit::new(Project::default());
    edit.add_building_model(&model("first", "Annex", 4.0));
    edit
}

#[test]
fn with_all_ids_new_rooms_are_known_by_number_and_nothing_is_doubled() {
    let mut edit = imported();
    let before = edit.project().clone();
    edit.add_building_model(&model("second", "Annex", 6.0));
    let project = edit.project();
    assert_eq!([project.buildings.len(), project.spaces.len(), project.elements.len()], [1, 3, 6]);
    assert!(before.spaces.iter().all(|room| project.get(room.id).unwrap().outline.area_m2() == 30.0));
    assert!(
        project
            .elements
            .iter()
            .filter(|wall| !wall.is_item())
            .all(|wall| wall.pose.unwrap().x_m % 10.0 == 6.0)
    );
}

#[test]
fn a_twin_building_is_another_building() {
    let mut edit = imported();
    edit.add_building_model(&model("second", "East wing", 4.0));
    assert_eq!([edit.project().buildings.len(), edit.project().spaces.len()], [2, 6]);
}

#[test]
fn another_trades_model_of_the_same_rooms_removes_nothing() {
    let mut edit = imported();
    let before = edit.project().clone();
    edit.add_building_model(&BuildingModel { elements: Vec::new(), ..model("pipes", "Annex", 4.0) });
    assert!(*edit.project() == before);
}

#[test]
fn items_follow_the_model_unless_the_planner_has_moved_them() {
    let mut edit = imported();
    let mut revised = model("first", "Annex", 4.0);
    let [own, theirs] = [0, 2].map(|index| revised.elements[index].id);
    edit.rearrange(crate::edit::When::Now, &[(own, Pose::new(dvec2(12.0, 4.0), 0.0))]).unwrap();
    for element in &mut revised.elements {
        element.pose.as_mut().unwrap().y_m = 2.0;
    }
    edit.add_building_model(&revised);
    assert_eq!([own, theirs].map(|item| edit.project().get(item).unwrap().pose.unwrap().y_m), [4.0, 2.0]);
}

#[test]
fn what_the_planner_has_deleted_stays_deleted_until_that_is_forgotten() {
    for export in ["first", "second"] {
        let mut edit = imported();
        let cabinet = edit.project().elements.iter().find(|it| it.kind == Kind::Cabinet).unwrap().clone();
        let room = edit.project().spaces.iter().find(|room| Some(room.id) != cabinet.space).unwrap().clone();
        edit.delete(&[cabinet.id.into(), room.id.into()]);
        let counts = |edit: &Edit| [edit.project().spaces.len(), edit.project().elements.len()];
        let before = counts(&edit);
        edit.add_building_model(&model(export, "Annex", 4.0));
        assert_eq!(counts(&edit), before, "{export}");
        edit.forget_deletions(room.storey);
        edit.add_building_model(&model(export, "Annex", 4.0));
        assert_eq!(counts(&edit), [3, 6], "{export}");
    }
}
