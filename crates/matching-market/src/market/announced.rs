//! From the seats of an announcement to the pairs of a market.

use std::sync::Arc;

use foldhash::HashMap;
use market_model::announced::AnnouncedSeat;

use super::{EarlierSeat, Market};
use crate::{AgentId, Place, Side};

pub(super) fn number_announced_pairs(market: &mut Market) {
    let Some(announced) = market.written.origin.announced.clone() else { return };
    let (mut pairs, mut earlier) = (HashMap::default(), Vec::new());
    for &seat @ AnnouncedSeat { applicant: number, place, period, .. } in &announced.seats {
        let applicant = AgentId::new(number as usize);
        if market.has_withdrawn(Side::Left, applicant) {
            continue;
        }
        earlier.push(EarlierSeat { applicant, place, period: Some(period) });
        let mut own = market.core.side(Side::Left).agent(applicant).list().iter().copied();
        let pair = own.find(|&pair| {
            let item = market.item(pair, Side::Left);
            Place::new(&market.written, place).is_reached_by(item)
                && announced.items.contains(&[number, item])
                && !pairs.contains_key(&pair)
        });
        pairs.extend(pair.map(|pair| (pair, seat)));
    }
    earlier.sort_unstable();
    (market.announced, market.earlier) = (Some(Arc::new(pairs)), Some(earlier.into()));
}
