//! The statements of docs/hardness.md and docs/proofs.md, as checks that panic on a counterexample.

use lexpop::gadgets::{Cnf, Gates};
use matroid_core::arbitrary::Choices;
use matroid_core::{Agent, Budget, Element, ElementSet, Matroid};
use popular::best::optimal_layers;
use popular::verify::{Verdict, decide};
use popular::vote::{Voting, vote};
use popular::{Certificate, Level, Levels, Market, Rule, Side, solve};

use super::literal::{self, Pairs};
use super::theorems::{NOTIONS, Theorem, with_aims, with_minimums};
use popular::verify::Rivals;

pub const ALL: [(&str, Theorem); 6] = [
    ("the reduction from satisfiability", a_rival_wins_exactly_if_the_formula_is_satisfiable),
    ("the checker's conditions", the_checker_tests_the_conditions_of_the_proof),
    ("the votes for one pair", the_votes_for_a_pair_are_bounded_by_its_two_levels),
    ("the ends of a rival", a_rival_of_equal_standing_wins_no_more_than_the_bound),
    ("layers", the_layers_describe_exactly_the_optimal_matchings),
    ("pairings within layers", pairings_between_optimal_matchings_stay_within_the_layers),
];

pub fn market_of(gates: &Gates) -> Market {
    Market::new(gates.instance().left().clone(), gates.instance().right().clone()).unwrap()
}

/// Up to four variables, with short clauses, so that about half are satisfiable. The market is unused.
pub fn a_rival_wins_exactly_if_the_formula_is_satisfiable(_: &Market, choices: &mut Choices) {
    let variables = 1 + choices.below(4);
    let clauses = Vec::from_iter((0..choices.below(3 * variables + 2)).map(|_| {
        let length = [0, 1, 1, 2, 2, 2, 2, 3, 3, 4][choices.below(10).max(choices.below(2))];
        let literal = |_| (1 + choices.below(variables) as i32) * [1, -1][choices.below(2)];
        Vec::from_iter((0..length).map(literal))
    }));
    verdicts_equal_the_sat_solvers(&Cnf::new(variables, clauses).unwrap());
}

/// Returns whether the formula is satisfiable.
pub fn verdicts_equal_the_sat_solvers(cnf: &Cnf) -> bool {
    let (gates, budget) = (Gates::new(cnf), &mut Budget::unlimited());
    let (market, candidate, solution) =
        (market_of(&gates), gates.candidate(), cnf.solve(budget).unwrap());
    for notion in NOTIONS {
        match decide(&market, candidate, notion, budget).unwrap() {
            Verdict::Holds(_) => assert_eq!(solution, None, "{cnf:?} is {notion}"),
            Verdict::Fails(rival) => {
                let assignment = gates.assignment(rival.matching()).expect("a winner satisfies");
                assert!(solution.is_some() && cnf.is_satisfied_by(&assignment), "{cnf:?}");
                assert_eq!(rival.margin(), 2, "{cnf:?}");
            }
            other => panic!("{other:?} for {cnf:?}"),
        }
    }
    let Some(assignment) = solution else { return false };
    let rival = gates.rival(&assignment).unwrap();
    market.check_matching(&rival).unwrap();
    let weak = |side| vote(market.side(side), &rival, candidate, Voting::Weak).unwrap().total();
    assert_eq!(weak(Side::Left) + weak(Side::Right), 2, "{cnf:?}");
    true
}

/// A matching with levels, read by the definitions of the proof.
struct Levelled<'a> {
    market: &'a Market,
    certificate: &'a Certificate,
}

