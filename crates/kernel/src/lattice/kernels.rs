//! Every kernel in turn.

use std::borrow::Cow;
use std::iter::FusedIterator;

use matroid_core::ElementSet;

use super::Lattice;
use crate::Side;

/// The iterator of [`Lattice::kernels`] and [`Lattice::into_kernels`].
#[derive(Clone, Debug)]
pub struct Kernels<'a> {
    lattice: Cow<'a, Lattice>,
    /// The kernel to give next, and the rotations that it has had.
    upcoming: Option<ElementSet>,
    is_applied: Vec<bool>,
}

impl<'a> Kernels<'a> {
    pub(super) fn new(lattice: Cow<'a, Lattice>) -> Self {
        let upcoming = Some(lattice.best_for(Side::Left).clone());
        Self { is_applied: vec![false; lattice.rotations.len()], lattice, upcoming }
    }

    /// Counts up in binary: applies the last rotation that can be applied, and undoes all after it.
    /// A rotation's predecessors come before it, so the set stays closed.
    fn successor(&mut self, mut kernel: ElementSet) -> Option<ElementSet> {
        for (index, rotation) in self.lattice.rotations.iter().enumerate().rev() {
            if self.is_applied[index] {
                rotation.undo(&mut kernel);
                self.is_applied[index] = false;
            } else if self.lattice.before[index].iter().all(|&it| self.is_applied[it as usize]) {
                rotation.apply(&mut kernel);
                self.is_applied[index] = true;
                return Some(kernel);
            }
        }
        None
    }
}

impl Iterator for Kernels<'_> {
    type Item = ElementSet;

    fn next(&mut self) -> Option<ElementSet> {
        let kernel = self.upcoming.take()?;
        self.upcoming = self.successor(kernel.clone());
        Some(kernel)
    }
}

impl FusedIterator for Kernels<'_> {}
