//! Adding, changing and filling in the planner's own fields.

use super::{Edit, Outcome, refuse};
use crate::model::{FieldKind, FieldOwner, Object, OwnField, OwnValue, OwnValues, Vocabulary};
use crate::text::{capitalised, identity_key, tidy};

const MOST_FIELDS: usize = 200;

impl Edit {
    pub fn add_own_field(&mut self, mut field: OwnField) -> Outcome {
        field.name = self.free_field_name(field.owner, &field.name, None)?;
        if self.project.settings.own_fields.len() >= MOST_FIELDS {
            return refuse(format!("A project can have at most {MOST_FIELDS} own fields."));
        }
        self.project.settings.own_fields.push(field);
        Ok(())
    }

    fn free_field_name(&self, owner: FieldOwner, name: &str, old: Option<&str>) -> Outcome<String> {
        let name = tidy(name).split_whitespace().collect::<Vec<_>>().join(" ");
        let is_taken = self.project.own_field(owner, &name).is_some_and(|other| Some(&*other.name) != old);
        if name.is_empty() {
            refuse("A field needs a name.")
        } else if is_taken {
            refuse(format!("{} already have a field called “{name}”.", owner.label()))
        } else {
            Ok(name)
        }
    }

    fn change_field(&mut self, owner: FieldOwner, name: &str, change: impl FnOnce(&mut OwnField)) {
        let mut fields = self.project.settings.own_fields.iter_mut();
        if let Some(field) = fields.find(|field| field.owner == owner && field.name == name) {
            change(field);
        }
    }

    fn change_values(&mut self, object: Object, mut change: impl FnMut(&mut OwnValues)) {
        self.change(object.id::<crate::model::Person>(), |person| change(&mut person.own));
        self.change(object.id::<crate::model::Space>(), |space| change(&mut space.own));
        self.change(object.id::<crate::model::Element>(), |item| change(&mut item.own));
    }

    /// Gives the field's values and needs its new name or, with `None`, drops them.
    fn rekey(&mut self, owner: FieldOwner, name: &str, new: Option<&String>) {
        let project = self.project.clone();
        let objects: Vec<Object> = match owner {
            FieldOwner::People => project.people.iter().map(|person| person.id.into()).collect(),
            FieldOwner::Spaces => project.spaces.iter().map(|space| space.id.into()).collect(),
            FieldOwner::Items => project.elements.iter().map(|item| item.id.into()).collect(),
        };
        let has_value =
            |object: &Object| project.own_values(*object).is_some_and(|own| own.contains_key(name));
        for object in objects.into_iter().filter(has_value) {
            self.change_values(object, |values| {
                let value = values.remove(name);
                values.extend(new.cloned().zip(value));
            });
        }
        for need in &mut self.project.settings.own_fields {
            if owner == FieldOwner::Spaces && need.met_by.as_deref() == Some(name) {
                need.met_by = new.cloned();
            }
        }
    }

    pub fn rename_own_field(&mut self, owner: FieldOwner, name: &str, new: &str) -> Outcome {
        let new = self.free_field_name(owner, new, Some(name))?;
        self.rekey(owner, name, Some(&new));
        self.change_field(owner, name, |field| field.name = new);
        Ok(())
    }

    /// Removes a field with all its values.
    pub fn remove_own_field(&mut self, owner: FieldOwner, name: &str) {
        self.rekey(owner, name, None);
        self.project.settings.own_fields.retain(|field| field.owner != owner || field.name != name);
    }

    pub fn print_own_field(&mut self, owner: FieldOwner, name: &str, is_printed: bool) {
        self.change_field(owner, name, |field| field.is_printed = is_printed);
    }

    /// Makes a yes/no field of people a need, or no longer one. Spaces get a field that says which desks meet it,
    /// called "Standing desk" for "Needs standing desk", unless they have one.
    pub fn set_need(&mut self, name: &str, is_need: bool) -> Outcome {
        if !self.project.own_field(FieldOwner::People, name).is_some_and(OwnField::can_be_a_need) {
            return refuse("Only a yes/no field of people can be a need.");
        }
        let is_verb = |word: &str| {
            let verbs = "needs need requires wants braucht benötigt besoin necesita nodig a an de";
            verbs.split(' ').any(|verb| verb == word.to_lowercase())
        };
        let words: Vec<_> = name.trim_end_matches('?').split(' ').skip_while(|word| is_verb(word)).collect();
        let feature = if words.is_empty() { name.to_owned() } else { capitalised(&words.join(" ")) };
        let met_by = match self.project.own_field(FieldOwner::Spaces, &feature) {
            _ if !is_need => None,
            Some(field) if field.kind == FieldKind::YesNo => Some(field.name.clone()),
            _ => {
                self.add_own_field(OwnField::new(FieldOwner::Spaces, &feature, FieldKind::YesNo))?;
                Some(feature)
            }
        };
        self.change_field(FieldOwner::People, name, |field| field.met_by = met_by);
        Ok(())
    }

    /// Chooses which yes/no field of spaces meets a need.
    pub fn meet_need_by(&mut self, name: &str, feature: &str) {
        if self
            .project
            .own_field(FieldOwner::Spaces, feature)
            .is_some_and(|field| field.kind == FieldKind::YesNo)
        {
            self.change_field(FieldOwner::People, name, |field| {
                field.met_by = Some(feature.to_owned()).filter(|_| field.can_be_a_need())
            });
        }
    }

    /// Fills in or empties a field. A new answer to a choice is offered from then on.
    pub fn set_own_value(&mut self, object: Object, name: &str, mut value: Option<OwnValue>) {
        let Some(owner) = FieldOwner::of(object) else { return };
        self.change_field(owner, name, |field| {
            if let (FieldKind::Choice, Some(OwnValue::Text(text))) = (field.kind, &mut value) {
                let key = identity_key(text);
                match field.choices.iter().find(|choice| *choice == text || identity_key(choice) == key) {
                    Some(known) => text.clone_from(known),
                    None if field.choices.len() < MOST_FIELDS => field.choices.push(text.clone()),
                    None => {}
                }
            }
        });
        if self.project.own_values(object).is_some_and(|values| values.get(name) != value.as_ref()) {
            self.change_values(object, |values| match value.take() {
                Some(value) => _ = values.insert(name.to_owned(), value),
                None => _ = values.remove(name),
            });
        }
    }
}
