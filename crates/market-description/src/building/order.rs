//! The master order, by which every right agent ranks the left side.

use market_files::Question;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::statement::{DateOrder, Statement};
use market_files::{Error, Key, Note, message};
use market_model::lists::Lists;
use strum::VariantArray;
use table_reading::moments;
use table_reading::settings::Order;
use table_reading::values::{Value, Values};

use super::attributes::Attribute;
use super::parts::{Parts, Rosters};

/// A key for each agent who has one.
type Keys = Vec<Option<f64>>;

impl Parts<'_> {
    /// Each left agent's tier in the order, from 0. There are none if no order is given, and an agent
    /// who listed nothing may lack one. The agents from `answered` on sent no preferences.
    pub(super) fn master_tiers(
        &self,
        choices: &Lists,
        answered: usize,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Option<u32>>, Error> {
        let Some(Order { headings, highest_first }) = &self.settings.options.order else {
            if !self.has_rankings() && self.settings.options.priorities.is_empty() {
                let note = Note::info("the places have no rankings, so all applicants are equal");
                notes.push(note.advise(message!["`rank-by` or `grade-by` gives them an order"]));
            }
            return Ok(Vec::new());
        };
        let (mut order, mut described) = (vec![Some(0); choices.len()], Vec::new());
        let has_listed = |agent| agent < answered && !choices.range(agent).is_empty();
        for heading in headings {
            let (keys, how) = self.keys(heading, *highest_first, has_listed, rosters, notes)?;
            // Whoever lacks a later key comes last among its equals.
            let key = |key: Option<f64>| key.or((!described.is_empty()).then_some(f64::INFINITY));
            order =
                tiers(order.into_iter().zip(keys).map(|(tier, own)| tier.zip(key(own))).collect());
            described.push(how);
        }
        let has_dates = described.iter().any(|how| how.1);
        if self.settings.dates.is_some() && !has_dates {
            let cause =
                format!(" has no use, since {} holds no dates", quoted(&headings.join(",")));
            return Err(Error::invalid(message!["`dates`", cause]));
        }
        let how = Vec::from_iter(described.into_iter().map(|how| how.0)).join(", and then by ");
        notes.push(Note::info(match self.has_rankings() {
            true => format!("ties in the places' rankings are settled by {how}"),
            false => format!("the places rank the applicants by {how}"),
        }));
        Ok(order)
    }

    /// The key of each left agent in one column, lowest first; that in words; and whether it has dates.
    fn keys(
        &self,
        heading: &str,
        highest_first: bool,
        has_listed: impl Fn(usize) -> bool,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<(Keys, (String, bool)), Error> {
        let option = if highest_first { Key::GradeBy } else { Key::RankBy };
        let attribute = self.attribute_of_applicants(option, heading, rosters, notes)?;
        let (grid, heading) = (&attribute.table.grid, attribute.table.title(attribute.column));
        let values = Values::new(self.settings, grid);
        let is_a_moment = |row: &Row| {
            let text = row.moment(attribute.column);
            values.of(text) == Value::Text
                && DateOrder::VARIANTS.iter().any(|&order| moments::seconds(text, order).is_some())
        };
        let has_dates = attribute.rows.iter().flatten().take(20).any(is_a_moment);
        let (keys, ends) = match has_dates {
            true => (attribute.moments(self.settings.dates)?, ["earliest", "latest"]),
            false => (attribute.numbers(&values)?, ["lowest", "highest"]),
        };
        let how = format!("{heading}, {} first", ends[usize::from(highest_first)]);

        let complete = |(agent, key): (usize, Option<f64>)| match key {
            Some(key) => Ok(Some(if highest_first { -key } else { key })),
            None if !has_listed(agent) => Ok(None),
            None => {
                let name = quoted(attribute.names.get(agent as u32));
                let error = Error::invalid(format!("{name} has no {heading}"))
                    .advise("everyone with a list needs one");
                Err(match attribute.rows[agent] {
                    Some(row) => row.blame_cell(attribute.column, error),
                    None => grid.blame(error),
                })
            }
        };
        Ok((
            keys.into_iter().enumerate().map(complete).collect::<Result<_, _>>()?,
            (how, has_dates),
        ))
    }
}

/// Each key's tier among them all, from 0.
fn tiers(keys: Vec<Option<(u32, f64)>>) -> Vec<Option<u32>> {
    let mut distinct = Vec::from_iter(keys.iter().flatten().copied());
    distinct.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    distinct.dedup();
    let tier = |key| distinct.partition_point(|&other| other < key) as u32;
    keys.into_iter().map(|key| key.map(tier)).collect()
}

/// Whether two sets of keys put the agents in the same order.
fn sort_alike(a: &Keys, b: &Keys) -> bool {
    let mut both = Vec::from_iter(a.iter().zip(b).filter_map(|(a, b)| a.zip(*b)));
    both.sort_by(|x, y| x.0.total_cmp(&y.0));
    both.windows(2).all(|pair| pair[0].0.total_cmp(&pair[1].0) == pair[0].1.total_cmp(&pair[1].1))
}

impl Attribute<'_> {
    fn keys(&self, key: impl Fn(Row) -> Result<Option<f64>, Error>) -> Result<Keys, Error> {
        self.rows.iter().map(|row| row.map_or(Ok(None), &key)).collect()
    }

    fn numbers(&self, values: &Values) -> Result<Keys, Error> {
        self.keys(|row| match values.of(row.get(self.column)) {
            Value::Text => {
                let cause = format!("{} is not a number or a date", quoted(row.get(self.column)));
                let advice = message!["give any letter grades their numbers, as in `value=A=4`"];
                Err(row.blame_cell(self.column, Error::invalid(cause).advise(advice)))
            }
            _ => values.number(row, self.column),
        })
    }

    fn moments(&self, stated: Option<DateOrder>) -> Result<Keys, Error> {
        let read = |order| {
            self.keys(|row| match row.moment(self.column) {
                "" => Ok(None),
                text => moments::seconds(text, order).map(Some).ok_or_else(|| {
                    let cause = format!("{} is not a date or time like the others", quoted(text));
                    row.blame_cell(
                        self.column,
                        Error::invalid(cause).advise("write it as 2026-10-31 14:05"),
                    )
                }),
            })
        };
        if let Some(order) = stated {
            return read(order);
        }
        match [DateOrder::DayFirst, DateOrder::MonthFirst].map(read) {
            [Ok(a), Ok(b)] if !sort_alike(&a, &b) => {
                let error = Error::ask(
                    Question::Meaning(Vec::new()),
                    "these dates may have the day or the month first, and the order depends on it",
                )
                .or_if("01/02 is in February", [Statement::Dates(DateOrder::DayFirst)])
                .or_if("it is in January", [Statement::Dates(DateOrder::MonthFirst)]);
                Err(self.table.blame_heading(self.column, error))
            }
            [Ok(keys), _] | [_, Ok(keys)] => Ok(keys),
            [Err(error), _] => Err(error),
        }
    }
}
