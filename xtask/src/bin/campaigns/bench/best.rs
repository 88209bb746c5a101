//! The rule `best` against a minimum-cost flow solver, and weighted intersection in each family.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use matching_market::{
    Aim, Description, Family, Generator, Input, Market, MarketFormat, Side, Ties,
};
use matroid_core::Budget;
use matroid_core::arbitrary::Choices;
use matroid_core::weighted::{self, Valuation};

use super::process::{Figure, in_turns, job, measure};
use super::{Args, Record, cases, growth_heading, heading, library};
use crate::workloads::{Large, market, scored, standard};

#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    pairs: usize,
    generator: fn(usize) -> Generator,
    aims: &'static str,
}

impl Case {
    const fn new(name: &'static str, pairs: usize, generator: fn(usize) -> Generator) -> Self {
        Self { name, pairs, generator, aims: "size,ranks" }
    }

    const fn aims(self, aims: &'static str) -> Self {
        Self { aims, ..self }
    }
}

const MILLION: usize = 1_000_000;
const STANDARD: &str = "best-standard";

const CASES: [Case; 11] = [
    Case::new(STANDARD, MILLION, standard),
    Case::new("best-ten-million", 10 * MILLION, standard),
    Case::new("best-laminar", MILLION, |n| standard(n).family(Some(Family::Laminar))),
    Case::new("best-scores", MILLION, standard).aims("size,weights"),
    Case::new("best-seats-for-half", MILLION, |n| standard(n).capacity(25)),
    Case::new("best-even", MILLION, |n| standard(n).capacity(60)).aims("size,even-right,ranks"),
    Case::new("best-greedy", MILLION, standard).aims("size,greedy"),
    Case::new("best-generous", MILLION, standard).aims("size,generous"),
    Case::new("best-transversal", 100_000, |n| standard(n).family(Some(Family::Transversal))),
    Case::new("best-graphic", 100_000, |n| standard(n).family(Some(Family::Graphic))),
    Case::new("best-linear", 100_000, |n| standard(n).family(Some(Family::Linear))),
];

/// Writes a case's market into the current folder, as JSON and if possible in the Partition format.
pub fn write_market(name: &str, pairs: usize) -> Result<()> {
    let case = CASES.into_iter().find(|case| case.name == name).context("unknown case")?;
    let generator = (case.generator)(pairs);
    let description = if case.aims.contains("weights") {
        scored(&market(&generator), 1000)
    } else {
        generator.generate()?
    };
    MarketFormat::Json.write(&description, File::create("market.json")?)?;
    let mut partition = Vec::new();
    if !description.has_weights()
        && MarketFormat::Partition.write(&description, &mut partition).is_ok()
    {
        std::fs::write("market.txt", partition)?;
    }
    Ok(())
}

/// Prints the size and the sum of the ranks of our matching in the current folder.
pub fn print_values() -> Result<()> {
    let market = Market::new(Description::read(Input::open("market.json")?)?, Ties::Listed)?;
    let matching = market.read_matching(Input::open("ours.csv")?)?;
    let pairs = matching.pairs();
    print!("{} {}", pairs.len(), Aim::Ranks(Side::Left).value(market.core(), pairs));
    Ok(())
}

/// Prints the seconds that two matroids of a family take, with a million weights, and the check.
pub fn weighted_intersection(family: Large, size: usize) -> Result<()> {
    let random = &mut Choices::new(1);
    let matroids = [(); 2].map(|()| family.matroid(size, random));
    let weights = Vec::from_iter((0..size).map(|_| 1 + random.below(MILLION) as i64));
    let (first, second) = (Valuation::new(&matroids[0]), Valuation::new(&matroids[1]));
    let start = Instant::now();
    let best = weighted::heaviest(&first, &second, &weights, &mut Budget::unlimited())?;
    weighted::check(&first, &second, &weights, best.set(), best.shares())?;
    print!("{}", start.elapsed().as_secs_f64());
    Ok(())
}

/// The seconds of the peer's solve call, once it is seen to reach our optimum.
pub fn time_peer(peer: &str, folder: &Path) -> Result<Figure> {
    let words = cases::words(peer)?;
    let (figure, printed) =
        measure(Command::new(&words[0]).args(&words[1..]).arg(folder.join("market.json")))?;
    let (seconds, theirs) =
        printed.trim().split_once(' ').context("the peer printed no optimum")?;
    let (_, ours) = measure(job(&["values"])?.current_dir(folder))?;
    ensure!(ours == theirs, "the peer's size and ranks are {theirs}, and ours {ours}");
    Ok(Figure { seconds: seconds.parse()?, ..figure })
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let (popmatch, shrink) = (cases::popmatch()?, if args.quick { 10 } else { 1 });
    heading(&["case", "aims", "pairs", "time", "memory"]);
    for case in CASES.into_iter().filter(|case| args.wants(case.name)) {
        let (folder, pairs) = (tempfile::tempdir()?, case.pairs / shrink);
        xtask::run(job(&["write-best", case.name, &pairs.to_string()])?.current_dir(&folder))?;
        let file =
            if folder.path().join("market.txt").exists() { "market.txt" } else { "market.json" };
        let mut command = Command::new(&popmatch);
        command.args(["solve", file, "--rule", "best", "--aims", case.aims, "-o", "ours.csv"]);

        let rounds = if case.name == STANDARD && !args.quick { 9 } else { 3 };
        let peer = args.flow_peer.as_ref().filter(|_| case.name == STANDARD);
        let figures = in_turns(rounds, 1 + peer.iter().len(), |at| match peer {
            Some(peer) if at == 1 => time_peer(peer, folder.path()),
            _ => Ok(measure(command.current_dir(&folder))?.0),
        })?;
        let ours = figures[0];
        println!(
            "| {} | {} | {pairs} | {} |",
            case.name,
            case.aims,
            record.cells(case.name, pairs, ours)
        );
        if let Some(&theirs) = figures.get(1) {
            let (cells, ratio) =
                (record.cells("flow-peer", pairs, theirs), theirs.seconds / ours.seconds);
            println!(
                "| the peer's solve call, {ratio:.1} times as long | the same optimum | {pairs} | {cells} |"
            );
        }
    }

    growth_heading("size");
    for (name, route, case, size) in [
        ("best-path", "path", "path-best", 3000),
        ("weighted-graphic-random", "weighted", "graphic-random", 1000),
        ("weighted-graphic-grid", "weighted", "graphic-grid", 1000),
        ("weighted-transversal", "weighted", "transversal-1-seat", 500),
        ("weighted-linear", "weighted", "linear-gf2", 100),
        ("weighted-laminar", "weighted", "laminar-deep", 10_000),
    ] {
        if args.wants(name) {
            let size = size / shrink;
            let [small, large] = library::at_both_sizes(route, case, size)?;
            record.growth(name, size, small, large);
        }
    }
    Ok(())
}
