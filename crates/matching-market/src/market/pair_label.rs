//! A pair as a message names it.

use std::fmt;

use market_files::phrases::quoted;

/// The names of a pair. It displays as `"Ada" with "optics"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairLabel {
    /// The applicant and the place.
    pub names: [String; 2],
    /// The contract, if the market names any.
    pub contract: Option<String>,
}

impl fmt::Display for PairLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} with {}", quoted(&self.names[0]), quoted(&self.names[1]))?;
        self.contract.iter().try_for_each(|name| write!(f, " (contract {})", quoted(name)))
    }
}
