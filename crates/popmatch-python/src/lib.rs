//! `popmatch._native`: the calls that the Python package is built on.
//!
//! They take plain values by position. Keywords, defaults and documentation are in `python/popmatch`,
//! and `_native.pyi` there has the types of this module.
#![cfg(feature = "python")]

mod builder;
mod description;
mod failure;
mod files;
mod job;
mod market;
mod matrix;
mod matroids;
mod pairs;
mod running;
mod solution;
mod stable;
mod theory;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::builder::build;
    #[pymodule_export]
    use crate::description::Description;
    #[pymodule_export]
    use crate::files::{Input, Output};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::market::Market;
    #[pymodule_export]
    use crate::matrix::from_matrix;
    #[pymodule_export]
    use crate::matroids::{Matroid, Ordered};
    #[pymodule_export]
    use crate::pairs::Pairs;
    #[pymodule_export]
    use crate::solution::Solution;
    #[pymodule_export]
    use crate::stable::Stable;
    #[pymodule_export]
    use crate::theory::{
        exchange, heaviest_common, largest_common, solve_ordered, verify_lexicographic,
        verify_ordered, vote,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and returns its exit code.
    #[pyfunction]
    fn command(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| popmatch::run(words))
    }
}
