#![doc = include_str!("../README.md")]

mod check;
mod error;
mod objective;
mod plan;
mod program;
mod relaxation;
mod solve;
mod timetable;
mod wish;
mod wish_id;

pub use check::Breach;
pub use error::Error;
pub use plan::{Plan, Share};
pub use solve::{Answer, Gap, Optimality};
pub use timetable::Timetable;
pub use wish::{Demand, MOST_PERIODS, Wish, Wishes};
pub use wish_id::WishId;
