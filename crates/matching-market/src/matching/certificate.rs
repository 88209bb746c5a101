//! From a proof to its file, and back.

use std::io::{self, Write};

use market_files::json::{Count, FORMAT, Object, OwnedName};
use market_files::json_layout::write_json;
use market_files::message;
use market_files::phrases::{count, quoted};
use market_model::directory::Directory;
use matching_plan::{Share, Timetable};
use matroid_core::Matroid;
use popular::Levels;

use super::lookup::{add_pair, named_pair};
use super::placement::{Placement, placement};
use super::stored_certificate::{File, Pair, Planned, RecordedLottery, tie_breaking};
use crate::market::solve::{Proof, with_its_market};
use crate::{
    AgentId, Aim, Aims, Certificate, ElementSet, Error, Market, PairNames, Rule, Side,
    StoredCertificate,
};

const SIDES: [(&str, Side); 2] = [("left", Side::Left), ("right", Side::Right)];

pub(crate) fn write_proof(
    market: &Market,
    proof: &Proof,
    filled: Option<usize>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (certificate, levels) = (&proof.certificate, proof.certificate.levels());
    let (rule, aims) = match certificate.rule() {
        Rule::Levels(_) => ("levels".to_owned(), None),
        rule @ (Rule::Best(aims) | Rule::BestStable(aims)) => (rule.to_string(), Some(aims)),
        rule => (rule.to_string(), None),
    };
    let keeps = aims.is_some_and(|aims| aims.contains(Aim::Keep));
    let planned = |share: &Share| {
        Object(Planned {
            side: share.side.to_string(),
            agent: market.name(share.side, share.agent).to_owned(),
            least: share.least,
            cells: share.cells.clone(),
        })
    };
    let file = File {
        format: Count(FORMAT),
        rule,
        proposer: certificate.proposer().to_string(),
        aims: aims.map(|aims| aims.iter().map(|aim| aim.to_string()).collect()),
        kept: keeps.then(|| market.core().previous().len()),
        levels: levels.count(),
        levels_below: levels.below(),
        levels_above: levels.above(),
        ties: Some(tie_breaking(&market.tie_rule)),
        lottery: Some(market.lottery().into()),
        fixed: market.core().fixed().len(),
        covers: filled.map(|filled| {
            format!("the pairs before filling, and not the {filled} filled in afterwards")
        }),
        plan: proof.plan.as_ref().map(|(plan, _)| plan.iter().map(planned).collect()),
        pairs: proved_pairs(market, proof),
    };
    write_json(out, 2, &file)
}

fn proved_pairs(
    market: &Market,
    Proof { certificate, timetable, .. }: &Proof,
) -> Vec<Object<Pair>> {
    let objectives = certificate.shares().len() / certificate.chosen().len().max(1);
    let mut shares = certificate.shares().chunks(objectives.max(1));
    let proved = |&(pair, level)| {
        let Placement { names: [left, right], contract, period, .. } =
            placement(market, pair, Some(timetable));
        let is_in = |witness: Option<&ElementSet>| witness.is_some_and(|set| set.contains(pair));
        Object(Pair {
            left: left.into(),
            right: right.into(),
            contract: contract.map(OwnedName::from),
            period: period.map(OwnedName::from),
            level,
            shares: shares.next().unwrap_or_default().to_vec(),
            reserved: certificate.reserved().contains(pair),
            size_witness: is_in(certificate.size_witness()),
            left_bottleneck: is_in(certificate.bottleneck(Side::Left)),
            right_bottleneck: is_in(certificate.bottleneck(Side::Right)),
        })
    };
    certificate.chosen().iter().map(proved).collect()
}

/// Looks up the names of a certificate. It is still to be checked.
pub(crate) fn read_proof(market: &Market, stored: &StoredCertificate) -> Result<Proof, Error> {
    look_up_proof(market, &stored.file).map_err(|error| error.in_file(&stored.source))
}

