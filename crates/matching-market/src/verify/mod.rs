//! Whether a matching has a property, and which of two wins the vote.

pub(crate) mod comparison;
pub(crate) mod finding;
#[cfg(feature = "lex")]
mod lexicographic;
mod promise;
mod properties;
pub(crate) mod question;
pub(crate) mod tally;
pub(crate) mod verdict;
mod wording;
