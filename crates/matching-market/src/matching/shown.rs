//! The columns that the user wants copied into every table of a result.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, Rows, headings};

use crate::{AgentId, Error, Matching, Side};

/// Writes our own headings, and then those of the columns to show for these sides.
pub(crate) fn headings_with_shown(
    matching: &Matching,
    rows: &mut Rows,
    own: &[&str],
    sides: &[Side],
) -> Result<(), Error> {
    // A shown column must not pass for one of ours when the file is read back.
    let is_ours = |heading: &str| {
        ["left", "right", "contract", "placed_by"]
            .iter()
            .chain(own)
            .any(|&ours| ours == fold(heading))
    };
    let mut titles = Vec::from_iter(own.iter().map(ToString::to_string));
    for &side in sides {
        titles.extend(matching.market.written.round.shown[side].iter().map(
            |column| match is_ours(&column.heading) {
                true => format!("{} ({side})", column.heading),
                false => column.heading.clone(),
            },
        ));
    }
    headings(rows, &Vec::from_iter(titles.iter().map(String::as_str)))
}

pub(super) fn shown_cells<'a>(
    matching: &'a Matching,
    side: Side,
    name: &'a str,
) -> impl Iterator<Item = Cell<'a>> {
    matching.market.shown(side, name).map(|(_, cell)| Cell::Text(cell))
}

/// A left agent's name, these cells, and its columns to show.
pub(super) fn applicant_row(
    matching: &Matching,
    agent: AgentId,
    cells: &[Cell],
    rows: &mut Rows,
) -> Result<(), Error> {
    let name = matching.market.name(Side::Left, agent);
    let own = [Cell::Text(name)].into_iter().chain(cells.iter().copied());
    rows(&Vec::from_iter(own.chain(shown_cells(matching, Side::Left, name))))
}
