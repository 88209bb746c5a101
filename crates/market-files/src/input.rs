//! A file's bytes, and the one place where they become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::EncodingDetector;
use encoding_rs::Encoding;

use crate::cell_text::unguard;
use crate::cells::grid::Grid;
use crate::{Error, Note, limits, message};

/// What a quotation mark at the start of a cell means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quotes {
    /// The cell runs to the closing mark, over any number of lines.
    Paired,
    /// Nothing: it is text like any other.
    Literal,
}

/// The two Glasgow formats that start alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Glasgow {
    /// Each right agent's line is its id and its list.
    Marriage,
    /// Each right agent's line is its id, its capacity and its list.
    Hospitals,
}

/// What the user says about how a text table is written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// The byte between the cells.
    pub delimiter: Option<u8>,
    /// What quotation marks mean.
    pub quotes: Option<Quotes>,
}

/// The contents of a file, with the name that messages call it by.
///
/// Text may be UTF-8, or UTF-16 with a byte-order mark. Anything else is taken for a
/// legacy code page, which is guessed, with a warning, unless it is given.
#[derive(Clone, Debug)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    pub(crate) bytes: Vec<u8>,
    /// In place of bytes, cells that need no parsing.
    pub(crate) cells: Option<Box<Grid>>,
    encoding: Option<&'static Encoding>,
    /// How its text is written, as far as the user has said.
    pub dialect: Dialect,
    /// The sheet to read, if the user has picked one.
    pub sheet: Option<String>,
    /// Its Glasgow format, if the user has named one.
    pub glasgow: Option<Glasgow>,
}

impl Input {
    /// Its contents, as they were given.
    pub fn contents(&self) -> &[u8] {
        &self.bytes
    }

