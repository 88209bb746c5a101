//! Files that are read, and files that are written.

use std::io::Write;
use std::path::{Path, PathBuf};

use matching_market::{Error, OutputFile};
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::running::in_background;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Input {
    pub(crate) input: matching_market::Input,
    /// The file on disk, if it is one.
    #[pyo3(get)]
    path: Option<PathBuf>,
}

#[pymethods]
impl Input {
    #[new]
    fn new(name: &str, contents: &[u8]) -> Self {
        Self { input: matching_market::Input::new(name, contents), path: None }
    }

    /// A file, or one sheet of it.
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> Outcome<Self> {
        in_background(py, None, move |_| {
            let (file, sheet) = matching_market::Input::locate(&path);
            let mut input = matching_market::Input::open(file)?;
            if let Some(sheet) = sheet {
                input = input.with_sheet(sheet);
            }
            Ok(Self { input, path: Some(file.to_owned()) })
        })
    }

    /// CSV of our own making, about whose dialect there is no doubt.
    #[staticmethod]
    fn table(name: &str, text: &str) -> Self {
        let input = matching_market::Input::new(name, text)
            .with_delimiter(b',')
            .with_quotes(matching_market::Quotes::Paired);
        Self { input, path: None }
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

/// What a writer writes, made in the background.
pub(crate) fn written(
    py: Python,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error> + Send + 'static,
) -> Outcome<Vec<u8>> {
    in_background(py, None, |_| {
        let mut contents = Vec::new();
        write(&mut contents)?;
        Ok(contents)
    })
}
