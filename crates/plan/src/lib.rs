#![doc = include_str!("../README.md")]

mod answer;
mod bound;
mod check;
mod clock;
mod error;
mod leader;
mod limits;
mod model;
mod objective;
mod plan;
mod program;
mod relaxation;
mod search;
mod solve;
mod timetable;
mod wish;
mod wish_id;
mod worth;

pub use answer::{Answer, Gap, Optimality};
pub use check::Breach;
pub use error::Error;
pub use plan::{Plan, Share};
pub use popular;
pub use timetable::Timetable;
pub use wish::{Demand, MOST_PERIODS, Wish, Wishes};
pub use wish_id::WishId;
