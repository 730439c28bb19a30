//! Items and their tags.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Class, Element, ElementId, Kind, Project, Space, SpaceId};
use crate::text::identity_key;

/// Hands out tags that no item has yet, such as FU-0231.
pub struct TagIssuer {
    taken: FxHashSet<String>,
    last: FxHashMap<&'static str, u32>,
}

impl TagIssuer {
    pub fn of(project: &Project) -> Self {
        Self {
            taken: project.elements.iter().map(|element| identity_key(&element.tag)).collect(),
            last: FxHashMap::default(),
        }
    }

    /// Takes `tag`, and returns whether it was still free.
    pub fn claim(&mut self, tag: &str) -> bool {
        !tag.is_empty() && self.taken.insert(identity_key(tag))
    }

    /// Takes the next free tag for an item of `class`.
    pub fn next(&mut self, class: Class) -> String {
        let prefix = match class {
            Class::Furniture => "FU",
            Class::Equipment => "EQ",
            Class::ElectricalAppliance => "EL",
            Class::SystemFurniture => "SF",
            Class::Fixed => "FX",
        };
        loop {
            let last = self.last.entry(prefix).or_default();
            *last += 1;
            let tag = format!("{prefix}-{last:04}");
            if self.claim(&tag) {
                return tag;
            }
        }
    }
}

impl Edit {
    /// Adds or replaces an item, wall, door or window.
    ///
    /// The class follows a new type, unless the save changes the class too. A desk's workstation follows its size and
    /// its pose, and a wall takes its doors and windows along.
    pub fn save_element(&mut self, mut element: Element) -> Outcome {
        let old = self.project.get(element.id).cloned();
        if self.tidy_label(&mut element) && (element.is_item() || old.is_some()) {
            return refuse("An item needs a tag, by which the movers know it.");
        }
        if let Some(other) = self.namesake(&element) {
            return refuse(format!("{} already has that tag.", other.title()));
        }
        let Some(old) = old else { return self.put_linked(element) };
        self.check_links(&element)?;

        if element.kind != old.kind && element.class == old.class {
            settle_class(&mut element);
        }
        let id = element.id;
        let is_resized = element.size != old.size || element.outline != old.outline;
        let shift = old.pose.zip(element.pose).filter(|(from, to)| from != to);
        let space = element.space;
        self.put(element);
        if let Some((from, to)) = shift {
            self.carry_openings(id, from, to);
            if space.is_some() {
                for seat in self.seats_of_desk(id) {
                    self.carry_seat(seat, space, shift, None);
                }
            }
        }
        if is_resized {
            self.refit_workstations(&[id]);
        }
        Ok(())
    }

    /// Returns the workstation that follows `desk`. Only a faulty project has more than one.
    pub(super) fn seats_of_desk(&self, desk: ElementId) -> Vec<SpaceId> {
        self.find_by(|seat: &Space| seat.desk, desk)
    }

    pub fn retag(&mut self, id: ElementId, tag: &str) -> Outcome {
        self.update([id], |item| item.tag = tag.to_owned())
    }

    /// Sets the type of `items`. The class follows where the type settles it.
    pub fn set_kind(&mut self, items: &[ElementId], kind: &Kind) {
        self.change(items.iter().copied(), |item| {
            item.kind = kind.clone();
            settle_class(item);
        });
    }
}

/// Gives `item` the usual class of its type, if the type has one.
fn settle_class(item: &mut Element) {
    if !matches!(item.kind, Kind::NotSet | Kind::UserDefined(_)) {
        item.class = item.kind.usual_class();
    }
}
