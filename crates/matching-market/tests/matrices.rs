//! Markets from matrices of scores.

use std::collections::BTreeMap;

use matching_market::{Description, Lottery, Market, MarketFormat, Rule, Scores, Side, Ties};
use matroid_core::arbitrary::Choices;

use crate::common::{description, solved, written};

const PLACES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// Each row has its name and a score for each of the first places. Everyone has one seat.
fn of_rows<const N: usize>(rows: &[(&str, [f64; N])]) -> Description {
    let names = [Vec::from_iter(rows.iter().map(|row| row.0)), PLACES[..N].to_vec()];
    let agents = names.map(|names| names.into_iter().map(|name| (name, 0, 1)));
    let cells = Vec::from_iter(rows.iter().flat_map(|row| row.1));
    Description::from_scores(agents, Scores::dense(&cells), None).unwrap()
}

#[test]
fn a_row_is_ranked_by_every_bit_of_its_scores() {
    let near = [0.3, 0.3f64.next_up(), 0.3 + 1e-9, 1e-300, 0.0, 7.0];
    let pool = Vec::from_iter(near.iter().flat_map(|&it| [it, -it]).chain([f64::NAN]));
    let dice = &mut Choices::new(1);
    for _ in 0..500 {
        let scores = PLACES.map(|_| pool[dice.below(pool.len())]);
        let mut cells = Vec::from_iter(scores.iter().zip(PLACES).filter(|cell| !cell.0.is_nan()));
        cells.sort_by(|a, b| b.0.partial_cmp(a.0).unwrap());
        let tiers = cells.chunk_by(|a, b| a.0 == b.0);
        let wanted = Vec::from_iter(tiers.map(|tier| Vec::from_iter(tier.iter().map(|it| it.1))));

        let market = of_rows(&[("Ada", scores), ("Ben", [1.0; 6])]);
        let ada = market.agent(Side::Left, "Ada").unwrap();
        assert_eq!(Vec::from_iter(ada.tiers()), wanted, "{scores:?}");
    }
}

#[test]
fn a_matrix_equals_its_market_file() {
    for score in [3.0, 0.25, 0.123_456_78, 1.0 / 3.0] {
        let rows = [("Ada", [f64::NAN; 2]), ("Ben", [20.0, score]), ("Cy", [f64::NAN; 2])];
        let market = of_rows(&rows);
        let file = String::from_utf8(written(&market, MarketFormat::Json)).unwrap();
        assert_eq!(description(&file).unwrap().written().weights, market.written().weights);
    }
}

#[test]
fn the_lottery_chooses_between_equal_rows_of_rounded_scores() {
    let (twin, other) = ([2.0 / 3.0, 1.0 / 7.0], [1.0 / 9.0, 5.0 / 7.0]);
    let rule = Rule::Best("size,weights".parse().unwrap());
    let mut wins = BTreeMap::new();
    for draw in 0..400 {
        let solve = |rows: [_; 3]| {
            let ties = Ties::Keep(Lottery::Draw(draw.to_string()));
            let mut pairs = solved(&Market::new(of_rows(&rows), ties).unwrap(), rule, Side::Left);
            pairs.sort();
            pairs
        };
        let pairs = solve([("Ada", twin), ("Ben", twin), ("Cy", other)]);
        assert_eq!(pairs, solve([("Cy", other), ("Ben", twin), ("Ada", twin)]));
        *wins.entry(pairs).or_insert(0) += 1;
    }
    // Four standard deviations.
    assert!(wins.len() == 2 && wins.values().all(|count| (160..=240).contains(count)), "{wins:?}");
}
