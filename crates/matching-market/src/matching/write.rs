//! Writing a matching.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

use market_files::cells::sheet::{self, Cell, Rows, Sheet, headings};
use market_model::announcement::PAIRS;
use market_model::threads;

use super::changes::Session;
use super::json;
use super::placement::{Placement, members_by_place, merged_placements, placements_of};
use super::shown::{applicant_row, headings_with_shown, shown_cells};
use super::timetables::{closed_rows, session_rows, timetable_rows};
use crate::{AgentId, Error, Market, Matching, MatchingFormat, Side};

/// The first entry of a left agent's list as written. Of a tie, it is one that is possible.
fn first_choice(market: &Market, agent: AgentId) -> Option<&str> {
    let choices =
        market.entries(Side::Left, agent).filter(|&(_, rank)| market.is_a_choice(agent, rank));
    let (item, _) = choices.min_by_key(|&(_, rank)| rank)?;
    Some(market.written.label(Side::Left, item))
}

pub(crate) fn write_matching(
    matching: &Matching,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    match format {
        MatchingFormat::Json => Ok(json::write(matching, out)?),
        MatchingFormat::Xlsx => write_workbook(matching, Vec::new(), out),
        csv => write_pairs_as_csv(matching, csv.begin(out)?),
    }
}

/// Writes the sheets about the pairs, and then these.
pub(crate) fn write_workbook(
    matching: &Matching,
    more: Vec<Sheet>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let mut pairs = |rows: &mut Rows| {
        pair_headings(matching, rows)?;
        pair_rows(matching, placements_of(matching), rows)
    };
    let mut places = |rows: &mut Rows| place_rows(matching, rows);
    let mut unplaced = |rows: &mut Rows| unplaced_rows(matching, rows);
    let mut unanswered = |rows: &mut Rows| unanswered_rows(matching, rows);
    let mut moves = |rows: &mut Rows| move_rows(matching, rows);
    let mut timetable = |rows: &mut Rows| timetable_rows(matching, rows);
    let mut sessions = |rows: &mut Rows| session_rows(matching, rows);
    let mut closed = |rows: &mut Rows| closed_rows(matching, rows);
    let mut sheets: Vec<Sheet> =
        vec![(PAIRS, &mut pairs), ("Places", &mut places), ("Unplaced", &mut unplaced)];
    if matching.market.unanswered().next().is_some() {
        sheets.push(("Unanswered", &mut unanswered));
    }
    if matching.market.earlier.is_some() && !matching.market.is_later_round() {
        sheets.push(("Moves", &mut moves));
    }
    if !matching.market.periods().is_empty() {
        sheets.push(("Timetable", &mut timetable));
        sheets.push(("Sessions", &mut sessions));
    }
    if matching.closed().next().is_some() {
        sheets.push(("Closed", &mut closed));
    }
    for (name, rows) in more {
        sheets.push((name, rows));
    }
    sheet::write_xlsx(out, &mut sheets)
}

/// Writes one table as CSV, or as a workbook with that one sheet.
pub(crate) fn write_table(
    table: Sheet,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    match format {
        MatchingFormat::Xlsx => sheet::write_xlsx(out, &mut [table]),
        MatchingFormat::Json => {
            Err(Error::unsupported("this is a table").advise("write it as .csv or .xlsx"))
        }
        csv => sheet::write_csv(csv.begin(out)?, table.1),
    }
}

fn has_marks(matching: &Matching) -> bool {
    let market = &matching.market;
    !market.core().fixed().is_empty()
        || !matching.filling.pairs.is_empty()
        || market.is_later_round()
}

/// Formats the rows of a range of left agents at a time, on every core.
fn write_pairs_as_csv(matching: &Matching, mut out: &mut dyn Write) -> Result<(), Error> {
    sheet::write_csv(&mut out, |rows| pair_headings(matching, rows))?;
    let (market, pairs, filled) =
        (&matching.market, Vec::from_iter(&matching.pairs), &matching.filling.pairs);
    let format = |agents: Range<usize>| {
        let [first, end] = [agents.start, agents.end].map(AgentId::new);
        let pairs_before =
            |agent| pairs.partition_point(|&pair| market.agent(pair, Side::Left) < agent);
        let filled_before = |agent| filled.partition_point(|pair| pair.agent(Side::Left) < agent);
        let lines = merged_placements(
            market,
            pairs[pairs_before(first)..pairs_before(end)].iter().copied(),
            Some(&matching.timetable),
            &filled[filled_before(first)..filled_before(end)],
        );
        let mut text = Vec::new();
        sheet::write_csv(&mut text, |rows| pair_rows(matching, lines, rows))?;
        Ok(text)
    };
    // A row is several times the work of an entry in a list.
    let size = 8 * (pairs.len() + filled.len());
    let pieces = threads::pieces(size, market.agents(Side::Left).len());
    threads::each(size, pieces, format, |text| Ok(out.write_all(&text)?))?;
    Ok(out.flush()?)
}

pub(crate) fn pair_headings(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let mut own = vec!["left", "right", "left_rank", "right_rank"];
    own.extend(matching.market.names_contracts().then_some("contract"));
    own.extend(matching.market.periods().first().map(|_| "period"));
    own.extend(has_marks(matching).then_some("placed_by"));
    headings_with_shown(matching, rows, &own, &Side::BOTH)
}

