//! From a request to the answer as it will be announced.

mod advice;
mod promise;
mod request;

use std::io::Write;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use popular::best::Tradeoffs;
pub use request::Request;

use crate::market::{Filling, Outcome};
use crate::{
    AgentId, Aim, Aims, Budget, Certificate, Comparison, Error, Filled, Input, Market,
    MatchingFormat, Move, Note, Place, Placement, Rule, Shortfall, Side, Summary,
};

/// The answer to a [`Request`], as it will be announced: a matching whose certificate has passed its
/// check, with the fixed and the filled pairs, and the figures. The files, the reasons and the
/// report all read from it, so they agree.
#[derive(Clone, Debug)]
pub struct Allocation {
    pub(crate) outcome: Outcome,
    certificate: Certificate,
    /// Those of `best`, also where it is only compared with the chosen rule.
    #[cfg_attr(
        not(feature = "report"),
        expect(dead_code, reason = "only the report compares rules")
    )]
    pub(crate) aims: Aims,
    summary: Summary,
    shortfall: Option<Shortfall>,
    notes: Vec<Note>,
    advice: Vec<Note>,
    /// For the reasons under `best`, once they are asked for.
    pub(crate) tradeoffs: OnceLock<Arc<Tradeoffs>>,
}

impl Market {
    /// Solves the market as the request says, checks the certificate, and fills any free seats. See
    /// [`popular::solve`] for the cost.
    ///
    /// # Errors
    /// If the request's options do not go together, or its matching to keep cannot be read, or its
    /// time limit ends first, and as for [`solve`](Self::solve) and [`fill`](Self::fill).
    pub fn allocate(&self, request: &Request) -> Result<Allocation, Error> {
        self.allocate_within(request, &mut Budget::unlimited())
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
        let (rule, (market, notes)) = (request.rule()?, request.prepare(self)?);
        request.limit(budget);
        let certificate = market.solve_within(rule, request.proposer(), budget)?;
        Allocation::complete(&market, certificate, request, notes, budget)
    }

    /// The allocation that a stored certificate proves, in place of solving. The request gives the
    /// matching to keep and the filling.
    ///
    /// # Errors
    /// If the certificate cannot be read, fails its check, or is of another rule than the request names.
    pub fn allocation_from(
        &self,
        certificate: Input,
        request: &Request,
    ) -> Result<Allocation, Error> {
        let (file, (market, notes)) = (certificate.name.clone(), request.prepare(self)?);
        let certificate = market.read_certificate(certificate)?;
        request.require_same(&certificate).map_err(|error| error.in_file(&file))?;
        market.check_certificate(&certificate)?;
        Allocation::complete(&market, certificate, request, notes, &mut Budget::unlimited())
    }

    /// [`compare`](Self::compare) for two matching files, with the request's voters. Filled pairs
    /// count in the [summaries](Comparison::summaries), and in no vote.
    ///
    /// # Errors
    /// As for [`read_matching`](Self::read_matching) and [`compare_for_left`](Self::compare_for_left).
    pub fn compare_files(
        &self,
        request: &Request,
        [a, b]: [Input; 2],
    ) -> Result<Comparison<'_>, Error> {
        let mut notes = Vec::new();
        let mut read = |name: &str, file: Input| {
            let (matching, filled) = self.read_marked(file)?;
            let filling = self.given_filling(&matching, &filled).unwrap_or_else(|fault| {
                notes.push(Note::warning(format!("{name}: its filling is left out: {fault}")));
                Filling::default()
            });
            let outcome = Outcome::new(self, matching, Arc::new(filling));
            notes.extend(outcome.shortfall(None).map(|it| Note::warning(format!("{name}: {it}"))));
            Ok::<_, Error>(outcome)
        };
        let (a, b) = (read("A", a)?, read("B", b)?);
        let mut comparison =
            self.compare_sets([&a.matching, &b.matching], request.left_votes_alone())?;
        comparison.has_filled_pairs = !a.filling.pairs.is_empty() || !b.filling.pairs.is_empty();
        (comparison.summaries, comparison.notes) = (vec![a.summary(), b.summary()], notes);
        Ok(comparison)
    }
}

