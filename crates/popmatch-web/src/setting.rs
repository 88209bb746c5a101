//! Settings on their way to and from the page.

use matching_market::Setting;
use matching_market::reading::{Reading, Statement};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// A [`Setting`] as the page holds it.
#[derive(Clone, Deserialize, Serialize, Tsify)]
pub(crate) struct PageSetting {
    pub(crate) key: String,
    pub(crate) value: String,
}

impl PageSetting {
    pub(crate) fn statement(&self) -> Option<Statement> {
        Statement::parse(self.key.parse().ok()?, &self.value).ok()
    }
}

impl From<&Setting> for PageSetting {
    fn from(setting: &Setting) -> Self {
        Self {
            key: setting.key().to_string(),
            value: setting.value().unwrap_or_default().to_owned(),
        }
    }
}

pub(crate) fn settings_of(reading: &Reading) -> Vec<PageSetting> {
    reading
        .statements()
        .iter()
        .map(|statement| PageSetting::from(&Setting::from(statement)))
        .collect()
}
