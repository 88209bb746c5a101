//! `--ties keep` and `--voters left` on the command line.

use crate::common::Folder;

/// Ada is happy with either lab, and Ben can only go to the first.
const TIED: &str = r#"{"left": {"Ada": {"prefers": [["x", "y"]]}, "Ben": {"prefers": ["x"]}},
    "right": {"x": {"prefers": ["Ada", "Ben"]}, "y": {"prefers": ["Ada"]}}}"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("tied.json", TIED);
    folder.write("first.csv", "left,right\nAda,x\n");
    folder
}

#[test]
fn a_kept_tie_places_more_and_every_command_counts_by_it() {
    let folder = folder();
    folder.run("solve tied.json --rule stable --ties listed", 0).says("1 pair");
    let solve = "solve tied.json --rule stable -o kept.csv --certificate proof.json";
    folder.run(solve, 0).says("2 pairs");
    folder
        .run("verify tied.json kept.csv --notion stable --ties listed", 1)
        .says("\"Ada\" with \"x\"");
    folder.run("verify tied.json kept.csv --notion stable --ties keep", 0);
    let proved = "verify tied.json kept.csv --certificate proof.json";
    folder.run(proved, 0);
    folder.run(&format!("{proved} --seed 9"), 2).says("it was made with --draw");
    folder.run(&format!("{proved} --ties listed"), 2).says("use the same --ties");
    folder
        .run("verify tied.json kept.csv --notion defendable --ties keep", 2)
        .says("weakly-popular");
    folder
        .run("compare tied.json kept.csv first.csv --ties keep", 0)
        .says("1 prefer A, 0 prefer B, 0 mixed, 1 indifferent");
    folder.run("explain tied.json Ada --rule stable --ties keep", 0).says("missed nothing better");
    folder
        .run("report tied.json --ties keep -o -", 0)
        .says("ties were kept")
        .says("leaves none here");
    assert_eq!(
        folder.run("convert tied.json --ties keep", 0).out,
        folder.run("convert tied.json", 0).out
    );
}

#[test]
fn indifferent_applicants_spread_evenly_and_the_seed_decides_who_goes_where() {
    let folder = Folder::new();
    let rows = String::from_iter((0..120).map(|at| format!("s{at},w;x;y;z\n")));
    folder.write("form.csv", format!("Name,Choice 1\n{rows}"));
    let solve = |options: &str| {
        folder.run(&format!("solve --left form.csv --capacity 120 {options}"), 0).out
    };
    for rule in [
        "--rule stable",
        "--rule popular",
        "--rule largest",
        "--rule best",
        "--proposer right",
        "--voters left",
    ] {
        let pairs = solve(&format!("--ties keep {rule}"));
        assert_eq!(
            ["w", "x", "y", "z"].map(|place| pairs.matches(&format!(",{place},")).count()),
            [30; 4],
            "{rule}"
        );
    }
    assert_eq!(solve("--ties keep"), solve(""));
    assert_ne!(solve("--ties keep"), solve("--ties keep --seed 1"));
}

#[test]
fn the_left_side_votes_alone() {
    let folder = folder();
    folder
        .run("solve tied.json --voters left -o ours.csv --certificate proof.json", 0)
        .says("2 pairs");
    folder.run("verify tied.json ours.csv --voters left", 0);
    folder
        .run("verify tied.json ours.csv --certificate proof.json", 0)
        .says("only the applicants vote");
    folder
        .run("verify tied.json first.csv --voters left --witness rival.csv", 1)
        .says("the best rival wins by 1");
    folder.run("compare tied.json rival.csv first.csv --voters left", 0).says("vote(A,B) = 1");
    folder.write("forged.json", folder.read("proof.json").replace("\"level\": 1", "\"level\": 0"));
    folder.run("verify tied.json ours.csv --certificate forged.json", 1);

    folder.write("alike.csv", "Name,1,2,3\nAda,x,y,z\nBen,x,y,z\nCy,x,y,z\n");
    let alike = "solve --left alike.csv --voters left -o none.csv";
    folder
        .run(alike, 1)
        .says("3 applicants compete for 2 seats")
        .says("\"Cy\"")
        .says("--rule best");
    assert!(!folder.path("none.csv").exists());
    folder.run(&format!("{alike} --left-capacity 2"), 2).says("\"Ada\" takes several");
    folder.run(&format!("{alike} --minimum 1"), 2).says("the minimums of \"x\"");
    folder.run(&format!("{alike} --rule stable"), 2);
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_raw_wpi_files_gain_from_their_ties() {
    let folder = Folder::shared("wpi-2017-2018");
    let tables = "--left student_preference.csv --right project_preference.csv --capacities project_capacity.csv --ties keep";
    for (rule, notion, placed, on_top) in
        [("stable", "stable", 910, 860), ("popular", "weakly-popular", 928, 850)]
    {
        folder.run(&format!("solve {tables} --rule {rule} -o ours.csv"), 0);
        folder.run(&format!("verify {tables} ours.csv --notion {notion}"), 0);
        let ours = folder.read("ours.csv");
        let ranks =
            Vec::from_iter(ours.lines().skip(1).map(|line| line.split(',').nth(2).unwrap()));
        assert!(
            ranks.len() >= placed && ranks.iter().filter(|&&rank| rank == "1").count() >= on_top,
            "{rule}"
        );
    }
}
