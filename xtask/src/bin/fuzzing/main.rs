//! `cargo xtask fuzz`: every fuzz target in turn, from generated seeds.

mod seeds;

use std::fs::{self, File};
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Result, ensure};

use xtask::{cargo, printed, root, run};

/// Run the fuzz targets
#[derive(clap::Args)]
pub struct Args {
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

impl Args {
    fn cargo_fuzz(&self, verb: &str) -> Command {
        let mut command = Command::new("rustup");
        command.args(["run", "nightly", "cargo", "fuzz", verb]).current_dir(root());
        if self.sanitizer == "none" {
            command = cargo(&format!("fuzz {verb}"));
        }
        command.args(["--sanitizer", &self.sanitizer, "--codegen-units", "16"]);
        command
    }

    pub fn run(&self) -> Result<()> {
        let listed = printed(&mut cargo("fuzz list"))?;
        let mut targets = Vec::from_iter(self.targets.iter().map(String::as_str));
        for target in &targets {
            ensure!(
                listed.lines().any(|known| known == *target),
                "there is no target {target}; there are:\n{listed}"
            );
        }
        if targets.is_empty() {
            targets.extend(listed.lines());
        }
        run(&mut self.cargo_fuzz("build"))?;

        let queue = Mutex::new(targets.into_iter());
        let next = || queue.lock().ok()?.next();
        let work = || {
            std::iter::from_fn(next)
                .filter_map(|target| self.fuzz(target).err())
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

    fn fuzz(&self, target: &str) -> Result<()> {
        let corpus = root().join("fuzz/corpus").join(target);
        fs::create_dir_all(&corpus)?;
        for (at, seed) in seeds::of(target)?.iter().enumerate() {
            fs::write(corpus.join(format!("seed-{at}")), seed)?;
        }
        let (log, time) = (corpus.with_extension("log"), format!("-max_total_time={}", self.time));
        let mut command = self.cargo_fuzz("run");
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
