//! What stands in each kind of room.

use glam::DVec2;

use super::Builder;
use super::floor::Fit;
use crate::edit::{Outcome, workstation_at};
use crate::floorplan::catalogue;
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{Care, Element, Kind, Model, Size, Space, SpaceId};
use crate::text::letters;

/// A catalogue entry: its name, type, width and depth.
pub(super) type Product = (&'static str, Kind, f64, f64);

pub(super) const DESK: Product = ("Sit-stand desk", Kind::Desk, 1.6, 0.8);
pub(super) const TASK_CHAIR: Product = ("Task chair", Kind::Chair, 0.58, 0.58);
pub(super) const SIDE_CHAIR: Product = ("Side chair", Kind::Chair, 0.48, 0.48);
pub(super) const CABINET: Product = ("Low cabinet", Kind::Cabinet, 1.2, 0.45);
const SHELF: Product = ("Bookcase", Kind::Shelf, 1.6, 0.35);
const SOFA: Product = ("Sofa", Kind::Sofa, 1.9, 0.8);
const PLANT: Product = ("Plant", Kind::Plant, 0.6, 0.6);
pub(super) const MONITOR: Product = ("Monitor 27″", Kind::Monitor, 0.56, 0.14);
pub(super) const MEETING_TABLE: Product = ("Meeting table", Kind::Table, 3.4, 1.2);
const PRINTER: Product = ("Printer", Kind::Printer, 0.7, 0.6);
const CAFE_TABLE: Product = ("Café table", Kind::Table, 0.9, 0.9);

impl Builder {
    /// Adds an item of a product, and the product's model if the project lacks it.
    pub(super) fn item(
        &mut self,
        (name, kind, width_m, depth_m): Product,
        space: SpaceId,
        pose: Pose,
    ) -> Outcome<Element> {
        let model = catalogue::id_of(name);
        let size = Some(Size { width_m, depth_m });
        if self.edit.project().get(model).is_none_or(|known| known.size != size) {
            let built_in = catalogue::find(self.edit.project(), model).cloned();
            self.save(Model {
                size,
                ..built_in.unwrap_or_else(|| Model::new(model, name.to_owned(), kind.clone(), size))
            })?;
        }
        let item = Element::new(self.edit.new_id(), kind);
        let care = match item.kind {
            Kind::Monitor => Care::Fragile,
            Kind::Printer | Kind::Appliance => Care::Heavy,
            _ => Care::Normal,
        };
        let tag = self.tags.next(item.class);
        let item = Element {
            name: name.to_owned(),
            tag,
            model: Some(model),
            size,
            care,
            space: Some(space),
            pose: Some(pose),
            ..item
        };
        self.save(item.clone())?;
        Ok(item)
    }

    /// Adds a desk at `pose`, with its chair and its workstation.
    pub(super) fn workstation(&mut self, room: &Space, index: usize, pose: Pose) -> Outcome<Space> {
        let desk = self.item(DESK, room.id, pose)?;
        let seat =
            workstation_at(self.edit.new_id(), format!("{}-{}", room.number, letters(index)), room, &desk);
        self.save(seat.clone())?;
        self.item(TASK_CHAIR, seat.id, seat.seat.unwrap_or(pose).turned(180.0))?;
        Ok(seat)
    }

    pub(super) fn furnish(&mut self, room: &Space, fit: Fit, floor: Bounds) -> Outcome {
        let low = floor.min;
        let high = floor.max;
        let middle = floor.centre();
        let at = |x: f64, y: f64, turn_deg: f64| Pose::new(DVec2::new(x, y), turn_deg);
        let chairs_around = |table: Pose, across_m: f64, offsets: &[f64]| -> Vec<(Product, Pose)> {
            let pair = |x: &f64| {
                [(across_m, 0.0), (-across_m, 180.0)]
                    .map(|(y, turn)| (SIDE_CHAIR, at(*x, y, turn).carried(Pose::default(), table)))
            };
            offsets.iter().flat_map(pair).collect()
        };
        let cafe = |table: Pose| [vec![(CAFE_TABLE, table)], chairs_around(table, 0.68, &[0.0])].concat();
        let mut desks = Vec::new();
        let things = match fit {
            Fit::Office => {
                desks.extend([-0.95, 0.95].map(|x| at(middle.x + x, high.y - 0.75, 0.0)));
                vec![(CABINET, at(low.x + 0.26, middle.y - 0.1, 90.0))]
            }
            Fit::DirectorsOffice => {
                desks.push(at(middle.x, high.y - 0.75, 0.0));
                vec![
                    (SHELF, at(low.x + 0.21, middle.y + 0.2, 90.0)),
                    (PLANT, at(high.x - 0.45, high.y - 0.45, 0.0)),
                ]
            }
            Fit::Benches(benches, length) => {
                let aisle_m = (floor.size().x - (benches * length) as f64 * DESK.2) / (benches + 1) as f64;
                for (y, turn_deg) in [(7.3, 180.0), (6.5, 0.0), (2.9, 180.0), (2.1, 0.0)] {
                    let x = |seat: usize| {
                        low.x + aisle_m * (seat / length + 1) as f64 + DESK.2 * (seat as f64 + 0.5)
                    };
                    desks.extend((0..benches * length).map(|seat| at(x(seat), y, turn_deg)));
                }
                let screen = ("Acoustic panel", Kind::Panel, 1.8, 0.08);
                match length {
                    3 => vec![
                        (CABINET, at(high.x - 6.2, high.y - 0.26, 0.0)),
                        (CABINET, at(high.x - 4.98, high.y - 0.26, 0.0)),
                        (PRINTER, at(high.x - 3.9, high.y - 0.34, 0.0)),
                        (screen, at(high.x - 3.35, high.y - 0.95, 90.0)),
                        (PLANT, at(high.x - 0.42, high.y - 0.42, 0.0)),
                    ],
                    _ if benches == 2 => vec![(SHELF, at(high.x - 0.21, high.y - 1.6, 270.0))],
                    _ => Vec::new(),
                }
            }
            Fit::Meeting => {
                let table = at(middle.x, high.y - 1.9, 0.0);
                let things = vec![(MEETING_TABLE, table), (PLANT, at(high.x - 0.42, high.y - 0.42, 0.0))];
                [things, chairs_around(table, 0.86, &[-1.2, -0.4, 0.4, 1.2])].concat()
            }
            Fit::Kitchen => {
                let counter =
                    (("Kitchen counter", Kind::Counter, 2.8, 0.6), at(high.x - 0.31, high.y - 1.42, 270.0));
                let fridge = (("Fridge", Kind::Appliance, 0.6, 0.6), at(high.x - 0.31, high.y - 3.16, 270.0));
                [
                    vec![counter, fridge],
                    cafe(at(low.x + 1.5, high.y - 0.95, 90.0)),
                    cafe(at(low.x + 1.5, high.y - 2.5, 90.0)),
                ]
                .concat()
            }
            Fit::Reception => {
                desks.push(at(high.x - 1.9, middle.y + 0.4, 90.0));
                let table = (("Coffee table", Kind::Table, 1.1, 0.6), at(low.x + 2.6, high.y - 1.5, 0.0));
                vec![
                    (SOFA, at(low.x + 2.6, high.y - 0.5, 0.0)),
                    table,
                    (PLANT, at(low.x + 0.5, high.y - 0.5, 0.0)),
                ]
            }
            Fit::PrintRoom => {
                let machines = [(("Plotter", Kind::Printer, 1.4, 0.65), 7.6), (PRINTER, 6.0), (PRINTER, 4.8)];
                let machines = machines.map(|(machine, y)| (machine, at(low.x + 0.4, y, 90.0)));
                let shelves = [1.2, 2.85, 4.5, 6.15].map(|y| (SHELF, at(high.x - 0.21, y, 270.0)));
                [&machines[..], &shelves, &[(("Work table", Kind::Table, 2.0, 1.0), at(middle.x, 2.2, 90.0))]]
                    .concat()
            }
            Fit::Toilets | Fit::Lift | Fit::Stair => return self.fit_core(room, fit, floor),
        };
        for (index, pose) in desks.into_iter().enumerate() {
            self.workstation(room, index, pose)?;
        }
        for (product, pose) in things {
            self.item(product, room.id, pose)?;
        }
        Ok(())
    }

    /// Adds the pans of a toilet or the flights of a stair.
    fn fit_core(&mut self, room: &Space, fit: Fit, floor: Bounds) -> Outcome {
        if fit == Fit::Toilets {
            for y in [0.5, 1.4] {
                let pan = self.fabric(
                    room.storey,
                    Kind::Sanitary,
                    Pose::new(DVec2::new(floor.max.x - 0.34, floor.min.y + y), 270.0),
                );
                self.save(Element { size: Some(DVec2::new(0.4, 0.62).into()), ..pan })?;
            }
        } else if fit == Fit::Stair {
            let tread = |x: f64, step: u8| {
                Bounds::around(DVec2::new(x, 1.35 + f64::from(step) * 0.28), DVec2::new(1.9, 0.28))
            };
            let flights = [0.97, floor.size().x - 0.97]
                .into_iter()
                .flat_map(|x| (0..10).map(move |step| tread(x, step)));
            let outline = flights.flat_map(|tread| Outline::from(tread).polygons().to_vec()).collect();
            let stair = self.fabric(room.storey, Kind::Stair, Pose::new(floor.min, 0.0));
            self.save(Element { outline, ..stair })?;
        }
        Ok(())
    }
}
