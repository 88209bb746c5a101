//! One pair, by the names that a user gave it.

/// How a pair came about, if the rule did not choose it.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString, strum::IntoStaticStr,
)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum PlacedBy {
    /// It was promised beforehand.
    Fixed,
    /// It got a seat that the rule left free.
    Filled,
    /// It is new in a round after the announcement.
    WaitingList,
}

/// One pair by its names. It needs an applicant and a place, or a contract.
#[derive(Clone, Copy, Debug, Default)]
pub struct PairNames<'a> {
    /// The applicant.
    pub left: Option<&'a str>,
    /// The place or the project.
    pub right: Option<&'a str>,
    /// The contract, if the market names any.
    pub contract: Option<&'a str>,
    /// The period, if the round has any.
    pub period: Option<&'a str>,
    /// How it came about, if the rule did not choose it.
    pub placed_by: Option<PlacedBy>,
}

impl<'a> PairNames<'a> {
    /// An applicant with a place.
    pub fn of(applicant: &'a str, place: &'a str) -> Self {
        Self { left: Some(applicant), right: Some(place), ..Self::default() }
    }
}
