//! Rules and notions from their names, which are also their form under serde.

use std::str::FromStr;

use crate::best::Aims;
use crate::verify::Notion;
use crate::{Error, Rule};

impl FromStr for Rule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let rule = match text.split_once(' ').unwrap_or((text, "")) {
            ("stable", "") => Some(Self::Stable),
            ("stable", aims) => aims.parse().ok().map(Self::BestStable),
            ("popular", "") => Some(Self::Popular),
            ("largest", "") => Some(Self::Largest),
            ("one-sided", "") => Some(Self::OneSided),
            ("eadam", "") => Some(Self::Eadam),
            ("ttc", "") => Some(Self::Ttc),
            ("levels", count) => count.parse().ok().map(Self::Levels),
            ("best", "") => Some(Self::Best(Aims::default())),
            ("best", aims) => aims.parse().ok().map(Self::Best),
            _ => None,
        };
        rule.ok_or_else(|| Error::UnknownRule(text.to_owned()))
    }
}

impl FromStr for Notion {
    type Err = Error;

    /// A hyphen may stand for the space.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text.replace('-', " ").as_str() {
            "super popular" => Ok(Self::SuperPopular),
            "popular" => Ok(Self::Popular),
            "defendable" => Ok(Self::Defendable),
            "weakly defendable" => Ok(Self::WeaklyDefendable),
            "weakly popular" => Ok(Self::WeaklyPopular),
            _ => Err(Error::UnknownNotion(text.to_owned())),
        }
    }
}

#[cfg(feature = "serde")]
macro_rules! serialize_as_text {
    ($($name:ty),*) => {$(
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&format_args!("{self:#}"))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )*};
}

#[cfg(feature = "serde")]
serialize_as_text!(Rule, Notion, Aims);
