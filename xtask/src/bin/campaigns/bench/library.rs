//! Measurements of the library, each in a process of its own: large matroids and exact searches.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use crate::workloads::{Large, ORACLE_CALLS, market, standard};
use anyhow::{Context, Result, bail, ensure};
use lexpop::gadgets::{Cnf, Gates, Reduction, X3c};
use matching_market::{Family, Generator, Tastes, Ties};
use matroid_core::Budget;
use popular::verify::{Notion, Verdict, decide};
use popular::{Rule, Side};

use super::process::{Figure, in_turns, job, measure};
use super::{Args, Record, best, cases, growth_heading, heading};

/// A name, the family, and the smaller of its two sizes.
const FAMILIES: [(&str, Large, usize); 10] = [
    ("graphic-random", Large::RandomGraph(4), 100_000),
    ("graphic-dense", Large::RandomGraph(20), 100_000),
    ("graphic-grid", Large::Grid, 100_000),
    ("graphic-torus", Large::Torus, 100_000),
    ("graphic-cycle", Large::Cycle, 100_000),
    ("transversal-1-seat", Large::Transversal(1), 10_000),
    ("transversal-20-seats", Large::Transversal(20), 10_000),
    ("linear-gf2", Large::Linear(2), 1000),
    ("linear-gfp", Large::Linear(1_000_003), 1000),
    ("laminar-deep", Large::Laminar, 100_000),
];

const NOTIONS: [Notion; 4] =
    [Notion::SuperPopular, Notion::Popular, Notion::Defendable, Notion::WeaklyDefendable];

#[derive(clap::Args)]
pub struct Measure {
    job: String,
    #[arg(default_value = "")]
    case: String,
    #[arg(default_value_t = 0)]
    size: usize,
    #[arg(default_value_t = 3600)]
    limit: u64,
}

fn family(name: &str) -> Result<Large> {
    Ok(FAMILIES.into_iter().find(|family| family.0 == name).context("unknown family")?.1)
}

impl Measure {
    /// Prints the seconds that solving and checking take and the oracle calls, or nothing if the limit ends first.
    pub fn run(&self) -> Result<()> {
        let (market, rule) = match self.job.as_str() {
            "write" => return cases::write_files(&self.case, self.size),
            "compare" => return cases::compare_outputs(),
            "write-best" => return best::write_market(&self.case, self.size),
            "write-tiers" => return super::ties::write_market(self.size),
            "write-round" => return super::fill::write_tables(self.size),
            "write-grid" => return super::grid::write_grid(self.size),
            "values" => return best::print_values(),
            "weighted" => return best::weighted_intersection(family(&self.case)?, self.size),
            "path" => (
                matching_market::Market::new(crate::workloads::path(self.size), Ties::Refuse)?
                    .core()
                    .clone(),
                if self.case == "path-best" {
                    Rule::Best(Default::default())
                } else {
                    Rule::Largest
                },
            ),
            "fast" | "bare" => {
                (family(&self.case)?.market(self.size, self.job == "bare"), Rule::Popular)
            }
            other => bail!("unknown job {other}"),
        };
        let (start, budget) =
            (Instant::now(), &mut Budget::unlimited().with_time(Duration::from_secs(self.limit)));
        if let Ok(certificate) = popular::solve_within(&market, rule, Side::Left, budget) {
            certificate.check(&market)?;
            print!("{} {}", start.elapsed().as_secs_f64(), ORACLE_CALLS.load(Ordering::Relaxed));
        }
        Ok(())
    }
}

/// The figure and the oracle calls. The time leaves out the building of the market; the memory does not.
fn solve(route: &str, case: &str, size: usize, limit: u64) -> Result<Option<(Figure, u64)>> {
    let (figure, printed) =
        measure(&mut job(&[route, case, &size.to_string(), &limit.to_string()])?)?;
    if printed.is_empty() {
        return Ok(None);
    }
    let (seconds, calls) = printed.split_once(' ').unwrap_or((&printed, "0"));
    let (seconds, calls) = (seconds.parse()?, calls.parse()?);
    Ok((seconds <= limit as f64).then_some((Figure { seconds, ..figure }, calls)))
}

