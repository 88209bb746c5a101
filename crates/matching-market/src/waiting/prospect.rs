//! How an applicant stands with a place that they would rather have.

use std::collections::BTreeSet;

use market_letters::Holdback;

use super::seating::{Seating, Step, Trade};
use crate::Element;

/// How an applicant stands with a pair that they wait for.
pub(super) struct Prospect {
    /// Those in which they would take it.
    pub(super) periods: BTreeSet<usize>,
    pub(super) has_a_free_seat: bool,
    pub(super) holdback: Option<Holdback>,
    /// The steps that give it to them and their friends, if nothing is in the way.
    pub(super) fitting_steps: Option<Vec<Step>>,
}

impl Prospect {
    /// `None` if the applicant does not wait for the pair.
    pub(super) fn of(seating: &mut Seating, pair: Element) -> Option<Self> {
        let steps = seating.steps_to(pair, Trade::Worse);
        steps.first()?;
        let mut prospect = Self {
            periods: BTreeSet::new(),
            has_a_free_seat: false,
            holdback: None,
            fitting_steps: None,
        };
        let mut is_always_held_back = true;
        let by_a_reserve = seating.is_reserved_for_others(pair).then_some(Holdback::Quota);
        for step in steps {
            prospect.periods.extend(seating.market.periods().first().map(|_| step.takes.period));
            let mut alone = seating.obstacles(&[step]);
            alone.holdback = alone.holdback.or(by_a_reserve);
            if !alone.is_full && by_a_reserve.is_none() && prospect.fitting_steps.is_none() {
                prospect.fitting_steps =
                    seating.with_friends(step).filter(|all| seating.obstacles(all).are_none());
            }
            let has_friends =
                seating.market.friends_in(step.takes.applicant, step.takes.period).next().is_some();
            let holdback = if has_friends { Some(Holdback::Group) } else { alone.holdback };
            is_always_held_back &= holdback.is_some();
            // What keeps the applicant from a seat that is free matters most.
            if !prospect.has_a_free_seat && (!alone.is_full || prospect.holdback.is_none()) {
                prospect.holdback = holdback;
            }
            prospect.has_a_free_seat |= !alone.is_full;
        }
        prospect.holdback.take_if(|_| !is_always_held_back && !prospect.has_a_free_seat);
        Some(prospect)
    }
}
