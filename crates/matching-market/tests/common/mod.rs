pub mod drawn;
pub mod resave;
pub mod shuffle;

use std::path::{Path, PathBuf};

use matching_market::{
    Allocation, Description, ElementSet, Error, Input, Key, Lottery, Market, MarketFormat,
    MatchingFormat, NamedPairs, Request, Rule, Setting, Side, Source, StoredCertificate, Ties,
};

pub fn description(text: &str) -> Result<Description, Error> {
    Description::read(Input::new("market", text))
}

pub fn market(text: &str) -> Result<Market, Error> {
    Market::new(description(text)?, Ties::Listed)
}

pub fn written(description: &Description, format: MarketFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    format.write(description, &mut bytes).unwrap();
    bytes
}

/// The pairs as "left-right", in order.
pub fn pairs(market: &Market, matching: &ElementSet) -> Vec<String> {
    matching.iter().map(|pair| Side::BOTH.map(|side| market.label(pair, side)).join("-")).collect()
}

pub fn solved(market: &Market, rule: Rule, proposer: Side) -> Vec<String> {
    pairs(market, market.solve(rule, proposer).unwrap().matching())
}

#[track_caller]
pub fn assert_says<T>(result: Result<T, Error>, parts: &[&str]) {
    let message = result.err().expect("an error").worded(Setting::to_option).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

/// A folder of vectors or of made-up tables.
pub fn data(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(folder)
}

/// Keeping ties and breaking them, by a seed and by a text. Each takes the number of a draw.
pub const LOTTERIES: [fn(u64) -> Ties; 4] = [
    |seed| Ties::Keep(Lottery::Seed(seed)),
    |text| Ties::Keep(Lottery::Draw(text.to_string())),
    |seed| Ties::Lottery(Lottery::Seed(seed)),
    |text| Ties::Lottery(Lottery::Draw(text.to_string())),
];

pub fn named(file: Input) -> NamedPairs {
    NamedPairs::read(file).unwrap()
}

pub fn certificate(file: Input) -> StoredCertificate {
    StoredCertificate::read(file).unwrap()
}

/// The request with this matching to keep.
pub fn keeping(earlier: Input) -> Request {
    Request::new().with_keep(named(earlier))
}

/// The market in which the pairs of a table are forbidden.
pub fn forbidding(market: Description, table: Input) -> Result<Description, Error> {
    let mut source = Source::new();
    source.add_file(Key::Forbid, table)?;
    source.change(market)
}

pub fn allocated(market: &Market, rule: Rule, proposer: Side) -> Allocation {
    market.allocate(&Request::new().with_rule(rule).with_proposer(proposer)).unwrap()
}

pub fn csv(allocation: &Allocation) -> String {
    let mut bytes = Vec::new();
    allocation.write(MatchingFormat::Csv, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn certificate_file(allocation: &Allocation) -> String {
    let mut bytes = Vec::new();
    allocation.write_certificate(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The pairs of a matching file.
pub fn read_pairs(market: &Market, file: Input) -> Result<ElementSet, Error> {
    Ok(market.read_matching(file)?.pairs().clone())
}

/// The rows of a table that some function writes as CSV, each by its headings.
pub fn table_of(
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Vec<std::collections::HashMap<String, String>> {
    let mut file = Vec::new();
    write(&mut file).unwrap();
    csv::Reader::from_reader(&file[..]).deserialize().map(Result::unwrap).collect()
}

/// The sentences of a letter, without their full stops.
pub fn sentences(letter: &str) -> Vec<&str> {
    letter.strip_suffix('.').unwrap().split(". ").collect()
}

/// The workbook of an allocation, as a later round takes it.
pub fn workbook(allocation: &Allocation) -> Input {
    let mut file = Vec::new();
    allocation.write(matching_market::MatchingFormat::Xlsx, &mut file).unwrap();
    Input::new("announced.xlsx", file)
}
