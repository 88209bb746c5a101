//! Cells that show a spreadsheet's error, which stop the run where they are read.

use market_files::cells::{Row, UNCALCULATED, is_fault};
use market_files::statement::Role;
use market_files::{Error, Note};
use table_reading::table::Table;

/// Checks the columns that give the market its agents, lists and limits.
pub(super) fn check_table(table: &Table, notes: &mut Vec<Note>) -> Result<(), Error> {
    if !table.grid.may_have_faults() {
        return Ok(());
    }
    let is_read = |&column: &usize| {
        !matches!(table.role(column), None | Some(Role::Ignore | Role::Attribute))
    };
    let limits =
        table.special_rows.iter().filter(|row| row.0 != Role::Ignore).map(|row| row.1 as usize);
    let others = (table.header.titles..table.header.end).chain(limits).map(|at| table.grid.row(at));
    check_cells(
        table,
        others.chain(table.rows()),
        &Vec::from_iter((0..table.width()).filter(is_read)),
        notes,
    )
}

pub(super) fn check_cells<'a>(
    table: &Table,
    rows: impl Iterator<Item = Row<'a>>,
    columns: &[usize],
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    let mut blank = None;
    for row in rows {
        for &column in columns.iter().filter(|&&column| is_fault(row.get(column))) {
            let is_a_name = matches!(table.role(column), Some(Role::Name | Role::Partner));
            let error = match row.get(column) {
                // In a text file it is also what some programs write for a blank.
                "#N/A" if table.grid.sheet.is_none() && !is_a_name => {
                    let remark = Error::invalid("read #N/A as a blank, here and further on");
                    blank.get_or_insert_with(|| row.blame_cell(column, remark).to_warning());
                    continue;
                }
                UNCALCULATED => Error::invalid("this formula has no stored value")
                    .advise("open the workbook in a spreadsheet program, and save it again"),
                fault => Error::invalid(format!("this cell shows the error {fault}"))
                    .advise("mend its formula, or put the value in its place"),
            };
            return Err(row.blame_cell(column, error));
        }
    }
    notes.extend(blank);
    Ok(())
}
