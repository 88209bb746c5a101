//! What the JSON files share: names, ordered objects, the format number and error places.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::Serialize;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};

use crate::Error;
use crate::input::Text;
use crate::limits::saturate;

/// The format number of market, matching and certificate files.
pub const FORMAT: u32 = 1;

/// A name, borrowed from the file if it has no escapes. A whole number stands for its digits.
#[derive(Clone, Debug, Serialize)]
pub struct Name<'a>(pub Cow<'a, str>);

impl AsRef<str> for Name<'_> {
    #[inline]
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl<'a> From<&'a str> for Name<'a> {
    fn from(name: &'a str) -> Self {
        Self(name.into())
    }
}

/// A [`Name`] that outlives its file.
#[derive(Clone, Debug, Serialize)]
pub struct OwnedName(pub String);

impl From<&str> for OwnedName {
    fn from(name: &str) -> Self {
        Self(name.to_owned())
    }
}

impl<'de> Deserialize<'de> for OwnedName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Name::deserialize(deserializer).map(|Name(name)| Self(name.into_owned()))
    }
}

/// Takes a string or a whole number as a [`Name`].
#[derive(Debug)]
pub struct NameVisitor;

impl<'a> Visitor<'a> for NameVisitor {
    type Value = Name<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name")
    }

    #[inline]
    fn visit_borrowed_str<E>(self, name: &'a str) -> Result<Name<'a>, E> {
        Ok(Name(name.into()))
    }

    fn visit_str<E>(self, name: &str) -> Result<Name<'a>, E> {
        Ok(Name(name.to_owned().into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Name<'a>, E> {
        Ok(Name(number.to_string().into()))
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Name<'a> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NameVisitor)
    }
}

/// A capacity, a quota or a number of seats.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Count(pub u32);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Whole;
        impl Visitor<'_> for Whole {
            type Value = Count;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a whole number, 0 or more")
            }

            fn visit_u64<E>(self, number: u64) -> Result<Count, E> {
                Ok(Count(saturate(number)))
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Count, E> {
                let whole = number >= 0.0 && number.fract() == 0.0;
                whole
                    .then_some(Count(number as u32))
                    .ok_or_else(|| E::invalid_value(de::Unexpected::Float(number), &self))
            }
        }
        deserializer.deserialize_any(Whole)
    }
}

/// An object's entries in file order, repeated keys included.
#[derive(Debug)]
pub struct Entries<'a, T>(pub Vec<(Name<'a>, T)>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Entries<'a, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder<'a, T>(PhantomData<(&'a (), T)>);
        impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for InOrder<'a, T> {
            type Value = Entries<'a, T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object with names as its keys")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Entries)
            }
        }
        deserializer.deserialize_map(InOrder(PhantomData))
    }
}

/// A struct that must be written as an object; serde alone would take an array of its fields too.
#[derive(Clone, Debug, Serialize)]
pub struct Object<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Keyed<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Keyed<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object in { }")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(de::value::MapAccessDeserializer::new(map))
            }
        }
        deserializer.deserialize_map(Keyed(PhantomData)).map(Object)
    }
}

/// Parses a slice of the file, and places any error in the whole file.
pub fn parse_part<'a, S: DeserializeSeed<'a>>(
    file: &Text,
    part: &'a str,
    seed: S,
) -> Result<S::Value, Error> {
    let mut parser = serde_json::Deserializer::from_str(part);
    let parsed = seed.deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
    parsed.map_err(|error| place(file, part, &error))
}

/// An error from a slice of the file, with its place in the whole.
fn place(file: &Text, part: &str, error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |split| split.0)
        .replacen(" field `", " key `", 1);
    let line: usize =
        part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = file.offset(part).unwrap_or(0) + line + error.column().saturating_sub(1);
    let prefix = if error.is_data() { "" } else { "not valid JSON: " };
    file.blame_offset(offset, Error::invalid(format!("{prefix}{cause}")))
}

/// Parses a whole file. A newer format is reported as such, whatever else is wrong.
pub fn parse_file<'a, T: Deserialize<'a>>(
    file: &'a Text,
    format: impl Fn(&T) -> Option<Count>,
) -> Result<T, Error> {
    #[derive(serde::Deserialize)]
    struct AnyFile {
        format: Option<Count>,
    }
    let parsed = parse_part(file, &file.text, PhantomData::<Object<T>>).map(|object| object.0);
    let lenient = |_| serde_json::from_str::<Object<AnyFile>>(&file.text).ok()?.0.format;
    let error =
        match parsed.as_ref().map_or_else(lenient, format).map_or(FORMAT, |number| number.0) {
            FORMAT => return parsed,
            0 => Error::unsupported("there is no format 0")
                .advise(format!("write \"format\": {FORMAT}")),
            newer => Error::unsupported(format!(
                "format {newer} is newer than this version reads, which is {FORMAT}"
            ))
            .advise("upgrade popmatch"),
        };
    Err(error.in_file(&file.name))
}
