//! Finding a name that was typed or saved a little differently.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;
use crate::cell_text::{fold, is_own_fold, tidy};
use crate::names::Names;
use crate::phrases::quoted;

/// Other spellings of names, as the user has stated them.
#[derive(Debug, Default)]
pub struct Aliases {
    all: Vec<Alias>,
    /// The position of each spelling's [`fold`].
    positions: HashMap<String, usize>,
}

#[derive(Debug)]
struct Alias {
    spelling: String,
    name: String,
    met: AtomicBool,
}

impl Aliases {
    /// States that a spelling stands for a name. The first statement about a spelling counts.
    pub fn add(&mut self, spelling: &str, name: &str) {
        if *self.positions.entry(fold(spelling)).or_insert(self.all.len()) == self.all.len() {
            let (spelling, name) = (spelling.to_owned(), tidy(name).into_owned());
            self.all.push(Alias { spelling, name, met: false.into() });
        }
    }

    /// Whether it is stated what a text stands for, even if that is itself.
    pub fn has(&self, text: &str) -> bool {
        self.positions.contains_key(&fold(text))
    }

    /// The name that a text stands for, which is the text itself unless it is an alias.
    #[inline]
    pub fn resolve<'a>(&'a self, text: &'a str) -> &'a str {
        if self.all.is_empty() {
            return text;
        }
        self.positions.get(&fold(text)).map_or(text, |&at| {
            self.all[at].met.store(true, Ordering::Relaxed);
            &self.all[at].name
        })
    }

    /// A spelling that nothing has been resolved from.
    pub fn unmet(&self) -> Option<&str> {
        let unmet = self.all.iter().find(|alias| !alias.met.load(Ordering::Relaxed));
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
    /// The characters of the folded names and spellings.
    characters: OnceLock<HashSet<char>>,
}

impl<'a> Roster<'a> {
    /// Looks among these names.
    pub fn new(names: &'a Names, noun: &'a str) -> Self {
        Self { names, noun, aliases: None, folded: OnceLock::new(), characters: OnceLock::new() }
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

    /// Whether this text could be part of a known name. It errs towards yes.
    pub fn may_hold(&self, text: &str) -> bool {
        let characters = self.characters.get_or_init(|| {
            let spellings =
                self.aliases.iter().flat_map(|aliases| aliases.positions.keys().cloned());
            let all = self.names.iter().map(fold).chain(spellings);
            all.flat_map(|name| Vec::from_iter(name.chars())).collect()
        });
        text.chars().all(|it| it.is_alphabetic() || characters.contains(&it))
    }

    fn candidates(&self, text: &str) -> Option<(u32, Option<u32>)> {
        let text = self.aliases.map_or(text, |aliases| aliases.resolve(text));
        if self.is_empty() {
            return None;
        }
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
