//! Testing a reading against the rest of its table: what is left over must not look like preferences.

use super::hints;
use super::scene::{Content, Scene};
use crate::Error;
use crate::base::{Role, Roster, Statement, message, quoted};
use crate::tables::reading::vocabulary::{
    CHOICE, FALLBACK, HISTORY, REMARK, SUPERVISOR, VETO, Words,
};
use crate::tables::reading::{SEPARATORS, Shape, Table, bare, whole};

/// What a column without a role turns out to be.
enum Verdict {
    Harmless,
    /// It may be preferences, but its heading or the user speaks against that.
    Suspect,
    Choice,
    Veto,
    Option,
    /// Ranks in words, in a table of pairs that has no others.
    Rank,
}

/// A cell beyond the last heading means that the cells of its row have slipped.
pub(super) fn check_unheaded(table: &Table) -> Result<(), Error> {
    let last = (0..table.width()).rfind(|&column| !table.heading(column).is_empty()).unwrap_or(0);
    let Some(column) = table.free().find(|&column| column > last && table.has_header()) else {
        return Ok(());
    };
    let Some(row) = table.rows().find(|row| row.len() > column) else { return Ok(()) };
    let message = "this cell has no heading; add one, or put quotation marks around a cell that holds the delimiter";
    let beyond = Vec::from_iter(table.free().filter(|&other| other >= column));
    let error = Error::invalid(message)
        .or_state("if such cells are only remarks", table.state(Role::Ignore, &beyond));
    Err(row.blame_cell(row.len() - 1, error))
}

