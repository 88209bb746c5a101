//! Files that are read, and files that are written.

use std::io::Write;
use std::path::{Path, PathBuf};

use matching_market::{Error, OutputFile};
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::running::{Pace, in_background};

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Input {
    pub(crate) input: matching_market::Input,
    form: Form,
}

/// All of an input but its contents: its name, its sheet, its file on disk, and whether it is CSV
/// of our own making, about whose dialect there is no doubt.
type Form = (String, Option<String>, Option<PathBuf>, bool);

#[pymethods]
impl Input {
    #[new]
    #[pyo3(signature = (name, contents, sheet = None, path = None, is_ours = false))]
    fn new(
        name: String,
        contents: &[u8],
        sheet: Option<String>,
        path: Option<PathBuf>,
        is_ours: bool,
    ) -> Self {
        let mut input = sheet
            .iter()
            .fold(matching_market::Input::new(&name, contents), |it, sheet| it.with_sheet(sheet));
        if is_ours {
            input = input.with_delimiter(b',').with_quotes(matching_market::Quotes::Paired);
        }
        Self { input, form: (name, sheet, path, is_ours) }
    }

    /// A file, or one sheet of it.
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> Outcome<Self> {
        in_background(py, None, move |_| {
            let (file, sheet) = matching_market::Input::locate(&path);
            let form = (
                file.display().to_string(),
                sheet.map(|it| it.to_string()),
                Some(file.to_owned()),
                false,
            );
            let input = form
                .1
                .iter()
                .fold(matching_market::Input::open(file)?, |it, sheet| it.with_sheet(sheet));
            Ok(Self { input, form })
        })
    }

    #[getter]
    fn path(&self) -> Option<&Path> {
        self.form.2.as_deref()
    }

    fn __getnewargs__(&self) -> (&str, &[u8], Option<&str>, Option<&Path>, bool) {
        let (name, sheet, path, is_ours) = &self.form;
        (name, self.input.contents(), sheet.as_deref(), path.as_deref(), *is_ours)
    }
}

/// Where a file goes, and the inputs that it must not replace.
#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Output {
    path: PathBuf,
    inputs: Vec<PathBuf>,
}

impl Output {
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

#[pymethods]
impl Output {
    #[new]
    fn new(path: PathBuf, inputs: Vec<PathBuf>) -> Self {
        Self { path, inputs }
    }

    /// Puts the whole file in place, or nothing. It is not interrupted, so no partial file stays.
    pub(crate) fn save(&self, py: Python, contents: &[u8]) -> Outcome<()> {
        py.detach(|| {
            let mut file = OutputFile::create(&self.path, &self.inputs)?;
            file.write_all(contents).map_err(Error::from)?;
            Ok(file.commit()?)
        })
    }
}

/// What a writer writes.
pub(crate) fn written(
    py: Python,
    pace: Pace,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error> + Send + 'static,
) -> Outcome<Vec<u8>> {
    pace.run(py, |_| {
        let mut contents = Vec::new();
        write(&mut contents)?;
        Ok(contents)
    })
}
