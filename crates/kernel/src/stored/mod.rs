//! A market under serde. As JSON it is a market file of the `popmatch` command, in which agents are
//! called `l0`, `r0` and so on, and element i is the contract `ci`.

mod read;
mod write;

use indexmap::IndexMap;
use matroid_core::{Element, ElementSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::Market;

const FORMAT: u32 = 1;

/// Any format that describes itself will do, such as JSON.
///
/// A matroid of a built-in family is written as such, also if it is restricted or truncated. Any other is
/// written as its bases, and it is an error if those are more than 10,000.
impl Serialize for Market {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write::file(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Market {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read::market(&File::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: u32,
    contracts: IndexMap<String, [String; 2]>,
    left: IndexMap<String, Agent>,
    right: IndexMap<String, Agent>,
    /// Each is a left agent and a contract.
    #[serde(default, skip_serializing_if = "is_default")]
    fixed: Vec<[String; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    library: Library,
}

/// What the command takes from its options, or has no use for.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Library {
    keeps_ties: bool,
    previous: ElementSet,
    /// For a side whose order interleaves its lists.
    orders: [Option<Vec<Element>>; 2],
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Agent {
    prefers: Vec<Tier>,
    #[serde(skip_serializing_if = "is_default")]
    capacity: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    minimum: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraint: Option<Constraint>,
    #[serde(default, skip_serializing_if = "is_default")]
    weights: IndexMap<String, i64>,
}

/// The contracts at one rank.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Tier {
    One(String),
    Any(Vec<String>),
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
enum Constraint {
    Laminar { classes: Vec<Class> },
    Transversal { slots: Vec<Slot> },
    Graphic { edges: IndexMap<String, [String; 2]> },
    Linear { field: Field, vectors: IndexMap<String, Vec<i64>> },
    Bases { bases: Vec<Vec<String>> },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Class {
    members: Vec<String>,
    max: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Slot {
    members: Vec<String>,
    seats: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Field {
    Rational,
    #[serde(untagged)]
    Prime(u32),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
