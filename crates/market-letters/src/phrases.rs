//! Everything that a letter can say. A variant's name is the key of its template, and its fields
//! are that template's variables. The file `wording/en.txt` has the English of each.
#![allow(missing_docs, reason = "the English sentence of each variant says what it means")]

use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantNames};

/// The sentences about an applicant's seats, and the parts that they are made of.
#[derive(Serialize, IntoStaticStr, VariantNames)]
#[serde(untagged)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Phrase<'a> {
    List {
        first: &'a [&'a str],
        last: &'a str,
    },
    Place {
        name: &'a str,
        title: Option<&'a str>,
        supervisor: Option<&'a str>,
        period: Option<&'a str>,
    },
    Choice {
        number: usize,
    },
    NoChoices {},
    NoSeat {},
    Seat {
        place: &'a str,
    },
    ChosenSeat {
        place: &'a str,
        choice: &'a str,
    },
    FilledSeat {
        place: &'a str,
    },
    EmptyPeriods {
        periods: &'a str,
        count: usize,
    },
    Changed {},
    LostSeat {
        place: &'a str,
    },
    SomeNotOpen {},
    Waiting {
        place: &'a str,
        position: usize,
    },
    MoreWaiting {
        count: usize,
    },
    ReservesComeFirst {},
    Withdrawn {},
}

/// What can be said of a missed choice itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "kebab-case", prefix = "missed-")]
pub enum State {
    Full,
    FullInYourPeriods,
    FullForYourPosition,
    SupervisorFull,
    NotPossible,
    NotOpen,
    NotWithYourSeats,
    SeatWasFixed,
    Cancelled,
    Withdrawn,
}

/// Why a choice was missed. Workbooks store these for later rounds, so no name here may change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantNames)]
#[serde(tag = "because", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", prefix = "because-")]
pub enum Cause {
    AllFixed,
    HigherPriority {
        some_fixed: bool,
    },
    /// With kept ties, `for_everyone` says that the rule chose between equals before the lottery did.
    EqualPriority {
        some_fixed: bool,
        for_everyone: bool,
        by_lottery: bool,
    },
    PriorityOrReserve {
        by_lottery: bool,
    },
    Overruled {
        has_minimums: bool,
    },
    BestWithReserves,
    Traded,
    LastResort,
    LastResortForASeat,
    LastResortOfAPlace,
    OwedAMinimum,
    NeededElsewhere,
    Price {
        within_plan: bool,
        losses: Vec<Loss>,
    },
    EquallyGood {
        within_plan: bool,
        has_ties: bool,
        by_lottery: bool,
    },
    Contested,
    Together,
    Planned,
    TooFew {
        minimum: usize,
    },
    ClosedByPlan {
        minimum: usize,
    },
    GivenEarlier,
    GivenUp,
    HeldByQuota,
    HeldByMinimum,
    HeldByGroup,
    HeldByLimit,
}

/// What a seat would have cost the others, under the rule `best`.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", prefix = "loss-")]
pub enum Loss {
    Minimums,
    MinimumsOrGroups,
    Reserves,
    Seats,
    Applicants,
    SomeonesSeat,
    Choices,
    MoreThanYouGain,
    Rankings,
    TopChoices,
    LowChoices,
    Score,
    EvenShares,
    EvenPlaces,
    KeptSeats,
    Other,
}

/// Why an applicant could not take a seat, even if one were free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "kebab-case", prefix = "note-")]
#[non_exhaustive]
pub enum Holdback {
    /// A quota or a reserve of the place has no room for the applicant.
    Quota,
    /// The place that the applicant would leave needs them for its minimum.
    Minimum,
    /// The applicant stays together with others.
    Group,
    /// The place has someone from whom the applicant is kept apart, which no letter reveals.
    Limit,
}

impl From<Holdback> for Cause {
    fn from(holdback: Holdback) -> Self {
        match holdback {
            Holdback::Quota => Self::HeldByQuota,
            Holdback::Minimum => Self::HeldByMinimum,
            Holdback::Group => Self::HeldByGroup,
            Holdback::Limit => Self::HeldByLimit,
        }
    }
}

/// Who got none of the seats that were left over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "kebab-case", prefix = "not-filled-")]
pub enum NotFilled {
    Applicant,
    Group,
}
