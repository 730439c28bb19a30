//! The walls, doors and furniture of a storey.

use rustc_hash::FxHashSet;

use super::colouring::Colourer;
use super::symbols::{self, Stacking, SymbolCache};
use super::{Figure, Ink, LegendEntry, Region};
use crate::geometry::Pose;
use crate::model::{Element, ElementId, Kind, StoreyId};
use crate::projection::State;

/// An element, with the number of figures that are its own.
struct DrawnElement {
    element: ElementId,
    stacking: Stacking,
    figures: usize,
}

/// The drawn elements of a storey. Each list runs from the bottom of the drawing up.
#[derive(Default)]
pub struct DrawnElements {
    pub figures: Vec<Figure>,
    pub walls: Vec<Region>,
    /// The regions of all the elements but the walls.
    pub elements: Vec<Region>,
    pieces: Vec<DrawnElement>,
    pub(super) legend: Vec<LegendEntry>,
}

impl DrawnElements {
    pub(super) fn on_storey(state: State<'_>, storey: StoreyId, colourer: &Colourer<'_>) -> Self {
        let in_rooms = state.rooms(storey).flat_map(|room| state.elements_in(room.id));
        Self::of(state, in_rooms.chain(state.loose_elements(storey)), colourer)
    }

    fn of<'a>(
        state: State<'_>,
        elements: impl Iterator<Item = &'a Element>,
        colourer: &Colourer<'_>,
    ) -> Self {
        let mut elements: Vec<(&Element, Pose)> = elements
            .filter(|element| element.is_item() || !element.raised)
            .filter_map(|element| Some((element, state.pose_of(element)?)))
            .collect();
        elements.sort_by_cached_key(|(element, _)| symbols::stacking(element));
        let openings: Vec<_> =
            elements.iter().filter(|(element, _)| element.wall.is_some()).copied().collect();
        let mut things = Self::default();
        let mut stencils = SymbolCache::default();
        things.figures.reserve(elements.len() * 2);
        things.elements.reserve(elements.len());
        for (element, pose) in elements {
            let own = openings.iter().filter(|(opening, _)| opening.wall == Some(element.id));
            let first = things.figures.len();
            match element.kind {
                Kind::Wall => things.figures.extend(symbols::wall(element, pose, own.copied())),
                _ => stencils.draw(element, pose, &mut things.figures),
            }
            if let Some(entry) = colourer.item_entry(element.id) {
                for figure in &mut things.figures[first..] {
                    figure.fill = figure.fill.map(|_| Ink::Wash(entry.colour));
                    figure.stroke = Ink::Solid(entry.colour);
                }
                things.legend.push(entry);
            }
            let stacking = symbols::stacking(element);
            let figures = things.figures.len() - first;
            things.pieces.push(DrawnElement { element: element.id, stacking, figures });
            let regions = if element.kind == Kind::Wall { &mut things.walls } else { &mut things.elements };
            regions.extend(Region::new(element.id, symbols::reach(element, pose)));
        }
        things
    }

    /// Draws the `moved` items again where `state` has them. No item may have a colour of its own.
    pub(super) fn after(
        mut self,
        moved: &FxHashSet<ElementId>,
        state: State<'_>,
        storey: StoreyId,
        colourer: &Colourer<'_>,
    ) -> Self {
        self.remove(moved);
        let rooms: FxHashSet<_> =
            moved.iter().filter_map(|item| Some(state.room_of(state.space_of(*item)?))).collect();
        let in_rooms = state
            .rooms(storey)
            .filter(|room| rooms.contains(&room.id))
            .flat_map(|room| state.elements_in(room.id));
        for item in in_rooms.chain(state.loose_elements(storey)).filter(|item| moved.contains(&item.id)) {
            let drawn = Self::of(state, std::iter::once(item), colourer);
            let stacking = symbols::stacking(item);
            let place = self.pieces.partition_point(|piece| piece.stacking <= stacking);
            let first: usize = self.pieces[..place].iter().map(|piece| piece.figures).sum();
            self.figures.splice(first..first, drawn.figures);
            self.pieces.splice(place..place, drawn.pieces);
            let place = self.elements.partition_point(|region| {
                let element = region.object.id().and_then(|id| state.project().get(id));
                element.is_some_and(|element| symbols::stacking(element) <= stacking)
            });
            self.elements.splice(place..place, drawn.elements);
        }
        self
    }

    fn remove(&mut self, items: &FxHashSet<ElementId>) {
        let mut end = self.figures.len();
        for piece in self.pieces.iter().rev() {
            let own = end - piece.figures..end;
            end = own.start;
            if items.contains(&piece.element) {
                self.figures.drain(own);
            }
        }
        self.pieces.retain(|piece| !items.contains(&piece.element));
        self.elements.retain(|region| region.object.id().is_none_or(|id| !items.contains(&id)));
    }
}
