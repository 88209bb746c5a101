//! The rule and the aims that a round gets when nobody names them. They depend on what the market
//! holds, and not on its file format or on the program that asks.

use market_model::constraint::Kind;

use crate::{Aim, Aims, Market, Rule, Side};

/// What decides the default rule. The first that applies counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grounds {
    Keep,
    Aims,
    SideConstraints,
    Priorities,
    Reserves,
    CommonOrder,
    Rankings,
    StrictLists,
    NotLaminar,
    EqualApplicants,
}

impl Grounds {
    /// For a request without aims or a matching to keep.
    pub(crate) fn of(market: &Market) -> Self {
        let mut constraints = market.written.sides.iter().flat_map(|it| it.constraints.values());
        if market.needs_plan() {
            Self::SideConstraints
        } else if market.written.round.priorities.is_some() {
            Self::Priorities
        } else if market.reserves().is_some() {
            Self::Reserves
        } else if market.written.round.has_common_order() {
            Self::CommonOrder
        } else if market.places_rank {
            Self::Rankings
        } else if market.ties().is_none() && !market.written.round.lacks_preferences {
            Self::StrictLists
        } else if constraints.any(|kind| !matches!(kind, Kind::Laminar(_))) {
            Self::NotLaminar
        } else {
            Self::EqualApplicants
        }
    }

    /// The aims of `best` are still to be filled in.
    pub(crate) fn rule(self) -> Rule {
        match self {
            Self::Priorities | Self::Reserves | Self::CommonOrder => Rule::Stable,
            Self::Rankings | Self::StrictLists | Self::NotLaminar => Rule::Popular,
            Self::Keep | Self::Aims | Self::SideConstraints | Self::EqualApplicants => {
                Rule::Best(Aims::default())
            }
        }
    }

    /// The words that follow "because".
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Keep => "there is an earlier matching to keep",
            Self::Aims => "aims are given",
            Self::SideConstraints => {
                "no other rule can meet this round's closing, groups, quotas or periods"
            }
            Self::Priorities => "some applicants have a right to come first",
            Self::Reserves => "some seats are reserved",
            Self::CommonOrder => "all places share one order of priority",
            Self::Rankings => "the places rank their applicants",
            Self::StrictLists => "no list has a tie",
            Self::NotLaminar => "a constraint is not laminar",
            Self::EqualApplicants => "the places do not rank their applicants",
        }
    }
}

pub(crate) fn aims(market: &Market, has_a_matching_to_keep: bool) -> Aims {
    let lacks_preferences = market.written.round.lacks_preferences;
    let aims = [
        Some(Aim::Size),
        has_a_matching_to_keep.then_some(Aim::Keep),
        // Only this aim keeps one applicant from taking several places while another has none.
        (market.has_several_seats(Side::Left) || lacks_preferences)
            .then_some(Aim::Even(Side::Left)),
        market.has_weights().then_some(Aim::Weights),
        Some(if lacks_preferences { Aim::Even(Side::Right) } else { Aim::Ranks(Side::Left) }),
    ];
    Aims::new(aims.into_iter().flatten()).expect("each aim stands once")
}
