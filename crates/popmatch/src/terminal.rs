//! Standard output and error, output files, and the progress display.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use matching_market::{Budget, Error, ErrorKind, MatchingFormat, Note, OutputFile, Setting};

use crate::outcome::Failure;
use crate::outputs;

/// A line on standard error. If that fails there is nowhere left to say so.
pub fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn notes(notes: &[Note]) {
    for note in notes.iter().map(|note| note.worded(Setting::to_option)) {
        remark(format_args!("{}: {note}", if note.is_warning() { "warning" } else { "note" }));
    }
}

/// A line on standard output.
pub fn print(text: impl Display) -> Result<(), Error> {
    Output::Standard.write(|out| Ok(writeln!(out, "{text}")?))
}

/// Where a result goes. A file is claimed before the work starts, so that a bad name fails early.
pub enum Output {
    Standard,
    File(OutputFile),
}

/// The path, unless it is missing or `-`.
pub fn file(path: &Option<PathBuf>) -> Option<&Path> {
    path.as_deref().filter(|path| *path != Path::new("-"))
}

/// The format of a matching that goes to this file, or to standard output.
pub fn matching_format(path: &Option<PathBuf>) -> Result<MatchingFormat, Error> {
    file(path).map_or(Ok(MatchingFormat::Csv), MatchingFormat::from_path)
}

/// The same format, with a byte-order mark if that is wanted.
pub fn with_bom(format: MatchingFormat, is_wanted: bool) -> Result<MatchingFormat, Failure> {
    match format {
        _ if !is_wanted => Ok(format),
        MatchingFormat::Csv => Ok(MatchingFormat::CsvWithBom),
        _ => Err(Failure::Usage("--bom is for a CSV file".to_owned())),
    }
}

/// Refuses outputs that would overwrite each other: the main one, and those of the others that are wanted.
pub fn require_distinct(
    main: &Option<PathBuf>,
    others: &[&Option<PathBuf>],
) -> Result<(), Failure> {
    let wanted = others.iter().copied().filter(|path| path.is_some());
    let paths = Vec::from_iter(wanted.chain([main]).map(file));
    let collide = |a: Option<&Path>, b: Option<&Path>| {
        let standard = Path::new("/dev/stdout");
        a == b || OutputFile::would_collide(a.unwrap_or(standard), b.unwrap_or(standard))
    };
    for (at, &path) in paths.iter().enumerate() {
        if paths[..at].iter().any(|&earlier| collide(earlier, path)) {
            return Err(Failure::Usage("the outputs need a file each".to_owned()));
        }
    }
    Ok(())
}

impl Output {
    /// An output that is written only if the option was given.
    pub fn optional(path: &Option<PathBuf>, inputs: &[PathBuf]) -> Result<Option<Self>, Error> {
        path.is_some().then(|| Self::open(path, inputs)).transpose()
    }

    pub fn open(path: &Option<PathBuf>, inputs: &[PathBuf]) -> Result<Self, Error> {
        file(path).map_or(Ok(Self::Standard), |path| outputs::create(path, inputs).map(Self::File))
    }

    /// Writes the result without putting a file in place yet. A reader that leaves is no error.
    pub fn fill(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut standard = io::stdout();
        let out: &mut dyn Write = match self {
            Self::Standard => &mut standard,
            Self::File(file) => file,
        };
        match write(out).and_then(|()| Ok(out.flush()?)) {
            Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => Ok(()),
            written => written,
        }
    }

    pub fn commit(self) -> Result<(), Error> {
        match self {
            Self::Standard => Ok(()),
            Self::File(file) => file.commit(),
        }
    }

    pub fn write(
        mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.fill(write)?;
        self.commit()
    }
}

/// A spinner that appears on a terminal once a step has run for a while, and goes when dropped.
pub fn progress(doing: &'static str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let bar = ProgressBar::hidden().with_prefix(doing).with_finish(ProgressFinish::AndClear);
    bar.set_style(
        ProgressStyle::with_template("{spinner} {prefix} {msg} ({elapsed})")
            .expect("the template is valid"),
    );
    let shown = bar.downgrade();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(400));
        if let Some(bar) = shown.upgrade() {
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
            bar.enable_steady_tick(Duration::from_millis(100));
        }
    });
    bar
}

/// A budget that shows its steps, called `unit`, while it lives.
pub fn budget(doing: &'static str, unit: &'static str) -> Budget<'static> {
    let mut budget = Budget::unlimited();
    if io::stderr().is_terminal() {
        let (bar, mut next) = (progress(doing), 0);
        budget = budget.with_observer(move |steps| {
            if steps >= next {
                bar.set_message(format!("{} {unit}", indicatif::HumanCount(steps)));
                next = steps + steps / 256;
            }
            ControlFlow::Continue(())
        });
    }
    budget
}
