//! Pairs that must not be matched, whatever the lists say.

use kernel::Side;
use market_files::cells::{Grid, Row};
use market_files::names::nearest;
use market_files::phrases::count;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note};
use market_model::Written;
use market_model::changes::forbid::{bar, forbid};
use market_model::directory::Directory;
use market_model::place::PlaceId;
use table_reading::split::separator;

use super::choices::{names_in, partner};
use super::declare::require;
use super::preferences::Preferences;

/// Forbids the pairs in a table's columns of vetoes. The rosters are those of its two sides,
/// and `are_mentions` says that no table declares the places.
pub(super) fn vetoes(
    preferences: &Preferences,
    rosters: [&Roster; 2],
    are_mentions: bool,
    market: &mut Written,
) -> Result<(), Error> {
    let (table, side) = (preferences.table, preferences.table.side);
    let (partners, mut forbidden, mut vetoes) = (rosters[side.other()], Vec::new(), 0);
    for column in table.columns(Role::Veto) {
        let separator = Some(separator(table, column, partners));
        let rows = if preferences.is_pairs() {
            Vec::from_iter(table.rows())
        } else {
            Vec::from_iter(preferences.rows())
        };
        for row in rows.into_iter().filter(|row| !row.get(column).is_empty()) {
            let owner = require(rosters[side], table.name(Role::Name, row))
                .map_err(|error| table.blame_name(Role::Name, row, error))?;
            for name in names_in(row.get(column), separator, partners) {
                let other = match partner(preferences, name, partners) {
                    Ok(Some(other)) => other,
                    Ok(None) => continue,
                    // Where the lists alone name the places, one that nobody wants is none.
                    Err(_)
                        if are_mentions
                            && side == Side::Left
                            && nearest(name, partners.names.iter()).is_none() =>
                    {
                        continue;
                    }
                    Err(error) => return Err(row.blame_cell(column, error)),
                };
                vetoes += 1;
                forbidden.extend(veto(side, [owner, other], market));
            }
        }
    }
    if table.column(Role::Veto).is_some() {
        let (source, names) = (&table.grid.source, count(vetoes, "vetoed name"));
        market.origin.notes.push(
            Note::info(format!("{names} forbade {}", count(forbidden.len(), "listed pair")))
                .in_file(source),
        );
        market.add_forbidden(forbidden);
    }
    Ok(())
}

/// Forbids the pairs that the agents of a side have turned down in their lists.
pub(super) fn refusals(side: Side, pairs: &[[u32; 2]], market: &mut Written) {
    let forbidden = pairs.iter().flat_map(|&pair| veto(side, pair, market)).collect();
    market.add_forbidden(forbidden);
}

/// Bars an agent of a side from one of its partners. Returns the listed pairs that this forbids.
fn veto(side: Side, [owner, other]: [u32; 2], market: &mut Written) -> Vec<[u32; 2]> {
    match side {
        Side::Left if market.has_projects() => bar(market, owner, PlaceId::Project(other)),
        Side::Left => bar(market, owner, PlaceId::Agent(other)),
        Side::Right => bar(market, other, PlaceId::Agent(owner)),
    }
}

/// Forbids the pairs in a table: an applicant in one of the first two columns, and a place in the
/// other. Headings are optional.
pub fn forbid_grid(market: &mut Written, grid: &Grid) -> Result<(), Error> {
    let known = Directory::new(market);
    let is_heading = |row: &Row| {
        !row.cells().any(|cell| {
            known.knows_left(cell)
                || known.knows_right(cell)
                || row.len() > 1 && cell.contains(char::is_numeric)
        })
    };
    let headings =
        grid.rows(0).take_while(is_heading).position(|row| row.len() > 1).map_or(0, |at| at + 1);
    let has_left = |column| grid.rows(headings).any(|row| known.knows_left(row.get(column)));
    let who = usize::from(!has_left(0) && has_left(1));
    let mut pairs = Vec::new();
    for row in grid.rows(headings) {
        if row.len() < 2 {
            return Err(row.blame(Error::invalid("a forbidden pair needs two names")));
        }
        let agent = known.left(row.get(who)).map_err(|error| row.blame_cell(who, error))?;
        let place =
            known.place(row.get(1 - who)).map_err(|error| row.blame_cell(1 - who, error))?;
        pairs.push((agent, place.id()));
    }
    let mut text = forbid(market, pairs);
    if headings > 0 {
        text += &format!("; read row {} as headings", grid.row(headings - 1).number);
    }
    market.origin.notes.push(Note::info(text).in_file(&grid.source));
    Ok(())
}
