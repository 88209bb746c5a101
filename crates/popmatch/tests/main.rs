//! The tests are one program, so that what they share is compiled and linked once.

mod afterwards;
mod announce;
mod as_saved;
mod best;
mod browser;
mod common;
mod defaults;
mod docs;
mod explain;
mod fairness;
mod files;
mod hard_plans;
mod inspect;
mod lex;
mod limits;
mod lottery;
mod options;
mod outputs;
mod printed;
mod recorded;
mod rounds;
mod solve;
mod threads;
mod ties;
mod verify;
mod wishes;
