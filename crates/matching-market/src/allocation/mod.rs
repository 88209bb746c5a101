//! From a request to the answer as it will be announced.

mod advice;
pub(crate) mod allocate;
pub(crate) mod answer;
pub(crate) mod choice;
mod later;
pub(crate) mod planned;
mod precision;
