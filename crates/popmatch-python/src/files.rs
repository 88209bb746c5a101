//! Files that are read, and files that are written.

use std::io::Write;
use std::path::{Path, PathBuf};

use matching_market::{Error, OutputFile};
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::running::{WorkThread, in_background};

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Input {
    pub(crate) input: matching_market::Input,
    name: String,
    /// The cells, if they came from Python and not from a file.
    rows: Option<Vec<Vec<String>>>,
    sheet: Option<String>,
    /// The file on disk.
    #[pyo3(get)]
    path: Option<PathBuf>,
}

/// The arguments that make an input again.
type Arguments<'a> =
    (&'a str, &'a [u8], Option<&'a str>, Option<&'a Path>, Option<Vec<Vec<String>>>);

#[pymethods]
impl Input {
    #[new]
    #[pyo3(signature = (name, contents, sheet = None, path = None, rows = None))]
    fn new(
        name: String,
        contents: &[u8],
        sheet: Option<String>,
        path: Option<PathBuf>,
        rows: Option<Vec<Vec<String>>>,
    ) -> Outcome<Self> {
        let input = match &rows {
            Some(rows) => matching_market::Input::from_rows(&name, rows)?,
            None => matching_market::Input::new(&name, contents),
        };
        let input = sheet.iter().fold(input, matching_market::Input::with_sheet);
        Ok(Self { input, name, rows, sheet, path })
    }

    /// A file, or one sheet of it.
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> Outcome<Self> {
        in_background(py, None, move |_| {
            let (file, sheet) = matching_market::Input::locate(&path);
            Ok(Self {
                input: matching_market::Input::open_sheet(&path)?,
                name: file.display().to_string(),
                rows: None,
                sheet: sheet.map(str::to_owned),
                path: Some(file.to_owned()),
            })
        })
    }

    fn __getnewargs__(&self) -> Arguments<'_> {
        let Self { input, name, rows, sheet, path } = self;
        (name, input.contents(), sheet.as_deref(), path.as_deref(), rows.clone())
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
    work_thread: WorkThread,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error> + Send + 'static,
) -> Outcome<Vec<u8>> {
    work_thread.run(py, |_| {
        let mut contents = Vec::new();
        write(&mut contents)?;
        Ok(contents)
    })
}
