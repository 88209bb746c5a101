//! What can be done with a [`Market`].

use std::io::Write;

use crate::allocation::allocate::{allocate, restore};
use crate::announce::write_bare_changes;
use crate::market::assemble::assemble;
use crate::market::identify::identify;
use crate::market::questions::open_question;
use crate::market::solve::solve_within;
use crate::matching::changes::changes_between;
use crate::matching::placement::merged_placements;
use crate::matching::read::look_up_matching;
use crate::verify::comparison::compare_named;
use crate::verify::question::verify;
use crate::{
    AgentId, Allocation, Budget, Certificate, Comparison, Description, ElementSet, Error, Finding,
    Input, Market, Matching, NamedPairs, Placement, Request, Rule, Side, StoredCertificate, Ties,
};
use crate::{Change, MatchingFormat};

impl Market {
    /// Breaks or keeps the ties, keeps the pairs that both sides list, and builds each agent's matroid.
    /// Takes linear time, apart from checking listed bases.
    ///
    /// # Errors
    /// If a list repeats a name, a constraint is not a matroid, there is a tie that is refused, or
    /// the fixed pairs are forbidden or break a constraint.
    pub fn new(description: Description, ties: Ties) -> Result<Self, Error> {
        assemble(description.into_written(), ties)
    }

    /// Solves the market as the request says, checks the certificate, and fills any free seats. See
    /// [`popular::solve`] for the cost. One that [needs a plan](Self::needs_plan) takes a search,
    /// which gives its best answer so far at the time limit: see [`Allocation::optimality`].
    ///
    /// # Errors
    /// If the request's options do not go together, or its matching to keep cannot be read, or its
    /// time limit ends first, and as for [`solve`](Self::solve). Filling refuses contracts that are not projects.
    /// [`Ambiguous`](crate::ErrorKind::Ambiguous), with remedies, if the tables leave an
    /// [open question](Self::open_question), or the default rule is `stable` and misses a minimum.
    pub fn allocate(&self, request: &Request) -> Result<Allocation, Error> {
        allocate(self, request, &mut Budget::unlimited())
    }

    /// [`allocate`](Self::allocate), for a caller who wants to watch or cancel it.
    ///
    /// # Errors
    /// As for `allocate`.
    pub fn allocate_within(
        &self,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Allocation, Error> {
        allocate(self, request, budget)
    }

    /// The allocation that a stored certificate proves, in place of solving. The request gives the
    /// matching to keep. Free seats are filled if it asks for that, or the certificate says that they were.
    ///
    /// # Errors
    /// If the certificate names someone unknown, fails its check, or is of another rule than the request names.
    pub fn allocation_from(
        &self,
        certificate: &StoredCertificate,
        request: &Request,
    ) -> Result<Allocation, Error> {
        restore(self, certificate, request)
    }

    /// The first step of [`allocate`](Self::allocate) alone: the matching that the rule gives, with a
    /// certificate that has been checked. See [`popular::solve`] for the cost.
    ///
    /// # Errors
    /// If the market [needs a plan](Self::needs_plan), or the rule cannot honour its minimums, or aims
    /// at weights that are too large.
    /// [`Rule::OneSided`] refuses an applicant with several seats, and gives [`Infeasible`](crate::ErrorKind::Infeasible)
    /// if no matching is popular.
    pub fn solve(&self, rule: Rule, proposer: Side) -> Result<Certificate, Error> {
        solve_within(self, rule, proposer, &mut Budget::unlimited())
    }

    /// What the market's tables leave unsaid, and [allocating](Self::allocate) stops at: the seats of the
    /// places, or whether a place accepts applicants whom it did not rank. The error has the answers
    /// as its [remedies](Error::remedies).
    pub fn open_question(&self) -> Option<Error> {
        open_question(self)
    }

    /// Checks any certificate of a matching, and decides what the request asks.
    ///
    /// That is its notion among its rivals, if it names either. Otherwise it is all that its rule and
    /// its filling promise, if it names a rule. Otherwise a certificate speaks for itself. Without one,
    /// it is what the default rule promises, or for strict lists the notion `popular`. Pairs that are
    /// not a matching get a "no".
    ///
    /// # Errors
    /// If a name is unknown, or the request's options do not go together or with the market.
    pub fn verify(
        &self,
        request: &Request,
        matching: &NamedPairs,
        certificate: Option<&StoredCertificate>,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        verify(self, request, matching, certificate, budget)
    }

    /// [Reads the pairs](NamedPairs::read) of a matching of this market, and [looks them up](Matching::from_names).
    ///
    /// # Errors
    /// As for those two steps.
    pub fn read_matching(&self, input: Input) -> Result<Matching, Error> {
        look_up_matching(self, &NamedPairs::read(input)?)
    }

    /// Holds the election between two matchings, with the request's voters. Filled pairs count in
    /// the [summaries](Comparison::summaries), and in no vote. See [`popular::vote::vote`] for the cost.
    ///
    /// # Errors
    /// As for [`Matching::from_names`]. If only the applicants vote,
    /// also if there are minimums, or an applicant has several seats.
    pub fn compare(
        &self,
        request: &Request,
        matchings: [&NamedPairs; 2],
    ) -> Result<Comparison<'_>, Error> {
        compare_named(self, request, matchings)
    }

    /// The agent that a person means by a name, which may differ in case, spacing or the form of
    /// its accents. Without a side, both are searched. Takes linear time unless the name is exact.
    ///
    /// # Errors
    /// With the nearest name if there is no such agent, and [`Ambiguous`](crate::ErrorKind::Ambiguous)
    /// if there are two.
    pub fn identify(&self, side: Option<Side>, name: &str) -> Result<(Side, AgentId), Error> {
        identify(self, side, name)
    }

    /// The pairs of a set, in the left side's order.
    pub fn placements<'a>(
        &'a self,
        matching: &'a ElementSet,
    ) -> impl Iterator<Item = Placement<'a>> {
        merged_placements(self, matching.iter(), None, &[])
    }

    /// Writes a row for each applicant whose seats differ between two matchings, in the request's wording,
    /// and returns those changes. Neither matching need be within this market's limits.
    ///
    /// # Errors
    /// If a name is unknown, writing fails, or the format is JSON.
    pub fn write_changes(
        &self,
        request: &Request,
        matchings: [&NamedPairs; 2],
        format: MatchingFormat,
        mut out: impl Write,
    ) -> Result<Vec<Change>, Error> {
        let changes = changes_between(self, matchings)?;
        write_bare_changes(self, &changes, request.wording().get(), format, &mut out)?;
        Ok(changes)
    }
}
