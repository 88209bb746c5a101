//! From a request to the answer as it will be announced.

mod advice;
mod choice;
mod defaults;
mod planned;
mod promise;
mod request;

use std::io::Write;
use std::sync::{Arc, OnceLock};

use defaults::Grounds;
use foldhash::HashMap;
use popular::best::Tradeoffs;
pub use request::Request;
pub(crate) use request::settings_of;

use crate::base::message;
use crate::market::{Filling, Matching, Proof};
use crate::{
    AgentId, Aim, Aims, Budget, Certificate, Comparison, Error, Filled, Input, Market, Move, Note,
    Optimality, Place, Placement, Rule, Shortfall, Side, Summary,
};

/// The answer to a [`Request`], as it will be announced: a matching whose certificate has passed its
/// check, with the fixed and the filled pairs, and the figures. The files, the reasons and the
/// report all read from it, so they agree.
#[derive(Clone, Debug)]
pub struct Allocation {
    pub(crate) matching: Matching,
    pub(crate) proof: Proof,
    optimality: Option<Optimality>,
    on_wishes: Vec<String>,
    aims: Aims,
    /// Why it has its rule, if the request named none.
    grounds: Option<Grounds>,
    fills: bool,
    summary: Summary,
    shortfall: Option<Shortfall>,
    notes: Vec<Note>,
    advice: Vec<Note>,
    /// For the reasons under `best`, once they are asked for.
    pub(crate) tradeoffs: OnceLock<Tradeoffs>,
}

impl Market {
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
        request.check()?;
        self.open_question().map_or(Ok(()), Err)?;
        let allocation = self.allocate_by_default(request, budget)?;
        match allocation.needs_a_choice() {
            true => Err(allocation.choice_of_rules(request, budget)?),
            false => Ok(allocation),
        }
    }

    /// Allocates, and asks no question.
    fn allocate_by_default(
        &self,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Allocation, Error> {
        let allocation = self.allocate_by(request.resolve(self)?.rule()?, request, budget)?;
        Ok(Allocation { grounds: request.grounds(self)?, ..allocation })
    }

    fn allocate_by(
        &self,
        rule: Rule,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Allocation, Error> {
        let (market, notes) = request.prepare(self)?;
        if let (Rule::Best(aims), true) = (rule, market.needs_plan()) {
            let (proof, optimality) = market.solve_with_plan(
                aims,
                request.proposer(),
                request.time_for_a_plan(),
                budget,
            )?;
            return Allocation::complete(&market, proof, Some(optimality), request, notes, budget);
        }
        request.limit(budget);
        let proof = market.proof(market.solve_within(rule, request.proposer(), budget)?);
        market.check_wishes(&proof.timetable)?;
        Allocation::complete(&market, proof, None, request, notes, budget)
    }

    /// The allocation that a stored certificate proves, in place of solving. The request gives the
    /// matching to keep. Free seats are filled if it asks for that, or the certificate says that they were.
    ///
    /// # Errors
    /// If the certificate cannot be read, fails its check, or is of another rule than the request names.
    pub fn allocation_from(
        &self,
        certificate: Input,
        request: &Request,
    ) -> Result<Allocation, Error> {
        let (file, (market, notes)) = (certificate.name.clone(), request.prepare(self)?);
        let (proof, budget) = (market.read_proof(certificate)?, &mut Budget::unlimited());
        request.require_same(&proof.certificate).map_err(|error| error.in_file(&file))?;
        market.check_proof(&proof)?;
        let optimality = market.recheck(&proof, budget)?;
        Allocation::complete(&market, proof, optimality, request, notes, budget)
    }

    /// Holds the election between two matching files, with the request's voters. Filled pairs
    /// count in the [summaries](Comparison::summaries), and in no vote. See [`popular::vote::vote`] for the cost.
    ///
    /// # Errors
    /// As for [`read_matching`](Self::read_matching). If only the left side votes, also if there are
    /// minimums, or an applicant has several seats.
    pub fn compare_files(
        &self,
        request: &Request,
        [a, b]: [Input; 2],
    ) -> Result<Comparison<'_>, Error> {
        let mut notes = Vec::new();
        let mut read = |name: &str, file: Input| {
            let (timetable, filled) = self.read_marked(file)?;
            let filling = self.given_filling(&timetable, &filled).unwrap_or_else(|fault| {
                notes.push(
                    Note::warning(format!("its filling is left out: {fault}")).in_file(&name),
                );
                Filling::default()
            });
            let matching = Matching::of_checked(self, timetable, Arc::new(filling));
            notes.extend(
                matching.shortfall(None).map(|it| Note::warning(format!("{it}")).in_file(&name)),
            );
            Ok::<_, Error>(matching)
        };
        let (a, b) = (read("A", a)?, read("B", b)?);
        let mut comparison = self.compare([&a.pairs, &b.pairs], request.left_votes_alone())?;
        comparison.has_filled_pairs = !a.filling.pairs.is_empty() || !b.filling.pairs.is_empty();
        (comparison.summaries, comparison.notes) = (vec![a.summary(), b.summary()], notes);
        Ok(comparison)
    }
}

