//! The rooms, walls, doors and windows of a storey.

use glam::DVec2;

use super::Builder;
use crate::edit::Outcome;
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{BuildingId, Element, Kind, Space, SpaceUse, StoreyId, Swing};

const WIDTH_M: f64 = 31.2;
const DEPTH_M: f64 = 19.0;
/// The corridor runs between these, and down to the stair.
const NORTH_M: f64 = 13.6;
const SOUTH_M: f64 = 11.6;
const PARTITION_M: f64 = 0.12;
const FACADE_M: f64 = 0.32;

/// How a room is fitted out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Office,
    DirectorsOffice,
    /// Two rows of benches: the benches in a row, and the desks on each side of a bench.
    Benches(usize, usize),
    Meeting,
    Kitchen,
    Reception,
    PrintRoom,
    Toilets,
    Lift,
    Stair,
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Bounds {
    Bounds::between(DVec2::new(left, bottom), DVec2::new(right, top))
}

/// Returns each room's number, name and fit-out, and its bounds between the middles of its walls.
fn rooms(level: u8) -> Vec<(u8, &'static str, Fit, Bounds)> {
    let north = |left, right| rectangle(left, NORTH_M, right, DEPTH_M);
    let south = |left, right| rectangle(left, 0.0, right, SOUTH_M);
    let office = |n: u8| (n, "Office", Fit::Office, north(f64::from(n - 1) * 4.2, f64::from(n) * 4.2));
    let mut rooms = match level {
        1 => vec![
            (1, "Reception", Fit::Reception, north(0.0, 8.4)),
            office(5),
            (12, "Print room", Fit::PrintRoom, south(22.0, 27.0)),
        ],
        2 => vec![office(1), office(2), office(5)],
        _ => vec![office(1), office(2), (5, "Director", Fit::DirectorsOffice, office(5).3)],
    };
    if level > 1 {
        rooms.push((12, "Team room", Fit::Benches(1, 2), south(22.0, 27.0)));
    }
    rooms.extend([
        office(3),
        office(4),
        (6, if level == 3 { "Boardroom" } else { "Meeting" }, Fit::Meeting, north(21.0, 27.0)),
        (7, "Kitchen", Fit::Kitchen, north(27.0, WIDTH_M)),
        (10, "Open office", Fit::Benches(2, 3), south(0.0, 12.6)),
        (11, "Studio", Fit::Benches(2, 2), south(12.6, 22.0)),
        (13, "WC", Fit::Toilets, rectangle(28.5, 8.4, WIDTH_M, SOUTH_M)),
        (14, "Lift", Fit::Lift, rectangle(28.5, 6.0, WIDTH_M, 8.4)),
        (15, "Stair", Fit::Stair, rectangle(27.0, 0.0, WIDTH_M, 6.0)),
    ]);
    rooms.sort_by_key(|room| room.0);
    rooms
}

/// A gap in a wall, and what fills it.
struct Opening {
    pose: Pose,
    size: DVec2,
    filler: Option<(Kind, Option<Swing>)>,
}

/// Returns the doorways and windows of the room that fills `cell`.
fn openings(fit: Fit, cell: Bounds) -> Vec<Opening> {
    let gap = |x, y, turn_deg, width, filler| Opening {
        pose: Pose::new(DVec2::new(x, y), turn_deg),
        size: DVec2::new(width, PARTITION_M),
        filler,
    };
    let door = |swing| Some((Kind::Door, swing));
    let right = cell.max.x;
    let middle = cell.centre();
    let mut openings = vec![match fit {
        Fit::Office | Fit::DirectorsOffice | Fit::Meeting => {
            gap(right - 0.75, NORTH_M, 0.0, 0.9, door(Some(Swing::Right)))
        }
        Fit::Kitchen | Fit::Reception => gap(middle.x, NORTH_M, 0.0, 2.2, None),
        Fit::Benches(1, _) | Fit::PrintRoom => {
            gap(right - 0.75, SOUTH_M, 180.0, 0.9, door(Some(Swing::Left)))
        }
        Fit::Benches(..) => gap(right - 2.0, SOUTH_M, 0.0, 2.2, None),
        Fit::Toilets => gap(cell.min.x, cell.max.y - 0.75, 270.0, 0.8, door(Some(Swing::Left))),
        Fit::Lift => gap(cell.min.x, middle.y, 90.0, 1.1, door(None)),
        Fit::Stair => gap(cell.min.x + 0.75, cell.max.y, 180.0, 1.0, door(Some(Swing::Right))),
    }];
    let beyond = (FACADE_M - PARTITION_M) / 2.0;
    let facade_y = [(cell.max.y == DEPTH_M, DEPTH_M + beyond), (cell.min.y == 0.0, -beyond)];
    for (_, y) in facade_y.into_iter().filter(|(is_outside, _)| *is_outside) {
        let bays = (cell.size().x / 3.6).round();
        let bay = |index: u8| cell.min.x + cell.size().x * (f64::from(index) + 0.5) / bays;
        let window = |x| Opening {
            size: DVec2::new(2.2, FACADE_M),
            ..gap(x, y, 0.0, 0.0, Some((Kind::Window, None)))
        };
        openings.extend((0..bays as u8).map(bay).map(window));
    }
    if fit == Fit::Reception {
        openings.push(Opening {
            size: DVec2::new(1.8, FACADE_M),
            ..gap(-beyond, 15.2, 270.0, 0.0, door(Some(Swing::Double)))
        });
    }
    openings
}

