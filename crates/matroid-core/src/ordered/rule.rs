//! What limits one agent.

use std::sync::Arc;

use crate::Matroid;
use crate::families::Uniform;

#[derive(Clone)]
pub(super) enum Rule {
    Capacity(Uniform),
    Matroid(Arc<dyn Matroid + Send + Sync>),
}
