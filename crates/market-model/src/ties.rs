//! Breaking the ties of a description, or ordering them to be kept.

use std::fmt;
use std::str::FromStr;

use kernel::Side;
use market_files::phrases::{count, quoted};
use market_files::{Error, Note, message};

use crate::Written;
use crate::lottery::{Lottery, Tickets};

/// What to do with ties. Unless they are kept, every guarantee is about the lists once they are broken.
/// The default keeps them, with the lottery [of the names](Lottery::OfNames).
///
/// It displays as, and parses from, `listed`, `refuse`, `lottery` or `keep`. The last two may be
/// followed by a seed, as in `keep 7`, or by a text, as in `keep draw spring`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// The entry that is written first wins.
    Listed,
    /// The lottery orders each side, and settles every tie among its agents.
    Lottery(Lottery),
    /// A tie is an error.
    Refuse,
    /// Ties stay ties: see `Rule` for the guarantees. The lottery chooses among
    /// results that are equally good, so two agents who differ only in name and row have equal odds.
    Keep(Lottery),
}

impl Default for Ties {
    fn default() -> Self {
        Self::Keep(Lottery::default())
    }
}

impl Ties {
    /// The lottery, if one is drawn.
    pub fn lottery(&self) -> Option<&Lottery> {
        match self {
            Self::Lottery(lottery) | Self::Keep(lottery) => Some(lottery),
            Self::Listed | Self::Refuse => None,
        }
    }

    /// Its value for the setting `ties`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Listed => "listed",
            Self::Lottery(_) => "lottery",
            Self::Refuse => "refuse",
            Self::Keep(_) => "keep",
        }
    }

    /// The tickets of its lottery, if it has one.
    pub fn tickets(&self) -> Option<Tickets> {
        self.lottery().cloned().map(Tickets::new)
    }

    /// How two equals are told apart, as in "ahead by lottery".
    pub fn settled(&self) -> &'static str {
        if self.lottery().is_some() { "by lottery" } else { "in file order" }
    }
}

impl fmt::Display for Ties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())?;
        match self.lottery() {
            Some(Lottery::Seed(seed)) => write!(f, " {seed}"),
            Some(Lottery::Draw(text)) => write!(f, " draw {text}"),
            Some(Lottery::OfNames) | None => Ok(()),
        }
    }
}

