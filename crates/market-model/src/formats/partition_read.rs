//! Reading the Partition format.
//!
//! The sections are found first, so that the two sides, and the pieces of each, can be read at
//! the same time.

use std::collections::BTreeMap;

use kernel::Side;
use market_files::input::Text;
use market_files::limits::saturate;
use market_files::names::GROUP;
use market_files::phrases::{count, quoted};
use market_files::{Error, Note};

use crate::constraint::{Kind, Members};
use crate::lists::Lists;
use crate::written::{Agents, Origin, agent_noun};
use crate::{Written, threads};

pub(super) const SECTIONS: [&str; 4] =
    ["@PartitionA", "@PartitionB", "@PreferenceListsA", "@PreferenceListsB"];

/// Whether a byte can be part of a name. An `@` cannot be the first.
pub(super) const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0);
    while byte < 128 {
        table[byte] = !matches!(byte as u8, 0..=b' ' | b',' | b';' | b':' | b'(' | b')' | b'#');
        byte += 1;
    }
    table
};

/// The sections that may be left out: each side's quotas on groups of partners.
const CLASSIFICATIONS: [&str; 2] = ["@ClassificationA", "@ClassificationB"];

pub(super) fn read(text: &Text) -> Result<Written, Error> {
    let [a, b, lists_a, lists_b, classes @ ..] = sections(text)?;
    let size = text.text.len();
    let mut sides =
        threads::both(size, [a, b], |side, body| Scanner { text, rest: body }.agents(side))?;
    // Square brackets mark a tie too, unless names have them.
    let has_brackets = |text: &str| memchr::memchr2(b'[', b']', text.as_bytes()).is_some();
    if [lists_a, lists_b].into_iter().any(has_brackets)
        && !sides.iter().any(|agents| agents.names.iter().any(has_brackets))
    {
        return read(&Text {
            name: text.name.clone(),
            text: text.text.replace('[', "(").replace(']', ")"),
        });
    }
    let lists =
        threads::both(size, [lists_a, lists_b], |side, body| lists(text, body, side, &sides))?;
    sides.iter_mut().zip(lists).for_each(|(agents, lists)| agents.lists = lists);
    for side in Side::BOTH {
        sides[side].constraints =
            Scanner { text, rest: classes[side] }.classifications(side, &sides)?;
    }
    let classified = sides.iter().map(|agents| agents.constraints.len()).sum();
    let notes = Vec::from_iter((classified > 0).then(|| {
        Note::info(format!(
            "read the classes of {} as laminar constraints",
            count(classified, "agent")
        ))
        .in_file(&text.name)
    }));
    Ok(Written { sides, origin: Origin { notes, ..Origin::default() }, ..Written::default() })
}

/// Cuts a section's lists into pieces, each after a `;`. A section with a comment stays whole, since
/// the `;` could lie in that.
fn pieces(body: &str) -> Vec<&str> {
    if memchr::memchr(b'#', body.as_bytes()).is_some() {
        return vec![body];
    }
    let (mut pieces, mut start) = (Vec::new(), 0);
    // An entry takes a few bytes.
    let entries = body.len() / 4;
    for range in threads::pieces(entries, body.len()) {
        if range.end > start {
            let end = memchr::memchr(b';', &body.as_bytes()[range.end..])
                .map_or(body.len(), |at| range.end + at + 1);
            pieces.push(&body[start..end]);
            start = end;
        }
    }
    pieces
}

/// Some lists in the order of the file, with the name and the number of each one's owner.
#[derive(Default)]
struct Piece<'a> {
    lists: Lists,
    owners: Vec<(&'a str, u32)>,
    /// What ended the piece early. It waits, since an earlier owner may have had a list already.
    error: Option<Error>,
}

fn lists(text: &Text, body: &str, side: Side, sides: &[Agents; 2]) -> Result<Lists, Error> {
    let agents = sides[side].names.len();
    let (mut lists, mut owners, mut has_list) = (Lists::default(), Vec::new(), vec![false; agents]);
    lists.items.reserve(memchr::memchr_iter(b',', body.as_bytes()).count() + agents);
    let read = |rest| {
        let mut piece = Piece::default();
        piece.error = Scanner { text, rest }.lists(side, sides, &mut piece).err();
        Ok(piece)
    };
    threads::each(body.len(), pieces(body), read, |piece| {
        for (name, owner) in piece.owners {
            if std::mem::replace(&mut has_list[owner as usize], true) {
                let cause = format!("{} has two lists", quoted(name));
                return Err(text.blame(name, Error::invalid(cause).advise("keep one")));
            }
            owners.push(owner);
        }
        piece.error.map_or_else(|| lists.append(piece.lists), Err)
    })?;
    lists.by_owner(&owners, agents)
}

