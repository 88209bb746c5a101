//! Matching and certificate files. A certificate that passes must be telling the truth.
#![no_main]

use std::sync::LazyLock;

use fuzz::literal;
use matching_market::{Description, Input, Market, Request, Rule, StoredCertificate, Ties};
use popular::verify::{Notion, Rivals};

static MARKETS: LazyLock<[Market; 2]> = LazyLock::new(|| {
    [
        include_str!("../../crates/matching-market/tests/fixtures/format-1/market.json"),
        include_str!("../../crates/matching-market/tests/fixtures/format-1/minimums.json"),
    ]
    .map(|text| {
        Market::new(Description::read(Input::new("", text)).unwrap(), Ties::Listed).unwrap()
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| MARKETS.iter().for_each(|market| run(market, bytes)));

fn run(market: &Market, bytes: &[u8]) {
    if let Ok(matching) = market.read_matching(Input::new("matching", bytes)) {
        fuzz::keep_matching(market, &matching);
    }
    let Ok(stored) = StoredCertificate::read(Input::new("certificate", bytes)) else { return };
    let Ok(allocation) = market.allocation_from(&stored, &Request::new()) else { return };
    fuzz::keep_allocation(&allocation);
    let certificate = allocation.certificate().unwrap();
    let among = match certificate.rule() {
        Rule::Stable => Rivals::All,
        Rule::Popular => Rivals::LeastShortfall,
        Rule::Largest => Rivals::Largest,
        Rule::Best(aims) => Rivals::Best(aims),
        _ => return,
    };
    let (rivals, matching) = (literal::rivals(market.core(), among), certificate.matching());
    assert!(
        rivals.contains(matching)
            && literal::holds(market.core(), matching, Notion::Popular, &rivals)
    );
}
