//! The walls, doors and furniture of a storey.

use rustc_hash::FxHashSet;

use super::colouring::Colourer;
use super::symbols::{self, Stacking, SymbolCache};
use super::{Figure, Ink, LegendEntry, Region};
use crate::geometry::{Bounds, Pose};
use crate::model::{Element, ElementId, Kind, StoreyId};
use crate::projection::{Changes, State};

/// An element, with the number of figures that are its own.
#[derive(Clone, Copy)]
struct DrawnElement {
    element: ElementId,
    stacking: Stacking,
    figures: usize,
    /// Whether it has a region among the `elements`.
    has_region: bool,
}

impl DrawnElement {
    /// Returns how many figures and regions `pieces` have.
    fn sizes(pieces: &[Self]) -> [usize; 2] {
        let add = |[figures, regions]: [usize; 2], piece: &Self| {
            [figures + piece.figures, regions + usize::from(piece.has_region)]
        };
        pieces.iter().fold([0, 0], add)
    }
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
            let region = Region::new(element.id, symbols::reach(element, pose));
            let has_region = region.is_some() && element.kind != Kind::Wall;
            things.pieces.push(DrawnElement { element: element.id, stacking, figures, has_region });
            if has_region { &mut things.elements } else { &mut things.walls }.extend(region);
        }
        things
    }

    /// Draws the changed items again where `state` has them, and returns their old and new bounds. No item may have a
    /// colour of its own.
    pub(super) fn update(
        &mut self,
        changes: &Changes,
        state: State<'_>,
        storey: StoreyId,
        colourer: &Colourer<'_>,
    ) -> Vec<Bounds> {
        if changes.items.is_empty() {
            return Vec::new();
        }
        let rooms: FxHashSet<_> = state.rooms(storey).map(|room| room.id).collect();
        let is_here = |item: &ElementId| {
            state.space_of(*item).is_some_and(|space| {
                let room = state.room_of(space);
                rooms.contains(&room) && state.with_parts(room).contains(&space)
            })
        };
        let mut items: Vec<_> = changes.items.iter().copied().filter(is_here).collect();
        items.sort_unstable();
        let loose = state.loose_elements(storey).filter(|item| changes.items.contains(&item.id));
        let items = items.into_iter().filter_map(|item| state.project().get(item)).chain(loose);
        let drawn = Self::of(state, items, colourer);
        let mut stirred = self.remove(&changes.items);
        stirred.extend(drawn.elements.iter().map(|region| region.bounds));

        let (mut figures, mut regions) = (drawn.figures.into_iter(), drawn.elements.into_iter());
        for layer in drawn.pieces.chunk_by(|a, b| a.stacking == b.stacking) {
            let place = self.pieces.partition_point(|piece| piece.stacking <= layer[0].stacking);
            let ([first_figure, first_region], [figure_count, region_count]) =
                (DrawnElement::sizes(&self.pieces[..place]), DrawnElement::sizes(layer));
            self.figures.splice(first_figure..first_figure, figures.by_ref().take(figure_count));
            self.elements.splice(first_region..first_region, regions.by_ref().take(region_count));
            self.pieces.splice(place..place, layer.iter().copied());
        }
        stirred
    }

    /// Removes `items`, and returns their bounds.
    fn remove(&mut self, items: &FxHashSet<ElementId>) -> Vec<Bounds> {
        let Some(first) = self.pieces.iter().position(|piece| items.contains(&piece.element)) else {
            return Vec::new();
        };
        let [first_figure, first_region] = DrawnElement::sizes(&self.pieces[..first]);
        let mut are_gone = self.pieces[first..]
            .iter()
            .flat_map(|piece| std::iter::repeat_n(items.contains(&piece.element), piece.figures));
        self.figures.extract_if(first_figure.., |_| are_gone.next() == Some(true)).for_each(drop);
        self.pieces.extract_if(first.., |piece| items.contains(&piece.element)).for_each(drop);
        let is_gone = |region: &mut Region| region.object.id().is_some_and(|id| items.contains(&id));
        self.elements.extract_if(first_region.., is_gone).map(|region| region.bounds).collect()
    }
}
