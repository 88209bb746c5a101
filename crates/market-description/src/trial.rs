//! Reading the tables under some options, and trying each remedy before it is offered.

use std::collections::VecDeque;

use kernel::Side;
use market_files::Error;
use market_files::remedy::Remedy;
use market_files::statement::{Role, Statement, TableKind};
use market_model::Written;
use table_reading::settings::{Options, Settings};
use table_reading::sheets::Sheets;
use table_reading::table::{Table, Tableset};

use crate::building;
use crate::judge::judged::Objection;
use crate::judge::{self, Excused};

/// How many remedies are tried for one stop, and how many are offered.
const MOST_TRIED: usize = 16;
const MOST_OFFERED: usize = 8;

/// Looking past a remedy's next question may take so many readings, of so many cells in all.
const READINGS_AHEAD: usize = 100;
const CELLS_AHEAD: usize = 2_000_000;
const QUESTIONS_AHEAD: usize = 8;

/// One reading of the tables, as far as it came.
struct Attempt {
    pub(crate) tables: Tableset,
    outcome: Result<Written, Stop>,
    /// What speaks against columns that were stated.
    objections: Vec<Error>,
}

enum Stop {
    /// The tables gave no market.
    Fault(Error),
    /// They gave one that looks wrong.
    Objection(Error),
}

/// What comes of following a remedy.
enum Fate {
    Gives(Box<Written>),
    Asks,
    Stops(Error),
    /// It changes nothing, or its market fails the judgement for this reason.
    Misleads(Option<Error>),
}

impl Attempt {
    /// With `excused`, it is the trial of a remedy.
    fn new(sheets: &Sheets, options: Options, excused: Option<&Excused>) -> Result<Self, Error> {
        let mut settings = Settings::new(options)?;
        let mut tables = sheets.lay_out(&mut settings)?;
        let built = tables.read(&settings).and_then(|()| building::build(&tables, &settings));
        let mut objections = Vec::new();
        let outcome = built.map_err(Stop::Fault).and_then(|mut market| {
            let mut doubt = None;
            for Objection { error, is_about_a_statement } in
                judge::judge(&tables, &mut market, &settings, excused)
            {
                if is_about_a_statement {
                    objections.push(error)
                } else {
                    doubt = doubt.or(Some(error))
                }
            }
            doubt.map_or(Ok(market), |error| Err(Stop::Objection(error)))
        });
        Ok(Self { tables, outcome, objections })
    }
}

/// The tables with their roles, and their market or an error whose remedies have been tried.
pub fn read(
    sheets: &Sheets,
    options: &Options,
) -> Result<(Tableset, Result<Written, Error>), Error> {
    let Attempt { tables, outcome, objections } = Attempt::new(sheets, options.clone(), None)?;
    let outcome = match outcome {
        Ok(mut market) => {
            market.origin.notes.extend(objections.iter().map(Error::to_warning));
            Ok(market)
        }
        Err(Stop::Fault(error) | Stop::Objection(error)) => {
            Err(Trial::new(sheets, &tables).settle(error, options))
        }
    };
    Ok((tables, outcome))
}

/// The market that the tables give, with the first remedy for each stop on the way.
pub(crate) fn likeliest(sheets: &Sheets) -> Option<Written> {
    let mut options = Options::default();
    for _ in 0..QUESTIONS_AHEAD {
        match read(sheets, &options).ok()?.1 {
            Ok(market) => return Some(market),
            Err(error) => options = following(&options, error.remedies().first()?),
        }
    }
    None
}

fn is_about_a_table(remedy: &Remedy) -> bool {
    remedy.reading().statements().iter().any(|statement| statement.table().is_some())
}

fn following(options: &Options, remedy: &Remedy) -> Options {
    let mut options = options.clone();
    options.reading.extend(remedy.reading().clone());
    options
}

struct Trial<'a> {
    sheets: &'a Sheets,
    /// As they were first read.
    tables: &'a Tableset,
    readings_ahead: usize,
}

impl<'a> Trial<'a> {
    fn new(sheets: &'a Sheets, tables: &'a Tableset) -> Self {
        let cells: usize = tables.all().map(|table| table.grid.len() * table.width()).sum();
        Self { sheets, tables, readings_ahead: READINGS_AHEAD.min(CELLS_AHEAD / cells.max(1)) }
    }

