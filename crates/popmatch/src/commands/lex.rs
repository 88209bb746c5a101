use std::path::PathBuf;

use matching_market::lexpop::gadgets::{self, Reduction, X3c};
use matching_market::lexpop::{self, BMatching, Search};
use matching_market::{ElementSet, Job, Key, Matching};

use super::gadget::{self, Gadget, Outputs};
use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output};

/// Lexicographic popularity, and the gadgets that make it hard
#[derive(clap::Subcommand)]
#[command(after_help = "Example:\n  popmatch lex example --dummies -o example.json")]
pub enum Command {
    Find(Find),
    Example(Example),
    FromX3c(FromX3c),
    Pad(Pad),
}

impl Command {
    pub fn run(&self, saved: Job) -> Outcome {
        match self {
            Self::Find(args) => args.run(saved),
            Self::Example(args) => args.run(),
            Self::FromX3c(args) => args.run(),
            Self::Pad(args) => args.run(saved),
        }
    }
}

/// Find a lexicographically popular matching, or show that there is none (exit code 1)
#[derive(clap::Args)]
#[command(
    mut_args = showing(&[Key::TimeLimit]),
    override_usage = "popmatch lex find [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch lex find market.json --time-limit 60"
)]
pub struct Find {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write the matching to this .csv, .json or .xlsx file [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Find {
    fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        let (format, output) =
            (terminal::matching_format(&self.output)?, Output::open(&self.output, &source.inputs)?);
        source.use_only(&[Key::TimeLimit]);
        let (request, market) = (source.request()?, source.market()?);
        let mut budget = terminal::budget("searching:", "conflicts");
        request.limit(&mut budget);
        let search = lexpop::find(&matching_market::lex::instance(&market)?, &mut budget)?;
        drop(budget);
        let (answer, text) = match search {
            Search::Found(pairs) => {
                let matching = Matching::new(&market, &pairs)?;
                output.write(|out| matching.write(format, out))?;
                (Answer::Yes, format!("lexicographically popular: {}", matching.summary()))
            }
            Search::NoneExists => {
                (Answer::No, "no: this market has no lexicographically popular matching".to_owned())
            }
            Search::Undecided => {
                (Answer::Undecided, "undecided: the time limit ended the search".to_owned())
            }
        };
        terminal::remark(text);
        Ok(answer)
    }
}

/// A gadget of capacities alone.
fn write(
    outputs: &Outputs,
    graph: &BMatching,
    matching: &ElementSet,
    rival: Option<(&Option<PathBuf>, ElementSet)>,
    inputs: &[PathBuf],
) -> Outcome {
    let (description, draw) =
        (matching_market::lex::describe_b_matching(graph)?, &|set: &_| graph.to_dot(set));
    outputs.write(Gadget { description, matching, draw, rival }, inputs)
}

/// Write the seven-agent market that has no lexicographically popular matching
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  popmatch lex example -q 2 --dummies -o example.json --dot example.dot"
)]
pub struct Example {
    /// The capacity of the agent x
    #[arg(short, long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    q: u32,
    /// Add the q dummies, with which it has exactly one
    #[arg(long)]
    dummies: bool,
    #[command(flatten)]
    outputs: Outputs,
}

impl Example {
    fn run(&self) -> Outcome {
        let (gadget, matching) = gadgets::example(self.q as usize, self.dummies);
        write(&self.outputs, &gadget, &matching, None, &[])
    }
}

/// Write the market whose one candidate matching is dominated exactly if an exact cover exists
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  popmatch lex from-x3c --elements 6 --no-cover -o hard.json --matching candidate.csv"
)]
pub struct FromX3c {
    /// A set of three numbers on each line, with each of 1 to 3n in exactly three sets
    #[arg(value_name = "SETS", required_unless_present = "elements", conflicts_with_all = ["elements", "no_cover", "seed"])]
    sets: Option<PathBuf>,
    /// In place of a file, draw an instance with this many elements and an exact cover
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=30_000))]
    elements: Option<u32>,
    /// Draw one without an exact cover
    #[arg(long)]
    no_cover: bool,
    /// The seed of the draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Also write the dominating matching that an exact cover gives
    #[arg(long, value_name = "FILE")]
    rival: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

impl FromX3c {
    fn run(&self) -> Outcome {
        let (elements, budget) = (
            self.elements.unwrap_or(0) as usize,
            &mut terminal::budget("looking for a cover:", "steps"),
        );
        let x3c = match &self.sets {
            Some(path) => gadget::read(path)?,
            None if self.no_cover => X3c::without_cover(elements, self.seed, budget)?,
            None => X3c::with_cover(elements, self.seed)?,
        };
        let reduction = Reduction::new(&x3c);
        let rival = match self.rival.as_ref().map(|_| x3c.solve(budget)).transpose()? {
            Some(None) => {
                return Err(Failure::Usage(
                    "this instance has no exact cover, and so no rival; leave out --rival"
                        .to_owned(),
                ));
            }
            Some(Some(cover)) => Some((&self.rival, reduction.rival(&cover)?)),
            None => None,
        };
        let (graph, candidate) = (reduction.b_matching(), reduction.candidate());
        write(&self.outputs, graph, candidate, rival, self.sets.as_slice())
    }
}

/// Pad a market with dummies, so that all capacities equal the largest
///
/// Padding does not always keep a lexicographically popular matching popular, so verify the result.
#[derive(clap::Args)]
#[command(
    mut_args = showing(&[]),
    override_usage = "popmatch lex pad [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch lex pad example.json -o padded.json"
)]
pub struct Pad {
    /// A market with capacities alone. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// A matching of the market, which --matching and --dot show with the dummies added
    #[arg(long, value_name = "FILE")]
    extend: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    source: MarketOptions,
}

impl Pad {
    fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        source.inputs.extend(self.extend.clone());
        source.use_only(&[]);
        let market = source.market()?;
        let matching = match &self.extend {
            Some(path) => Matching::from_names(&market, &source.pairs(path)?)?.pairs().clone(),
            None => ElementSet::new(),
        };
        let padding = gadgets::Padding::new(&matching_market::lex::b_matching(&market)?)?;
        let extended = padding.extend(&matching);
        write(&self.outputs, padding.b_matching(), &extended, None, &source.inputs)
    }
}
