//! EADAM and top trading cycles against exhaustive search, and their checks against wrong answers.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{AgentId, Budget, Element, ElementSet, OrderedMatroid};
use popular::efficient::Rights;
use popular::{Certificate, Error, Levels, Market, Rule, Side, kernel, solve};

use crate::common::{literal, path, with_fixed};

/// Places with any matroids, and a few applicants with one seat each.
fn schools(pair: AnyPair, choices: &mut Choices) -> Market {
    let (places, _) = pair.into_parts();
    let size = matroid_core::Matroid::size(&places);
    let mut lists = vec![Vec::new(); 2 + choices.below(4)];
    for pair in Element::all(size) {
        let applicant = choices.below(lists.len());
        let position = choices.below(lists[applicant].len() + 1);
        lists[applicant].insert(position, pair);
    }
    let mut applicants = OrderedMatroid::builder(size);
    lists.into_iter().for_each(|list| _ = applicants.add_capacity(list, 1).unwrap());
    Market::new(applicants.build().unwrap(), places).unwrap()
}

fn standings(market: &Market, matching: &ElementSet) -> Vec<usize> {
    let standing = |list: &[Element]| list.iter().take_while(|&&it| !matching.contains(it)).count();
    market.side(Side::Left).agents().map(|agent| standing(agent.list())).collect()
}

fn harms_nobody(market: &Market, new: &ElementSet, old: &ElementSet) -> bool {
    standings(market, new).into_iter().zip(standings(market, old)).all(|(new, old)| new <= old)
}

fn keeps_the_rights(market: &Market, rights: &Rights, matching: &ElementSet) -> bool {
    let blocking = kernel::blocking(market, matching).unwrap();
    blocking.iter().all(|pair| !rights.no_waiver.contains(&market.side(Side::Left).locate(pair).0))
}

fn is_efficient(market: &Market, rights: &Rights, matching: &ElementSet) -> bool {
    let is_better = |other: &ElementSet| {
        other != matching
            && harms_nobody(market, other, matching)
            && keeps_the_rights(market, rights, other)
    };
    !literal::matchings(market).iter().any(is_better)
}

fn some_rights(market: &Market, rule: Rule, choices: &mut Choices) -> Rights {
    let applicants = market.side(Side::Left).agents().len();
    let some = |choices: &mut Choices| {
        Vec::from_iter((0..choices.below(3)).map(|_| AgentId::new(choices.below(applicants))))
    };
    match rule {
        Rule::Eadam => {
            Rights { no_waiver: some(choices).into_iter().collect(), ..Rights::default() }
        }
        _ => Rights {
            orders: market.side(Side::Right).agents().map(|_| some(choices)).collect(),
            common_order: some(choices),
            ..Rights::default()
        },
    }
}

#[test]
fn no_matching_that_keeps_the_rights_is_better_for_some_and_worse_for_nobody() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let mut market = schools(pair, &mut choices);
        if choices.below(4) == 0 {
            market = with_fixed(market, &mut choices);
        }
        let stable = solve(&market, Rule::Stable, Side::Left).unwrap();
        for rule in [Rule::Eadam, Rule::Ttc] {
            let rights = some_rights(&market, rule, &mut choices);
            let answer = rights.solve(&market, rule, Side::Left, &mut Budget::unlimited()).unwrap();
            assert_eq!(rights.check(&market, &answer), Ok(()), "{rule}");
            assert!(is_efficient(&market, &rights, answer.matching()), "{rule}");
            assert!(keeps_the_rights(&market, &rights, answer.matching()));
            assert!(
                rule == Rule::Ttc || harms_nobody(&market, answer.matching(), stable.matching())
            );
        }
    }
    check(4000, 12, property as fn(_, _));
}

#[test]
fn the_checks_accept_no_other_matching_than_the_rule_allows() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = schools(pair, &mut choices);
        let stable = solve(&market, Rule::Stable, Side::Left).unwrap();
        for rule in [Rule::Eadam, Rule::Ttc] {
            let rights = some_rights(&market, rule, &mut choices);
            let own = rights.solve(&market, rule, Side::Left, &mut Budget::unlimited()).unwrap();
            for matching in literal::matchings(&market).iter().flat_map(|it| [it; 4]) {
                let steps = matching.iter().map(|pair| (pair, choices.below(3) as i32)).collect();
                let claim = Certificate::new(rule, Side::Left, Levels::new(3).unwrap(), steps);
                match (rights.check(&market, &claim), rule) {
                    (Err(_), _) => {}
                    (Ok(()), Rule::Ttc) => assert_eq!(matching, own.matching()),
                    (Ok(()), _) => assert!(
                        is_efficient(&market, &rights, matching)
                            && keeps_the_rights(&market, &rights, matching)
                            && harms_nobody(&market, matching, stable.matching())
                    ),
                }
            }
        }
    }
    check(1000, 10, property as fn(_, _));
}

#[test]
fn they_refuse_what_they_do_not_cover() {
    let mut both = [OrderedMatroid::builder(2), OrderedMatroid::builder(2)];
    both.iter_mut().for_each(|side| _ = side.add_capacity([0, 1], 2).unwrap());
    let two_seats = Market::try_from(both.map(|side| side.build().unwrap())).unwrap();
    let with_minimums = path(2).with_minimums(Side::Right, [1, 0]).unwrap();
    let tied = path(2).with_ranks(Side::Left, vec![1; 3]).unwrap().keep_ties();
    for rule in [Rule::Eadam, Rule::Ttc] {
        assert_eq!(solve(&two_seats, rule, Side::Left), Err(Error::SeveralSeats(AgentId::new(0))));
        assert_eq!(solve(&with_minimums, rule, Side::Left), Err(Error::Minimums(rule)));
        assert_eq!(solve(&tied, rule, Side::Left), Err(Error::KeptTies(rule)));
        assert_eq!(solve(&path(2), rule, Side::Right), Err(Error::Proposer(rule)));
    }
}
