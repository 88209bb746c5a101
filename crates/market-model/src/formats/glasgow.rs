//! Reading the Glasgow formats: marriage, hospitals-residents and student-project allocation.

use kernel::Side;
use market_files::input::{Glasgow, Text};
use market_files::names::Names;
use market_files::phrases::{count, quoted};
use market_files::{Error, Note, message};
use matroid_core::grouping::group_by_key;

use crate::lists::Lists;
use crate::projects::{self, master_order};
use crate::written::{Agents, Projects, agent_noun};
use crate::{Written, pairing};

/// The counts on the first line, if it is that of a Glasgow file.
pub(super) fn counts(line: &str) -> Option<Vec<usize>> {
    let counts: Vec<usize> =
        line.split_whitespace().map(|word| word.parse().ok()).take(4).collect::<Option<_>>()?;
    (2..=3).contains(&counts.len()).then_some(counts)
}

pub(super) fn read(text: &Text, variant: Option<Glasgow>) -> Result<Written, Error> {
    let lines: Vec<&str> = text
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let (first, lines) = lines.split_first().ok_or_else(|| Error::invalid("the file is empty"))?;
    let counts = counts(first).unwrap_or_default();
    let promised = counts.iter().fold(0usize, |sum, &count| sum.saturating_add(count));
    if promised != lines.len() {
        let cause =
            format!("this line promises {}, and {} follow", count(promised, "line"), lines.len());
        return Err(text.blame(first, Error::invalid(cause).advise("correct the counts")));
    }
    let (left, rest) = lines.split_at(counts[0]);
    let (right, lecturers) = rest.split_at(counts[1]);
    let reader = Reader(text);
    let (what, mut market) = match variant {
        _ if counts.len() == 3 => ("student-project", reader.projects(left, right, lecturers)?),
        Some(variant) => (name(variant), reader.two_sided(left, right, variant)?),
        None => reader.either(left, right).map(|(variant, market)| (name(variant), market))?,
    };
    market
        .origin
        .notes
        .push(Note::info(format!("read in the Glasgow {what} format")).in_file(&text.name));
    Ok(market)
}

fn name(variant: Glasgow) -> &'static str {
    if variant == Glasgow::Marriage { "marriage" } else { "hospitals-residents" }
}

/// The first word of a line, and the rest.
fn word(line: &str) -> (&str, &str) {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == ':');
    line.split_at(
        line.find(|c: char| c.is_whitespace() || matches!(c, ':' | '(' | ')'))
            .unwrap_or(line.len()),
    )
}

/// Whether a list holds just the items of a sorted one.
fn is_reordering(list: &[u32], sorted: &[u32]) -> bool {
    let mut list = list.to_vec();
    list.sort_unstable();
    list == sorted
}

struct Reader<'a>(&'a Text);

impl<'a> Reader<'a> {
    /// A line's second number may be a capacity or a first choice. Only the right reading has no
    /// repeats and, in a sound file, no one-sided pairs.
    fn either(&self, left: &[&'a str], right: &[&'a str]) -> Result<(Glasgow, Written), Error> {
        let [hospitals, marriage] = [Glasgow::Hospitals, Glasgow::Marriage].map(|variant| {
            let market = self.two_sided(left, right, variant)?;
            let partners = pairing::partners(&market)?;
            let sound = !partners.contains(&pairing::NONE)
                && partners.len() == market.sides[Side::Left].lists.items.len();
            Ok::<_, Error>(((variant, market), sound))
        });
        match (hospitals, marriage) {
            (Ok((read, true)), _)
            | (_, Ok((read, true)))
            | (Ok((read, _)), Err(_))
            | (Err(_), Ok((read, _))) => Ok(read),
            (Err(error), Err(_)) => Err(error),
            _ => {
                let cause = "the second number of a place may be its capacity or its first choice";
                Err(Error::ambiguous(cause)
                    .advise(message!["use ", "`glasgow=hospitals` or `glasgow=marriage`"]))
            }
        }
    }

