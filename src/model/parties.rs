//! Who owns, supplies, orders or approves something: a person, a department or an outside contact.

use serde::de::{MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ContactId, DepartmentId, Object, PersonId, Project, is_default, vocabulary};

vocabulary! {
    #[derive(Copy, Default)]
    ContactKind {
        #[default]
        Organisation = "organisation" "Organisation",
        Person = "person" "Person",
    }
}

/// An entry of the address book: an organisation or a person that is not on the staff list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contact {
    pub id: ContactId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: ContactKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub email: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub phone: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub address: String,
}

impl Contact {
    /// Returns the id that follows from a name, so that two planners who add one supplier add one.
    pub fn id_for(name: &str) -> ContactId {
        super::GlobalId::derived(&format!("The contact {name}")).typed()
    }

    pub fn new(id: ContactId, name: String, kind: ContactKind) -> Self {
        Self { id, name, kind, email: String::new(), phone: String::new(), address: String::new() }
    }
}

/// Whom a field names.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Party {
    #[default]
    Nobody,
    Person(PersonId),
    Department(DepartmentId),
    Contact(ContactId),
    /// The name of a record that was deleted, since an order outlives the people on it.
    Former(String),
    /// A name as it was typed or read from a file. Storing it makes it a reference.
    Typed(String),
}

impl From<&str> for Party {
    fn from(name: &str) -> Self {
        if name.is_empty() { Self::Nobody } else { Self::Typed(name.to_owned()) }
    }
}

impl AsRef<[Self]> for Party {
    fn as_ref(&self) -> &[Self] {
        std::slice::from_ref(self)
    }
}

impl AsMut<[Self]> for Party {
    fn as_mut(&mut self) -> &mut [Self] {
        std::slice::from_mut(self)
    }
}

impl Party {
    pub fn is_nobody(&self) -> bool {
        *self == Self::Nobody
    }

    pub fn object(&self) -> Option<Object> {
        match *self {
            Self::Person(id) => Some(id.into()),
            Self::Department(id) => Some(id.into()),
            Self::Contact(id) => Some(id.into()),
            Self::Nobody | Self::Former(_) | Self::Typed(_) => None,
        }
    }

    /// Returns the name as it is now, which is empty for nobody.
    pub fn name<'a>(&'a self, project: &'a Project) -> &'a str {
        let name = match self {
            Self::Nobody => None,
            Self::Person(id) => project.get(*id).map(|person| &person.name),
            Self::Department(id) => project.get(*id).map(|department| &department.name),
            Self::Contact(id) => project.get(*id).map(|contact| &contact.name),
            Self::Former(name) | Self::Typed(name) => Some(name),
        };
        name.map_or("", String::as_str)
    }

    pub fn names(parties: &[Self], project: &Project) -> Vec<String> {
        let named = parties.iter().filter(|party| !party.is_nobody());
        named.map(|party| party.name(project).to_owned()).collect()
    }

    /// Returns the phone number and the email address, either of which may be empty.
    pub fn phone_and_email<'a>(&self, project: &'a Project) -> [&'a str; 2] {
        let found = match *self {
            Self::Person(id) => project.get(id).map(|person| [&person.phone, &person.email]),
            Self::Contact(id) => project.get(id).map(|contact| [&contact.phone, &contact.email]),
            _ => None,
        };
        found.map(|details| details.map(String::as_str)).unwrap_or_default()
    }

    pub fn contact<'a>(&self, project: &'a Project) -> Option<&'a Contact> {
        project.get(self.object()?.id()?)
    }
}

// A reference is stored as `{"Person": id}`. Plain text is a typed name, which is all that format 1 has.
impl Serialize for Party {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (kind, value) = match self {
            Self::Nobody => return serializer.serialize_str(""),
            Self::Typed(name) => return serializer.serialize_str(name),
            Self::Person(id) => ("Person", id.global().to_string()),
            Self::Department(id) => ("Department", id.global().to_string()),
            Self::Contact(id) => ("Contact", id.global().to_string()),
            Self::Former(name) => ("Former", name.clone()),
        };
        let mut entry = serializer.serialize_map(Some(1))?;
        entry.serialize_entry(kind, &value)?;
        entry.end()
    }
}

struct PartyVisitor;

impl<'de> Visitor<'de> for PartyVisitor {
    type Value = Party;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a name, or one Person, Department, Contact or Former")
    }

    fn visit_str<E: serde::de::Error>(self, name: &str) -> Result<Party, E> {
        Ok(name.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entry: A) -> Result<Party, A::Error> {
        match entry.next_key::<String>()?.as_deref() {
            Some("Person") => entry.next_value().map(Party::Person),
            Some("Department") => entry.next_value().map(Party::Department),
            Some("Contact") => entry.next_value().map(Party::Contact),
            Some("Former") => entry.next_value().map(Party::Former),
            _ => Err(serde::de::Error::invalid_value(serde::de::Unexpected::Map, &self)),
        }
    }
}

impl<'de> Deserialize<'de> for Party {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PartyVisitor)
    }
}