pub(crate) fn pair_rows<'a>(
    matching: &'a Matching,
    mut lines: impl Iterator<Item = Placement<'a>>,
    rows: &mut Rows,
) -> Result<(), Error> {
    let (has_contracts, has_marks) = (matching.market.names_contracts(), has_marks(matching));
    let mut row = Vec::new();
    lines.try_for_each(|line| {
        row.clear();
        row.extend(line.names.map(Cell::Text));
        row.extend(line.ranks.map(Cell::from));
        row.extend(has_contracts.then(|| Cell::from(line.contract)));
        row.extend(line.period.map(Cell::Text));
        row.extend(has_marks.then(|| Cell::from(line.placed_by.map(<&str>::from))));
        for side in Side::BOTH {
            row.extend(shown_cells(matching, side, line.names[side]));
        }
        rows(&row)
    })
}

/// A row for each right agent and each of its partners, with its figures on the first.
fn place_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let (market, all_members) = (&matching.market, members_by_place(matching));
    let (has_projects, has_marks) = (market.written.has_projects(), has_marks(matching));
    let mut own = vec!["place", "capacity", "minimum", "placed", "free", "member", "right_rank"];
    own.extend(has_projects.then_some("project"));
    own.extend(has_marks.then_some("placed_by"));
    own.extend(market.periods().first().map(|_| "period"));
    let (before_closed, closed) = (own.len(), Vec::from_iter(matching.closed()));
    own.extend(closed.first().map(|_| "closed"));
    headings(rows, &own)?;
    let mut closed_of: BTreeMap<u32, Vec<String>> = Default::default();
    for (place, period) in closed {
        let session = Session::of(market, place.name(), period);
        closed_of.entry(place.owner()).or_default().push(session.plain());
    }
    for agent in market.present(Side::Right) {
        let (seats, held) = (matching.seats(Side::Right, agent), matching.held(Side::Right, agent));
        // All the figures are for the periods in which the place runs, together.
        let each_period = market.written.sides[Side::Right].minimums[agent.index()] as usize;
        let minimum = market.stated_minimum(agent) - each_period * matching.closed_periods(agent);
        let mut closed =
            closed_of.remove(&(agent.index() as u32)).map(|sessions| sessions.join("; "));
        let mut figures = [seats, minimum, held, seats - held].map(Cell::Number);
        let members = &all_members[agent.index()];
        for member in members.iter().map(Some).chain(members.is_empty().then_some(None)) {
            let mut row = vec![Cell::Text(market.name(Side::Right, agent))];
            row.extend(std::mem::replace(&mut figures, [Cell::Blank; 4]));
            if let Some(line) = member {
                row.extend([Cell::Text(line.names[0]), line.ranks[1].into()]);
                row.extend(has_projects.then_some(Cell::Text(line.names[1])));
                row.extend(has_marks.then(|| Cell::from(line.placed_by.map(<&str>::from))));
                row.extend(line.period.map(Cell::Text));
            }
            let closed = closed.take();
            if let Some(sessions) = &closed {
                row.resize(before_closed, Cell::Blank);
                row.push(Cell::Text(sessions));
            }
            rows(&row)?;
        }
    }
    Ok(())
}

/// Those without any seat, and then those with an empty period.
fn unplaced_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let (market, periods) = (&matching.market, matching.market.periods());
    let mut own = vec!["unplaced", "possible_places", "first_choice"];
    own.extend(periods.first().map(|_| "empty_periods"));
    headings_with_shown(matching, rows, &own, &[Side::Left])?;
    let attended = |agent| {
        let own = periods.iter().enumerate().filter(|&(at, _)| market.attends(agent, at));
        Vec::from_iter(own.map(|(_, name)| name.as_str())).join("; ")
    };
    let unplaced = matching.unplaced().map(|agent| (agent, attended(agent)));
    let with_gaps =
        market.present(Side::Left).map(|agent| (agent, matching.empty_periods(agent).join("; ")));
    for (agent, empty) in unplaced.chain(with_gaps.filter(|it| !it.1.is_empty())) {
        let pairs = market.partners(Side::Left, agent);
        let possible = pairs.filter(|&(pair, _)| !market.is_out_of_period(pair)).count();
        let mut cells = vec![Cell::Number(possible), first_choice(market, agent).into()];
        cells.extend(periods.first().map(|_| Cell::Text(&empty)));
        applicant_row(matching, agent, &cells, rows)?;
    }
    Ok(())
}

fn unanswered_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    let Matching { market, pairs, filling, .. } = matching;
    headings_with_shown(matching, rows, &["unanswered", "place"], &[Side::Left])?;
    market.unanswered().try_for_each(|agent| {
        let fixed =
            market.held_by(Side::Left, agent, pairs).map(|pair| market.label(pair, Side::Right));
        let places =
            Vec::from_iter(fixed.chain(filling.pairs_of(agent).iter().map(|pair| pair.place())))
                .join("; ");
        applicant_row(matching, agent, &[Some(&*places).filter(|all| !all.is_empty()).into()], rows)
    })
}

fn move_rows(matching: &Matching, rows: &mut Rows) -> Result<(), Error> {
    headings_with_shown(matching, rows, &["moved", "from", "to"], &[Side::Left])?;
    matching.moves.iter().try_for_each(|change| {
        let [from, to] = [&change.from, &change.to].map(|places| places.join("; "));
        applicant_row(matching, change.agent, &[Cell::Text(&from), Cell::Text(&to)], rows)
    })
}
