//! Verifying a stored matching against a request: a property that it names, or all that its rule
//! and its filling promise.

use std::sync::Arc;

use popular::verify::{Notion, Rivals};

use super::planned::standing;
use super::request::{Question, Request};
use crate::base::{count, message, quoted};
use crate::market::{Matching, Proof};
use crate::{
    Answer, Budget, ElementSet, Error, ErrorKind, Finding, Input, Key, Market, Note, Rule, Side,
};

impl Market {
    /// Reads a matching, checks any certificate of it, and decides what the request asks.
    ///
    /// That is its notion among its rivals, if it names either. Otherwise it is all that its rule and
    /// its filling promise, if it names a rule. Otherwise a certificate speaks for itself. Without one,
    /// it is what the default rule promises, or for strict lists the notion `popular`. Pairs that are
    /// not a matching get a "no".
    ///
    /// # Errors
    /// If a file cannot be read, or the request's options do not go together or with the market.
    pub fn verify(
        &self,
        request: &Request,
        file: Input,
        certificate: Option<Input>,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        let (market, mut notes) = request.prepare(self)?;
        if !market.needs_plan() {
            request.limit(budget);
        }
        let matching = match market.read_matching(file) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                let mut reason = format!("this is not a matching of the market: {error}");
                if request.fills() {
                    reason += "\na pair counts as filled in only if its `placed_by` says `filled`";
                }
                return Ok(Finding::no(reason, None));
            }
            read => read?,
        };
        if let filled @ 1.. = matching.filling.pairs.len() {
            notes.push(Note::info(format!(
                "rules and votes cover the pairs before filling; the {filled} filled in afterwards break no limit"
            )));
        }
        notes.extend(matching.shortfall(None).map(Note::info));

        let stored = certificate.map(|file| market.read_proof(file)).transpose()?;
        let question = request.question(&market, stored.as_ref().map(|it| &it.certificate))?;
        if stored.is_none() && request.asks_for_popularity_alone(&market)? {
            let rule = Key::Rule.to(request.resolve(&market)?.rule()?);
            let more = message![rule, " checks all that solving promises by default"];
            notes.push(Note::info(message!["this decides popularity alone; ", &more]));
        }

        let proof =
            stored.as_ref().map(|it| market.verify_proof(&matching, it, budget)).transpose()?;
        let is_proved = |rule| stored.as_ref().map(|it| it.certificate.rule()) == Some(rule);
        let mut finding = match (proof, question) {
            (Some(proof), _) if proof.answer() == Answer::No => proof,
            // A plan is only part of what the rule promises: it must be a best one too.
            (Some(proof), Some(Question::Promise(rule)))
                if is_proved(rule) && !market.needs_plan() =>
            {
                proof
            }
            (Some(proof), Some(Question::ForLeft)) if is_proved(Rule::OneSided) => proof,
            (Some(proof), None) => proof,
            (proof, question) => {
                notes.extend(proof.map(|proof| Note::info(proof.reason)));
                let question = question.expect("only a certificate leaves nothing to ask");
                match market.decide(question, &matching, request, budget) {
                    Err(error) if error.kind() == ErrorKind::Stopped => Finding::undecided(),
                    decided => decided?,
                }
            }
        };
        if !market.needs_plan() && !market.periods().is_empty() && finding.answer() == Answer::Yes {
            finding = verify_spread(&matching, finding);
        }
        let is_named = matches!(question, Some(Question::Stable | Question::Lexicographic));
        if request.fills() && !is_named && finding.answer() == Answer::Yes {
            finding = verify_filling(&matching, finding)?;
        }
        Ok(Finding { notes, ..finding })
    }

    /// Checks a stored proof of this matching, and says what it proves.
    fn verify_proof(
        &self,
        given: &Matching,
        proof: &Proof,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        if proof.timetable != given.timetable {
            return Ok(Finding::no("the certificate is for another matching", None));
        }
        let Some((Rule::Best(aims), _)) = Some(proof.certificate.rule()).zip(proof.plan.as_ref())
        else {
            return Ok(self.verify_certificate(&given.pairs, &proof.certificate));
        };
        if let Err(flaw) = self.check_proof(proof) {
            return Ok(Finding::no(flaw, None));
        }
        Ok(Finding::yes(format!(
            "the matching meets every wish, and the certificate proves that it is optimal for its aims ({}) under its plan; {}",
            self.describe_each(aims.iter(), &given.pairs),
            standing(self, self.recheck(proof, budget)?)
        )))
    }

    fn decide(
        &self,
        question: Question,
        given: &Matching,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        let (matching, proposer) = (&given.pairs, request.proposer());
        match question {
            Question::Promise(Rule::Best(aims)) if self.needs_plan() => {
                self.verify_by_planning(given, aims, request, budget)
            }
            Question::Promise(rule) => self.verify_promise(rule, matching, proposer, budget),
            Question::Stable => self.verify_stable(matching),
            Question::ForLeft => self.verify_for_left(matching, budget),
            Question::Popular(notion, among) => {
                self.verify_popular(matching, notion, among.unwrap_or(self.usual_rivals()), budget)
            }
            #[cfg(feature = "lex")]
            Question::Lexicographic => self.verify_lexicographic(matching, budget),
            #[cfg(not(feature = "lex"))]
            Question::Lexicographic => {
                Err(Error::unsupported("lexicographic popularity needs the feature `lex`"))
            }
        }
    }

    fn verify_promise(
        &self,
        rule: Rule,
        matching: &ElementSet,
        proposer: Side,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        let own = match self.solve_within(rule, proposer, budget) {
            // No matching is popular, and the decider shows that for this one.
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                return self.verify_for_left(matching, budget);
            }
            own => own?,
        };
        if own.matching() == matching {
            let claim = self.proven_by(&own);
            let text = format!(
                "it is the matching that these options give, and a checked certificate proves that it is {claim}"
            );
            return Ok(Finding::yes(text));
        }
        let notion = if self.core.keeps_ties() { Notion::WeaklyPopular } else { Notion::Popular };
        let mut popular = |among| self.verify_popular(matching, notion, among, budget);
        let mut finding = match rule {
            Rule::Stable | Rule::Levels(1) => self.verify_stable(matching)?,
            Rule::Popular | Rule::Levels(2) => popular(self.usual_rivals())?,
            Rule::Best(aims) => popular(Rivals::Best(aims))?,
            Rule::OneSided => self.verify_for_left(matching, budget)?,
            Rule::Levels(levels) => self.verify_share(matching, levels, budget)?,
            _ => popular(Rivals::Largest)?,
        };
        let promises_size =
            matches!(rule, Rule::Popular | Rule::Levels(2) | Rule::Best(_) | Rule::OneSided);
        if finding.answer() == Answer::Yes && promises_size {
            let largest = match self.core.keeps_ties() && rule != Rule::OneSided {
                true => popular::solve_within(&self.favouring(matching), rule, proposer, budget)?,
                false => own,
            };
            finding = at_least_as_large(matching, largest.matching(), finding);
        }
        Ok(finding.if_yes("\nthese options give another matching, which keeps the same promise"))
    }

    /// What so many levels promise: all but a share of the largest size.
    fn verify_share(
        &self,
        matching: &ElementSet,
        levels: u32,
        budget: &mut Budget,
    ) -> Result<Finding, Error> {
        let largest = self.solve_within(Rule::Largest, Side::Left, budget)?.matching().clone();
        let (own, most, levels) = (matching.len() as u64, largest.len() as u64, u64::from(levels));
        let (pairs, share) = (count(matching.len(), "pair"), format!("{levels}/{}", levels + 1));
        Ok(match own * (levels + 1) >= most * levels {
            true => Finding::yes(format!(
                "the matching has {pairs}, at least {share} of the {most} possible; only a certificate shows its levels"
            )),
            false => Finding::no(
                format!("the matching has {pairs}, less than {share} of the {most} possible"),
                Some(largest),
            ),
        })
    }
}

