//! A first guess at what each of a heap of files holds, for a person to confirm.

use std::sync::Arc;

use kernel::Side;
use market_files::cells::Grid;
use market_files::statement::TableKind;
use market_files::{Error, Input, Key};
use market_model::announcement::is_our_workbook;
use market_model::formats::{self, Contents};
use table_reading::purpose::{Purpose, headings, turn};
use table_reading::sheets::Sheets;
use table_reading::vocabulary::{LIST, NAME, PART_OF_NAME, PERSON, PLACE, RANK, SUPERVISOR, Words};

use crate::trial;

/// A file, or one sheet of it, with its likely role.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The sheet, if the file has several.
    pub sheet: Option<String>,
    /// What to add it as, or `None` if it seems of no use.
    pub key: Option<Key>,
}

/// What a table's own name and cells tell.
enum Likely {
    Is(Option<Key>),
    /// Whose they are depends on the other tables.
    Preferences(Option<Side>),
}

fn is_about_a_person(heading: &Words) -> bool {
    let lists = [NAME, PART_OF_NAME, PERSON, "forename class group form house"];
    let is_a_wish = heading.numbered().is_some() || heading.has(RANK) || heading.has(LIST);
    !is_a_wish && (heading.is_aside() || lists.iter().any(|list| heading.has(list)))
}

fn likely(name: &str, grid: &Grid) -> Likely {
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
    sheet: Option<String>,
    grid: Arc<Grid>,
    likely: Likely,
}

fn tables_of(input: Input) -> Result<Vec<Found>, Error> {
    let file = input.name.clone();
    let whole_file =
        |key| vec![Found { sheet: None, grid: Arc::default(), likely: Likely::Is(Some(key)) }];
    let Contents::Tables(grids) = formats::read(input, &mut Vec::new())? else {
        return Ok(whole_file(Key::Market));
    };
    if is_our_workbook(&grids) {
        return Ok(whole_file(Key::After));
    }
    let has_several = grids.len() > 1;
    let guess = |grid: Grid| {
        let sheet = grid.sheet.clone().filter(|_| has_several);
        Found { likely: likely(sheet.as_deref().unwrap_or(&file), &grid), sheet, grid: grid.into() }
    };
    Ok(grids.into_iter().map(guess).collect())
}

/// Whether two tables of preferences make a better market the other way round: one that passes the
/// judgement, and failing a difference there, one with at least as many applicants as places.
fn are_swapped(mut sheets: Sheets, [left, right]: [&Found; 2]) -> bool {
    let mut merit = |sides: [&Found; 2]| {
        sheets.preferences = sides.map(|table| Some(Arc::clone(&table.grid)));
        let market = trial::likeliest(&sheets)?;
        Some(market.sides[Side::Left].names.len() >= market.place_names().len())
    };
    let is_of_applicants = matches!(left.likely, Likely::Preferences(Some(Side::Left)));
    !is_of_applicants && merit([right, left]) > merit([left, right])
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
            Likely::Is(_) => {}
        }
    }
    preferences.sort_by_key(|&(turn, _)| turn);
    if preferences.len() > 1 && are_swapped(facts, [preferences[0].1, preferences[1].1]) {
        preferences.swap(0, 1);
    }
    for ((_, table), key) in preferences.into_iter().zip([Key::Left, Key::Right]) {
        table.likely = Likely::Is(Some(key));
    }
    let guess = |Found { sheet, likely, .. }| match likely {
        Likely::Is(key) => Guess { sheet, key },
        Likely::Preferences(_) => Guess { sheet, key: None },
    };
    files.into_iter().map(|tables| Ok(tables?.into_iter().map(guess).collect())).collect()
}
