#![doc = include_str!("../README.md")]
#![allow(missing_debug_implementations, reason = "a binary exports nothing")]

mod arguments;
mod commands;
mod interrupt;
mod outcome;
mod reading_options;
mod source;
mod table_options;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{compare, convert, explain, generate, inspect, lex, solve, verify};
use outcome::{Answer, Outcome};

const EXIT_CODES: &str = "Example:
  popmatch solve market.json -o matching.csv

@FILE stands for the options in that file, such as one that inspect --save wrote.

Exit codes:
  0  done; for verify, the property holds
  1  the answer is no, or the minimums cannot all be met
  2  bad input or usage
  3  undecided within the time limit";

/// Two-sided matching under matroid constraints, with a proof for every answer
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Inspect(inspect::Args),
    Verify(verify::Args),
    Compare(compare::Args),
    Explain(explain::Args),
    Report(commands::report::Args),
    #[command(subcommand)]
    Lex(lex::Command),
    Convert(convert::Args),
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  popmatch completions bash > popmatch.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    match run() {
        Ok(answer) => ExitCode::from(answer as u8),
        Err(failure) => {
            terminal::remark(format_args!("error: {failure}"));
            ExitCode::from(failure.exit_code())
        }
    }
}

fn run() -> Outcome {
    let mut command = Cli::command();
    let words = arguments::expanded(&command)?;
    let typed = command.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit());
    let cli = Cli::from_arg_matches(&typed).unwrap_or_else(|error| error.exit());
    match cli.command {
        Command::Solve(args) => args.run(),
        Command::Inspect(args) => args.run(typed.subcommand().map_or(&typed, |found| found.1)),
        Command::Verify(args) => args.run(),
        Command::Compare(args) => args.run(),
        Command::Explain(args) => args.run(),
        Command::Report(args) => args.run(),
        Command::Lex(command) => command.run(),
        Command::Convert(args) => args.run(),
        Command::Generate(args) => args.run(),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "popmatch", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Answer::Yes)
}
