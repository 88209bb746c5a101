//! Giving a round its periods.

use std::collections::BTreeSet;

use kernel::Side;
use market_files::cell_text::{fold, tidy};
use market_files::phrases::count;
use market_files::{Error, Note, limits};

use crate::Written;

/// Names the periods, and leaves the capacities as they are.
pub fn name_periods(
    mut market: Written,
    names: impl IntoIterator<Item: AsRef<str>>,
) -> Result<Written, Error> {
    let names = Vec::from_iter(names.into_iter().map(|name| tidy(name.as_ref()).into_owned()));
    limits::check(names.len(), limits::PERIODS, "periods")?;
    let distinct = BTreeSet::from_iter(names.iter().map(|name| fold(name)));
    if names.is_empty() || distinct.len() < names.len() || distinct.contains("") {
        return Err(Error::invalid("each period needs a name of its own"));
    }
    if let [only] = &names[..]
        && only.parse::<u32>().is_ok_and(|number| number > 1)
    {
        let doubt = format!("{only} would be the name of one period");
        return Err(Error::ambiguous(doubt).advise("name each, as in 1,2,3"));
    }
    if !market.side_constraints.periods.is_empty() && market.side_constraints.periods != names {
        return Err(
            Error::invalid("the market has other periods already").in_file(&market.origin.file)
        );
    }
    market.side_constraints.periods = names;
    Ok(market)
}

/// If every applicant has a capacity of 1, lets each take a place in every period.
pub fn with_a_place_in_each_period(mut market: Written) -> Written {
    let (capacities, periods) =
        (&mut market.sides[Side::Left].capacities, market.side_constraints.periods.len());
    if periods > 1 && capacities.iter().all(|&capacity| capacity == 1) {
        capacities.fill(periods as u32);
        let periods = count(periods, "period");
        market
            .origin
            .notes
            .push(Note::info(format!("each applicant can take a place in each of the {periods}")));
    }
    market
}
