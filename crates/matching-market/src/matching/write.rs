//! Writing a matching.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use super::names::{FILLED, FIXED};
use super::{MatchingFormat, Placement};
use crate::formats::json::{FORMAT, write_joined, write_string};
use crate::tables::cells::sheet::{self, Cell, Rows, Sheet, headings};
use crate::text::fold;
use crate::{AgentId, Element, ElementSet, Error, Filled, Market, Side, parallel};

impl Market {
    /// Writes a matching, in the left side's order. [`read_matching`](Self::read_matching) gives
    /// it back. Takes linear time.
    ///
    /// In CSV, a name that a spreadsheet would run as a formula gets an apostrophe before it.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows, or an element is not of this market.
    pub fn write_matching(
        &self,
        matching: &ElementSet,
        format: MatchingFormat,
        out: impl Write,
    ) -> Result<(), Error> {
        self.require_own(matching)?;
        match format {
            MatchingFormat::Json => Ok(self.write_json(matching, &mut BufWriter::new(out))?),
            MatchingFormat::Xlsx => {
                let mut pairs = |rows: &mut Rows| self.pair_rows(matching, rows);
                let mut places = |rows: &mut Rows| self.place_rows(matching, rows);
                let mut unplaced = |rows: &mut Rows| self.unplaced_rows(matching, rows);
                let mut unanswered = |rows: &mut Rows| self.unanswered_rows(matching, rows);
                let mut moves = |rows: &mut Rows| self.move_rows(matching, rows);
                let mut sheets: Vec<Sheet> = vec![
                    ("Pairs", &mut pairs),
                    ("Places", &mut places),
                    ("Unplaced", &mut unplaced),
                ];
                if self.unanswered().next().is_some() {
                    sheets.push(("Unanswered", &mut unanswered));
                }
                if !self.earlier.is_empty() {
                    sheets.push(("Moves", &mut moves));
                }
                sheet::write_xlsx(out, &mut sheets)
            }
            csv => self.write_csv(matching, csv.begin(out)?),
        }
    }

    pub(super) fn require_own(&self, set: &ElementSet) -> Result<(), Error> {
        match set.last() {
            Some(element) if element.index() >= self.core().size() => Err(Error::invalid(format!(
                "element {element} is not of this market, which has {} pairs",
                self.core().size()
            ))),
            _ => Ok(()),
        }
    }

