//! Bringing the walls, doors and furniture of a building up to date from a file.

use rustc_hash::FxHashSet;

use super::{BuildingModel, ModelUpdate, fill, is_revision, named_in_moves};
use crate::edit::{Edit, TagIssuer};
use crate::model::{Destination, Element, ItemStatus, Kind, Object, Origin};
use crate::moves::{Placement, Spot};
use crate::projection::State;

impl Edit {
    /// Adds and updates the elements, and deletes the unused ones that a revised model no longer has.
    pub(super) fn take_elements(
        &mut self,
        present: State<'_>,
        model: &BuildingModel,
        update: &mut ModelUpdate,
    ) {
        let before = present.project();
        let mut tags = TagIssuer::of(&self.project);
        let in_moves = named_in_moves(before);
        let is_untouched = |old: &Element| {
            old.origin == Origin::Imported && old.assigned_to.is_empty() && !in_moves.contains(&old.id.into())
        };
        let mut added = Vec::new();
        let mut shifted = Vec::new();
        for element in &model.elements {
            let mut new = Element { origin: Origin::Imported, ..element.clone() };
            if let Some(merged) = new.space.filter(|space| self.project.get(*space).is_none()) {
                let storey = model.spaces.iter().find(|room| room.id == merged).map(|room| room.storey);
                let room =
                    storey.zip(new.pose).and_then(|(storey, pose)| present.room_at(storey, pose.position()));
                new.space = room.map(|room| room.id);
                new.storey = storey;
            }
            match (before.get(new.id), new.space.zip(new.pose)) {
                (None, _) if model.records.has(new.id.into()) => {}
                // It came from a list, and gets its shape now.
                (Some(old), _)
                    if old.pose.is_none()
                        && new.pose.is_some()
                        && old.status == ItemStatus::InUse
                        && !in_moves.contains(&old.id.into())
                        && (old.space == new.space || !new.is_item()) =>
                {
                    let Element { kind, storey, pose, raised, size, swing, origin, outline, .. } = new;
                    self.put(Element {
                        kind,
                        storey,
                        pose,
                        raised,
                        size,
                        swing,
                        origin,
                        outline,
                        ..old.clone()
                    });
                }
                (None, _) => added.push((!new.is_item() || tags.claim(&new.tag), new)),
                (Some(old), _) if !is_untouched(old) => {}
                (Some(old), _) if !old.is_item() => {
                    let Element {
                        name,
                        tag,
                        model,
                        serial_number,
                        barcode,
                        asset_identifier,
                        installed_on,
                        space,
                        own,
                        ..
                    } = old.clone();
                    self.put(Element {
                        name,
                        tag,
                        model,
                        serial_number,
                        barcode,
                        asset_identifier,
                        installed_on,
                        own,
                        space: new.space.or(space),
                        ..new
                    });
                }
                (Some(old), Some((room, pose))) => {
                    // A desk may have been described anew, to face its chair, so only where it stands counts.
                    let is_desk = present.seat_of_desk(old.id).is_some();
                    if old.pose.is_some_and(|old| old.position().distance(pose.position()) > 0.01) {
                        let pose = old.pose.filter(|_| is_desk).map_or(pose, |old| old.at(pose.position()));
                        let seat = old.space.filter(|seat| present.room_of(*seat) == room && !is_desk);
                        let to = Destination::Space(seat.unwrap_or(room));
                        shifted.push(Placement { subject: old.id.into(), to, spot: Spot::Exactly(pose) });
                    }
                }
                (Some(_), None) => {}
            }
        }
        for (keeps_tag, element) in added {
            let tag = if keeps_tag { element.tag.clone() } else { tags.next(element.class) };
            self.put(Element { tag, ..element });
        }
        for new in model.elements.iter().filter(|new| new.is_item()) {
            self.change(before.get(new.id).map(|old| old.id), |old| {
                fill(&mut old.serial_number, &new.serial_number);
                fill(&mut old.barcode, &new.barcode);
                fill(&mut old.asset_identifier, &new.asset_identifier);
                old.installed_on = old.installed_on.or(new.installed_on);
            });
        }
        update.moved_items = shifted.len();
        self.correct(&shifted);
        self.change(shifted.iter().filter_map(|placement| placement.subject.item()), |item| {
            item.origin = Origin::Imported
        });

        let listed: FxHashSet<_> = model.elements.iter().map(|element| element.id).collect();
        let is_here = |old: &&Element| {
            model.storeys.iter().any(|storey| Some(storey.id) == present.storey_of(old.id.into()))
        };
        let old = before.elements.iter().filter(|old| old.origin == Origin::Imported).filter(is_here);
        let (items, fabric): (Vec<&Element>, Vec<&Element>) = old.partition(|old| old.is_item());
        let has_most = |old: &[&Element]| {
            is_revision(old.iter().filter(|old| listed.contains(&old.id)).count(), old.len())
        };
        let has_new_fabric = is_revision(update.known_rooms, model.rooms().count())
            && model.elements.iter().any(|element| matches!(element.kind, Kind::Wall | Kind::Door));
        let in_assets: FxHashSet<_> = before.assets.iter().flat_map(|asset| &asset.items).collect();
        let is_unused = |old: &&&Element| {
            !listed.contains(&old.id)
                && is_untouched(old)
                && present.seat_of_desk(old.id).is_none()
                && !in_assets.contains(&old.id)
        };
        let has_most_items = has_most(&items);
        let mut gone: Vec<_> = items
            .iter()
            .filter(|_| has_most_items)
            .filter(is_unused)
            .map(|old| Object::from(old.id))
            .collect();
        update.removed_items = gone.len();
        let lost_desks = items.iter().filter(|old| has_most_items && !listed.contains(&old.id));
        for (desk, seat) in lost_desks.filter_map(|desk| Some((desk, present.seat_of_desk(desk.id)?))) {
            if is_untouched(desk)
                && present.people_at(seat).is_empty()
                && !in_moves.contains(&seat.into())
                && !in_assets.contains(&desk.id)
            {
                gone.extend([Object::from(seat), desk.id.into()]);
                update.removed_seats += 1;
            } else {
                self.change([seat], |seat| seat.origin = Origin::Vanished);
                update.vanished.push(seat);
            }
        }
        if has_new_fabric || has_most(&fabric) {
            gone.extend(fabric.iter().filter(is_unused).map(|old| Object::from(old.id)));
        }
        if !gone.is_empty() {
            self.remove_with_links(&gone);
        }
    }
}
