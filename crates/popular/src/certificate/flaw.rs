//! Why a certificate proves nothing.

use matroid_core::{AgentId, Element};

use crate::best::Aim;
use crate::{Level, Side};

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The rule calls for other levels, or does not apply to a market with minimums.
    #[error("the levels do not fit the rule, or the rule does not fit the market")]
    Rule,
    /// The element is outside the market, is chosen twice, or has a level out of range.
    #[error("element {0} is out of range, is chosen twice, or has a level out of range")]
    Element(Element),
    /// The chosen elements break this agent's constraint.
    #[error("the matching breaks the constraint of {0} agent {1}")]
    Infeasible(Side, AgentId),
    /// This agent uses a level for minimums, though it holds more than its minimum.
    #[error("{0} agent {1} uses a level for minimums beyond its minimum")]
    BeyondMinimum(Side, AgentId),
    /// Neither side dominates this element at this level.
    #[error("element {0} blocks at level {1}")]
    Blocked(Element, Level),
    /// The witness that no matching is larger is missing or wrong.
    #[error("nothing proves that no matching is larger")]
    Size,
    /// The witness that this side's shortfall is the least possible is missing or wrong.
    #[error("nothing proves that the {0} side must miss its minimums by so much")]
    Shortfall(Side),
    /// The shares do not show that the matching is optimal for this aim.
    #[error("nothing proves that no matching does better on the aim '{0}'")]
    Aim(Aim),
    /// The shares are not as many as the aims call for, or the last ones are wrong.
    #[error("the shares do not fit the aims")]
    Shares,
    /// Under [`Rule::OneSided`](crate::Rule::OneSided): this left agent could do better at the cost of nobody, or of one
    /// who in turn can do better.
    #[error("left agent {0} does not get what a popular matching owes it")]
    Owed(AgentId),
    /// Under an [efficient](crate::efficient) rule: this pair's applicant prefers it, and its place had room
    /// for it when the applicant was settled.
    #[error("nothing shows why the left agent of element {0} cannot have it")]
    Unserved(Element),
    /// Under an [efficient](crate::efficient) rule: this pair goes against a priority that the rule keeps.
    #[error("element {0} goes against a priority")]
    Priority(Element),
}
