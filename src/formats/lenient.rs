//! Reads values as people type them, for any serde type: `"14"` for 14, `FREE` for `free`, `yes` for true.
//! It wraps a deserializer and buffers nothing, so errors keep their line.

use std::cell::RefCell;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde::de::{self, DeserializeSeed, EnumAccess, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use crate::model::name_key;

/// The value, and the keys that were given no value, each with its section: `vehicle.capacity_kg`.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(source: D) -> Result<(T, Vec<String>), D::Error> {
    let keys = Keys::default();
    let value = T::deserialize(Lenient { inner: source, wanted: Wanted::AsWritten, keys: &keys })?;
    Ok((value, keys.empty.into_inner()))
}

/// Where the reading has got to. Serde copies [`Lenient`]'s methods for every type, so they leave their work to these.
#[derive(Default)]
struct Keys {
    /// The key whose value comes next.
    latest: RefCell<String>,
    /// From the top of the document down to the value that is being read.
    path: RefCell<Vec<String>>,
    empty: RefCell<Vec<String>>,
}

impl Keys {
    fn note(&self, key: &str) {
        key.clone_into(&mut self.latest.borrow_mut());
    }

    fn enter_value(&self) {
        self.path.borrow_mut().push(self.latest.take());
    }

    fn leave_value(&self) {
        self.path.borrow_mut().pop();
    }

    fn record_empty(&self) {
        let path = self.path.borrow();
        self.empty.borrow_mut().extend((!path.is_empty()).then(|| path.join(".")));
    }
}

/// What the type asks for, where that changes how a value is read.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    AsWritten,
    Key,
    Number,
    WholeNumber,
    Flag,
    Section,
    OneOf(&'static [&'static str]),
}

/// Wraps each of serde's roles in turn: deserializer, visitor, seed, map and sequence.
struct Lenient<'a, T> {
    inner: T,
    wanted: Wanted,
    keys: &'a Keys,
}

impl<'a, T> Lenient<'a, T> {
    fn wrap<U>(&self, inner: U, wanted: Wanted) -> Lenient<'a, U> {
        Lenient { inner, wanted, keys: self.keys }
    }
}

fn number_in(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn flag_in(text: &str) -> Option<bool> {
    match name_key(text).as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// The variant that `text` names, or else the text.
fn spelt_as_in<'a>(variants: &[&'a str], text: &'a str) -> &'a str {
    variants.iter().copied().find(|variant| name_key(variant) == name_key(text)).unwrap_or(text)
}

/// Methods that take whatever is written, for the visitor to convert.
macro_rules! convert {
    ($wanted:expr => $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            let visitor = self.wrap(visitor, $wanted);
            self.inner.deserialize_any(visitor)
        }
    )*};
}

macro_rules! pass_on {
    ($($method:ident($($argument:ident: $kind:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $kind,)* visitor: V) -> Result<V::Value, D::Error> {
            let visitor = self.wrap(visitor, self.wanted);
            self.inner.$method($($argument,)* visitor)
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Lenient<'_, D> {
    type Error = D::Error;

    convert!(Wanted::Flag => deserialize_bool);
    convert!(Wanted::Number => deserialize_f32 deserialize_f64);
    convert!(Wanted::WholeNumber => deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    convert!(Wanted::WholeNumber => deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    pass_on! {
        deserialize_any() deserialize_char() deserialize_str() deserialize_string() deserialize_bytes()
        deserialize_byte_buf() deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_identifier() deserialize_ignored_any() deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let visitor = self.wrap(visitor, Wanted::Section);
        self.inner.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let visitor = self.wrap(visitor, Wanted::OneOf(variants));
        self.inner.deserialize_any(visitor)
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Lenient<'_, V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(formatter)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        match self.wanted {
            Wanted::Key => self.keys.note(text),
            Wanted::Number | Wanted::WholeNumber => {
                if let Some(number) = number_in(text) {
                    return self.visit_f64(number);
                }
            }
            Wanted::Flag => {
                if let Some(flag) = flag_in(text) {
                    return self.inner.visit_bool(flag);
                }
            }
            Wanted::OneOf(variants) => return self.inner.visit_enum(spelt_as_in(variants, text).into_deserializer()),
            Wanted::AsWritten | Wanted::Section => {}
        }
        self.inner.visit_str(text)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<V::Value, E> {
        const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        if self.wanted == Wanted::WholeNumber && number.fract() == 0.0 && number.abs() < LARGEST_EXACT {
            return self.inner.visit_i64(number as i64);
        }
        self.inner.visit_f64(number)
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<V::Value, E> {
        self.inner.visit_bool(flag)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<V::Value, E> {
        self.inner.visit_i64(number)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<V::Value, E> {
        self.inner.visit_u64(number)
    }

    fn visit_i128<E: de::Error>(self, number: i128) -> Result<V::Value, E> {
        self.inner.visit_f64(number as f64)
    }

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<V::Value, E> {
        self.inner.visit_f64(number as f64)
    }

    fn visit_none<E: de::Error>(self) -> Result<V::Value, E> {
        if self.wanted == Wanted::Section {
            return self.visit_unit();
        }
        self.keys.record_empty();
        self.inner.visit_none()
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        self.keys.record_empty();
        match self.wanted {
            Wanted::Section => self.inner.visit_map(MapDeserializer::new(std::iter::empty::<((), ())>())),
            _ => self.inner.visit_unit(),
        }
    }

    fn visit_some<D: Deserializer<'de>>(self, source: D) -> Result<V::Value, D::Error> {
        let source = self.wrap(source, Wanted::AsWritten);
        self.inner.visit_some(source)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, source: D) -> Result<V::Value, D::Error> {
        let source = self.wrap(source, self.wanted);
        self.inner.visit_newtype_struct(source)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<V::Value, A::Error> {
        // Serde would fill a section's keys from a list, by position.
        if self.wanted == Wanted::Section {
            return Err(de::Error::invalid_type(Unexpected::Seq, &"keys with values"));
        }
        let items = self.wrap(items, Wanted::AsWritten);
        self.inner.visit_seq(items)
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V::Value, A::Error> {
        let entries = self.wrap(entries, Wanted::AsWritten);
        match self.wanted {
            Wanted::OneOf(_) => self.inner.visit_enum(MapAccessDeserializer::new(entries)),
            _ => self.inner.visit_map(entries),
        }
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<V::Value, A::Error> {
        self.inner.visit_enum(tagged)
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Lenient<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<S::Value, D::Error> {
        let source = self.wrap(source, self.wanted);
        self.inner.deserialize(source)
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Lenient<'_, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_element_seed(self.wrap(seed, Wanted::AsWritten))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Lenient<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_key_seed(self.wrap(seed, Wanted::Key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.keys.enter_value();
        let value = self.inner.next_value_seed(self.wrap(seed, Wanted::AsWritten));
        self.keys.leave_value();
        value
    }
}
