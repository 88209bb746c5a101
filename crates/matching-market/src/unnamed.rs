//! A description of a market that has no names.

use crate::{Description, Error, ErrorKind, Input};

/// Describes a market without names, so that it can be saved. Agents are called `l0`, `r0` and
/// so on, and element i is the contract `ci`. A constraint of no built-in family is given by its bases.
///
/// # Errors
/// If such a constraint has more than [`limits::BASES`](crate::limits::BASES) bases.
pub fn describe(market: &popular::Market) -> Result<Description, Error> {
    let file = serde_json::to_vec(market)
        .map_err(|error| Error::new(ErrorKind::Limit, error.to_string()))?;
    Description::read(Input::new("", file))
}
