//! A market as it was written, and the changes that need no file.

pub(crate) mod builder;
pub(crate) mod constraint;
pub(crate) mod description;
pub(crate) mod directory;
pub(crate) mod generator;
pub(crate) mod lottery;
pub(crate) mod matrix;
pub(crate) mod pairing;
pub(crate) mod projects;
pub(crate) mod round;
pub(crate) mod ties;
pub(crate) mod unlisted;
pub(crate) mod wishes;
pub(crate) mod written_agent;

pub(crate) use constraint::{Kind, Members};
pub(crate) use description::{Agents, Contracts, agent_noun, check_minimum};
pub(crate) use directory::{Directory, Member, PairNames};
pub(crate) use lottery::Tickets;
pub(crate) use pairing::NONE;
pub(crate) use projects::{Projects, master_order};
pub(crate) use round::{Change, Most, Quota, Round, Shown, Target, Unstated};
pub(crate) use wishes::{Wishes, two_that_cross};
