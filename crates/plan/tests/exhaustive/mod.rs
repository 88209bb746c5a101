//! A small random round, and its optimum by trying every timetable against the definitions.

use std::time::Duration;

use matching_plan::{Demand, Error, Optimality, Timetable, Wish, Wishes};
use popular::best::{Aim, Aims};
use popular::kernel::Preferences;
use popular::matroid_core::families::Laminar;
use popular::matroid_core::{Budget, Element, ElementSet};
use popular::{Market, Side};

type Pick<'a> = dyn FnMut(usize) -> usize + 'a;

/// The period of each pair, if it is in the matching.
type Choice = Vec<Option<usize>>;

struct Asked {
    side: Side,
    pairs: Vec<Element>,
    demand: Demand,
    holds_in: Vec<bool>,
    /// Whether it counts all periods together.
    is_pooled: bool,
}

struct Round {
    market: Market,
    periods: usize,
    asked: Vec<Asked>,
    aims: Aims,
}

fn shuffled<T>(mut items: Vec<T>, pick: &mut Pick) -> Vec<T> {
    (1..items.len()).for_each(|at| items.swap(at, pick(at + 1)));
    items
}

fn market(periods: usize, pick: &mut Pick) -> Market {
    let (applicants, places) =
        if periods == 1 { (2 + pick(4), 1 + pick(3)) } else { (2 + pick(2), 2) };
    let mut left = Vec::new();
    for _ in 0..applicants {
        let list = shuffled(Vec::from_iter(0..places), pick).into_iter().take(1 + pick(3).min(1));
        left.push(Preferences::new(list).with_capacity((1 + pick(2)).max(periods - pick(2))));
    }
    let mut right = Vec::new();
    for _ in 0..places {
        let list = Preferences::new(shuffled(Vec::from_iter(0..applicants), pick));
        right.push(match pick(4) {
            0 => list.with_matroid(Laminar::new(applicants, [([0, 1], periods)]).unwrap()),
            _ => list.with_capacity(periods * (1 + pick(3))),
        });
    }
    let mut market = Market::from_lists(left, right).unwrap();
    let pairs = Vec::from_iter(Element::all(market.size()));
    market = market.with_weights(pairs.iter().map(|_| 7 * (pick(9) as i64 - 3)).collect()).unwrap();
    market = market.with_previous(pairs.iter().filter(|_| pick(3) == 0).collect()).unwrap();
    market = market
        .with_minimums(Side::Left, (0..applicants).map(|_| usize::from(pick(5) == 0)))
        .unwrap();
    if periods == 1 {
        market = market
            .with_minimums(Side::Right, (0..places).map(|_| usize::from(pick(4) == 0)))
            .unwrap();
    }
    if pick(2) == 0 {
        let tied =
            pairs.iter().map(|&pair| market.rank(Side::Right, pair).div_ceil(2) as u32).collect();
        market = market.with_ranks(Side::Right, tied).unwrap().keep_ties();
    }
    let fixed = ElementSet::from_iter(pairs.iter().filter(|_| pick(12) == 0));
    market.clone().with_fixed(fixed).unwrap_or(market)
}

