//! What the commands share that write a gadget.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use matching_market::{Description, ElementSet, Input, Market, Matching, Side, Ties};

use super::convert::Destination;
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output};

/// Parses the problem that a reduction starts from.
pub fn read<T: FromStr<Err: Display>>(path: &Path) -> Result<T, Failure> {
    let input = match terminal::file(&Some(path.to_owned())) {
        Some(_) => Input::open(path)?,
        None => Input::from_reader("standard input", std::io::stdin())?,
    };
    let parsed = input.into_string()?.parse();
    parsed.map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))
}

/// A market with a matching of its own.
pub struct Gadget<'a> {
    pub description: Description,
    pub matching: &'a ElementSet,
    /// Draws it for Graphviz, with this matching.
    pub draw: &'a dyn Fn(&ElementSet) -> String,
    /// One more matching, with the option that asks for it.
    pub rival: Option<(&'a Option<PathBuf>, ElementSet)>,
}

/// Where a gadget goes.
#[derive(clap::Args)]
pub struct Outputs {
    #[command(flatten)]
    pub destination: Destination,
    /// Also write the gadget's own matching to this file
    #[arg(long, value_name = "FILE")]
    matching: Option<PathBuf>,
    /// Also draw the gadget for Graphviz, with the ranks on the edges and the matching in bold
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
}

impl Outputs {
    pub fn write(&self, gadget: Gadget, inputs: &[PathBuf]) -> Outcome {
        let Gadget { description, matching, draw, rival } = gadget;
        let (rival_path, rival) = rival.unwrap_or((&None, ElementSet::new()));
        terminal::require_distinct(
            self.destination.path(),
            &[&self.matching, &self.dot, rival_path],
        )?;
        let market = Market::new(description.clone(), Ties::Refuse)?;
        let mut outputs = Vec::new();
        for (path, matching) in [(&self.matching, matching), (rival_path, &rival)] {
            if let Some(mut output) = Output::optional(path, inputs)? {
                output.fill(|out| {
                    Matching::new(&market, matching)?.write(terminal::matching_format(path)?, out)
                })?;
                outputs.push(output);
            }
        }
        if let Some(mut output) = Output::optional(&self.dot, inputs)? {
            output.fill(|out| Ok(out.write_all(draw(matching).as_bytes())?))?;
            outputs.push(output);
        }
        let (output, format) = self.destination.open(inputs)?;
        output.write(|out| format.write(&description, out))?;
        outputs.into_iter().try_for_each(Output::commit)?;
        let agents: usize = Side::BOTH.iter().map(|&side| market.agents(side).len()).sum();
        terminal::remark(format_args!("{agents} agents, {} edges", market.core().size()));
        Ok(Answer::Yes)
    }
}
