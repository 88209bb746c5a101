//! The methods by which users start an operation. Each only calls the function of a lower module,
//! and only `job` builds on them.

mod allocation;
mod market;
mod matching;
