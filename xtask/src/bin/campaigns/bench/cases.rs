//! The command line on generated files: growth, formats, rules and peers.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::workloads::{lists_csv, standard};
use anyhow::{Context, Result, ensure};
use matching_market::{Family, Generator, Input, Market, MarketFormat, Side, Tastes, Ties};

use super::process::{Figure, in_turns, job, measure};
use super::{Args, Record, growth_heading, heading, plot};
use xtask::{cargo, run as run_command};

const MILLION: usize = 1_000_000;
const PARTITION: &str = "solve market.txt";
const JSON: &str = "solve market.json";
const CSV: &str = "solve --left left.csv --right right.csv";

/// A name, the smaller of its two sizes in pairs, its market, and the command.
type Case = (&'static str, usize, fn(usize) -> Generator, &'static str);

fn small_agents(pairs: usize, family: Family) -> Generator {
    Generator::new(pairs / 10, pairs / 50).tastes(Tastes::Uniform).capacity(5).family(Some(family))
}

const CASES: [Case; 19] = [
    ("partition", MILLION, standard, PARTITION),
    ("json", MILLION, standard, JSON),
    ("csv", MILLION, standard, CSV),
    ("one-to-one", MILLION, |n| Generator::new(n / 10, n / 10), PARTITION),
    ("many-to-many", MILLION, |n| standard(n).applicant_capacity(3).capacity(150), PARTITION),
    ("oversubscribed", MILLION, |n| standard(n).capacity(25), PARTITION),
    (
        "identical-lists",
        MILLION,
        |n| Generator::new(n / 10, 10).tastes(Tastes::Identical),
        PARTITION,
    ),
    ("one-large-place", 100_000, |n| Generator::new(n, 1).capacity(n / 10), PARTITION),
    ("right-proposes", MILLION, standard, "solve market.txt --proposer right"),
    ("laminar", MILLION, |n| standard(n).family(Some(Family::Laminar)), JSON),
    ("small-laminar", 100_000, |n| small_agents(n, Family::Laminar), JSON),
    ("small-transversal", 100_000, |n| small_agents(n, Family::Transversal), JSON),
    ("small-graphic", 100_000, |n| small_agents(n, Family::Graphic), JSON),
    ("small-linear", 100_000, |n| small_agents(n, Family::Linear), JSON),
    ("crowded", 100_000, |n| standard(n).capacity(40), PARTITION),
    ("crowded-largest", 100_000, |n| standard(n).capacity(40), "solve market.txt --rule largest"),
    ("roomy", 100_000, |n| standard(n).capacity(60), PARTITION),
    ("roomy-minimums-met", 100_000, |n| standard(n).capacity(60).minimum(50), PARTITION),
    ("roomy-minimums-missed", 100_000, |n| standard(n).capacity(60).minimum(55), PARTITION),
];

/// Writes the files that a case's command reads into the current folder.
pub fn write_files(name: &str, pairs: usize) -> Result<()> {
    let (.., generator, command) =
        CASES.into_iter().find(|case| case.0 == name).context("unknown case")?;
    let description = generator(pairs).generate()?;
    if command == CSV {
        let market = Market::new(description, Ties::Refuse)?;
        return Side::BOTH.into_iter().try_for_each(|side| {
            Ok(std::fs::write(format!("{side}.csv"), lists_csv(&market, side))?)
        });
    }
    let (file, format) = if command == JSON {
        ("market.json", MarketFormat::Json)
    } else {
        ("market.txt", MarketFormat::Partition)
    };
    Ok(format.write(&description, File::create(file)?)?)
}

/// Checks that our matching and a peer's, in the current folder, hold the same pairs.
pub fn compare_outputs() -> Result<()> {
    let market =
        Market::new(matching_market::Description::read(Input::open("market.txt")?)?, Ties::Refuse)?;
    let [ours, theirs] =
        ["ours.csv", "peer.csv"].map(|file| market.read_matching(Input::open(file)?));
    let different = ours?.pairs().symmetric_difference(theirs?.pairs()).len();
    ensure!(different == 0, "the peer's matching differs from ours in {different} pairs");
    Ok(())
}

