//! All the stable matchings, the best of them, and the best rival.

use crate::common::Folder;

/// Three stable matchings: the applicants' best, everyone's second choice, and the places' best. Only the
/// second has weights. Dev and W have only each other.
const MARKET: &str = r#"{
  "left": {
    "Ada": { "prefers": ["X", "Y", [], "Z"], "weights": { "Y": 2.5 } },
    "Ben": { "prefers": ["Y", "Z", "X"] },
    "Cy": { "prefers": ["Z", "X", "Y"] },
    "Dev": { "prefers": ["W"] }
  },
  "right": {
    "X": { "prefers": ["Ben", "Cy", [], "Ada"] },
    "Y": { "prefers": ["Cy", "Ada", "Ben"] },
    "Z": { "prefers": ["Ada", "Ben", "Cy"] },
    "W": { "prefers": ["Dev"] }
  }
}"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("m.json", MARKET);
    folder.write("first.csv", "left,right\nAda,X\nBen,Y\nCy,Z\nDev,W\n");
    folder.write("last.csv", "left,right\nAda,Z\nBen,X\nCy,Y\nDev,W\n");
    folder
}

#[test]
fn every_stable_matching_and_pair_is_listed() {
    let folder = folder();
    folder.run("enumerate m.json -o all.csv", 0).says("stable matchings: 3\n");
    let all = folder.read("all.csv");
    let lines = Vec::from_iter(all.lines());
    assert_eq!((lines.len(), lines[0]), (13, "matching,left,right,left_rank,right_rank"));
    assert_eq!([lines[1], lines[5], lines[9]], ["1,Ada,X,1,4", "2,Ada,Y,2,2", "3,Ada,Z,4,1"]);
    folder.run("enumerate m.json --limit 2", 0).says("stable matchings: 2, and there are more");
    folder.run("enumerate m.json --limit 3 -o all.xlsx", 0).says("stable matchings: 3\n");
    let pairs = folder.run("enumerate m.json --pairs", 0);
    pairs.says("stable pairs: 10, of which 1 ").says("Ada,Z,4,1,no").says("Dev,W,1,1,yes");

    folder.write("fix.csv", "left,right\nAda,Y\n");
    folder.run("enumerate m.json --fix fix.csv", 0).says("1,Ada,Y,2,2,fixed");
    folder.write("tied.json", MARKET.replace(r#"["Y", "Z", "X"]"#, r#"[["Y", "Z"], "X"]"#));
    folder.run("enumerate tied.json", 0).says("with their ties broken");
    folder.run("enumerate m.json -o all.json", 2).says(".csv or .xlsx");
}

#[test]
fn aims_choose_among_the_stable_matchings() {
    let folder = folder();
    for (options, adas) in [
        ("--aims both-ranks", "Ada,Y"),
        ("--aims weights,ranks", "Ada,Y"),
        ("--aims right-ranks", "Ada,Z"),
        ("--aims ranks --proposer right", "Ada,X"),
        ("--aims keep,ranks --keep last.csv", "Ada,Z"),
    ] {
        let job = format!("m.json --rule stable {options}");
        folder.run(&format!("solve {job} -o out.csv --certificate proof.json"), 0).says("aims: ");
        assert!(folder.read("out.csv").contains(adas), "{options}");
        folder.run(&format!("verify {job} out.csv"), 0).says("no stable matching does better");
        folder.run(&format!("verify {job} out.csv --certificate proof.json"), 0);
        folder.run(&format!("report {job} --certificate proof.json -o report.html"), 0);
        assert!(folder.read("report.html").contains("best stable"));
    }
    let worse = folder.run("verify m.json first.csv --rule stable --aims both-ranks", 1);
    worse.says("the sum of both sides' ranks is 15, and 14 is possible");
    folder.run("solve m.json --rule stable --aims greedy", 2).says("among the stable matchings");
    folder.run("solve m.json --rule best --aims size,both-ranks", 0).says("14 for both sides");

    // A certificate of one stable matching does not prove that it is the best.
    folder.run("solve m.json --rule stable --certificate proof.json", 0);
    let forged =
        folder.read("proof.json").replace(r#""levels""#, r#""aims": ["weights"], "levels""#);
    folder.write("proof.json", forged);
    folder.run("verify m.json first.csv --certificate proof.json", 1).says("'weights'");
}

#[test]
fn the_best_rival_gives_the_margin() {
    let folder = folder();
    folder.write("none.csv", "left,right\n");
    let verdict = folder.run("verify m.json none.csv --best-rival --witness rival.csv", 1);
    verdict.says("wins by 8").says("the unpopularity margin is 8");
    assert_eq!(folder.read("rival.csv").lines().count(), 5);
    folder.run("verify m.json first.csv --best-rival", 0).says("the unpopularity margin is 0");
    folder.run("verify m.json none.csv --best-rival --voters left", 1).says("margin is 4");
    folder
        .run("verify m.json none.csv --best-rival --notion stable", 2)
        .says("--best-rival applies");
}
