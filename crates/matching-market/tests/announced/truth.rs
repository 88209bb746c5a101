//! What is so in a round, from the definitions and by exhaustive search. Nothing here asks the library.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use matching_market::{Aim, Aims, Rule, Side};

use super::round::{Limits, Order, Pair, Pairs, Round, Tiers};

fn tier_of(list: &Tiers, item: usize) -> Option<usize> {
    Some(1 + list.iter().position(|tier| tier.contains(&item))?)
}

pub fn with(set: &Pairs, pair: Pair) -> Pairs {
    set.iter().copied().chain([pair]).collect()
}

pub fn without(set: &Pairs, pair: Pair) -> Pairs {
    set.iter().copied().filter(|&other| other != pair).collect()
}

/// Says whether a side likes the first pair of one agent less, as much or more than the second.
pub type Taste<'a> = &'a dyn Fn(Side, Pair, Pair) -> Ordering;

impl Round {
    pub fn all_pairs(&self) -> impl Iterator<Item = Pair> + use<> {
        let places = self.places.len();
        (0..self.applicants.len()).flat_map(move |a| (0..places).map(move |p| (a, p)))
    }

    pub fn agent(&self, side: Side, (applicant, place): Pair) -> usize {
        match side {
            Side::Left => applicant,
            Side::Right => self.supervisors.as_ref().map_or(place, |all| all.1[place]),
        }
    }

    pub fn limits(&self, side: Side) -> Vec<&Limits> {
        match side {
            Side::Left => self.applicants.iter().map(|it| &it.limits).collect(),
            Side::Right => {
                self.supervisors.as_ref().map_or(&self.places, |all| &all.0).iter().collect()
            }
        }
    }

    /// The agents who have not withdrawn.
    pub fn present(&self, side: Side) -> Vec<(usize, &Limits)> {
        self.limits(side).into_iter().enumerate().filter(|it| !it.1.has_withdrawn).collect()
    }

    pub fn of(&self, side: Side, agent: usize, set: &Pairs) -> Pairs {
        set.iter().copied().filter(|&pair| self.agent(side, pair) == agent).collect()
    }

    pub fn held(&self, side: Side, agent: usize, set: &Pairs) -> usize {
        set.iter().filter(|&&pair| self.agent(side, pair) == agent).count()
    }

    pub fn placed(&self, set: &Pairs) -> usize {
        BTreeSet::from_iter(set.iter().map(|pair| pair.0)).len()
    }

    /// The rank that a side gave a pair, if it did.
    pub fn rank(&self, side: Side, pair @ (applicant, place): Pair) -> Option<usize> {
        match side {
            Side::Left => tier_of(self.applicants[applicant].list.as_ref()?, place),
            Side::Right => self.standing(applicant, self.agent(side, pair)),
        }
    }

    pub fn standing(&self, applicant: usize, owner: usize) -> Option<usize> {
        let applied = self.all_pairs().filter(|&pair| {
            self.agent(Side::Right, pair) == owner && self.rank(Side::Left, pair).is_some()
        });
        let mut applied = applied.map(|pair| pair.0);
        let grade = |applicant: usize| self.applicants[applicant].grade;
        match &self.order {
            Order::Lists(lists) => tier_of(&lists[owner], applicant),
            Order::Indifferent => applied.any(|other| other == applicant).then_some(1),
            Order::Grades => {
                let applied = Vec::from_iter(applied);
                let better =
                    applied.iter().map(|&it| grade(it)).filter(|&it| it > grade(applicant));
                applied.contains(&applicant).then(|| 1 + BTreeSet::from_iter(better).len())
            }
        }
    }

    pub fn is_withdrawn(&self, pair: Pair) -> bool {
        self.places[pair.1].has_withdrawn
            || Side::BOTH
                .iter()
                .any(|&side| self.limits(side)[self.agent(side, pair)].has_withdrawn)
    }

    pub fn may_be_filled(&self, pair: Pair) -> bool {
        !self.is_withdrawn(pair) && !self.forbidden.contains(&pair)
    }

