//! The sheets of a workbook that only wishes call for: timetables, and the places that closed.

use std::collections::HashMap;

use crate::io::cells::sheet::{Cell, Rows, headings};
use crate::market::{Matching, SiteKind};
use crate::{Error, Side, base::limits::finite};

impl Matching {
    /// A row for each left agent, with its place in each period.
    pub(super) fn timetable_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        let (market, periods) = (&self.market, self.market.periods());
        let own = Vec::from_iter(["name"].into_iter().chain(periods.iter().map(String::as_str)));
        self.headings_with_shown(rows, &own, &[Side::Left])?;
        let mut pairs = self.placements().peekable();
        for agent in market.present(Side::Left) {
            let mut cells = vec![Cell::Blank; periods.len()];
            while let Some(pair) = pairs.next_if(|pair| pair.agents[Side::Left] == agent) {
                let at = periods.iter().position(|period| Some(&**period) == pair.period);
                cells[at.expect("each pair has a period")] = Cell::Text(pair.names[Side::Right]);
            }
            self.applicant_row(agent, &cells, rows)?;
        }
        Ok(())
    }

    /// The names of those at each place in each period.
    pub(crate) fn attendance(&self) -> HashMap<(&str, &str), Vec<&str>> {
        let mut members: HashMap<_, Vec<_>> = HashMap::new();
        for pair in self.placements() {
            let session = (pair.names[Side::Right], pair.period.unwrap_or_default());
            members.entry(session).or_default().push(pair.names[Side::Left]);
        }
        members
    }

    /// A row for each place in each period and each of its members, with its figures on the first.
    pub(super) fn session_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        headings(rows, &["place", "period", "capacity", "minimum", "placed", "member"])?;
        let attendance = self.attendance();
        for site in self.market.wished.sites.iter().filter(|site| site.kind != SiteKind::Supervisor)
        {
            for period in site.periods.iter().map(|&at| self.market.periods()[at].as_str()) {
                let members = attendance.get(&(&site.name, period)).map_or(&[][..], Vec::as_slice);
                let mut figures = [finite(site.capacity), Some(site.minimum), Some(members.len())]
                    .map(Cell::from);
                for member in
                    members.iter().copied().map(Some).chain(members.is_empty().then_some(None))
                {
                    let [seats, minimum, placed] =
                        std::mem::replace(&mut figures, [Cell::Blank; 3]);
                    rows(&[
                        Cell::Text(&site.name),
                        Cell::Text(period),
                        seats,
                        minimum,
                        placed,
                        member.into(),
                    ])?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn closed_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        let periods = self.market.periods();
        let own = ["closed", "minimum", "possible_applicants", "period"];
        headings(rows, &own[..if periods.is_empty() { 3 } else { 4 }])?;
        self.closed().try_for_each(|(site, period)| {
            let [minimum, possible] = [site.minimum, site.pairs.len()].map(Cell::Number);
            rows(&[
                Cell::Text(&site.name),
                minimum,
                possible,
                periods.get(period).map(String::as_str).into(),
            ])
        })
    }
}
