//! Reading and writing markets, matchings and certificates.

use matching_market::{
    Allocation, Budget, Description, ErrorKind, Input, Market, MarketFormat, Matching,
    MatchingFormat, Request, Rule, Side, StoredCertificate, Ties,
};

/// Reads a market file, which may be refused, and puts what it holds to use.
pub fn read(input: Input) {
    if let Ok(description) = Description::read(input) {
        exercise(description);
    }
}

/// Writing and reading back is the identity for the market, its matchings and its certificates.
pub fn exercise(description: Description) {
    for format in [MarketFormat::Json, MarketFormat::Partition, MarketFormat::Csv] {
        let mut bytes = Vec::new();
        match format.write(&description, &mut bytes) {
            Ok(()) => {
                let again = Description::read(Input::new("again", bytes)).unwrap();
                let warnings = format.warnings(&description);
                if !warnings.iter().any(|note| note.diagnostic().cause().starts_with("only a JSON"))
                {
                    assert_eq!(again, description);
                }
            }
            Err(error) => {
                assert!(format != MarketFormat::Json && error.kind() == ErrorKind::Unsupported)
            }
        }
    }
    let Ok(market) = Market::new(description, Ties::Lottery(Default::default())) else { return };
    let best = Rule::Best("size,weights,generous".parse().unwrap());
    for (rule, side) in
        [(Rule::Popular, Side::Left), (Rule::Largest, Side::Right), (best, Side::Left)]
    {
        let request = Request::new().with_rule(rule).with_proposer(side);
        match market.allocate_within(&request, &mut Budget::unlimited().with_steps(20_000)) {
            Ok(allocation) => keep_allocation(&allocation),
            Err(error) => {
                use ErrorKind::{Ambiguous, Limit, Stopped, Unsupported};
                let is_asked = error.kind() == Ambiguous && market.open_question().is_some();
                assert!(
                    is_asked || matches!(error.kind(), Unsupported | Stopped | Limit),
                    "{error}"
                );
            }
        }
    }
}

/// A matching reads back as it was written, and can be summed up.
pub fn keep_matching(market: &Market, matching: &Matching) {
    for format in [MatchingFormat::Csv, MatchingFormat::Json] {
        let mut bytes = Vec::new();
        matching.write(format, &mut bytes).unwrap();
        let again = market.read_matching(Input::new("again", bytes)).unwrap();
        assert_eq!((again.pairs(), again.filled()), (matching.pairs(), matching.filled()));
    }
    assert_eq!(matching.summary().pairs(), matching.pairs().len() + matching.filled().len());
}

/// Its certificate stays valid when it is written and read, and explains everyone.
pub fn keep_allocation(allocation: &Allocation) {
    let (market, mut bytes) = (allocation.market(), Vec::new());
    keep_matching(market, allocation.matching());
    allocation.write_certificate(&mut bytes).unwrap();
    let stored = StoredCertificate::read(Input::new("again", bytes)).unwrap();
    let again = market.allocation_from(&stored, &Request::new()).unwrap();
    assert_eq!(again.certificate().unwrap().chosen(), allocation.certificate().unwrap().chosen());
    let mut explainer = again.explainer().unwrap();
    for side in Side::BOTH {
        explainer.write_all(side, MatchingFormat::Csv, std::io::sink()).unwrap();
    }
    if !market.needs_plan() && market.periods().is_empty() && again.filled().is_empty() {
        let missed = Side::BOTH.map(|side| market.core().shortfall(side, again.matching().pairs()));
        assert_eq!(again.shortfall().map_or(0, |short| short.total()), missed[0] + missed[1]);
    }
}