impl Levelled<'_> {
    fn matching(&self) -> &ElementSet {
        self.certificate.matching()
    }

    fn level(&self, member: Element) -> Level {
        self.certificate.level(member).unwrap()
    }

    fn owner(&self, side: Side, pair: Element) -> Agent<'_> {
        self.market.side(side).agent(self.market.side(side).locate(pair).0)
    }

    /// What the pair's agent holds, less its minimum.
    fn excess(&self, side: Side, pair: Element) -> i64 {
        let agent = self.owner(side, pair);
        agent.share(self.matching()).count() as i64 - self.market.minimum(side, agent.id()) as i64
    }

    fn is_extra(&self, side: Side, level: Level) -> bool {
        match side == self.certificate.proposer() {
            true => level >= self.certificate.levels().count() as Level,
            false => level < 0,
        }
    }

    fn refuses(&self, side: Side, pair: Element, level: Level) -> bool {
        let sign = if side == self.certificate.proposer() { 1 } else { -1 };
        let (matroid, own) = (self.market.side(side), self.owner(side, pair).list());
        let key = |pair, level: Level| (sign * level, matroid.locate(pair).1);
        let held = own.iter().copied().filter(|&it| self.matching().contains(it));
        let better: ElementSet =
            held.clone().filter(|&it| key(it, self.level(it)) < key(pair, level)).collect();
        let is_beyond_its_minimum = self.is_extra(side, level) && self.excess(side, pair) >= 0;
        !matroid.is_independent(&better.with(pair))
            || is_beyond_its_minimum && better.len() == held.count()
    }

    /// The conditions A and B.
    fn meets_the_conditions(&self) -> bool {
        let is_refused = |pair| {
            let mut levels = self.certificate.levels().range();
            levels.all(|level| Side::BOTH.iter().any(|&side| self.refuses(side, pair, level)))
        };
        let is_needed =
            |pair, side| !self.is_extra(side, self.level(pair)) || self.excess(side, pair) <= 0;
        Element::all(self.market.size()).all(|pair| match self.matching().contains(pair) {
            true => Side::BOTH.into_iter().all(|side| is_needed(pair, side)),
            false => is_refused(pair),
        })
    }

    /// A rival's pair's vote on one side, and the level of what it replaces, if need be an empty seat.
    fn vote_and_level(&self, side: Side, pair: Element, pairing: &Pairs) -> (i64, Level) {
        if let Some(&(old, _)) = pairing.iter().find(|exchange| exchange.1 == pair) {
            return (
                if self.market.side(side).prefers(pair, old) { 1 } else { -1 },
                self.level(old),
            );
        }
        let levels = self.certificate.levels();
        let level = match (side == self.certificate.proposer(), self.excess(side, pair) < 0) {
            (true, true) => *levels.range().end(),
            (true, false) => levels.count() as Level - 1,
            (false, true) => *levels.range().start(),
            (false, false) => 0,
        };
        (1, level)
    }
}

pub fn the_checker_tests_the_conditions_of_the_proof(market: &Market, choices: &mut Choices) {
    let (market, proposer) = (&with_minimums(market, choices), Side::BOTH[choices.below(2)]);
    let (answer, least) = (
        solve(market, Rule::Popular, proposer).unwrap(),
        literal::rivals(market, Rivals::LeastShortfall),
    );
    for changes in 0..6 {
        let more = |extra: u32, choices: &mut Choices| extra + (choices.below(4) / 3) as u32;
        let (below, above) =
            (more(answer.levels().below(), choices), more(answer.levels().above(), choices));
        let levels = Levels::new(2).unwrap().with_minimums(below, above).unwrap();
        let all = Vec::from_iter(levels.range());
        let other = choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
        let mut chosen = match changes {
            0..4 => answer.chosen().to_vec(),
            _ => Vec::from_iter(other.iter().map(|pair| (pair, 0))),
        };
        for _ in 0..changes.min(chosen.len()) {
            let at = choices.below(chosen.len());
            chosen[at].1 = all[choices.below(all.len())];
        }
        let mut claim = Certificate::new(Rule::Popular, proposer, levels, chosen);
        for side in Side::BOTH {
            if let Some(witness) = answer.bottleneck(side) {
                claim = claim.with_bottleneck(side, witness.clone());
            }
        }
        let is_proof = Levelled { market, certificate: &claim }.meets_the_conditions();
        let passes = claim.check(market).is_ok();
        assert_eq!(passes, is_proof && least.contains(claim.matching()), "{claim:?}");
    }
}

/// A market with an answer of `largest`, or one under minimums, with the votings that the proof covers.
fn certified(market: &Market, choices: &mut Choices) -> (Market, Certificate, Rivals, Voting) {
    let (market, rule, rivals, voting) = match choices.below(3) {
        0 => (market.clone(), Rule::Largest, Rivals::Largest, Voting::Weak),
        _ => (
            with_minimums(market, choices),
            Rule::Popular,
            Rivals::LeastShortfall,
            Voting::Kamiyama,
        ),
    };
    let answer = solve(&market, rule, Side::BOTH[choices.below(2)]).unwrap();
    (market, answer, rivals, voting)
}