    /// The pairs of a matching, and those filled in beside it, in the left side's order.
    pub fn placements<'a>(
        &'a self,
        matching: &'a ElementSet,
    ) -> impl Iterator<Item = Placement<'a>> {
        self.merged(matching.iter(), self.filled(matching))
    }

    fn merged<'a>(
        &'a self,
        pairs: impl Iterator<Item = Element>,
        filled: &'a [Filled],
    ) -> impl Iterator<Item = Placement<'a>> {
        let (mut pairs, mut filled) = (pairs.peekable(), filled.iter().peekable());
        std::iter::from_fn(move || {
            let next = pairs.peek().map(|&pair| self.agent(pair, Side::Left));
            match filled.next_if(|filled| next.is_none_or(|agent| filled.agent(Side::Left) < agent))
            {
                Some(filled) => Some(self.filled_line(filled)),
                None => pairs.next().map(|pair| self.line(pair)),
            }
        })
    }

    fn line(&self, pair: Element) -> Placement<'_> {
        Placement {
            names: Side::BOTH.map(|side| self.label(pair, side)),
            ranks: Side::BOTH.map(|side| self.listed_rank(pair, side)),
            contract: self.contract(pair),
            placed_by: self.core().fixed().contains(pair).then_some(FIXED),
        }
    }

    fn filled_line<'a>(&'a self, filled: &'a Filled) -> Placement<'a> {
        let names = [self.name(Side::Left, filled.agent(Side::Left)), filled.place()];
        Placement { names, ranks: [None; 2], contract: None, placed_by: Some(FILLED) }
    }

    fn has_marks(&self, matching: &ElementSet) -> bool {
        !self.core().fixed().is_empty() || !self.filled(matching).is_empty()
    }

    /// Writes our own headings, and then those of the columns to show for these sides.
    fn headings_with_shown(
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
            titles.extend(self.written.round.shown[side].iter().map(|column| {
                match is_ours(&column.heading) {
                    true => format!("{} ({side})", column.heading),
                    false => column.heading.clone(),
                }
            }));
        }
        headings(rows, &Vec::from_iter(titles.iter().map(String::as_str)))
    }

    /// Each column to [show](crate::reading::Role::Show) for a side: its heading, and its cell for the
    /// name that a [`Placement`] has.
    pub fn shown<'a>(
        &'a self,
        side: Side,
        name: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.written.round.shown[side]
            .iter()
            .map(move |column| (&*column.heading, column.get(name)))
    }

    fn shown_cells<'a>(&'a self, side: Side, name: &'a str) -> impl Iterator<Item = Cell<'a>> {
        self.shown(side, name).map(|(_, cell)| Cell::Text(cell))
    }

    /// Formats the rows of a range of left agents at a time, on every core.
    fn write_csv(&self, matching: &ElementSet, mut out: impl Write) -> Result<(), Error> {
        sheet::write_csv(&mut out, |rows| self.pair_headings(matching, rows))?;
        let (pairs, filled) = (Vec::from_iter(matching), self.filled(matching));
        let format = |agents: Range<usize>| {
            let [first, end] = [agents.start, agents.end].map(AgentId::new);
            let pairs_before =
                |agent| pairs.partition_point(|&pair| self.agent(pair, Side::Left) < agent);
            let filled_before =
                |agent| filled.partition_point(|pair| pair.agent(Side::Left) < agent);
            let lines = self.merged(
                pairs[pairs_before(first)..pairs_before(end)].iter().copied(),
                &filled[filled_before(first)..filled_before(end)],
            );
            let mut text = Vec::new();
            sheet::write_csv(&mut text, |rows| self.rows_of(matching, lines, rows))?;
            Ok(text)
        };
        // A row is several times the work of an entry in a list.
        let size = 8 * (pairs.len() + filled.len());
        let pieces = parallel::pieces(size, self.agents(Side::Left).len());
        parallel::each(size, pieces, format, |text| Ok(out.write_all(&text)?))?;
        Ok(out.flush()?)
    }

    fn pair_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        self.pair_headings(matching, rows)?;
        self.rows_of(matching, self.placements(matching), rows)
    }

    fn pair_headings(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        let mut own = vec!["left", "right", "left_rank", "right_rank"];
        own.extend(self.names_contracts().then_some("contract"));
        own.extend(self.has_marks(matching).then_some("placed_by"));
        self.headings_with_shown(rows, &own, &Side::BOTH)
    }

    fn rows_of<'a>(
        &'a self,
        matching: &ElementSet,
        mut lines: impl Iterator<Item = Placement<'a>>,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        let (has_contracts, has_marks) = (self.names_contracts(), self.has_marks(matching));
        let mut row = Vec::new();
        lines.try_for_each(|line| {
            row.clear();
            row.extend(line.names.map(Cell::Text));
            row.extend(line.ranks.map(|rank| rank.map_or(Cell::Blank, Cell::Number)));
            row.extend(has_contracts.then(|| line.contract.map_or(Cell::Blank, Cell::Text)));
            row.extend(has_marks.then(|| line.placed_by.map_or(Cell::Blank, Cell::Text)));
            Side::BOTH
                .into_iter()
                .for_each(|side| row.extend(self.shown_cells(side, line.names[side])));
            rows(&row)
        })
    }

    /// A row for each right agent and each of its partners, with its figures on the first.
    fn place_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        let (has_projects, has_marks) = (self.written.has_projects(), self.has_marks(matching));
        let mut own =
            vec!["place", "capacity", "minimum", "placed", "free", "member", "right_rank"];
        own.extend(
            has_projects.then_some("project").into_iter().chain(has_marks.then_some("placed_by")),
        );
        headings(rows, &own)?;
        let mut filled: HashMap<AgentId, Vec<&Filled>> = HashMap::new();
        self.filled(matching)
            .iter()
            .for_each(|pair| filled.entry(pair.agent(Side::Right)).or_default().push(pair));
        for agent in self
            .core()
            .side(Side::Right)
            .agents()
            .filter(|agent| !self.has_withdrawn(Side::Right, agent.id()))
        {
            let held = agent
                .list()
                .iter()
                .filter(|&&pair| matching.contains(pair))
                .map(|&pair| self.line(pair));
            let members = Vec::from_iter(held.chain(
                filled.get(&agent.id()).into_iter().flatten().map(|pair| self.filled_line(pair)),
            ));
            let (seats, minimum) =
                (self.seats(Side::Right, agent.id()), self.core().minimum(Side::Right, agent.id()));
            let mut figures = [seats, minimum, members.len(), seats.saturating_sub(members.len())]
                .map(Cell::Number);
            for member in members.iter().map(Some).chain(members.is_empty().then_some(None)) {
                let mut row = vec![Cell::Text(self.name(Side::Right, agent.id()))];
                row.extend(std::mem::replace(&mut figures, [Cell::Blank; 4]));
                if let Some(line) = member {
                    row.extend([
                        Cell::Text(line.names[0]),
                        line.ranks[1].map_or(Cell::Blank, Cell::Number),
                    ]);
                    row.extend(has_projects.then_some(Cell::Text(line.names[1])));
                    row.extend(has_marks.then(|| line.placed_by.map_or(Cell::Blank, Cell::Text)));
                }
                rows(&row)?;
            }
        }
        Ok(())
    }

    fn unplaced_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        self.headings_with_shown(
            rows,
            &["unplaced", "possible_places", "first_choice"],
            &[Side::Left],
        )?;
        let filled = self.filled(matching);
        for agent in self.core().side(Side::Left).agents() {
            let is_filled =
                filled.binary_search_by_key(&agent.id(), |pair| pair.agent(Side::Left)).is_ok();
            if is_filled
                || agent.share(matching).next().is_some()
                || self.has_withdrawn(Side::Left, agent.id())
            {
                continue;
            }
            let name = self.name(Side::Left, agent.id());
            let first = agent
                .list()
                .first()
                .map_or(Cell::Blank, |&pair| Cell::Text(self.label(pair, Side::Right)));
            let own = [Cell::Text(name), Cell::Number(agent.list().len()), first];
            rows(&Vec::from_iter(own.into_iter().chain(self.shown_cells(Side::Left, name))))?;
        }
        Ok(())
    }

    fn unanswered_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        self.headings_with_shown(rows, &["unanswered", "place"], &[Side::Left])?;
        let marked = self.placements(matching).filter(|line| line.placed_by.is_some());
        let places: HashMap<&str, &str> = marked.map(|line| line.names.into()).collect();
        self.unanswered().try_for_each(|agent| {
            let name = self.name(Side::Left, agent);
            let own =
                [Cell::Text(name), places.get(name).map_or(Cell::Blank, |place| Cell::Text(place))];
            rows(&Vec::from_iter(own.into_iter().chain(self.shown_cells(Side::Left, name))))
        })
    }

    fn move_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        self.headings_with_shown(rows, &["moved", "from", "to"], &[Side::Left])?;
        self.moves(matching).into_iter().try_for_each(|change| {
            let (name, from, to) =
                (self.name(Side::Left, change.agent), change.from.join("; "), change.to.join("; "));
            rows(&Vec::from_iter(
                [name, &from, &to]
                    .map(Cell::Text)
                    .into_iter()
                    .chain(self.shown_cells(Side::Left, name)),
            ))
        })
    }

    fn write_json(&self, matching: &ElementSet, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{{\n  \"format\": {FORMAT},\n  \"matching\": [")?;
        write_joined(out, ",", self.placements(matching), |out, line| {
            line.open_json(out)?;
            for (side, rank) in Side::BOTH.into_iter().zip(line.ranks) {
                match rank {
                    Some(rank) => write!(out, ", \"{side}_rank\": {rank}")?,
                    None => write!(out, ", \"{side}_rank\": null")?,
                }
            }
            line.placed_by.map_or(Ok(()), |mark| write!(out, ", \"placed_by\": \"{mark}\""))?;
            out.write_all(b" }")
        })?;
        out.write_all(b"\n  ]\n}\n")?;
        out.flush()
    }

    /// Starts a line with an object that names the pair, and leaves it open.
    pub(super) fn open_json_pair(&self, pair: Element, out: &mut impl Write) -> io::Result<()> {
        self.line(pair).open_json(out)
    }
}

impl Placement<'_> {
    fn open_json(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"\n    { \"left\": ")?;
        write_string(out, self.names[0])?;
        out.write_all(b", \"right\": ")?;
        write_string(out, self.names[1])?;
        self.contract.map_or(Ok(()), |contract| {
            out.write_all(b", \"contract\": ")?;
            write_string(out, contract)
        })
    }
}
