//! Testing a reading against the rest of its table: what is left over must not look like preferences.

use market_files::phrases::quoted;
use market_files::statement::{Role, Statement};
use market_files::{Error, Note, message};
use table_reading::profile::Content;
use table_reading::sampling::is_most;
use table_reading::split::pieces;
use table_reading::table::{NUMBERS, PREFERENCES, Shape};
use table_reading::values::whole;
use table_reading::vocabulary::{CHOICE, FALLBACK, HISTORY, REMARK, SUPERVISOR, VETO, Words};

use super::judged::JudgedTable;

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

impl JudgedTable<'_> {
    /// The first column that looks like preferences and is not excused. Those that only may be get a warning.
    pub(super) fn left_over(
        &self,
        is_excused: &dyn Fn(usize) -> bool,
        notes: &mut Vec<Note>,
    ) -> Option<Error> {
        let (table, profile) = (self.table, &self.profile);
        for column in table.free() {
            let verdict = match profile.content(column) {
                Content::Blank => Verdict::Harmless,
                Content::Text => self.judge_text(column),
                _ => self.judge_numbers(column),
            };
            match verdict {
                Verdict::Harmless => {}
                _ if !matches!(verdict, Verdict::Suspect) && !is_excused(column) => {
                    return Some(self.unread(column, &verdict));
                }
                _ => notes.push(
                    Note::warning(format!(
                        "the ignored column {} seems to name options",
                        table.title(column)
                    ))
                    .advise(message!["if it is a choice, give it that role with `column`"])
                    .in_file(&table.grid.source),
                ),
            }
        }
        None
    }

    fn judge_text(&self, column: usize) -> Verdict {
        let Self { shape, is_blind, .. } = self;
        let (table, words) = (self.table, self.table.words(column));
        let knows = |name: &str| self.partners.knows(name);
        let names_one =
            |cell: &str| knows(cell) || pieces(cell, self.profile.settings).into_iter().any(knows);
        let answers =
            table.sample(column).filter(|cell| !self.profile.values.is_unacceptable(cell)).take(40);
        let naming = answers.clone().filter(|cell| names_one(cell)).count();
        let names_partners = is_most(naming, answers.clone().count());
        let is_of_lists = matches!(shape, Shape::Choices(_) | Shape::Ranking(_));
        let is_a_fact = words.is_aside() || words.has(HISTORY) || words.is_about(SUPERVISOR);
        let is_unranked = matches!(shape, Shape::Pairs)
            && NUMBERS.iter().all(|&role| table.column(role).is_none());
        let says_no = || !is_a_fact && answers.clone().any(|cell| Words::of(cell).refuses());
        match () {
            _ if is_unranked && (self.profile.is_rank_heading(column) || says_no()) => {
                Verdict::Rank
            }
            _ if words.has(VETO) && !words.has(REMARK) && naming > 0 => Verdict::Veto,
            _ if words.is(VETO) && *is_blind => Verdict::Veto,
            _ if names_partners && (is_a_fact || matches!(shape, Shape::Pairs)) => Verdict::Suspect,
            _ if names_partners => Verdict::Choice,
            _ if !is_of_lists || is_a_fact => Verdict::Harmless,
            _ if words.is_about(FALLBACK)
                && (*is_blind || naming > 0)
                && words.is_only(&[FALLBACK, CHOICE, "option"]) =>
            {
                Verdict::Choice
            }
            _ if words.is_about(CHOICE) => Verdict::Suspect,
            _ => Verdict::Harmless,
        }
    }

    fn judge_numbers(&self, column: usize) -> Verdict {
        let (table, words) = (self.table, self.table.words(column));
        let is_a_partner = |cell: &str| self.partners.knows(cell);
        match &self.shape {
            Shape::Pairs => Verdict::Harmless,
            _ if !words.is_aside() && self.profile.known_label(column).is_some() => Verdict::Option,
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

    fn unread(&self, column: usize, verdict: &Verdict) -> Error {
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
        match (verdict, &self.shape) {
            (Verdict::Choice, Shape::Choices(columns)) => {
                let (at, mut all) =
                    (columns.iter().take_while(|&&it| it < column).count(), columns.clone());
                all.insert(at, column);
                let case = format!("{title} is choice {}", at + 1);
                error = error.or_if(case, table.state(Role::Choices, &all));
            }
            (Verdict::Option, Shape::Grid { columns, role }) => {
                let mut all = [&columns[..], &[column]].concat();
                all.sort_unstable();
                error = error.or_if(format!("{title} is an option"), table.state(*role, &all));
            }
            (Verdict::Rank, _) => {
                let ranks = [
                    table.state(Role::Partner, &table.columns(Role::Partner)),
                    table.state(Role::Ranks, &[column]),
                ];
                error = error.or_to(message!["give its words ranks with `value`"], ranks.concat());
            }
            _ => {}
        }
        if matches!(verdict, Verdict::Choice | Verdict::Veto) {
            error = error.or_if(
                format!("{title} names those who are not wanted"),
                table.state(Role::Veto, &[column]),
            );
        }
        table.blame_heading(
            column,
            error.or_if(
                format!("{title} is about something else"),
                table.state(Role::Ignore, &[column]),
            ),
        )
    }

    /// An option such as "No workshop", which may be no place.
    pub(super) fn cutoff(&self) -> Option<Error> {
        let is_doubtful = |name: &&str| {
            Words::of(name).refuses()
                && !self.profile.values.is_unacceptable(name)
                && !self.profile.settings.is_cutoff(name)
        };
        let name =
            self.partners.names.iter().take(2000).find(is_doubtful).filter(|_| self.is_blind)?;
        let roles = [Role::Partner].into_iter().chain(PREFERENCES);
        let as_found = roles.flat_map(|role| self.table.state(role, &self.table.columns(role)));
        let error =
            Error::ambiguous(format!("{} may be a place, or mark where a list ends", quoted(name)))
                .or_if("each list ends there", [Statement::Cutoff(name.to_owned())])
                .or_if("it is a place", as_found);
        Some(self.table.grid.blame(error))
    }
}