/// A peer's program and arguments.
pub fn words(command: &str) -> Result<Vec<String>> {
    shlex::split(command)
        .filter(|words| !words.is_empty())
        .context("the peer's command is malformed")
}

/// Times our command and each peer in turn, several times, and returns the medians.
fn time(
    popmatch: &Path,
    (name, .., command): Case,
    pairs: usize,
    peers: &[String],
    runs: usize,
) -> Result<Vec<Figure>> {
    let folder = tempfile::tempdir()?;
    run_command(job(&["write", name, &pairs.to_string()])?.current_dir(&folder))?;
    let mut ours = Command::new(popmatch);
    ours.args(command.split(' ')).args(["-o", "ours.csv"]).current_dir(&folder);
    let mut commands = vec![ours];
    for peer in peers {
        let path = |file| folder.path().join(file).display().to_string();
        let words = words(peer)?;
        let mut command = Command::new(&words[0]);
        command.args(words[1..].iter().map(|word| {
            word.replace("{input}", &path("market.txt")).replace("{output}", &path("peer.csv"))
        }));
        commands.push(command);
    }
    let mut unchecked = Vec::from_iter(peers.iter().map(Some));
    in_turns(runs, commands.len(), |at| {
        let (figure, printed) = measure(&mut commands[at])?;
        if let Some(peer) = at.checked_sub(1).and_then(|peer| unchecked[peer].take()) {
            if !peer.contains("{output}") {
                std::fs::write(folder.path().join("peer.csv"), printed)?;
            }
            run_command(job(&["compare"])?.current_dir(&folder))?;
            std::fs::remove_file(folder.path().join("peer.csv"))?;
        }
        Ok(figure)
    })
}

/// Builds the command, and returns its path.
pub fn popmatch() -> Result<PathBuf> {
    run_command(&mut cargo("build --release --package popmatch"))?;
    Ok(std::env::current_exe()?.with_file_name(format!("popmatch{}", std::env::consts::EXE_SUFFIX)))
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let popmatch = popmatch()?;
    let (shrink, runs) = if args.quick { (10, [3, 1]) } else { (1, [7, 3]) };
    let (mut curves, mut peer_rows) = (Vec::new(), Vec::new());
    growth_heading("pairs");
    for case in CASES.into_iter().filter(|case| args.wants(case.0)) {
        let (name, pairs) = (case.0, case.1 / shrink);
        let peers = if name == "partition" { &args.peer[..] } else { &[] };
        let (small, large) = (
            time(&popmatch, case, pairs, peers, runs[0])?,
            time(&popmatch, case, 10 * pairs, peers, runs[1])?,
        );
        record.growth(name, pairs, small[0], large[0]);
        for (at, peer) in peers.iter().enumerate() {
            for (pairs, figures) in [(pairs, &small), (10 * pairs, &large)] {
                peer_rows.push(format!(
                    "| `{peer}` | {pairs} | {} | {} |",
                    record.cells(peer, pairs, figures[at + 1]),
                    figures[at + 1].over(figures[0])
                ));
            }
        }
        if args.plot.is_some() && ["partition", "json", "laminar"].contains(&name) {
            let tiny = time(&popmatch, case, pairs / 10, peers, runs[0])?;
            for at in 0..tiny.len() {
                let label = if at == 0 {
                    format!("popmatch, {name}")
                } else {
                    format!("peer {at}, {name}")
                };
                curves.push((
                    label,
                    vec![(pairs / 10, tiny[at]), (pairs, small[at]), (10 * pairs, large[at])],
                ));
            }
        }
    }
    if !peer_rows.is_empty() {
        heading(&[
            "peer, with equal pairs",
            "pairs",
            "time",
            "memory",
            "time over ours",
            "memory over ours",
        ]);
        println!("{}", peer_rows.join("\n"));
    }
    Ok(args.plot.iter().try_for_each(|file| std::fs::write(file, plot::growth(&curves)))?)
}
