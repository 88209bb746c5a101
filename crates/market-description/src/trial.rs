//! Reading the tables under some options, and trying each answer to a question before it is offered.

use kernel::Side;
use market_files::Error;
use market_files::remedy::Remedy;
use market_files::statement::{Role, Statement, TableKind};
use market_model::Written;
use table_reading::settings::{Options, Settings};
use table_reading::sheets::Sheets;
use table_reading::table::Tableset;

use crate::{building, outline};

/// How many answers to one question are tried, and how many are offered.
const MOST_TRIED: usize = 16;
const MOST_OFFERED: usize = 8;

/// So many further questions get their likeliest answers, to show what an answer gives.
const QUESTIONS_AHEAD: usize = 8;

/// The tables with their roles, and their market or why the reading stopped.
type Attempt = (Tableset, Result<Written, Error>);

fn attempt(sheets: &Sheets, options: Options) -> Result<Attempt, Error> {
    let mut settings = Settings::new(options)?;
    let mut tables = sheets.lay_out(&mut settings)?;
    let mut outcome = tables.read(&settings).and_then(|()| building::build(&tables, &settings));
    if let Ok(market) = &mut outcome
        && let Some(left) = tables.left.as_ref().filter(|_| !tables.declares_places())
    {
        let note = outline::places(left, market);
        market.origin.notes.push(note);
    }
    Ok((tables, outcome))
}

/// Reads the tables. If that raises a question, each of its answers says what it gives.
pub fn read(sheets: &Sheets, options: &Options) -> Result<Attempt, Error> {
    let (tables, outcome) = attempt(sheets, options.clone())?;
    Ok((tables, outcome.map_err(|question| with_previews(sheets, options, question))))
}

/// The market that the tables give with the likeliest answer to each question.
pub(crate) fn likeliest(sheets: &Sheets) -> Option<Written> {
    match follow(sheets, Options::default(), None) {
        Fate::Gives { market, .. } => Some(*market),
        _ => None,
    }
}

/// What comes of an answer.
enum Fate {
    Gives {
        market: Box<Written>,
        asks_more: bool,
    },
    /// The questions go on beyond those that were followed.
    Asks,
    Stops {
        fault: Error,
        asks_more: bool,
    },
    /// It contradicts an option, or leaves the question as it was.
    Fails,
}

fn with_answer(options: &Options, answer: &Remedy) -> Options {
    let mut options = options.clone();
    options.reading.extend(answer.reading().clone());
    options
}

fn follow(sheets: &Sheets, mut options: Options, answered: Option<&Error>) -> Fate {
    for turn in 0..QUESTIONS_AHEAD {
        let asks_more = turn > 0;
        let next = match attempt(sheets, options.clone()) {
            Ok((_, Ok(market))) => return Fate::Gives { market: Box::new(market), asks_more },
            Ok((_, Err(next))) => next,
            Err(_) if asks_more => return Fate::Asks,
            Err(_) => return Fate::Fails,
        };
        if answered.is_some_and(|question| question.diagnostic() == next.diagnostic()) {
            return Fate::Fails;
        }
        match next.remedies().first() {
            Some(answer) => options = with_answer(&options, answer),
            None => return Fate::Stops { fault: next, asks_more },
        }
    }
    Fate::Asks
}

/// Keeps the answers that lead on, with those that give a market first, and no market twice.
fn with_previews(sheets: &Sheets, options: &Options, mut question: Error) -> Error {
    let (mut markets, mut offered, mut last_resorts) =
        (Vec::<Written>::new(), Vec::new(), Vec::new());
    for answer in question.take_remedies().into_iter().take(MOST_TRIED) {
        // An answer about the file as such cannot be tried on cells that are already read.
        if answer.reading().statements().is_empty() {
            offered.push(answer);
            continue;
        }
        // Leaving a column out says less than any role, even one that gives the same lists.
        let only_ignores =
            matches!(answer.reading().statements(), [Statement::Column(_, Role::Ignore, _)]);
        match follow(sheets, with_answer(options, &answer), Some(&question)) {
            Fate::Gives { market, .. }
                if !only_ignores && markets.iter().any(|it| market.has_the_lists_of(it)) => {}
            Fate::Gives { market, asks_more } => {
                let gives = preview(&market, &answer);
                offered.push(answer.with_preview(match asks_more {
                    true => format!("leads to another question, whose first answer {gives}"),
                    false => gives,
                }));
                markets.push(*market);
            }
            Fate::Asks | Fate::Stops { asks_more: true, .. } => {
                last_resorts.push(answer.with_preview("leads to another question"))
            }
            Fate::Stops { fault, .. } => {
                let place = fault.place().or(fault.file()).unwrap_or("another place");
                last_resorts.push(answer.with_preview(format!("then stops at a fault in {place}")));
            }
            Fate::Fails => {}
        }
    }
    offered.into_iter().chain(last_resorts).take(MOST_OFFERED).fold(question, Error::with_remedy)
}

/// The number of places, and the first list of the side that the remedy is about.
fn preview(market: &Written, remedy: &Remedy) -> String {
    let statements = remedy.reading().statements();
    let is_of_right = statements.iter().any(|it| it.table() == Some(TableKind::Right.into()));
    let side = if is_of_right { Side::Right } else { Side::Left };
    let is_of_seats =
        statements.iter().any(|it| matches!(it, Statement::Column(_, Role::Capacity, _)));
    outline::outline(market, side, is_of_seats)
}
