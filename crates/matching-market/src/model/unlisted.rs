//! Accepting the partners whom a list leaves out, tied behind those on it.

use matroid_core::grouping::group_by_key;

use crate::{Description, Error, Side};

impl Description {
    /// Lets the agents of these sides accept everyone who lists them. If both sides do, every pair
    /// is acceptable, or with contracts every contract.
    pub(crate) fn with_unlisted_last(mut self, sides: [bool; 2]) -> Result<Self, Error> {
        for side in Side::BOTH.into_iter().filter(|&side| sides[side]) {
            let (lists, theirs) = (&self.sides[side].lists, &self.sides[side.other()].lists);
            let takes_all = side == Side::Left && sides[Side::Right];
            let items = self.items(side).len();
            let offers: Vec<(u32, u32)> = match &self.contracts {
                None if takes_all => {
                    let everyone = Vec::from_iter(0..items as u32);
                    self.sides[side].lists = lists.with_last(items, |_| &everyone)?;
                    continue;
                }
                None => (0..theirs.len())
                    .flat_map(|other| {
                        theirs.list(other).iter().map(move |&agent| (agent, other as u32))
                    })
                    .collect(),
                Some(contracts) => {
                    let mut offered = if takes_all {
                        Vec::from_iter(0..items as u32)
                    } else {
                        theirs.items.clone()
                    };
                    // A supervisor's entry for a student who did not apply is for no project.
                    offered.retain(|&item| {
                        contracts.projects.len() == 0 || contracts.project(item).is_some()
                    });
                    offered
                        .into_iter()
                        .map(|item| (contracts.ends[item as usize][side], item))
                        .collect()
                }
            };
            let (starts, offers) = group_by_key(lists.len(), offers.into_iter());
            let own = |agent: usize| &offers[starts[agent] as usize..starts[agent + 1] as usize];
            self.sides[side].lists = lists.with_last(items, own)?;
        }
        if sides.contains(&true) {
            self.forbid_what_is_barred();
        }
        Ok(self)
    }

    /// A pair that was barred while no list had it stays impossible now that one does.
    fn forbid_what_is_barred(&mut self) {
        let lists = &self.sides[Side::Left].lists;
        let listed = self.round.barred.iter().flat_map(|(agent, target)| {
            let items = lists.list(*agent as usize).iter();
            items.filter(|&&item| self.leads_to(item, target)).map(|&item| [*agent, item])
        });
        self.add_forbidden(listed.collect());
    }
}
