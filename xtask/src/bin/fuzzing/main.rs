//! `cargo xtask fuzz`: every fuzz target in turn, from generated seeds.

mod seeds;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use serde::Deserialize;

use xtask::{cargo, printed, root, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Fuzz(Args),
}

/// Run the fuzz targets
#[derive(clap::Args)]
struct Args {
    /// The targets [default: all]
    targets: Vec<String>,
    /// The time for each target
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    time: u64,
    /// How many targets run at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// The sanitizer. Any but "none" needs a nightly toolchain
    #[arg(long, default_value = "address")]
    sanitizer: String,
}

fn main() -> Result<()> {
    let Task::Fuzz(args) = Task::parse();
    args.run()
}

/// Each target, with the features of the fuzz package that it needs.
fn known_targets() -> Result<BTreeMap<String, Vec<String>>> {
    #[derive(Deserialize)]
    struct Target {
        name: String,
        kind: Vec<String>,
        #[serde(default, rename = "required-features")]
        features: Vec<String>,
    }
    let mut metadata =
        cargo("metadata --no-deps --format-version 1 --manifest-path fuzz/Cargo.toml");
    let metadata: serde_json::Value = serde_json::from_str(&printed(&mut metadata)?)?;
    let targets = Vec::<Target>::deserialize(&metadata["packages"][0]["targets"])?;
    Ok(targets
        .into_iter()
        .filter(|it| it.kind == ["bin"])
        .map(|it| (it.name, it.features))
        .collect())
}

impl Args {
    fn cargo_fuzz(&self, verb: &str, features: &str) -> Command {
        let mut command = Command::new("rustup");
        command.args(["run", "nightly", "cargo", "fuzz", verb]).current_dir(root());
        if self.sanitizer == "none" {
            command = cargo(&format!("fuzz {verb}"));
        }
        command.args(["--sanitizer", &self.sanitizer, "--codegen-units", "16"]);
        command.args(["--no-default-features", "--features", features]);
        command
    }

    fn run(&self) -> Result<()> {
        let known = known_targets()?;
        let all = Vec::from_iter(known.keys().map(String::as_str));
        let mut targets = Vec::from_iter(self.targets.iter().map(String::as_str));
        if targets.is_empty() {
            targets.clone_from(&all);
        }
        // All are built with the same features, so that none makes the libraries be built again.
        let mut features = BTreeSet::from(["libfuzzer"]);
        for &target in &targets {
            let unknown = || format!("there is no target {target}; there are {}", all.join(", "));
            features.extend(known.get(target).with_context(unknown)?.iter().map(String::as_str));
        }
        let features = &Vec::from_iter(features).join(",");
        for target in &targets {
            run(self.cargo_fuzz("build", features).arg(target))?;
        }

        let queue = Mutex::new(targets.into_iter());
        let next = || queue.lock().ok()?.next();
        let work = || {
            std::iter::from_fn(next)
                .filter_map(|target| self.fuzz(target, features).err())
                .collect::<Vec<_>>()
        };
        let failures: Vec<String> = std::thread::scope(|scope| {
            let workers = Vec::from_iter((0..self.jobs.max(1)).map(|_| scope.spawn(work)));
            let errors = workers
                .into_iter()
                .flat_map(|worker| worker.join().expect("a worker does not panic"));
            errors.map(|error| error.to_string()).collect()
        });
        ensure!(failures.is_empty(), "{}", failures.join("\n"));
        Ok(())
    }

    fn fuzz(&self, target: &str, features: &str) -> Result<()> {
        let corpus = root().join("fuzz/corpus").join(target);
        fs::create_dir_all(&corpus)?;
        for (at, seed) in seeds::of(target)?.iter().enumerate() {
            fs::write(corpus.join(format!("seed-{at}")), seed)?;
        }
        let (log, time) = (corpus.with_extension("log"), format!("-max_total_time={}", self.time));
        println!("{target}: fuzzing for {} s; its log is {}", self.time, log.display());
        let mut command = self.cargo_fuzz("run", features);
        command.args([
            target,
            "--",
            &time,
            "-max_len=4096",
            "-timeout=10",
            "-malloc_limit_mb=1024",
        ]);
        let passed = command.stderr(File::create(&log)?).status()?.success();
        let said = String::from_utf8_lossy(&fs::read(&log)?).into_owned();
        let done = said.lines().rfind(|line| line.starts_with("Done")).filter(|_| passed);
        println!("{target}: {}", done.unwrap_or("failed"));
        ensure!(passed, "{target} failed; see {}", log.display());
        Ok(())
    }
}

#[test]
fn the_tasks_in_the_manual_are_valid() {
    for line in xtask::lines_in_the_manual("fuzzing").unwrap() {
        Task::try_parse_from(shlex::split(&line).unwrap()).unwrap();
    }
}

#[test]
fn every_target_has_seeds() {
    for target in known_targets().unwrap().keys() {
        assert!(seeds::of(target).unwrap().len() > 1, "{target}");
    }
}
