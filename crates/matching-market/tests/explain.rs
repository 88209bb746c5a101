//! Every stated reason, confirmed against the independence oracles and the market as written.

use std::collections::BTreeSet;

use crate::common::drawn::{self, Drawn};
use crate::common::{allocated, assert_says, market};
use matching_market::explain::{Barrier, Limit, Missed, Reason};
use matching_market::{
    AgentId, Certificate, Element, ElementSet, Input, Label, Lottery, Market, MatchingFormat,
    Request, Rule, Side, Ties,
};
use matroid_core::Matroid;
use matroid_core::arbitrary::Choices;

struct Case<'a> {
    drawn: &'a Drawn,
    market: &'a Market,
    answer: &'a Certificate,
}

impl Case<'_> {
    fn has_room(&self, side: Side, pair: Element) -> bool {
        self.market.core().side(side).is_independent(&self.answer.matching().with(pair))
    }

    fn replaceable(&self, side: Side, pair: Element) -> Vec<Element> {
        let (matroid, matching) = (self.market.core().side(side), self.answer.matching());
        let list = matroid.agent(self.market.agent(pair, side)).list();
        list.iter().copied().filter(|&held| matroid.can_exchange(matching, held, pair)).collect()
    }

    fn would_swap(&self, side: Side, held: Element, pair: Element) -> bool {
        self.replaceable(side, pair).contains(&held)
            && self.market.core().side(side).prefers(pair, held)
    }

    fn wants(&self, side: Side, pair: Element) -> bool {
        self.has_room(side, pair)
            || self.answer.matching().iter().any(|held| self.would_swap(side, held, pair))
    }

    fn holds(&self, side: Side, pair: Element) -> usize {
        self.market.core().side(side).counts(self.answer.matching())
            [self.market.agent(pair, side).index()]
    }

    fn confirm_barrier(&self, side: Side, pair: Element, barrier: &Barrier) {
        assert!(!self.wants(side, pair));
        assert_eq!(barrier.pairs(), self.replaceable(side, pair));
        let name = |pair: Element| self.market.label(pair, side.other()).to_owned();
        let circuit: BTreeSet<_> =
            barrier.pairs().iter().copied().chain([pair]).map(name).collect();
        let named: Vec<_> = self
            .drawn
            .groups
            .iter()
            .filter(|group| barrier.labels().contains(&Label::Named(group.0.clone())))
            .collect();
        assert_eq!(named.len(), barrier.labels().len());
        match barrier.limit() {
            Limit::Capacity => {
                assert_eq!(
                    self.market.capacity(side, self.market.agent(pair, side)),
                    Some(barrier.pairs().len())
                );
            }
            Limit::Class => {
                let [(_, members, most)] = named[..] else { panic!("one class is named") };
                assert!(
                    circuit.iter().all(|name| members.contains(name))
                        && *most == barrier.pairs().len()
                );
            }
            Limit::Slots => {
                assert_eq!(named.iter().map(|slot| slot.2).sum::<usize>(), barrier.pairs().len());
                assert!(
                    named.iter().all(|slot| slot.1.iter().any(|member| circuit.contains(member)))
                );
            }
            _ => assert!(
                self.market.capacity(side, self.market.agent(pair, side))
                    != Some(barrier.pairs().len())
            ),
        }
    }

    fn confirm(&self, side: Side, agent: AgentId, missed: &Missed) {
        let (proposer, holder) = (self.answer.proposer(), self.answer.proposer().other());
        let Some(pair) = missed.pair() else {
            let partner = self.market.find(side.other(), missed.option()).unwrap();
            let listed = self.drawn.lists[side.other()][partner.index()].concat();
            return assert!(
                *missed.reason() == Reason::NotListed
                    && !listed.contains(&drawn::name(side, agent.index()))
            );
        };
        match *missed.reason() {
            Reason::OwnLimit(ref barrier) => self.confirm_barrier(side, pair, barrier),
            Reason::Outranked(ref barrier) => {
                assert!(self.wants(side, pair));
                self.confirm_barrier(side.other(), pair, barrier);
            }
            Reason::LastResort(seated) => {
                assert!(
                    self.wants(proposer, pair)
                        && !self.has_room(holder, pair)
                        && self.would_swap(holder, seated, pair)
                );
                let matroid = self.market.core().side(proposer);
                for &other in matroid.agent(self.market.agent(seated, proposer)).list() {
                    assert!(
                        !(matroid.can_exchange(self.answer.matching(), seated, other)
                            && self.has_room(holder, other))
                    );
                }
            }
            Reason::Minimum(needy, seated) => {
                assert!(
                    self.wants(needy, pair)
                        && !self.has_room(needy.other(), pair)
                        && self.would_swap(needy.other(), seated, pair)
                );
                assert!(
                    self.holds(needy, seated)
                        <= self.market.core().minimum(needy, self.market.agent(seated, needy))
                );
            }
            ref other => panic!("{other:?} for a pair"),
        }
    }

    /// The options that the agent lacks, and ranks above one that it holds or has capacity for.
    fn better_options(&self, side: Side, agent: AgentId) -> BTreeSet<(usize, &str)> {
        let held: ElementSet = self
            .answer
            .matching()
            .iter()
            .filter(|&pair| self.market.agent(pair, side) == agent)
            .collect();
        let tiers = (1..).zip(&self.drawn.lists[side][agent.index()]);
        let options =
            tiers.flat_map(|(rank, tier)| tier.iter().map(move |name| (rank, name.as_str())));
        let (got, lacking): (Vec<_>, Vec<_>) = options
            .partition(|option| held.iter().any(|pair| self.market.option(pair, side) == option.1));
        let has_capacity = got.is_empty() || self.market.capacity(side, agent) != Some(got.len());
        lacking
            .into_iter()
            .filter(|option| has_capacity || got.iter().any(|got| option.0 < got.0))
            .collect()
    }
}