impl Scene<'_> {
    /// Stops at a column that looks like preferences, unless it is among the `excused`. Returns
    /// those that deserve a warning. `is_blind` says that no other table declares the partners.
    pub(super) fn check_leftovers(
        &self,
        excused: &[usize],
        is_blind: bool,
    ) -> Result<Vec<usize>, Error> {
        let (table, shape) = (self.table, self.table.shape());
        let mentions = hints::mentions(table, self.partners)?;
        let (mentions, mut suspects) = (Roster::new(&mentions, ""), Vec::new());
        if is_blind {
            self.check_for_cutoff(&mentions)?;
        }
        for column in table.free().filter(|&column| self.content(column) != Content::Blank) {
            let verdict = match self.content(column) {
                Content::Text => self.judge_text(column, &shape, &mentions, is_blind),
                _ => self.judge_numbers(column, &shape, &mentions),
            };
            match verdict {
                Verdict::Harmless => {}
                Verdict::Suspect => suspects.push(column),
                _ if excused.contains(&column) => suspects.push(column),
                verdict => return Err(self.left_over(column, &shape, &verdict)),
            }
        }
        Ok(suspects)
    }

    fn judge_text(
        &self,
        column: usize,
        shape: &Shape,
        mentions: &Roster,
        is_blind: bool,
    ) -> Verdict {
        let (table, words) = (self.table, self.table.words(column));
        let knows = |name: &str| mentions.knows(name) || self.partners.knows(name);
        let names_one =
            |cell: &str| knows(cell) || cell.split(SEPARATORS).any(|part| knows(bare(part)));
        let answers =
            table.sample(column).filter(|cell| !self.values.is_unacceptable(cell)).take(40);
        let naming = answers.clone().filter(|cell| names_one(cell)).count();
        let names_partners = 2 * naming > answers.clone().count();
        let is_of_lists = matches!(shape, Shape::Choices(_) | Shape::Ranking(_));
        let is_a_fact = words.is_aside() || words.has(HISTORY) || words.is_about(SUPERVISOR);
        let is_unranked = matches!(shape, Shape::Pairs)
            && [Role::Ranks, Role::Scores].iter().all(|&role| table.column(role).is_none());
        let says_no = || !is_a_fact && answers.clone().any(|cell| Words::of(cell).refuses());
        match () {
            _ if is_unranked && (self.is_rank_heading(column) || says_no()) => Verdict::Rank,
            _ if words.has(VETO) && !words.has(REMARK) && naming > 0 => Verdict::Veto,
            _ if words.is(VETO) && is_blind => Verdict::Veto,
            _ if names_partners && (is_a_fact || matches!(shape, Shape::Pairs)) => Verdict::Suspect,
            _ if names_partners => Verdict::Choice,
            _ if !is_of_lists || is_a_fact => Verdict::Harmless,
            _ if words.is_about(FALLBACK)
                && (is_blind || naming > 0)
                && words.is_only(&[FALLBACK, CHOICE, "option"]) =>
            {
                Verdict::Choice
            }
            _ if words.is_about(CHOICE) => Verdict::Suspect,
            _ => Verdict::Harmless,
        }
    }

    fn judge_numbers(&self, column: usize, shape: &Shape, mentions: &Roster) -> Verdict {
        let (table, words) = (self.table, self.table.words(column));
        let is_a_partner = |cell: &str| mentions.knows(cell) || self.partners.knows(cell);
        match shape {
            Shape::Pairs => Verdict::Harmless,
            _ if !words.is_aside() && self.known_label(column).is_some() => Verdict::Option,
            Shape::Choices(columns)
                if !words.is_aside() && table.sample(column).all(|cell| whole(cell).is_some()) =>
            {
                // Where partners are numbers, a further choice is one that the row has not yet made.
                let is_new = table.rows().take(100).all(|row| {
                    row.get(column).is_empty()
                        || columns.iter().all(|&other| row.get(other) != row.get(column))
                });
                match is_new && table.mostly(column, is_a_partner) {
                    true if words.has(VETO) => Verdict::Veto,
                    true => Verdict::Choice,
                    false => Verdict::Harmless,
                }
            }
            _ => Verdict::Harmless,
        }
    }

    fn left_over(&self, column: usize, shape: &Shape, verdict: &Verdict) -> Error {
        let (table, title) = (self.table, self.table.title(column));
        let looks = match verdict {
            Verdict::Veto => "seems to name those who are not wanted",
            Verdict::Option => "looks like an option's ranks or scores",
            Verdict::Rank => "seems to say how much each pair is wanted",
            _ => "seems to name options",
        };
        let mut error = Error::ambiguous(format!(
            "the column {title} {looks}, and the reading has no place for it"
        ));
        match (verdict, shape) {
            (Verdict::Choice, Shape::Choices(columns)) => {
                let (case, all) = match columns.first().is_some_and(|&first| column < first) {
                    true => ("if it is the first choice", [&[column], &columns[..]].concat()),
                    false => ("if it is the last choice", [&columns[..], &[column]].concat()),
                };
                error = error.or_state(case, table.state(Role::Choices, &all));
            }
            (Verdict::Option, Shape::Grid { columns, scores }) => {
                let mut all = [&columns[..], &[column]].concat();
                all.sort_unstable();
                error = error.or_state(
                    "if it is an option",
                    table.state(if *scores { Role::Scores } else { Role::Ranks }, &all),
                );
            }
            (Verdict::Rank, _) => {
                let ranks = [
                    table.state(Role::Partner, &table.columns(Role::Partner)),
                    table.state(Role::Ranks, &[column]),
                ];
                error = error
                    .or_state(message!["to give its words ranks with `value`"], ranks.concat());
            }
            _ => {}
        }
        if matches!(verdict, Verdict::Choice | Verdict::Veto) {
            error = error.or_state(
                "if it names those who are not wanted",
                table.state(Role::Veto, &[column]),
            );
        }
        table.blame_heading(
            column,
            error.or_state("if it is about something else", table.state(Role::Ignore, &[column])),
        )
    }

    /// Stops at an option such as "No workshop", which may be no place.
    fn check_for_cutoff(&self, mentions: &Roster) -> Result<(), Error> {
        let is_doubtful = |name: &&str| {
            Words::of(name).refuses()
                && !self.values.is_unacceptable(name)
                && !self.settings.is_cutoff(name)
        };
        let Some(name) = mentions.names.iter().take(2000).find(is_doubtful) else { return Ok(()) };
        let roles = [Role::Partner, Role::Choices, Role::Ranking, Role::Ranks, Role::Scores];
        let as_found =
            roles.into_iter().flat_map(|role| self.table.state(role, &self.table.columns(role)));
        let error =
            Error::ambiguous(format!("{} may be a place, or mark where a list ends", quoted(name)))
                .or_state("if each list ends there", [Statement::Cutoff(name.to_owned())])
                .or_state("if it is a place", as_found);
        Err(self.table.grid.blame(error))
    }
}
