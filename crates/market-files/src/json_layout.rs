//! How the JSON files are laid out: one agent or pair on each line, so that a person can search
//! and compare them.

use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

/// Writes a value, with a line for each entry of the outermost `levels` objects and arrays.
pub fn write_json(out: impl Write, levels: usize, value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let layout = Layout { levels, depth: 0, is_empty: true };
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut out, layout))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// An array whose elements are made while it is written, so that a large one is never stored.
#[derive(Debug)]
pub struct LazyArray<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for LazyArray<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// The same for an object, from its keys and values in order.
#[derive(Debug)]
pub struct LazyObject<I>(pub I);

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for LazyObject<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

struct Layout {
    levels: usize,
    /// How many objects and arrays are open.
    depth: usize,
    /// Whether the innermost has no entry yet.
    is_empty: bool,
}

impl Layout {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &str) -> io::Result<()> {
        self.depth += 1;
        self.is_empty = true;
        out.write_all(bracket.as_bytes())
    }

    /// `padding` stands between a bracket and the entries, if they share a line.
    fn begin_entry(&mut self, out: &mut (impl Write + ?Sized), padding: &str) -> io::Result<()> {
        let is_first = std::mem::replace(&mut self.is_empty, false);
        if self.depth <= self.levels {
            let comma = if is_first { "" } else { "," };
            write!(out, "{comma}\n{:indent$}", "", indent = 2 * self.depth)
        } else {
            out.write_all(if is_first { padding } else { ", " }.as_bytes())
        }
    }

    fn close(
        &mut self,
        out: &mut (impl Write + ?Sized),
        padding: &str,
        bracket: &str,
    ) -> io::Result<()> {
        let has_lines = self.depth <= self.levels;
        self.depth -= 1;
        // The enclosing object or array has this one as an entry.
        match std::mem::replace(&mut self.is_empty, false) {
            true => {}
            false if has_lines => write!(out, "\n{:indent$}", "", indent = 2 * self.depth)?,
            false => out.write_all(padding.as_bytes())?,
        }
        out.write_all(bracket.as_bytes())
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.begin_entry(out, "")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "", "]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.begin_entry(out, " ")
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, " ", "}")
    }
}
