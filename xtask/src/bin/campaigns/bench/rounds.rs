//! Plans at real size, against known optima and against HiGHS.
//!
//! The public data has the generator of four families with their optima, an independent check of an
//! answer, and the model for HiGHS. Two more families are generated here, and the search was not tuned on them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use matroid_core::arbitrary::Choices;

use super::process::{in_turns, measure};
use super::{Args, Record, cases, heading};

const APPLICANTS: usize = 3000;

/// The number of pairs, and the sum of the ranks or of the scores in thousandths.
#[derive(Clone, Copy)]
struct Values {
    pairs: u64,
    sum: u64,
}

impl Values {
    /// The last that a tool's line of output gives. For HiGHS that is its bound, if it has not finished.
    fn last_in(line: &str) -> Option<Self> {
        let rest = line.rsplit_once("size ")?.1.split([' ', ',', '\n']);
        let mut numbers = rest.filter_map(|word| word.parse().ok());
        Some(Self { pairs: numbers.next()?, sum: numbers.next()? })
    }
}

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    let Some(shared) = std::env::var_os("POPMATCH_SHARED").map(PathBuf::from) else {
        return Ok(());
    };
    let bench = Bench { args, tools: shared.join("tools"), popmatch: cases::popmatch()? };
    heading(&["round", "time", "memory", "pairs", "missing", "sum differs by", "HiGHS"]);
    for row in std::fs::read_to_string(shared.join("data/hard-plans/expected.csv"))?.lines().skip(1)
    {
        let [family, size, seed, pairs, sum, _] = Vec::from_iter(row.split(','))[..] else {
            anyhow::bail!("the row {row:?} does not have six cells");
        };
        let scale = if sum.contains('.') { 1000.0 } else { 1.0 };
        let best =
            Values { pairs: pairs.parse()?, sum: (scale * sum.parse::<f64>()?).round() as u64 };
        let write = |folder: &Path| {
            xtask::run(bench.tool("python3", "make-round").args([family, size, seed]).arg(folder))
        };
        bench.round(&format!("{family}-{size}-{seed}"), write, Some(best), record)?;
    }
    bench.round("tight-minimums", write_tight_minimums, None, record)?;
    bench.round("four-quotas", write_four_quotas, None, record)
}

struct Bench<'a> {
    args: &'a Args,
    tools: PathBuf,
    popmatch: PathBuf,
}

impl Bench<'_> {
    fn tool(&self, python: impl AsRef<Path>, name: &str) -> Command {
        let mut command = Command::new(python.as_ref());
        command.arg(self.tools.join(name));
        command
    }

    /// Prints one row. Without known values, those of HiGHS count.
    fn round(
        &self,
        name: &str,
        write: impl Fn(&Path) -> Result<()>,
        known: Option<Values>,
        record: &mut Record,
    ) -> Result<()> {
        if !self.args.wants(name) {
            return Ok(());
        }
        let scratch = tempfile::tempdir()?;
        let folder = scratch.path();
        write(folder)?;
        let mut solve = Command::new(&self.popmatch);
        solve.args(["solve", "@options.txt", "-o", "answer.csv"]).current_dir(folder);
        let figure =
            in_turns(if self.args.quick { 1 } else { 3 }, 1, |_| Ok(measure(&mut solve)?.0))?[0];
        let checked = measure(self.tool("python3", "check-round").arg(folder))?.1;
        ensure!(checked.contains("feasible, missed 0 "), "the answer to {name} fails its check");
        let own = Values::last_in(&checked).context("the check printed no values")?;

        let highs = self
            .args
            .highs
            .as_ref()
            .map(|python| measure(self.tool(python, "optimum-of-round").arg(folder)));
        let highs = highs.transpose()?.map_or(String::new(), |(_, printed)| printed);
        let against = known.or(Values::last_in(&highs)).map_or("|".to_owned(), |best| {
            let share = own.sum as f64 / best.sum as f64 - 1.0;
            format!("{} | {:+.2}%", best.pairs.saturating_sub(own.pairs), 100.0 * share)
        });
        let highs = highs.split_once(": ").map_or("", |(_, outcome)| outcome.trim());
        println!(
            "| {name} | {} | {} | {against} | {highs} |",
            record.cells(name, 0, figure),
            own.pairs
        );
        Ok(())
    }
}

/// A form in which each applicant lists six places. The first places are chosen most often.
fn form(places: usize, dice: &mut Choices) -> String {
    let mut form = "Name,Choice 1,Choice 2,Choice 3,Choice 4,Choice 5,Choice 6\n".to_owned();
    for applicant in 0..APPLICANTS {
        let mut listed = BTreeSet::new();
        form += &format!("S{applicant}");
        while listed.len() < 6 {
            let place = dice.below(places).min(dice.below(places + places / 4));
            if listed.insert(place) {
                form += &format!(",P{place}");
            }
        }
        form += "\n";
    }
    form
}

fn write_tables(folder: &Path, tables: &[(&str, String)], options: &str) -> Result<()> {
    let mut all = format!("{options}\n--aims size,ranks\n");
    for (option, table) in tables {
        std::fs::write(folder.join(format!("{option}.csv")), table)?;
        all += &format!("--{option} {option}.csv\n");
    }
    Ok(std::fs::write(folder.join("options.txt"), all)?)
}

/// Courses run with 14 to 16 or not at all, and a third of them must close.
fn write_tight_minimums(folder: &Path) -> Result<()> {
    let (places, dice) = (APPLICANTS / 10, &mut Choices::new(1));
    let seats = String::from_iter((0..places).map(|place| format!("P{place},16,14\n")));
    let tables =
        [("left", form(places, dice)), ("capacities", format!("Course,Seats,Minimum\n{seats}"))];
    write_tables(folder, &tables, "--close-below-minimum")
}

/// Teams of 12 with a tenth of the seats to spare, and four quotas that cross.
fn write_four_quotas(folder: &Path) -> Result<()> {
    let (places, dice) = (APPLICANTS * 11 / 120, &mut Choices::new(2));
    let seats = String::from_iter((0..places).map(|place| format!("P{place},12\n")));
    let mut roster = "Name,Gender,Country,Subject,Year\n".to_owned();
    for applicant in 0..APPLICANTS {
        let values = [2, 6, 4, 3].map(|count| format!("v{}", dice.below(count)));
        roster += &format!("S{applicant},{}\n", values.join(","));
    }
    let tables = [
        ("left", form(places, dice)),
        ("capacities", format!("Team,Seats\n{seats}")),
        ("roster", roster),
    ];
    write_tables(
        folder,
        &tables,
        "--quota Gender=7 --quota Country=3 --quota Subject=4 --quota Year=5",
    )
}
