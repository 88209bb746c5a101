//! The options that state how tables are read.

use matching_market::reading::{Reading, Statement, StatementError};

/// The options that make one statement each, and may be given many times.
pub const REPEATABLE: [&str; 9] = [
    "column",
    "row",
    "header-rows",
    "transpose",
    "value",
    "acceptable",
    "unacceptable",
    "cutoff",
    "alias",
];

const COLUMN_HELP: &str = "The role of some columns

TABLE    left, right, capacities, left-capacities, supervisors, attributes, right-attributes, roster
COLUMNS  a heading, a letter, a range FROM:TO of either, or a pattern with *
ROLE     name             the agent; several columns are joined, and # numbers the rows
         choices          one choice each, best first
         ranking          the whole list in one cell
         ranks, scores    one option each; with partner, the pair's rank or score
         partner, weight  in a row for each pair, the other agent and the pair's weight
         veto             partners that are forbidden
         show             text to copy into the result
         capacity, minimum, supervisor, attribute, ignore
         partner-ranks, partner-scores, partner-capacity, partner-minimum";

/// The parser of one option's values.
fn parser(option: &'static str) -> impl Fn(&str) -> Result<Statement, StatementError> + Clone {
    move |value| Statement::parse(option, value)
}

#[derive(clap::Args)]
#[command(next_help_heading = "Stating how a table is read (popmatch inspect shows these)")]
pub struct ReadingArgs {
    /// The role of some columns, as in left.name=Student or left.ranks=C:H
    #[arg(long, value_name = "TABLE.ROLE=COLUMNS", value_parser = parser("column"), long_help = COLUMN_HELP)]
    column: Vec<Statement>,
    /// The row with this name holds a grid's capacity or minimum, or is to ignore
    #[arg(long, value_name = "TABLE.ROLE=NAME", value_parser = parser("row"), hide_short_help = true)]
    row: Vec<Statement>,
    /// How many rows are headings; 0 for none
    #[arg(long, value_name = "TABLE=N", value_parser = parser("header-rows"))]
    header_rows: Vec<Statement>,
    /// Each agent has a column, not a row
    #[arg(long, value_name = "TABLE", value_parser = parser("transpose"))]
    transpose: Vec<Statement>,
    /// The rank or score that a word stands for
    #[arg(long, value_name = "WORD=NUMBER", value_parser = parser("value"), allow_hyphen_values = true)]
    value: Vec<Statement>,
    /// A score, such as 0, that does not mean "no"
    #[arg(long, value_name = "VALUE", value_parser = parser("acceptable"), allow_negative_numbers = true)]
    acceptable: Vec<Statement>,
    /// Each list ends at this option, which is no place
    #[arg(long, value_name = "OPTION", value_parser = parser("cutoff"))]
    cutoff: Vec<Statement>,
    /// The first is another spelling of the second
    #[arg(long, value_name = "NAME=NAME", value_parser = parser("alias"))]
    alias: Vec<Statement>,
    /// How the dates of --rank-by are written: day-first or month-first
    #[arg(long, value_name = "ORDER", value_parser = parser("dates"), hide_short_help = true)]
    dates: Option<Statement>,
}

impl ReadingArgs {
    pub fn reading(&self) -> Reading {
        let Self { column, row, header_rows, transpose, value, acceptable, cutoff, alias, dates } =
            self;
        let all = [column, row, header_rows, transpose, value, acceptable, cutoff, alias];
        all.into_iter().flatten().chain(dates).cloned().collect()
    }
}
