//! Whether a matching has a property, in words and with names.

use std::fmt;

use matroid_core::min_max_witness;
use popular::verify::{self, Notion, Reason, Rivals, Verdict};
use popular::{kernel, one_sided};

use super::Market;
use crate::base::{Message, message};
use crate::{
    AgentId, Aim, Budget, Certificate, ElementSet, Error, ErrorKind, Note, Rule, Setting, Side,
};

/// How many blocking pairs a finding names.
const FIRST_FEW: usize = 10;

fn in_words(rivals: Rivals) -> &'static str {
    match rivals {
        Rivals::Largest => "the largest matchings",
        Rivals::LeastShortfall => "the matchings that miss the minimums by the least total",
        Rivals::Best(_) => "the best matchings",
        _ => "all matchings",
    }
}

/// How a question about a matching ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The property holds.
    Yes,
    /// It does not.
    No,
    /// The budget ended first.
    Undecided,
}

/// An answer with its reason, and the matching that shows a "no". It displays as a few lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) answer: Answer,
    pub(crate) reason: Message,
    pub(crate) witness: Option<ElementSet>,
    pub(crate) notes: Vec<Note>,
}

impl Finding {
    pub(crate) fn yes(reason: impl Into<Message>) -> Self {
        Self { answer: Answer::Yes, reason: reason.into(), witness: None, notes: Vec::new() }
    }

    pub(crate) fn no(reason: impl Into<Message>, witness: Option<ElementSet>) -> Self {
        Self { answer: Answer::No, reason: reason.into(), witness, notes: Vec::new() }
    }

    pub(crate) fn undecided() -> Self {
        let reason = "the time limit ended the search".into();
        Self { answer: Answer::Undecided, reason, witness: None, notes: Vec::new() }
    }

    /// Adds to the reason of a "yes".
    pub(crate) fn if_yes(mut self, more: &'static str) -> Self {
        if self.answer == Answer::Yes {
            self.reason = message![&self.reason, more];
        }
        self
    }

    /// What [`Market::verify`] met on the way, such as filled pairs or missed minimums.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The answer.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// On a "no": a matching that beats this one, or that takes in a blocking pair.
    pub fn witness(&self) -> Option<&ElementSet> {
        self.witness.as_ref()
    }

    /// The same finding with each setting that it advises in the caller's spelling.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        self.reason = self.reason.worded(&spell);
        self
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = match self.answer {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Undecided => "undecided",
        };
        write!(f, "{word}: {}", self.reason.text())
    }
}

impl Market {
    /// The rivals of the rule `popular`: [`Rivals::LeastShortfall`] if there are any, and otherwise all.
    pub(crate) fn usual_rivals(&self) -> Rivals {
        if self.core().has_minimums() { Rivals::LeastShortfall } else { Rivals::All }
    }

    /// Decides a notion of popularity. See [`popular::verify`] for the cost.
    ///
    /// # Errors
    /// If the set is no matching, or the notion does not go with kept ties.
    pub(crate) fn verify_popular(
        &self,
        matching: &ElementSet,
        notion: Notion,
        among: Rivals,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        self.require_no_plan("popularity")?;
        let (core, rivals) = (self.core(), in_words(among));
        if let Some(rule) = self.rule_that_drew(matching, notion, among, budget)? {
            let reason = Reason::Certified(rule);
            return Ok(Finding::yes(format!("the matching is {notion} among {rivals}: {reason}")));
        }
        Ok(match verify::decide_among(core, matching, notion, among, budget)? {
            Verdict::Holds(reason) => {
                Finding::yes(format!("the matching is {notion} among {rivals}: {reason}"))
            }
            Verdict::Undecided => Finding::undecided(),
            Verdict::Ineligible(better) => {
                let why = self.lack(among, matching, &better);
                Finding::no(format!("the matching is not among {rivals}: {why}"), Some(better))
            }
            Verdict::Fails(rival) => {
                let (margin, change) = (rival.margin(), self.votes_for(&rival, matching));
                let reason = message![
                    format!(
                        "the matching is not {notion} among {rivals}: a rival wins by {margin}\n{change}"
                    ),
                    &self.likely_meant(matching, rival.matching(), notion, among),
                ];
                Finding::no(reason, Some(rival.matching().clone()))
            }
        })
    }

    /// The rule for these rivals, if it gives this very matching. The deciders spare themselves a
    /// search in the same way, but know nothing of the lots by which kept ties are settled.
    fn rule_that_drew(
        &self,
        matching: &ElementSet,
        notion: Notion,
        among: Rivals,
        budget: &mut Budget,
    ) -> Result<Option<Rule>, Error> {
        let rule = match among {
            _ if notion != Notion::WeaklyPopular || !self.core.keeps_ties() => return Ok(None),
            Rivals::Best(aims) => Rule::Best(aims),
            Rivals::Largest if !self.core.has_minimums() => Rule::Largest,
            Rivals::LeastShortfall if self.core.has_minimums() => Rule::Popular,
            _ => return Ok(None),
        };
        for proposer in Side::BOTH {
            match self.solve_within(rule, proposer, budget) {
                Ok(own) if own.matching() == matching => return Ok(Some(rule)),
                Err(error) if error.kind() != ErrorKind::Stopped => return Err(error),
                _ => {}
            }
        }
        Ok(None)
    }

