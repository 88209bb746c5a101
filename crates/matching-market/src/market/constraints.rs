//! The side constraints of a market, on its numbered pairs.

use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;
use market_files::phrases::quoted;
use matching_plan::Wish;

use crate::{AgentId, Element};

/// A plain market has none of this.
#[derive(Clone, Debug, Default)]
pub(crate) struct NumberedConstraints {
    /// Whether the market has closing, groups, periods, project minimums or limits that cross.
    pub(crate) exist: bool,
    /// As the `matching-plan` crate takes them.
    pub(crate) all: Vec<Wish>,
    /// For an error, what each of those asks for, as in "the limit of 2 that ...".
    pub(crate) about: Vec<String>,
    /// The pairs of each project, by its number.
    pub(crate) project_pairs: Vec<Vec<Element>>,
    /// For each supervisor who is not the first of some project, all the pairs that count against their load.
    pub(crate) shared_loads: HashMap<u32, Vec<Element>>,
    /// For some applicants, the groups in which they are kept apart.
    pub(crate) apart: HashMap<AgentId, Vec<usize>>,
    /// For each applicant who stays with friends, the whole group. Groups that overlap are one.
    pub(crate) friends: HashMap<AgentId, Arc<[AgentId]>>,
    /// The pairs to keep that count only in their earlier period, each with that period.
    pub(crate) earlier_periods: Vec<(Element, usize)>,
    /// Each kind of them that needs a plan.
    pub(crate) needs: Vec<PlanNeed>,
}

impl NumberedConstraints {
    pub(super) fn add(&mut self, constraint: Wish, about: String) {
        self.all.push(constraint);
        self.about.push(about);
    }

    /// Each group of [`friends`](Self::friends) once, by its first member.
    pub(super) fn groups_of_friends(&self) -> Vec<Arc<[AgentId]>> {
        let own = self.friends.iter().filter(|(member, group)| group[0] == **member);
        let mut groups = Vec::from_iter(own.map(|(_, group)| Arc::clone(group)));
        groups.sort_unstable();
        groups
    }

    pub(super) fn needs_plan_for(&mut self, need: PlanNeed) {
        let is_alike =
            |known: &PlanNeed| std::mem::discriminant(known) == std::mem::discriminant(&need);
        if !self.needs.iter().any(is_alike) {
            self.needs.push(need);
        }
    }
}

/// A kind of side constraint that is not a matroid, so that only a plan can meet it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanNeed {
    /// Places close below their minimum.
    Closing,
    /// A project has a minimum within its supervisor's load.
    ProjectMinimums,
    /// Some places do not run in every period.
    SomePeriods,
    /// Some places have other seats in one period than in another.
    PeriodSeats,
    /// Some applicants do not attend every period.
    Attendance,
    /// Some projects have several supervisors.
    CoSupervisors,
    /// Quotas or supervisors' loads hold in each period.
    LimitsInEachPeriod,
    /// Limits cross, such as the two with these names.
    CrossingLimits(Option<[String; 2]>),
    /// Groups stay together or apart.
    Groups,
    /// A pair is fixed in one period.
    FixedPeriods,
    /// Pairs count as kept only in their earlier periods.
    EarlierTimetable,
}

impl fmt::Display for PlanNeed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Closing => "closing places below their minimum",
            Self::ProjectMinimums => "the minimums of the supervisors' projects",
            Self::SomePeriods => "places that run only in some periods",
            Self::PeriodSeats => "seats that differ between periods",
            Self::Attendance => "applicants who attend only some periods",
            Self::CoSupervisors => "projects with several supervisors",
            Self::LimitsInEachPeriod => "quotas or supervisors' loads in each period",
            Self::CrossingLimits(None) => "quotas that cross",
            Self::CrossingLimits(Some([one, other])) => {
                return write!(
                    f,
                    "quotas that cross (such as {} and {})",
                    quoted(one),
                    quoted(other)
                );
            }
            Self::Groups => "keeping groups together or apart",
            Self::FixedPeriods => "pairs that are fixed in a period",
            Self::EarlierTimetable => "keeping the earlier timetable",
        })
    }
}
