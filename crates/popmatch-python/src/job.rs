//! The library's job, filled in from keywords.

use std::collections::BTreeMap;
use std::sync::Arc;

use matching_market::options::{Kind, Topic, spec};
use matching_market::{Error, Key, Odds, Request, Side, StoredCertificate};
use pyo3::prelude::*;

use crate::description::{Description, Inspected};
use crate::failure::{self, Failure, Outcome};
use crate::files::Input;
use crate::pairs::Pairs;
use crate::running::{WorkThread, in_background};

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Job(pub(crate) matching_market::Job);

#[derive(FromPyObject)]
enum Value<'py> {
    Text(String),
    File(PyRef<'py, Input>),
    Pairs(PyRef<'py, Pairs>),
}

/// An error of a request lies in the keyword that it names first.
pub(crate) fn in_keyword(error: Error) -> Failure {
    let keyword = error.settings().next().map(|setting| setting.key().name().replace('-', "_"));
    match keyword {
        Some(keyword) => Failure::Placed(keyword, error.worded(failure::keyword).to_string()),
        None => error.into(),
    }
}

impl Job {
    pub(crate) fn request(&self) -> Outcome<Request> {
        Ok(self.0.request()?)
    }
}

#[pymethods]
impl Job {
    #[new]
    fn new(settings: Vec<(String, Value)>) -> Outcome<Self> {
        let mut job = matching_market::Job::new();
        for (key, value) in settings {
            let key = key.parse::<Key>()?;
            if matches!(value, Value::Text(_))
                && is_for_read(key)
                && !spec(key).is_repeatable()
                && job.has(key)
            {
                return Err(Failure::Placed(
                    key.name().replace('-', "_"),
                    "it takes one value".to_owned(),
                ));
            }
            match value {
                Value::File(file) => job.add_file(key, file.input.clone())?,
                Value::Pairs(pairs) => job.add_pairs(key, pairs.named())?,
                Value::Text(text) if is_for_read(key) => job.set(key.to(text))?,
                Value::Text(text) => job.set(key.to(text)).map_err(in_keyword)?,
            }
        }
        Ok(Self(job))
    }

    /// Each key that `read` takes, with whether it names a file, and any words that it chooses from.
    #[staticmethod]
    fn keys() -> BTreeMap<&'static str, (bool, Vec<&'static str>)> {
        let words = |key: Key| match spec(key).kind {
            Kind::Word(_, words) => words.words().into_iter().map(|(word, _)| word).collect(),
            _ => Vec::new(),
        };
        let keys = Key::ALL.iter().filter(|&&key| is_for_read(key));
        keys.map(|&key| (key.name(), (spec(key).is_market_file(), words(key)))).collect()
    }

    /// What a key means, with the other keys that it names in backquotes.
    #[staticmethod]
    fn help(key: &str) -> Outcome<&'static str> {
        Ok(spec(key.parse()?).help)
    }

    fn merge(&self, later: &Self) -> Self {
        Self(self.0.clone().merge(later.0.clone()))
    }

    fn adopt(&self, certificate: &Input) -> Outcome<Self> {
        Ok(Self(self.0.clone().adopt(&StoredCertificate::read(certificate.input.clone())?)?))
    }

    /// Its options about reading, as text.
    fn reading(&self) -> Vec<String> {
        let settings = self.0.settings().filter(|setting| is_for_read(setting.key()));
        settings.map(ToString::to_string).collect()
    }

    /// Refuses options that do not go together for solving.
    fn check(&self) -> Outcome<()> {
        self.0.ties().and_then(|_| self.0.request()?.check()).map_err(in_keyword)
    }

    /// A text that is equal for jobs that make the same market of a description, if that can be told.
    fn market_key(&self) -> Option<String> {
        let is_changed = [Key::Keep, Key::After, Key::AfterWaiting, Key::ProjectTies]
            .into_iter()
            .any(|key| self.0.has(key));
        let ties = self.0.ties().ok().filter(|_| !is_changed)?;
        Some(ties.to_string())
    }

    fn read(this: Py<Self>, py: Python) -> Outcome<Description> {
        in_background(py, None, move |_| {
            let market = this.get().0.read()?;
            let [left, right] = Side::BOTH.map(|side| market.agents(side).count());
            let is_plain = || {
                market
                    .agents(Side::Right)
                    .chain(market.agents(Side::Left))
                    .all(|it| it.constraint().is_none())
            };
            let is_small = (left + 1) * (right + 1) < WorkThread::SMALL && is_plain();
            Ok(Description::new(
                market,
                if is_small { WorkThread::Caller } else { WorkThread::Background },
            ))
        })
    }

    /// Each applicant, a place or none, and the share of so many draws that give it.
    fn odds(
        this: Py<Self>,
        py: Python,
        round: &Description,
        draws: u32,
    ) -> Outcome<Vec<(String, Option<String>, f64)>> {
        let (work_thread, round) = (round.1, Arc::clone(&round.0));
        work_thread.run(py, move |budget| {
            let odds = Odds::of(&this.get().0, &round, draws, budget)?;
            let named =
                odds.chances().map(|it| (it.applicant.into(), it.place.map(Into::into), it.share));
            Ok(named.collect())
        })
    }

    fn inspect(this: Py<Self>, py: Python) -> Outcome<Inspected> {
        Ok(Inspected::from(&in_background(py, None, move |_| Ok(this.get().0.inspect()?.0))?))
    }
}

/// Whether it is a keyword of `read`. The others are for `solve` and `verify`.
fn is_for_read(key: Key) -> bool {
    matches!(spec(key).topic, Topic::Market | Topic::Tables | Topic::Statement)
}
