//! Opening a saved job of format 1, which the release 69e6b7f wrote.
//!
//! That format left out whatever was the page's default then. Those defaults are spelled out here,
//! so that the job gives the allocation that it gave when it was saved.

use matching_market::options::spec;
use matching_market::{Aim, Aims, Element, Error, Job, Key, Market, Side};

use crate::setting::PageSetting;

/// The job's settings in today's format.
pub(crate) fn from_format_1(mut job: Job) -> Result<Vec<PageSetting>, Error> {
    if !job.has(Key::Ties) {
        job.set(Key::Ties.to("keep"))?;
    }
    job = job.with_the_first_defaults();
    // A job that was saved before its tables could be read had no allocation to keep.
    if let Ok(market) = job.read().and_then(|description| job.market(description)) {
        add_the_rule(&mut job, &market)?;
        answer_the_questions(&mut job, market)?;
    }
    Ok(job
        .settings()
        .filter(|setting| !spec(setting.key()).is_market_file())
        .map(PageSetting::from)
        .collect())
}

fn add_the_rule(job: &mut Job, market: &Market) -> Result<(), Error> {
    let takes_several = market.has_several_seats(Side::Left);
    if !job.has(Key::Aims) {
        let even = takes_several.then_some(Aim::Even(Side::Left));
        let aims = Aims::new([Aim::Size].into_iter().chain(even).chain([Aim::Ranks(Side::Left)]));
        job.set(Key::Aims.to(aims.expect("each aim stands once")))?;
    }
    if !job.has(Key::Rule) {
        let is_best = market.needs_plan() || takes_several || places_are_indifferent(market);
        job.set(Key::Rule.to(if is_best { "best" } else { "popular" }))?;
    }
    Ok(())
}

/// Whether each place ties all its possible applicants, and some place has more than one.
fn places_are_indifferent(market: &Market) -> bool {
    let mut lists = market.core().side(Side::Right).agents().map(|place| place.list());
    let is_one_tie = |list: &[Element]| {
        let worst = list.iter().rev().find_map(|&pair| market.listed_rank(pair, Side::Right));
        worst.is_none_or(|rank| rank == 1)
    };
    market.ties().is_some() && lists.clone().all(is_one_tie) && lists.any(|list| list.len() > 1)
}

/// Each place had one seat if nothing gave it any, and accepted nobody whom it did not rank.
fn answer_the_questions(job: &mut Job, mut market: Market) -> Result<(), Error> {
    for answer in [Key::Capacity.to(1), Key::Unlisted.to("never")] {
        let Some(question) = market.open_question() else { break };
        if question.remedies().iter().any(|remedy| remedy.settings().any(|it| it == answer)) {
            job.set(answer)?;
            market = job.market(job.read()?)?;
        }
    }
    Ok(())
}
