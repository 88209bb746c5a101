//! The rule `best`, run as a user runs it.

use crate::common::Folder;

const FORM: &str = "--left responses.csv --capacities projects.csv";

/// Ada and Ben compete for optics. The weights decide, and floats would call them equal.
const WEIGHTED: &str = r#"{
  "left": {
    "Ada": { "prefers": ["optics", "bees"], "weights": { "optics": 0.1, "bees": -1e-17 } },
    "Ben": { "prefers": ["optics", "bees"], "weights": { "optics": 0.3 } }
  },
  "right": {
    "optics": { "prefers": ["Ben", "Ada"], "weights": { "Ada": 0.20000000000000002 } },
    "bees": { "prefers": ["Ada", "Ben"] }
  }
}"#;

#[test]
fn a_form_without_rankings_gets_better_ranks_than_under_popular() {
    let folder = Folder::new();
    folder.run(&format!("solve {FORM} --rule popular --ties listed -o popular.csv"), 0);
    folder
        .run(&format!("solve {FORM} -o best.csv"), 0)
        .says("aims: minimums met, 10 pairs, a rank sum of 13");

    folder.run(&format!("verify {FORM} best.csv --among best"), 0);
    folder
        .run(&format!("verify {FORM} popular.csv --among best --witness rival.csv"), 1)
        .says("ranks is 14, and 13 is possible");
    folder
        .run(&format!("verify {FORM} popular.csv --among best --aims size,generous"), 1)
        .says("at rank #3 is 1, and 0");
    folder.run(&format!("verify {FORM} rival.csv --among best"), 0);
}

#[test]
fn weights_are_exact_add_up_and_survive_conversion() {
    let folder = Folder::new();
    folder.write("m.json", WEIGHTED);
    folder.run("convert m.json -o again.json", 0);
    for market in ["m.json", "again.json"] {
        let run = folder.run(&format!("solve {market} --rule best --aims weights"), 0);
        assert_eq!(
            run.says("a total weight of 0.30000000000000002").pairs(),
            "left,right\nAda,optics\nBen,bees\n"
        );
    }
    folder.run("convert m.json -o m.txt", 0).says("only a JSON market keeps the weights");
    folder.run("solve m.txt --rule best --aims weights", 0).says("has no weights");

    for (from, to, message) in [
        ("0.3 }", "\"high\" }", "not a number"),
        ("0.3 }", "0.3, \"optics\": 1 }", "more than one weight"),
        ("[\"Ben\", \"Ada\"]", "[\"Ben\"]", "is not on its list"),
        ("0.3 }", "30000 }", "round them"),
    ] {
        folder.write("bad.json", WEIGHTED.replace(from, to));
        folder.run("solve bad.json --rule best --aims weights", 2).says("bad.json").says(message);
    }
    folder.run("solve bad.json --rule best --aims size,ranks", 0);
}

#[test]
fn scores_are_the_weights_of_a_table() {
    let folder = Folder::new();
    folder.write("matrix.csv", "Name,Optics,Bees\nAda,5,4.5\nBen,9,1\n");
    folder.write(
        "pairs.csv",
        "Name,Lab,Score\nAda,Optics,5\nAda,Bees,4.5\nBen,Optics,9\nBen,Bees,1\n",
    );
    for table in ["matrix.csv --layout scores", "pairs.csv"] {
        let run = folder.run(&format!("solve --left {table} --rule best --aims weights"), 0);
        assert_eq!(
            run.says("a total weight of 13.5").pairs(),
            "left,right\nAda,Bees\nBen,Optics\n"
        );
    }
}

#[test]
fn the_certificate_verifies_and_a_changed_share_does_not() {
    let folder = Folder::new();
    folder.run("solve labs.json --rule best --aims size,greedy --proposer right -o m.csv --certificate proof.json", 0);
    folder
        .run("verify labs.json m.csv --certificate proof.json", 0)
        .says("10 pairs, 7 first choices");
    let proof = folder.read("proof.json");
    folder.write("proof.json", proof.replacen("\"shares\": [", "\"shares\": [-9", 1));
    folder.run("verify labs.json m.csv --certificate proof.json", 1).says("the aim 'size'");
    folder.write("proof.json", proof.replace("\"greedy\"", "\"ranks\""));
    folder.run("verify labs.json m.csv --certificate proof.json", 1).says("do not fit the aims");
}

