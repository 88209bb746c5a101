//! `cargo xtask bench`: the criterion suites, and whole processes with their peak memory.

mod best;
mod cases;
mod fill;
mod grid;
mod lattice;
mod library;
mod plans;
mod plot;
mod process;
mod reading;
mod rounds;
mod ties;
mod variants;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;
pub use library::Measure;
use process::Figure;

use xtask::{cargo, root};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The criterion suites
    Criterion,
    /// The command line on generated files, at two sizes
    Scaling,
    /// The rule `best` on the command line, and weighted intersection through the library
    Best,
    /// The aims `greedy` and `generous` on a full grid, against `weights`
    Grid,
    /// Ties kept, and the left side voting alone, against ties broken
    Ties,
    /// The rules `eadam` and `ttc`, against `stable`
    Efficient,
    /// Filling free seats, against the same run without
    Fill,
    /// A round after the announcement, against the first
    After,
    /// Periods against the pooled market, and the rounds of --plans
    Plans,
    /// Plans at real size against their optima, if POPMATCH_SHARED names the public data
    Rounds,
    /// The layouts and the options of tables, against lists in columns
    Reading,
    /// The rotations of a complete market, against one solve
    Lattice,
    /// Single large matroids, through the library
    Families,
    /// The same through the bare oracle, doubling until a run takes too long
    Oracle,
    /// The exact searches, growing until a run takes too long
    Reach,
}

/// Run the benchmarks
#[derive(clap::Args)]
pub struct Args {
    /// Run only the cases whose names hold this text
    filter: Option<String>,
    /// Run only these parts
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Part>,
    /// A tenth of the sizes, and fewer runs
    #[arg(long)]
    quick: bool,
    /// Save the figures under this name
    #[arg(long, value_name = "NAME")]
    save_baseline: Option<String>,
    /// Compare with the figures saved under this name
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// Time this command in turn with ours, and check that its pairs are equal. {input} stands for a
    /// Partition-format file, and {output} for the CSV file that it writes
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,
    /// Time this minimum-cost flow solver in turn with `--rule best`, and check that its optimum is
    /// equal. It gets a JSON market, and prints its seconds, the size and the sum of the ranks
    #[arg(long, value_name = "COMMAND")]
    flow_peer: Option<String>,
    /// A folder of JSON markets that need a plan
    #[arg(long, value_name = "FOLDER")]
    plans: Option<PathBuf>,
    /// Time this integer programming solver in turn with us on those. It is called as --flow-peer is
    #[arg(long, value_name = "COMMAND", requires = "plans")]
    plan_peer: Option<String>,
    /// Also time HiGHS on the part `rounds`, for a minute at most, with this Python, which must have highspy
    #[arg(long, value_name = "PYTHON")]
    highs: Option<PathBuf>,
    /// Draw the growth of time and memory into this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

/// The figures of this run and of the baseline, by case and size.
struct Record {
    now: BTreeMap<String, Figure>,
    before: BTreeMap<String, Figure>,
}

impl Record {
    /// The figure as two cells of a table, with its change since the baseline.
    fn cells(&mut self, case: &str, size: usize, figure: Figure) -> String {
        let key = format!("{case} {size}");
        let change = self
            .before
            .get(&key)
            .map(|before| format!(" ({:+.0}%)", 100.0 * (figure.seconds / before.seconds - 1.0)));
        self.now.insert(key, figure);
        format!(
            "{:.3} s{} | {:.0} MiB",
            figure.seconds,
            change.unwrap_or_default(),
            figure.mebibytes
        )
    }

    /// Prints a row under [`growth_heading`]: the figures at a size and at ten times that.
    fn growth(&mut self, case: &str, size: usize, small: Figure, large: Figure) {
        println!(
            "| {case} | {size} | {} | {} | {} |",
            self.cells(case, size, small),
            self.cells(case, 10 * size, large),
            large.over(small)
        );
    }
}

fn baseline_file(name: &str) -> PathBuf {
    root().join(format!("target/baselines/{name}.json"))
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn growth_heading(unit: &str) {
    heading(&[
        "case",
        unit,
        "time",
        "memory",
        "time at 10×",
        "memory at 10×",
        "time ratio",
        "memory ratio",
    ]);
}

impl Args {
    fn wants(&self, case: &str) -> bool {
        self.filter.as_ref().is_none_or(|filter| case.contains(filter))
    }

    pub fn run(&self) -> Result<()> {
        let load = |name: &String| -> Result<_> {
            let text = std::fs::read_to_string(baseline_file(name)).with_context(|| {
                format!("there is no baseline {name}; make it with --save-baseline")
            })?;
            Ok(serde_json::from_str(&text)?)
        };
        let mut record = Record {
            now: BTreeMap::new(),
            before: self.baseline.as_ref().map(load).transpose()?.unwrap_or_default(),
        };
        let parts = if self.only.is_empty() { Part::value_variants() } else { &self.only };
        for (part, number) in parts.iter().zip(1..) {
            let name = part.to_possible_value().context("a part has no name")?;
            eprintln!("part {number} of {}: {}", parts.len(), name.get_name());
            match part {
                Part::Criterion => self.criterion()?,
                Part::Scaling => cases::run(self, &mut record)?,
                Part::Best => best::run(self, &mut record)?,
                Part::Grid => grid::run(self, &mut record)?,
                Part::Ties => ties::run(self, &mut record)?,
                Part::Efficient => ties::efficient_rules(self, &mut record)?,
                Part::Fill => fill::run(self, &mut record)?,
                Part::After => fill::later_rounds(self, &mut record)?,
                Part::Plans => plans::run(self, &mut record)?,
                Part::Rounds => rounds::run(self, &mut record)?,
                Part::Reading => reading::run(self, &mut record)?,
                Part::Lattice => lattice::run(self)?,
                Part::Families => library::families(self, &mut record)?,
                Part::Oracle => library::oracle(self)?,
                Part::Reach => library::reach(self)?,
            }
        }
        if let Some(name) = &self.save_baseline {
            std::fs::create_dir_all(root().join("target/baselines"))?;
            std::fs::write(baseline_file(name), serde_json::to_string_pretty(&record.now)?)?;
        }
        Ok(())
    }

    fn criterion(&self) -> Result<()> {
        let mut command = cargo("bench --package benches");
        // A case's name starts with that of its suite, and then no other suite need be built.
        let suite = self.filter.as_ref().and_then(|filter| filter.split('/').next());
        if let Some(suite) =
            suite.filter(|it| root().join(format!("benches/benches/{it}.rs")).is_file())
        {
            command.args(["--bench", suite]);
        }
        command.arg("--").args(&self.filter).args(self.quick.then_some("--quick"));
        // Criterion takes one of the two, and compares with a baseline that it is about to replace.
        match (&self.save_baseline, &self.baseline) {
            (Some(name), _) => command.args(["--save-baseline", name]),
            (None, Some(name)) => command.args(["--baseline-lenient", name]),
            (None, None) => &mut command,
        };
        xtask::run(&mut command)
    }
}