impl Builder {
    pub(super) fn build_storey(&mut self, building: BuildingId, level: u8) -> Outcome {
        let storey = self.edit.new_id();
        self.edit.add_storey(storey, building, &format!("Level {level}"), f64::from(level - 1) * 3.6);
        let inset = PARTITION_M / 2.0;
        let corridor = [
            (inset, SOUTH_M + inset),
            (27.0 + inset, SOUTH_M + inset),
            (27.0 + inset, 6.0 + inset),
            (28.5 - inset, 6.0 + inset),
        ];
        let far_end = [
            (28.5 - inset, SOUTH_M + inset),
            (WIDTH_M - inset, SOUTH_M + inset),
            (WIDTH_M - inset, NORTH_M - inset),
            (inset, NORTH_M - inset),
        ];
        let outline = Outline::ring(corridor.into_iter().chain(far_end).map(DVec2::from));
        let mut walls =
            Outline::from(rectangle(0.0, 0.0, WIDTH_M, DEPTH_M).grown(FACADE_M - inset)).difference(&outline);
        let corridor = Space::room(self.edit.new_id(), storey, format!("{level}.00"));
        self.save(Space { name: "Corridor".to_owned(), used_as: SpaceUse::Corridor, outline, ..corridor })?;

        for (number, name, fit, cell) in rooms(level) {
            let used_as = match fit {
                Fit::Office | Fit::DirectorsOffice | Fit::Benches(..) => SpaceUse::Office,
                Fit::Meeting => SpaceUse::Meeting,
                Fit::Kitchen => SpaceUse::Kitchen,
                Fit::Reception => SpaceUse::Reception,
                Fit::PrintRoom => SpaceUse::Storage,
                Fit::Toilets => SpaceUse::Toilet,
                Fit::Lift => SpaceUse::Shaft,
                Fit::Stair => SpaceUse::Stair,
            };
            let room = Space::room(self.edit.new_id(), storey, format!("{level}.{number:02}"));
            let room = Space { name: name.to_owned(), used_as, outline: cell.grown(-inset).into(), ..room };
            walls = walls.difference(&room.outline);
            for Opening { pose, size, filler } in openings(fit, cell) {
                walls = walls.difference(
                    &Outline::from(Bounds::around(DVec2::ZERO, size + DVec2::new(0.0, 0.02))).placed(pose),
                );
                if let Some((kind, swing)) = filler {
                    let element = self.fabric(storey, kind, pose);
                    self.save(Element { size: Some(size.into()), swing, ..element })?;
                }
            }
            self.save(room.clone())?;
            self.furnish(&room, fit, cell.grown(-inset))?;
        }
        let element = self.fabric(storey, Kind::Wall, Pose::default());
        self.save(Element { outline: walls, ..element })?;
        Ok(())
    }

    /// Returns a new wall, door or other part of the building, for the caller to save.
    pub(super) fn fabric(&mut self, storey: StoreyId, kind: Kind, pose: Pose) -> Element {
        Element { storey: Some(storey), pose: Some(pose), ..Element::new(self.edit.new_id(), kind) }
    }
}
