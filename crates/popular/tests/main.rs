//! The tests are one program, so that what they share is compiled and linked once.

mod best;
mod budgets;
mod certificates;
mod common;
mod efficient;
mod fixed;
mod proofs;
mod reserves;
mod theorems;
mod ties;
mod workbench;
