//! The lottery: the one place where tickets are drawn.
//!
//! A draw gives each applicant and each place a position, from 0, and the lowest comes first. Ties,
//! the numbering of the market, periods, filling and the waiting lists all read those positions.

use std::sync::OnceLock;

use kernel::Side;
use market_files::names::Names;
use market_files::{Key, Setting};
use sha2::{Digest, Sha256};

use crate::random::{Random, Stream};
use crate::{Written, threads};

/// The most tickets that one applicant can have.
pub const MOST_CHANCES: u32 = 1000;

/// How the order among equals is drawn. It is the same on every machine and in every release.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Lottery {
    /// A [`Draw`](Self::Draw) whose text is a digest of both sides' sorted names.
    #[default]
    OfNames,
    /// An applicant's ticket is the SHA-256 of `TEXT:NAME`, and a place's that of `TEXT:place:NAME`.
    /// The lowest comes first. The order of the rows cannot affect it.
    ///
    /// An applicant with n chances also has the tickets of `TEXT:NAME:2` to `TEXT:NAME:n`, and the lowest counts.
    Draw(String),
    /// A seeded shuffle of each side, which depends on the order of its rows.
    Seed(u64),
}

/// The lottery of one market. Each part is drawn when it is first needed, since strict lists need none.
#[derive(Debug)]
pub struct Tickets {
    lottery: Lottery,
    digest: OnceLock<String>,
    positions: [OnceLock<Vec<u32>>; 2],
}

/// What the tickets come from.
enum Origin<'a> {
    Text(&'a str),
    Seed(u64),
}

impl Tickets {
    /// Nothing is drawn yet.
    pub fn new(lottery: Lottery) -> Self {
        Self { lottery, digest: OnceLock::new(), positions: Default::default() }
    }

    fn origin(&self, market: &Written) -> Origin<'_> {
        match &self.lottery {
            Lottery::OfNames => Origin::Text(self.digest.get_or_init(|| digest_of_names(market))),
            Lottery::Draw(text) => Origin::Text(text),
            &Lottery::Seed(seed) => Origin::Seed(seed),
        }
    }

    /// The same lottery, with any digest spelled out.
    pub fn lottery(&self, market: &Written) -> Lottery {
        match self.origin(market) {
            Origin::Text(text) => Lottery::Draw(text.to_owned()),
            Origin::Seed(seed) => Lottery::Seed(seed),
        }
    }

    /// The setting that draws these tickets again.
    pub fn setting(&self, market: &Written) -> Setting {
        match self.origin(market) {
            Origin::Text(text) => Key::Draw.to(text),
            Origin::Seed(seed) => Key::Seed.to(seed),
        }
    }

    /// The position of each agent of a side.
    pub fn of_agents(&self, market: &Written, side: Side) -> &[u32] {
        let names = &market.sides[side].names;
        self.positions[side].get_or_init(|| match (self.origin(market), side) {
            (Origin::Text(text), Side::Left) => {
                by_lowest_hash(&format!("{text}:"), names, &market.round.chances)
            }
            (Origin::Text(text), Side::Right) => by_hash(&format!("{text}:place:"), names),
            (Origin::Seed(seed), _) => stream_of(seed, side).permutation(names.len()),
        })
    }

    /// The position of each place when free seats are filled. They are the right agents, or the projects.
    pub fn of_places(&self, market: &Written, places: &Names) -> Vec<u32> {
        match self.origin(market) {
            Origin::Text(text) => by_hash(&format!("{text}:place:"), places),
            Origin::Seed(seed) => Random::new(seed, Stream::Places).permutation(places.len()),
        }
    }

    /// For each item that a side's lists can hold, the key by which it is sorted within a tie. A
    /// supervisor gives the projects of one student equal keys.
    pub(crate) fn of_items(&self, market: &Written, side: Side) -> Vec<[u32; 2]> {
        let partners = self.of_agents(market, side.other());
        let Some(contracts) = &market.contracts else {
            return partners.iter().map(|&position| [position, 0]).collect();
        };
        let (of_contracts, of_projects) = match self.origin(market) {
            Origin::Text(text) => (
                by_hash(&format!("{text}:contract:"), &contracts.names),
                Some(self.of_places(market, &contracts.projects)),
            ),
            Origin::Seed(seed) => {
                // The contracts follow the partners in the same stream.
                let mut random = stream_of(seed, side.other());
                random.permutation(partners.len());
                (random.permutation(contracts.ends.len()), None)
            }
        };
        let key = |contract: usize| {
            let partner = partners[contracts.ends[contract][side.other()] as usize];
            let project = contracts.project_of.get(contract).copied().flatten();
            match (side, project, &of_projects) {
                (Side::Right, Some(_), _) => [partner, 0],
                (Side::Left, Some(project), Some(positions)) => [positions[project as usize], 0],
                _ => [partner, 1 + of_contracts[contract]],
            }
        };
        (0..contracts.ends.len()).map(key).collect()
    }
}

fn stream_of(seed: u64, side: Side) -> Random {
    Random::new(seed, [Stream::LeftAgents, Stream::RightAgents][side])
}

/// The position of each name, by the SHA-256 of the prefix and the name.
fn by_hash(prefix: &str, names: &Names) -> Vec<u32> {
    by_lowest_hash(prefix, names, &[])
}

/// The same, where a name with several chances takes the lowest of so many hashes.
fn by_lowest_hash(prefix: &str, names: &Names, chances: &[u32]) -> Vec<u32> {
    let start = Sha256::new_with_prefix(prefix);
    // The first half compares as the whole does, unless two names collide in 128 bits.
    let half = |hash: Sha256| {
        u128::from_be_bytes(hash.finalize()[..16].try_into().expect("a ticket has 32 bytes"))
    };
    let mut tickets = threads::tabulate(names.len(), |at| {
        let named = start.clone().chain_update(names.get(at as u32));
        let further = (2..=chances.get(at).copied().unwrap_or(1))
            .map(|number| half(named.clone().chain_update(format!(":{number}"))));
        (further.fold(half(named.clone()), u128::min), at as u32)
    });
    tickets.sort_unstable();
    let mut positions = vec![0; names.len()];
    for (position, (_, name)) in (0..).zip(tickets) {
        positions[name as usize] = position;
    }
    positions
}

/// The first eight hexadecimal digits of the SHA-256 of the names. Each side's are sorted by their
/// bytes and stand on a line each, and an empty line follows each side.
fn digest_of_names(market: &Written) -> String {
    let mut digest = Sha256::new();
    for agents in &market.sides {
        let mut names = Vec::from_iter(agents.names.iter());
        names.sort_unstable();
        for name in names.into_iter().chain([""]) {
            digest.update(name);
            digest.update("\n");
        }
    }
    format!("{:.8x}", digest.finalize())
}
