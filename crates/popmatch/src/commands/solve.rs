use std::path::PathBuf;

use matching_market::{Job, MatchingFormat};

use super::announce;
use crate::options::{FOR_SOLVING, MarketOptions, showing};
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, Output};

/// Find a matching, check its certificate, and write it
#[derive(clap::Args)]
#[command(
    mut_args = showing(FOR_SOLVING),
    override_usage = "popmatch solve [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch solve market.json -o matching.csv --certificate proof.json\n  popmatch solve --left responses.csv --capacities projects.csv -o allocation.xlsx"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write the matching to this .csv, .json or .xlsx file [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Start each CSV file with a byte-order mark, so that Excel keeps its accents; those of --people and --changes always have one
    #[arg(long, hide_short_help = true)]
    bom: bool,
    /// Write the certificate to this JSON file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write a row for each applicant, with a message to send, to this .csv or .xlsx file
    #[arg(long, value_name = "FILE")]
    people: Option<PathBuf>,
    /// Write each place's waiting list to this .csv or .xlsx file
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    waiting: Option<PathBuf>,
    /// With --after or --keep, write a row for each applicant whose seats changed to this .csv or .xlsx file
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    changes: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        source.use_only(FOR_SOLVING);
        let request = source.request()?;
        // A wrong option is told before a large market is read.
        request.check()?;
        let [format, for_people, for_waiting, for_changes] = self.formats()?;
        terminal::require_distinct(
            &self.output,
            &[&self.certificate, &self.people, &self.waiting, &self.changes],
        )?;
        let mut output = Output::open(&self.output, &source.inputs)?;
        let mut proof = Output::optional(&self.certificate, &source.inputs)?;
        let mut people = Output::optional(&self.people, &source.inputs)?;
        let mut waiting = Output::optional(&self.waiting, &source.inputs)?;
        let mut changes = Output::optional(&self.changes, &source.inputs)?;

        let allocation = announce::allocate(&source.market()?, &request, None)?;

        // No file is replaced until all are complete. Standard output cannot be taken back, so it comes last.
        if let Some(proof) = &mut proof {
            proof.fill(|out| allocation.write_certificate(out))?;
        }
        if let Some(people) = &mut people {
            people.fill(|out| allocation.write_people(for_people, out))?;
        }
        if let Some(waiting) = &mut waiting {
            waiting.fill(|out| allocation.write_waiting(for_waiting, out))?;
        }
        if let Some(changes) = &mut changes {
            changes.fill(|out| allocation.write_changes(for_changes, out))?;
        }
        output.fill(|out| allocation.write(format, out))?;
        [Some(output), proof, people, waiting, changes]
            .into_iter()
            .flatten()
            .try_for_each(Output::commit)?;

        let answer = announce::sum_up(&allocation, &request)?;
        // The process ends here, which frees a large market sooner than its destructor would.
        std::mem::forget(allocation);
        Ok(answer)
    }

    /// The formats of the matching, the people, the waiting lists and the changes.
    fn formats(&self) -> Result<[MatchingFormat; 4], Failure> {
        let (paths, mut formats) =
            ([&self.output, &self.people, &self.waiting, &self.changes], [MatchingFormat::Csv; 4]);
        for (format, path) in formats.iter_mut().zip(paths) {
            *format = terminal::matching_format(path)?;
        }
        let has_a_list_as_csv =
            (1..4).any(|at| paths[at].is_some() && formats[at] == MatchingFormat::Csv);
        if formats[1..].contains(&MatchingFormat::Json) {
            return Err(Failure::Usage(
                "--people, --waiting and --changes write .csv or .xlsx".to_owned(),
            ));
        }
        if !has_a_list_as_csv {
            terminal::with_bom(formats[0], self.bom)?;
        }
        Ok(formats.map(|format| terminal::with_bom(format, self.bom).unwrap_or(format)))
    }
}
