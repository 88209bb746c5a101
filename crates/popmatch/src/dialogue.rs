//! Asking the questions about a round's tables in the terminal.

use matching_market::options::spec;
use matching_market::reading::{Question, Reading, Role, Statement, TableId, TableKind};
use matching_market::{Error, Job, Key, Market, Setting, Side};

use crate::outcome::Failure;
use crate::source::Source;
use crate::terminal;

/// What the columns of preferences can hold.
const KINDS: [(Role, &str); 6] = [
    (Role::Choices, "a choice in each column, best first"),
    (Role::Ranking, "the whole ranking in one cell"),
    (Role::Ranks, "a column for each place, where 1 is best"),
    (Role::Scores, "a column for each place, where higher is better"),
    (Role::Costs, "a column for each place, where lower is better and the total counts"),
    (Role::Partner, "the place, in a row for each pair"),
];

/// An answer with what it gives.
struct Offer {
    text: String,
    preview: String,
    settings: Vec<Setting>,
}

/// Adds the answers to the job, until no question is left or one gets no answer.
pub fn ask_all(source: &mut Source) -> Result<(), Failure> {
    loop {
        let (inspection, market) = source.inspection()?;
        let stop = inspection.outcome().err().cloned();
        let Some(stop) = stop.or_else(|| market.as_ref().and_then(Market::open_question)) else {
            return Ok(());
        };
        let Some(answer) = ask(source, &stop.worded(Setting::to_option))? else { return Ok(()) };
        answer.into_iter().try_for_each(|setting| adopt(&mut source.job, setting))?;
    }
}

/// An answer may give a file again, with other sheets.
fn adopt(job: &mut Job, setting: Setting) -> Result<(), Error> {
    let key = setting.key();
    match setting.value().filter(|_| spec(key).is_market_file()) {
        Some(path) => {
            job.retain(|other| other != key);
            job.add_path(key, path)
        }
        None => job.set(setting),
    }
}

/// The line that the user types, unless it is blank.
fn prompt(text: &str) -> Result<Option<String>, Error> {
    terminal::remark(format_args!("{text}"));
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    Ok(Some(line.trim().to_owned()).filter(|line| !line.is_empty()))
}

fn list(offers: &[Offer]) {
    for (offer, number) in offers.iter().zip(1..) {
        terminal::remark(format_args!("  {number}. {}", offer.text));
        if !offer.preview.is_empty() {
            terminal::remark(format_args!("     {}", offer.preview));
        }
    }
}

/// The settings of an offered answer, or of one that the user gives in its place.
fn ask(source: &Source, stop: &Error) -> Result<Option<Vec<Setting>>, Error> {
    terminal::remark(format_args!("{}", stop.diagnostic()));
    let mut offers = Vec::from_iter(stop.remedies().iter().map(|remedy| Offer {
        text: remedy.answer().to_owned(),
        preview: remedy.preview().to_owned(),
        settings: remedy.settings().collect(),
    }));
    let open = stop.question().filter(|it| it.table().is_some() || !it.words().is_empty());
    list(&offers);
    let is_of_places = open.and_then(Question::table) == Some(TableKind::Right.into());
    let side = if is_of_places { Side::Right } else { Side::Left };
    let other = offers.len() + 1;
    if open.is_some() {
        terminal::remark(format_args!("  {other}. something else"));
    }
    let number = if offers.is_empty() && open.is_none() { "" } else { "a number, " };
    let how = format!("Type {number}options such as --column left.name=B, or nothing to stop:");
    while let Some(line) = prompt(&how)? {
        let own = match (line.parse::<usize>(), open) {
            (Ok(number), _) if (1..other).contains(&number) => {
                return Ok(Some(offers.swap_remove(number - 1).settings));
            }
            (Ok(number), Some(question)) if number == other => own_answers(question)?,
            (Ok(_), _) => continue,
            (Err(_), _) => match line.parse::<Reading>() {
                Ok(reading) => {
                    return Ok(Some(reading.statements().iter().map(Setting::from).collect()));
                }
                Err(error) => {
                    terminal::remark(format_args!("{error}"));
                    continue;
                }
            },
        };
        if let Some(settings) = choose(source, own, side)? {
            return Ok(Some(settings));
        }
        list(&offers);
    }
    Ok(None)
}

/// Asks for the parts of an answer that was not offered, and gives what they may mean.
fn own_answers(question: &Question) -> Result<Vec<(String, Vec<Setting>)>, Error> {
    let column = |table: TableId, role, text: &str| {
        vec![Setting::from(&Statement::Column(table, role, text.to_owned()))]
    };
    let mut answers = Vec::new();
    match *question {
        Question::Headings(table) => {
            let rows = prompt("How many rows come before the data?")?;
            answers.extend(rows.map(|it| {
                (format!("{it} before the data"), vec![Key::HeaderRows.to(format!("{table}={it}"))])
            }));
        }
        Question::Names(table) => {
            let columns =
                prompt("Which columns have the names? Type B or B:C, or # to number the rows:")?;
            answers.extend(
                columns
                    .map(|it| (format!("the names are in {it}"), column(table, Role::Name, &it))),
            );
        }
        Question::Preferences(table) => {
            if let Some(columns) = prompt("Which columns have the preferences? Type C or C:F:")? {
                answers.extend(
                    KINDS.map(|(role, text)| (text.to_owned(), column(table, role, &columns))),
                );
            }
        }
        _ => {
            let mut settings = Vec::new();
            for word in question.words() {
                settings.push(
                    match prompt(&format!(
                        "Which number does {word:?} stand for? Type no for \"not this one\":"
                    ))? {
                        None => return Ok(Vec::new()),
                        Some(no) if no.eq_ignore_ascii_case("no") => Key::Unacceptable.to(word),
                        Some(number) => Key::Value.to(format!("{word}={number}")),
                    },
                );
            }
            answers.push(("these numbers".to_owned(), settings));
        }
    }
    Ok(answers)
}

/// Shows what each of the user's own answers gives, and lets them take one.
fn choose(
    source: &Source,
    answers: Vec<(String, Vec<Setting>)>,
    side: Side,
) -> Result<Option<Vec<Setting>>, Error> {
    let offer = |(text, settings): (String, Vec<Setting>)| Offer {
        text,
        preview: preview(source, &settings, side),
        settings,
    };
    let mut offers = Vec::from_iter(answers.into_iter().map(offer));
    if offers.is_empty() {
        return Ok(None);
    }
    list(&offers);
    let number =
        prompt("Type a number, or nothing to go back:")?.and_then(|line| line.parse().ok());
    Ok(number
        .filter(|it| (1..=offers.len()).contains(it))
        .map(|it| offers.swap_remove(it - 1).settings))
}

fn preview(source: &Source, settings: &[Setting], side: Side) -> String {
    let mut job = source.job.clone();
    let inspected =
        settings.iter().try_for_each(|it| job.set(it.clone())).and_then(|()| job.inspect());
    match inspected {
        Ok((inspection, _)) => inspection.preview(side),
        Err(error) => format!("stops: {}", error.worded(Setting::to_option).summary()),
    }
}
