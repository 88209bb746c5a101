//! All that the user has said: a role for each table, and settings by name.

use std::collections::BTreeMap;

use matching_market::reading::{Doubt, Reading};
use matching_market::{Input, Key};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::problem::Problem;
use crate::setting::{PageSetting, settings_of};

pub(crate) type Files = BTreeMap<String, Input>;

/// A file, or one sheet of it. Without a role it is not used.
#[derive(Deserialize, Serialize, Tsify)]
pub(crate) struct Entry {
    pub(crate) file: String,
    pub(crate) sheet: Option<String>,
    pub(crate) role: Option<String>,
    /// Why it has no role yet.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) doubt: Option<EntryDoubt>,
}

#[derive(Clone, Copy, Deserialize, Serialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EntryDoubt {
    NoTable,
    Role,
    GoesOn,
}

impl From<Doubt> for EntryDoubt {
    fn from(doubt: Doubt) -> Self {
        match doubt {
            Doubt::NoTable => Self::NoTable,
            Doubt::GoesOn => Self::GoesOn,
            _ => Self::Role,
        }
    }
}

#[derive(Deserialize, Serialize, Tsify)]
pub(crate) struct Job {
    entries: Vec<Entry>,
    settings: Vec<PageSetting>,
}

impl Job {
    /// The library's job, whose request lets a report set the rules side by side.
    pub(crate) fn fill_in(&self, files: &Files) -> Result<matching_market::Job, Problem> {
        let mut job = matching_market::Job::new().beside_other_rules();
        for Entry { file, sheet, role, .. } in &self.entries {
            let Some(role) = role else { continue };
            let missing = || Problem::plain(format!("{file} is no longer here; add it again"));
            let input = files.get(file).ok_or_else(missing)?.clone();
            job.add_file(role.parse()?, sheet.iter().fold(input, Input::with_sheet))?;
        }
        for PageSetting { key, value } in &self.settings {
            job.set(key.parse::<Key>()?.to(value))?;
        }
        Ok(job)
    }

    pub(crate) fn reading(&self) -> Reading {
        self.settings.iter().filter_map(PageSetting::statement).collect()
    }

    /// The settings, with another reading.
    pub(crate) fn with_reading(&self, reading: &Reading) -> Vec<PageSetting> {
        let others = self.settings.iter().filter(|setting| setting.statement().is_none()).cloned();
        others.chain(settings_of(reading)).collect()
    }
}
