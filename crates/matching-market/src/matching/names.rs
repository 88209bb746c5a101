//! The names in a matching file, from a table or from JSON, and whom they mean.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::description::agent_noun;
use crate::formats::json::{Count, Name, Object, parse_file};
use crate::input::Text;
use crate::names::Names;
use crate::roster::Roster;
use crate::round::Target;
use crate::tables::cells::{self, Grid, Row, delimited};
use crate::text::fold;
use crate::words::quoted;
use crate::{Description, Error, Input, Side};

/// How an output marks a pair that was filled in, and one that was fixed.
pub(crate) const FILLED: &str = "filled";
pub(crate) const FIXED: &str = "fixed";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Option<Count>,
    #[serde(borrow)]
    matching: Vec<Object<Pair<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pair<'a> {
    #[serde(borrow)]
    left: Option<Name<'a>>,
    right: Option<Name<'a>>,
    contract: Option<Name<'a>>,
    #[serde(rename = "left_rank")]
    _left_rank: Option<IgnoredAny>,
    #[serde(rename = "right_rank")]
    _right_rank: Option<IgnoredAny>,
    placed_by: Option<Name<'a>>,
}

/// One pair as a file names it.
pub(crate) struct PairNames<'a> {
    pub(crate) left: Option<&'a str>,
    pub(crate) right: Option<&'a str>,
    pub(crate) contract: Option<&'a str>,
    pub(crate) is_filled: bool,
}

impl<'a> PairNames<'a> {
    pub(crate) fn of(left: &'a str, right: &'a str) -> Self {
        Self { left: Some(left), right: Some(right), contract: None, is_filled: false }
    }
}

/// Everything that a matching file can name.
pub(crate) struct Directory<'a> {
    market: &'a Description,
    agents: [Roster<'a>; 2],
    contracts: Option<Roster<'a>>,
    projects: Option<Roster<'a>>,
}

impl<'a> Directory<'a> {
    pub(crate) fn new(market: &'a Description, projects: Option<&'a Names>) -> Self {
        let contracts = market.contracts.as_ref().filter(|_| !market.implicit_contracts);
        Self {
            market,
            agents: Side::BOTH.map(|side| Roster::new(&market.sides[side].names, agent_noun(side))),
            contracts: contracts.map(|all| Roster::new(&all.names, "contract")),
            projects: projects.map(|names| Roster::new(names, "project")),
        }
    }

    fn knows_left(&self, name: &str) -> bool {
        self.agents[Side::Left].knows(name)
    }

    fn knows_right(&self, name: &str) -> bool {
        self.agents[Side::Right].knows(name)
            || self.projects.as_ref().is_some_and(|all| all.knows(name))
    }

    fn target(&self, name: &str) -> Result<Target, Error> {
        let (agents, projects) = (&self.agents[Side::Right], self.projects.as_ref());
        match projects.filter(|all| all.names.find(name).is_some() || !agents.knows(name)) {
            Some(projects) => {
                Ok(Target::Project(projects.names.get(projects.require(name)?).to_owned()))
            }
            None => agents.require(name).map(Target::Agent),
        }
    }

    /// The left agent, its target, and the contract if one is named. The names must agree.
    pub(crate) fn ends(&self, names: &PairNames) -> Result<(u32, Target, Option<u32>), Error> {
        let left = names.left.map(|name| self.agents[Side::Left].require(name)).transpose()?;
        let right = names.right.map(|name| self.target(name)).transpose()?;
        match (names.contract.zip(self.contracts.as_ref()), left, right) {
            (Some((name, contracts)), left, right) => {
                let (market, contract) = (self.market, contracts.require(name)?);
                let [owner, partner] =
                    [Side::Right, Side::Left].map(|side| market.partner(side, contract));
                if left.is_none_or(|left| left == owner)
                    && right.as_ref().is_none_or(|right| market.leads_to(contract, right))
                {
                    return Ok((owner, right.unwrap_or(Target::Agent(partner)), Some(contract)));
                }
                let [left, right] =
                    [market.sides[Side::Left].names.get(owner), market.label(Side::Left, contract)]
                        .map(quoted);
                Err(Error::invalid(format!(
                    "the names do not fit the contract, which is {left} with {right} (contract {})",
                    quoted(name)
                )))
            }
            (None, Some(left), Some(right)) => Ok((left, right, None)),
            _ if names.contract.is_some() => {
                Err(Error::invalid("the market names no contracts; give `left` and `right`"))
            }
            _ => Err(Error::invalid("a pair needs `left` and `right`, or `contract`")),
        }
    }
}

