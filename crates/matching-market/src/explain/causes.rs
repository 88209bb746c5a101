//! A reason as a letter gives it, without anything that would expose another applicant.

use market_letters::{Cause, Holdback, Loss, State};

use super::barrier::{Barrier, Limit};
use super::{Missed, Reason};
use crate::market::places::pairs_at;
use crate::matching::aim_values::all_aims;
use crate::{Aim, Certificate, Element, Label, Rule, Side, Ties};

impl Missed<'_> {
    /// How things stand at the place, and why the applicant is not there.
    pub(crate) fn for_a_letter(&self) -> (State, Option<Cause>) {
        let own = if let Reason::OwnLimit(own) = &self.reason { Some(own) } else { None };
        let Some(pair) =
            self.pair.filter(|_| !own.into_iter().chain(&self.no_room).any(Barrier::is_empty))
        else {
            return (
                if self.reason == Reason::Withdrawn { State::Withdrawn } else { State::NotOpen },
                None,
            );
        };
        if self.context.market.is_out_of_period(pair) {
            return (State::NotOpen, None);
        }
        let state = match &self.reason {
            Reason::NotListed => State::NotOpen,
            Reason::OwnLimit(barrier) if barrier.fixed() > 0 => State::SeatWasFixed,
            Reason::OwnLimit(_)
            | Reason::Reserved(Side::Left, _)
            | Reason::Content
            | Reason::NoGain => State::NotWithYourSeats,
            _ if self.context.closed_place(pair).is_some() => State::Cancelled,
            _ => self.state(pair),
        };
        (state, self.cause(pair))
    }

    /// How full the place is.
    fn state(&self, pair: Element) -> State {
        let market = self.context.market;
        let Some(barrier) = &self.no_room else {
            let waiter =
                market.periods().first().and_then(|_| self.context.allocation.waiting().find(pair));
            let is_full = waiter.is_some_and(|waiter| !waiter.has_a_free_seat)
                && !market.written.has_projects();
            return if is_full { State::FullInYourPeriods } else { State::NotPossible };
        };
        let seats = market.capacity(Side::Right, market.agent(pair, Side::Right));
        match (barrier.limit(), barrier.labels()) {
            _ if seats == Some(barrier.pairs().len() + barrier.fixed())
                && !market.written.has_projects() =>
            {
                State::Full
            }
            (Limit::Capacity, _) => State::SupervisorFull,
            (Limit::Class, [Label::Project(_)]) => State::Full,
            // The name of a quota would tell what the holders of its seats have in common.
            _ => State::FullForYourPosition,
        }
    }

    fn cause(&self, pair: Element) -> Option<Cause> {
        let (context, market) = (self.context, self.context.market);
        if let Some(closed) = context.closed_place(pair).filter(|_| self.reason == Reason::Closed) {
            // Only the round that closed it knows why.
            context.planned?;
            let minimum = closed.minimum();
            let has_too_few = pairs_at(market, closed).len() < minimum;
            return Some(if has_too_few {
                Cause::TooFew { minimum }
            } else {
                Cause::ClosedByPlan { minimum }
            });
        }
        Some(match &self.reason {
            Reason::Outranked(barrier) => self.priority(pair, barrier),
            Reason::LastResort(_) if context.proposer() == Side::Right => Cause::LastResortOfAPlace,
            Reason::LastResort(_) if market.has_several_seats(Side::Left) => {
                Cause::LastResortForASeat
            }
            Reason::LastResort(_) => Cause::LastResort,
            Reason::Minimum(Side::Left, _) => Cause::OwedAMinimum,
            Reason::Minimum(Side::Right, _) => Cause::NeededElsewhere,
            // Which aim it costs would tell who is eligible for a reserve.
            Reason::Costs(_) | Reason::EquallyGood if market.reserves().is_some() => {
                Cause::BestWithReserves
            }
            &Reason::Costs(aim) => Cause::Price {
                within_plan: context.planned.is_some(),
                losses: self.losses(pair, aim),
            },
            Reason::EquallyGood => Cause::EquallyGood {
                within_plan: market.needs_plan(),
                has_ties: market.ties().is_some(),
                by_lottery: market.tie_rule.lottery().is_some(),
            },
            Reason::Contested(_) => Cause::Contested,
            Reason::Reserved(Side::Right, _) => Cause::PriorityOrReserve {
                by_lottery: market.ties().is_some() && market.tie_rule.lottery().is_some(),
            },
            Reason::Overruled => Cause::Overruled { has_minimums: market.core().has_minimums() },
            Reason::Traded => Cause::Traded,
            Reason::Together => Cause::Together,
            Reason::Apart | Reason::Planned => Cause::Planned,
            Reason::Remembered(reason) => reason.cause.clone(),
            Reason::GivenEarlier => Cause::GivenEarlier,
            Reason::HeldBack(Holdback::Quota) if market.reserves().is_some() => Cause::HeldByLimit,
            &Reason::HeldBack(holdback) => holdback.into(),
            Reason::GivenUp => Cause::GivenUp,
            Reason::NotListed
            | Reason::Forbidden
            | Reason::Withdrawn
            | Reason::OwnLimit(_)
            | Reason::Reserved(Side::Left, _)
            | Reason::Content
            | Reason::Closed
            | Reason::NoGain => return None,
        })
    }

    fn priority(&self, pair: Element, barrier: &Barrier) -> Cause {
        let (market, some_fixed) = (self.context.market, barrier.fixed() > 0);
        let Some(last) = barrier.cut_off() else { return Cause::AllFixed };
        match market.rank(pair, Side::Right) == market.rank(last, Side::Right) {
            false => Cause::HigherPriority { some_fixed },
            true => Cause::EqualPriority {
                some_fixed,
                for_everyone: matches!(market.tie_rule, Ties::Keep(_)),
                by_lottery: market.tie_rule.lottery().is_some(),
            },
        }
    }

    /// Every allocation with the pair does worse on the aim, or else on an earlier one.
    pub(super) fn losses(&self, pair: Element, aim: Aim) -> Vec<Loss> {
        let (context, market, mut aims) = (self.context, self.context.market, vec![aim]);
        if let Some(Rule::Best(all)) = context.certificate.map(Certificate::rule) {
            let all = all_aims(market, context.planned.unwrap_or(market.core()), all);
            aims.extend(all.take_while(|&other| other != aim));
        }
        let has_several_seats = market.has_several_seats(Side::Left);
        let mut held = market.held_by(Side::Left, market.agent(pair, Side::Left), context.pairs);
        let moves_up = !has_several_seats
            && held.any(|own| market.rank(pair, Side::Left) < market.rank(own, Side::Left))
            && aims.contains(&Aim::Ranks(Side::Left))
            && aims.contains(&Aim::Size);
        let loss = |aim| match aim {
            Aim::Minimums if context.planned.is_some() => Loss::MinimumsOrGroups,
            Aim::Minimums => Loss::Minimums,
            Aim::Reserves => Loss::Reserves,
            Aim::Size if moves_up => Loss::SomeonesSeat,
            Aim::Size if has_several_seats => Loss::Seats,
            Aim::Size => Loss::Applicants,
            Aim::Ranks(Side::Left) if moves_up => Loss::MoreThanYouGain,
            Aim::Ranks(Side::Left) => Loss::Choices,
            Aim::Ranks(Side::Right) => Loss::Rankings,
            Aim::Greedy => Loss::TopChoices,
            Aim::Generous => Loss::LowChoices,
            Aim::Weights => Loss::Score,
            Aim::Even(Side::Left) => Loss::EvenShares,
            Aim::Even(Side::Right) => Loss::EvenPlaces,
            Aim::Keep => Loss::KeptSeats,
            _ => Loss::Other,
        };
        aims.into_iter().map(loss).collect()
    }
}