#[test]
fn every_better_option_gets_a_true_reason() {
    let mut kinds = BTreeSet::new();
    for seed in 0..1500 {
        let mut choices = Choices::new(seed);
        let drawn = drawn::draw(6, &mut |bound| choices.below(bound));
        let market =
            Market::new(drawn.description.clone(), Ties::Lottery(Lottery::Seed(seed))).unwrap();
        let rules = [Rule::Stable, Rule::Popular, Rule::Levels(3), Rule::Largest];
        for &rule in &rules[..if market.core().has_minimums() { 2 } else { 4 }] {
            let allocation = allocated(&market, rule, Side::BOTH[choices.below(2)]);
            let answer = allocation.certificate().unwrap();
            let case = Case { drawn: &drawn, market: &market, answer };
            let mut explainer = allocation.explainer().unwrap().anonymous(true);
            for (side, agent) in Side::BOTH
                .into_iter()
                .flat_map(|side| market.agents(side).map(move |agent| (side, agent)))
            {
                let explanation = explainer.explain(side, agent);
                let options =
                    explanation.missed().iter().map(|missed| (missed.rank(), missed.option()));
                assert_eq!(
                    options.collect::<BTreeSet<_>>(),
                    case.better_options(side, agent),
                    "seed {seed}"
                );
                for missed in explanation.missed() {
                    case.confirm(side, agent, missed);
                    kinds.insert(match missed.reason() {
                        Reason::Outranked(barrier) => format!("outranked {:?}", barrier.limit()),
                        Reason::OwnLimit(barrier) => format!("own {:?}", barrier.limit()),
                        Reason::Minimum(needy, _) => {
                            format!("minimum {}", *needy == answer.proposer())
                        }
                        other => format!("{:?}", std::mem::discriminant(other)),
                    });
                }
                let mut said = explanation.to_string().into_bytes();
                explanation.write_json(&mut said).unwrap();
                let said = String::from_utf8(said).unwrap();
                let named = market
                    .agents(side)
                    .filter(|other| said.contains(&drawn::name(side, other.index())));
                assert!(named.eq([agent]), "{said}");
            }
        }
    }
    assert_eq!(kinds.len(), 16, "{kinds:?}");
}

const CROWDED: &str = r#"{
  "left": { "Ada": { "prefers": ["lab", "shop", "barn", "=field"] }, "Ben": { "prefers": ["lab"] }, "lab": {} },
  "right": { "lab": { "prefers": [["Ben", "Ada"]] }, "shop": { "prefers": ["Ada"] }, "barn": {}, "=field": { "prefers": ["Ada"] } },
  "forbidden": [["Ada", "shop"]]
}"#;

#[test]
fn ties_forbidden_pairs_and_empty_lists_are_worded_as_such() {
    let market = market(CROWDED).unwrap();
    let mut table = Vec::new();
    allocated(&market, Rule::Stable, Side::Left)
        .explainer()
        .unwrap()
        .anonymous(false)
        .write_all(Side::Left, MatchingFormat::Csv, &mut table)
        .unwrap();
    assert_eq!(
        String::from_utf8(table).unwrap(),
        r#"name,option,rank,partner_rank,outcome,text
Ada,lab,1,1,outranked,"""lab"" is full, with 1 applicant ranked higher, or equal and ahead in file order (cut-off: #1, ""Ben"")"
Ada,shop,2,,forbidden,This pair is forbidden
Ada,barn,3,,not-listed,"""barn"" did not list this applicant"
Ada,'=field,4,1,got,
Ben,lab,1,1,got,
lab,,,,empty-list,
"#
    );
}

#[test]
fn a_name_is_found_on_either_side_and_a_false_certificate_explains_nothing() {
    let market = market(CROWDED).unwrap();
    assert_eq!(market.identify(None, " BEN"), Ok((Side::Left, AgentId::new(1))));
    assert_eq!(market.identify(Some(Side::Right), "lab"), Ok((Side::Right, AgentId::new(0))));
    assert_says(market.identify(None, "lab"), &["an applicant and a place", "--side"]);
    assert_says(market.identify(None, "shoop"), &["did you mean \"shop\""]);
    let nobody = r#"{"format": 1, "rule": "stable", "proposer": "left", "levels": 1, "pairs": []}"#;
    assert_says(
        market
            .allocation_from(&crate::common::certificate(Input::new("", nobody)), &Request::new()),
        &["blocks"],
    );
}