    pub fn is_accepted(&self, pair: Pair) -> bool {
        self.may_be_filled(pair) && Side::BOTH.iter().all(|&side| self.rank(side, pair).is_some())
    }

    /// Whether one side's limits allow one more pair.
    pub fn has_room(&self, side: Side, set: &Pairs, pair: Pair) -> bool {
        let agent = self.agent(side, pair);
        let in_place = set.iter().filter(|other| other.1 == pair.1);
        let major = |pair: &Pair| self.applicants[pair.0].major;
        let place_has_room = in_place.clone().count() < self.places[pair.1].capacity
            && in_place.filter(|it| major(it) == major(&pair)).count()
                < self.quota.unwrap_or(usize::MAX);
        self.held(side, agent, set) < self.limits(side)[agent].capacity
            && (side == Side::Left || place_has_room)
    }

    pub fn fits(&self, set: &Pairs, pair: Pair) -> bool {
        !set.contains(&pair) && Side::BOTH.iter().all(|&side| self.has_room(side, set, pair))
    }

    /// The pairs of the agent, none of them fixed, in whose place it could hold this one.
    pub fn replaceable(&self, side: Side, set: &Pairs, pair: Pair) -> Vec<Pair> {
        let own = self.of(side, self.agent(side, pair), set);
        let own = own.difference(&self.fixed).copied();
        own.filter(|&held| self.has_room(side, &without(set, held), pair)).collect()
    }

    /// All the ways to add some of these pairs.
    fn extensions(
        &self,
        base: &Pairs,
        pairs: impl Iterator<Item = Pair>,
        is_open: impl Fn(&Pairs, Pair) -> bool,
    ) -> Vec<Pairs> {
        let mut all = vec![base.clone()];
        for pair in pairs {
            let open = all.iter().filter(|set| self.fits(set, pair) && is_open(set, pair));
            all.extend(Vec::from_iter(open.map(|set| with(set, pair))));
        }
        all
    }

    pub fn matchings(&self) -> Vec<Pairs> {
        self.extensions(
            &self.fixed,
            self.all_pairs().filter(|&pair| self.is_accepted(pair)),
            |_, _| true,
        )
    }

    /// The matching with every way to give one seat each to some of those whom it leaves out.
    pub fn fillings(&self, matching: &Pairs) -> Vec<Pairs> {
        let pairs = self.all_pairs().filter(|&pair| self.may_be_filled(pair));
        self.extensions(matching, pairs, |set, pair| self.held(Side::Left, pair.0, set) == 0)
    }

    pub fn shortfall(&self, set: &Pairs) -> usize {
        let missing = |side| {
            let present = self.present(side).into_iter();
            present
                .map(|(at, it)| it.minimum.saturating_sub(self.held(side, at, set)))
                .sum::<usize>()
        };
        missing(Side::Left) + missing(Side::Right)
    }

    pub fn has_minimums(&self) -> bool {
        self.shortfall(&Pairs::new()) > 0
    }

    pub fn ranks(&self, side: Side, set: &Pairs) -> Vec<usize> {
        set.iter().filter_map(|&pair| self.rank(side, pair)).collect()
    }

    /// Numbers that are lower, in lexicographic order, for a matching that is better at the aim.
    pub fn cost(&self, aim: Aim, set: &Pairs) -> Vec<i64> {
        let at_rank =
            |rank| self.ranks(Side::Left, set).iter().filter(|&&it| it == rank).count() as i64;
        let squares = |side| {
            (0..self.limits(side).len()).map(|at| self.held(side, at, set).pow(2)).sum::<usize>()
        };
        match aim {
            Aim::Minimums => vec![self.shortfall(set) as i64],
            Aim::Size => vec![-(set.len() as i64)],
            Aim::Ranks(side) => vec![self.ranks(side, set).iter().sum::<usize>() as i64],
            Aim::Greedy => (1..=3).map(|rank| -at_rank(rank)).collect(),
            Aim::Generous => (1..=3).rev().map(at_rank).collect(),
            Aim::Even(side) => vec![squares(side) as i64],
            Aim::Keep => {
                vec![-(self.earlier.iter().flatten().filter(|it| set.contains(it)).count() as i64)]
            }
            other => panic!("{other} is not drawn"),
        }
    }