pub fn the_votes_for_a_pair_are_bounded_by_its_two_levels(market: &Market, choices: &mut Choices) {
    let (market, certificate, _, voting) = certified(market, choices);
    let (levelled, i) =
        (Levelled { market: &market, certificate: &certificate }, certificate.matching());
    for j in literal::matchings(&market) {
        let sides = [certificate.proposer(), certificate.proposer().other()];
        let pairings = sides.map(|side| literal::allowed(market.side(side), i, &j, voting));
        for pair in j.difference(i).iter() {
            let cases = |at: usize| {
                pairings[at]
                    .iter()
                    .map(|it| levelled.vote_and_level(sides[at], pair, it))
                    .collect::<Vec<_>>()
            };
            let proposing = cases(0).into_iter().map(|(vote, x)| vote + 2 * i64::from(x)).max();
            let holding = cases(1).into_iter().map(|(vote, y)| vote - 2 * i64::from(y)).max();
            assert!(proposing.unwrap() + holding.unwrap() <= 0, "{pair} of {j}, {certificate:?}");
        }
    }
}

pub fn a_rival_of_equal_standing_wins_no_more_than_the_bound(
    market: &Market,
    choices: &mut Choices,
) {
    let (market, certificate, rivals, voting) = certified(market, choices);
    let i = certificate.matching();
    for j in literal::rivals(&market, rivals) {
        let growth = j.len() as i64 - i.len() as i64;
        // The rival's votes on a side, and one more for each pair that it drops there.
        let most = |side: Side| {
            let matroid = market.side(side);
            let count = |pairing: &Pairs| {
                let votes: i64 =
                    pairing.iter().map(|&(u, v)| if matroid.prefers(v, u) { 1 } else { -1 }).sum();
                votes + growth + (i.difference(&j).len() - pairing.len()) as i64
            };
            literal::allowed(matroid, i, &j, voting).iter().map(count).max().unwrap()
        };
        assert!(most(Side::Left) + most(Side::Right) <= -2 * growth, "{j}, {certificate:?}");
    }
}

pub fn the_layers_describe_exactly_the_optimal_matchings(market: &Market, choices: &mut Choices) {
    let (market, aims) = &with_aims(market, choices);
    let answer = solve(market, Rule::Best(*aims), Side::Left).unwrap();
    let layered = optimal_layers(market, *aims, &answer).unwrap();
    let is_met = |set: &&ElementSet| {
        Side::BOTH.iter().all(|&side| layered.market().shortfall(side, set) == 0)
    };
    let within = literal::matchings(layered.market());
    let within = Vec::from_iter(within.iter().filter(is_met).map(|set| layered.outside(set)));
    assert_eq!(within, literal::rivals(market, Rivals::Best(*aims)));
}

pub fn pairings_between_optimal_matchings_stay_within_the_layers(
    market: &Market,
    choices: &mut Choices,
) {
    let (market, aims) = &with_aims(market, choices);
    let answer = solve(market, Rule::Best(*aims), Side::Left).unwrap();
    let layered = optimal_layers(market, *aims, &answer).unwrap();
    let inside = |pair| layered.inside(&ElementSet::new().with(pair)).last().unwrap();
    let (i, i_inside) = (answer.matching(), layered.inside(answer.matching()));
    for (j, side) in literal::rivals(market, Rivals::Best(*aims))
        .iter()
        .flat_map(|j| Side::BOTH.map(|side| (j, side)))
    {
        let (layers, j_inside) = (layered.market().side(side), layered.inside(j));
        for pairing in literal::allowed(market.side(side), i, j, Voting::Kamiyama) {
            let renamed = Pairs::from_iter(pairing.iter().map(|&(u, v)| (inside(u), inside(v))));
            assert_eq!(
                literal::failed_condition(layers, &i_inside, &j_inside, &renamed, Voting::Kamiyama),
                None,
                "{j}"
            );
            for (&(u, v), &(x, y)) in pairing.iter().zip(&renamed) {
                assert_eq!(market.side(side).prefers(u, v), layers.prefers(x, y));
            }
        }
    }
}
