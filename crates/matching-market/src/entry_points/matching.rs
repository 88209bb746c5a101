//! What can be done with a [`Matching`].

use std::io::Write;

use crate::matching::placement::placements_of;
use crate::matching::read::look_up_matching;
use crate::matching::summary::summary_of;
use crate::matching::write::write_matching;
use crate::{Error, Market, Matching, MatchingFormat, NamedPairs, Placement, Summary};

impl Matching {
    /// Looks up the pairs of a matching of a market.
    ///
    /// # Errors
    /// [`Infeasible`](crate::ErrorKind::Infeasible) if all the names are known and the pairs are not a
    /// matching, or break a side constraint. Any other kind means that a name could not be looked up.
    pub fn from_names(market: &Market, pairs: &NamedPairs) -> Result<Self, Error> {
        look_up_matching(market, pairs)
    }

    /// The figures, without those who have withdrawn. Linear in the pairs and the agents.
    pub fn summary(&self) -> Summary {
        summary_of(self)
    }

    /// Every pair, be it chosen, fixed or filled in, in the left side's order.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> + Clone {
        placements_of(self)
    }

    /// Writes the pairs in the left side's order, in linear time. [`NamedPairs::read`] gives them back.
    ///
    /// In CSV, a name that a spreadsheet would run as a formula gets an apostrophe before it.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        write_matching(self, format, &mut out)
    }
}
