//! Matching and certificate files.

use std::io::Write;

use matching_market::{
    Builder, ErrorKind, Input, Market, MatchingFormat, OutputFile, Request, Rule, Side, Ties,
};
use matroid_core::arbitrary::{AnyPair, Choices, check};

use crate::common::{allocated, assert_says, certificate_file, market, pairs, read_pairs};

const TWO: &str = "@PartitionA ann, bob; @End @PartitionB x, y; @End @PreferenceListsA ann: x, y; bob: x; @End @PreferenceListsB x: ann, bob; y: ann; @End";

#[test]
fn every_name_stays_text_and_reads_back_in_every_format() {
    let names = [
        "=1+1",
        "'=1+1",
        "@SUM(A1)",
        "-2",
        "-x",
        "+1+1",
        "007",
        "7",
        "1.0",
        "1",
        "a, \"b\"",
        "Zoë",
        "zoë",
        " pad ",
        "two\nlines",
        "a;b;c",
        "left",
        "NA",
    ];
    let mut builder = Builder::new();
    for (name, side) in names.iter().flat_map(|&name| Side::BOTH.map(|side| (name, side))) {
        builder.agent(side, name).prefers([name]);
    }
    let market = Market::new(builder.build().unwrap(), Ties::Refuse).unwrap();
    let matching = allocated(&market, Rule::Stable, Side::Left).matching().clone();
    assert_eq!(matching.pairs().len(), names.len());
    for format in [MatchingFormat::Csv, MatchingFormat::Json, MatchingFormat::Xlsx] {
        let [bytes, again] = [(); 2].map(|()| {
            let mut bytes = Vec::new();
            matching.write(format, &mut bytes).map(|()| bytes).unwrap()
        });
        assert_eq!(bytes, again);
        if format == MatchingFormat::Csv {
            assert!(bytes.starts_with(b"left,right,left_rank,right_rank\n'=1+1,'=1+1,1,1\n''=1+1,''=1+1,1,1\n'@SUM(A1),'@SUM(A1),1,1\n-2,"));
        }
        let read = market.read_matching(Input::new("", bytes)).unwrap();
        assert_eq!(read.pairs(), matching.pairs(), "{format:?}");
    }
}

#[test]
fn a_matching_is_read_with_or_without_headings() {
    let market = market(TWO).unwrap();
    let read = |text: &str| read_pairs(&market, Input::new("m.csv", text));
    for text in [
        "left,right\nann,y\nbob,x",
        "ann,y,2\nbob,x,1\n",
        "Right;Left\r\nX; Bob\r\n\r\ny;ann\r\n",
        "Student,Lab\nann,y\nbob,x",
    ] {
        assert_eq!(pairs(&market, &read(text).unwrap()), ["ann-y", "bob-x"], "{text}");
    }
    assert_eq!(pairs(&market, &read("left,right\nann,x\nbob,\n").unwrap()), ["ann-x"]);
    assert!(read("left,right\n").unwrap().is_empty());
    assert_says(read("anne,y\nbob,x"), &["m.csv: row 1", "did you mean \"ann\"?"]);
    assert_says(read("left,right\r\n\r\nann,x\r\nann,x"), &["row 4", "appears twice"]);
    assert_says(read("left,right\nann,x\nbob,x"), &["place \"x\" holds 2, and its capacity is 1"]);
    assert_eq!(read("bob,y").unwrap_err().kind(), ErrorKind::Infeasible);
}

#[test]
fn a_saved_certificate_still_proves_its_rule() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let (left, right) = pair.into_parts();
        let plain = popular::Market::new(left, right).unwrap();
        let needy = Side::BOTH.into_iter().fold(plain.clone(), |market, side| {
            let minimums = plain
                .side(side)
                .agents()
                .map(|agent| choices.below(3).min(agent.plain_capacity().unwrap_or(9)));
            market.with_minimums(side, minimums).unwrap()
        });
        for (core, rule) in [
            (&plain, Rule::Stable),
            (&plain, Rule::Levels(3)),
            (&plain, Rule::Largest),
            (&needy, Rule::Popular),
        ] {
            let market =
                Market::new(matching_market::describe(core).unwrap(), Ties::Refuse).unwrap();
            let solved = allocated(&market, rule, Side::BOTH[choices.below(2)]);
            let file = Input::new("", certificate_file(&solved));
            let read =
                market.allocation_from(&crate::common::certificate(file), &Request::new()).unwrap();
            assert_eq!(read.certificate().unwrap().rule(), rule);
            assert_eq!(
                read.certificate().unwrap().chosen(),
                solved.certificate().unwrap().chosen()
            );
        }
    }
    check(300, 9, property as fn(_, _));
}

#[test]
fn a_forged_certificate_fails_with_the_pair_at_fault() {
    let market = market(TWO).unwrap();
    let file = certificate_file(&allocated(&market, Rule::Popular, Side::Left));
    let forged = file.replace("\"level\": 1", "\"level\": 0");
    assert_says(
        market
            .allocation_from(&crate::common::certificate(Input::new("", forged)), &Request::new()),
        &["\"ann\" with \"x\" blocks"],
    );
}

#[test]
fn an_output_appears_whole_or_not_at_all_and_never_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    std::fs::write(&path, "old").unwrap();
    let mut abandoned = OutputFile::create(&path, &[]).unwrap();
    abandoned.write_all(&[b'x'; 200_000]).unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    drop(abandoned);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    assert_says(
        OutputFile::create(folder.path().join(".").join("out.csv"), std::slice::from_ref(&path)),
        &["also an input"],
    );
    let mut finished = OutputFile::create(&path, &[]).unwrap();
    finished.write_all(b"new").unwrap();
    finished.commit().unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), b"new");
}
