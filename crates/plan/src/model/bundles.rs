//! Merging the pairs that go together, and finding the periods in which each bundle is possible.

use popular::Side;
use popular::matroid_core::{AgentId, Element};

use super::{Bundle, Model, Unit};
use crate::Demand;
use crate::limits::Limit;
use crate::relaxation::Relaxation;

/// For each pair, the bundle that it is in, unless that is possible in no period.
pub(super) type BundleOf = Vec<Option<u32>>;

/// Disjoint sets of numbers, each led by its least.
struct Leaders(Vec<u32>);

impl Leaders {
    fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    fn of(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.of(one), self.of(other));
        self.0[one.max(other)] = one.min(other) as u32;
    }
}

/// The units and their bundles, in an order that follows from the agents' lists alone.
pub(super) fn without_rows(relaxation: &Relaxation, limits: &[Limit]) -> (Model, BundleOf) {
    let (market, periods) = (&relaxation.market, relaxation.wishes.periods);
    let left = market.side(Side::Left);
    let (mut pairs, mut agents) = (Leaders::new(market.size()), Leaders::new(left.agents().len()));
    for limit in limits.iter().filter(|limit| limit.demand == Demand::AllOrNone) {
        for joined in limit.pairs.windows(2) {
            pairs.join(joined[0].index(), joined[1].index());
            agents.join(left.locate(joined[0]).0.index(), left.locate(joined[1]).0.index());
        }
    }
    let leader_of = Vec::from_iter((0..market.size()).map(|pair| pairs.of(pair) as u32));
    let possible = possible_periods(&leader_of, limits, relaxation.wishes.every_period());

    let mut model = Model {
        periods,
        units: Vec::new(),
        bundles: Vec::new(),
        pairs: Vec::new(),
        terms: Vec::new(),
        rows: Vec::new(),
        shared_rows: 0,
        row_gains: Vec::new(),
        unit_gains: Vec::new(),
    };
    let mut bundle_of = vec![None; market.size()];
    let mut members = Vec::from_iter((0..left.agents().len()).map(|it| (agents.of(it), it)));
    members.sort_unstable();
    for unit in members.chunk_by(|a, b| a.0 == b.0) {
        let leader = |pair: &Element| leader_of[pair.index()] as usize;
        let lists = unit.iter().flat_map(|&(_, agent)| left.agent(AgentId::new(agent)).list());
        let mut own = Vec::from_iter(lists.copied().filter(|pair| possible[leader(pair)] != 0));
        own.sort_by_key(leader);
        let first = model.bundles.len() as u32;
        for bundle in own.chunk_by(|a, b| leader(a) == leader(b)) {
            bundle.iter().for_each(|it| bundle_of[it.index()] = Some(model.bundles.len() as u32));
            let start = model.pairs.len() as u32;
            model.pairs.extend(bundle);
            model.bundles.push(Bundle {
                periods: possible[leader(&bundle[0])],
                unit: model.units.len() as u32,
                pairs: start..model.pairs.len() as u32,
                terms: 0..0,
                first_shared: 0,
            });
        }
        let bundles = first..model.bundles.len() as u32;
        if !bundles.is_empty() {
            model.units.push(Unit { room: bundles.len(), bundles });
        }
    }
    (model, bundle_of)
}

/// For the leader of each bundle, a bit for each period in which the bundle alone exceeds no limit.
fn possible_periods(leader_of: &[u32], limits: &[Limit], every_period: u64) -> Vec<u64> {
    let mut possible = vec![every_period; leader_of.len()];
    let mut counted = vec![0; leader_of.len()];
    for limit in limits {
        let most = match limit.demand {
            Demand::AtMost(most) => most,
            Demand::NoneOrAtLeast(least) if limit.pairs.len() < least => 0,
            _ => continue,
        };
        let leaders = || limit.pairs.iter().map(|pair| leader_of[pair.index()] as usize);
        leaders().for_each(|leader| counted[leader] += 1u32);
        for leader in leaders() {
            if std::mem::take(&mut counted[leader]) as usize > most {
                possible[leader] &= !limit.in_each_of.unwrap_or(u64::MAX);
            }
        }
    }
    possible
}
