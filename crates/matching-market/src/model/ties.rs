//! Breaking the ties of a description, or ordering them to be kept.

use std::fmt;
use std::str::FromStr;

use crate::base::{Random, count, message, quoted};
use crate::{Description, Error, Note, Side};

/// What to do with ties. Unless they are kept, every guarantee is about the lists once they are broken.
///
/// It displays as, and parses from, `listed`, `refuse`, `lottery 7` or `keep 7`. A missing seed is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// The entry that is written first wins.
    #[default]
    Listed,
    /// One lottery with this seed orders each side, and settles every tie among its agents. The
    /// draw depends on the order of the agents, and is the same on every machine and in every release.
    Lottery(u64),
    /// A tie is an error.
    Refuse,
    /// Ties stay ties: see [`Rule`](crate::Rule) for the guarantees. A lottery with this seed chooses
    /// among results that are equally good, so two agents who differ only in name and row have equal odds.
    Keep(u64),
}

impl Ties {
    /// The seed, if lots are drawn.
    pub(crate) fn seed(self) -> Option<u64> {
        match self {
            Self::Lottery(seed) | Self::Keep(seed) => Some(seed),
            Self::Listed | Self::Refuse => None,
        }
    }

    /// How two equals are told apart, as in "ahead by lot".
    pub(crate) fn settled(self) -> &'static str {
        if self.seed().is_some() { "by lot" } else { "in file order" }
    }
}

impl fmt::Display for Ties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Listed => f.write_str("listed"),
            Self::Lottery(seed) => write!(f, "lottery {seed}"),
            Self::Refuse => f.write_str("refuse"),
            Self::Keep(seed) => write!(f, "keep {seed}"),
        }
    }
}

