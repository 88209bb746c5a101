//! Solving and checking, with the answers put into names.

use std::collections::BTreeSet;

use popular::one_sided::Crowd;
use popular::{Flaw, kernel};

use super::Market;
use crate::base::{Message, count, message, quoted, some};
use crate::model::Kind;
use crate::{AgentId, Budget, Certificate, Element, ElementSet, Error, ErrorKind, Rule, Side};

impl Market {
    /// The first step of [`allocate`](Self::allocate) alone: the matching that the rule gives, with a
    /// certificate that has been checked. See [`popular::solve`] for the cost.
    ///
    /// # Errors
    /// If the market [needs a plan](Self::needs_plan), or the rule cannot honour its minimums, or aims
    /// at weights that are too large.
    /// [`Rule::OneSided`] refuses a left agent with several seats, and gives [`ErrorKind::Infeasible`]
    /// if no matching is popular.
    pub fn solve(&self, rule: Rule, proposer: Side) -> Result<Certificate, Error> {
        self.solve_within(rule, proposer, &mut Budget::unlimited())
    }

    /// [`solve`](Self::solve), for a caller who wants to watch or limit it.
    ///
    /// # Errors
    /// As for `solve`, and [`ErrorKind::Stopped`].
    pub(crate) fn solve_within(
        &self,
        rule: Rule,
        proposer: Side,
        budget: &mut Budget,
    ) -> Result<Certificate, Error> {
        if self.needs_plan() && matches!(rule, Rule::Best(_)) {
            return Err(Error::unsupported("a certificate alone cannot hold a plan")
                .advise("use `Market::allocate`"));
        }
        self.require_no_plan(&format!("the rule '{rule}'"))?;
        self.solve_core(rule, proposer, budget)
    }

    /// Solves the market without any wishes that need a plan.
    pub(crate) fn solve_core(
        &self,
        rule: Rule,
        proposer: Side,
        budget: &mut Budget,
    ) -> Result<Certificate, Error> {
        let mut solve = |core: &_| popular::solve_within(core, rule, proposer, budget);
        let solved = match self.core.keeps_ties().then(|| self.draw()).flatten() {
            None => solve(self.core()),
            Some(drawn) => match solve(&drawn.market) {
                Ok(certificate) => Ok(drawn.restore(&certificate)),
                // These name agents by their lots, and the market itself fails in the same way.
                Err(popular::Error::SeveralSeats(_) | popular::Error::NonePopular(_)) => {
                    solve(self.core())
                }
                Err(error) => Err(error),
            },
        };
        let certificate = solved.map_err(|error| self.in_names(error))?;
        self.check_in(&self.core, &certificate)?;
        Ok(certificate)
    }

    /// An error of the `popular` crate about this market, with names in place of numbers.
    pub(crate) fn in_names(&self, error: popular::Error) -> Error {
        let named = match error {
            popular::Error::SeveralSeats(agent) => Error::unsupported(message![
                "`voters=left` needs one seat for each left agent, and ",
                quoted(self.name(Side::Left, agent)),
                " has several; `rule=best` has no such limit"
            ]),
            popular::Error::Minimums(Rule::OneSided) => {
                let agents = Side::BOTH
                    .into_iter()
                    .flat_map(|side| self.agents(side).map(move |agent| (side, agent)));
                let needy = agents.filter(|&(side, agent)| self.core().minimum(side, agent) > 0);
                Error::unsupported(message![
                    "`voters=left` cannot honour the minimums of ",
                    some(needy.map(|(side, agent)| quoted(self.name(side, agent))))
                ])
                .advise(message!["remove them, or use `rule=best`"])
            }
            popular::Error::NonePopular(crowd) => {
                return Error::new(ErrorKind::Infeasible, self.crowded(&crowd));
            }
            other => other.into(),
        };
        named.in_file(&self.written.source)
    }

    fn crowded(&self, crowd: &Crowd) -> Message {
        let places =
            BTreeSet::from_iter(crowd.pairs().iter().map(|pair| self.label(pair, Side::Right)));
        let crowded = format!(
            "no matching is popular when only the left side votes: {} compete for {}\n  \
             applicants: {}\n  places: {}\n\
             Each would need a first choice, or else its best option that first choices do not fill. ",
            count(crowd.agents().len(), "applicant"),
            count(crowd.seats(), "seat"),
            some(crowd.agents().iter().map(|&agent| quoted(self.name(Side::Left, agent)))),
            some(places.into_iter().map(quoted)),
        );
        message![crowded, "`rule=best`, in place of `voters=left`, always has an answer"]
    }

