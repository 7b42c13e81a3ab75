//! A hash of any value that can be serialised, by which [`Memory`](super::Memory) knows that inputs are unchanged.
//!
//! A table's text may be a gigabyte. Writing it as JSON just to hash that would take longer than reading it does.

use serde::ser::{self, Serialize};
use std::cell::RefCell;
use std::fmt::Error;
use std::hash::{BuildHasher, DefaultHasher, Hasher};

/// A long text is taken in blocks of this many bytes. A quick hash of each block goes into the sound hash of the whole.
const BLOCK: usize = 1 << 16;

/// Hashes values, and spares a step the long texts that the steps around it have already hashed.
#[derive(Default)]
pub struct Fingerprinter {
    quick: hashbrown::DefaultHashBuilder,
    /// The place and hash of each long text among the inputs of the steps that are under way.
    under_way: RefCell<Vec<(*const [u8], u64)>>,
}

impl Fingerprinter {
    /// Runs `work` with the hash of a value.
    pub fn with<T>(&self, value: &impl Serialize, work: impl FnOnce(u64) -> T) -> T {
        let outer = self.under_way.borrow().len();
        let mut fingerprint = Fingerprint { hasher: DefaultHasher::new(), of: self };
        // Nothing below fails.
        let _ = value.serialize(&mut fingerprint);
        let result = work(fingerprint.hasher.finish());
        // The value is borrowed until here, so until here its texts can neither change nor move.
        self.under_way.borrow_mut().truncate(outer);
        result
    }

    fn long_text(&self, bytes: &[u8]) -> u64 {
        let mut under_way = self.under_way.borrow_mut();
        under_way.iter().find(|(place, _)| std::ptr::eq(*place, bytes)).map(|(_, hash)| *hash).unwrap_or_else(|| {
            let mut hasher = DefaultHasher::new();
            bytes.chunks(BLOCK).for_each(|block| hasher.write_u64(self.quick.hash_one(block)));
            under_way.push((bytes, hasher.finish()));
            hasher.finish()
        })
    }
}

struct Fingerprint<'a> {
    hasher: DefaultHasher,
    of: &'a Fingerprinter,
}

/// Marks that keep values of different shapes apart.
enum Mark {
    Nothing,
    Something,
    Item,
    End,
}

impl Fingerprint<'_> {
    #[inline(never)]
    fn number(&mut self, number: u64) -> Result<(), Error> {
        self.hasher.write_u64(number);
        Ok(())
    }

    fn after(&mut self, mark: u64, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        self.number(mark)?;
        value.serialize(self)
    }
}

macro_rules! numbers {
    ($($method:ident($type:ty))*) => {
        $(fn $method(self, value: $type) -> Result<(), Error> { self.number(value as u64) })*
    };
}

impl ser::Serializer for &mut Fingerprint<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    numbers! {
        serialize_bool(bool) serialize_char(char) serialize_i8(i8) serialize_i16(i16) serialize_i32(i32)
        serialize_i64(i64) serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
    }

    fn serialize_f32(self, value: f32) -> Result<(), Error> {
        self.serialize_f64(value.into())
    }

    fn serialize_f64(self, value: f64) -> Result<(), Error> {
        self.number(value.to_bits())
    }

    fn serialize_str(self, text: &str) -> Result<(), Error> {
        self.serialize_bytes(text.as_bytes())
    }

    #[inline(never)]
    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() > BLOCK {
            self.hasher.write_u64(self.of.long_text(bytes));
        } else {
            self.hasher.write(bytes);
        }
        self.number(bytes.len() as u64)
    }

    fn serialize_none(self) -> Result<(), Error> {
        self.number(Mark::Nothing as u64)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        self.after(Mark::Something as u64, value)
    }

    fn serialize_unit(self) -> Result<(), Error> {
        self.serialize_none()
    }

    fn serialize_unit_struct(self, _: &str) -> Result<(), Error> {
        self.serialize_none()
    }

    fn serialize_unit_variant(self, _: &str, variant: u32, _: &str) -> Result<(), Error> {
        self.number(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        variant: u32,
        _: &str,
        value: &T,
    ) -> Result<(), Error> {
        self.after(variant.into(), value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_tuple_variant(self, _: &str, variant: u32, _: &str, _: usize) -> Result<Self, Error> {
        self.number(variant.into()).map(|()| self)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    fn serialize_struct_variant(self, _: &str, variant: u32, _: &str, _: usize) -> Result<Self, Error> {
        self.number(variant.into()).map(|()| self)
    }
}

/// Each kind of collection takes its items alike. A field's name goes in too, since an unset field may be skipped.
macro_rules! collections {
    ($($trait:ident { $($method:ident($($name:ident)?))* })*) => {$(
        impl ser::$trait for &mut Fingerprint<'_> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<(), Error> {
                $(self.after(Mark::Item as u64, $name)?;)?
                self.after(Mark::Item as u64, value)
            })*

            fn end(self) -> Result<(), Error> {
                self.number(Mark::End as u64)
            }
        }
    )*};
}

collections! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(name) }
    SerializeStructVariant { serialize_field(name) }
}