impl Round {
    fn draw(pick: &mut Pick) -> Self {
        let periods = [1, 1, 1, 2, 3][pick(5)];
        let (market, mut asked) = (market(periods, pick), Vec::new());
        for _ in 0..1 + pick(6) {
            let side = if pick(5) == 0 { Side::Left } else { Side::Right };
            let agents = Vec::from_iter(market.side(side).agents());
            let (list, is_whole) = (agents[pick(agents.len())].list(), pick(3) == 0);
            let mut pairs =
                Vec::from_iter(list.iter().copied().filter(|_| is_whole || pick(3) > 0));
            let demand = match if side == Side::Left { 0 } else { pick(8) } {
                0..=2 => Demand::AtMost([1, 1, 2, 0][pick(4)]),
                3 | 4 => Demand::NoneOrAtLeast(2 + pick(2)),
                5 => Demand::AtLeast(1 + pick(2)),
                _ => Demand::AllOrNone,
            };
            // Two places can share a demand.
            let other = agents[pick(agents.len())].list();
            if side == Side::Right && demand != Demand::AllOrNone && other != list && pick(3) == 0 {
                pairs.extend(other.iter().filter(|_| pick(3) > 0));
            }
            let is_pooled = side == Side::Left && pick(2) == 0;
            let holds_in = (0..periods).map(|_| is_pooled || pick(6) > 0).collect();
            asked.push(Asked { side, pairs: shuffled(pairs, pick), demand, holds_in, is_pooled });
        }
        for pair in market.previous().iter().filter(|_| periods > 1) {
            let before = pick(periods);
            let holds_in = (0..periods).map(|at| at == before).collect();
            asked.push(Asked {
                side: Side::Right,
                pairs: vec![pair],
                demand: Demand::HeldBefore,
                holds_in,
                is_pooled: false,
            });
        }
        let all = "size,ranks,right-ranks,greedy,generous,weights,even-left,even-right,keep";
        let mut aims = shuffled(Vec::from_iter(all.parse::<Aims>().unwrap().iter()), pick);
        aims.truncate(1 + pick(3));
        if pick(4) > 0 && !aims.contains(&Aim::Size) {
            aims.insert(0, Aim::Size);
        }
        Self { market, periods, asked, aims: Aims::new(aims).unwrap() }
    }

    /// How many of a side constraint's pairs are held, for each time that it applies.
    fn counts(&self, asked: &Asked, choice: &Choice) -> Vec<usize> {
        let held = |at| asked.pairs.iter().filter(|pair| choice[pair.index()] == Some(at)).count();
        let each =
            (0..self.periods).filter(|&at| asked.holds_in[at] && !asked.pairs.is_empty()).map(held);
        if asked.is_pooled { vec![each.sum()] } else { each.collect() }
    }

    /// Whether it meets all side constraints but those waived.
    fn allows(&self, choice: &Choice, waived: &[usize]) -> bool {
        let clashes = |list: &[Element]| {
            (0..self.periods)
                .any(|at| list.iter().filter(|it| choice[it.index()] == Some(at)).count() > 1)
        };
        let is_met = |asked: &Asked| {
            self.counts(asked, choice).into_iter().all(|held| match asked.demand {
                Demand::AtMost(most) => held <= most,
                Demand::NoneOrAtLeast(least) => !(1..least).contains(&held),
                Demand::AllOrNone => !(1..asked.pairs.len()).contains(&held),
                _ => true,
            })
        };
        self.asked.iter().enumerate().all(|(at, asked)| waived.contains(&at) || is_met(asked))
            && (self.periods == 1
                || !self.market.side(Side::Left).agents().any(|it| clashes(it.list())))
            && self.market.check_matching(&pairs_of(choice)).is_ok()
    }

    /// Higher is better, from the first entry on.
    fn score(&self, choice: &Choice) -> Vec<i128> {
        let (market, pairs) = (&self.market, pairs_of(choice));
        let (mut missed, mut moved) = (Aim::Minimums.value(market, &pairs), 0);
        for asked in &self.asked {
            let counts = self.counts(asked, choice);
            match asked.demand {
                Demand::AtLeast(least) => {
                    missed +=
                        counts.iter().map(|&it| least.saturating_sub(it) as i128).sum::<i128>()
                }
                Demand::HeldBefore => {
                    moved += i128::from(pairs.contains(asked.pairs[0]) && counts == [0])
                }
                _ => {}
            }
        }
        let at_rank =
            |rank| pairs.iter().filter(|&it| market.rank(Side::Left, it) == rank).count() as i128;
        let mut score = vec![-missed];
        for aim in self.aims.iter() {
            match aim {
                Aim::Greedy => score.extend([1, 2].map(at_rank)),
                Aim::Generous => score.extend([2, 1].map(|rank| -at_rank(rank))),
                Aim::Keep => score.push(aim.value(market, &pairs) - moved),
                Aim::Size | Aim::Weights => score.push(aim.value(market, &pairs)),
                _ => score.push(-aim.value(market, &pairs)),
            }
        }
        score
    }

    fn choices(&self) -> impl Iterator<Item = Choice> {
        let (base, size) = (self.periods + 1, self.market.size() as u32);
        (0..base.pow(size)).map(move |code| {
            (0..size).map(|at| (code / base.pow(at) % base).checked_sub(1)).collect()
        })
    }

