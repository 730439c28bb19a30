use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edit, Outcome, refuse};
use crate::model::{Class, ElementId, Kind, Project};
use crate::text::{identity_key, tidy};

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

    /// Claims `tag`, and says whether it was still free.
    pub fn claim(&mut self, tag: &str) -> bool {
        !tag.is_empty() && self.taken.insert(identity_key(tag))
    }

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
    pub fn retag(&mut self, id: ElementId, tag: &str) -> Outcome {
        let tag = tidy(tag);
        if tag.is_empty() {
            return refuse("An item needs a tag, by which the movers know it.");
        }
        if let Some(other) = self
            .project
            .elements
            .iter()
            .find(|other| other.id != id && identity_key(&other.tag) == identity_key(&tag))
        {
            return refuse(format!("{} already has that tag.", other.title()));
        }
        self.change([id], |item| item.tag.clone_from(&tag));
        Ok(())
    }

    /// The class follows where the type settles it.
    pub fn set_kind(&mut self, items: &[ElementId], kind: &Kind) {
        self.change(items.iter().copied(), |item| {
            item.kind = kind.clone();
            if !matches!(kind, Kind::NotSet | Kind::UserDefined(_)) {
                item.class = kind.usual_class();
            }
        });
    }
}