impl Allocation {
    /// The certificate must have passed its check.
    fn of_checked(market: &Market, proof: Proof, filling: Arc<Filling>, aims: Aims) -> Self {
        let (matching, certificate) =
            (Matching::of_checked(market, proof.timetable.clone(), filling), &proof.certificate);
        let (mut summary, shortfall) = (matching.summary(), matching.shortfall(Some(certificate)));
        let aims = match certificate.rule() {
            Rule::Best(own) => {
                let values = describe_aims(&matching, own, shortfall.as_ref());
                summary.remarks.push(format!("aims:  {values}"));
                own
            }
            _ => aims,
        };
        let (notes, advice, tradeoffs, optimality, on_wishes) = Default::default();
        Self {
            matching,
            proof,
            optimality,
            on_wishes,
            aims,
            grounds: None,
            fills: false,
            summary,
            shortfall,
            notes,
            advice,
            tradeoffs,
        }
    }

    fn complete(
        market: &Market,
        checked: Proof,
        optimality: Option<Optimality>,
        request: &Request,
        mut notes: Vec<Note>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let fills = request.fills() || checked.was_filled;
        let filling = match fills {
            true => market.filling(&checked.timetable)?,
            false => Filling::default(),
        };
        let mut this =
            Self::of_checked(market, checked, Arc::new(filling), request.aims_in(market)?);
        if market.needs_plan() {
            let cost = planned::cost(market, this.aims, &this.matching.pairs, budget)?;
            let standing = planned::standing(market, optimality);
            this.on_wishes =
                vec![cost, format!("the result is certified for its plan; {standing}")];
            this.summary.remarks.extend(this.on_wishes.iter().cloned());
        }
        let mut advice = advice::on(&this, budget)?;
        advice.extend(planned::advice(market, optimality));
        // The note on ties names the lottery. Without ties, these still draw on it.
        let draws = fills || market.needs_plan() || !market.periods().is_empty();
        if let Some(draw) =
            (draws && market.ties().is_none()).then(|| market.lottery_setting()).flatten()
        {
            notes.push(Note::info(message!["a lottery decides between equals (", draw, ")"]));
        }
        Ok(Self { advice, notes, optimality, fills, ..this })
    }

    /// The market, with any matching to keep.
    pub fn market(&self) -> &Market {
        &self.matching.market
    }

    /// The matching, with its periods and any filled pairs.
    pub fn matching(&self) -> &Matching {
        &self.matching
    }

    /// The checked proof, which also has the rule and the matching. Filled pairs lie outside it.
    /// Where there is a plan, it is about the market that the plan leaves.
    pub fn certificate(&self) -> &Certificate {
        &self.proof.certificate
    }

    /// The aims of `best`, also where a report only sets that rule beside the chosen one.
    pub fn aims(&self) -> Aims {
        self.aims
    }

    /// What shows that no other plan is better. It is `None` without a plan, and for a stored
    /// certificate whose plan rests on the solver.
    pub fn optimality(&self) -> Option<Optimality> {
        self.optimality
    }

    /// Where there is a plan: a sentence on what the wishes cost, and one on what is proved. The
    /// summary ends with them.
    pub fn on_wishes(&self) -> &[String] {
        &self.on_wishes
    }

    /// The places that do not run for want of their minimum, each with the period if there are any.
    pub fn closed(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let period = |at: usize| self.market().periods().get(at).map(String::as_str);
        self.matching.closed().map(move |(site, at)| (site.name.as_str(), period(at)))
    }

    /// Every pair, be it chosen, fixed or filled in, in the left side's order.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> {
        self.matching.placements()
    }

    /// The pairs that were filled in, in the left side's order.
    pub fn filled(&self) -> &[Filled] {
        self.matching.filled()
    }

    /// How many pairs an agent has.
    ///
    /// # Panics
    /// If the agent is not of this market.
    pub fn held(&self, side: Side, agent: AgentId) -> usize {
        self.matching.held(side, agent)
    }

    /// The left agents without a pair, but for those who have withdrawn.
    pub fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.matching.unplaced()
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
        &self.matching.moves
    }

    /// How the request was understood, beyond the notes that the market came with.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Where the answer follows the rule and is hardly what was meant: why, and what to set instead.
    pub fn advice(&self) -> &[Note] {
        &self.advice
    }

    /// Writes the certificate as JSON.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_certificate(&self, out: impl Write) -> Result<(), Error> {
        Ok(self.market().write_proof(&self.proof, self.fills.then(|| self.filled().len()), out)?)
    }
}

/// The aims are proved for the pairs before filling. The minimums count those after it.
fn describe_aims(matching: &Matching, aims: Aims, shortfall: Option<&Shortfall>) -> String {
    let Matching { market, pairs, filling, .. } = matching;
    if !market.wished.sites.is_empty() && filling.pairs.is_empty() {
        let missed =
            shortfall.map(|short| format!("{} missed by {}, ", Aim::Minimums, short.total()));
        return missed.unwrap_or_default() + &market.describe_each(aims.iter(), pairs);
    }
    if filling.pairs.is_empty() {
        return market.describe_aims(aims, pairs);
    }
    let proved = format!("{} before filling", market.describe_each(aims.iter(), pairs));
    match shortfall {
        Some(short) => format!("{proved}; {} missed by {} after it", Aim::Minimums, short.total()),
        None if market.core.has_minimums() => format!("{proved}; {} met after it", Aim::Minimums),
        None => proved,
    }
}
