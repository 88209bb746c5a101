//! The reasons in a later round. An applicant who has not moved keeps the reason that they were
//! given, for as long as it is true. Anyone else is told how things stand.

use std::sync::Arc;

use market_letters::Cause;

use super::{Barrier, Context, Reason, Remembered};
use crate::allocation::answer::Basis;
use crate::{Element, Side};

impl Context<'_> {
    pub(super) fn later_reason(
        self,
        pair: Element,
        side: Side,
        barriers: [Option<Barrier>; 2],
    ) -> Reason {
        let (market, [own, theirs]) = (self.market, barriers);
        let by_a_limit = |owner: Side, barrier| {
            if owner == side { Reason::OwnLimit(barrier) } else { Reason::Outranked(barrier) }
        };
        let remembered = remembered(self, pair).filter(|_| side == Side::Left);
        if market.unlisted[Side::Right].contains(pair) {
            return Reason::NotListed;
        }
        let Some(waiter) = self.allocation.waiting().find(pair) else {
            return match (own, theirs) {
                (_, Some(barrier)) if barrier.is_empty() => by_a_limit(Side::Right, barrier),
                _ if self.closed_place(pair).is_some() => remembered
                    .filter(|it| is_about_closing(&it.cause))
                    .map_or(Reason::Closed, Reason::Remembered),
                _ if matches!(&self.allocation.basis, Basis::WaitingLists(it) if it.given_up.contains(pair)) => {
                    Reason::GivenUp
                }
                (Some(barrier), _) if has_no_worse(self, Side::Left, &barrier, pair) => {
                    by_a_limit(Side::Left, barrier)
                }
                _ => Reason::NoGain,
            };
        };
        // Seats that have been handed out since may have gone to people with less priority, so that is judged afresh.
        let lost_between_equals =
            remembered.as_ref().is_some_and(|it| matches!(it.cause, Cause::EqualPriority { .. }));
        let is_outranked = |barrier: &Barrier| match lost_between_equals {
            true => has_no_worse(self, Side::Right, barrier, pair),
            false => barrier
                .cut_off()
                .is_none_or(|last| market.rank(last, Side::Right) < market.rank(pair, Side::Right)),
        };
        let lasting = remembered.filter(|it| is_history(&it.cause));
        // Whether someone is outranked or held back at a full place would tell who is eligible for its reserves.
        if market.has_reserved_seats(Side::Right, pair) && !waiter.has_a_free_seat {
            return lasting.map_or(Reason::GivenEarlier, Reason::Remembered);
        }
        match (lasting, theirs.filter(is_outranked), waiter.holdback) {
            (Some(reason), ..) => Reason::Remembered(reason),
            (_, Some(barrier), _) => by_a_limit(Side::Right, barrier),
            (.., Some(holdback)) => Reason::HeldBack(holdback),
            _ => Reason::GivenEarlier,
        }
    }
}

fn is_about_closing(cause: &Cause) -> bool {
    matches!(cause, Cause::TooFew { .. } | Cause::ClosedByPlan { .. })
}

/// Whether a cause tells how seats were given out, and so stays true whatever happens later.
fn is_history(cause: &Cause) -> bool {
    use Cause::{
        AllFixed, EqualPriority, GivenUp, HeldByGroup, HeldByLimit, HeldByMinimum, HeldByQuota,
        HigherPriority, Traded,
    };
    let is_about_the_holders =
        matches!(cause, AllFixed | HigherPriority { .. } | EqualPriority { .. } | Traded);
    let is_about_the_present =
        matches!(cause, GivenUp | HeldByGroup | HeldByLimit | HeldByMinimum | HeldByQuota);
    !(is_about_the_holders || is_about_the_present || is_about_closing(cause))
}

/// Whether a side likes each pair that fills its limit at least as well as this one.
fn has_no_worse(context: Context, side: Side, barrier: &Barrier, pair: Element) -> bool {
    let core = context.market.core();
    barrier.cut_off().is_none_or(|last| core.tier(side, last) <= core.tier(side, pair))
}

/// What the applicant was told, unless their seats have changed since.
fn remembered(
    Context { allocation, market, .. }: Context,
    pair: Element,
) -> Option<Arc<Remembered>> {
    let applicant = market.agent(pair, Side::Left);
    if allocation.changes().binary_search_by_key(&applicant, |change| change.agent).is_ok() {
        return None;
    }
    let reasons = &market.written.origin.announced.as_ref()?.reasons;
    let stored = reasons.get(&(applicant.index() as u32, market.place(pair).id()))?;
    // Without a cause that this release knows, a letter could not repeat the reason.
    let cause = serde_json::from_str(&stored.letter).ok()?;
    // Everyone else in the group may have withdrawn.
    if cause == Cause::Together && !market.constraints.friends.contains_key(&applicant) {
        return None;
    }
    Some(Arc::new(Remembered { kind: stored.kind.clone(), text: stored.text.clone(), cause }))
}