/// The body of each section, in the order of [`SECTIONS`] and [`CLASSIFICATIONS`].
fn sections(text: &Text) -> Result<[&str; 6], Error> {
    let mut bodies = [None; 6];
    let mut scanner = Scanner { text, rest: &text.text };
    while scanner.peek().is_some() {
        let place = scanner.rest;
        let title = scanner.marker()?;
        let fail = |error: Error| Err(text.blame(place, error));
        let mut known = SECTIONS.iter().chain(&CLASSIFICATIONS);
        let Some(at) = known.position(|known| known.eq_ignore_ascii_case(&title)) else {
            return fail(Error::invalid(format!(
                "expected one of {}, found {}",
                SECTIONS.join(", "),
                quoted(&title)
            )));
        };
        let (body, rest) = scanner.rest.split_at(next_marker(scanner.rest));
        scanner.rest = rest;
        if !scanner.marker().is_ok_and(|marker| marker.eq_ignore_ascii_case("@End")) {
            return fail(
                Error::invalid(format!("{title} is not closed")).advise("add @End after it"),
            );
        }
        if bodies[at].replace(body).is_some() {
            return fail(Error::invalid(format!("{title} appears twice")).advise("join the two"));
        }
    }
    match bodies[..SECTIONS.len()].iter().position(Option::is_none) {
        Some(at) => Err(Error::invalid(format!("the section {} is missing", SECTIONS[at]))),
        None => Ok(bodies.map(Option::unwrap_or_default)),
    }
}

/// Where the next word that starts with `@` is, outside comments, or the end.
fn next_marker(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(found) = memchr::memchr2(b'@', b'#', &bytes[at..]).map(|found| at + found) {
        at = match bytes[found] {
            b'#' => memchr::memchr(b'\n', &bytes[found..]).map_or(bytes.len(), |end| found + end),
            _ if found > 0 && IN_NAME[bytes[found - 1] as usize] => found + 1,
            _ => return found,
        };
    }
    bytes.len()
}