    /// Decides whether the matching is popular when only the left side votes, in polynomial time.
    ///
    /// # Errors
    /// If the set is no matching, there are minimums, or a left agent has several seats.
    pub(crate) fn verify_for_left(
        &self,
        matching: &ElementSet,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        const CLAIM: &str = "popular when only the left side votes";
        self.require_no_plan("popularity")?;
        let verdict = one_sided::decide(self.core(), matching, budget);
        Ok(match verdict.map_err(|error| self.in_names(error))? {
            Verdict::Holds(reason) => Finding::yes(format!("the matching is {CLAIM}: {reason}")),
            Verdict::Fails(rival) => {
                let votes = votes_of(&rival, Side::Left);
                let change = self.describe_change(matching, rival.matching(), votes);
                let margin = rival.margin();
                let reason = format!(
                    "the matching is not {CLAIM}: the best rival wins by {margin}\n{change}"
                );
                Finding::no(reason, Some(rival.matching().clone()))
            }
            Verdict::Ineligible(_) | Verdict::Undecided => Finding::undecided(),
        })
    }

    /// Decides whether any pair blocks the matching, in about linear time.
    ///
    /// # Errors
    /// If the set is no matching.
    pub(crate) fn verify_stable(&self, matching: &ElementSet) -> Result<Finding, Error> {
        self.require_no_plan("stability")?;
        let blocking = kernel::blocking(self.core(), matching).map_err(popular::Error::from)?;
        let Some(first) = blocking.iter().next() else {
            return Ok(Finding::yes("the matching is stable: no pair blocks it"));
        };
        let mut reason = format!("the matching is not stable; blocking pairs: {}", blocking.len());
        for pair in blocking.iter().take(FIRST_FEW) {
            reason += &format!("\n  {}", self.describe(pair));
        }
        if blocking.len() > FIRST_FEW {
            reason += &format!("\n  and {} more", blocking.len() - FIRST_FEW);
        }
        let core = self.core().contracted();
        let [left, right] =
            Side::BOTH.map(|side| core.side(side).optimal_base_of(&matching.with(first)));
        Ok(Finding::no(reason, Some(left.intersection(&right))))
    }

    /// [Checks a certificate](Self::check_certificate) of this matching, and says what it proves.
    pub(crate) fn verify_certificate(
        &self,
        matching: &ElementSet,
        certificate: &Certificate,
    ) -> Finding {
        if certificate.matching() != matching {
            return Finding::no("the certificate is for another matching", None);
        }
        if let Err(flaw) = self.check_certificate(certificate) {
            return Finding::no(flaw, None);
        }
        let claim = self.proven_by(certificate);
        Finding::yes(format!("the certificate proves that the matching is {claim}"))
    }

    pub(crate) fn proven_by(&self, certificate: &Certificate) -> String {
        let lists = match certificate.rule() != Rule::OneSided && self.core().keeps_ties() {
            true => ", for the lists with each tie broken in its favour",
            false => "",
        };
        self.promise_of(certificate) + lists
    }

    fn promise_of(&self, certificate: &Certificate) -> String {
        match certificate.rule() {
            Rule::Stable => "stable, and so popular among all matchings".to_owned(),
            Rule::Popular if self.core().has_minimums() => {
                "a largest popular one among those that miss the minimums by the least total"
                    .to_owned()
            }
            Rule::Popular => {
                "popular among all matchings, and that no popular one is larger".to_owned()
            }
            Rule::Levels(count) => format!(
                "stable with {count} levels, so it has at least {count}/{} of the largest size",
                u64::from(count) + 1
            ),
            Rule::Best(aims) => format!(
                "optimal for its aims ({}), and a largest popular one among those that are",
                self.describe_aims(aims, certificate.matching())
            ),
            Rule::OneSided => {
                "popular when only the left side votes, and that no such one is larger".to_owned()
            }
            _ => "as large as possible, and popular among the largest matchings".to_owned(),
        }
    }

    fn votes_for(&self, rival: &verify::Rival, matching: &ElementSet) -> String {
        let votes = Side::BOTH.into_iter().flat_map(|side| votes_of(rival, side));
        self.describe_change(matching, rival.matching(), votes)
    }

    /// What the better matching has that this one lacks.
    fn lack(&self, among: Rivals, matching: &ElementSet, better: &ElementSet) -> String {
        if let Rivals::Best(aims) = among
            && let Some(difference) = aims.difference(self.core(), matching, better)
        {
            return self.describe_improvement(&difference);
        }
        let (what, aim) = match among {
            Rivals::Largest => ("size", Aim::Size),
            _ => ("shortfall", Aim::Minimums),
        };
        let [own, best] = [matching, better].map(|set| aim.value(self.core(), set));
        format!("its {what} is {own}, and {best} is possible")
    }

    /// Advice for one who tests a rule's result against more than the rule promises.
    fn likely_meant(
        &self,
        matching: &ElementSet,
        rival: &ElementSet,
        notion: Notion,
        among: Rivals,
    ) -> Message {
        let [left, right] = Side::BOTH.map(|side| self.core().side(side));
        let is_largest =
            || min_max_witness(left, right, matching).is_ok_and(|proof| proof.is_some());
        let mut advice = Message::default();
        if among == Rivals::All && rival.len() < matching.len() && is_largest() {
            advice = message![
                "\nthe rival has fewer pairs, and no matching has more than this one; to check ",
                "`rule=largest` or `rule=best`, use `among=largest` or `among=best`"
            ];
        }
        if notion == Notion::Popular && self.core().keeps_ties() {
            advice = message![
                &advice,
                "\nties abstain here; what solving with `ties=keep` promises is ",
                "`notion=weakly-popular`"
            ];
        }
        advice
    }
}

fn votes_of(
    rival: &verify::Rival,
    side: Side,
) -> impl Iterator<Item = (Side, AgentId, i64)> + Clone {
    rival.votes(side).map(move |(agent, votes)| (side, agent, votes))
}
