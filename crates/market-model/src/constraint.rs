//! Constraints beyond a capacity, as they are written.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use market_files::Error;
use matroid_core::Matroid;

/// What a class or a slot stands for. It displays as its name in a market file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// The user gave it this name.
    Named(String),
    /// It holds the seats of this project.
    Project(String),
    /// It holds one group of a quota.
    Quota {
        /// What its members share, such as "Major = Physics".
        group: String,
        /// The project within which it holds, if its owner is a supervisor.
        project: Option<String>,
        /// The share of the seats that gives its limit, unless that is a plain number.
        percent: Option<u32>,
    },
}

impl Label {
    /// Whether it is the other label, or the name that a market file has for it.
    pub(crate) fn stands_for(&self, other: &Self) -> bool {
        self == other || matches!(self, Self::Named(name) if *name == other.to_string())
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) | Self::Project(name) => f.write_str(name),
            Self::Quota { group, project, percent } => {
                f.write_str(group)?;
                project.iter().try_for_each(|project| write!(f, " in {project}"))?;
                percent.iter().try_for_each(|percent| write!(f, " ({percent}%)"))
            }
        }
    }
}

/// A class or a slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Members<T> {
    /// What it stands for, if that is known.
    pub label: Option<Label>,
    /// The partners or contracts in it.
    pub members: Vec<T>,
    /// The quota of a class, or the seats of a slot.
    pub limit: u32,
}

impl<T> Members<T> {
    /// Whether it is the class that holds this project's seats.
    pub(crate) fn is_of_project(&self, project: &str) -> bool {
        matches!(&self.label, Some(Label::Project(name) | Label::Named(name)) if name == project)
    }
}

/// A constraint whose members are names, item numbers or elements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind<T> {
    /// Classes that are nested or disjoint.
    Laminar(Vec<Members<T>>),
    /// Slots, in one of which each member needs a seat.
    Transversal(Vec<Members<T>>),
    /// Each member with the two ends of its edge.
    Graphic(Vec<(T, [Box<str>; 2])>),
    /// The order of the field, unless it is the rationals, and each member with its vector.
    Linear(Option<u32>, Vec<(T, Vec<i64>)>),
    /// The largest sets that are allowed.
    Bases(Vec<Vec<T>>),
    /// The members, as the elements of a matroid that is given in code.
    Code(Vec<T>, Code),
}

/// A matroid that is known only by asking it. It equals only itself, and nothing changes it.
pub struct Code(pub AssertUnwindSafe<Arc<dyn Matroid + Send + Sync>>);

impl Clone for Code {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a matroid on {} elements", self.0.size())
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Code {}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.size().hash(state);
    }
}

impl<T> Kind<T> {
    /// The same constraint with its members translated, a batch at a time.
    pub fn translate<U>(
        self,
        mut batch: impl FnMut(&[T]) -> Result<Vec<U>, Error>,
    ) -> Result<Kind<U>, Error> {
        fn keyed<T, U, V>(
            pairs: Vec<(T, V)>,
            batch: impl FnOnce(&[T]) -> Result<Vec<U>, Error>,
        ) -> Result<Vec<(U, V)>, Error> {
            let (keys, values): (Vec<T>, Vec<V>) = pairs.into_iter().unzip();
            Ok(batch(&keys)?.into_iter().zip(values).collect())
        }
        let group = |Members { label, members, limit }| {
            Ok(Members { label, members: batch(&members)?, limit })
        };
        Ok(match self {
            Self::Laminar(classes) => {
                Kind::Laminar(classes.into_iter().map(group).collect::<Result<_, Error>>()?)
            }
            Self::Transversal(slots) => {
                Kind::Transversal(slots.into_iter().map(group).collect::<Result<_, Error>>()?)
            }
            Self::Graphic(edges) => Kind::Graphic(keyed(edges, batch)?),
            Self::Linear(prime, vectors) => Kind::Linear(prime, keyed(vectors, batch)?),
            Self::Code(members, code) => Kind::Code(batch(&members)?, code),
            Self::Bases(bases) => {
                Kind::Bases(bases.iter().map(|base| batch(base)).collect::<Result<_, _>>()?)
            }
        })
    }
}
