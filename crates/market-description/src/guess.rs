//! A first guess at what each of a heap of files holds, for a person to confirm.

use std::sync::Arc;

use kernel::Side;
use market_files::cells::{Grid, have_one_heading};
use market_files::statement::TableKind;
use market_files::{Error, Input, Key};
use market_model::announcement::is_our_workbook;
use market_model::formats::{self, Contents};
use table_reading::purpose::{Purpose, headings, turn};
use table_reading::sampling::{SAMPLE, is_most};
use table_reading::sheets::Sheets;
use table_reading::vocabulary::{LIST, NAME, PART_OF_NAME, PERSON, PLACE, RANK, SUPERVISOR, Words};

use crate::trial;

/// A cell with so many words is no name.
const A_SENTENCE: usize = 5;

/// A file, or one sheet of it, with its likely role.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The sheet, if the file has several.
    pub sheet: Option<String>,
    /// What to add it as, or `None` if it seems of no use.
    pub key: Option<Key>,
    /// Why it has no key, if a person should know.
    pub doubt: Option<Doubt>,
}

/// What keeps a table from getting a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// It is running text.
    NoTable,
    /// Nothing confirms any role.
    Role,
    /// It has the headings of the applicants' sheet in its workbook, and may hold more of their rows.
    GoesOn,
}

/// What a table's own name and cells tell.
enum Likely {
    Is(Option<Key>),
    InDoubt(Doubt),
    /// Whose they are depends on the other tables.
    Preferences(Option<Side>),
}

fn is_about_a_person(heading: &Words) -> bool {
    let lists = [NAME, PART_OF_NAME, PERSON, "forename class group form house"];
    let is_a_wish = heading.numbered().is_some() || heading.has(RANK) || heading.has(LIST);
    !is_a_wish && (heading.is_aside() || lists.iter().any(|list| heading.has(list)))
}

/// Whether it is text, most of whose words stand in sentences, with no row of headings above them.
fn is_running_text(grid: &Grid) -> bool {
    let rows = grid.rows(0).take(SAMPLE);
    let lengths =
        rows.clone().flat_map(|row| row.cells()).map(|cell| cell.split_whitespace().count());
    let in_sentences = lengths.clone().filter(|&words| words >= A_SENTENCE).sum();
    let has_columns = is_most(
        rows.clone().filter(|row| row.len() > 1 && row.len() == grid.width()).count(),
        rows.clone().count(),
    );
    let has_full_stops =
        rows.clone().any(|row| row.filled().last().is_some_and(|cell| cell.ends_with(['.', '!'])));
    grid.sheet.is_none()
        && is_most(in_sentences, lengths.sum())
        && !has_columns
        && has_full_stops
        && grid.row(0).filled().nth(2).is_none()
}

fn likely(name: &str, grid: &Grid) -> Likely {
    if is_running_text(grid) {
        return Likely::InDoubt(Doubt::NoTable);
    }
    let (words, headings) = (Words::of(name), headings(grid));
    let starts_with = |list| headings.first().is_some_and(|heading| heading.has(list));
    let has_our_headings = |own: [&str; 3]| grid.row(0).cells().take(3).eq(own);
    let is_roster = words.has("roster class register enrolment enrollment");
    let purpose = match Purpose::of(name, grid) {
        // A file's name tells less than a sheet's, so its headings get a say.
        Purpose::Preferences(_) if headings.iter().all(is_about_a_person) => {
            Purpose::Attributes(None)
        }
        Purpose::Preferences(_)
            if headings.len() == 2 && starts_with(PLACE) && headings[1].has(SUPERVISOR) =>
        {
            Purpose::Capacities(None)
        }
        Purpose::Capacities(_)
            if starts_with(SUPERVISOR) && !headings.iter().any(|one| one.has(PLACE)) =>
        {
            Purpose::Supervisors
        }
        Purpose::Preferences(None) if starts_with(SUPERVISOR) => {
            Purpose::Preferences(Some(Side::Right))
        }
        purpose => purpose,
    };
    Likely::Is(Some(match purpose {
        _ if has_our_headings(["left", "right", "left_rank"])
            && !words.has("promised promises fixed") =>
        {
            Key::After
        }
        _ if has_our_headings(["place", "position", "applicant"]) => Key::AfterWaiting,
        _ if words.has("withdrawn withdrawals") => Key::WithoutFile,
        _ if words.has("promised promises fixed") => Key::Fix,
        Purpose::Remarks | Purpose::Attributes(_) if is_roster => Key::Roster,
        Purpose::Remarks => return Likely::Is(None),
        Purpose::Forbidden => Key::Forbid,
        Purpose::Groups(key) => key,
        Purpose::Attributes(Some(Side::Right)) => Key::RightAttributes,
        Purpose::Attributes(_) => Key::Attributes,
        Purpose::Supervisors => Key::Supervisors,
        Purpose::Capacities(_) if starts_with(PERSON) => Key::LeftCapacities,
        Purpose::Capacities(_) => Key::Capacities,
        Purpose::Preferences(side) => return Likely::Preferences(side),
    }))
}