fn at_least_as_large(matching: &ElementSet, largest: &ElementSet, popular: Finding) -> Finding {
    if matching.len() >= largest.len() {
        return popular.if_yes("; and no such matching is larger");
    }
    let (pairs, most) = (count(matching.len(), "pair"), largest.len());
    let text = format!("the matching loses no vote, but it has {pairs}, and the rule makes {most}");
    Finding::no(text, Some(largest.clone()))
}

/// The rules count the minimums of all periods together, which is right only if the pairs are spread well.
fn verify_spread(given: &Matching, so_far: Finding) -> Finding {
    let market = &given.market;
    let missed = |timetable| {
        Matching::of_checked(market, timetable, Arc::default())
            .shortfall(None)
            .map_or(0, |it| it.total())
    };
    let (own, least) = (missed(given.timetable.clone()), missed(market.timetable(&given.pairs)));
    match own > least {
        true => Finding::no(
            format!(
                "its periods miss the minimums by {own}, and the same pairs could miss them by {least}"
            ),
            None,
        ),
        false => so_far,
    }
}

/// Holds the filled pairs against those that we would fill in. They may differ by the lottery alone.
fn verify_filling(given: &Matching, so_far: Finding) -> Result<Finding, Error> {
    let Matching { market, timetable, filling, .. } = given;
    let own = Matching::of_checked(market, timetable.clone(), Arc::new(market.filling(timetable)?));
    if own.filling.pairs == filling.pairs {
        return Ok(so_far.if_yes("\nits free seats are filled as these options fill them"));
    }
    let missed = |matching: &Matching| matching.shortfall(None).map_or(0, |short| short.total());
    let (filled, most) = (filling.pairs.len(), own.filling.pairs.len());
    let fault = if missed(given) > missed(&own) {
        format!("it misses the minimums by {}, and {} is possible", missed(given), missed(&own))
    } else if filled < most {
        format!("it fills {}, and {most} can be filled", count(filled, "seat"))
    } else if let Some((pair, rival)) = market.passed_over(timetable, filling)? {
        let [holder, rival] =
            [pair.agent(Side::Left), rival].map(|it| quoted(market.name(Side::Left, it)));
        format!("{rival} has no place, and comes before {holder} for {}", quoted(pair.place()))
    } else {
        return Ok(so_far.if_yes(
            "\nits filling meets the minimums, the count and the places' order as well as any, but these options fill other seats",
        ));
    };
    Ok(Finding::no(format!("the matching passes, but its filling does not: {fault}"), None))
}
