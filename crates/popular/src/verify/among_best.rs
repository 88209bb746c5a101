//! Deciding a notion among the matchings that are optimal for some aims.
//!
//! Feasible pairings between optimal matchings stay within the layers that describe them, so
//! popularity and defendability are questions about the market of the layers, with its minimums.
//! Weak pairings may leave the layers, and need the whole market.

use matroid_core::{Budget, ElementSet};

use super::question::Question;
use super::verdict::{Notion, Reason, Rivals, Verdict};
use crate::best::{Aims, Layered, Optimum};
use crate::{Error, Rule};

impl Question<'_> {
    pub(super) fn answer_among_best(
        self,
        aims: Aims,
        budget: &mut Budget,
    ) -> Result<Verdict, Error> {
        let Optimum { layered, matching: optimal, .. } = Optimum::find(self.market, aims, budget)?;
        if !self.is_level_with(&optimal) {
            return Ok(Verdict::Ineligible(optimal));
        }
        // Each notion implies the next, so the nearest one in the layers may settle a weak one.
        let nearest = self.notion.clamp(Notion::Popular, Notion::Defendable);
        match self.ask_the_layers(&layered, nearest, budget)? {
            Verdict::Holds(Reason::Certified(_)) if self.notion >= nearest => {
                return Ok(Verdict::Holds(Reason::Certified(Rule::Best(aims))));
            }
            Verdict::Holds(reason) if self.notion >= nearest => return Ok(Verdict::Holds(reason)),
            Verdict::Fails(rival) => {
                if let Some(rival) = self.recount(layered.outside(rival.matching()))? {
                    return Ok(Verdict::Fails(rival));
                }
            }
            _ => {}
        }
        let possible = layered.outside(&ElementSet::full(layered.market().size()));
        self.look_for_a_rival(&ElementSet::full(self.market.size()).difference(&possible), budget)
    }

    fn ask_the_layers(
        self,
        layered: &Layered,
        notion: Notion,
        budget: &mut Budget,
    ) -> Result<Verdict, Error> {
        let matching = &layered.inside(self.matching);
        Question {
            market: layered.market(),
            matching,
            notion,
            rivals: Rivals::LeastShortfall,
            tie: self.tie,
        }
        .answer(budget)
    }
}
