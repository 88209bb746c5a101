//! What the step "Take away" offers.

use matching_market::options::spec;
use matching_market::{Budget, MatchingFormat, Odds, Report, Setting, Side};
use serde::Deserialize;
use tsify::Tsify;

use crate::decide::Solved;
use crate::job::Job;
use crate::labels::spell;
use crate::problem::Problem;

#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Workbook,
    People,
    Changes,
    Reasons,
    Report,
    Certificate,
    Options,
    Odds,
}

/// The page has one thread, so it draws fewer lotteries than the command does.
const DRAWS: u32 = 200;

#[derive(Deserialize, Tsify)]
pub(crate) struct Wanted {
    pub(crate) job: Job,
    kind: Kind,
}

pub(crate) fn make(
    wanted: &Wanted,
    solved: &Solved,
    budget: &mut Budget,
) -> Result<Vec<u8>, Problem> {
    let (Solved { job, allocation }, mut out) = (solved, Vec::new());
    let files = job.settings().filter(|setting| spec(setting.key()).is_market_file());
    match wanted.kind {
        Kind::Workbook => allocation.write(MatchingFormat::Xlsx, &mut out)?,
        Kind::People => allocation.write_people(MatchingFormat::Csv, &mut out)?,
        Kind::Changes => allocation.write_changes(MatchingFormat::Csv, &mut out)?,
        Kind::Reasons => {
            allocation.explainer()?.write_all(Side::Left, MatchingFormat::Xlsx, &mut out)?
        }
        Kind::Report => Report::of(allocation, budget)?
            .worded(spell)
            .with_files(files.filter_map(Setting::value))
            .write(&mut out)?,
        Kind::Certificate => allocation.write_certificate(&mut out)?,
        Kind::Odds => {
            Odds::of(job, &job.read()?, DRAWS, budget)?.write(MatchingFormat::Xlsx, &mut out)?
        }
        Kind::Options => {
            let resolved = job.resolve(allocation.market())?;
            out = resolved.with_reading_of(&job.inspect()?.0).to_string().into_bytes();
        }
    }
    Ok(out)
}
