//! Asking the questions about a round's tables in the terminal.

use matching_market::reading::Reading;
use matching_market::{Error, Market, Setting};

use crate::outcome::Failure;
use crate::source::Source;
use crate::terminal;

/// Adds the answers to the job, until no question is left or one gets no answer.
pub fn ask_all(source: &mut Source) -> Result<(), Failure> {
    loop {
        let (inspection, market) = source.inspection()?;
        let stop = inspection.outcome().err().cloned();
        let Some(question) = stop.or_else(|| market.as_ref().and_then(Market::open_question))
        else {
            return Ok(());
        };
        let Some(answer) = ask(&question.worded(Setting::to_option))? else { return Ok(()) };
        answer.into_iter().try_for_each(|setting| source.job.set(setting))?;
    }
}

/// The settings of an offered answer, or those that the user types in its place.
fn ask(question: &Error) -> Result<Option<Vec<Setting>>, Failure> {
    terminal::remark(format_args!("{}", question.diagnostic()));
    for (remedy, number) in question.remedies().iter().zip(1..) {
        terminal::remark(format_args!("  {number}. {}", remedy.answer()));
        if !remedy.preview().is_empty() {
            terminal::remark(format_args!("     {}", remedy.preview()));
        }
    }
    loop {
        let number = if question.remedies().is_empty() { "" } else { "a number, " };
        terminal::remark(format_args!(
            "Type {number}options such as --column left.name=B, or nothing to stop:"
        ));
        let mut line = String::new();
        std::io::stdin().read_line(&mut line).map_err(Error::from)?;
        if line.trim().is_empty() {
            return Ok(None);
        }
        let mut numbered = question.remedies().iter().zip(1..);
        if let Some((remedy, _)) =
            numbered.find(|(_, number)| line.trim().parse::<usize>() == Ok(*number))
        {
            return Ok(Some(remedy.settings().collect()));
        }
        match line.parse::<Reading>() {
            Ok(reading) => {
                return Ok(Some(reading.statements().iter().map(Setting::from).collect()));
            }
            Err(error) => terminal::remark(format_args!("{error}")),
        }
    }
}