    fn choice_of(&self, timetable: &Timetable) -> Choice {
        Element::all(self.market.size()).map(|pair| timetable.period_of(pair)).collect()
    }
}

fn pairs_of(choice: &Choice) -> ElementSet {
    Element::all(choice.len()).filter(|pair| choice[pair.index()].is_some()).collect()
}

/// Returns what the answer rests on, or `None` for a contradiction.
pub fn the_plan_is_the_best_of_all_timetables(pick: &mut Pick) -> Option<Optimality> {
    let round = Round::draw(pick);
    let wish = |Asked { side, pairs, demand, holds_in, is_pooled }: &Asked| match is_pooled {
        true => Wish::new(*side, pairs, *demand),
        false => Wish::new(*side, pairs, *demand).only_in(|at| holds_in.get(at) == Some(&true)),
    };
    let written = Vec::from_iter(round.asked.iter().map(wish));
    let wishes = Wishes::new(&round.market, &written, round.periods).unwrap();
    let proposer = Side::BOTH[pick(2)];
    let solve =
        |wishes: Wishes, time| wishes.solve(round.aims, proposer, time, &mut Budget::unlimited());

    let mut best = None;
    for choice in round.choices() {
        let of_period =
            |at| Element::all(choice.len()).filter(|it| choice[it.index()] == Some(at)).collect();
        let is_allowed = round.allows(&choice, &[]);
        assert_eq!(
            wishes.check(&Timetable::new((0..round.periods).map(of_period).collect())).is_ok(),
            is_allowed
        );
        best = best.max(is_allowed.then(|| round.score(&choice)));
    }
    let (answer, optimality) = match (solve(wishes, Duration::MAX), &best) {
        (Err(Error::Contradiction(named)), None) => {
            assert!(!named.is_empty());
            let waived = Vec::from_iter(named.iter().map(|id| id.index()));
            let is_possible =
                |waived: &[usize]| round.choices().any(|it| round.allows(&it, waived));
            let fails_alone = |&own: &usize| {
                !is_possible(&Vec::from_iter((0..written.len()).filter(|&it| it != own)))
            };
            assert!(is_possible(&waived) || waived.iter().all(fails_alone));
            return None;
        }
        (solved, _) => solved.unwrap(),
    };
    let choice = round.choice_of(answer.timetable());
    assert!(round.allows(&choice, &[]));
    assert_eq!(Some(round.score(&choice)), best);
    assert_eq!(answer.certificate().matching(), &pairs_of(&choice));
    assert_eq!(answer.certificate().check(&wishes.planned(answer.plan()).unwrap()), Ok(()));
    let is_certified =
        wishes.is_certified(round.aims, answer.timetable(), &mut Budget::unlimited());
    assert_eq!(is_certified, Ok(optimality == Optimality::Certified));

    // The order in which side constraints are written has no say.
    let reordered = shuffled(written.clone(), pick);
    let again =
        solve(Wishes::new(&round.market, &reordered, round.periods).unwrap(), Duration::MAX);
    assert_eq!(again.unwrap().0.timetable(), answer.timetable());

    // Without any time, what is said to be settled is, and the gap covers the truth.
    if let Ok((hasty, standing)) = solve(wishes, Duration::ZERO) {
        let (own, best) = (round.score(&round.choice_of(hasty.timetable())), best.unwrap());
        assert!(round.allows(&round.choice_of(hasty.timetable()), &[]));
        match (standing, own.iter().zip(&best).position(|(own, best)| own != best)) {
            (Optimality::Open(gap), Some(0)) => {
                assert_eq!(gap.aim, Aim::Minimums);
                assert!(gap.at_most.is_none_or(|most| best[0] - own[0] <= most));
            }
            (Optimality::Open(gap), Some(1)) if gap.aim != Aim::Minimums && gap.rank.is_none() => {
                assert_eq!(Some(gap.aim), round.aims.iter().next());
                assert!(gap.at_most.is_none_or(|most| best[1] - own[1] <= most));
            }
            (Optimality::Open(_), _) => {}
            (_, difference) => assert_eq!(difference, None),
        }
    }
    Some(optimality)
}
