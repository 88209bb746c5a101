//! The periods that the options name.

use kernel::Side;
use market_files::Error;
use market_model::Written;
use market_model::changes::periods::{name_periods, with_a_place_in_each_period};
use table_reading::settings::Options;

/// Gives the market any periods. A capacity that was set for the applicants stays, even if it is 1.
pub(crate) fn add_periods(market: Written, options: &Options) -> Result<Written, Error> {
    let Some(names) = &options.periods else { return Ok(market) };
    let market = name_periods(market, names)?;
    Ok(match options.capacity[Side::Left] {
        Some(_) => market,
        None => with_a_place_in_each_period(market),
    })
}
