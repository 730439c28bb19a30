//! Reads one record that is spelt exactly as Moveday writes it, several times as fast as the RON parser does.
//!
//! It knows no comments, escapes, other spacing or other spellings of numbers. Given any of those it gives up, and the
//! RON parser reads the record instead. So it can make opening faster, but never decides what a file may hold.

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

/// Returns `None` if the text is not plain, or is no `T`.
pub fn read<T: de::DeserializeOwned>(text: &str) -> Option<T> {
    let mut reader = Reader(text);
    T::deserialize(&mut reader).ok().filter(|_| reader.0.is_empty())
}

#[derive(Debug, thiserror::Error)]
#[error("the record is not plain")]
struct NotPlain;

impl de::Error for NotPlain {
    fn custom<T>(_: T) -> Self {
        Self
    }
}

type Read<T> = Result<T, NotPlain>;

/// The text that is still to be read.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    #[inline]
    fn expect(&mut self, start: &str) -> Read<()> {
        self.0 = self.0.strip_prefix(start).ok_or(NotPlain)?;
        Ok(())
    }

    #[inline]
    fn take_while(&mut self, goes_on: impl Fn(u8) -> bool) -> Read<&'a str> {
        let length = self.0.bytes().position(|byte| !goes_on(byte)).unwrap_or(self.0.len());
        let (taken, rest) = self.0.split_at_checked(length).ok_or(NotPlain)?;
        self.0 = rest;
        Ok(taken)
    }

    fn word(&mut self) -> Read<&'a str> {
        self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    fn number<T: std::str::FromStr>(&mut self) -> Read<T> {
        self.take_while(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b'-'))?
            .parse()
            .map_err(|_| NotPlain)
    }

    /// Reads a list between two brackets.
    fn within<T>(
        &mut self,
        [open, close]: [&'static str; 2],
        visit: impl FnOnce(List<'_, 'a>) -> Read<T>,
    ) -> Read<T> {
        self.expect(open)?;
        let value = visit(List { reader: self, close, is_first: true })?;
        self.expect(close).map(|()| value)
    }
}

const ROUND: [&str; 2] = ["(", ")"];

macro_rules! numbers {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
            visitor.$visit(self.number()?)
        }
    )*};
}

impl<'a> de::Deserializer<'a> for &mut Reader<'a> {
    type Error = NotPlain;

    numbers!(deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_f64 visit_f64);

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        i8 i16 i32 i64 u64 f32 char bytes byte_buf unit unit_struct map ignored_any
    }

    fn deserialize_any<V: Visitor<'a>>(self, _: V) -> Read<V::Value> {
        Err(NotPlain)
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.word()?.parse().map_err(|_| NotPlain)?)
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.expect("\"")?;
        let text = self.take_while(|byte| byte != b'"' && byte != b'\\')?;
        self.expect("\"")?;
        visitor.visit_borrowed_str(text)
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_borrowed_str(self.word()?)
    }

    /// An absent value is left out of the file, so one that is spelt out is not plain.
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        if self.0.starts_with("None") || self.0.starts_with("Some") {
            Err(NotPlain)
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Read<V::Value> {
        self.within(ROUND, |list| visitor.visit_newtype_struct(list.reader))
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.within(["[", "]"], |list| visitor.visit_seq(list))
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.within(ROUND, |list| visitor.visit_seq(list))
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(self, _: &str, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        self.within(ROUND, |list| visitor.visit_map(list))
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(self)
    }
}

/// The entries of a list, or the fields of a struct.
struct List<'r, 'a> {
    reader: &'r mut Reader<'a>,
    close: &'static str,
    is_first: bool,
}

impl<'a> de::SeqAccess<'a> for List<'_, 'a> {
    type Error = NotPlain;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        if self.reader.0.starts_with(self.close) {
            return Ok(None);
        } else if !std::mem::take(&mut self.is_first) {
            self.reader.expect(", ")?;
        }
        seed.deserialize(&mut *self.reader).map(Some)
    }
}

impl<'a> de::MapAccess<'a> for List<'_, 'a> {
    type Error = NotPlain;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        self.reader.expect(": ")?;
        seed.deserialize(&mut *self.reader)
    }
}

impl<'a> de::EnumAccess<'a> for &mut Reader<'a> {
    type Error = NotPlain;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<(S::Value, Self)> {
        Ok((seed.deserialize(self.word()?.into_deserializer())?, self))
    }
}

impl<'a> de::VariantAccess<'a> for &mut Reader<'a> {
    type Error = NotPlain;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<S::Value> {
        self.within(ROUND, |list| seed.deserialize(list.reader))
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.within(ROUND, |list| visitor.visit_seq(list))
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Read<V::Value> {
        self.within(ROUND, |list| visitor.visit_map(list))
    }
}
