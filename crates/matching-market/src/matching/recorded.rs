//! The settings that a certificate records, which are needed before there is a market to check it in.

use serde::{Deserialize, Serialize};

use crate::formats::json::{Count, parse_file};
use crate::{Error, Input, Key, Lottery, Setting, Ties};

const WITH_SEED: &str = "lottery with seed ";

/// The value of a certificate's key `ties`.
pub(super) fn tie_breaking(ties: &Ties) -> String {
    match ties {
        Ties::Lottery(Lottery::Seed(seed)) => format!("{WITH_SEED}{seed}"),
        other => other.word().to_owned(),
    }
}

/// The value of a certificate's key `lottery`.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Drawn {
    None,
    Draw(String),
    Seed(u64),
}

impl From<Option<Lottery>> for Drawn {
    fn from(lottery: Option<Lottery>) -> Self {
        match lottery {
            Some(Lottery::Draw(text)) => Self::Draw(text),
            Some(Lottery::Seed(seed)) => Self::Seed(seed),
            Some(Lottery::OfNames) => unreachable!("a market spells its digest out"),
            None => Self::None,
        }
    }
}

impl Drawn {
    pub(super) fn setting(&self) -> Option<Setting> {
        match self {
            Self::Draw(text) => Some(Key::Draw.to(text)),
            Self::Seed(seed) => Some(Key::Seed.to(seed)),
            Self::None => None,
        }
    }
}

/// A certificate, without the keys that need a market.
#[derive(Deserialize)]
pub(crate) struct Recorded {
    format: Count,
    rule: String,
    ties: Option<String>,
    lottery: Option<Drawn>,
}

impl Recorded {
    pub(crate) fn read(certificate: Input) -> Result<Self, Error> {
        parse_file(&certificate.into_text(&mut Vec::new())?, |file: &Self| Some(file.format))
    }

    /// Whether it was written by the release 69e6b7f or an earlier one, which had other defaults.
    pub(crate) fn has_the_first_defaults(&self) -> bool {
        self.lottery.is_none()
    }

    /// Its voters, ties and lottery.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut settings =
            Vec::from_iter((self.rule == "one-sided").then(|| Key::Voters.to("left")));
        match self.ties.as_deref().map(|ties| (ties, ties.strip_prefix(WITH_SEED))) {
            Some((_, Some(seed))) => settings.extend([Key::Ties.to("lottery"), Key::Seed.to(seed)]),
            Some((ties, None)) => settings.push(Key::Ties.to(ties)),
            None => {}
        }
        settings.extend(self.lottery.as_ref().and_then(Drawn::setting));
        settings
    }
}
