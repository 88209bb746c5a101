//! A file's bytes, and the one place where they become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::base::{limits, message};
use crate::{Error, Note};

/// The bytes that one thread reads at a time.
#[cfg(unix)]
const READ_AT_ONCE: usize = 2 << 20;

/// The bytes from which a code page is guessed.
const GUESS_FROM: usize = 4 << 20;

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
pub(crate) struct Dialect {
    pub(crate) delimiter: Option<u8>,
    pub(crate) quotes: Option<Quotes>,
}

/// The contents of a file, with the name that messages call it by.
///
/// Text may be UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken for a
/// legacy code page, which is guessed, with a warning, unless it is given.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    encoding: Option<&'static Encoding>,
    pub(crate) dialect: Dialect,
    pub(crate) sheet: Option<String>,
    pub(crate) glasgow: Option<Glasgow>,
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
            encoding: None,
            dialect: Dialect::default(),
            sheet: None,
            glasgow: None,
        }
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

    fn read_file(name: &str, file: &File) -> Result<Self, Error> {
        let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
        limits::check(size, limits::FILE_BYTES, "bytes")?;
        Self::read_sized(name, file, size)
    }

    /// Reads a file that had this size. It may have grown since, or not know its size.
    fn read_sized(name: &str, file: &File, size: usize) -> Result<Self, Error> {
        let read = read_start(file, size).and_then(|start| Self::fill(name, file, start));
        if file.metadata()?.len() < size as u64 {
            let cause =
                "this file got shorter while it was read; try again once nothing writes to it";
            return Err(std::io::Error::new(std::io::ErrorKind::UnexpectedEof, cause).into());
        }
        read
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

    fn fill(name: &str, reader: impl Read, mut bytes: Vec<u8>) -> Result<Self, Error> {
        reader.take((limits::FILE_BYTES - bytes.len()) as u64 + 1).read_to_end(&mut bytes)?;
        limits::check(bytes.len(), limits::FILE_BYTES, "bytes")?;
        Ok(Self::new(name, bytes))
    }

    /// Names the code page to use if the text is not Unicode, such as `windows-1250` or `macintosh`.
    ///
    /// # Errors
    /// If the label is not one of the WHATWG Encoding Standard.
    pub fn with_encoding(mut self, label: &str) -> Result<Self, Error> {
        let unknown = || {
            Error::invalid(format!(
                "unknown encoding \"{label}\"; try windows-1252, windows-1250 or macintosh"
            ))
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

    pub(crate) fn into_text(self, notes: &mut Vec<Note>) -> Result<Text, Error> {
        let Self { name, mut bytes, encoding: given, .. } = self;
        let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
            bytes.drain(..length);
            encoding
        });
        let known = marked.or_else(|| unmarked_utf16(&bytes));
        if known.is_none_or(|known| known == UTF_8) {
            match String::from_utf8(bytes) {
                Ok(text) if known.is_none() && is_utf8_by_accident(&text, given) => {
                    bytes = text.into_bytes();
                }
                Ok(text) => return Text::new(name, text),
                Err(error) => bytes = error.into_bytes(),
            }
        }
        let encoding = known.or(given).or_else(|| mostly_utf8(&bytes)).unwrap_or_else(|| {
            let mut detector = chardetng::EncodingDetector::new();
            // A text that is said to end inside a character cannot be in that character's encoding.
            detector.feed(&bytes[..bytes.len().min(GUESS_FROM)], bytes.len() <= GUESS_FROM);
            let guess = detector.guess(None, false);
            let text = message![
                format!("{name} is not UTF-8, and was read as {}", guess.name()),
                "; if names look wrong, use `encoding`"
            ];
            notes.push(Note::warning(text));
            guess
        });
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes);
        let text = Text::new(name, text.into_owned())?;
        if let Some(offset) = damaged.then(|| text.text.find(char::REPLACEMENT_CHARACTER)).flatten()
        {
            let message = message![
                format!("these bytes are not {}", encoding.name()),
                "; save the file as UTF-8, or use `encoding`"
            ];
            return Err(text.blame_offset(offset, Error::invalid(message)));
        }
        Ok(text)
    }
}

/// Room for a file of this size. A large one is read into it on every core, and is then positioned
/// after what was read.
fn read_start(file: &File, size: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size + 1).map_err(std::io::Error::from)?;
    #[cfg(unix)]
    if size >= 2 * READ_AT_ONCE {
        use std::io::{Seek, SeekFrom};
        use std::os::unix::fs::FileExt;

        // That only showed that there is room. Memory asked for as zeros is first touched by the readers.
        drop(bytes);
        bytes = vec![0; size + 1];
        bytes.truncate(size);
        let pieces = bytes.chunks_mut(READ_AT_ONCE).zip((0..).step_by(READ_AT_ONCE));
        crate::base::threads::each(
            size,
            pieces,
            |(piece, at)| Ok(file.read_exact_at(piece, at)?),
            Ok,
        )?;
        (&*file).seek(SeekFrom::Start(size as u64))?;
    }
    #[cfg(not(unix))]
    let _ = file;
    Ok(bytes)
}

/// Whether valid UTF-8 is rather in the two-byte code page that was given. A few such characters
/// can pass for two-byte UTF-8, but then as letters that no one alphabet has together.
fn is_utf8_by_accident(text: &str, given: Option<&'static Encoding>) -> bool {
    let Some(given) = given.filter(|&given| !given.is_single_byte() && given != UTF_8) else {
        return false;
    };
    let alphabet = |c: char| match c {
        'À'..='ž' => Some("Latin"),
        'Ά'..='ώ' => Some("Greek"),
        'Ѐ'..='ӿ' => Some("Cyrillic"),
        _ => None,
    };
    let mut foreign = text.chars().filter(|c| !c.is_ascii());
    let first = foreign.clone().next().and_then(alphabet);
    let one_alphabet = first.is_some() && foreign.clone().all(|c| alphabet(c) == first);
    // Accents alone make no Latin word.
    let only_accents =
        |word: &str| word.chars().count() > 1 && !word.contains(|c: char| c.is_ascii());
    let reads_well = one_alphabet
        && (first != Some("Latin") || !text.split(|c: char| !c.is_alphabetic()).any(only_accents));
    !reads_well
        && foreign.all(|c| c.len_utf8() == 2)
        && given.decode_without_bom_handling_and_without_replacement(text.as_bytes()).is_some()
}

/// Separators are ASCII, so UTF-16 shows as zero bytes at every other position.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let [even, odd] = [0, 1]
        .map(|parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count());
    (8 * even.abs_diff(odd) > start.len()).then_some(if even > odd { UTF_16BE } else { UTF_16LE })
}

/// Damaged UTF-8 is an error; reading it as a code page would garble every other accent.
fn mostly_utf8(bytes: &[u8]) -> Option<&'static Encoding> {
    let good: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    (good > bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count())
        .then_some(UTF_8)
}

/// A decoded file, which can say where a slice of it lies.
pub(crate) struct Text {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Text {
    fn new(name: String, mut text: String) -> Result<Self, Error> {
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
    pub(crate) fn blame(&self, part: &str, error: Error) -> Error {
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

#[test]
fn a_file_that_shrinks_while_it_is_read_is_an_error_that_says_so() {
    let mut file = tempfile::tempfile().unwrap();
    std::io::Write::write_all(&mut file, b"Name,Choice 1\n").unwrap();
    for size_before in [100, 16 << 20] {
        let error = Input::read_sized("form.csv", &file, size_before).unwrap_err();
        assert!(error.message().contains("got shorter"), "{error}");
    }
}