fn look_up_proof(market: &Market, file: &File) -> Result<Proof, Error> {
    let aims = claimed_aims(market, file)?;
    let rules = [
        ("stable", if file.aims.is_some() { Rule::BestStable(aims) } else { Rule::Stable }),
        ("popular", Rule::Popular),
        ("levels", Rule::Levels(file.levels)),
        ("largest", Rule::Largest),
        ("one-sided", Rule::OneSided),
        ("best", Rule::Best(aims)),
        ("eadam", Rule::Eadam),
        ("ttc", Rule::Ttc),
    ];
    let rule = one_of("rule", &file.rule, &rules)?;
    let proposer = one_of("proposer", &file.proposer, &SIDES)?;
    require_same_ties(market, file)?;
    let plan = claimed_plan(market, file)?;
    let levels = Levels::new(file.levels)
        .and_then(|levels| levels.with_minimums(file.levels_below, file.levels_above));
    if file.fixed != market.core().fixed().len() {
        let cause = format!("it was made with {}", count(file.fixed, "fixed pair"));
        return Err(Error::ambiguous(cause).advise(message!["use the same `fix`"]));
    }
    let (directory, mut seen, mut chosen) =
        (Directory::new(&market.written), ElementSet::new(), Vec::new());
    let (mut rows, mut periods) =
        (Vec::new(), vec![ElementSet::new(); market.written.period_count()]);
    let mut marked: [ElementSet; 3] = Default::default();
    let mut reserved = ElementSet::new();
    for (at, Object(written)) in file.pairs.iter().enumerate() {
        let [contract, period] =
            [&written.contract, &written.period].map(|it| it.as_ref().map(|name| &*name.0));
        let names =
            PairNames { contract, period, ..PairNames::of(&written.left.0, &written.right.0) };
        let mut read = || {
            let pair = add_pair(market, &mut seen, named_pair(market, &directory, &names)?)?;
            periods[market.written.side_constraints.required_period(&names)?].insert(pair);
            Ok(pair)
        };
        let pair = read().map_err(|error: Error| error.at(format!("pair {}", at + 1)))?;
        chosen.push((pair, written.level));
        rows.push((pair, &written.shares));
        reserved.extend(written.reserved.then_some(pair));
        let marks = [written.left_bottleneck, written.right_bottleneck, written.size_witness];
        marked.iter_mut().zip(marks).for_each(|(set, mark)| set.extend(mark.then_some(pair)));
    }
    if !reserved.is_empty() && market.reserves().is_none() {
        let error = Error::ambiguous("it was made with reserved seats");
        return Err(error.advise(message!["use the same `reserve`"]));
    }
    let levels = levels.map_err(Error::invalid)?;
    let mut certificate = Certificate::new(rule, proposer, levels, chosen).with_reserved(reserved);
    if rows.iter().any(|row| row.1.len() != rows[0].1.len()) {
        return Err(Error::invalid("its pairs differ in their numbers of `shares`"));
    }
    rows.sort_unstable_by_key(|row| row.0);
    certificate = certificate.with_shares(rows.iter().flat_map(|row| row.1).copied().collect());
    let whole = plan.as_ref().map_or(market.core(), |plan| &plan.1);
    let core = whole.contracted();
    if rule == Rule::Largest {
        certificate = certificate.with_size_witness(core.side(Side::Left).span(&marked[2]));
    }
    if rule == Rule::OneSided {
        certificate = certificate.with_size_witness(marked[2].clone());
    }
    for side in Side::BOTH.into_iter().filter(|&side| {
        matches!(rule, Rule::Popular | Rule::Best(_)) && whole.shortfall(side, &seen) > 0
    }) {
        certificate =
            certificate.with_bottleneck(side, core.side(side.other()).span(&marked[side as usize]));
    }
    drop(core);
    let was_filled = file.covers.is_some();
    Ok(Proof { certificate, timetable: Timetable::new(periods), plan, was_filled })
}

/// Refuses a certificate that was made with other ties, or another lottery, where those count.
fn require_same_ties(market: &Market, file: &File) -> Result<(), Error> {
    let now = market.ties().map(tie_breaking).filter(|_| file.rule != "one-sided");
    if let Some((then, now)) = file.ties.as_ref().zip(now).filter(|(then, now)| *then != now) {
        return Err(Error::ambiguous(format!(
            "its ties are {}, and the market's \"{now}\"",
            quoted(then)
        ))
        .advise(message!["use the same `ties` and `seed`, or leave them out"]));
    }
    let then = file.lottery.as_ref().and_then(RecordedLottery::setting);
    let now = market.lottery_setting().filter(|_| market.ties().is_some() || market.needs_plan());
    match then.zip(now) {
        Some((then, now)) if then != now => {
            Err(Error::ambiguous(message!["it was made with ", then])
                .advise(message!["use the same, or leave out ", now]))
        }
        _ => Ok(()),
    }
}

fn claimed_plan(
    market: &Market,
    file: &File,
) -> Result<Option<(Vec<Share>, popular::Market)>, Error> {
    if file.plan.is_some() != market.needs_plan() || file.plan.is_some() && file.rule != "best" {
        return Err(Error::ambiguous(
            "it was made under other settings for closing, quotas, groups or periods",
        )
        .advise("use the same"));
    }
    let share = |Object(Planned { side, agent, least, cells }): &Object<Planned>| {
        let side = one_of("side", side, &SIDES)?;
        let agent = AgentId::new(market.written.number(side, agent)? as usize);
        Ok(Share::new(side, agent, *least, cells.clone()))
    };
    let Some(plan) = &file.plan else { return Ok(None) };
    with_its_market(market, plan.iter().map(share).collect::<Result<_, Error>>()?).map(Some)
}

fn claimed_aims(market: &Market, file: &File) -> Result<Aims, Error> {
    if file.aims.is_some() != (file.rule == "best") && file.rule != "stable" {
        return Err(Error::invalid(
            "the key `aims` goes with the rule \"best\", and with no other but \"stable\"",
        ));
    }
    if let Some(kept) = file.kept.filter(|&kept| kept != market.core().previous().len()) {
        let cause = format!("it aims at keeping a matching of {}", count(kept, "pair"));
        return Err(Error::ambiguous(cause).advise(message!["use the same `keep`"]));
    }
    let aims = file.aims.iter().flatten().map(|name| name.parse());
    aims.collect::<Result<Vec<Aim>, _>>().and_then(Aims::new).map_err(Error::invalid)
}

fn one_of<T: Copy>(key: &str, given: &str, known: &[(&str, T)]) -> Result<T, Error> {
    known.iter().find(|known| known.0 == given).map(|known| known.1).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|known| known.0).collect();
        Error::invalid(format!("unknown {key} {}", quoted(given)))
            .advise(format!("use one of {}", names.join(", ")))
    })
}
