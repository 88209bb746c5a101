//! `explain` and `report` on the command line.

use crate::common::Folder;
use serde_json::{Value, json};

#[test]
fn an_explanation_follows_the_rule_and_names_others_only_on_request() {
    let folder = Folder::new();
    folder
        .run("explain labs.json Chiara --names", 0)
        .says("\"physics majors\" is full")
        .says("\"Ada\"");
    for default in ["", "--anonymous"] {
        assert!(!folder.run(&format!("explain labs.json Chiara {default}"), 0).out.contains("Ada"));
    }
    folder
        .run("explain labs.json Optics", 0)
        .says("\"Ines\"), who had been turned down everywhere else");
    folder.run("explain labs.json Dev --proposer right --names", 0).says(
        "\"Ecology\"), which had a seat to fill and had been turned down everywhere else for it",
    );
    folder
        .run("explain labs.json Ines --rule stable --names", 0)
        .says("got nothing")
        .says("cut-off: #5, \"Hugo\"");
    folder.run("explain labs.json Inez", 2).says("did you mean \"Ines\"");
    folder.run("explain labs.json Ines -o one.xlsx", 2).says("--all");

    folder.run("solve labs.json --rule stable --certificate stable.json", 0);
    let json: Value = serde_json::from_str(
        &folder.run("explain labs.json Hugo --certificate stable.json --json --names", 0).out,
    )
    .unwrap();
    assert_eq!(json["got"], json!([{ "option": "Optics", "rank": 2 }]));
    let limit = json!({ "kind": "slots", "names": ["morning bench"], "holds": 1, "cut_off": { "option": "Greta", "rank": 1 } });
    assert_eq!(
        (&json["missed"][0]["reason"], &json["missed"][0]["limit"]),
        (&json!("outranked"), &limit)
    );
}

#[test]
fn the_table_for_everyone_holds_the_matching() {
    let folder = Folder::new();
    let table = folder.run("explain labs.json --all", 0).out;
    let got = table.lines().filter_map(|row| row.strip_suffix(",got,"));
    assert!(got.eq(folder.run("solve labs.json", 0).out.lines().skip(1)));
    folder.run("explain labs.json --all --side right -o places.json", 0);
    assert_eq!(serde_json::from_str::<Vec<Value>>(&folder.read("places.json")).unwrap().len(), 4);
}

#[test]
fn a_report_is_repeatable_and_says_what_it_leaves_out() {
    let folder = Folder::new();
    let page = folder.run("report labs.json -o - --levels 3", 0).says("3-level").out.clone();
    assert_eq!(page, folder.run("report labs.json -o - --levels 3", 0).out);
    assert!(!page.contains("://") && !page.contains(" src="));

    folder.write("needy.json", r#"{ "left": { "a": { "prefers": ["p"] } }, "right": { "p": { "prefers": ["a"], "capacity": 2, "minimum": 2 } } }"#);
    folder
        .run("report needy.json -o -", 1)
        .says("cannot honour minimums")
        .says("<strong>missed</strong>");
    folder.run("report needy.json -o page.html --rule largest", 2).says("cannot honour minimums");
    folder.run("report labs.json -o page.pdf", 2).says(".html");
    folder.write("empty.json", r#"{ "left": {}, "right": {} }"#);
    folder.run("report empty.json -o -", 0).says("0 of 0 applicants");
}
