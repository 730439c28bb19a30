//! Contacts, and turning typed names into references to people, departments and contacts.

use super::{Edit, Outcome};
use crate::model::{
    Contact, ContactId, ContactKind, Department, GlobalId, Id, Object, Party, Person, Project, Record,
    RegisterVisitor,
};
use crate::text::identity_key;

/// Calls `change` on each party that `is_wanted` accepts, in every register.
struct Rewriter<'a> {
    edit: &'a mut Edit,
    is_wanted: &'a dyn Fn(&Party) -> bool,
    change: &'a dyn Fn(&mut Edit, ContactKind, &Party) -> Party,
}

impl RegisterVisitor for Rewriter<'_> {
    fn visit<T: Record>(&mut self) {
        let register = T::register(&self.edit.project).clone();
        for record in register.iter().filter(|record| record.parties().into_iter().any(self.is_wanted)) {
            let mut record = record.clone();
            for (kind, party) in record.parties_mut().into_iter().filter(|(_, party)| (self.is_wanted)(party))
            {
                *party = (self.change)(self.edit, kind, party);
            }
            T::register_mut(&mut self.edit.project).put(record);
        }
    }
}

impl Edit {
    pub fn save_contact(&mut self, mut contact: Contact) -> Outcome {
        self.check_name(&mut contact)?;
        self.put_linked(contact)
    }

    /// Returns the id for a new contact: the one that follows from its name, unless a renamed contact has that.
    pub fn contact_id(&self, name: &str) -> ContactId {
        let mut id = Contact::id_for(name).global();
        while self.project.contacts.get(id.typed()).is_some() {
            id = GlobalId::derived(id.as_str());
        }
        id.typed()
    }

    /// Returns the contact, department or person of this name. A name that two people have is nobody's.
    pub fn party_named(&self, name: &str, is_exact: bool) -> Option<Party> {
        fn only<T: Record>(
            project: &Project,
            mut ids: Vec<Id<T>>,
            name: &str,
            is_exact: bool,
        ) -> Option<Id<T>> {
            if is_exact || ids.len() > 1 {
                ids.retain(|id| project.name_of(*id) == name);
            }
            ids.pop().filter(|_| ids.is_empty())
        }
        let (project, key) = (&self.project, identity_key(name));
        let contacts = self.find_by(|it: &Contact| Some(identity_key(&it.name)), key.clone());
        let departments = || self.find_by(|it: &Department| Some(identity_key(&it.name)), key.clone());
        let people = || self.find_by(|it: &Person| Some(identity_key(&it.name)), key.clone());
        only(project, contacts, name, is_exact)
            .map(Party::Contact)
            .or_else(|| only(project, departments(), name, is_exact).map(Party::Department))
            .or_else(|| only(project, people(), name, is_exact).map(Party::Person))
    }

    /// Returns the reference that a typed name stands for. An unknown name becomes a contact.
    pub(super) fn linked(&mut self, kind: ContactKind, party: &Party, is_exact: bool) -> Party {
        let Party::Typed(name) = party else { return party.clone() };
        self.party_named(name, is_exact).unwrap_or_else(|| {
            let id = self.contact_id(name);
            self.project.contacts.put(Contact::new(id, name.clone(), kind));
            Party::Contact(id)
        })
    }

    /// Makes references of the names in records that were read from a file. No name changes its spelling.
    pub fn link_parties(&mut self) {
        Project::each_register(&mut Rewriter {
            edit: self,
            is_wanted: &|party| matches!(party, Party::Typed(_)),
            change: &|edit, kind, party| edit.linked(kind, party, true),
        });
    }

    /// Leaves the names of those that are about to be deleted on the records that name them.
    pub(super) fn keep_names(&mut self, is_doomed: &dyn Fn(Object) -> bool) {
        Project::each_register(&mut Rewriter {
            edit: self,
            is_wanted: &|party| party.object().is_some_and(is_doomed),
            change: &|edit, _, party| Party::Former(party.name(&edit.project).to_owned()),
        });
    }

    pub(super) fn clear_parties(&mut self, is_wanted: &dyn Fn(&Party) -> bool) {
        Project::each_register(&mut Rewriter { edit: self, is_wanted, change: &|_, _, _| Party::Nobody });
    }
}

/// Collects the records that name one party.
struct Mentions<'a>(&'a Project, Object, Vec<Object>);

impl RegisterVisitor for Mentions<'_> {
    fn visit<T: Record>(&mut self) {
        let names_it = |record: &&T| record.parties().iter().any(|party| party.object() == Some(self.1));
        let found: Vec<_> =
            T::register(self.0).iter().filter(names_it).map(|it| T::object(it.id())).collect();
        self.2.extend(found);
    }
}

/// Returns the records that name `party`.
pub fn mentions(project: &Project, party: Object) -> Vec<Object> {
    let mut mentions = Mentions(project, party, Vec::new());
    Project::each_register(&mut mentions);
    mentions.2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::Office;
    use crate::model::{AssetId, Vocabulary};
    use crate::store::{from_bytes, to_text};

    fn with_asset() -> (Office, AssetId) {
        let mut office = Office::new();
        let asset = office.edit.make_assets(&[Vec::new()], None)[0];
        let named = office.edit.update([asset], |it| {
            (it.owner, it.user, it.responsible) = ("Acme Ltd".into(), "ann".into(), "Kim Lee".into())
        });
        named.unwrap();
        (office, asset)
    }

    fn names(project: &Project, asset: AssetId) -> [&str; 3] {
        let asset = project.get(asset).unwrap();
        [&asset.owner, &asset.user, &asset.responsible].map(|party| party.name(project))
    }

    #[test]
    fn a_typed_name_finds_a_person_or_becomes_a_contact_and_follows_a_new_name() {
        let (mut office, asset) = with_asset();
        let project = office.project().clone();
        let contacts = project.by_name::<Contact>();
        let kinds: Vec<_> = contacts.iter().map(|it| (it.name.as_str(), it.kind.word())).collect();
        assert_eq!(kinds, [("Acme Ltd", "organisation"), ("Kim Lee", "person")]);
        let Party::Person(ann) = project.get(asset).unwrap().user else { panic!("Ann is on the staff") };
        office.edit.update([ann], |it| it.name = "Ann Roe".to_owned()).unwrap();
        office.edit.update([contacts[0].id], |it| it.name = "Acme plc".to_owned()).unwrap();
        assert_eq!(names(office.project(), asset), ["Acme plc", "Ann Roe", "Kim Lee"]);
        assert_eq!(mentions(office.project(), ann.into()), [asset.into()]);

        office.edit.update([asset], |it| it.user = "Acme Ltd".into()).unwrap();
        assert_eq!(names(office.project(), asset), ["Acme plc", "Acme Ltd", "Kim Lee"]);
    }

    #[test]
    fn a_deleted_party_leaves_its_name_also_after_saving() {
        let (mut office, asset) = with_asset();
        let stored = office.project().get(asset).unwrap().clone();
        office.edit.delete(&[stored.owner.object().unwrap(), stored.user.object().unwrap()]);
        office.edit.update([asset], |it| it.name = "Pump".to_owned()).unwrap();
        let reopened = from_bytes(to_text(office.project()).unwrap().as_bytes()).unwrap();
        assert_eq!(&reopened, office.project());
        assert_eq!(names(&reopened, asset), ["Acme Ltd", "Ann", "Kim Lee"]);
        assert_eq!(reopened.contacts.len(), 1);
    }
}
