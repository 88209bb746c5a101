//! The engine of the page for organisers. Its script is in `page`, and runs this in a worker.
//!
//! Every call takes the whole `Job`, so a worker that was cancelled is replaced by giving a new one
//! the files. Requests and answers are JSON, whose types `Tsify` declares for the script. A failure is
//! a `Problem`.

mod check;
mod decide;
mod download;
mod gain;
mod job;
mod labels;
mod problem;
mod rules;
mod setting;
mod upgrade;

use std::cell::RefCell;
use std::rc::Rc;

use matching_market::reading::{Role, TableId};
use matching_market::{Budget, Input, Source};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use decide::Solved;
use job::{Entry, Files, Job};
use problem::Problem;

#[wasm_bindgen]
extern "C" {
    /// The worker defines both.
    #[wasm_bindgen(js_name = reportSteps)]
    fn report_steps(steps: f64);
    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(text: &str);
}

/// A budget that tells the page of its progress. To cancel, the page ends the worker.
fn watched() -> Budget<'static> {
    let mut next = 1000;
    Budget::unlimited().with_observer(move |steps| {
        if steps >= next {
            report_steps(steps as f64);
            next = steps + steps / 16;
        }
        std::ops::ControlFlow::Continue(())
    })
}

#[derive(Deserialize, Tsify)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    Labels,
    Guess { names: Vec<String> },
    Check { job: Job },
    Point { job: Job, table: String, columns: Vec<usize>, role: String },
    Decide { job: Job },
    Upgrade { job: Job },
}

/// The tables that the files hold, and the files that cannot be read.
#[derive(Default, Serialize, Tsify)]
struct Guessed {
    entries: Vec<Entry>,
    problems: Vec<Problem>,
}

/// The files that the user has given.
#[wasm_bindgen]
#[derive(Debug, Default)]
pub struct Engine {
    files: Files,
    /// The last job that was solved, as JSON. A search that runs out of time could end elsewhere
    /// when repeated, and the downloads must be of what was shown.
    last: RefCell<Option<(String, Rc<Solved>)>>,
}

#[wasm_bindgen]
impl Engine {
    /// One without files.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        // Running out of memory ends the engine without a panic, which tells the two apart.
        std::panic::set_hook(Box::new(|panic| report_panic(&panic.to_string())));
        Self::default()
    }

    /// Takes a file, in place of any of the same name.
    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, name: String, bytes: Vec<u8>) {
        self.last.take();
        self.files.insert(name.clone(), Input::new(name, bytes));
    }

    /// Frees a file.
    #[wasm_bindgen(js_name = removeFile)]
    pub fn remove_file(&mut self, name: &str) {
        self.last.take();
        self.files.remove(name);
    }

    /// Answers a request.
    ///
    /// # Errors
    /// With a problem, as JSON.
    pub fn ask(&self, request: &str) -> Result<String, String> {
        self.answer(request).map_err(|problem| json(&problem))
    }

    /// One of the files to take away.
    ///
    /// # Errors
    /// With a problem, as JSON.
    pub fn download(&self, request: &str) -> Result<Vec<u8>, String> {
        let made = parse(request).and_then(|wanted: download::Wanted| {
            let solved = self.solved(&wanted.job)?;
            download::make(&wanted, &solved, &mut watched())
        });
        made.map_err(|problem| json(&problem))
    }
}

impl Engine {
    fn answer(&self, request: &str) -> Result<String, Problem> {
        Ok(match parse(request)? {
            Request::Labels => json(&labels::labels()),
            Request::Guess { names } => json(&self.guess(&names)),
            Request::Check { job } => {
                let (inspection, market) = job.fill_in(&self.files)?.inspect()?;
                json(&check::Checked::of(&inspection, market.and_then(|it| it.open_question())))
            }
            Request::Point { job, table, columns, role } => {
                let (table, role) = (table.parse::<TableId>()?, role.parse::<Role>()?);
                let (inspection, _) = job.fill_in(&self.files)?.inspect()?;
                json(&job.with_reading(&inspection.restate(&job.reading(), table, &columns, role)))
            }
            Request::Upgrade { job } => json(&upgrade::from_format_1(job.fill_in(&self.files)?)?),
            Request::Decide { job } => {
                json(&decide::Decided::of(&*self.solved(&job)?, &mut watched())?)
            }
        })
    }

    fn solved(&self, job: &Job) -> Result<Rc<Solved>, Problem> {
        let (key, last) = (json(job), self.last.take());
        let solved = match last.filter(|last| last.0 == key) {
            Some((_, known)) => known,
            None => Rc::new(Solved::new(job.fill_in(&self.files)?, &mut watched())?),
        };
        self.last.replace(Some((key, Rc::clone(&solved))));
        Ok(solved)
    }

    fn guess(&self, names: &[String]) -> Guessed {
        let known = names.iter().filter_map(|name| self.files.get_key_value(name));
        let (names, inputs): (Vec<&String>, Vec<Input>) =
            known.map(|(name, input)| (name, input.clone())).unzip();
        let mut guessed = Guessed::default();
        for (name, found) in names.into_iter().zip(Source::guess_roles(inputs)) {
            match found {
                Ok(tables) => guessed.entries.extend(tables.into_iter().map(|table| Entry {
                    file: name.clone(),
                    sheet: table.sheet,
                    role: table.key.map(|key| key.to_string()),
                    doubt: table.doubt.map(Into::into),
                })),
                Err(error) => guessed.problems.push(error.into()),
            }
        }
        guessed
    }
}

fn parse<'a, T: Deserialize<'a>>(request: &'a str) -> Result<T, Problem> {
    serde_json::from_str(request).map_err(Problem::plain)
}

fn json(answer: &impl Serialize) -> String {
    serde_json::to_string(answer).expect("every key is a string")
}
