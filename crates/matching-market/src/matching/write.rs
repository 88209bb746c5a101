//! Writing a matching.

use std::io::{self, BufWriter, Write};

use super::MatchingFormat;
use crate::formats::json::{FORMAT, write_joined, write_string};
use crate::tables::cells::sheet::{self, Cell, Rows, headings};
use crate::text::fold;
use crate::{Element, ElementSet, Error, Market, Side};

impl Market {
    /// Writes a matching, in the left side's order. [`read_matching`](Self::read_matching) gives
    /// it back. Takes linear time.
    ///
    /// In CSV, a name that a spreadsheet would run as a formula gets an apostrophe before it.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write_matching(
        &self,
        matching: &ElementSet,
        format: MatchingFormat,
        out: impl Write,
    ) -> Result<(), Error> {
        match format {
            MatchingFormat::Csv => sheet::write_csv(out, |rows| self.pair_rows(matching, rows)),
            MatchingFormat::Json => Ok(self.write_json(matching, &mut BufWriter::new(out))?),
            MatchingFormat::Xlsx => sheet::write_xlsx(
                out,
                &mut [
                    ("Pairs", &mut |rows| self.pair_rows(matching, rows)),
                    ("Places", &mut |rows| self.place_rows(matching, rows)),
                    ("Unplaced", &mut |rows| self.unplaced_rows(matching, rows)),
                ],
            ),
        }
    }

    fn pair_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        const OWN: [&str; 5] = ["left", "right", "left_rank", "right_rank", "contract"];
        let width = 4 + usize::from(self.names_contracts());
        let shown = Vec::from_iter(Side::BOTH.into_iter().flat_map(|side| {
            self.written.round.shown[side].iter().map(move |column| (side, column))
        }));
        // A shown column must not pass for one of ours when the file is read back.
        let titles = Vec::from_iter(shown.iter().map(|(side, column)| {
            match OWN.contains(&fold(&column.heading).as_str()) {
                true => format!("{} ({side})", column.heading),
                false => column.heading.clone(),
            }
        }));
        headings(
            rows,
            &Vec::from_iter(OWN[..width].iter().copied().chain(titles.iter().map(String::as_str))),
        )?;
        let mut row = Vec::new();
        matching.iter().try_for_each(|pair| {
            row.clear();
            row.extend(Side::BOTH.map(|side| Cell::Text(self.label(pair, side))));
            row.extend(Side::BOTH.map(|side| Cell::Number(self.rank(pair, side))));
            row.push(self.contract(pair).map_or(Cell::Blank, Cell::Text));
            row.truncate(width);
            row.extend(
                shown.iter().map(|&(side, column)| Cell::Text(column.get(self.label(pair, side)))),
            );
            rows(&row)
        })
    }

    /// A row for each right agent and each of its partners, with its figures on the first.
    fn place_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        let width = 7 + usize::from(
            self.written.contracts.as_ref().is_some_and(|all| all.projects.len() > 0),
        );
        headings(
            rows,
            &["place", "capacity", "minimum", "placed", "free", "member", "right_rank", "project"]
                [..width],
        )?;
        for agent in self.core().side(Side::Right).agents() {
            let held: Vec<Element> =
                agent.list().iter().copied().filter(|&pair| matching.contains(pair)).collect();
            let (places, minimum) =
                (self.seats(Side::Right, agent.id()), self.core().minimum(Side::Right, agent.id()));
            let mut figures =
                [places, minimum, held.len(), places.saturating_sub(held.len())].map(Cell::Number);
            let member = |&pair: &Element| {
                [
                    Cell::Text(self.label(pair, Side::Left)),
                    Cell::Number(self.rank(pair, Side::Right)),
                    Cell::Text(self.label(pair, Side::Right)),
                ]
            };
            for member in held.iter().map(member).chain(held.is_empty().then_some([Cell::Blank; 3]))
            {
                let name = Cell::Text(self.name(Side::Right, agent.id()));
                rows(
                    &[&[name][..], &std::mem::replace(&mut figures, [Cell::Blank; 4]), &member]
                        .concat()[..width],
                )?;
            }
        }
        Ok(())
    }

    fn unplaced_rows(&self, matching: &ElementSet, rows: &mut Rows) -> Result<(), Error> {
        headings(rows, &["unplaced", "possible_places", "first_choice"])?;
        for agent in self
            .core()
            .side(Side::Left)
            .agents()
            .filter(|agent| agent.share(matching).next().is_none())
        {
            let first = agent
                .list()
                .first()
                .map_or(Cell::Blank, |&pair| Cell::Text(self.label(pair, Side::Right)));
            rows(&[
                Cell::Text(self.name(Side::Left, agent.id())),
                Cell::Number(agent.list().len()),
                first,
            ])?;
        }
        Ok(())
    }

    fn write_json(&self, matching: &ElementSet, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{{\n  \"format\": {FORMAT},\n  \"matching\": [")?;
        write_joined(out, ",", matching.iter(), |out, pair| {
            self.open_json_pair(pair, out)?;
            let [left, right] = Side::BOTH.map(|side| self.rank(pair, side));
            write!(out, ", \"left_rank\": {left}, \"right_rank\": {right} }}")
        })?;
        out.write_all(b"\n  ]\n}\n")?;
        out.flush()
    }

    /// Starts a line with an object that names the pair, and leaves it open.
    pub(super) fn open_json_pair(&self, pair: Element, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"\n    { \"left\": ")?;
        write_string(out, self.label(pair, Side::Left))?;
        out.write_all(b", \"right\": ")?;
        write_string(out, self.label(pair, Side::Right))?;
        self.contract(pair).map_or(Ok(()), |contract| {
            out.write_all(b", \"contract\": ")?;
            write_string(out, contract)
        })
    }
}
