//! From the names in a matching file to the pair that they mean.

use crate::base::quoted;
use crate::model::{Directory, PairNames, Target};
use crate::{AgentId, Element, Error, ErrorKind, Market, Side};

impl Market {
    /// The pair with these names. Those that are given must agree.
    pub(super) fn named_pair(
        &self,
        directory: &Directory,
        names: &PairNames,
    ) -> Result<Element, Error> {
        let unacceptable = |what: String| {
            let causes = "one side does not list it, it is forbidden, or someone withdrew";
            Error::new(ErrorKind::Infeasible, format!("{what} is no possible pair: {causes}"))
        };
        let (agent, target, contract) = directory.ends(names)?;
        if let Some(contract) = contract {
            let name = quoted(names.contract.unwrap_or(""));
            return self
                .pair_of_contract(contract)
                .ok_or_else(|| unacceptable(format!("the contract {name}")));
        }
        let list = |side: Side, agent: u32| {
            self.core().side(side).agent(AgentId::new(agent as usize)).list()
        };
        let shorter = match target {
            Target::Agent(other)
                if list(Side::Right, other).len() < list(Side::Left, agent).len() =>
            {
                list(Side::Right, other)
            }
            _ => list(Side::Left, agent),
        };
        let mut pairs = shorter.iter().filter(|&&pair| {
            self.agent(pair, Side::Left).index() == agent as usize
                && self.written.leads_to(self.item(pair, Side::Left), &target)
        });
        let both =
            || [names.left, names.right].map(|name| quoted(name.unwrap_or(""))).join(" with ");
        match (pairs.next(), pairs.next()) {
            (Some(&pair), None) => Ok(pair),
            (None, _) => Err(unacceptable(both())),
            _ => Err(Error::ambiguous(format!("{} fits several contracts", both()))
                .advise("add a column `contract`")),
        }
    }
}
