//! Finding the pairs that both sides list, in linear time and without hashing.

use std::ops::Range;

use kernel::Side;
use market_files::Error;
use market_files::phrases::quoted;
use matroid_core::grouping::group_by_key;
use matroid_core::parallel;

use crate::Written;
use crate::lists::Lists;

/// Stands for no entry.
pub const NONE: u32 = u32::MAX;

/// For each entry of the right side's lists, the left side's entry for the same pair, or [`NONE`].
pub fn partners(market: &Written) -> Result<Vec<u32>, Error> {
    let mut partners =
        if market.contracts.is_some() { by_contract(market) } else { by_agent(market) }?;
    let right = &market.sides[Side::Right].lists;
    for agent in (0..right.len())
        .take_while(|_| !market.forbidden.is_empty() || market.round.has_withdrawals())
    {
        let forbidden = right.range(agent).filter(|&entry| {
            let item = right.items[entry];
            market.is_forbidden(Side::Right, agent as u32, item)
                || market.is_withdrawn(Side::Right, agent as u32, item)
        });
        forbidden.for_each(|entry| partners[entry] = NONE);
    }
    Ok(partners)
}

fn repeated(market: &Written, side: Side, agent: usize, item: u32) -> Error {
    let cause = format!("its list holds {} twice", quoted(market.items(side).get(item)));
    market.blame(side, agent, Error::invalid(cause).advise("keep one"))
}

/// The most threads. Each has arrays as long as the two sides.
const MOST_THREADS: usize = 8;

/// A left agent, and an entry of its list.
#[derive(Clone, Copy, Default)]
struct Application {
    applicant: u32,
    entry: u32,
}

/// The entries of some left agents, grouped by right agent.
struct Applications {
    starts: Vec<u32>,
    all: Vec<Application>,
}

impl Applications {
    fn of(left: &Lists, applicants: Range<usize>, places: usize) -> Self {
        let entries = |agent| {
            let application =
                move |entry| Application { applicant: agent as u32, entry: entry as u32 };
            left.range(agent).map(move |entry| (left.items[entry], application(entry)))
        };
        let (starts, all) = group_by_key(places, applicants.flat_map(entries));
        Self { starts, all }
    }

    fn to(&self, agent: usize) -> &[Application] {
        &self.all[self.starts[agent] as usize..self.starts[agent + 1] as usize]
    }
}

/// Sorts the left entries by right agent, and meets each right list with its share of them.
fn by_agent(market: &Written) -> Result<Vec<u32>, Error> {
    let [left, right] = [&market.sides[0].lists, &market.sides[1].lists];
    let size = left.items.len().max(right.items.len());
    let threads = parallel::threads(size).min(MOST_THREADS);
    let sorted = parallel::map(size, left.pieces(threads), |agents| {
        Applications::of(left, agents, right.len())
    });

    let mut partners = vec![0; right.items.len()];
    let (mut rest, mut pieces) = (&mut partners[..], Vec::new());
    for agents in right.pieces(threads) {
        let entries = right.range(agents.start).start..right.range(agents.end - 1).end;
        let own;
        (own, rest) = rest.split_at_mut(entries.len());
        pieces.push((agents, own));
    }
    let met = parallel::map(size, pieces, |(agents, own)| meet(market, &sorted, agents, own));
    met.into_iter().collect::<Result<(), Error>>()?;
    Ok(partners)
}

/// Fills in the partners of the entries of some right agents.
fn meet(
    market: &Written,
    sorted: &[Applications],
    agents: Range<usize>,
    partners: &mut [u32],
) -> Result<(), Error> {
    let [left, right] = [&market.sides[0].lists, &market.sides[1].lists];
    // For each left agent: a stamp that says whether the right agent at hand was listed by it (odd) or
    // has listed it (even), and its entry for that agent. It does not start as zeros: a page of those
    // that is read before it is written faults twice, and the second time stops every core.
    let mut seen = vec![[0, NONE]; left.len()];
    let mut partners = partners.iter_mut();
    for (agent, stamp) in agents.zip((1..).step_by(2)) {
        for &Application { applicant, entry } in sorted.iter().flat_map(|some| some.to(agent)) {
            if std::mem::replace(&mut seen[applicant as usize], [stamp, entry])[0] == stamp {
                return Err(repeated(market, Side::Left, applicant as usize, agent as u32));
            }
        }
        for (&applicant, partner) in right.list(agent).iter().zip(&mut partners) {
            let [last, entry] = &mut seen[applicant as usize];
            if *last == stamp + 1 {
                return Err(repeated(market, Side::Right, agent, applicant));
            }
            *partner = if *last == stamp { *entry } else { NONE };
            *last = stamp + 1;
        }
    }
    Ok(())
}

fn by_contract(market: &Written) -> Result<Vec<u32>, Error> {
    let mut entries = Side::BOTH.map(|side| vec![NONE; market.items(side).len()]);
    for side in Side::BOTH {
        let (lists, names) = (&market.sides[side].lists, &market.sides[side].names);
        for (agent, entry) in
            (0..lists.len()).flat_map(|agent| lists.range(agent).map(move |entry| (agent, entry)))
        {
            let contract = lists.items[entry];
            let owner = market.partner(side.other(), contract);
            if owner as usize != agent {
                let (contract, owner) =
                    (quoted(market.items(side).get(contract)), quoted(names.get(owner)));
                let cause =
                    format!("its list holds the contract {contract}, which belongs to {owner}");
                return Err(market.blame(side, agent, Error::invalid(cause).advise("remove it")));
            }
            if std::mem::replace(&mut entries[side][contract as usize], entry as u32) != NONE {
                return Err(repeated(market, side, agent, contract));
            }
        }
    }
    Ok(market.sides[Side::Right]
        .lists
        .items
        .iter()
        .map(|&contract| entries[Side::Left][contract as usize])
        .collect())
}