    /// Each aim, with the matchings that are optimal for it and for those before it.
    pub fn optima(&self, aims: Aims, matchings: &[Pairs]) -> Vec<(Aim, Vec<Pairs>)> {
        let mut rest = matchings.to_vec();
        let narrow = |aim| {
            let least = rest.iter().map(|set| self.cost(aim, set)).min();
            rest.retain(|set| Some(self.cost(aim, set)) == least);
            (aim, rest.clone())
        };
        [Aim::Minimums].into_iter().chain(aims.iter()).map(narrow).collect()
    }

    /// The matchings against which a rule's result must lose no vote.
    pub fn rivals(&self, rule: Rule, matchings: &[Pairs]) -> Vec<Pairs> {
        let aims = match rule {
            Rule::Best(aims) => aims,
            Rule::Largest => Aims::new([Aim::Size]).unwrap(),
            _ => Aims::new([]).unwrap(),
        };
        self.optima(aims, matchings).pop().unwrap().1
    }

    pub fn wants(&self, side: Side, set: &Pairs, pair: Pair, taste: Taste) -> bool {
        self.has_room(side, set, pair)
            || self.replaceable(side, set, pair).iter().any(|&held| taste(side, pair, held).is_gt())
    }

    pub fn blocking(&self, set: &Pairs, taste: Taste) -> usize {
        let outside =
            self.all_pairs().filter(|pair| self.is_accepted(*pair) && !set.contains(pair));
        outside
            .filter(|&pair| Side::BOTH.iter().all(|&side| self.wants(side, set, pair, taste)))
            .count()
    }

    /// The votes of each agent on a side for `i` against `j`, under the pairing that is worst for `i`.
    pub fn votes(&self, side: Side, [i, j]: [&Pairs; 2], taste: Taste) -> Vec<i64> {
        let vote = |agent| {
            let [own_i, own_j] = [i, j].map(|set| self.of(side, agent, set));
            let only_i = Vec::from_iter(own_i.difference(&own_j).copied());
            let only_j = Vec::from_iter(own_j.difference(&own_i).copied());
            let is_feasible = |pairing: &&Vec<[Pair; 2]>| {
                let is_paired = |pair| pairing.iter().any(|both| both.contains(pair));
                pairing.len() == only_i.len().min(only_j.len())
                    && pairing.iter().all(|&[u, v]| self.has_room(side, &without(&own_i, u), v))
                    && only_j.iter().all(|v| is_paired(v) || self.has_room(side, &own_i, *v))
                    && only_i.iter().all(|u| is_paired(u) || self.has_room(side, &own_j, *u))
            };
            let count = |pairing: &Vec<[Pair; 2]>| {
                pairing.iter().map(|&[u, v]| taste(side, u, v) as i64).sum::<i64>()
            };
            let worst = pairings(&only_i, &only_j).iter().filter(is_feasible).map(count).min();
            worst.expect("some pairing is feasible") + only_i.len() as i64 - only_j.len() as i64
        };
        (0..self.limits(side).len()).map(vote).collect()
    }

    /// Whether `i` loses no vote against `j`.
    pub fn stands(&self, rule: Rule, both: [&Pairs; 2], taste: Taste) -> bool {
        let voters = &Side::BOTH[..if rule == Rule::OneSided { 1 } else { 2 }];
        voters.iter().flat_map(|&side| self.votes(side, both, taste)).sum::<i64>() >= 0
    }
}

fn pairings(these: &[Pair], those: &[Pair]) -> Vec<Vec<[Pair; 2]>> {
    let mut all = vec![Vec::new()];
    for &this in these {
        for pairing in all.clone() {
            let free = those
                .iter()
                .filter(|&&that| pairing.iter().all(|both: &[Pair; 2]| both[1] != that));
            all.extend(free.map(|&that| [&pairing[..], &[[this, that]]].concat()));
        }
    }
    all
}
