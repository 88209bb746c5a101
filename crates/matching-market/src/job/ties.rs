//! From the settings `ties`, `draw` and `seed` to what is done with ties.

use market_files::message;

use crate::{Error, Key, Lottery, Note, ParseError, Setting, Ties};
use market_options::values::{parse, whole_number};
use market_options::words::{self, RuleName, TieRule, Voters};

/// The settings that decide what is done with ties.
#[derive(Default)]
pub(super) struct TieSettings {
    rule: Option<TieRule>,
    draw: Option<String>,
    seed: Option<u64>,
    voters: Voters,
    needs_strict_lists: bool,
}

impl TieSettings {
    /// Ignores the settings that have no bearing on ties.
    pub(super) fn of<'a>(settings: impl IntoIterator<Item = &'a Setting>) -> Result<Self, Error> {
        let mut this = Self::default();
        for setting in settings {
            match setting.key() {
                Key::Ties => this.rule = Some(parse(setting, |word| words::TIES.meaning(word))?),
                Key::Draw => this.draw = Some(parse(setting, draw_text)?),
                Key::Seed => this.seed = Some(parse(setting, whole_number)?),
                Key::Voters => this.voters = parse(setting, |word| words::VOTERS.meaning(word))?,
                Key::Rule => {
                    let rule = parse(setting, |word| words::RULES.meaning(word))?;
                    this.needs_strict_lists = matches!(rule, RuleName::Eadam | RuleName::Ttc);
                }
                _ => {}
            }
        }
        Ok(this)
    }

    fn rule(&self) -> TieRule {
        match self.rule {
            Some(TieRule::Refuse) => TieRule::Refuse,
            _ if self.voters == Voters::Applicants => TieRule::Keep,
            Some(rule) => rule,
            // A published order must settle every tie.
            None if self.draw.is_some() => TieRule::Lottery,
            None if self.needs_strict_lists => TieRule::Lottery,
            None => TieRule::Keep,
        }
    }

    pub(super) fn ties(&self) -> Result<Ties, Error> {
        let lottery = match (&self.draw, self.seed) {
            (Some(_), Some(_)) => {
                let cause = message!["`draw` and `seed` are two lotteries"];
                return Err(Error::invalid(cause).advise("keep one"));
            }
            (Some(text), None) => Lottery::Draw(text.clone()),
            (None, Some(seed)) => Lottery::Seed(seed),
            (None, None) => Lottery::OfNames,
        };
        Ok(match self.rule() {
            TieRule::Listed => Ties::Listed,
            TieRule::Refuse => Ties::Refuse,
            TieRule::Lottery => Ties::Lottery(lottery),
            TieRule::Keep => Ties::Keep(lottery),
        })
    }

    /// A warning for each setting that has no effect.
    pub(super) fn warnings(&self) -> Vec<Note> {
        let mut warnings = Vec::new();
        let has_no_lottery = matches!(self.rule(), TieRule::Listed | TieRule::Refuse);
        for (key, is_set) in [(Key::Draw, self.draw.is_some()), (Key::Seed, self.seed.is_some())] {
            if is_set && has_no_lottery {
                warnings
                    .push(message![key, " has no effect without `ties=lottery` or `ties=keep`"]);
            }
        }
        if self.rule.is_some_and(|asked| asked != self.rule()) {
            warnings.push(message![
                "`voters=left` counts by the lists as written, so their ties are kept"
            ]);
        }
        warnings.into_iter().map(Note::warning).collect()
    }
}

/// A script with an unset variable would give an empty text, which nobody has announced.
fn draw_text(text: &str) -> Result<String, ParseError> {
    match text {
        "" => Err(ParseError::expected("some text")),
        _ => Ok(text.to_owned()),
    }
}
