//! The ids of records, which are IFC GlobalIds.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use uuid::Uuid;

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/// An IFC GlobalId. It is kept as its 22 characters, because real files hold some that overflow 128 bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlobalId([u8; 22]);

/// The order is that of the characters. The first eight nearly always decide it, and compare as one number.
impl Ord for GlobalId {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let start = |id: &Self| id.0.first_chunk().copied().map(u64::from_be_bytes);
        start(self).cmp(&start(other)).then_with(|| self.0.cmp(&other.0))
    }
}

impl PartialOrd for GlobalId {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl GlobalId {
    pub fn parse(text: &str) -> Option<Self> {
        let bytes: [u8; 22] = text.as_bytes().try_into().ok()?;
        bytes.iter().all(|b| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'$')).then_some(Self(bytes))
    }

    pub fn random() -> Self {
        Self::from_uuid(Uuid::new_v4())
    }

    /// Derives an id from `seed`. A seed always gives the same id, so that reading a file twice finds the same objects.
    pub fn derived(seed: &str) -> Self {
        Self::from_uuid(Uuid::new_v5(&Uuid::NAMESPACE_OID, seed.as_bytes()))
    }

    fn from_uuid(uuid: Uuid) -> Self {
        Self(std::array::from_fn(|place| DIGITS[(uuid.as_u128() >> (6 * (21 - place))) as usize & 63]))
    }

    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }

    pub fn typed<T>(self) -> Id<T> {
        Id(self, PhantomData)
    }
}

impl fmt::Display for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The GlobalId of a `T`.
pub struct Id<T>(GlobalId, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn global(self) -> GlobalId {
        self.0
    }
}

// These are written out, because deriving them would require the same traits of `T`.
impl<T> Copy for Id<T> {}
impl<T> Eq for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T> Serialize for Id<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.as_str())
    }
}

impl<'de, T> Deserialize<'de> for Id<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct IdVisitor;
        impl Visitor<'_> for IdVisitor {
            type Value = GlobalId;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an id of 22 characters")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<GlobalId, E> {
                GlobalId::parse(text).ok_or_else(|| {
                    E::custom(format!("“{text}” is not an id, which has 22 letters, digits, _ or $"))
                })
            }
        }
        deserializer.deserialize_str(IdVisitor).map(GlobalId::typed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_written_in_ifc_base_64() {
        assert_eq!(GlobalId::from_uuid(Uuid::from_u128(u128::MAX)).as_str(), "3$$$$$$$$$$$$$$$$$$$$$");
        assert_eq!(GlobalId::from_uuid(Uuid::from_u128(65)).as_str(), "0000000000000000000011");
        assert_eq!(GlobalId::parse("too short"), None);
    }
}
