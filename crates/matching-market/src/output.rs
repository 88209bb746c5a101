//! Files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Error;

/// A file that appears under its name only when it is [committed](Self::commit).
///
/// Until then the bytes go to a temporary file beside it, so a failure, a full disk or a kill
/// leaves any old file as it was. A device or a pipe is written directly.
#[derive(Debug)]
pub struct OutputFile {
    name: String,
    writer: BufWriter<File>,
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Prepares to write to `path`, which must not be one of `inputs` under any name.
    ///
    /// # Errors
    /// If it is an input, or its folder cannot be written to.
    pub fn create(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        Self::open(path.as_ref(), inputs, name.clone()).map_err(|error| error.in_file(&name))
    }

    fn open(path: &Path, inputs: &[PathBuf], name: String) -> Result<Self, Error> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { name, writer: BufWriter::new(File::create(path)?), rename: None });
        }
        // Following links means that a link to the old file leads to the new one.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
            return Err(Error::invalid(
                "this file is also an input; choose another name for the output",
            ));
        }
        let folder =
            target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let (file, temporary) =
            tempfile::Builder::new().prefix(".partial-").make_in(folder, create)?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, file),
            rename: Some((temporary, target)),
        })
    }

    /// Puts the file in place.
    ///
    /// # Errors
    /// If the last bytes cannot be written, or the file cannot be renamed.
    pub fn commit(mut self) -> Result<(), Error> {
        self.flush()?;
        let Some((temporary, target)) = self.rename else { return Ok(()) };
        drop(self.writer);
        temporary.persist(target).map_err(|failure| Error::from(failure.error).in_file(&self.name))
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("{}: {error}", self.name))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}

/// The extension of a path, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
