use std::io::Write;
use std::path::PathBuf;

use comfy_table::{ContentArrangement, Table, presets};
use matching_market::reading::{AgentSeen, ColumnSeen, Inspection, TableSeen};
use matching_market::{Error, Job, Key, Market, Place, Setting, Side};
use serde_json::{Value, json};

use crate::dialogue::ask_all;
use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output};

/// How many agents of a side are shown, and how many columns in a row with one role.
const FIRST_FEW: usize = 5;

/// Show how each table is read, and the options that state it
///
/// It also shows a table that the other commands stop at, and why they do.
#[derive(clap::Args)]
#[command(
    mut_args = showing(&[]),
    override_usage = "popmatch inspect [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch inspect --left responses.csv --capacities projects.csv --save reading.txt"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Print the same as JSON
    #[arg(long)]
    json: bool,
    /// Ask each question in the terminal, and go on with its answer
    #[arg(long, conflicts_with = "json")]
    ask: bool,
    /// Write the options, with the rule, ties and lottery that they give, to this file, for which @FILE then stands in any command
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        let file = Output::optional(&self.save, &source.inputs)?;
        if self.ask {
            ask_all(&mut source)?;
        }
        let (inspection, market) = source.inspection()?;
        let (mut job, mut question) = (source.job.with_reading_of(&inspection), None);
        if let Some(market) = market {
            job = job.resolve(&market)?;
            question = first_question(&job, &market)?;
        }
        // A market file stays an operand, which each command is given again.
        job.retain(|key| key != Key::Market);
        let options = Vec::from_iter(job.settings().map(Setting::to_option));
        match self.json {
            true => terminal::print(format_args!(
                "{:#}",
                as_json(&inspection, question.as_ref(), &options)
            ))?,
            false => {
                Output::Standard.write(|out| Ok(show(&inspection, question, &options, out)?))?
            }
        }
        match (file, inspection.outcome()) {
            (Some(_), Err(_)) => Err(Failure::Usage(
                "nothing was saved, since the reading is not settled".to_owned(),
            )),
            (Some(file), Ok(_)) => {
                file.write(|out| {
                    Ok(options.iter().try_for_each(|option| writeln!(out, "{option}"))?)
                })?;
                Ok(Answer::Yes)
            }
            (None, _) => Ok(Answer::Yes),
        }
    }
}

/// What solving a resolved job would stop to ask. It lacks a rule only if that is the question.
fn first_question(job: &Job, market: &Market) -> Result<Option<Error>, Error> {
    match job.has(Key::Rule) || job.has(Key::Levels) {
        true => Ok(market.open_question()),
        false => Ok(market.allocate(&job.request()?).err()),
    }
}

/// A user's text on one line, within a width, and with nothing that a terminal would obey.
fn brief(text: &str, width: usize) -> String {
    let plain =
        Vec::from_iter(text.chars().take(width + 1).map(|c| if c.is_control() { ' ' } else { c }));
    match plain.len() > width {
        // A question's option is at its end.
        true if text.ends_with(']') => {
            let end =
                Vec::from_iter(text.chars().rev().take(width / 2).filter(|c| !c.is_control()));
            plain[..width / 2 - 1].iter().chain(&['…']).chain(end.iter().rev()).collect()
        }
        true => plain[..width - 1].iter().chain(&['…']).collect(),
        false => plain.into_iter().collect(),
    }
}

fn columns(table: &TableSeen) -> Table {
    let mut shown = Table::new();
    shown.load_style(presets::NOTHING).set_content_arrangement(ContentArrangement::Disabled);
    shown.set_header(["", "role", "heading", "first cells"]);
    let row = |column: &ColumnSeen| {
        let role = column.role.map_or("?".to_owned(), |role| role.to_string());
        [
            column.letter.clone(),
            role,
            brief(&column.heading, 36),
            brief(&column.cells.join(", "), 40),
        ]
    };
    for run in table.columns.chunk_by(|a, b| a.role == b.role) {
        // Whoever looks for a missing column needs to see all that were not read.
        let is_read =
            run[0].role.is_some_and(|role| role != matching_market::reading::Role::Ignore);
        let most = if is_read { FIRST_FEW } else { 10 * FIRST_FEW };
        let hidden = run.len().saturating_sub(most + 1);
        if hidden < 2 {
            shown.add_rows(run.iter().map(row));
        } else {
            shown.add_rows(run[..most].iter().map(row));
            shown.add_row(["".to_owned(), "".to_owned(), format!("({hidden} more)")]);
            shown.add_rows(run.last().map(row));
        }
    }
    shown
}

