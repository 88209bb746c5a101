//! Finding a name that was typed or saved a little differently.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::cell::{fold, tidy};
use crate::Error;
use crate::names::Names;
use crate::words::quoted;

/// Looks names up exactly, and failing that by their [`fold`].
pub(crate) struct Roster<'a> {
    pub(crate) names: &'a Names,
    pub(crate) noun: &'a str,
    /// The first name with each fold, and a second if there is one. Clean files never need it.
    folded: OnceLock<HashMap<String, (u32, Option<u32>)>>,
}

impl<'a> Roster<'a> {
    pub(crate) fn new(names: &'a Names, noun: &'a str) -> Self {
        Self { names, noun, folded: OnceLock::new() }
    }

    fn candidates(&self, text: &str) -> Option<(u32, Option<u32>)> {
        if let Some(exact) = self.names.find(text).or_else(|| self.names.find(&tidy(text))) {
            return Some((exact, None));
        }
        let folded = self.folded.get_or_init(|| {
            let mut folded = HashMap::new();
            for (name, number) in self.names.iter().zip(0..) {
                folded
                    .entry(fold(name))
                    .and_modify(|(_, second)| *second = Some(number))
                    .or_insert((number, None));
            }
            folded
        });
        folded.get(&fold(text)).copied()
    }

    pub(crate) fn knows(&self, text: &str) -> bool {
        self.candidates(text).is_some()
    }

    /// The number of the name, if it is known. It is an error if it could be either of two.
    pub(crate) fn find(&self, text: &str) -> Result<Option<u32>, Error> {
        match self.candidates(text) {
            Some((first, Some(second))) => {
                let [first, second] = [first, second].map(|number| quoted(self.names.get(number)));
                Err(Error::invalid(format!(
                    "{} could be the {} {first} or {second}; write it exactly",
                    quoted(text),
                    self.noun
                )))
            }
            found => Ok(found.map(|found| found.0)),
        }
    }

    pub(crate) fn require(&self, text: &str) -> Result<u32, Error> {
        self.find(text)?.ok_or_else(|| self.names.unknown(text, self.noun))
    }
}
