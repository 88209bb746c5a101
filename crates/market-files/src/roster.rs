//! Finding a name that was typed or saved a little differently.

use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;
use crate::cell_text::{fold, is_own_fold, tidy};
use crate::names::Names;
use crate::phrases::quoted;

/// Other spellings of names, as the user has stated them.
#[derive(Debug, Default)]
pub struct Aliases(Vec<Alias>);

#[derive(Debug)]
struct Alias {
    spelling: String,
    folded: String,
    name: String,
    met: AtomicBool,
}

impl Aliases {
    /// States that a spelling stands for a name.
    pub fn add(&mut self, spelling: &str, name: &str) {
        let (folded, name) = (fold(spelling), tidy(name).into_owned());
        self.0.push(Alias { spelling: spelling.to_owned(), folded, name, met: false.into() });
    }

    /// The name that a text stands for, which is the text itself unless it is an alias.
    #[inline]
    pub fn resolve<'a>(&'a self, text: &'a str) -> &'a str {
        if self.0.is_empty() {
            return text;
        }
        let folded = fold(text);
        self.0.iter().find(|alias| alias.folded == folded).map_or(text, |alias| {
            alias.met.store(true, Ordering::Relaxed);
            &alias.name
        })
    }

    /// A spelling that nothing has been resolved from.
    pub fn unmet(&self) -> Option<&str> {
        let unmet = self.0.iter().find(|alias| !alias.met.load(Ordering::Relaxed));
        unmet.map(|alias| alias.spelling.as_str())
    }
}

/// Looks names up exactly, and failing that by their [`fold`].
#[derive(Debug)]
pub struct Roster<'a> {
    /// The known names.
    pub names: &'a Names,
    /// What each is, for messages.
    pub noun: &'a str,
    aliases: Option<&'a Aliases>,
    /// Of the names that folding changes, the first with each fold and any second. Clean files never need it.
    folded: OnceLock<HashMap<String, (u32, Option<u32>)>>,
}

impl<'a> Roster<'a> {
    /// Looks among these names.
    pub fn new(names: &'a Names, noun: &'a str) -> Self {
        Self { names, noun, aliases: None, folded: OnceLock::new() }
    }

    /// Also accepts these other spellings.
    #[must_use]
    pub fn with_aliases(self, aliases: &'a Aliases) -> Self {
        Self { aliases: Some(aliases), ..self }
    }

    /// Whether it knows no names.
    pub fn is_empty(&self) -> bool {
        self.names.len() == 0
    }

    fn candidates(&self, text: &str) -> Option<(u32, Option<u32>)> {
        let text = self.aliases.map_or(text, |aliases| aliases.resolve(text));
        if let Some(exact) = self.names.find(text).or_else(|| self.names.find(&tidy(text))) {
            return Some((exact, None));
        }
        let others = self.folded.get_or_init(|| {
            let mut folded = HashMap::new();
            for (name, number) in self.names.iter().zip(0..).filter(|found| !is_own_fold(found.0)) {
                folded
                    .entry(fold(name))
                    .and_modify(|(_, second)| *second = Some(number))
                    .or_insert((number, None));
            }
            folded
        });
        let text = fold(text);
        match (self.names.find(&text).filter(|_| is_own_fold(&text)), others.get(&text)) {
            (Some(plain), Some(&(other, _))) => Some((plain.min(other), Some(plain.max(other)))),
            (Some(plain), None) => Some((plain, None)),
            (None, others) => others.copied(),
        }
    }

    /// Whether the text could mean one of the names.
    pub fn knows(&self, text: &str) -> bool {
        self.candidates(text).is_some()
    }

    /// The number of the name, if it is known. It is an error if it could be either of two.
    pub fn find(&self, text: &str) -> Result<Option<u32>, Error> {
        match self.candidates(text) {
            Some((first, Some(second))) => {
                let [first, second] = [first, second].map(|number| quoted(self.names.get(number)));
                Err(Error::invalid(format!(
                    "{} could be the {} {first} or {second}",
                    quoted(text),
                    self.noun
                ))
                .advise("write it exactly"))
            }
            found => Ok(found.map(|found| found.0)),
        }
    }

    /// The number of a name that must be known.
    pub fn require(&self, text: &str) -> Result<u32, Error> {
        self.find(text)?.ok_or_else(|| self.names.unknown(text, self.noun))
    }
}
