//! Matching and certificate files, also as an announcement. A certificate that passes must be telling the truth.
#![no_main]

use std::sync::LazyLock;

use fuzz::literal;
use matching_market::{
    Announcement, Answer, Budget, Description, ErrorKind, Input, Market, MatchingFormat,
    NamedPairs, Request, Rule, StoredCertificate, Ties,
};
use popular::verify::{Notion, Rivals};

static MARKETS: LazyLock<[(Description, Market); 2]> = LazyLock::new(|| {
    [
        include_str!("../../crates/matching-market/tests/fixtures/format-1/market.json"),
        include_str!("../../crates/matching-market/tests/fixtures/format-1/minimums.json"),
    ]
    .map(|text| {
        let description = Description::read(Input::new("", text)).unwrap();
        (description.clone(), Market::new(description, Ties::Listed).unwrap())
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (description, market) in &*MARKETS {
        run(market, bytes);
        run_a_later_round(description, bytes);
    }
});

/// Whatever was announced, the round after it passes its own check.
fn run_a_later_round(description: &Description, bytes: &[u8]) {
    let Ok(announced) = Announcement::read(Input::new("announced", bytes)) else { return };
    let later = description.clone().after(&announced).and_then(|it| Market::new(it, Ties::Listed));
    let Ok(market) = later else { return };
    let allocation = match market.allocate(&Request::new()) {
        Err(error) if error.kind() == ErrorKind::Invalid => return,
        allocation => allocation.unwrap(),
    };
    allocation.write_changes(MatchingFormat::Csv, std::io::sink()).unwrap();
    let pairs = NamedPairs::new("pairs", allocation.placements().map(Into::into));
    let finding = market.verify(&Request::new(), &pairs, None, &mut Budget::unlimited()).unwrap();
    assert_eq!(finding.answer(), Answer::Yes, "{finding}");
}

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