    /// Checks a certificate, in about linear time.
    ///
    /// # Errors
    /// [`ErrorKind::Unproven`], with the pair or the agent at fault.
    pub(crate) fn check_certificate(&self, certificate: &Certificate) -> Result<(), Error> {
        self.require_no_plan("a certificate without a plan")?;
        self.check_in(&self.core, certificate)
    }

    /// Checks a certificate in a market on the same pairs.
    pub(super) fn check_in(
        &self,
        core: &popular::Market,
        certificate: &Certificate,
    ) -> Result<(), Error> {
        certificate.check(core).map_err(|flaw| {
            let cause = match flaw {
                Flaw::Blocked(pair, level) => {
                    format!("{} blocks it at level {level}", self.describe(pair))
                }
                Flaw::Infeasible(side, agent) => self.overfull(side, agent, certificate.matching()),
                Flaw::Element(pair) if pair.index() < self.core().size() => {
                    format!("{} appears twice, or has a level out of range", self.describe(pair))
                }
                Flaw::BeyondMinimum(side, agent) => {
                    format!(
                        "{} uses a level for minimums beyond its minimum",
                        self.describe_agent(side, agent)
                    )
                }
                Flaw::Owed(agent) => format!(
                    "{} does not get what a popular matching owes it",
                    self.describe_agent(Side::Left, agent)
                ),
                other => other.to_string(),
            };
            Error::new(ErrorKind::Unproven, format!("the certificate fails: {cause}"))
        })
    }

    /// Checks that the pairs form a matching, in linear time.
    ///
    /// # Errors
    /// [`ErrorKind::Infeasible`], with the agent who holds too much.
    pub(crate) fn check_matching(&self, pairs: &ElementSet) -> Result<(), Error> {
        self.core().check_matching(pairs).map_err(|error| match error {
            kernel::Error::Infeasible(side, agent) => {
                Error::new(ErrorKind::Infeasible, self.overfull(side, agent, pairs))
            }
            kernel::Error::Unfixed(pair) => Error::new(
                ErrorKind::Infeasible,
                format!("it lacks the fixed pair {}", self.describe(pair)),
            ),
            other => Error::invalid(other),
        })
    }

    fn overfull(&self, side: Side, id: AgentId, pairs: &ElementSet) -> String {
        let (agent, who) = (self.core().side(side).agent(id), self.describe_agent(side, id));
        let held = agent.share(pairs).count();
        if let Some(capacity) = self.capacity(side, id).filter(|&capacity| held > capacity) {
            let partners = agent.list().iter().filter(|&&pair| pairs.contains(pair));
            let names = some(partners.map(|&pair| quoted(self.option(pair, side))));
            return format!("{who} holds {held}, and its capacity is {capacity}: {names}");
        }
        let mut kept = agent.matroid().empty_set();
        let circuit = agent
            .share(pairs)
            .find(|&position| !kept.add(position))
            .and_then(|position| kept.circuit(position));
        let positions = circuit.iter().flat_map(|circuit| circuit.iter());
        let pairs = Vec::from_iter(positions.map(|position| agent.list()[position.index()]));
        let names = some(pairs.iter().map(|&pair| quoted(self.option(pair, side))));
        let class = self.class_exceeded_by(side, id, &pairs).unwrap_or_default();
        format!("the constraint of {who} does not allow it to hold {names}{class}")
    }

    /// The named class, such as a quota or a project, in which these pairs are one too many.
    fn class_exceeded_by(&self, side: Side, id: AgentId, circuit: &[Element]) -> Option<String> {
        let Kind::Laminar(classes) =
            self.written.sides[side].constraints.get(&(id.index() as u32))?
        else {
            return None;
        };
        let items = BTreeSet::from_iter(circuit.iter().map(|&pair| self.item(pair, side)));
        let class = classes.iter().find(|class| {
            let held = class.members.iter().filter(|item| items.contains(item)).count();
            self.in_all_periods(side, id, class.limit).is_some_and(|limit| held > limit)
        })?;
        let limit = self.in_all_periods(side, id, class.limit)?;
        Some(format!(", since {} has a limit of {limit}", quoted(class.name.as_ref()?)))
    }
}
