//! Files that are written whole or not at all.

use std::fs::{self, File};
use std::io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Error;

/// A file that appears under its name only when it is [committed](Self::commit).
///
/// Until then the bytes go to a temporary file beside it, so a failure, a full disk or a kill
/// leaves any old file as it was. A device, a pipe or an open stream such as `/dev/stdout` is written
/// directly. A link stays a link, and the file that it leads to is replaced or made.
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
    /// If it is an input or read-only, or its folder cannot be written to.
    pub fn create(path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        Self::open(path.as_ref(), inputs, name.clone()).map_err(|error| error.in_file(&name))
    }

    /// Whether two outputs would end up in one file, however each is spelled or linked.
    pub fn would_collide(a: impl AsRef<Path>, b: impl AsRef<Path>) -> bool {
        let (a, b) = (a.as_ref(), b.as_ref());
        let same_name = Destination::of(a).is_ok_and(|a| Destination::of(b).is_ok_and(|b| a == b));
        same_name || is_same_file(a, b)
    }

    /// The temporary file, which a program may remove when it is interrupted.
    pub fn partial_path(&self) -> Option<&Path> {
        self.rename.as_ref().map(|(temporary, _)| &**temporary)
    }

    fn open(path: &Path, inputs: &[PathBuf], name: String) -> Result<Self, Error> {
        let direct = |file| Self { name: name.clone(), writer: BufWriter::new(file), rename: None };
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(direct(File::create(path)?));
        }
        if inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(Error::invalid("this file is also an input")
                .advise("choose another name for the output"));
        }
        let target = match Destination::of(path)? {
            Destination::Stream(_) => return Ok(direct(File::options().append(true).open(path)?)),
            Destination::File(target) => target,
        };
        // A rename asks only the folder, so the file's own protection is honoured here.
        let is_denied = || {
            File::options().write(true).open(&target).is_err_and(|it| it.kind() == PermissionDenied)
        };
        if old.as_ref().is_some_and(|old| old.permissions().readonly() || is_denied()) {
            let denied = io::Error::new(PermissionDenied, "this file is read-only");
            return Err(Error::from(denied)
                .advise("make it writable, or choose another name for the output"));
        }
        let folder = folder_of(&target);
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
        let put_in_place = || -> io::Result<()> {
            // Otherwise a crash could leave the new name on an empty file.
            sync(self.writer.get_ref())?;
            drop(self.writer);
            temporary.persist(&target)?;
            // Otherwise a crash could bring the old file back. Not every folder can be opened, and none on Windows.
            File::open(folder_of(&target)).map_or(Ok(()), |folder| sync(&folder))
        };
        put_in_place().map_err(|error| Error::from(error).in_file(&self.name))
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

/// Where a path leads once all links are followed, whether or not a file is there yet.
#[derive(PartialEq)]
enum Destination {
    File(PathBuf),
    /// A descriptor that a process has open. Its file may be a log, so it must not be replaced.
    Stream(PathBuf),
}

impl Destination {
    const MOST_LINKS: usize = 40;

    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..Self::MOST_LINKS {
            let folder = fs::canonicalize(folder_of(&path))?;
            let name = path.file_name().ok_or(io::ErrorKind::IsADirectory)?;
            let resolved = folder.join(name);
            if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
            {
                return Ok(Self::Stream(resolved));
            }
            match fs::read_link(&resolved) {
                Ok(link) => path = folder.join(link),
                Err(_) => return Ok(Self::File(resolved)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

/// Waits for the disk, where the file system has a way to.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), Unsupported | InvalidInput) => Ok(()),
        synced => synced,
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Whether both paths lead to one regular file that exists.
fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    identity(a).is_some_and(|a| Some(a) == identity(b))
}

/// The extension of a path, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