    fn two_sided(
        &self,
        left: &[&'a str],
        right: &[&'a str],
        variant: Glasgow,
    ) -> Result<Written, Error> {
        let (mut left, preferences) = self.agents(Side::Left, left, false)?;
        let (mut right, rankings) =
            self.agents(Side::Right, right, variant == Glasgow::Hospitals)?;
        left.lists = self.lists(&preferences, &right.names, agent_noun(Side::Right))?;
        right.lists = self.lists(&rankings, &left.names, agent_noun(Side::Left))?;
        Ok(Written { sides: [left, right], ..Written::default() })
    }

    fn projects(
        &self,
        students: &[&'a str],
        projects: &[&'a str],
        lecturers: &[&'a str],
    ) -> Result<Written, Error> {
        let (mut students, preferences) = self.agents(Side::Left, students, false)?;
        let (projects, owners) = self.agents(Side::Right, projects, true)?;
        let (mut lecturers, rankings) = self.agents(Side::Right, lecturers, true)?;
        students.lists = self.lists(&preferences, &projects.names, "project")?;
        let lecturer = |rest: &&str| {
            lecturers
                .names
                .require(rest.trim_matches([' ', '\t', ':']), "lecturer")
                .map_err(|error| self.0.blame(rest, error))
        };
        let supervisors: Vec<u32> = owners.iter().map(lecturer).collect::<Result<_, _>>()?;
        let of_students = self.lists(&rankings, &students.names, "student");
        let ranks_applicants = of_students.as_ref().is_ok_and(|lists| {
            let applicants = master_order(&students.lists, &[], rankings.len(), |project| {
                supervisors[project as usize]
            });
            applicants.is_ok_and(|applicants| {
                (0..lists.len()).all(|at| is_reordering(lists.list(at), applicants.list(at)))
            })
        });
        if !ranks_applicants && self.rank_own_projects(&rankings, &projects.names, &supervisors) {
            let message = "each lecturer ranks exactly their own projects, so this is a market in which lecturers \
                           rank projects";
            return Err(self.0.blame(
                rankings[0],
                Error::unsupported(message)
                    .advise("only lecturers who rank students are supported"),
            ));
        }
        lecturers.lists = of_students?;
        projects::market(
            [students, lecturers],
            &Projects { names: projects.names, capacities: projects.capacities, supervisors },
        )
    }

    fn rank_own_projects(&self, rankings: &[&str], projects: &Names, supervisors: &[u32]) -> bool {
        let (starts, own) = group_by_key(rankings.len(), supervisors.iter().copied().zip(0u32..));
        let Ok(lists) = self.lists(rankings, projects, "project") else { return false };
        let is_own = |at: usize| {
            is_reordering(lists.list(at), &own[starts[at] as usize..starts[at + 1] as usize])
        };
        !supervisors.is_empty() && (0..lists.len()).all(is_own)
    }

    /// The agents of these lines, and what is left of each line.
    fn agents(
        &self,
        side: Side,
        lines: &[&'a str],
        with_capacity: bool,
    ) -> Result<(Agents, Vec<&'a str>), Error> {
        let (mut agents, mut rests) = (Agents::with_capacity(lines.len()), Vec::new());
        for line in lines {
            let (id, rest) = word(line);
            let (digits, rest) = if with_capacity { word(rest) } else { ("1", rest) };
            let capacity = digits.parse().map_err(|_| {
                self.0.blame(
                    digits,
                    Error::invalid(format!("expected a capacity, found {}", quoted(digits))),
                )
            })?;
            agents
                .declare(side, id, 0, market_files::limits::saturate(capacity))
                .map_err(|error| self.0.blame(line, error))?;
            rests.push(rest);
        }
        Ok((agents, rests))
    }

    fn lists(&self, lines: &[&str], partners: &Names, noun: &str) -> Result<Lists, Error> {
        let mut lists = Lists::default();
        for &line in lines {
            // Within brackets: whether the tie has a member yet.
            let (mut rest, mut tie) = (line, None);
            loop {
                let name;
                (name, rest) = word(rest);
                if !name.is_empty() {
                    lists.push(
                        partners.require(name, noun).map_err(|error| self.0.blame(name, error))?,
                        tie == Some(true),
                    );
                    tie = tie.map(|_| true);
                    continue;
                }
                tie = match (rest.chars().next(), tie) {
                    (None, None) => break,
                    (Some('('), None) => Some(false),
                    (Some(')'), Some(_)) => None,
                    _ => {
                        return Err(self
                            .0
                            .blame(rest, Error::invalid("the brackets of a tie do not match")));
                    }
                };
                rest = &rest[1..];
            }
            lists.end_list()?;
        }
        Ok(lists)
    }
}
