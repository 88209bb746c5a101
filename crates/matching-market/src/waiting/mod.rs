//! Waiting lists, and handing out freed seats along them.
//!
//! A `Seating` knows who sits where, which seats each applicant would rather have, and what stands
//! in the way. The published lists and a later round both read it, so a list promises what will be done.

pub(crate) mod audit;
mod hand_out;
mod limits;
mod lists;
mod prospect;
mod reserves;
mod seating;
mod start;

pub(crate) use hand_out::{LaterRound, hand_out};
pub(crate) use lists::{Order, Waiter, WaitingLists};
pub(crate) use start::GIVEN_UP;
