//! The defaults of the release 69e6b7f, for the certificates and the saved jobs that it wrote.

use super::Job;
use crate::{Key, Setting};

impl Job {
    /// The same job with the settings that give its market as the release 69e6b7f made it: the ties,
    /// the lottery, and how the tables are read. Only those are added that can make a difference.
    #[must_use]
    pub fn with_the_first_defaults(mut self) -> Self {
        let has_a_lottery =
            self.left_votes_alone() || matches!(self.value(Key::Ties), Some("keep" | "lottery"));
        let lists_all = self.value(Key::LeftUnlisted) == Some("last");
        let may_have_projects = self.has(Key::Supervisors) || !self.has(Key::Left);
        let breaks_ties_by_lottery = self.value(Key::Ties) == Some("lottery");
        let may_have_tables = [Key::Market, Key::Left, Key::Right].iter().any(|&key| self.has(key));
        let defaults = [
            (Key::Ties.to("listed"), !has_a_lottery),
            (Key::Seed.to(0), has_a_lottery && !self.has(Key::Draw)),
            (Key::Unanswered.to("never"), lists_all && self.has(Key::Roster)),
            (Key::Refusals.to("unlisted"), self.has(Key::Unacceptable) || self.has(Key::Cutoff)),
            (Key::WordRanks.to("position"), self.has(Key::Value)),
            (Key::ProjectTies.to("listed"), breaks_ties_by_lottery && may_have_projects),
            (Key::Repeats.to("last"), may_have_tables),
            (Key::FixedInKeep.to("move"), self.has(Key::Keep)),
        ];
        for (setting, applies) in defaults {
            if applies && !self.has(setting.key()) {
                self.put(setting);
            }
        }
        self.entries.iter_mut().for_each(|entry| drop_a_plus_sign(&mut entry.setting));
        self
    }
}

/// That release read `NAME=+1` as `NAME=1`.
fn drop_a_plus_sign(setting: &mut Setting) {
    if matches!(setting.key(), Key::CapacityOf | Key::MinimumOf)
        && let Some((name, number)) = setting.value().and_then(|value| value.rsplit_once('='))
        && let Some(plain) = number.trim().strip_prefix('+')
    {
        *setting = setting.key().to(format_args!("{name}={plain}"));
    }
}
