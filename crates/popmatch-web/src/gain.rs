//! What the rule `best` gains where it gives up first choices.

use matching_market::{Aim, Market, Report, Rule, Side, Summary};

use crate::labels::capitalised;

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn average(summary: &Summary) -> f64 {
    let ranks = summary.side(Side::Left).ranks().iter();
    let (sum, seats) =
        ranks.fold((0, 0), |(sum, seats), (rank, times)| (sum + rank * times, seats + times));
    sum as f64 / seats.max(1) as f64
}

/// A sentence, if another rule has more first choices than `best`. Reserves, which come before its aims, may be the cause.
pub(crate) fn of_best(report: &Report, market: &Market) -> Option<String> {
    let all = || report.answers().iter().zip(report.summaries());
    let firsts = |summary: &Summary| summary.side(Side::Left).first_choices();
    let (best, ours) = all().find(|it| matches!(it.0.rule(), Rule::Best(_)))?;
    let (other, theirs) = all().min_by_key(|it| std::cmp::Reverse(firsts(it.1)))?;
    let (Rule::Best(aims), fewer @ 1..) = (best.rule(), firsts(theirs) - firsts(ours)) else {
        return None;
    };
    if market.reserves().is_some() {
        return None;
    }
    let more_seats = ours.pairs().saturating_sub(theirs.pairs());
    let gain = match aims
        .difference(market.core(), other.matching(), best.matching())
        .map(|it| it.aim())
    {
        None => {
            return Some(format!(
                "“Best” gives {} than “{}”, and on your goal the two are equally good.",
                count(fewer, "fewer first choice"),
                capitalised(&other.rule().to_string())
            ));
        }
        Some(Aim::Minimums) => "it comes closer to the minimums".to_owned(),
        Some(Aim::Size) => format!("it fills {}", count(more_seats, "more seat")),
        Some(Aim::Ranks(Side::Left)) => {
            format!(
                "the choices are better on the whole: {:.2} on average, against {:.2}",
                average(ours),
                average(theirs)
            )
        }
        Some(Aim::Generous) => "fewer applicants get the lowest choices".to_owned(),
        Some(Aim::Weights) => "the total score is higher".to_owned(),
        Some(Aim::Even(_)) => "the seats are shared more evenly".to_owned(),
        Some(_) => "it does better on the goal that you chose".to_owned(),
    };
    let (fewer, other) =
        (count(fewer, "fewer first choice"), capitalised(&other.rule().to_string()));
    Some(format!("“Best” gives {fewer} than “{other}”. In return, {gain}."))
}