    /// Keeps the remedies that survive, each with what it gives. What speaks against the others has
    /// remedies of its own, which are tried in their turn, and it takes the error's place if none survives.
    fn settle(mut self, mut error: Error, options: &Options) -> Error {
        let proposed = error.take_remedies();
        let mut waiting =
            VecDeque::from_iter(proposed.iter().map(|it| (it.clone(), error.clone())));
        let (mut tried, mut markets, mut first_objection) = (Vec::new(), Vec::new(), None);
        let (mut offered, mut last_resorts) = (Vec::new(), Vec::new());
        while let Some((remedy, answered)) =
            waiting.pop_front().filter(|_| tried.len() < MOST_TRIED)
        {
            if tried.contains(remedy.reading()) {
                continue;
            }
            tried.push(remedy.reading().clone());
            match self.fate(&remedy, &proposed, &answered, options, QUESTIONS_AHEAD) {
                Fate::Gives(market)
                    if markets.iter().any(|known| market.has_the_lists_of(known)) => {}
                Fate::Gives(market) => {
                    let preview = preview(&market, &remedy);
                    offered.push(remedy.with_preview(preview));
                    markets.push(*market);
                }
                Fate::Asks => offered.push(remedy.with_preview("leads to another question")),
                Fate::Stops(fault) => {
                    let place = fault.place().or(fault.file()).unwrap_or("another place");
                    last_resorts
                        .push(remedy.with_preview(format!("then stops at a fault in {place}")));
                }
                Fate::Misleads(None) => {}
                Fate::Misleads(Some(mut objection)) => {
                    waiting.extend(
                        objection.take_remedies().into_iter().map(|it| (it, objection.clone())),
                    );
                    first_objection.get_or_insert(objection);
                }
            }
        }
        offered.append(&mut last_resorts);
        let is_proposed = |one: &Remedy| proposed.iter().any(|it| it.reading() == one.reading());
        let stop = first_objection.filter(|_| !offered.iter().any(is_proposed)).unwrap_or(error);
        offered.into_iter().take(MOST_OFFERED).fold(stop, Error::with_remedy)
    }

    /// Follows one of the remedies for an error, and up to `ahead` further questions.
    fn fate(
        &mut self,
        remedy: &Remedy,
        rivals: &[Remedy],
        error: &Error,
        options: &Options,
        ahead: usize,
    ) -> Fate {
        let (options, excused) = (following(options, remedy), self.excused(remedy, rivals));
        let Ok(attempt) = Attempt::new(self.sheets, options.clone(), Some(&excused)) else {
            return Fate::Misleads(None);
        };
        // What the user has stated is not held against a remedy for a word.
        let is_to_blame =
            is_about_a_table(remedy) || !self.tables.all().any(Table::states_preferences);
        if let Some(objection) = attempt.objections.into_iter().next().filter(|_| is_to_blame) {
            return Fate::Misleads(Some(objection));
        }
        let is_stated = attempt.tables.all().any(Table::states_preferences);
        let next = match attempt.outcome {
            Ok(market) => return Fate::Gives(Box::new(market)),
            Err(Stop::Fault(next) | Stop::Objection(next))
                if next.diagnostic() == error.diagnostic() =>
            {
                return Fate::Misleads(None);
            }
            Err(Stop::Fault(next)) if next.remedies().is_empty() => return Fate::Stops(next),
            Err(Stop::Fault(next) | Stop::Objection(next)) => next,
        };
        let Some(ahead) = ahead.checked_sub(1) else { return Fate::Asks };
        let mut questions = vec![next.clone()];
        for turn in 0..MOST_OFFERED {
            let Some(asked) = questions.get(turn).cloned() else { break };
            for further in asked.remedies() {
                let Some(left) = self.readings_ahead.checked_sub(1) else { return Fate::Asks };
                self.readings_ahead = left;
                match self.fate(further, next.remedies(), &asked, &options, ahead) {
                    // No answer about a word mends the columns that this remedy has stated.
                    Fate::Misleads(Some(objection)) if is_stated && !is_about_a_table(further) => {
                        return Fate::Misleads(Some(objection));
                    }
                    Fate::Misleads(objection) => {
                        questions.extend(objection.filter(|_| !is_stated && turn == 0))
                    }
                    _ => return Fate::Asks,
                }
            }
        }
        Fate::Misleads(None)
    }

    /// To choose between two sets of columns is to leave the other out on purpose.
    fn excused(&self, remedy: &Remedy, rivals: &[Remedy]) -> Excused {
        let columns = |remedy: &Remedy| {
            let mut all = Excused::new();
            for statement in remedy.reading().statements() {
                let Statement::Column(id, role, text) = statement else { continue };
                let tables = self.tables.all().filter(|table| table.id == *id);
                all.extend(tables.flat_map(|it| it.selected(*role, text)).map(|at| (*id, at)));
            }
            all
        };
        let own = columns(remedy);
        rivals.iter().map(columns).filter(|other| other.is_disjoint(&own)).flatten().collect()
    }
}

/// The number of places, and the first list of the side that the remedy is about.
fn preview(market: &Written, remedy: &Remedy) -> String {
    let statements = remedy.reading().statements();
    let is_of_right = statements.iter().any(|it| it.table() == Some(TableKind::Right.into()));
    let side = if is_of_right { Side::Right } else { Side::Left };
    let is_of_seats =
        statements.iter().any(|it| matches!(it, Statement::Column(_, Role::Capacity, _)));
    judge::outline(market, side, is_of_seats)
}
