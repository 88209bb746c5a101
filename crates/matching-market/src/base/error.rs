//! Errors that name the file, the place, the cause and the remedy.

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use popular::kernel;

use crate::base::{Message, Piece, Remedy, Statement, message};
use crate::{Note, Setting};

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed.
    Io(io::ErrorKind),
    /// The input is malformed, or contradicts itself.
    Invalid,
    /// The input can be read in more than one way, and a setting must settle which.
    Ambiguous,
    /// The input is beyond one of the [`limits`](crate::limits).
    Limit,
    /// The format or the rule cannot express what the market holds.
    Unsupported,
    /// A well-formed matching is not a matching of this market, or no matching meets the rule.
    Infeasible,
    /// A well-formed certificate proves nothing about this market.
    Unproven,
    /// The budget ended first.
    Stopped,
}

/// What went wrong, in words for the person who wrote the input.
///
/// Where it advises a [`Setting`], that is data, which each program spells for its own users.
///
/// ```
/// use matching_market::{Builder, Key, Market, Setting, Side, Ties};
///
/// let mut builder = Builder::new();
/// builder.agent(Side::Left, "Ada").tie(["optics", "robotics"]);
/// builder.agent(Side::Right, "optics");
/// builder.agent(Side::Right, "robotics");
/// let error = Market::new(builder.build()?, Ties::Refuse).unwrap_err();
/// assert_eq!(error.settings().next(), Some(&Key::Ties.to("keep")));
/// assert!(error.message().contains("use `ties=keep`"));
/// assert!(error.worded(Setting::to_option).message().contains("use --ties keep"));
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    spot: Option<Spot>,
    message: Message,
    /// The message without the lines of the remedies.
    summary: Message,
    remedies: Vec<Remedy>,
    cause: Option<Cause>,
}

/// The row of a table that is at fault, by its number, and perhaps one column of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spot {
    pub(crate) row: u32,
    pub(crate) column: Option<usize>,
}

/// The failure of a read or a write. Nothing changes it, so it is safe across a panic.
#[derive(Clone, Debug)]
struct Cause(Arc<AssertUnwindSafe<io::Error>>);

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for Cause {}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", prefix(&self.0.file), prefix(&self.0.place), self.message())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let Cause(shared) = self.0.cause.as_ref()?;
        Some(&shared.0)
    }
}

fn prefix(part: &Option<String>) -> String {
    part.as_ref().map_or_else(String::new, |part| format!("{part}: "))
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            file: None,
            place: None,
            spot: None,
            summary: message.clone(),
            message,
            remedies: Vec::new(),
            cause: None,
        }))
    }

    pub(crate) fn invalid(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn ambiguous(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn unsupported(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        if !file.is_empty() {
            self.0.file.get_or_insert_with(|| file.to_owned());
        }
        self
    }

    /// Names the place, unless one is named already.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Keeps the row and the column for an inspection, unless a place is named already.
    pub(crate) fn on(mut self, spot: Spot) -> Self {
        if self.0.place.is_none() {
            self.0.spot = Some(spot);
        }
        self
    }

    pub(crate) fn spot(&self) -> Option<Spot> {
        self.0.spot
    }

    pub(crate) fn followed_by(mut self, remark: &Message) -> Self {
        remark.add_to(&mut self.0.message);
        remark.add_to(&mut self.0.summary);
        self
    }

    /// Offers statements that settle it in the case given, on a line of their own.
    pub(crate) fn or_state(
        self,
        case: impl Into<Message>,
        statements: impl IntoIterator<Item = Statement>,
    ) -> Self {
        self.with_remedy(Remedy::new(case.into(), statements.into_iter().collect()))
    }

    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        remedy.line().add_to(&mut self.0.message);
        self.0.remedies.push(remedy);
        self
    }

    pub(crate) fn take_remedies(&mut self) -> Vec<Remedy> {
        self.0.message = self.0.summary.clone();
        std::mem::take(&mut self.0.remedies)
    }

    /// Whether it says the same of the same place.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.file(), self.place(), self.summary())
            == (other.file(), other.place(), other.summary())
    }

    /// The same as a warning, without its advice.
    pub(crate) fn to_warning(&self) -> Note {
        let cause = self.summary().rsplit_once("; if ").map_or(self.summary(), |parts| parts.0);
        Note::warning(format!("{}{}{cause}", prefix(&self.0.file), prefix(&self.0.place)))
    }

    /// The ways to settle it, likeliest first. Each comes with what it gives. The [message](Self::message) ends with them.
    pub fn remedies(&self) -> &[Remedy] {
        &self.0.remedies
    }

    /// The settings that the [summary](Self::summary) names, in order.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.0.summary.settings()
    }

    /// The same error with each setting in the caller's spelling.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        self.0.message = self.0.message.worded(&spell);
        self.0.summary = self.0.summary.worded(&spell);
        self.0.remedies = self.0.remedies.iter().map(|remedy| remedy.worded(&spell)).collect();
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, with the sheet for a workbook.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The place in the file: a line, a cell or an agent.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// The cause and the remedy, without the file and the place.
    pub fn message(&self) -> &str {
        self.0.message.text()
    }

    /// The message without its lines for the [remedies](Self::remedies).
    pub fn summary(&self) -> &str {
        self.0.summary.text()
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut this = Self::new(ErrorKind::Io(error.kind()), &error);
        this.0.cause = Some(Cause(Arc::new(AssertUnwindSafe(error))));
        this
    }
}

impl From<popular::Error> for Error {
    fn from(error: popular::Error) -> Self {
        match error {
            popular::Error::Stopped(_) => Self::new(ErrorKind::Stopped, error),
            popular::Error::NonePopular(_) => Self::new(ErrorKind::Infeasible, error),
            popular::Error::Ties => Self::unsupported(message![
                format!("{error}"),
                "; with `ties=keep`, the notions are stable, popular and weakly-popular; for any other, use `ties=lottery` or `ties=listed`"
            ]),
            popular::Error::Minimums(_) => Self::unsupported(message![
                format!("{error}"),
                "; for the most pairs that the minimums allow, use `rule=best` `aims=size`"
            ]),
            popular::Error::Market(kernel::Error::Matroid(matroid_core::Error::Overflow)) => {
                Self::new(
                    ErrorKind::Limit,
                    message![
                        format!(
                            "{error}; round them, so that the largest and the finest span fewer digits"
                        ),
                        ", or give `aims` without 'weights'"
                    ],
                )
            }
            _ => Self::invalid(error),
        }
    }
}
