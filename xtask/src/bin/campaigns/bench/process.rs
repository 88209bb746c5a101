//! Timing a process, with its peak memory.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Figure {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl Figure {
    /// The ratios of time and memory to another figure, as two cells of a table.
    pub fn over(self, other: Self) -> String {
        format!("{:.1} | {:.1}", self.seconds / other.seconds, self.mebibytes / other.mebibytes)
    }
}

/// Times each contender once a round, and returns the run of each with the median time. They take
/// turns, so that a busy moment of the machine slows them alike.
pub fn in_turns(
    rounds: usize,
    contenders: usize,
    mut time: impl FnMut(usize) -> Result<Figure>,
) -> Result<Vec<Figure>> {
    let mut runs = vec![Vec::new(); contenders];
    for _ in 0..rounds {
        for (contender, own) in runs.iter_mut().enumerate() {
            own.push(time(contender)?);
        }
    }
    let median = |mut own: Vec<Figure>| {
        own.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        own[own.len() / 2]
    };
    Ok(runs.into_iter().map(median).collect())
}

/// Runs the command, and returns its figure and what it printed. Exit code 1 is an answer too.
///
/// A child's peak counts its parent's memory at the start, so this process must stay small.
pub fn measure(command: &mut Command) -> Result<(Figure, String)> {
    let (start, mut printed) = (Instant::now(), String::new());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("could not start {command:?}"))?;
    child.stdout.take().context("no pipe")?.read_to_string(&mut printed)?;
    let used = child.wait4()?;
    ensure!(matches!(used.status.code(), Some(0 | 1)), "{command:?} failed with {}", used.status);
    Ok((
        Figure {
            seconds: start.elapsed().as_secs_f64(),
            mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
        },
        printed,
    ))
}

/// This program again, for one job of [`Measure`](super::Measure).
pub fn job(arguments: &[&str]) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg("measure").args(arguments);
    Ok(command)
}
