//! What the step "Take away" offers.

use matching_market::{Budget, Key, MatchingFormat, Report, Setting, Side};
use serde::Deserialize;

use crate::decide::Solved;
use crate::job::{Entry, Files, Job};
use crate::wording::{Problem, spell};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Workbook,
    People,
    Reasons,
    Report,
    Certificate,
    Options,
}

#[derive(Deserialize)]
pub(crate) struct Wanted {
    pub(crate) job: Job,
    kind: Kind,
}

pub(crate) fn make(
    files: &Files,
    wanted: Wanted,
    solved: &Solved,
    budget: &mut Budget,
) -> Result<Vec<u8>, Problem> {
    let Wanted { job, kind } = wanted;
    let (allocation, mut out) = (&solved.allocation, Vec::new());
    match kind {
        Kind::Workbook => allocation.write(MatchingFormat::Xlsx, &mut out)?,
        Kind::People => allocation.write_people(MatchingFormat::CsvWithBom, &mut out)?,
        Kind::Reasons => {
            let mut explainer = allocation.explainer()?.anonymous(true);
            explainer.write_all(Side::Left, MatchingFormat::Xlsx, &mut out)?;
        }
        Kind::Report => Report::of(allocation, budget)?
            .worded(spell)
            .with_files(job.tables()?.into_iter().map(|(_, entry)| path(entry)))
            .write(&mut out)?,
        Kind::Certificate => allocation.write_certificate(&mut out)?,
        Kind::Options => out = options(files, &job, solved)?.into_bytes(),
    }
    Ok(out)
}

/// An entry as the command line names it.
fn path(Entry { file, sheet, .. }: &Entry) -> String {
    // These would pass for an option, or for a file of them.
    let folder = if file.starts_with(['-', '@']) { "./" } else { "" };
    match sheet {
        Some(sheet) => format!("{folder}{file}#{sheet}"),
        None => format!("{folder}{file}"),
    }
}

/// The options with which `popmatch solve` gives the same result, with nothing left to detect.
fn options(files: &Files, job: &Job, solved: &Solved) -> Result<String, Problem> {
    let mut lines = Vec::new();
    for (key, entry) in job.tables()? {
        lines.push(match key {
            Key::Market => shlex::try_quote(&path(entry)).map_err(Problem::plain)?.into_owned(),
            _ => key.to(path(entry)).to_option(),
        });
    }
    let is_stated_below = |key: Key| key.is_of_reading() || matches!(key, Key::Ties | Key::Seed);
    let given = job.market_settings()?.into_iter().filter(|one| !is_stated_below(one.key()));
    let inspection = job.source(files)?.inspect()?;
    let reading = inspection.reading().statements().iter().map(Setting::from);
    lines.extend(given.chain(reading).chain(solved.choices()).map(|setting| setting.to_option()));
    Ok(lines.join("\n") + "\n")
}
