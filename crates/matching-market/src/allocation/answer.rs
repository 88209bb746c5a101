//! The answer as it will be announced.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use popular::best::Tradeoffs;

use crate::market::solve::Proof;
use crate::matching::placement::placements_of;
use crate::matching::remark::Remark;
use crate::request::defaults::Grounds;
use crate::request::{ChosenWording, settings_of};
use crate::waiting::{LaterRound, Order, WaitingLists};
use crate::{
    AgentId, Aims, Certificate, Change, Filled, Key, Market, Matching, Move, Note, Optimality,
    Place, Placement, Rule, Setting, Shortfall, Side, Summary,
};

/// The answer to a [`Request`](crate::Request), as it will be announced: a matching whose certificate has passed its
/// check, with the fixed and the filled pairs, and the figures. The files, the reasons and the
/// report all read from it, so they agree.
#[derive(Clone, Debug)]
pub struct Allocation {
    pub(crate) matching: Matching,
    pub(crate) basis: Basis,
    pub(crate) optimality: Option<Optimality>,
    pub(crate) aims: Aims,
    /// Why it has its rule, if the request named none.
    pub(crate) grounds: Option<Grounds>,
    pub(crate) fills: bool,
    pub(crate) summary: Summary,
    pub(crate) shortfall: Option<Shortfall>,
    pub(crate) notes: Vec<Note>,
    pub(crate) advice: Vec<Note>,
    /// For the reasons under `best`, once they are asked for.
    pub(crate) tradeoffs: OnceLock<Tradeoffs>,
    pub(crate) waiting: OnceLock<Arc<WaitingLists>>,
    pub(crate) wording: ChosenWording,
}

/// What an allocation follows from.
#[derive(Clone, Debug)]
pub(crate) enum Basis {
    Rule(Box<Proof>),
    WaitingLists(Arc<LaterRound>),
}

impl Allocation {
    pub(crate) fn proof(&self) -> Option<&Proof> {
        match &self.basis {
            Basis::Rule(proof) => Some(proof),
            Basis::WaitingLists(_) => None,
        }
    }

    pub(crate) fn waiting(&self) -> &WaitingLists {
        self.waiting.get_or_init(|| {
            Arc::new(match &self.basis {
                Basis::Rule(_) => {
                    WaitingLists::of(&self.matching, &Order::default(), Default::default())
                }
                Basis::WaitingLists(later) => {
                    WaitingLists::of(&self.matching, &later.order, later.given_up.clone())
                }
            })
        })
    }

    /// How it was made and checked, in a few words, such as "rule stable, certificate checked".
    pub fn heading(&self) -> String {
        match self.certificate().map(|proof| (proof.rule(), proof.proposer())) {
            None => "after the announcement, all limits checked".to_owned(),
            Some((Rule::OneSided, _)) => {
                "rule popular, applicants voting, certificate checked".to_owned()
            }
            Some((rule, Side::Right)) => {
                format!("rule {rule}, places proposing, certificate checked")
            }
            Some((rule, Side::Left)) => format!("rule {rule}, certificate checked"),
        }
    }

    /// The settings that give this allocation again from the same market, whatever the defaults are:
    /// its rule, aims, proposer, filling, ties and lottery.
    pub fn settings(&self) -> Vec<Setting> {
        let mut settings = Vec::new();
        if let Some(certificate) = self.certificate() {
            settings.extend(settings_of(certificate.rule()));
            settings.push(Key::Proposer.to(certificate.proposer()));
        }
        settings.extend(self.fills.then(|| Key::Fill.into()));
        settings.extend(self.market().tie_settings());
        settings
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
    /// Where there is a plan, it is about the market that the plan leaves. A
    /// [later round](crate::Description::after) runs no rule, and has none.
    pub fn certificate(&self) -> Option<&Certificate> {
        Some(&self.proof()?.certificate)
    }

    /// The aims of `best`, also where a report only sets that rule beside the chosen one.
    pub fn aims(&self) -> Aims {
        self.aims
    }

    /// What shows that no other plan is better. It is `None` without a plan, and for a stored
    /// certificate whose plan only the solver had shown to be optimal.
    pub fn optimality(&self) -> Option<Optimality> {
        self.optimality
    }

    /// Where there is a plan: the remarks on what its side constraints cost, and on how far it is proved.
    pub fn plan_remarks(&self) -> impl Iterator<Item = &Remark> {
        let remarks = self.summary.remarks.iter();
        remarks.filter(|remark| matches!(remark, Remark::PlanCost(_) | Remark::PlanStanding(_)))
    }

    /// The places that do not run because they miss their minimum, each with the period if there are any.
    pub fn closed(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let period = |at: usize| self.market().periods().get(at).map(String::as_str);
        self.matching.closed().map(move |(place, at)| (place.name(), period(at)))
    }

    /// Every pair, be it chosen, fixed or filled in, in the left side's order.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> {
        placements_of(&self.matching)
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

    /// The applicants without a pair, except those who have withdrawn.
    pub fn unplaced(&self) -> impl Iterator<Item = AgentId> {
        self.matching.unplaced()
    }

    /// The right agents, or their projects, each with its number of pairs.
    pub fn places(&self) -> Vec<(Place<'_>, usize)> {
        let mut taken: HashMap<&str, usize> = HashMap::default();
        for pair in self.placements() {
            *taken.entry(pair.names[Side::Right]).or_default() += 1;
        }
        let places = Place::all(&self.market().written);
        places.map(|place| (place, taken.get(place.name()).copied().unwrap_or(0))).collect()
    }

    /// The supervisors, if the places are their projects.
    pub fn supervisors(&self) -> impl Iterator<Item = Place<'_>> {
        Place::all_with_supervisors(&self.market().written).filter(|place| place.is_supervisor())
    }

    /// The figures. Under `best`, its text ends with the value of each aim.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The minimums that are missed even with the filled pairs, if any.
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.shortfall.as_ref()
    }

    /// Those whose seats differ from the matching to keep, or from the announcement, in order.
    pub fn changes(&self) -> &[Change] {
        &self.matching.changes
    }

    /// The periods without a seat, of an applicant who has some seat and could take another.
    pub fn empty_periods(&self, applicant: AgentId) -> Vec<&str> {
        self.matching.empty_periods(applicant)
    }

    /// Those of the [changes](Self::changes) in which someone has lost a place.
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
}
