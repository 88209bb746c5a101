//! What a round knows beyond the lists and the limits.

use crate::Error;
use crate::names::Names;

#[derive(Clone, Debug, Default)]
pub(crate) struct Round {
    /// The left agents who are on the roster and sent no preferences, in increasing order.
    pub(crate) silent: Vec<u32>,
    /// The columns to copy into a result, for each side.
    pub(crate) shown: [Vec<Shown>; 2],
}

/// A column of text about agents, or about projects.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub(crate) heading: String,
    names: Names,
    cells: Vec<Box<str>>,
}

impl Shown {
    /// Takes each name once.
    pub(crate) fn new<'a>(
        heading: String,
        cells: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, Error> {
        let mut this = Self { heading, names: Names::default(), cells: Vec::new() };
        for (name, cell) in cells {
            this.names.intern(name)?;
            this.cells.push(cell.into());
        }
        Ok(this)
    }

    pub(crate) fn get(&self, name: &str) -> &str {
        self.names.find(name).map_or("", |at| &self.cells[at as usize])
    }
}
