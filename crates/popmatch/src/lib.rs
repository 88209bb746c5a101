#![doc = include_str!("../README.md")]

mod arguments;
mod commands;
mod dialogue;
mod options;
mod outcome;
mod outputs;
mod source;
mod terminal;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use arguments::Arguments;
use commands::{compare, convert, enumerate, explain, generate, inspect, lex, solve, verify};
use outcome::{Answer, Failure, Outcome};

const EXIT_CODES: &str = "Example:
  popmatch solve market.json -o matching.csv

@FILE stands for the options in that file, such as one that inspect --save wrote.
In PowerShell, write it in quotes: \"@round.txt\".

Exit codes:
  0  done; for verify, the property holds
  1  the answer is no, or the minimums cannot all be met
  2  bad input or usage
  3  undecided within the time limit; a plan has then written its best matching so far";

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
    Enumerate(enumerate::Args),
    Explain(explain::Args),
    Report(commands::report::Args),
    Odds(commands::odds::Args),
    #[command(subcommand)]
    Lex(lex::Command),
    Convert(convert::Args),
    Generate(generate::Args),
    Wording(commands::wording::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  popmatch completions bash > popmatch.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command with these words, of which the first is its own name, and returns the exit code.
///
/// It is for the `main` of a process: it takes over the signals, and does not free all it allocates.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    match dispatch(words.into_iter().collect()) {
        Ok(answer) => outcome::exit_code(answer),
        // Help and the version arrive here too.
        Err(Failure::Arguments(error)) => {
            let _ = error.print();
            if error.use_stderr() { outcome::BAD_INPUT } else { 0 }
        }
        Err(failure) => {
            terminal::remark(format_args!("error: {failure}"));
            failure.exit_code()
        }
    }
}

fn dispatch(words: Vec<OsString>) -> Outcome {
    let Arguments { words, saved, files } = Arguments::read(&Cli::command(), &words)?;
    let cli = Cli::try_parse_from(words)?;
    // Saving options over the file that they came from brings it up to date.
    if !matches!(cli.command, Command::Inspect(_)) {
        outputs::protect(files);
    }
    match cli.command {
        Command::Solve(args) => args.run(saved),
        Command::Inspect(args) => args.run(saved),
        Command::Verify(args) => args.run(saved),
        Command::Compare(args) => args.run(saved),
        Command::Enumerate(args) => args.run(saved),
        Command::Explain(args) => args.run(saved),
        Command::Report(args) => args.run(saved),
        Command::Odds(args) => args.run(saved),
        Command::Lex(command) => command.run(saved),
        Command::Convert(args) => args.run(saved),
        Command::Generate(args) => args.run(),
        Command::Wording(args) => args.run(),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "popmatch", &mut script);
    terminal::print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Answer::Yes)
}
