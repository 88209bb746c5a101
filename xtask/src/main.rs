//! The project's own tasks: `cargo xtask --help`.

mod bench;
mod fuzz;
mod layers;
mod release;
mod theorems;
mod web;
#[path = "../../benches/src/lib.rs"]
mod workloads;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bench(bench::Args),
    Theorems(theorems::Args),
    Fuzz(fuzz::Args),
    Release(release::Args),
    Web(web::Args),
    /// One measurement of `bench`, in a process of its own
    #[command(hide = true)]
    Measure(bench::Measure),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench(args) => args.run(),
        Task::Theorems(args) => args.run(),
        Task::Fuzz(args) => args.run(),
        Task::Release(args) => args.run(),
        Task::Web(args) => args.run(),
        Task::Measure(args) => args.run(),
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// Cargo, in the workspace, with these space-separated arguments.
fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split_whitespace()).current_dir(root());
    command
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed with {status}");
    Ok(())
}

/// Runs the command, and returns its standard output.
fn printed(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("could not start {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}

#[test]
fn the_tasks_in_the_manual_are_valid() {
    let pages =
        ["development", "page", "performance"].map(|page| root().join(format!("docs/{page}.md")));
    for text in pages.map(|page| std::fs::read_to_string(page).unwrap()) {
        let lines = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix("cargo ")));
        assert!(!lines.is_empty());
        lines
            .iter()
            .for_each(|line| _ = Task::try_parse_from(shlex::split(line).unwrap()).unwrap());
    }
}
