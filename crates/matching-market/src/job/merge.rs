//! Laying one job over another: typed options over a saved file, or over what a certificate records.

use super::Job;
use crate::{Aim, Aims, Error, Key, Setting, StoredCertificate};
use market_options::{Repeat, spec};

impl Job {
    /// Lays a later job over this one. Its settings replace the same ones here, or add to them if
    /// they are statements or changes to the round. What cannot stand beside them is dropped, such as
    /// the aims of `best` under another rule. So a saved job serves for next year's table too.
    #[must_use]
    pub fn merge(mut self, later: Self) -> Self {
        let later = Self { is_compared: self.is_compared || later.is_compared, ..later };
        self.entries.retain(|entry| !later.overrides(&entry.setting));
        if later.has(Key::Keep) {
            self.aim_at_keeping();
        }
        self.entries.extend(later.entries);
        Self { is_compared: later.is_compared, ..self }
    }

    fn overrides(&self, earlier: &Setting) -> bool {
        let (key, value) = (earlier.key(), earlier.value().unwrap_or_default());
        let rule = if self.has(Key::Levels) { Some("levels") } else { self.value(Key::Rule) };
        // A report has `best` beside any rule, so there the aims and the rule are independent.
        let needs_best = (self.has(Key::Aims) || self.has(Key::Keep)) && !self.is_compared;
        let has_no_aims = (rule.is_some_and(|rule| rule != "best") || self.left_votes_alone())
            && !self.is_compared;
        let conflicts = match key {
            Key::Rule | Key::Levels => {
                rule.is_some()
                    || needs_best && value != "best"
                    || self.left_votes_alone() && value != "popular"
            }
            Key::Aims => has_no_aims || self.has(Key::After) && value.contains("keep"),
            Key::Keep => self.has(Key::After),
            Key::After | Key::AfterWaiting => self.has(Key::After) || self.has(Key::Keep),
            Key::Voters => needs_best || rule.is_some_and(|rule| rule != "popular"),
            Key::Ties if matches!(rule, Some("eadam" | "ttc")) => value == "keep",
            Key::Ties => self.left_votes_alone() && value != "refuse",
            Key::Draw | Key::Seed => {
                self.has(Key::Draw)
                    || self.has(Key::Seed)
                    || matches!(self.value(Key::Ties), Some("listed" | "refuse"))
            }
            _ => false,
        };
        conflicts || self.has(key) && spec(key).repeat != Repeat::Adding
    }

    /// Puts `keep` among any aims that lack it, where the default has it: after `size`.
    fn aim_at_keeping(&mut self) {
        let Some(aims) = self.value(Key::Aims).and_then(|text| text.parse::<Aims>().ok()) else {
            return;
        };
        let mut all = Vec::from_iter(aims.iter());
        all.insert(usize::from(all.first() == Some(&Aim::Size)), Aim::Keep);
        if let Ok(longer) = Aims::new(all) {
            self.put(Key::Aims.to(longer));
        }
    }

    /// Takes the voters, the ties and the lottery of a certificate, as far as the job leaves them
    /// open. [`Market::verify`](crate::Market::verify) and
    /// [`Market::allocation_from`](crate::Market::allocation_from) take its rule and aims. A certificate
    /// of the release 69e6b7f also brings [that release's defaults](Self::with_the_first_defaults).
    ///
    /// # Errors
    /// If the certificate records a setting that is not valid.
    pub fn adopt(self, certificate: &StoredCertificate) -> Result<Self, Error> {
        let mut earlier = Self::new();
        for setting in certificate.settings() {
            earlier.set(setting).map_err(|error| error.in_file(certificate.source()))?;
        }
        let job = earlier.merge(self);
        Ok(if certificate.has_the_first_defaults() { job.with_the_first_defaults() } else { job })
    }
}