struct Scanner<'a> {
    text: &'a Text,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// The next byte after spaces and comments.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.rest.as_bytes().first()? {
                ..=b' ' => self.rest = &self.rest[1..],
                b'#' => self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..],
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        if found {
            self.rest = &self.rest[1..];
        }
        found
    }

    #[inline]
    fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Error> {
        if self.eat(byte) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Error {
        // A piece may end after any `;`, and the message must not depend on that.
        let word =
            self.rest.split_inclusive(';').next().and_then(|list| list.split_whitespace().next());
        let found = word.map_or("the end of the section".to_owned(), quoted);
        self.text.blame(self.rest, Error::invalid(format!("expected {expected}, found {found}")))
    }

    #[inline]
    fn name(&mut self, expected: &str) -> Result<&'a str, Error> {
        self.peek();
        let length =
            self.rest.bytes().position(|byte| !IN_NAME[byte as usize]).unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.unexpected(expected));
        }
        let name;
        (name, self.rest) = self.rest.split_at(length);
        Ok(name)
    }

    /// A section's mark, without any space after its `@`.
    fn marker(&mut self) -> Result<String, Error> {
        const EXPECTED: &str = "a section such as @PartitionA";
        let word = self.name(EXPECTED)?;
        Ok(if word == "@" { format!("@{}", self.name(EXPECTED)?) } else { word.to_owned() })
    }

    /// Lines such as `ina : {(kiln, loom) - 1}, {(lathe) - 1} ;`.
    fn classifications(
        mut self,
        side: Side,
        sides: &[Agents; 2],
    ) -> Result<BTreeMap<u32, Kind<u32>>, Error> {
        let mut all: BTreeMap<u32, Vec<Members<u32>>> = BTreeMap::new();
        while self.peek().is_some() {
            let owner = self.agent(side, sides)?;
            self.expect(b':', "\":\"")?;
            while !self.eat(b';') {
                all.entry(owner).or_default().push(self.class(side.other(), sides)?);
                self.eat(b',');
            }
        }
        Ok(all.into_iter().map(|(owner, classes)| (owner, Kind::Laminar(classes))).collect())
    }

    fn agent(&mut self, side: Side, sides: &[Agents; 2]) -> Result<u32, Error> {
        let name = self.name("a name")?;
        sides[side]
            .names
            .require(name, agent_noun(side))
            .map_err(|error| self.text.blame(name, error))
    }

    fn class(&mut self, side: Side, sides: &[Agents; 2]) -> Result<Members<u32>, Error> {
        const EXPECTED: &str = "a class with its upper quota, such as {(a, b) - 1}, which becomes a laminar constraint";
        self.expect(b'{', EXPECTED)?;
        self.expect(b'(', EXPECTED)?;
        let mut members = vec![self.agent(side, sides)?];
        while self.eat(b',') {
            members.push(self.agent(side, sides)?);
        }
        self.expect(b')', EXPECTED)?;
        self.expect(b'-', EXPECTED)?;
        self.peek();
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let limit = self.rest[..self.rest.len() - rest.len()]
            .parse()
            .map_err(|_| self.unexpected(EXPECTED))?;
        self.rest = rest;
        self.expect(b'}', EXPECTED)?;
        Ok(Members { label: None, members, limit: saturate(limit) })
    }

    fn number(&mut self) -> Result<u32, Error> {
        let digits = self.name("a whole number")?;
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(saturate(digits.parse().unwrap_or(u64::MAX)));
        }
        Err(self.text.blame(
            digits,
            Error::invalid(format!("expected a whole number, found {}", quoted(digits))),
        ))
    }

    fn agents(mut self, side: Side) -> Result<Agents, Error> {
        let mut agents = Agents::with_capacity(
            memchr::memchr_iter(b',', self.rest.as_bytes()).count().min(self.rest.len() / 4) + 1,
        );
        let mut group = Vec::with_capacity(GROUP);
        while self.peek().is_some() {
            while group.len() < GROUP && self.peek().is_some() {
                if !self.eat(b';') {
                    group.push(self.declaration()?);
                }
            }
            agents.names.expect(group.iter().map(|declared| declared.0));
            for (name, minimum, capacity) in group.drain(..) {
                agents
                    .declare(side, name, minimum, capacity)
                    .map_err(|error| self.text.blame(name, error))?;
            }
        }
        Ok(agents)
    }

    /// A name, with its minimum and its capacity.
    #[inline]
    fn declaration(&mut self) -> Result<(&'a str, u32, u32), Error> {
        let name = self.name("a name")?;
        let (mut minimum, mut capacity) = (0, 1);
        if self.eat(b'(') {
            capacity = self.number()?;
            if self.eat(b',') {
                (minimum, capacity) = (capacity, self.number()?);
            }
            self.expect(b')', "\")\"")?;
        }
        if !self.eat(b',') {
            self.expect(b';', "\",\" or \";\"")?;
        }
        Ok((name, minimum, capacity))
    }

    fn lists(
        mut self,
        side: Side,
        sides: &[Agents; 2],
        piece: &mut Piece<'a>,
    ) -> Result<(), Error> {
        let (text, own, partners) = (self.text, &sides[side].names, &sides[side.other()].names);
        let mut names = Vec::new();
        while self.peek().is_some() {
            let name = self.name("a name")?;
            // Lists mostly come in the order of the declarations, which saves the look-up.
            let next = piece.owners.last().map_or(0, |(_, owner)| owner + 1);
            let owner = match (next as usize) < own.len() && own.get(next) == name {
                true => next,
                false => {
                    own.require(name, agent_noun(side)).map_err(|error| text.blame(name, error))?
                }
            };
            piece.owners.push((name, owner));
            self.expect(b':', "\":\"")?;
            names.clear();
            self.list(&mut names, &mut piece.lists)?;
            let unknown = |at: usize| {
                Err(text.blame(names[at], partners.unknown(names[at], agent_noun(side.other()))))
            };
            partners.find_all(&names, &mut piece.lists.items, unknown)?;
            piece.lists.end_list()?;
        }
        Ok(())
    }

    /// Collects the names up to the `;`, and marks the ties that they will form in `lists`.
    #[inline]
    fn list(&mut self, names: &mut Vec<&'a str>, lists: &mut Lists) -> Result<(), Error> {
        loop {
            if self.eat(b';') {
                return Ok(());
            }
            if self.eat(b'(') {
                names.push(self.name("a name")?);
                while self.eat(b',') {
                    lists.tie(lists.items.len() + names.len());
                    names.push(self.name("a name")?);
                }
                self.expect(b')', "\",\" or \")\"")?;
            } else {
                names.push(self.name("a name or \";\"")?);
            }
            if !self.eat(b',') {
                return self.expect(b';', "\",\" or \";\"");
            }
        }
    }
}
