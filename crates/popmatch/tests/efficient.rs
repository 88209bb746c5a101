//! The rules `eadam` and `ttc`.

use crate::common::Folder;

/// Cy's priority at Oak gains Cy nothing, and keeps the other two from their first choices.
const MARKET: &str = r#"{
  "left": { "Ada": { "prefers": ["Oak", "Elm"] }, "Ben": { "prefers": ["Elm", "Oak"] }, "Cy": { "prefers": ["Oak"] } },
  "right": { "Oak": { "prefers": ["Ben", "Cy", "Ada"] }, "Elm": { "prefers": ["Ada", "Ben"] } }
}"#;

#[test]
fn a_priority_that_is_kept_stops_the_exchange() {
    let folder = Folder::new();
    folder.write("m.json", MARKET);
    folder.write("keepers.csv", "Name\ncy\n");
    let kept = "m.json --rule eadam --no-waiver keepers.csv";
    folder.run(&format!("solve {kept}"), 0).says("Ada,Elm");
    for rule in ["eadam", "ttc"] {
        folder
            .run(&format!("solve m.json --rule {rule} -o {rule}.csv --certificate {rule}.json"), 0);
        assert!(folder.read(&format!("{rule}.csv")).contains("Ada,Oak"));
        folder
            .run(&format!("verify m.json {rule}.csv --certificate {rule}.json"), 0)
            .says("unless another loses");
        folder
            .run(&format!("explain m.json --rule {rule} Cy"), 0)
            .says("passed on by them in an exchange");
        folder.run(&format!("report m.json --rule {rule} -o report.html"), 0);
    }
    folder
        .run(&format!("verify {kept} eadam.csv --certificate eadam.json"), 1)
        .says("goes against a priority");
    folder.run(&format!("verify {kept} eadam.csv"), 1).says("differs for 2 applicants");
    folder.run("solve m.json --no-waiver keepers.csv", 0).says("has no effect");
}

#[test]
fn a_place_points_also_to_those_who_did_not_list_it() {
    let folder = Folder::new();
    // Ada can trade a priority at Elm, which she does not want, for Ben's at Oak.
    let market = r#"{
      "left": { "Ada": { "prefers": ["Oak"] }, "Ben": { "prefers": ["Elm"] }, "Cy": { "prefers": ["Oak"] }, "Dev": { "prefers": ["Elm"] } },
      "right": { "Oak": { "prefers": ["Ben", "Cy", "Ada"] }, "Elm": { "prefers": ["Ada", "Dev", "Ben"] } }
    }"#;
    folder.write("m.json", market);
    folder.write(
        "pupils.csv",
        "Name,Choice 1,Sibling,Grade\nAda,Oak,Elm,1\nBen,Elm,Oak,1\nCy,Oak,,9\nDev,Elm,,9\n",
    );
    for round in ["m.json", "--left pupils.csv --capacity 1 --priority Sibling --grade-by Grade"] {
        let pairs = folder.run(&format!("solve {round} --rule ttc"), 0).pairs();
        assert_eq!(pairs, "left,right\nAda,Oak\nBen,Elm\n");
    }
}

#[test]
fn they_break_ties_by_lottery_and_refuse_what_they_do_not_cover() {
    let folder = Folder::new();
    let solve = |options: &str, code| {
        folder.run(&format!("solve --left responses.csv --capacity 2 --rule ttc {options}"), code)
    };
    solve("", 0).says("broken by lottery");
    solve("--ties keep", 2).says("needs strict lists; use --ties lottery");
    solve("--left-capacity 2", 2).says("takes several");
    solve("--minimum 1", 2).says("cannot honour minimums");
    solve("--proposer right", 2).says("cannot propose");
}
