//! The project's own tasks: `cargo xtask --help`. This checks a task's tools, and then builds and runs
//! the program that has the task.

use std::process::ExitCode;

use anyhow::Result;
use xtask::{TASKS, cargo, program_of, root, tools};

fn main() -> Result<ExitCode> {
    let words = Vec::from_iter(std::env::args().skip(1));
    let wants_help = words.iter().any(|word| ["--help", "-h", "help"].contains(&word.as_str()));
    let Some(program) = words.first().and_then(|task| program_of(task)) else {
        println!("Usage: cargo xtask TASK [--help]\n\nTasks:");
        TASKS.iter().for_each(|(task, _, about)| println!("  {task:10}{about}"));
        return Ok(ExitCode::from(if wants_help { 0 } else { 2 }));
    };
    if !wants_help {
        tools::check(&words[0], &words[1..])?;
    }

    let mut run = cargo(&format!("run --bin {program} --features {program}"));
    // Criterion's suites are built on their own, so for them the program need not be fast.
    let only_starts_criterion = words.windows(2).any(|pair| pair == ["--only", "criterion"]);
    run.args(
        (program == "campaigns" && !wants_help && !only_starts_criterion).then_some("--release"),
    );
    run.arg("--manifest-path").arg(root().join("xtask/Cargo.toml"));
    let status = run.arg("--").args(&words).current_dir(std::env::current_dir()?).status()?;
    Ok(ExitCode::from(status.code().map_or(1, |code| code as u8)))
}