fn finished(route: &str, case: &str, size: usize) -> Result<Figure> {
    Ok(solve(route, case, size, 3600)?.with_context(|| format!("{case} failed at {size}"))?.0)
}

/// The medians at this size and at ten times that.
pub fn at_both_sizes(route: &str, case: &str, size: usize) -> Result<[Figure; 2]> {
    let medians = in_turns(3, 2, |at| finished(route, case, [size, 10 * size][at]))?;
    Ok([medians[0], medians[1]])
}

pub fn families(args: &Args, record: &mut Record) -> Result<()> {
    growth_heading("size");
    let cases = FAMILIES.map(|(name, _, size)| ("fast", name, size)).into_iter().chain([(
        "path",
        "path-largest",
        1000,
    )]);
    for (route, name, size) in cases.filter(|case| args.wants(case.1)) {
        let size = if args.quick { size / 10 } else { size };
        let [small, large] = at_both_sizes(route, name, size)?;
        record.growth(name, size, small, large);
    }
    Ok(())
}

fn limit(args: &Args) -> u64 {
    if args.quick { 1 } else { 60 }
}

pub fn oracle(args: &Args) -> Result<()> {
    heading(&["case", "elements", "oracle calls", "oracle route", "own structures", "ratio"]);
    for name in ["graphic-random", "transversal-1-seat", "linear-gf2", "linear-gfp"]
        .into_iter()
        .filter(|name| args.wants(name))
    {
        let (mut size, mut last) = (25, None);
        // The route is at least quadratic, so a run beyond a quarter of the limit is the last.
        while last.is_none_or(|(_, _, seconds)| 4.0 * seconds < limit(args) as f64)
            && let Some((figure, calls)) = solve("bare", name, size, limit(args))?
        {
            (size, last) = (2 * size, Some((size, calls, figure.seconds)));
        }
        if let Some((size, calls, slow)) = last {
            let fast = finished("fast", name, size)?.seconds;
            println!(
                "| {name} | {size} | {calls} | {slow:.1} s | {fast:.4} s | {:.0} |",
                slow / fast
            );
        }
    }
    Ok(())
}

pub fn reach(args: &Args) -> Result<()> {
    if args.wants("reach-verify") {
        verify_reach(args)?;
    }
    if args.wants("reach-formulas") {
        formula_reach(args)?;
    }
    if args.wants("reach-lexicographic") {
        heading(&["elements", "agents", "verified in"]);
        for elements in (6..).step_by(3) {
            let reduction =
                Reduction::new(&X3c::without_cover(elements, 0, &mut Budget::unlimited())?);
            let (start, budget) = (
                Instant::now(),
                &mut Budget::unlimited().with_time(Duration::from_secs(limit(args))),
            );
            let verdict =
                lexpop::verify(reduction.b_matching().instance(), reduction.candidate(), budget)?;
            if verdict == lexpop::Verdict::Undecided {
                println!("| {elements} | {} | undecided |", 27 * elements + 1);
                break;
            }
            ensure!(verdict == lexpop::Verdict::Popular, "a reduction without a cover was refuted");
            println!(
                "| {elements} | {} | {:.2} s |",
                27 * elements + 1,
                start.elapsed().as_secs_f64()
            );
        }
    }
    Ok(())
}

