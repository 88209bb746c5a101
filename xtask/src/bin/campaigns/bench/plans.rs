//! Side constraints that are not matroids against an integer programming solver, and periods against no periods.

use std::process::Command;

use anyhow::Result;

use super::process::{in_turns, measure};
use super::{Args, Record, best, cases, heading, variants};

pub fn run(args: &Args, record: &mut Record) -> Result<()> {
    for rule in ["popular", "best"] {
        let names = ["pooled", "periods"].map(|case| format!("plans-{case}-{rule}"));
        let cases = [
            (&*names[0], "solve --left-capacity 3 --capacity 150"),
            (&*names[1], "solve --capacity 50 --periods A,B,C"),
        ];
        variants::compare(
            args,
            record,
            "write-round",
            &format!("--left form.csv --rule {rule}"),
            &cases,
        )?;
    }

    let Some(folder) = &args.plans else { return Ok(()) };
    let mut markets =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    markets.retain(|path| path.extension().is_some_and(|end| end == "json"));
    markets.sort();
    let popmatch = cases::popmatch()?;
    heading(&["round", "time", "memory", "the peer's solve calls", "time against the peer"]);
    for market in markets {
        let name = market.file_stem().unwrap_or_default().display().to_string();
        if !args.wants(&name) {
            continue;
        }
        let scratch = tempfile::tempdir()?;
        std::fs::copy(&market, scratch.path().join("market.json"))?;
        let mut command = Command::new(&popmatch);
        command.args(["solve", "market.json", "--aims", "size,ranks", "-o", "ours.csv"]);
        let figures = in_turns(3, 1 + args.plan_peer.iter().len(), |at| match &args.plan_peer {
            Some(peer) if at == 1 => best::time_peer(peer, scratch.path()),
            _ => Ok(measure(command.current_dir(&scratch))?.0),
        })?;
        let against = figures.get(1).map_or("|".to_owned(), |peer| {
            format!("{:.3} s | {:.1}", peer.seconds, figures[0].seconds / peer.seconds)
        });
        println!("| {name} | {} | {against} |", record.cells(&name, 0, figures[0]));
    }
    Ok(())
}
