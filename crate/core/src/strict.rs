//! Reads JSON into typed values, and names the field of any mistake.
//!
//! serde_json's own reader with serde_path_to_error would do, but they compile every type's reader for every kind of
//! JSON value. Offering each type only the kind that it asks for makes the WebAssembly a good deal smaller.

use crate::notice::{Code, Notice, Result};
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Error as _, Expected, Unexpected, Visitor};
use serde_json::{Error, Value};

/// `subject` names the whole in a message.
pub fn read<T: DeserializeOwned>(value: Value, subject: &str) -> Result<T> {
    let mut path = Vec::new();
    T::deserialize(Reader(value, &mut path)).map_err(|error| mistake(subject, &path, &error))
}

/// The same as [`read`], from text.
pub fn parse<T: DeserializeOwned>(text: &str, subject: &str) -> Result<T> {
    read(serde_json::from_str(text).map_err(|error| mistake(subject, &[], &error))?, subject)
}

fn mistake(subject: &str, path: &[String], error: &Error) -> Notice {
    let field = path.join(".");
    let place = if field.is_empty() { String::new() } else { format!(" at {field}") };
    Notice::error(Code::BadField, format!("The {subject} has a mistake{place}: {error}.")).at(&field)
}

/// A value, and the path to it. A mistake leaves the path as it was at the time.
struct Reader<'a>(Value, &'a mut Vec<String>);

/// The parts of an object, a list or a variant, under their names.
struct Parts<'a> {
    rest: std::vec::IntoIter<(String, Value)>,
    value: Value,
    path: &'a mut Vec<String>,
}

impl<'a> Reader<'a> {
    #[inline(never)]
    fn wrong(&self, expected: &dyn Expected) -> Error {
        let found = match &self.0 {
            Value::Null => Unexpected::Other("null"),
            Value::Bool(flag) => Unexpected::Bool(*flag),
            Value::Number(_) => Unexpected::Other("this number"),
            Value::String(_) => Unexpected::Other("text"),
            Value::Array(_) => Unexpected::Other("a list"),
            Value::Object(_) => Unexpected::Other("an object"),
        };
        Error::invalid_type(found, expected)
    }

    #[inline(never)]
    fn parts(self, kind: Kind, expected: &dyn Expected) -> Result<Parts<'a>, Error> {
        let rest: Vec<(String, Value)> = match (kind, self.0) {
            (Kind::List, Value::Array(items)) => {
                items.into_iter().enumerate().map(|(i, item)| (i.to_string(), item)).collect()
            }
            (Kind::Variant, Value::String(name)) => vec![(name, Value::Null)],
            (kind, Value::Object(fields)) if kind == Kind::Object || kind == Kind::Variant && fields.len() == 1 => {
                fields.into_iter().collect()
            }
            (_, other) => return Err(Reader(other, self.1).wrong(expected)),
        };
        Ok(Parts { rest: rest.into_iter(), value: Value::Null, path: self.1 })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    List,
    Object,
    Variant,
}

impl Parts<'_> {
    #[inline(never)]
    fn advance(&mut self) -> Option<&str> {
        let (name, value) = self.rest.next()?;
        self.value = value;
        self.path.push(name);
        self.path.last().map(String::as_str)
    }

    fn inner<T>(&mut self, read: impl FnOnce(Reader) -> Result<T, Error>) -> Result<T, Error> {
        read(Reader(self.value.take(), self.path)).inspect(|_| drop(self.path.pop()))
    }
}

macro_rules! scalars {
    ($($method:ident: $get:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.0.$get() {
                Some(value) => visitor.$visit(value),
                None => Err(self.wrong(&visitor)),
            }
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Error;

    scalars! {
        deserialize_bool: as_bool => visit_bool,
        deserialize_f64: as_f64 => visit_f64,
        deserialize_u32: as_u64 => visit_u64,
        deserialize_u64: as_u64 => visit_u64,
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple_struct identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Value::String(text) = self.0 { visitor.visit_string(text) } else { Err(self.wrong(&visitor)) }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let parts = self.parts(Kind::List, &visitor)?;
        visitor.visit_seq(parts)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let parts = self.parts(Kind::Object, &visitor)?;
        visitor.visit_map(parts)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        let parts = self.parts(Kind::Variant, &visitor)?;
        visitor.visit_enum(parts)
    }
}

impl<'de> de::SeqAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        self.advance().is_some().then(|| self.inner(|reader| seed.deserialize(reader))).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        self.advance().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.inner(|reader| seed.deserialize(reader))
    }
}

impl<'de> de::EnumAccess<'de> for Parts<'_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = seed.deserialize(StrDeserializer::new(self.advance().unwrap_or_default()));
        // A name that is not a variant is the mistake of the field that holds it.
        variant.inspect_err(|_| drop(self.path.pop())).map(|variant| (variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for Parts<'_> {
    type Error = Error;

    fn unit_variant(mut self) -> Result<(), Error> {
        self.inner(|reader| if reader.0.is_null() { Ok(()) } else { Err(reader.wrong(&"only the name")) })
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<S::Value, Error> {
        self.inner(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'de>>(mut self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.inner(|reader| de::Deserializer::deserialize_seq(reader, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(mut self, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.inner(|reader| de::Deserializer::deserialize_map(reader, visitor))
    }
}