/// Decides the matching of the reduction from satisfiability, where the SAT solver knows the answer.
/// With six clauses for each variable most formulas have no solution, and every rival must be ruled out.
fn formula_reach(args: &Args) -> Result<()> {
    const FORMULAS: u64 = 3;
    heading(&["variables", "clauses", "pairs", "decided in 5 s", "slowest"]);
    for variables in (4..).step_by(2).take(if args.quick { 1 } else { 10 }) {
        let (mut decided, mut slowest, mut pairs) = (0, 0.0f64, 0);
        for seed in 0..FORMULAS {
            let cnf = Cnf::random(variables, 6 * variables, seed)?;
            let (gates, solution) = (Gates::new(&cnf), cnf.solve(&mut Budget::unlimited())?);
            let (left, right) = (gates.instance().left(), gates.instance().right());
            let market = popular::Market::new(left.clone(), right.clone())?;
            pairs = pairs.max(market.size());
            for notion in NOTIONS {
                let (start, budget) =
                    (Instant::now(), &mut Budget::unlimited().with_time(Duration::from_secs(5)));
                let verdict = decide(&market, gates.candidate(), notion, budget)?;
                if verdict != Verdict::Undecided {
                    let holds = matches!(verdict, Verdict::Holds(_));
                    ensure!(holds == solution.is_none(), "{notion} is wrong for {cnf:?}");
                    (decided, slowest) = (decided + 1, slowest.max(start.elapsed().as_secs_f64()));
                }
            }
        }
        let all = FORMULAS as usize * NOTIONS.len();
        println!(
            "| {variables} | {} | {pairs} | {decided} of {all} | {slowest:.2} s |",
            6 * variables
        );
        if decided < all {
            break;
        }
    }
    Ok(())
}

/// Decides near-popular matchings: those of three and four levels, and the popular ones of the same
/// market less one of their pairs.
fn verify_reach(args: &Args) -> Result<()> {
    heading(&[
        "decided in 1 s, slowest",
        "pairs",
        "super popular",
        "popular",
        "defendable",
        "weakly defendable",
    ]);
    for (name, family) in [
        ("capacities", None),
        ("laminar", Some(Family::Laminar)),
        ("graphic", Some(Family::Graphic)),
    ] {
        for pairs in [100, 1000, 10_000, 100_000, 1_000_000].into_iter().take(if args.quick {
            2
        } else {
            4 + usize::from(family.is_none())
        }) {
            let small = Generator::new(pairs / 4, pairs / 16).choices(4).tastes(Tastes::Uniform);
            let market =
                market(&if pairs < 100_000 { small } else { standard(pairs) }.family(family));
            let subjects = near_popular(market.core(), if pairs < 100_000 { 6 } else { 2 })?;
            let mut cells = Vec::new();
            for notion in NOTIONS {
                let (mut decided, mut slowest) = (0, 0.0f64);
                for subject in &subjects {
                    let (start, budget) = (
                        Instant::now(),
                        &mut Budget::unlimited().with_time(Duration::from_secs(
                            if market.core().size() < 10_000 { 1 } else { 10 },
                        )),
                    );
                    if decide(market.core(), subject, notion, budget)? != Verdict::Undecided {
                        (decided, slowest) =
                            (decided + 1, slowest.max(start.elapsed().as_secs_f64()));
                    }
                }
                cells.push(format!("{decided} of {}, {slowest:.3} s", subjects.len()));
            }
            println!("| {name} | {} | {} |", market.core().size(), cells.join(" | "));
        }
    }
    Ok(())
}

fn near_popular(market: &popular::Market, count: usize) -> Result<Vec<matroid_core::ElementSet>> {
    let answer = |market: &popular::Market, rule, side| {
        popular::solve(market, rule, side).map(|answer| answer.matching().clone())
    };
    let mut subjects = Vec::new();
    for (levels, side) in
        [3, 4].into_iter().flat_map(|levels| Side::BOTH.map(|side| (levels, side)))
    {
        subjects.push(answer(market, Rule::Levels(levels), side)?);
    }
    let popular = answer(market, Rule::Popular, Side::Left)?;
    for gone in popular.iter().step_by((popular.len() / count).max(1)).take(count) {
        let kept = matroid_core::ElementSet::full(market.size()).without(gone);
        let without = popular::Market::new(
            market.side(Side::Left).restrict(&kept)?,
            market.side(Side::Right).restrict(&kept)?,
        )?;
        let originals = Vec::from_iter(kept.iter());
        subjects.push(
            answer(&without, Rule::Popular, Side::Left)?
                .iter()
                .map(|pair| originals[pair.index()])
                .collect(),
        );
    }
    Ok(subjects)
}
