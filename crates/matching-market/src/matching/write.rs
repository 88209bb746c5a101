//! Writing a matching.

use std::io::Write;
use std::ops::Range;

use super::{MatchingFormat, Placement, json};
use crate::base::{fold, threads};
use crate::io::cells::sheet::{self, Cell, Rows, Sheet, headings};
use crate::market::Matching;
use crate::{AgentId, Error, Market, Side};

impl Market {
    /// The first entry of a left agent's list as written. Of a tie, it is one that is possible.
    fn first_choice(&self, agent: AgentId) -> Option<&str> {
        let (item, _) = self.entries(Side::Left, agent).min_by_key(|&(_, rank)| rank)?;
        Some(self.written.label(Side::Left, item))
    }
}

impl Matching {
    /// Writes the pairs in the left side's order, in linear time. [`Market::read_matching`] gives them back.
    ///
    /// In CSV, a name that a spreadsheet would run as a formula gets an apostrophe before it.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        // The writers are large, so they are compiled once, and not for each kind of output.
        let out: &mut dyn Write = &mut out;
        match format {
            MatchingFormat::Json => Ok(json::write(self, out)?),
            MatchingFormat::Xlsx => self.write_workbook(Vec::new(), out),
            csv => self.write_csv(csv.begin(out)?),
        }
    }

    /// Writes the sheets about the pairs, and then these.
    pub(crate) fn write_workbook(
        &self,
        more: Vec<Sheet>,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let mut pairs = |rows: &mut Rows| {
            self.pair_headings(rows)?;
            self.pair_rows(self.placements(), rows)
        };
        let mut places = |rows: &mut Rows| self.place_rows(rows);
        let mut unplaced = |rows: &mut Rows| self.unplaced_rows(rows);
        let mut unanswered = |rows: &mut Rows| self.unanswered_rows(rows);
        let mut moves = |rows: &mut Rows| self.move_rows(rows);
        let mut timetable = |rows: &mut Rows| self.timetable_rows(rows);
        let mut sessions = |rows: &mut Rows| self.session_rows(rows);
        let mut closed = |rows: &mut Rows| self.closed_rows(rows);
        let mut sheets: Vec<Sheet> =
            vec![("Pairs", &mut pairs), ("Places", &mut places), ("Unplaced", &mut unplaced)];
        if self.market.unanswered().next().is_some() {
            sheets.push(("Unanswered", &mut unanswered));
        }
        if !self.market.earlier.is_empty() {
            sheets.push(("Moves", &mut moves));
        }
        if !self.market.periods().is_empty() {
            sheets.push(("Timetable", &mut timetable));
            sheets.push(("Sessions", &mut sessions));
        }
        if self.closed().next().is_some() {
            sheets.push(("Closed", &mut closed));
        }
        for (name, rows) in more {
            sheets.push((name, rows));
        }
        sheet::write_xlsx(out, &mut sheets)
    }

    fn has_marks(&self) -> bool {
        !self.market.core().fixed().is_empty() || !self.filling.pairs.is_empty()
    }

    /// Writes our own headings, and then those of the columns to show for these sides.
    pub(crate) fn headings_with_shown(
        &self,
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
            titles.extend(self.market.written.round.shown[side].iter().map(
                |column| match is_ours(&column.heading) {
                    true => format!("{} ({side})", column.heading),
                    false => column.heading.clone(),
                },
            ));
        }
        headings(rows, &Vec::from_iter(titles.iter().map(String::as_str)))
    }

    fn shown_cells<'a>(&'a self, side: Side, name: &'a str) -> impl Iterator<Item = Cell<'a>> {
        self.market.shown(side, name).map(|(_, cell)| Cell::Text(cell))
    }

    /// A left agent's name, these cells, and its columns to show.
    pub(super) fn applicant_row(
        &self,
        agent: AgentId,
        cells: &[Cell],
        rows: &mut Rows,
    ) -> Result<(), Error> {
        let name = self.market.name(Side::Left, agent);
        let own = [Cell::Text(name)].into_iter().chain(cells.iter().copied());
        rows(&Vec::from_iter(own.chain(self.shown_cells(Side::Left, name))))
    }

    /// Formats the rows of a range of left agents at a time, on every core.
    fn write_csv(&self, mut out: &mut dyn Write) -> Result<(), Error> {
        sheet::write_csv(&mut out, |rows| self.pair_headings(rows))?;
        let (market, pairs, filled) =
            (&self.market, Vec::from_iter(&self.pairs), &self.filling.pairs);
        let format = |agents: Range<usize>| {
            let [first, end] = [agents.start, agents.end].map(AgentId::new);
            let pairs_before =
                |agent| pairs.partition_point(|&pair| market.agent(pair, Side::Left) < agent);
            let filled_before =
                |agent| filled.partition_point(|pair| pair.agent(Side::Left) < agent);
            let lines = market.merged(
                pairs[pairs_before(first)..pairs_before(end)].iter().copied(),
                Some(&self.timetable),
                &filled[filled_before(first)..filled_before(end)],
            );
            let mut text = Vec::new();
            sheet::write_csv(&mut text, |rows| self.pair_rows(lines, rows))?;
            Ok(text)
        };
        // A row is several times the work of an entry in a list.
        let size = 8 * (pairs.len() + filled.len());
        let pieces = threads::pieces(size, market.agents(Side::Left).len());
        threads::each(size, pieces, format, |text| Ok(out.write_all(&text)?))?;
        Ok(out.flush()?)
    }

    fn pair_headings(&self, rows: &mut Rows) -> Result<(), Error> {
        let mut own = vec!["left", "right", "left_rank", "right_rank"];
        own.extend(self.market.names_contracts().then_some("contract"));
        own.extend(self.market.periods().first().map(|_| "period"));
        own.extend(self.has_marks().then_some("placed_by"));
        self.headings_with_shown(rows, &own, &Side::BOTH)
    }

    fn pair_rows<'a>(
        &'a self,
        mut lines: impl Iterator<Item = Placement<'a>>,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        let (has_contracts, has_marks) = (self.market.names_contracts(), self.has_marks());
        let mut row = Vec::new();
        lines.try_for_each(|line| {
            row.clear();
            row.extend(line.names.map(Cell::Text));
            row.extend(line.ranks.map(Cell::from));
            row.extend(has_contracts.then(|| Cell::from(line.contract)));
            row.extend(line.period.map(Cell::Text));
            row.extend(has_marks.then(|| Cell::from(line.placed_by)));
            for side in Side::BOTH {
                row.extend(self.shown_cells(side, line.names[side]));
            }
            rows(&row)
        })
    }

    /// A row for each right agent and each of its partners, with its figures on the first.
    fn place_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        let (market, all_members) = (&self.market, self.members());
        let (has_projects, has_marks) = (market.written.has_projects(), self.has_marks());
        let mut own =
            vec!["place", "capacity", "minimum", "placed", "free", "member", "right_rank"];
        own.extend(has_projects.then_some("project"));
        own.extend(has_marks.then_some("placed_by"));
        own.extend(market.periods().first().map(|_| "period"));
        headings(rows, &own)?;
        for agent in market.present(Side::Right) {
            let (seats, held) = (self.seats(Side::Right, agent), self.held(Side::Right, agent));
            let minimum = market.stated_minimum(agent);
            let mut figures = [seats, minimum, held, seats - held].map(Cell::Number);
            let members = &all_members[agent.index()];
            for member in members.iter().map(Some).chain(members.is_empty().then_some(None)) {
                let mut row = vec![Cell::Text(market.name(Side::Right, agent))];
                row.extend(std::mem::replace(&mut figures, [Cell::Blank; 4]));
                if let Some(line) = member {
                    row.extend([Cell::Text(line.names[0]), line.ranks[1].into()]);
                    row.extend(has_projects.then_some(Cell::Text(line.names[1])));
                    row.extend(has_marks.then(|| Cell::from(line.placed_by)));
                    row.extend(line.period.map(Cell::Text));
                }
                rows(&row)?;
            }
        }
        Ok(())
    }

    fn unplaced_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        let own = ["unplaced", "possible_places", "first_choice"];
        self.headings_with_shown(rows, &own, &[Side::Left])?;
        self.unplaced().try_for_each(|agent| {
            let possible = self.market.partners(Side::Left, agent).len();
            self.applicant_row(
                agent,
                &[Cell::Number(possible), self.market.first_choice(agent).into()],
                rows,
            )
        })
    }

    fn unanswered_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        let Self { market, pairs, filling, .. } = self;
        self.headings_with_shown(rows, &["unanswered", "place"], &[Side::Left])?;
        market.unanswered().try_for_each(|agent| {
            let fixed = market
                .held_by(Side::Left, agent, pairs)
                .map(|pair| market.label(pair, Side::Right));
            let places = Vec::from_iter(
                fixed.chain(filling.pairs_of(agent).iter().map(|pair| pair.place())),
            )
            .join("; ");
            self.applicant_row(agent, &[Some(&*places).filter(|all| !all.is_empty()).into()], rows)
        })
    }

    fn move_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        self.headings_with_shown(rows, &["moved", "from", "to"], &[Side::Left])?;
        self.moves.iter().try_for_each(|change| {
            let [from, to] = [&change.from, &change.to].map(|places| places.join("; "));
            self.applicant_row(change.agent, &[Cell::Text(&from), Cell::Text(&to)], rows)
        })
    }
}