impl Allocation {
    /// The certificate must have passed its check.
    pub(crate) fn of_checked(
        market: &Market,
        certificate: Certificate,
        filling: Arc<Filling>,
        aims: Aims,
    ) -> Self {
        let outcome = Outcome::new(market, certificate.matching().clone(), filling);
        let (mut summary, shortfall) = (outcome.summary(), outcome.shortfall(Some(&certificate)));
        let aims = match certificate.rule() {
            Rule::Best(own) => {
                let values = describe_aims(&outcome, own, shortfall.as_ref());
                summary.remarks.push(format!("aims:  {values}"));
                own
            }
            _ => aims,
        };
        let (notes, advice, tradeoffs) = Default::default();
        Self { outcome, certificate, aims, summary, shortfall, notes, advice, tradeoffs }
    }

    fn complete(
        market: &Market,
        checked: Certificate,
        request: &Request,
        notes: Vec<Note>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let filling = match request.fills() {
            true => market.filling(checked.matching())?,
            false => Filling::default(),
        };
        let this = Self::of_checked(market, checked, Arc::new(filling), request.aims()?);
        Ok(Self { advice: advice::on(&this, budget)?, notes, ..this })
    }

    /// The market, with any matching to keep.
    pub fn market(&self) -> &Market {
        &self.outcome.market
    }

    /// The checked proof, which also has the rule and the matching. Filled pairs lie outside it.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Every pair, be it chosen, fixed or filled in, in the left side's order.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> {
        self.outcome.placements()
    }

    /// The pairs that were filled in, in the left side's order.
    pub fn filled(&self) -> &[Filled] {
        &self.outcome.filling.pairs
    }

    /// How many pairs an agent has.
    ///
    /// # Panics
    /// If the agent is not of this market.
    pub fn held(&self, side: Side, agent: AgentId) -> usize {
        self.outcome.held(side, agent)
    }

    /// The left agents without a pair, but for those who have withdrawn.
    pub fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.outcome.unplaced()
    }

    /// The right agents, or their projects, each with its number of pairs.
    pub fn places(&self) -> Vec<(Place, usize)> {
        let mut taken: HashMap<&str, usize> = HashMap::default();
        for pair in self.placements() {
            *taken.entry(pair.names[Side::Right]).or_default() += 1;
        }
        let with_count = |place: Place| {
            let count = taken.get(&*place.name).copied().unwrap_or(0);
            (place, count)
        };
        self.market().written.places().into_iter().map(with_count).collect()
    }

    /// The figures. Under `best`, its text ends with the value of each aim.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The minimums that are missed even with the filled pairs, if any.
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.shortfall.as_ref()
    }

    /// Those who have lost a place of the matching to keep, in order.
    pub fn moves(&self) -> &[Move] {
        &self.outcome.moves
    }

    /// How the request was understood, beyond the notes that the market came with.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Where the answer follows the rule and is hardly what was meant: why, and what to set instead.
    pub fn advice(&self) -> &[Note] {
        &self.advice
    }

    /// Writes the pairs, as [`Market::write_matching`] does.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write(&self, format: MatchingFormat, out: impl Write) -> Result<(), Error> {
        self.outcome.write(format, out)
    }

    /// Writes the certificate as JSON.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_certificate(&self, out: impl Write) -> Result<(), Error> {
        Ok(self.market().write_proof(&self.certificate, self.filled().len(), out)?)
    }
}

/// The aims are proved for the pairs before filling. The minimums count those after it.
fn describe_aims(outcome: &Outcome, aims: Aims, shortfall: Option<&Shortfall>) -> String {
    let Outcome { market, matching, filling, .. } = outcome;
    if filling.pairs.is_empty() {
        return market.describe_aims(aims, matching);
    }
    let proved = format!("{} before filling", market.describe_each(aims.iter(), matching));
    match shortfall {
        Some(short) => format!("{proved}; {} missed by {} after it", Aim::Minimums, short.total()),
        None if market.core.has_minimums() => format!("{proved}; {} met after it", Aim::Minimums),
        None => proved,
    }
}