impl FromStr for Ties {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        let lottery = match rest.strip_prefix("draw ") {
            Some(draw) => Some(Lottery::Draw(draw.to_owned())),
            None if rest.is_empty() => Some(Lottery::OfNames),
            None => rest.parse().ok().map(Lottery::Seed),
        };
        match (word, lottery) {
            ("listed", Some(Lottery::OfNames)) => Ok(Self::Listed),
            ("refuse", Some(Lottery::OfNames)) => Ok(Self::Refuse),
            ("lottery", Some(lottery)) => Ok(Self::Lottery(lottery)),
            ("keep", Some(lottery)) => Ok(Self::Keep(lottery)),
            _ => Err(Error::invalid(format!("{} is not a way to treat ties", quoted(text)))
                .advise("use listed, refuse, lottery or keep")),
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

/// Refuses to let the applicants' chances go unused. They weight a draw by name that settles every tie.
pub fn check_chances(market: &Written, ties: &Ties) -> Result<(), Error> {
    let is_drawn = matches!(ties, Ties::Lottery(Lottery::Draw(_) | Lottery::OfNames));
    if market.round.chances.is_empty() || is_drawn {
        return Ok(());
    }
    Err(Error::invalid(message!["`chances` needs a draw by name that settles every tie"])
        .advise(message!["give `draw` a text that is announced, and leave out `ties` and `seed`"]))
}

/// Breaks the ties for good, so that ranks count positions.
pub fn break_ties(mut market: Written, ties: Ties) -> Result<Written, Error> {
    if matches!(ties, Ties::Keep(_)) {
        return Ok(market);
    }
    check_chances(&market, &ties)?;
    order_ties(&mut market, &ties, ties.tickets().as_ref())?;
    if market.sides.iter().any(|agents| agents.lists.has_ties()) {
        market.origin.notes.push(Note::info(message![
            "ranks become positions in the tie-broken lists, so the ranks shown and the ",
            "result of `rule=best` can differ from those of the lists as written"
        ]));
    }
    for agents in market.sides.iter_mut().filter(|agents| agents.lists.has_ties()) {
        agents.lists.forget_ties();
        agents.lists.forget_gaps();
    }
    Ok(market)
}

/// Whether the item is one of a student's projects in a supervisor's list. Those share a rank
/// and keep the student's order, so they are no tie.
fn is_project(market: &Written, side: Side, item: u32) -> bool {
    side == Side::Right && market.contracts.as_ref().is_some_and(|all| all.project(item).is_some())
}

/// The first two items of an agent's list that are tied.
fn first_tie(market: &Written, side: Side, agent: usize) -> Option<[u32; 2]> {
    let differ = |pair: &&[u32]| {
        !is_project(market, side, pair[0])
            || market.partner(side, pair[0]) != market.partner(side, pair[1])
    };
    let lists = &market.sides[side].lists;
    let pair = lists.tiers(agent).find_map(|tier| lists.items[tier].windows(2).find(differ))?;
    Some([pair[0], pair[1]])
}

/// Puts each tie into the order that breaks it, and keeps it marked for the ranks. Says
/// whether there were any.
pub fn order_ties(
    market: &mut Written,
    ties: &Ties,
    tickets: Option<&Tickets>,
) -> Result<bool, Error> {
    let mut lists_with_ties = 0;
    for side in Side::BOTH {
        let lists = &market.sides[side].lists;
        if !lists.has_ties() {
            continue;
        }
        let first_tie = |agent| Some((agent, first_tie(market, side, agent)?));
        let mut tied = (0..lists.len()).filter_map(first_tie).peekable();
        if let (Ties::Refuse, Some((agent, pair))) = (ties, tied.peek()) {
            let [a, b] = pair.map(|item| quoted(market.label(side, item)));
            let cause = format!("{a} and {b} are tied");
            return Err(market.blame(
                side,
                *agent,
                Error::ambiguous(cause).advise(message![
                    "rank them apart, or use `ties=keep`, `ties=listed` or `ties=lottery`"
                ]),
            ));
        }
        lists_with_ties += tied.count();
        let Some(tickets) = tickets.filter(|_| lists_with_ties > 0) else { continue };
        sort_ties(market, side, tickets);
        let keeps_ties = matches!(ties, Ties::Keep(_));
        let draws_projects = market.has_projects() && !market.origin.lists_project_ties;
        match side {
            Side::Left if keeps_ties => spread(market, tickets),
            Side::Right if keeps_ties || draws_projects => follow_the_left_order(market),
            _ => {}
        }
    }
    if lists_with_ties > 0 {
        market.origin.notes.push(note_on_ties(market, lists_with_ties, ties, tickets));
    }
    Ok(lists_with_ties > 0)
}

fn note_on_ties(market: &Written, lists: usize, ties: &Ties, tickets: Option<&Tickets>) -> Note {
    const BROKEN: &str = "; the guarantees hold for the tie-broken lists";
    let fate = match (ties, tickets.map(|tickets| tickets.setting(market))) {
        (Ties::Keep(_), Some(draw)) => {
            message!["kept, and a lottery chooses among equal results (`ties=keep` ", draw, ")"]
        }
        (_, Some(draw)) => message!["broken by lottery (", draw, ")", BROKEN],
        (_, None) => message!["broken in file order", BROKEN],
    };
    Note::info(message!["ties in ", count(lists, "list"), " were ", &fate])
}

fn sort_ties(market: &mut Written, side: Side, tickets: &Tickets) {
    let keys = tickets.of_items(market, side);
    let (has_contracts, lists) = (market.contracts.is_some(), &mut market.sides[side].lists);
    if has_contracts {
        return lists.reorder_ties(|_, tie| tie.sort_by_key(|&item| keys[item as usize]));
    }
    // Each partner has a position of its own, and plain numbers are sorted twice as fast.
    let mut partners = vec![0; keys.len()];
    keys.iter().zip(0..).for_each(|(key, partner)| partners[key[0] as usize] = partner);
    lists.reorder_ties(|_, tie| {
        tie.iter_mut().for_each(|item| *item = keys[*item as usize][0]);
        tie.sort_unstable();
        tie.iter_mut().for_each(|position| *position = partners[*position as usize]);
    });
}

/// Starts the ties of the left agents at different partners. In the order of the lottery, each
/// agent turns its ties one step further than the one before, so equal ties are shared out evenly.
fn spread(market: &mut Written, tickets: &Tickets) {
    let positions = tickets.of_agents(market, Side::Left);
    let lists = &mut market.sides[Side::Left].lists;
    lists.reorder_ties(|agent, tie| tie.rotate_left(positions[agent] as usize % tie.len()));
}

/// Puts the contracts that a right agent ties, and has with one left agent, in that agent's order.
/// The lottery has put them side by side.
fn follow_the_left_order(market: &mut Written) {
    let Some(contracts) = &market.contracts else { return };
    let [left, right] = market.sides.each_mut().map(|agents| &mut agents.lists);
    let mut entries = vec![usize::MAX; contracts.ends.len()];
    for (entry, &contract) in left.items.iter().enumerate() {
        entries[contract as usize] = entry;
    }
    let applicant = |contract: &u32| contracts.ends[*contract as usize][Side::Left];
    right.reorder_ties(|_, tie| {
        for own in tie.chunk_by_mut(|a, b| applicant(a) == applicant(b)) {
            own.sort_by_key(|&contract| entries[contract as usize]);
        }
    });
}
