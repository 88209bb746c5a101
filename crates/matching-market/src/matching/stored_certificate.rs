//! The certificate file.
//!
//! A tight min-max witness lies in the span of its own pairs of the matching, and that span is a
//! witness too. So the file only marks pairs, and stays as small as the matching.

use market_files::json::{Count, Object, OwnedName, parse_file};
use popular::Level;
use serde::{Deserialize, Serialize};

use crate::{Error, Input, Key, Lottery, Setting, Ties};

/// A certificate as its file has it, before a market has looked its names up.
#[derive(Clone, Debug)]
pub struct StoredCertificate {
    pub(super) source: String,
    pub(super) file: File,
}

impl StoredCertificate {
    /// Reads the JSON that [`Allocation::write_certificate`](crate::Allocation::write_certificate) writes.
    ///
    /// # Errors
    /// If it is malformed.
    pub fn read(input: Input) -> Result<Self, Error> {
        let text = input.into_text(&mut Vec::new())?;
        Ok(Self { file: parse_file(&text, |file: &File| Some(file.format))?, source: text.name })
    }

    /// The name of its file.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether it was written by the release 69e6b7f or an earlier one, which had other defaults.
    pub(crate) fn has_the_first_defaults(&self) -> bool {
        self.file.lottery.is_none()
    }

    /// Its voters, ties and lottery.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut settings =
            Vec::from_iter((self.file.rule == "one-sided").then(|| Key::Voters.to("left")));
        match self.file.ties.as_deref().map(|ties| (ties, ties.strip_prefix(WITH_SEED))) {
            Some((_, Some(seed))) => settings.extend([Key::Ties.to("lottery"), Key::Seed.to(seed)]),
            Some((ties, None)) => settings.push(Key::Ties.to(ties)),
            None => {}
        }
        settings.extend(self.file.lottery.as_ref().and_then(RecordedLottery::setting));
        settings
    }
}

/// The file, for reading and for writing.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    pub(super) format: Count,
    pub(super) rule: String,
    pub(super) proposer: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) aims: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) kept: Option<usize>,
    pub(super) levels: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) levels_below: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) levels_above: u32,
    pub(super) ties: Option<String>,
    pub(super) lottery: Option<RecordedLottery>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) fixed: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) covers: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) plan: Option<Vec<Object<Planned>>>,
    pub(super) pairs: Vec<Object<Pair>>,
}

/// What a plan allows one agent.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Planned {
    pub(super) side: String,
    pub(super) agent: String,
    pub(super) least: usize,
    pub(super) cells: Vec<usize>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Pair {
    pub(super) left: OwnedName,
    pub(super) right: OwnedName,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) contract: Option<OwnedName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) period: Option<OwnedName>,
    pub(super) level: Level,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) shares: Vec<i64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) reserved: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) size_witness: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) left_bottleneck: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) right_bottleneck: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

const WITH_SEED: &str = "lottery with seed ";

/// The value of a certificate's key `ties`.
pub(super) fn tie_breaking(ties: &Ties) -> String {
    match ties {
        Ties::Lottery(Lottery::Seed(seed)) => format!("{WITH_SEED}{seed}"),
        other => other.word().to_owned(),
    }
}

/// The value of a certificate's key `lottery`.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RecordedLottery {
    None,
    Draw(String),
    Seed(u64),
}

impl From<Option<Lottery>> for RecordedLottery {
    fn from(lottery: Option<Lottery>) -> Self {
        match lottery {
            Some(Lottery::Draw(text)) => Self::Draw(text),
            Some(Lottery::Seed(seed)) => Self::Seed(seed),
            Some(Lottery::OfNames) => unreachable!("a market spells its digest out"),
            None => Self::None,
        }
    }
}

impl RecordedLottery {
    pub(super) fn setting(&self) -> Option<Setting> {
        match self {
            Self::Draw(text) => Some(Key::Draw.to(text)),
            Self::Seed(seed) => Some(Key::Seed.to(seed)),
            Self::None => None,
        }
    }
}
