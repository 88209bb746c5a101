//! What the programs of `cargo xtask` share.

pub mod tools;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Each task, the program that has it, and what it does.
pub const TASKS: [(&str, &str, &str); 5] = [
    ("web", "chores", "Build the page for organisers"),
    ("release", "chores", "Check what users will do with the last commit"),
    ("bench", "campaigns", "Run the benchmarks"),
    ("theorems", "campaigns", "Check the theorems on many random markets"),
    ("fuzz", "fuzzing", "Run the fuzz targets"),
];

pub fn program_of(task: &str) -> Option<&'static str> {
    TASKS.iter().find(|known| known.0 == task).map(|known| known.1)
}

/// The lines of the manual that run one of a program's tasks, each from `xtask` on.
pub fn lines_in_the_manual(program: &str) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for page in ["development", "page", "performance"] {
        let text = std::fs::read_to_string(root().join(format!("docs/{page}.md")))?;
        for line in text.lines().filter_map(|line| line.strip_prefix("cargo ")) {
            let owner = line.split(' ').nth(1).and_then(program_of);
            if owner.with_context(|| format!("{page}.md has the unknown task {line}"))? == program {
                lines.push(line.to_owned());
            }
        }
    }
    ensure!(!lines.is_empty(), "the manual shows no task of {program}");
    Ok(lines)
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// Cargo, in the workspace, with these space-separated arguments.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split_whitespace()).current_dir(root());
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed with {status}");
    Ok(())
}

/// Runs the command, and returns its standard output.
pub fn printed(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("could not start {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}