impl FromStr for Ties {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (word, seed) = text.split_once(' ').unwrap_or((text, "0"));
        match (word, seed.parse()) {
            _ if text == "listed" => Ok(Self::Listed),
            _ if text == "refuse" => Ok(Self::Refuse),
            ("lottery", Ok(seed)) => Ok(Self::Lottery(seed)),
            ("keep", Ok(seed)) => Ok(Self::Keep(seed)),
            _ => Err(Error::invalid(format!(
                "{} is no way to treat ties; the ways are listed, refuse, lottery SEED and keep SEED",
                quoted(text)
            ))),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Ties {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Ties {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

impl Description {
    /// The same market with strict lists. Ranks then count positions, which a note says, since the
    /// aims of [`Rule::Best`](crate::Rule::Best) go by them. [`Ties::Keep`] changes nothing.
    ///
    /// # Errors
    /// With [`Ties::Refuse`], if there is a tie.
    pub fn break_ties(mut self, ties: Ties) -> Result<Self, Error> {
        if matches!(ties, Ties::Keep(_)) {
            return Ok(self);
        }
        self.order_ties(ties)?;
        if self.sides.iter().any(|agents| agents.lists.has_ties()) {
            self.notes.push(Note::info(message![
                "ranks become positions in the tie-broken lists, so the ranks shown and the ",
                "result of `rule=best` can differ from those of the lists as written"
            ]));
        }
        self.sides.iter_mut().for_each(|agents| agents.lists.forget_ties());
        Ok(self)
    }

    /// Whether the item is one of a student's projects in a supervisor's list. Those share a rank
    /// and keep the student's order, so they are no tie.
    fn is_project(&self, side: Side, item: u32) -> bool {
        side == Side::Right
            && self.contracts.as_ref().is_some_and(|all| all.project(item).is_some())
    }

    /// Puts each tie into the order that breaks it, and keeps it marked for the ranks. Says
    /// whether there were any.
    pub(crate) fn order_ties(&mut self, ties: Ties) -> Result<bool, Error> {
        let mut lists_with_ties = 0;
        for side in Side::BOTH.into_iter() {
            let lists = &self.sides[side].lists;
            if !lists.has_ties() {
                continue;
            }
            let differ = |pair: &&[u32]| {
                !self.is_project(side, pair[0])
                    || self.partner(side, pair[0]) != self.partner(side, pair[1])
            };
            let first_tie = |agent| {
                Some((
                    agent,
                    lists
                        .tiers(agent)
                        .find_map(|tier| lists.items[tier].windows(2).find(differ))?,
                ))
            };
            let mut tied = (0..lists.len()).filter_map(first_tie).peekable();
            if let (Ties::Refuse, Some((agent, pair))) = (ties, tied.peek()) {
                let [a, b] = [0, 1].map(|at| quoted(self.label(side, pair[at])));
                let message = message![
                    format!("{a} and {b} are tied"),
                    "; rank them apart, or use `ties=keep`, `ties=listed` or `ties=lottery`"
                ];
                return Err(self.blame(side, *agent, Error::ambiguous(message)));
            }
            lists_with_ties += tied.count();
            if let Some(seed) = ties.seed() {
                self.draw_lots(side, seed);
            }
            match (ties, side) {
                (Ties::Keep(seed), Side::Left) => self.spread(seed),
                (Ties::Keep(_), Side::Right) if lists_with_ties > 0 => self.follow_the_left_order(),
                _ => {}
            }
        }
        if lists_with_ties > 0 {
            let broken =
                |how| message!["broken ", &how, "; the guarantees hold for the tie-broken lists"];
            let fate = match ties {
                Ties::Keep(seed) => {
                    format!("kept; a lottery with seed {seed} chooses among equally good results")
                        .into()
                }
                Ties::Lottery(seed) => broken(message![format!("by lottery with seed {seed}")]),
                _ => broken(message![
                    "in file order (`ties=keep` often places more, and `ties=lottery` draws lots)"
                ]),
            };
            let lists = count(lists_with_ties, "list");
            self.notes.push(Note::info(message!["ties in ", lists, " were ", &fate]));
        }
        Ok(lists_with_ties > 0)
    }

    /// Starts the ties of the left agents at different partners. In the order of a lottery, each
    /// agent turns its ties one step further than the one before, so equal ties are shared out evenly.
    fn spread(&mut self, seed: u64) {
        let lists = &mut self.sides[Side::Left].lists;
        let tickets = Random::lottery(seed, Side::Left).permutation(lists.len());
        for (agent, ticket) in tickets.into_iter().enumerate() {
            for tier in Vec::from_iter(lists.tiers(agent)) {
                let steps = ticket as usize % tier.len();
                lists.items[tier].rotate_left(steps);
            }
        }
    }

    /// Puts the contracts that a right agent ties, and has with one left agent, in that agent's order.
    /// The lots have put them side by side.
    fn follow_the_left_order(&mut self) {
        let Some(contracts) = &self.contracts else { return };
        let [left, right] = self.sides.each_mut().map(|agents| &mut agents.lists);
        let mut entries = vec![usize::MAX; contracts.ends.len()];
        for (entry, &contract) in left.items.iter().enumerate() {
            entries[contract as usize] = entry;
        }
        let applicant = |contract: &u32| contracts.ends[*contract as usize][Side::Left];
        for agent in 0..right.len() {
            for tier in Vec::from_iter(right.tiers(agent)) {
                for own in right.items[tier].chunk_by_mut(|a, b| applicant(a) == applicant(b)) {
                    own.sort_by_key(|&contract| entries[contract as usize]);
                }
            }
        }
    }

    fn draw_lots(&mut self, side: Side, seed: u64) {
        let mut random = Random::lottery(seed, side.other());
        let partners = random.permutation(self.sides[side.other()].names.len());
        let contracts = random.permutation(self.contracts.as_ref().map_or(0, |all| all.ends.len()));
        let mut lists = std::mem::take(&mut self.sides[side].lists);
        let ticket = |&item: &u32| {
            (
                partners[self.partner(side, item) as usize],
                contracts.get(item as usize).filter(|_| !self.is_project(side, item)),
            )
        };
        for agent in 0..lists.len() {
            let tiers: Vec<_> = lists.tiers(agent).filter(|tier| tier.len() > 1).collect();
            tiers.into_iter().for_each(|tier| lists.items[tier].sort_by_key(ticket));
        }
        self.sides[side].lists = lists;
    }
}
