//! The tests are one program, so that what they share is compiled and linked once.

mod admissions;
mod announced;
mod answer_files;
mod broken_oracles;
mod calling;
mod common;
mod explain;
mod fuzzed;
mod market_files;
mod matrices;
mod rounds;
mod settings;
mod stored_files;
mod tables;
mod vectors;
mod wishes;
