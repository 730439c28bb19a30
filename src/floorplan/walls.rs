//! The lines of a storey that bound rooms, and those that a point snaps to.

use glam::DVec2;

use crate::geometry::{Bounds, Outline, Segment, enclosure};
use crate::model::{Element, Kind, Space, StoreyId, Underlay};
use crate::projection::State;

impl<'a> State<'a> {
    pub fn underlays(self, storey: StoreyId) -> impl Iterator<Item = &'a Underlay> {
        self.project().underlays.iter().filter(move |underlay| underlay.storey == storey)
    }

    /// Returns the walls, doors, windows, columns and stairs that a plan of the storey shows.
    pub fn fabric(self, storey: StoreyId) -> impl Iterator<Item = &'a Element> {
        let in_rooms = self.rooms(storey).flat_map(move |room| self.elements_in(room.id));
        self.loose_elements(storey).chain(in_rooms).filter(|element| !element.is_item() && !element.raised)
    }

    /// Returns the edges of the storey's rooms and of the fabric that bounds them, and the segments of `paths`.
    fn lines(self, storey: StoreyId, paths: impl Iterator<Item = &'a Vec<DVec2>>) -> Vec<Segment> {
        let bounding = self.fabric(storey).filter(|part| !matches!(part.kind, Kind::Stair | Kind::Sanitary));
        let outlines = bounding.filter_map(|part| Some(part.footprint(part.pose?)));
        let outlines: Vec<_> = outlines.chain(self.rooms(storey).map(|room| room.outline.clone())).collect();
        let drawn = paths.flat_map(|path| Segment::of_path(path));
        outlines.iter().flat_map(Outline::edges).map(Segment::from).chain(drawn).collect()
    }

    /// Returns another room that lies over the middle of `room`, if there is one.
    pub fn room_over(self, room: &Space) -> Option<&'a Space> {
        let middle = room.outline.inner_point().filter(|_| room.parent.is_none())?;
        self.rooms(room.storey).find(|other| other.id != room.id && other.outline.contains(middle))
    }

    /// Returns the lines that a point on the storey can snap to, apart from those of its underlays.
    pub fn snap_lines(self, storey: StoreyId) -> Vec<Segment> {
        self.lines(storey, std::iter::empty())
    }

    /// Returns the floor that walls and other rooms enclose around `point`.
    ///
    /// An underlay's wall layers may leave it open, as they do when the facade is on another layer. The long lines of
    /// all shown layers then count too, and failing that, all their lines.
    pub fn floor_around(self, storey: StoreyId, point: DVec2) -> Result<Outline, String> {
        if let Some(room) = self.rooms(storey).find(|room| room.outline.contains(point)) {
            return Err(format!("{} is already there.", room.title()));
        }
        let with_lines_from = |shortest_m: f64| {
            let paths = self.underlays(storey).flat_map(Underlay::layers).flat_map(|layer| {
                let is_long = move |path: &&Vec<DVec2>| {
                    Bounds::of(path.iter().copied())
                        .is_some_and(|bounds| bounds.size().length() >= shortest_m)
                };
                layer.paths.iter().filter(move |path| layer.is_wall || (!layer.is_hidden && is_long(path)))
            });
            enclosure(&self.lines(storey, paths), point)
        };
        let is_under = |wall: &Element| wall.pose.is_some_and(|pose| wall.footprint(pose).contains(point));
        let is_in_wall = self.fabric(storey).any(|part| part.kind == Kind::Wall && is_under(part));
        let floor = [f64::INFINITY, 3.0, 0.0].into_iter().find_map(with_lines_from).ok_or(
            "No walls enclose that point. Draw a wall across the opening, or draw the room by its corners.",
        )?;
        let is_sliver =
            floor.grown(-0.25).bounds().is_none_or(|core: Bounds| core.size().min_element() <= 0.0);
        if is_in_wall || is_sliver {
            Err("That point lies in a wall, or in a gap too narrow for a room.".to_owned())
        } else {
            Ok(floor)
        }
    }
}
