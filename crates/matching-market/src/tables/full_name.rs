//! One column of names from a first name and a last one.

use super::Options;
use super::cell::fold;
use super::grid::Grid;
use super::vocabulary::Words;

/// The grid with both parts in the first one's column, and that column. The other stays, blank, so
/// that the columns keep their letters. Nothing changes if an option names one of the two.
pub(super) fn join_names(
    grid: Grid,
    header: Option<usize>,
    options: &Options,
) -> (Grid, Option<usize>) {
    let Some(header) = header else { return (grid, None) };
    let find = |headings: &[&str]| {
        let named = |cell: &str| {
            options.id_columns.iter().chain(&options.ignored).any(|given| fold(given) == fold(cell))
        };
        let mut cells = grid.row(header).cells().take(40);
        cells.position(|cell| headings.contains(&Words::of(cell).joined().as_str()) && !named(cell))
    };
    let first = find(&[
        "first name",
        "firstname",
        "given name",
        "forename",
        "voornaam",
        "vorname",
        "prenom",
    ]);
    let last =
        find(&["last name", "lastname", "family name", "surname", "achternaam", "nachname", "nom"]);
    let Some((first, last)) = first.zip(last) else { return (grid, None) };
    let mut joined = Grid::new(grid.source.clone(), grid.sheet.clone(), 0);
    for (at, row) in grid.rows(0).enumerate() {
        for column in 0..row.len().max(first + 1) {
            match column {
                _ if at < header || column != first && column != last => {
                    joined.push_cell(row.raw(column))
                }
                _ if column == last => joined.push_cell(""),
                _ => {
                    let is_heading = row.get(first) == grid.row(header).get(first);
                    joined.push_cell(
                        [row.get(first), row.get(last)]
                            .join(if is_heading { " + " } else { " " })
                            .trim(),
                    )
                }
            }
        }
        joined.end_row(row.number);
    }
    (joined, Some(first))
}