fn describe(agent: &AgentSeen) -> String {
    let tiers = Vec::from_iter(
        agent.list.iter().take(40).map(|tier| tier[..tier.len().min(40)].join(" = ")),
    );
    let mut facts = Vec::new();
    match agent.capacity {
        Some(1) => {}
        Some(capacity) => facts.push(format!("capacity {capacity}")),
        None => facts.push("no limit".to_owned()),
    }
    facts.extend((agent.minimum > 0).then(|| format!("minimum {}", agent.minimum)));
    facts.extend(
        (!agent.forbidden.is_empty())
            .then(|| format!("never {}", brief(&agent.forbidden.join(", "), 30))),
    );
    let facts = if facts.is_empty() { String::new() } else { format!(" ({})", facts.join(", ")) };
    let list = if tiers.is_empty() { "nobody".to_owned() } else { brief(&tiers.join(" > "), 70) };
    format!("{}{facts}: {list}", brief(&agent.name, 30))
}

fn show(
    inspection: &Inspection,
    question: Option<Error>,
    options: &[String],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    for table in inspection.tables() {
        let TableSeen { id, source, rows, header_rows: headings, .. } = table;
        writeln!(
            out,
            "{id}: {source}, {rows} row{} of data below {headings} of headings",
            plural(*rows)
        )?;
        columns(table).lines().try_for_each(|line| writeln!(out, " {}", line.trim_end()))?;
        writeln!(out)?;
    }
    let has_supervisors =
        inspection.outcome().is_ok_and(|market| market.places().any(Place::is_project));
    for side in Side::BOTH.into_iter().filter(|_| inspection.outcome().is_ok()) {
        let agents = inspection.agents(side);
        let noun = match side {
            Side::Left => "applicant",
            Side::Right if has_supervisors => "supervisor",
            Side::Right => "place",
        };
        let (count, first) =
            (agents.len(), if agents.len() > FIRST_FEW { ", starting with" } else { "" });
        writeln!(out, "{count} {noun}{}{first}:", plural(count))?;
        agents.take(FIRST_FEW).try_for_each(|agent| writeln!(out, "  {}", describe(&agent)))?;
        writeln!(out)?;
    }
    let warnings = Vec::from_iter(inspection.notes().iter().filter(|note| note.is_warning()));
    warnings
        .iter()
        .try_for_each(|note| writeln!(out, "warning: {}\n", note.worded(Setting::to_option)))?;
    if let Some(question) = question {
        writeln!(out, "Solving will stop to ask:\n{}\n", question.worded(Setting::to_option))?;
    }
    match inspection.outcome() {
        Err(error) => {
            writeln!(out, "The reading stops here:\n{}", error.clone().worded(Setting::to_option))
        }
        Ok(_) if inspection.tables().is_empty() => {
            writeln!(out, "This is a market file, which has one reading.")
        }
        Ok(_) => writeln!(
            out,
            "These options state all of it, and --save FILE keeps them:\n  {}",
            options.join("\n  ")
        ),
    }
}

fn as_json(inspection: &Inspection, question: Option<&Error>, options: &[String]) -> Value {
    let column = |column: &ColumnSeen| {
        let role = column.role.map(|role| role.to_string());
        json!({ "letter": column.letter, "heading": column.heading, "role": role, "cells": column.cells })
    };
    let table = |table: &TableSeen| {
        json!({
            "table": table.id.to_string(),
            "source": table.source,
            "header_rows": table.header_rows,
            "rows": table.rows,
            "columns": Value::from_iter(table.columns.iter().map(column)),
        })
    };
    let side = |side: Side| {
        let agent = |agent: AgentSeen| {
            let AgentSeen { name, list, forbidden, capacity, minimum, .. } = agent;
            json!({ "name": name, "prefers": list, "forbidden": forbidden, "capacity": capacity, "minimum": minimum })
        };
        let agents = inspection.agents(side);
        json!({ "agents": agents.len(), "first": Value::from_iter(agents.take(FIRST_FEW).map(agent)) })
    };
    let stop = |error: &Error| {
        let error = error.clone().worded(Setting::to_option);
        let remedies = error.remedies().iter().map(|remedy| {
            let options = remedy.settings().map(|setting| setting.to_option());
            json!({ "case": remedy.case(), "preview": remedy.preview(), "options": Value::from_iter(options) })
        });
        let question = error.question().map(|it| {
            json!({ "kind": it.kind(), "table": it.table().map(|table| table.to_string()), "words": it.words() })
        });
        json!({ "question": question, "file": error.file(), "place": error.place(), "message": error.message(), "remedies": Value::from_iter(remedies) })
    };
    let notes = inspection
        .notes()
        .iter()
        .map(|note| json!({ "warning": note.is_warning(), "text": note.worded(Setting::to_option).to_string() }));
    json!({
        "tables": Value::from_iter(inspection.tables().iter().map(table)),
        "left": side(Side::Left),
        "right": side(Side::Right),
        "notes": Value::from_iter(notes),
        "options": options,
        "stop": inspection.outcome().err().map(stop),
        "question": question.map(stop),
    })
}
