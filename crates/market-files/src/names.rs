//! Numbered names, with the look-up that reading a large market spends most of its time in.
//!
//! The table is open-addressed. A name of up to eight bytes is its own key, so finding one touches
//! a single cache line, and whole lists are looked up together so that their misses overlap.
//!
//! That is why it is not hashbrown's `HashTable` of numbers. For random look-ups of short names, that
//! takes 1.4 times as long among 100,000 and 4 times among a million. For long names it takes 0.8 and
//! 1.5 times as long.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

use crate::cell_text::{fold, words};
use crate::phrases::{quoted, some};
use crate::{Error, limits};

/// How many names are looked up together.
pub const GROUP: usize = 32;

/// A name of one to eight bytes that neither starts nor ends with a zero, padded with zeros.
#[derive(Clone, Copy)]
struct ShortName(u64);

impl ShortName {
    #[inline]
    fn new(name: &[u8]) -> Option<Self> {
        let length = name.len();
        let word = match (name.first_chunk(), name.last_chunk()) {
            _ if length > 8 || *name.first()? == 0 || name[length - 1] == 0 => return None,
            // The two halves overlap where the name is shorter than eight.
            (Some(&first), Some(&last)) => {
                u64::from(u32::from_le_bytes(first))
                    | u64::from(u32::from_le_bytes(last)) << (8 * (length - 4))
            }
            _ => [0, length / 2, length - 1]
                .into_iter()
                .fold(0, |word, at| word | u64::from(name[at]) << (8 * at)),
        };
        Some(Self(word))
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
struct Slot {
    /// A [`ShortName`], or the hash of another name with its lowest byte cleared.
    key: u64,
    /// The number plus one, or 0 for an empty slot.
    entry: u32,
}

/// Distinct names, numbered from 0 in the order in which they came.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    slots: Vec<Slot>,
    hasher: RandomState,
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Names {
    /// No names yet, and room for so many.
    pub fn with_capacity(count: usize) -> Self {
        let mut names = Self { ends: Vec::with_capacity(count), ..Self::default() };
        names.rehash(count);
        names
    }

    /// `prefix` followed by 1, 2, and so on.
    pub fn numbered(prefix: &str, count: usize) -> Result<Self, Error> {
        let mut names = Self::with_capacity(count);
        (1..=count).try_for_each(|number| names.intern(&format!("{prefix}{number}")).map(drop))?;
        Ok(names)
    }

    /// The names among some texts, each once. A blank is none.
    pub fn gather<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, Error> {
        let texts = texts.into_iter();
        let mut names = Self::with_capacity(texts.size_hint().0);
        texts.filter(|text| !text.is_empty()).try_for_each(|name| names.intern(name).map(drop))?;
        Ok(names)
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name with this number.
    #[inline]
    pub fn get(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[number as usize] as usize]
    }

    /// The names in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|number| self.get(number))
    }

    #[inline]
    fn key(&self, name: &str) -> u64 {
        ShortName::new(name.as_bytes())
            .map_or_else(|| self.hasher.hash_one(name) << 8, |short| short.0)
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        let mixed = self.hasher.hash_one(key).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(mixed) * self.slots.len() as u128) >> 64) as usize
    }

    /// The name's number, or the empty slot where it belongs. The table must not be empty.
    #[inline(always)]
    fn probe(&self, name: &str, key: u64, mut at: usize) -> Result<u32, usize> {
        loop {
            let slot = self.slots[at];
            let number = slot.entry.checked_sub(1).ok_or(at)?;
            // Only a short name has a key whose lowest byte is not zero, and that key is the whole name.
            if slot.key == key && (key & 0xff != 0 || self.get(number) == name) {
                return Ok(number);
            }
            at = if at + 1 == self.slots.len() { 0 } else { at + 1 };
        }
    }

    /// The number of exactly this name.
    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        let key = self.key(name);
        (!self.slots.is_empty()).then(|| self.probe(name, key, self.home(key)).ok())?
    }

    /// Loads that nothing branches on, to bring the slots into the cache together.
    /// Declaring a million names takes three times as long without.
    #[inline]
    fn touch(&self, homes: &[(u64, usize)]) {
        let slots = homes.iter().filter_map(|home| self.slots.get(home.1));
        black_box(slots.fold(0, |all, slot| all ^ slot.entry));
    }

    /// Makes it quicker to declare these names next. It looks at no more than [`GROUP`].
    pub fn expect<'a>(&self, names: impl Iterator<Item = &'a str>) {
        let mut homes = [(0, 0); GROUP];
        homes.iter_mut().zip(names).for_each(|(home, name)| home.1 = self.home(self.key(name)));
        self.touch(&homes);
    }

    /// Appends the numbers of the names, and asks `missing` about each that is not there.
    #[inline]
    pub fn find_all<S: AsRef<str>>(
        &self,
        names: &[S],
        numbers: &mut Vec<u32>,
        mut missing: impl FnMut(usize) -> Result<u32, Error>,
    ) -> Result<(), Error> {
        let mut homes = [(0, 0); GROUP];
        for (group, start) in names.chunks(GROUP).zip((0..).step_by(GROUP)) {
            for (home, name) in homes.iter_mut().zip(group) {
                let key = self.key(name.as_ref());
                *home = (key, self.home(key));
            }
            self.touch(&homes[..group.len()]);
            for (at, (name, &(key, home))) in group.iter().zip(&homes).enumerate() {
                let found = (!self.slots.is_empty())
                    .then(|| self.probe(name.as_ref(), key, home).ok())
                    .flatten();
                numbers.push(found.map_or_else(|| missing(start + at), Ok)?);
            }
        }
        Ok(())
    }

    /// The number of the name, and whether it is new.
    pub fn intern(&mut self, name: &str) -> Result<(u32, bool), Error> {
        if 2 * self.len() >= self.slots.len() {
            self.rehash(2 * self.len());
        }
        let key = self.key(name);
        let at = match self.probe(name, key, self.home(key)) {
            Ok(number) => return Ok((number, false)),
            Err(at) => at,
        };
        limits::check(self.len() + 1, limits::AGENTS, "names")?;
        limits::check(self.text.len() + name.len(), limits::FILE_BYTES, "bytes of names")?;
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.slots[at] = Slot { key, entry: self.len() as u32 };
        Ok((self.len() as u32 - 1, true))
    }

    /// Numbers a name that must be new. `what` says what it names.
    pub fn declare(&mut self, name: &str, what: &str) -> Result<u32, Error> {
        check_name(name, what)?;
        match self.intern(name)? {
            (number, true) => Ok(number),
            _ => Err(Error::invalid(format!("the {what} {} is declared twice", quoted(name)))
                .advise("keep one, or rename one")),
        }
    }

    fn rehash(&mut self, count: usize) {
        // A small table can afford to be sparse, which saves mispredicted probes.
        let size = 2 * count + (6 * count).min(1 << 14) + 4;
        for slot in std::mem::replace(&mut self.slots, vec![Slot::default(); size]) {
            if slot.entry != 0 {
                let at =
                    (self.home(slot.key)..size).chain(0..).find(|&at| self.slots[at].entry == 0);
                self.slots[at.unwrap_or(0)] = slot;
            }
        }
    }

    /// The number of a name that must be known.
    pub fn require(&self, name: &str, what: &str) -> Result<u32, Error> {
        self.find(name).ok_or_else(|| self.unknown(name, what))
    }

    /// The error for an unknown name, with a known one that is close.
    pub fn unknown(&self, name: &str, what: &str) -> Error {
        let error =
            Error::invalid(format!("there is no {what} named {}", quoted(name))).lacking(name);
        match nearest(name, self.iter()) {
            Some(similar) if fold(similar) == fold(name) => error.advise(format!(
                "did you mean {}? They differ in case, in spacing, or in how accents are stored",
                quoted(similar)
            )),
            None if self.is_empty() => error.advise("none is declared"),
            None => error.advise(format!("the known ones are {}", some(self.iter().map(quoted)))),
            similar => error.suggest(similar),
        }
    }
}

