//! Markets as instances of the `lexpop` crate, and its gadgets as markets.

use lexpop::gadgets::Gates;
use lexpop::{BMatching, Instance, Verdict, Voter};

use crate::base::message;
use crate::{
    AgentBuilder, AgentId, Budget, Builder, Constraint, Description, ElementSet, Error, Finding,
    Group, Market, Side,
};

impl Market {
    /// Decides lexicographic popularity, by an exact search.
    ///
    /// # Errors
    /// As for [`lex_instance`](Self::lex_instance) and [`lexpop::verify`].
    pub(crate) fn verify_lexicographic(
        &self,
        matching: &ElementSet,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        const CLAIM: &str = "lexicographically popular among all matchings";
        let instance = self.lex_instance()?;
        Ok(match lexpop::verify(&instance, matching, budget).map_err(Error::invalid)? {
            Verdict::Popular => Finding::yes(format!(
                "the matching is {CLAIM}: an exact search ruled out every rival"
            )),
            Verdict::Undecided => Finding::undecided(),
            Verdict::Dominated(rival) => {
                let on_side = |(voter, vote)| match voter {
                    Voter::Left(agent) => (Side::Left, agent, vote),
                    Voter::Right(agent) => (Side::Right, agent, vote),
                };
                let votes = instance.votes(rival.matching(), matching).into_iter().map(on_side);
                let change = self.describe_change(matching, rival.matching(), votes);
                let margin = rival.margin();
                let reason = format!(
                    "the matching is not {CLAIM}: the best rival wins by {margin}\n{change}"
                );
                Finding::no(reason, Some(rival.matching().clone()))
            }
        })
    }

    /// The market for `lexpop`, with the same elements. It shares the lists, and takes constant time.
    ///
    /// # Errors
    /// If the market has minimums or kept ties, which lexicographic popularity knows nothing of.
    pub fn lex_instance(&self) -> Result<Instance, Error> {
        self.require_no_plan("lexicographic popularity")?;
        if self.core().has_minimums() {
            return Err(Error::unsupported("lexicographic popularity cannot honour minimums")
                .advise("remove them")
                .in_file(&self.written.source));
        }
        if self.core().keeps_ties() {
            let cause = "lexicographic popularity needs strict lists";
            return Err(Error::unsupported(cause)
                .advise(message!["use `ties=listed` or `ties=lottery`"])
                .in_file(&self.written.source));
        }
        let core = self.core().contracted();
        let [left, right] = Side::BOTH.map(|side| core.side(side).clone());
        Instance::new(left, right).map_err(Error::invalid)
    }

    /// The market as a named b-matching instance, with the same elements. Takes linear time.
    ///
    /// # Errors
    /// If the market has more than capacities.
    pub fn to_b_matching(&self) -> Result<BMatching, Error> {
        self.lex_instance()?;
        self.written.require_plain("a b-matching instance")?;
        let agents = |side: Side| {
            self.agents(side).map(move |id: AgentId| {
                let agent = self.core().side(side).agent(id);
                let list: Vec<_> =
                    agent.list().iter().map(|&pair| self.label(pair, side.other())).collect();
                (self.name(side, id), agent.plain_capacity().unwrap_or(0), list)
            })
        };
        BMatching::new(agents(Side::Left), agents(Side::Right)).map_err(Error::invalid)
    }
}

impl Description {
    /// A b-matching instance as a market. Its [`Market`] numbers the pairs as the instance does.
    ///
    /// # Errors
    /// If a name is blank, or the instance is beyond the [`limits`](crate::limits).
    pub fn of_b_matching(instance: &BMatching) -> Result<Self, Error> {
        let mut builder = Builder::new();
        instance.instance().voters().for_each(|voter| _ = add_voter(&mut builder, instance, voter));
        builder.build()
    }

    /// The market of the reduction from satisfiability, with its quotas, numbered in the same way.
    ///
    /// # Errors
    /// If it is beyond the [`limits`](crate::limits).
    pub fn of_gates(gates: &Gates) -> Result<Self, Error> {
        let (graph, mut builder) = (gates.b_matching(), Builder::new());
        for voter in gates.instance().voters() {
            let agent = add_voter(&mut builder, graph, voter);
            if let Some(entrants) = gates.quota(voter) {
                agent.constraint(Constraint::laminar([Group::new(entrants, 1)]));
            }
        }
        builder.build()
    }
}

fn add_voter<'a>(
    builder: &'a mut Builder,
    graph: &BMatching,
    voter: Voter,
) -> &'a mut AgentBuilder {
    let side = if matches!(voter, Voter::Left(_)) { Side::Left } else { Side::Right };
    builder
        .agent(side, graph.name(voter))
        .capacity(graph.capacity(voter))
        .prefers(graph.list(voter))
}