    /// Contents that are already in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            bytes: bytes.into(),
            cells: None,
            encoding: None,
            dialect: Dialect::default(),
            sheet: None,
            glasgow: None,
        }
    }

    /// A table that is already in memory, row by row. As in CSV, a cell loses any apostrophe that
    /// kept it from being taken for a formula.
    ///
    /// # Errors
    /// If its text is longer than [`limits::FILE_BYTES`].
    pub fn from_rows(name: impl Into<String>, rows: &[Vec<String>]) -> Result<Self, Error> {
        let (name, bytes) = (name.into(), rows.iter().flatten().map(|cell| cell.len() + 1).sum());
        limits::check(bytes, limits::FILE_BYTES, "bytes").map_err(|error| error.in_file(&name))?;
        let mut grid = Grid::new(name.clone(), None, bytes);
        for (row, number) in rows.iter().zip(1..) {
            row.iter().for_each(|cell| grid.push_cell(&unguard(cell)));
            grid.end_row(number);
        }
        Ok(Self { cells: Some(Box::new(grid)), ..Self::new(name, []) })
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, or is larger than [`limits::FILE_BYTES`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let open = || Self::read_file(&name, &File::open(&path)?);
        open().map_err(|error| error.in_file(&name))
    }

    /// Reads a file, or the one sheet of it that a path such as `book.xlsx#Sheet` names.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_sheet(path: &Path) -> Result<Self, Error> {
        let (file, sheet) = Self::locate(path);
        Ok(sheet.into_iter().fold(Self::open(file)?, Self::with_sheet))
    }

    fn read_file(name: &str, file: &File) -> Result<Self, Error> {
        let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        limits::check(size, limits::FILE_BYTES, "bytes")?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size).map_err(std::io::Error::from)?;
        Self::fill(name, file, bytes)
    }

    /// The file and the sheet that a path such as `book.xlsx#Sheet` stands for. A file that exists
    /// keeps its whole name.
    pub fn locate(path: &Path) -> (&Path, Option<&str>) {
        let Some(text) = path.to_str().filter(|_| !path.exists()) else { return (path, None) };
        let mut splits =
            text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), Some(&text[at + 1..])));
        splits.find(|(file, _)| file.is_file()).unwrap_or((path, None))
    }

    /// Reads a stream to its end.
    ///
    /// # Errors
    /// If it cannot be read, or is longer than [`limits::FILE_BYTES`].
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Self::fill(name, reader, Vec::new()).map_err(|error| error.in_file(name))
    }

    /// A pipe or a device does not know its size, so the limit applies to the reading too.
    fn fill(name: &str, reader: impl Read, mut bytes: Vec<u8>) -> Result<Self, Error> {
        reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        limits::check(bytes.len(), limits::FILE_BYTES, "bytes")?;
        Ok(Self::new(name, bytes))
    }

    /// Names the code page to use if the text is not Unicode, such as `windows-1250` or `macintosh`.
    ///
    /// # Errors
    /// If the label is not one of the WHATWG Encoding Standard.
    pub fn with_encoding(mut self, label: &str) -> Result<Self, Error> {
        let unknown = || {
            Error::invalid(format!("unknown encoding \"{label}\""))
                .advise("try windows-1252, windows-1250 or macintosh")
        };
        self.encoding =
            Some(Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?);
        Ok(self)
    }

    /// Sets the byte between the cells of a text table, which is otherwise detected.
    #[must_use]
    pub fn with_delimiter(mut self, delimiter: u8) -> Self {
        self.dialect.delimiter = Some(delimiter);
        self
    }

    /// Says what the quotation marks of a text table mean, for one where that is in doubt.
    #[must_use]
    pub fn with_quotes(mut self, quotes: Quotes) -> Self {
        self.dialect.quotes = Some(quotes);
        self
    }

    /// Picks one sheet of a workbook.
    #[must_use]
    pub fn with_sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Says which Glasgow format a file is in, for one that could be in either.
    #[must_use]
    pub fn with_glasgow(mut self, variant: Glasgow) -> Self {
        self.glasgow = Some(variant);
        self
    }

    /// The contents as text.
    ///
    /// # Errors
    /// If they are damaged in their encoding.
    pub fn into_string(self) -> Result<String, Error> {
        Ok(self.into_text(&mut Vec::new())?.text)
    }

    /// Whether this is a zip archive (xlsx, ods) or a compound file (xls).
    pub(crate) fn is_workbook(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04") || self.bytes.starts_with(b"\xD0\xCF\x11\xE0")
    }

    /// Whether it is a workbook or a table in memory, and so has no text to parse.
    pub fn holds_cells(&self) -> bool {
        self.cells.is_some() || self.is_workbook()
    }

    /// Whether it has nothing but white space.
    pub fn is_blank(&self) -> bool {
        self.cells.as_ref().map_or(self.bytes.trim_ascii().is_empty(), |grid| grid.is_empty())
    }

    /// Decodes it, and adds a warning to the notes if the code page is a guess.
    pub fn into_text(self, notes: &mut Vec<Note>) -> Result<Text, Error> {
        let Self { name, bytes, encoding: given, .. } = self;
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => return Text::new(name, text),
            Err(error) => error.into_bytes(),
        };
        let code_page = given.unwrap_or_else(|| {
            let mut detector = EncodingDetector::new();
            detector.feed(&bytes, true);
            detector.guess(None, false)
        });
        // A byte-order mark overrules the code page.
        let (text, encoding, is_damaged) = code_page.decode(&bytes);
        if given.is_none() && encoding == code_page {
            notes.push(
                Note::warning(format!("{name} is not UTF-8, and was read as {}", encoding.name()))
                    .advise(message!["if names look wrong, use `encoding`"]),
            );
        }
        let text = Text::new(name, text.into_owned())?;
        if is_damaged && let Some(offset) = text.text.find(char::REPLACEMENT_CHARACTER) {
            let cause = format!("these bytes are not {}", encoding.name());
            return Err(text.blame_offset(
                offset,
                Error::invalid(cause).advise(message!["save the file as UTF-8, or use `encoding`"]),
            ));
        }
        Ok(text)
    }
}

/// A decoded file, which can say where a slice of it lies.
#[derive(Debug)]
pub struct Text {
    /// What messages call the file.
    pub name: String,
    /// Its contents.
    pub text: String,
}

impl Text {
    fn new(name: String, mut text: String) -> Result<Self, Error> {
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        // DOS editors end a file with Ctrl-Z, and old Macs end lines with a bare CR.
        text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        if memchr::memchr(b'\n', text.as_bytes()).is_none() {
            text = text.replace('\r', "\n");
        }
        limits::check(text.len(), limits::FILE_BYTES, "bytes")
            .map_err(|error| error.in_file(&name))?;
        Ok(Self { name, text })
    }

    pub(crate) fn offset(&self, part: &str) -> Option<usize> {
        part.as_ptr()
            .addr()
            .checked_sub(self.text.as_ptr().addr())
            .filter(|&offset| offset <= self.text.len())
    }

    /// Places the error at `part`, if that is a slice of the text.
    pub fn blame(&self, part: &str, error: Error) -> Error {
        match self.offset(part) {
            Some(offset) => self.blame_offset(offset, error),
            None => error.in_file(&self.name),
        }
    }

    pub(crate) fn blame_offset(&self, offset: usize, error: Error) -> Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = 1 + memchr::memchr_iter(b'\n', before.as_bytes()).count();
        let column = 1 + before.rsplit('\n').next().map_or(0, |start| start.chars().count());
        error.at(format!("line {line}, column {column}")).in_file(&self.name)
    }
}