/// Refuses a name that an output file could not carry. `what` says what it names.
pub fn check_name(name: &str, what: &str) -> Result<(), Error> {
    if name.trim().is_empty() {
        return Err(Error::invalid(format!("one {what} has an empty name")));
    }
    if name.bytes().any(|byte| byte < b' ' && !b"\t\n\r".contains(&byte)) {
        let cause = format!("the {what} {} has a control character in its name", quoted(name));
        return Err(Error::invalid(cause).advise("remove it"));
    }
    limits::check(name.len(), limits::NAME_BYTES, "bytes in a name")
}

/// The known name that is nearest, if it is close: a slip or two away, or the same but for its
/// punctuation, the order of its words, or words at its end.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| {
        let letters = text.chars().filter(|c| c.is_alphanumeric());
        letters.take(48).flat_map(char::to_lowercase).collect::<String>()
    };
    let wanted = plain(name);
    let slips = |written: &str| {
        let other = plain(written);
        if other.len() == wanted.len()
            && other != wanted
            && sorted_words(written) == sorted_words(name)
        {
            return Some(1);
        }
        let lengths = [&wanted, &other].map(|text| text.chars().count());
        let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
        let distance = strsim::osa_distance(&wanted, &other);
        if distance <= (longer + 1) / 3 && shorter > 0 {
            return Some(distance);
        }
        let extends = wanted.starts_with(&other) || other.starts_with(&wanted);
        (extends && shorter >= 4).then_some(distance)
    };
    let close = known.take(300_000).filter_map(|other| Some((slips(other)?, other)));
    close.min_by_key(|close| close.0).map(|close| close.1)
}

fn sorted_words(name: &str) -> Vec<String> {
    let mut all = words(name);
    all.sort_unstable();
    all
}

/// Whether one person may have typed both: each word of one is a word of the other, or its start, or
/// a slip away from it. Siblings differ in a whole word.
pub fn may_be_one_person(names: [&str; 2]) -> bool {
    let mut both = names.map(words);
    both.sort_by_key(Vec::len);
    let [mut fewer, mut more] = both;
    fewer.sort_by_key(|word| std::cmp::Reverse(word.len()));
    fewer.iter().all(|word| {
        let is_like = |other: &String| {
            other.starts_with(word)
                || word.starts_with(other)
                || word.len() > 3 && strsim::osa_distance(word, other) == 1
        };
        let found = more.iter().position(|other| other == word).or(more.iter().position(is_like));
        found.map(|at| more.swap_remove(at)).is_some()
    })
}
