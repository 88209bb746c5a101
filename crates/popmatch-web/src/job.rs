//! All that the user has said: a role for each table, and settings by name.

use std::collections::BTreeMap;

use matching_market::reading::Reading;
use matching_market::{Input, Key, Setting, Source};
use serde::{Deserialize, Serialize};

use crate::said::{Said, said};
use crate::wording::Problem;

pub(crate) type Files = BTreeMap<String, Input>;

/// A file, or one sheet of it. Without a role it is not used.
#[derive(Deserialize, Serialize)]
pub(crate) struct Entry {
    pub(crate) file: String,
    pub(crate) sheet: Option<String>,
    pub(crate) role: Option<String>,
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Job {
    entries: Vec<Entry>,
    settings: Vec<Said>,
}

impl Job {
    /// The entries that are in use, each with its role.
    pub(crate) fn tables(&self) -> Result<Vec<(Key, &Entry)>, Problem> {
        let used = self.entries.iter().filter_map(|entry| Some((entry.role.as_ref()?, entry)));
        used.map(|(role, entry)| Ok((role.parse()?, entry))).collect()
    }

    pub(crate) fn settings(&self) -> Result<Vec<Setting>, Problem> {
        self.settings.iter().map(|Said { key, value }| Ok(key.parse::<Key>()?.to(value))).collect()
    }

    /// The settings about the market, without those about what is asked of it.
    pub(crate) fn market_settings(&self) -> Result<Vec<Setting>, Problem> {
        Ok(self.settings()?.into_iter().filter(|setting| !setting.key().is_of_request()).collect())
    }

    /// The last value of a key.
    pub(crate) fn value(&self, key: Key) -> Option<&str> {
        self.settings.iter().rfind(|said| said.key == key.name()).map(|said| said.value.as_str())
    }

    pub(crate) fn source(&self, files: &Files) -> Result<Source, Problem> {
        let mut source = Source::new();
        for (key, Entry { file, sheet, .. }) in self.tables()? {
            let missing = || Problem::plain(format!("{file} is no longer here; add it again"));
            let input = files.get(file).ok_or_else(missing)?.clone();
            source.add_file(key, sheet.iter().fold(input, Input::with_sheet))?;
        }
        self.market_settings()?.iter().try_for_each(|setting| source.set(setting))?;
        Ok(source)
    }

    pub(crate) fn reading(&self) -> Reading {
        self.settings.iter().filter_map(Said::statement).collect()
    }

    /// The settings, with another reading.
    pub(crate) fn with_reading(&self, reading: &Reading) -> Vec<Said> {
        let others = self.settings.iter().filter(|said| said.statement().is_none()).cloned();
        others.chain(said(reading)).collect()
    }
}
