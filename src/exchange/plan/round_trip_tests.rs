//! Plots the storeys of real models, which are not part of this project, and reads them back: see tests/corpus.rs.

use glam::DVec2;

use super::Wishes;
use super::plot::{Plot, WallStyle, pdf};
use crate::edit::BuildingModel;
use crate::exchange::{Contents, ReadProgress, cad, read};
use crate::geometry::{Bounds, Outline};
use crate::model::{Kind, Project, Space, StoreyId};

/// Returns a plot of a storey, with each room numbered by its place in `rooms`.
fn plot(model: &BuildingModel, storey: StoreyId, rooms: &[&Space], style: WallStyle) -> Option<Plot> {
    let is_here = |space: Option<_>| rooms.iter().any(|room| Some(room.id) == space);
    let here = || {
        model
            .elements
            .iter()
            .filter(|part| !part.raised && (part.storey == Some(storey) || is_here(part.space)))
    };
    let of = |kinds: &[Kind]| {
        let parts = here()
            .filter(|part| kinds.contains(&part.kind))
            .filter_map(|part| Some(part.footprint(part.pose?)));
        parts.fold(Outline::default(), |all, part| all.union(&part))
    };
    let walls = of(&[Kind::Wall, Kind::Column]).difference(&of(&[Kind::Door, Kind::Window]));
    let sheet = walls.bounds()?.grown(3.0);
    let mut plot = Plot::default();
    (plot.origin, plot.paper_m) = (-sheet.min, sheet.size());
    plot.walls(&walls, style);
    for (part, pose) in here().filter_map(|part| Some((part, part.pose?))) {
        let half = part.size_m() / 2.0;
        match part.kind {
            Kind::Wall | Kind::Column => {}
            Kind::Door if half.x < 0.7 => plot.door(
                pose.world_from_local(half * DVec2::new(-1.0, 1.0)),
                pose.world_from_local(half),
                1.0,
            ),
            _ => plot.path(
                0.01,
                Bounds::between(-half, half).corners().map(|corner| pose.world_from_local(corner)),
                "s",
            ),
        }
    }
    for (number, room) in (101..).zip(rooms) {
        plot.text(&number.to_string(), room.outline.inner_point()?, 0.2);
    }
    Some(plot)
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn plotted_storeys_give_their_rooms_back() {
    let corpus = std::path::PathBuf::from(
        std::env::var("MOVEDAY_CORPUS").expect("MOVEDAY_CORPUS names the corpus folder"),
    );
    let styles = [WallStyle::Faces, WallStyle::OnePen, WallStyle::Triangles];
    let (mut all, mut right) = (0, [0; 3]);
    for file in ["Office_A.ifc", "AC20-Institute.ifczip", "Smiley-West.ifc", "DigitalHub.ifczip"] {
        let Ok(Contents::Building(import)) = read(&corpus.join("ifc").join(file), &ReadProgress::default())
        else {
            panic!("{file}")
        };
        let on = |storey: StoreyId| {
            import
                .model
                .spaces
                .iter()
                .filter(|room| room.storey == storey && room.outline.area_m2() > 1.0)
                .collect::<Vec<_>>()
        };
        let storey = import
            .model
            .storeys
            .iter()
            .map(|storey| storey.id)
            .max_by_key(|storey| on(*storey).len())
            .unwrap();
        let rooms = on(storey);
        all += rooms.len();
        for (style, right) in styles.into_iter().zip(&mut right) {
            let plot = plot(&import.model, storey, &rooms, style).unwrap();
            let origin = plot.origin;
            let wishes = Wishes { ratio: Some(100.0), storey: Some("Read".to_owned()), ..Wishes::default() };
            let set = cad::tests::read(pdf(&[plot]), &wishes, &Project::default()).unwrap();
            let is_right = |(number, room): &(u32, &&Space)| {
                let truth = room.outline.mapped(|point| point + origin);
                let mut found = set.plans[0]
                    .recognised
                    .reading
                    .rooms
                    .iter()
                    .filter(|found| found.number == number.to_string());
                found.any(|found| {
                    found.outline.intersection(&truth).area_m2() > found.outline.union(&truth).area_m2() * 0.9
                })
            };
            let count = (101..).zip(&rooms).filter(is_right).count();
            println!("{file}, {style:?}: {count} of {}", rooms.len());
            *right += count;
        }
    }
    println!("Of {all} rooms, these share 90% of their floor with the model's: {right:?}");
    assert!(right.iter().all(|right| right * 10 > all * 7));
}
