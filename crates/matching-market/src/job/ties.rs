//! From the settings `ties`, `draw` and `seed` to what is done with ties.

use super::Job;
use crate::base::{message, quoted, whole_number};
use crate::{Error, Key, Lottery, Note, ParseError, Setting, Ties};

fn way(word: &str, lottery: Lottery) -> Result<Ties, ParseError> {
    let ways: [fn(Lottery) -> Ties; 4] =
        [|_| Ties::Listed, Ties::Lottery, |_| Ties::Refuse, Ties::Keep];
    Ok(Key::Ties.pick(word, ways)?(lottery))
}

/// Refuses a value of the wrong form.
pub(super) fn check(setting: &Setting) -> Result<(), Error> {
    let key = setting.key();
    let value = setting.value().ok_or_else(|| Error::invalid(message![key, " needs a value"]))?;
    let checked = match key {
        Key::Ties => way(value, Lottery::OfNames).map(drop),
        Key::Seed => whole_number(value).map(drop),
        // A script with an unset variable would give this, and nobody has announced it.
        _ if value.is_empty() => Err(ParseError::expected("some text")),
        _ => Ok(()),
    };
    checked.map_err(|why| {
        Error::invalid(message![key, format!(" cannot be {}: {why}", quoted(value))])
    })
}

impl Job {
    /// What to do with ties. They are kept, unless a setting says otherwise.
    ///
    /// # Errors
    /// If there is both a `draw` and a `seed`.
    pub fn ties(&self) -> Result<Ties, Error> {
        let lottery = match (self.value(Key::Draw), self.value(Key::Seed)) {
            (Some(_), Some(_)) => {
                return Err(Error::invalid(message![
                    "`draw` and `seed` are two lotteries; keep one"
                ]));
            }
            (Some(text), None) => Lottery::Draw(text.to_owned()),
            (None, Some(seed)) => Lottery::Seed(whole_number(seed).map_err(Error::invalid)?),
            (None, None) => Lottery::OfNames,
        };
        let word = match self.value(Key::Ties) {
            Some("listed" | "lottery") | None if self.left_votes_alone() => "keep",
            Some(word) => word,
            // A published order must settle every tie.
            None if self.has(Key::Draw) => "lottery",
            None => "keep",
        };
        way(word, lottery).map_err(Error::invalid)
    }

    pub(super) fn left_votes_alone(&self) -> bool {
        self.value(Key::Voters) == Some("left")
    }

    /// A warning for each setting about ties that has no effect.
    pub(super) fn warnings_on_ties(&self) -> Result<Vec<Note>, Error> {
        let (ties, mut warnings) = (self.ties()?, Vec::new());
        for key in [Key::Draw, Key::Seed] {
            if self.has(key) && ties.lottery().is_none() {
                warnings
                    .push(message![key, " has no effect without `ties=lottery` or `ties=keep`"]);
            }
        }
        if self.value(Key::Ties).is_some_and(|asked| asked != ties.word()) {
            warnings.push(message![
                "`voters=left` counts by the lists as written, so their ties are kept"
            ]);
        }
        Ok(warnings.into_iter().map(Note::warning).collect())
    }
}
