//! Answering what a request asks about a matching and its certificate.

use market_files::message;

use super::promise::{
    fault_of_spread, verify_by_planning, verify_filling, verify_promise, verify_proof,
};
use super::properties::{
    usual_rivals, verify_for_applicants, verify_popular, verify_stable, verify_with_best_rival,
};
use super::verdict::Evidence;
use super::verdict::{Fault, Verdict};
use crate::allocation::allocate::no_certificate;
use crate::market::solve::Proof;
use crate::matching::certificate::read_proof;
use crate::matching::read::look_up_matching;
use crate::request::Question;
use crate::waiting::audit::audit;
use crate::{
    Answer, Budget, Error, ErrorKind, Finding, Key, Market, Matching, NamedPairs, Note, Request,
    Rule, Shortfall, StoredCertificate,
};

pub(crate) fn verify(
    market: &Market,
    request: &Request,
    named: &NamedPairs,
    certificate: Option<&StoredCertificate>,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let (market, mut notes) = request.prepare(market)?;
    if !market.needs_plan() {
        request.limit(budget);
    }
    let matching = match look_up_matching(&market, named) {
        Err(error) if error.kind() == ErrorKind::Infeasible => {
            return Ok(not_a_matching(error, request));
        }
        looked_up => looked_up?,
    };
    if market.is_later_round() && !request.names_a_property() {
        if certificate.is_some() {
            return Err(no_certificate());
        }
        notes.extend(Shortfall::of(&matching, None).map(Note::info));
        return Ok(Finding { notes, ..verify_later_round(&matching, request, budget)? });
    }
    if let filled @ 1.. = matching.filling.pairs.len() {
        notes.push(Note::info(format!("rules and votes cover the pairs before filling; the {filled} filled in afterwards break no limit")));
    }
    notes.extend(Shortfall::of(&matching, None).map(Note::info));
    let proof = certificate.map(|stored| read_proof(&market, stored)).transpose()?;
    let question = request.question(&market, proof.as_ref().map(|proof| &proof.certificate))?;
    if proof.is_none() && request.asks_for_popularity_alone(&market)? {
        let rule = Key::Rule.to(request.resolve(&market)?.rule()?);
        let note = Note::info("this decides popularity alone");
        notes.push(note.advise(message![rule, " checks all that solving promises by default"]));
    }
    let proved = proof.as_ref().map(|proof| verify_proof(&matching, proof, budget)).transpose()?;
    let left_open =
        question.filter(|&question| !proof.as_ref().is_some_and(|proof| answers(proof, question)));
    let mut finding = match (proved, left_open) {
        (Some(verdict @ Verdict::Fails(_)), _) | (Some(verdict), None) => verdict.into(),
        (proved, question) => {
            if let Some(Verdict::Holds(evidence)) = proved {
                notes.push(Note::info(evidence));
            }
            let question = question.expect("only a certificate leaves nothing to ask");
            match decide(question, &matching, request, budget) {
                Err(error) if error.kind() == ErrorKind::Stopped => Verdict::Undecided.into(),
                decided => decided?,
            }
        }
    };
    let is_spread_evenly = !market.needs_plan() && !market.periods().is_empty();
    if is_spread_evenly
        && finding.answer() == Answer::Yes
        && let Some(fault) = fault_of_spread(&matching)
    {
        finding = Verdict::Fails(fault).into();
    }
    let covers_filling = !matches!(question, Some(Question::Stable | Question::Lexicographic));
    if request.fills() && covers_filling && finding.answer() == Answer::Yes {
        finding = verify_filling(&matching, finding)?;
    }
    Ok(Finding { notes, ..finding })
}

fn verify_later_round(
    matching: &Matching,
    request: &Request,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let finding = match audit(matching, budget) {
        Ok(Some(fault)) => return Ok(Verdict::Fails(Fault::AfterTheAnnouncement(fault)).into()),
        Err(error) if error.kind() == ErrorKind::Stopped => return Ok(Verdict::Undecided.into()),
        audited => audited.map(|_| Verdict::Holds(Evidence::FollowsTheWaitingLists).into())?,
    };
    if request.fills() { verify_filling(matching, finding) } else { Ok(finding) }
}

fn not_a_matching(error: Error, request: &Request) -> Finding {
    let hint = Note::info("a pair counts as filled in only if its `placed_by` says `filled`");
    let hints = Vec::from_iter(request.fills().then_some(hint));
    Finding { hints, ..Verdict::Fails(Fault::NotAMatching(error)).into() }
}

/// Whether a proof that passes settles the question.
fn answers(proof: &Proof, question: Question) -> bool {
    match question {
        // A plan is only part of what the rule promises: it must be a best one too.
        Question::Promise(rule) => proof.certificate.rule() == rule && proof.plan.is_none(),
        Question::ForLeft => proof.certificate.rule() == Rule::OneSided,
        _ => false,
    }
}

fn decide(
    question: Question,
    given: &Matching,
    request: &Request,
    budget: &mut Budget,
) -> Result<Finding, Error> {
    let Matching { market, pairs, .. } = given;
    // The deciders that call this always find the best rival.
    let with_margin =
        |it: Finding| if request.wants_best_rival() { it.with_plain_margin() } else { it };
    match question {
        Question::Promise(Rule::Best(aims)) if market.needs_plan() => {
            verify_by_planning(given, aims, request, budget)
        }
        Question::Promise(rule) => verify_promise(given, rule, request.proposer(), budget),
        Question::Stable => verify_stable(market, pairs),
        Question::ForLeft => verify_for_applicants(market, pairs, budget).map(with_margin),
        Question::Popular(notion, rivals) => {
            let verify =
                if request.wants_best_rival() { verify_with_best_rival } else { verify_popular };
            verify(market, pairs, notion, rivals.unwrap_or(usual_rivals(market)), budget)
        }
        #[cfg(feature = "lex")]
        Question::Lexicographic => {
            super::lexicographic::verify_lexicographic(market, pairs, budget).map(with_margin)
        }
        #[cfg(not(feature = "lex"))]
        Question::Lexicographic => {
            Err(Error::unsupported("lexicographic popularity needs the feature `lex`"))
        }
    }
}
