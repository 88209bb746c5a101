//! Withdrawing applicants, places and projects.

use kernel::Side;
use market_files::Note;
use market_files::phrases::{count, quoted, some};

use super::fix::unfix;
use crate::Written;
use crate::directory::Member;

/// Marks them as withdrawn, and drops their fixed pairs.
pub fn withdraw(market: &mut Written, leavers: Vec<Member>) {
    for leaver in leavers {
        match leaver {
            Member::Agent(side, agent) => _ = market.round.withdrawn[side].insert(agent),
            Member::Project(project) => {
                let name = market.place_names().get(project).to_owned();
                market.round.withdrawn_projects.insert(name);
            }
        }
    }
    let has_lapsed = |&[agent, item]: &[u32; 2]| market.is_withdrawn(Side::Left, agent, item);
    let lapsed = Vec::from_iter(market.round.fixed.iter().copied().filter(has_lapsed));
    lapsed.iter().for_each(|&pair| unfix(market, pair));
    if !lapsed.is_empty() {
        let names = some(lapsed.iter().map(|&[agent, _]| quoted(market.name(Side::Left, agent))));
        let text =
            format!("dropped {} after withdrawals: {names}", count(lapsed.len(), "fixed pair"));
        market.origin.notes.push(Note::info(text));
    }
}