#[test]
fn minimums_come_first_and_largest_points_here() {
    let folder = Folder::new();
    let market = "--left responses.csv --capacity 3 --minimum 3";
    folder.run(&format!("solve {market} --rule largest"), 2).says("--rule best --aims size");
    folder
        .run(
            &format!("solve {market} --rule best --aims size -o m.csv --certificate proof.json"),
            1,
        )
        .says("no matching misses them by less")
        .says("bottleneck");
    folder.run(&format!("verify {market} m.csv --certificate proof.json"), 0);
}

#[test]
fn keep_holds_on_to_an_earlier_matching_and_its_certificate_needs_the_same_one() {
    let folder = Folder::new();
    folder.run(&format!("solve {FORM} --rule popular --ties listed -o last.csv"), 0);
    let kept = folder
        .run(&format!("solve {FORM} --rule best --keep last.csv --certificate proof.json"), 0);
    assert_eq!(kept.says("10 pairs, 10 pairs kept, a rank sum of 14").out, folder.read("last.csv"));
    folder.run(&format!("verify {FORM} last.csv --certificate proof.json --keep last.csv"), 0);
    folder
        .run(&format!("verify {FORM} last.csv --certificate proof.json"), 2)
        .says("the same --keep");
}

#[test]
fn aims_that_cannot_be_honoured_are_an_error() {
    let folder = Folder::new();
    folder.run("solve labs.json -o m.csv", 0);
    for (options, message) in [
        ("--rule stable --aims size", "needs --rule best"),
        ("--rule popular --keep m.csv", "needs --rule best"),
        ("--rule best --aims size,rank", "\"rank\" is not an aim"),
        ("--rule best --aims size,size", "twice"),
        ("--rule best --aims keep", "needs --keep"),
        ("--rule best --aims size --keep m.csv", "'keep' among the --aims"),
    ] {
        folder.run(&format!("solve labs.json {options}"), 2).says(message);
    }
    folder.run("verify labs.json m.csv --rule stable --aims size", 2).says("needs --among best");
}

#[test]
fn a_missed_option_is_explained_by_its_aim_and_not_by_a_ranking() {
    let folder = Folder::new();
    let greta = folder.run(&format!("explain {FORM} --ties listed Greta"), 0);
    assert!(!greta.says("further down their lists").out.contains("ranked"));
    folder.run(&format!("explain {FORM} --ties listed Greta --json"), 0).says("\"aim\": \"ranks\"");
    folder.write("m.json", WEIGHTED);
    folder.run("explain m.json --aims size,ranks Ada", 0).says("just as good overall");
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_raw_wpi_files_reach_the_optima_of_linear_programs() {
    let folder = Folder::shared("wpi-2017-2018");
    let tables = "--left student_preference.csv --right project_preference.csv --capacities project_capacity.csv --attributes student_info.csv";
    // The figures are HiGHS's optima. A quota of 12 costs nothing, and one of 3 does.
    for (quota, size, ranks, weights) in [
        ("", 928, 971, 906.5),
        ("--quota Major=12", 928, 971, 906.5),
        ("--quota Major=3", 871, 885, 864.0),
    ] {
        let solve = |aims| folder.run(&format!("solve {tables} {quota} --rule best {aims}"), 0);
        let top_tier = format!("{size} placed, {} unplaced", 928 - size);
        solve("--aims size,ranks")
            .says(&format!("{size} pairs, a rank sum of {ranks}"))
            .says(&top_tier)
            .says(&format!("#1: {},", 2 * size - ranks));
        solve("--aims size,weights").says(&format!("{size} pairs, a total weight of {weights}\n"));
    }
}
