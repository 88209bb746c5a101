//! Errors and notes, on their way to Python.

use std::error::Error as _;
use std::io;

use matching_market::popular::{self, best, matroid_core};
use matching_market::{Error, ErrorKind, Key, Note, ParseError, Setting, lexpop};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) enum Failure {
    Market(Error),
    /// An error without a file or a place.
    Plain(ErrorKind, String),
    /// Bad input at a place: the place, and the cause.
    Placed(String, String),
    Python(PyErr),
}

pub(crate) type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::Plain(ErrorKind::Invalid, cause.to_string())
    }

    pub(crate) fn at(self, place: String) -> Self {
        match self {
            Self::Plain(ErrorKind::Invalid, cause) => Self::Placed(place, cause),
            other => other,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Market(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<popular::Error> for Failure {
    fn from(error: popular::Error) -> Self {
        use popular::kernel::Error::Matroid;
        let kind = match error {
            popular::Error::Stopped(_) => ErrorKind::Stopped,
            popular::Error::Market(Matroid(matroid_core::Error::Overflow)) => ErrorKind::Limit,
            _ => ErrorKind::Invalid,
        };
        Self::Plain(kind, error.to_string())
    }
}

impl From<popular::kernel::Error> for Failure {
    fn from(error: popular::kernel::Error) -> Self {
        popular::Error::from(error).into()
    }
}

impl From<matroid_core::Error> for Failure {
    fn from(error: matroid_core::Error) -> Self {
        match error {
            matroid_core::Error::Stopped(_) => Self::Plain(ErrorKind::Stopped, error.to_string()),
            matroid_core::Error::TooLarge { .. } => {
                Self::Plain(ErrorKind::Limit, error.to_string())
            }
            _ => popular::Error::from(error).into(),
        }
    }
}

macro_rules! invalid_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Failure {
            fn from(error: $type) -> Self {
                Self::invalid(error)
            }
        }
    )*};
}

invalid_from!(
    ParseError,
    popular::kernel::UnknownSide,
    best::AimsError,
    bipartite_lp::Error,
    lexpop::Error
);

/// A setting as a keyword argument.
pub(crate) fn keyword(setting: &Setting) -> String {
    let name = setting.key().name().replace('-', "_");
    match (setting.key(), setting.value()) {
        (Key::Fill | Key::CloseBelowMinimum, _) => format!("{name}=True"),
        (_, None) => format!("`{name}`"),
        (_, Some(value)) => {
            format!("{name}=\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
        }
    }
}

/// Each note as whether it is a warning, and its text.
pub(crate) fn notes(notes: &[Note]) -> Vec<(bool, String)> {
    notes.iter().map(|note| (note.is_warning(), note.worded(keyword).to_string())).collect()
}

pub(crate) fn key_and_value(setting: Setting) -> (&'static str, String) {
    (setting.key().name(), setting.value().unwrap_or_default().to_owned())
}

/// The name of the exception's class.
fn class(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Io(io::ErrorKind::NotFound) => "MissingFileError",
        ErrorKind::Io(_) => "FileError",
        ErrorKind::Ambiguous => "AmbiguousError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Infeasible => "InfeasibleError",
        ErrorKind::Unproven => "CertificateError",
        ErrorKind::Stopped => "TimeLimitError",
        _ => "InputError",
    }
}

fn exception(py: Python, failure: Failure) -> PyResult<PyErr> {
    let details = PyDict::new(py);
    let (kind, cause) = match failure {
        Failure::Python(error) => return Ok(error),
        Failure::Plain(kind, cause) => (kind, cause),
        Failure::Placed(place, cause) => {
            details.set_item("place", place)?;
            (ErrorKind::Invalid, cause)
        }
        Failure::Market(error) => {
            let error = error.worded(keyword);
            let remedies = error.remedies().iter().map(|remedy| {
                let settings = Vec::from_iter(remedy.settings().map(key_and_value));
                (remedy.case(), settings, remedy.preview())
            });
            let failed_io = error.source().and_then(|source| source.downcast_ref::<io::Error>());
            details.set_item("file", error.file())?;
            details.set_item("place", error.place())?;
            details.set_item("remedies", Vec::from_iter(remedies))?;
            let question = error
                .question()
                .map(|it| (it.kind(), it.table().map(|table| table.to_string()), it.words()));
            details.set_item("question", question)?;
            details.set_item("errno", failed_io.and_then(io::Error::raw_os_error))?;
            (error.kind(), error.summary())
        }
    };
    let make = py.import("popmatch._errors")?.getattr("from_native")?;
    Ok(PyErr::from_value(make.call((class(kind), cause), Some(&details))?))
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| exception(py, failure).unwrap_or_else(|unforeseen| unforeseen))
    }
}