/// One table among the files.
struct Found {
    file: String,
    sheet: Option<String>,
    grid: Arc<Grid>,
    likely: Likely,
}

fn tables_of(input: Input) -> Result<Vec<Found>, Error> {
    let file = input.name.clone();
    let whole_file = |key| {
        vec![Found {
            file: file.clone(),
            sheet: None,
            grid: Arc::default(),
            likely: Likely::Is(Some(key)),
        }]
    };
    let Contents::Tables(grids) = formats::read(input, &mut Vec::new())? else {
        return Ok(whole_file(Key::Market));
    };
    if is_our_workbook(&grids) {
        return Ok(whole_file(Key::After));
    }
    let has_several = grids.len() > 1;
    let guess = |grid: Grid| {
        let sheet = grid.sheet.clone().filter(|_| has_several);
        Found {
            file: file.clone(),
            likely: likely(sheet.as_deref().unwrap_or(&file), &grid),
            sheet,
            grid: grid.into(),
        }
    };
    Ok(grids.into_iter().map(guess).collect())
}

/// Which of two tables of preferences is the applicants', if they make a market in which the places rank someone.
/// Where both ways do, it is the way with at least as many applicants as places.
fn applicants_among(mut sheets: Sheets, [one, other]: [&Found; 2]) -> Option<usize> {
    let mut merit = |sides: [&Found; 2]| {
        sheets.preferences = sides.map(|table| Some(Arc::clone(&table.grid)));
        let market =
            trial::likeliest(&sheets).filter(|it| !it.sides[Side::Right].lists.items.is_empty())?;
        Some(market.sides[Side::Left].names.len() >= market.place_names().len())
    };
    let is_of_applicants = matches!(one.likely, Likely::Preferences(Some(Side::Left)));
    let merits = [merit([one, other]), if is_of_applicants { None } else { merit([other, one]) }];
    merits[0].or(merits[1]).map(|_| usize::from(merits[1] > merits[0]))
}

/// For each file: its tables with their likely roles, or why it cannot be read.
pub fn roles(inputs: impl IntoIterator<Item = Input>) -> Vec<Result<Vec<Guess>, Error>> {
    let mut files = Vec::from_iter(inputs.into_iter().map(tables_of));
    let (mut preferences, mut facts) = (Vec::new(), Sheets::default());
    for table in files.iter_mut().flatten().flatten() {
        let grid = Arc::clone(&table.grid);
        match table.likely {
            Likely::Preferences(side) => preferences.push((turn(side), table)),
            Likely::Is(Some(Key::Capacities)) => facts.add(TableKind::Capacities, None, grid),
            Likely::Is(Some(Key::Supervisors)) => {
                facts.add(TableKind::Supervisors, Some(Side::Right), grid)
            }
            Likely::Is(_) | Likely::InDoubt(_) => {}
        }
    }
    preferences.sort_by_key(|&(turn, _)| turn);
    deal_sides(preferences.into_iter().map(|it| it.1).collect(), facts);
    let guess = |Found { sheet, likely, .. }| match likely {
        Likely::Is(key) => Guess { sheet, key, doubt: None },
        Likely::InDoubt(doubt) => Guess { sheet, key: None, doubt: Some(doubt) },
        Likely::Preferences(_) => Guess { sheet, key: None, doubt: Some(Doubt::Role) },
    };
    files.into_iter().map(|tables| Ok(tables?.into_iter().map(guess).collect())).collect()
}

/// The first table of preferences is the applicants'. A second is the places' only if their names confirm it.
fn deal_sides(mut tables: Vec<&mut Found>, facts: Sheets) {
    let applicants = tables.get(1).and_then(|second| applicants_among(facts, [tables[0], second]));
    if let Some(at) = applicants {
        tables.swap(0, at);
        tables[1].likely = Likely::Is(Some(Key::Right));
    }
    let Some((left, others)) = tables.split_first_mut() else { return };
    left.likely = Likely::Is(Some(Key::Left));
    for other in others.iter_mut().skip(usize::from(applicants.is_some())) {
        if other.file == left.file && have_one_heading([&left.grid, &other.grid]) {
            other.likely = Likely::InDoubt(Doubt::GoesOn);
        }
    }
}
