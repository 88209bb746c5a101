//! The changes to a market once its lists are read. Each is a function on its parts.

pub mod announce;
pub mod fix;
pub mod forbid;
pub mod list_fixed;
pub mod nest;
pub mod periods;
pub mod priorities;
pub mod quotas;
pub mod resize;
pub mod unlisted;
pub mod withdraw;
