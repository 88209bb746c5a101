//! Errors that name the file, the place, the cause and what to do about it.

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::messages::{Message, Piece};
use crate::remedy::{Case, Remedy};
use crate::statement::Statement;
use crate::{Diagnostic, Note, ParseError, Question, Setting, message};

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
    diagnostic: Diagnostic,
    spot: Option<Spot>,
    /// A guess that was made on the way, and that may be the real cause.
    guess: Option<Note>,
    /// The name or the heading that was looked for in vain.
    missing: Option<String>,
    question: Option<Question>,
    /// The line that says how to give an answer that is not listed.
    other_answers: Message,
    remedies: Vec<Remedy>,
    /// The remedies as they are displayed, with their settings spelled.
    remedy_lines: Message,
    source: Option<IoFailure>,
}

/// The row of a table that is at fault, by its number, and perhaps one column of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    /// The row's number in its file.
    pub row: u32,
    /// The column, from 0.
    pub column: Option<usize>,
}

/// The failure of a read or a write. Nothing changes it, so it is safe across a panic.
#[derive(Clone, Debug)]
struct IoFailure(Arc<AssertUnwindSafe<io::Error>>);

impl PartialEq for IoFailure {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for IoFailure {}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.0.diagnostic, self.answer_lines(), self.guess_line())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let IoFailure(shared) = self.0.source.as_ref()?;
        Some(&shared.0)
    }
}

/// Making an error.
impl Error {
    /// An error without a file, a place or advice.
    pub fn new(kind: ErrorKind, cause: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            diagnostic: Diagnostic::new(cause.into()),
            spot: None,
            guess: None,
            missing: None,
            question: None,
            other_answers: Message::default(),
            remedies: Vec::new(),
            remedy_lines: Message::default(),
            source: None,
        }))
    }

    /// An error of the kind [`ErrorKind::Invalid`].
    pub fn invalid(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    /// An error of the kind [`ErrorKind::Ambiguous`].
    pub fn ambiguous(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Ambiguous, cause)
    }

    /// A question about a table, with the doubt that raises it.
    pub fn ask(question: Question, doubt: impl Into<Message>) -> Self {
        Self::ambiguous(doubt).asking(question)
    }

    /// Says which question its remedies answer.
    #[must_use]
    pub fn asking(mut self, question: Question) -> Self {
        let line = question.other_answers().map(|how| message!["\n  otherwise, ", &how]);
        (self.0.question, self.0.other_answers) = (Some(question), line.unwrap_or_default());
        self
    }

    /// An error of the kind [`ErrorKind::Unsupported`].
    pub fn unsupported(cause: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    /// Says what to do about it, in place of any earlier advice.
    #[must_use]
    pub fn advise(mut self, advice: impl Into<Message>) -> Self {
        self.0.diagnostic.set_advice(Some(advice.into()));
        self
    }

    /// Asks whether a similar name was meant, if there is one.
    #[must_use]
    pub fn suggest(self, similar: Option<&str>) -> Self {
        match similar {
            Some(name) => self.advise(format!("did you mean {}?", super::phrases::quoted(name))),
            None => self,
        }
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.diagnostic.set_file(file);
        self
    }

    /// Names the place in the file, unless one is named already.
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.diagnostic.set_place(place);
        self
    }

    /// Keeps the row and the column for an inspection, unless a place is named already.
    #[must_use]
    pub fn on(mut self, spot: Spot) -> Self {
        if self.place().is_none() {
            self.0.spot = Some(spot);
        }
        self
    }

    /// Keeps the name or the heading that was looked for in vain.
    #[must_use]
    pub fn lacking(mut self, name: &str) -> Self {
        self.0.missing = Some(name.to_owned());
        self
    }

    /// Mentions a guess that may be the real cause.
    #[must_use]
    pub fn after_guess(mut self, guess: Option<Note>) -> Self {
        self.0.guess = guess;
        self
    }

    /// Offers statements that are right if a fact holds.
    #[must_use]
    pub fn or_if(
        self,
        fact: impl Into<Message>,
        statements: impl IntoIterator<Item = Statement>,
    ) -> Self {
        self.with_remedy(Remedy::by_statements(Case::If(fact.into()), statements))
    }

    /// Offers statements that serve a purpose.
    #[must_use]
    pub fn or_to(
        self,
        purpose: impl Into<Message>,
        statements: impl IntoIterator<Item = Statement>,
    ) -> Self {
        self.with_remedy(Remedy::by_statements(Case::To(purpose.into()), statements))
    }

    /// Offers one more way to settle it.
    #[must_use]
    pub fn with_remedy(mut self, remedy: Remedy) -> Self {
        remedy.lines().add_to(&mut self.0.remedy_lines);
        self.0.remedies.push(remedy);
        self
    }

    /// Removes the remedies, so that each can be tried before it is offered again.
    pub fn take_remedies(&mut self) -> Vec<Remedy> {
        self.0.remedy_lines = Message::default();
        std::mem::take(&mut self.0.remedies)
    }
}