/// Takes each pair of a file.
pub(crate) type Take<'a> = dyn FnMut(PairNames) -> Result<(), Error> + 'a;

pub(crate) fn read_names(
    input: Input,
    directory: &Directory,
    take: &mut Take,
) -> Result<(), Error> {
    let dialect = input.dialect;
    if input.is_workbook() {
        return read_table(&cells::read(input, &mut Vec::new())?, directory, take);
    }
    let text = input.into_text(&mut Vec::new())?;
    if text.text.trim_start().starts_with('{') {
        read_json(&text, take)
    } else {
        read_table(&delimited::read(&text, dialect)?, directory, take)
    }
}

fn read_json(text: &Text, take: &mut Take) -> Result<(), Error> {
    let file = parse_file(text, |file: &File| file.format)?;
    for (at, Object(pair)) in file.matching.iter().enumerate() {
        let [left, right, contract, placed_by] =
            [&pair.left, &pair.right, &pair.contract, &pair.placed_by]
                .map(|name| name.as_ref().map(Name::as_ref));
        take(PairNames { left, right, contract, is_filled: placed_by == Some(FILLED) })
            .map_err(|error| error.at(format!("pair {}", at + 1)).in_file(&text.name))?;
    }
    Ok(())
}

fn read_table(grid: &Grid, directory: &Directory, take: &mut Take) -> Result<(), Error> {
    let (first, columns) = find_columns(grid, directory);
    for row in grid.rows(first) {
        let cell = |column: Option<usize>| {
            column.filter(|&at| !row.get(at).is_empty()).map(|at| row.raw(at))
        };
        let read = match columns.map(cell) {
            [Some(left), None, None, _] if columns[1].is_some() => {
                directory.agents[Side::Left].require(left).map(drop)
            }
            [left, right, contract, placed_by] => {
                take(PairNames { left, right, contract, is_filled: placed_by == Some(FILLED) })
            }
        };
        read.map_err(|error| row.blame(error))?;
    }
    Ok(())
}

/// The first row of pairs, and the columns of the left name, the right name, the contract and the mark.
fn find_columns(grid: &Grid, directory: &Directory) -> (usize, [Option<usize>; 4]) {
    let headed = |row: Row| {
        ["left", "right", "contract", "placed_by"]
            .map(|heading| row.cells().position(|cell| fold(cell) == heading))
    };
    for (at, columns) in grid.rows(0).take(10).map(headed).enumerate() {
        if matches!(columns, [Some(_), Some(_), ..] | [_, _, Some(_), _]) {
            return (at + 1, columns);
        }
    }
    // Other headings, such as "Student,Project", name nobody. A misspelt pair still names someone.
    let heading = |row: Row, left: usize| {
        row.len() > 1
            && !directory.knows_left(row.raw(left))
            && !directory.knows_right(row.raw(1 - left))
            && !row.cells().any(|cell| cell.contains(char::is_numeric))
    };
    let has_left = |column| grid.rows(0).any(|row| directory.knows_left(row.raw(column)));
    let left = usize::from(!has_left(0) && has_left(1));
    let first = usize::from(grid.len() > 1 && heading(grid.row(0), left));
    (first, [Some(left), Some(1 - left), None, None])
}
