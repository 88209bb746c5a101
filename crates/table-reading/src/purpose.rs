//! What a table is for, as its name and its shape suggest.

use kernel::Side;
use market_files::Key;
use market_files::cells::Grid;

use crate::values::whole;
use crate::vocabulary::{self, Words};

/// Each with its side, if the name tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It is no table.
    Remarks,
    /// Pairs that must not be matched.
    Forbidden,
    /// Those to keep together, or apart.
    Groups(Key),
    /// More columns about applicants or places.
    Attributes(Option<Side>),
    /// The supervisors' loads.
    Supervisors,
    /// Capacities and minimums.
    Capacities(Option<Side>),
    /// Lists, ranks or scores.
    Preferences(Option<Side>),
}

impl Purpose {
    /// What a table with this name is probably for.
    pub fn of(name: &str, sheet: &Grid) -> Self {
        let name = Words::of(name);
        let is_of_places = name.has(vocabulary::PLACE)
            || name.has(vocabulary::SUPERVISOR)
            || name.has("hospitals schools centres centers places");
        let side = name
            .has(vocabulary::PERSON)
            .then_some(Side::Left)
            .or(is_of_places.then_some(Side::Right));
        if name.has("readme instructions notes about help")
            || sheet.rows(0).all(|row| row.len() < 2)
        {
            Self::Remarks
        } else if name.has("forbid forbidden excluded exclusions conflicts") {
            Self::Forbidden
        } else if name.has("apart separate") && !has_choices(sheet) {
            Self::Groups(Key::Apart)
        } else if name.has("together friends") && !has_choices(sheet) {
            Self::Groups(Key::Together)
        } else if name.has("attributes info information") && !heads_a_capacity(sheet)
            || holds_only_attributes(sheet)
        {
            Self::Attributes(side)
        } else if name.has(vocabulary::SUPERVISOR) && holds_only_limits(sheet) {
            Self::Supervisors
        } else if holds_only_limits(sheet) || name.has("capacity capacities") {
            Self::Capacities(side)
        } else {
            Self::Preferences(side)
        }
    }
}

/// The order in which tables of preferences are dealt to the left side and then the right.
pub fn turn(side: Option<Side>) -> u8 {
    match side {
        Some(Side::Left) => 0,
        None => 1,
        Some(Side::Right) => 2,
    }
}

/// The words of each cell in the first row that has two.
pub fn headings(sheet: &Grid) -> Vec<Words> {
    let row = sheet.rows(0).find(|row| row.len() > 1);
    row.iter().flat_map(|row| row.cells().take(50)).map(Words::of).collect()
}

fn has_choices(sheet: &Grid) -> bool {
    headings(sheet).iter().any(|words| words.has(vocabulary::RANK) || words.has(vocabulary::LIST))
}

fn heads_a_capacity(sheet: &Grid) -> bool {
    headings(sheet).iter().skip(1).any(|words| words.is_about(vocabulary::CAPACITY))
}

/// Whether a sheet is a class list: grades, majors and the like, and nothing else.
fn holds_only_attributes(sheet: &Grid) -> bool {
    let headings = Vec::from_iter(headings(sheet).into_iter().skip(1));
    let is_fact = |words: &Words| {
        words.is_aside() && words.numbered().is_none() && !words.has(vocabulary::RANK)
    };
    headings.iter().all(is_fact)
        && headings.iter().any(|words| words.is_about(vocabulary::PERSONAL))
        && !heads_a_capacity(sheet)
}

/// Whether a sheet is a table of capacities, and not one of preferences with a column for them.
fn holds_only_limits(sheet: &Grid) -> bool {
    if !heads_a_capacity(sheet) {
        return sheet.rows(0).all(|row| row.len() <= 2)
            && sheet.rows(1).all(|row| whole(row.get(1)).is_some());
    }
    let headings = Vec::from_iter(headings(sheet).into_iter().skip(1));
    // A grid has many columns of numbers whose headings are names.
    let last = sheet.row(sheet.len() - 1);
    let may_be_an_option = |(words, column): &(&Words, usize)| {
        whole(last.get(*column)).is_some()
            && ![vocabulary::MEASURE, vocabulary::CAPACITY, vocabulary::MINIMUM]
                .iter()
                .any(|it| words.has(it))
    };
    (headings.len() <= 5 || headings.iter().zip(1..).filter(may_be_an_option).count() <= 2)
        && !headings.iter().any(|words| words.numbered().is_some() || words.has(vocabulary::LIST))
}