/// Reading an error.
impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Its file, place, cause and advice.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }

    /// The file at fault, with the sheet for a workbook.
    pub fn file(&self) -> Option<&str> {
        self.0.diagnostic.file()
    }

    /// The place in the file: a line, a cell or a name.
    pub fn place(&self) -> Option<&str> {
        self.0.diagnostic.place()
    }

    /// The row and the column at fault, if it is about a table.
    pub fn spot(&self) -> Option<Spot> {
        self.0.spot
    }

    /// A guess that was made on the way, and that may be the real cause.
    pub fn guess(&self) -> Option<&Note> {
        self.0.guess.as_ref()
    }

    /// The name, the heading or the rows that were not found, so that a program can offer to drop the setting that has it.
    pub fn missing(&self) -> Option<&str> {
        self.0.missing.as_deref()
    }

    /// What it asks about a table, if anything.
    pub fn question(&self) -> Option<&Question> {
        self.0.question.as_ref()
    }

    /// The ways to settle it, likeliest first.
    pub fn remedies(&self) -> &[Remedy] {
        &self.0.remedies
    }

    /// The settings that the cause and the advice name, in order.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> + Clone {
        self.0.diagnostic.settings()
    }

    /// All that it displays as, without the file and the place.
    pub fn message(&self) -> String {
        self.0.diagnostic.text() + &self.answer_lines() + &self.guess_line()
    }

    /// The [message](Self::message) without the remedies.
    pub fn summary(&self) -> String {
        self.0.diagnostic.text() + &self.guess_line()
    }

    fn answer_lines(&self) -> String {
        [&self.0.remedy_lines, &self.0.other_answers].map(Message::text).concat()
    }

    fn guess_line(&self) -> String {
        self.guess().map(|guess| format!("\nnote: {guess}")).unwrap_or_default()
    }

    /// The same error with each setting in the caller's spelling.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        let details = &mut *self.0;
        details.diagnostic = details.diagnostic.worded(&spell);
        details.guess = details.guess.as_ref().map(|guess| guess.worded(&spell));
        details.remedy_lines = details.remedy_lines.worded(&spell);
        details.other_answers = details.other_answers.worded(&spell);
        details.remedies = details.remedies.iter().map(|remedy| remedy.worded(&spell)).collect();
        self
    }

    /// The same finding as a warning, without the advice on how to go on.
    pub fn to_warning(&self) -> Note {
        let mut diagnostic = self.0.diagnostic.clone();
        diagnostic.set_advice(None);
        Note::warning_of(diagnostic)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut this = Self::new(ErrorKind::Io(error.kind()), &error);
        this.0.source = Some(IoFailure(Arc::new(AssertUnwindSafe(error))));
        this
    }
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        Self::invalid(error)
    }
}
