//! Popular matchings when only the left side votes.
//!
//! This is the model of Abraham, Irving, Kavitha and Mehlhorn (SIAM J. Comput. 37, 2007), with any
//! matroids on the right. Each left agent has one seat, and votes by its [ranks](Market::rank), so
//! equal ranks are ties. The right side's lists only choose among the largest popular matchings.
//! [`Rule::OneSided`] finds one, and [`decide`] tests any matching.
//!
//! ```
//! use popular::matroid_core::OrderedMatroid;
//! use popular::{Error, Market, Rule, Side};
//!
//! // Three students rank three labs alike. Whoever is last, the other two can outvote the first.
//! let (mut students, mut labs) = (OrderedMatroid::builder(9), OrderedMatroid::builder(9));
//! for at in 0..3 {
//!     students.add_capacity([3 * at, 3 * at + 1, 3 * at + 2], 1)?;
//!     labs.add_capacity([at, at + 3, at + 6], 1)?;
//! }
//! let market = Market::new(students.build()?, labs.build()?)?;
//! let Err(Error::NonePopular(crowd)) = popular::solve(&market, Rule::OneSided, Side::Left) else {
//!     panic!("none is popular");
//! };
//! assert_eq!((crowd.agents().len(), crowd.seats()), (3, 2));
//! # Ok::<(), popular::Error>(())
//! ```

mod check;
mod reduced;

pub(crate) use check::check;
use matroid_core::weighted::{Valuation, heaviest};
use matroid_core::{Budget, ElementSet, Matroid, min_max_witness};
use reduced::{Reduced, Tops};

use crate::best::{self, Aim, Aims};
pub use crate::crowd::Crowd;
use crate::verify::{Reason, Rival, Verdict};
use crate::vote::{Election, require_fit};
use crate::{Certificate, Error, Level, Levels, Market, Rule, Side};

pub(crate) fn solve(
    market: &Market,
    proposer: Side,
    budget: &mut Budget,
) -> Result<Certificate, Error> {
    require_fit(market)?;
    let tops = Tops::new(market)?;
    let contested =
        tops.contested(&tops.largest(budget)?)?.ok_or(matroid_core::Error::BrokenOracle)?;
    let reduced = Reduced::new(market, &contested)?;
    // Where everyone with a pair must be placed, the minimums settle the size.
    let mut agents = reduced.market.side(Side::Left).agents();
    let may_go_without = agents.any(|agent| {
        !agent.list().is_empty() && reduced.market.minimum(Side::Left, agent.id()) == 0
    });
    let size = Aims::new(may_go_without.then_some(Aim::Size)).expect("one aim repeats none");
    let within = best::solve(&reduced.market, size, proposer, budget)?;
    if let Some(bottleneck) = within.bottleneck(Side::Left) {
        return Err(Error::NonePopular(Box::new(crowd(&reduced, bottleneck))));
    }
    let [left, right] = Side::BOTH.map(|side| reduced.market.side(side));
    let witness = min_max_witness(left, right, within.matching())?
        .ok_or(matroid_core::Error::BrokenOracle)?;
    let level =
        |element| (reduced.numbering.original(element), Level::from(reduced.is_contested(element)));
    let certificate = Certificate::new(
        Rule::OneSided,
        proposer,
        Levels::new(2)?,
        within.matching().iter().map(level).collect(),
    );
    let marked = witness.intersection(within.matching());
    Ok(certificate.with_size_witness(reduced.numbering.outside(&marked)))
}

/// The agents who must be placed, and have all their pairs within the bottleneck's span.
fn crowd(reduced: &Reduced, bottleneck: &ElementSet) -> Crowd {
    let (market, right) = (&reduced.market, reduced.market.side(Side::Right));
    let span = right.span(bottleneck);
    let agents = Vec::from_iter(market.side(Side::Left).agents().filter(|agent| {
        market.minimum(Side::Left, agent.id()) > 0
            && agent.list().iter().all(|&pair| span.contains(pair))
    }));
    let pairs: ElementSet = agents.iter().flat_map(|agent| agent.list()).collect();
    Crowd {
        agents: agents.iter().map(|agent| agent.id()).collect(),
        seats: right.rank_of(&pairs),
        pairs: reduced.numbering.outside(&pairs),
    }
}

/// Decides whether a matching is popular when only the left side votes. A rival is the one that
/// wins by the most. It costs one weighted intersection, and is undecided only if the budget ends.
/// Only matchings that hold the market's fixed pairs are rivals.
///
/// # Errors
/// If the set is not a matching, the market has minimums, or a left agent has several seats.
pub fn decide(
    market: &Market,
    matching: &ElementSet,
    budget: &mut Budget,
) -> Result<Verdict, Error> {
    require_fit(market)?;
    market.check_matching(matching)?;
    let market = &*market.contracted();
    // A pair weighs its agent's vote for it, less that agent's vote for having nothing.
    let mut weights = vec![1; market.size()];
    for held in matching.iter() {
        let left = market.side(Side::Left);
        for &pair in left.agent(left.locate(held).0).list() {
            weights[pair.index()] =
                1 + market.rank(Side::Left, held).cmp(&market.rank(Side::Left, pair)) as i64;
        }
    }
    let [left, right] = Side::BOTH.map(|side| Valuation::of_agents(market.side(side)));
    let rival = match heaviest(&left, &right, &weights, budget) {
        Err(matroid_core::Error::Stopped(_)) => return Ok(Verdict::Undecided),
        best => best?.set().clone(),
    };
    let election = Election::of_left(market, matching, &rival)?;
    let verdict =
        Rival::against(rival, election).map_or(Verdict::Holds(Reason::BestRival), Verdict::Fails);
    Ok(verdict.among_holders_of(market.fixed()))
}
