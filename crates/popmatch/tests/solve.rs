//! `solve`, `convert` and `generate`, run as a user runs them.

use std::collections::HashMap;
use std::process::Stdio;

use crate::common::{Folder, Run};

#[test]
fn on_the_example_popular_places_more_and_the_constraints_matter() {
    let folder = Folder::new();
    let popular = folder.run("solve labs.json", 0);
    popular.says("certificate checked: 10 pairs").says("10 placed, 0 unplaced");
    folder.run("solve labs.json --rule stable", 0).says("8 placed, 2 unplaced");
    folder.write("loose.json", folder.read("labs.json").replace("\"max\": 1", "\"max\": 2"));
    assert_ne!(folder.run("solve loose.json", 0).out, popular.out);
}

#[test]
fn what_solve_writes_verifies_against_its_certificate() {
    let folder = Folder::new();
    for name in ["m.csv", "m.json", "m.xlsx"] {
        folder.run(
            &format!("solve labs.json --proposer right -o {name} --certificate proof.json"),
            0,
        );
        folder.run(&format!("verify labs.json {name} --certificate proof.json"), 0).says("yes");
    }
    folder.run("verify labs.json m.csv --notion stable", 1).says("block");
    folder.run("solve labs.json --rule stable -o stable.csv", 0);
    folder.run("verify labs.json stable.csv --notion stable", 0);
    folder.run("verify labs.json stable.csv --certificate proof.json", 1).says("another matching");
    folder.write("proof.json", folder.read("proof.json").replace("\"level\": 1", "\"level\": 0"));
    folder.run("verify labs.json m.csv --certificate proof.json", 1).says("the certificate fails");
    folder.write("full.csv", "left,right\nAda,Optics\nBen,Optics\nChiara,Optics\n");
    folder
        .run("verify labs.json full.csv --notion stable", 1)
        .says("does not allow it to hold \"Ada\", \"Chiara\"");
}

#[test]
fn a_generated_market_survives_conversion_and_standard_input() {
    let folder = Folder::new();
    folder.run("generate --applicants 200 --places 12 --choices 3 --seed 5 -o a.json", 0);
    assert_eq!(
        folder.run("generate --applicants 200 --places 12 --choices 3 --seed 5", 0).out,
        folder.read("a.json")
    );
    assert_ne!(
        folder.run("generate --applicants 200 --places 12 --choices 3 --seed 6", 0).out,
        folder.read("a.json")
    );
    folder.run("convert a.json -o a.txt", 0);
    assert_eq!(folder.run("convert a.txt", 0).out, folder.read("a.json"));
    let piped = Run::of(
        folder.command("solve -").stdin(std::fs::File::open(folder.path("a.txt")).unwrap()),
    );
    assert_eq!(piped.out, folder.run("solve a.json", 0).out);
}

#[test]
fn bad_input_exits_with_2_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("old.csv", "old");
    folder.write("bad.json", folder.read("labs.json").replacen("Robotics", "Robotix", 1));
    folder
        .run("solve bad.json -o old.csv", 2)
        .says("bad.json: line 4")
        .says("did you mean \"Robotics\"?");
    folder
        .run("solve labs.json -o old.csv --certificate missing/proof.json", 2)
        .says("missing/proof.json");
    assert_eq!(folder.read("old.csv"), "old");
    folder.run("solve labs.json -o ./labs.json", 2).says("also an input");
    folder.run("solve labs.json -o same.json --certificate same.json", 2).says("a file each");
    folder.run("solve labs.json -o out.pdf", 2).says(".csv, .json or .xlsx");
    folder.run("convert labs.json -o labs.txt", 2).says("only a JSON market can");
    assert!(!folder.path("labs.txt").exists());
    folder.run("solve nowhere.json", 2).says("nowhere.json");
    folder.run("solve", 2).says("MARKET");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("generate --applicants 20000")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_wpi_market_gives_the_expected_pairs() {
    let folder = Folder::shared("wpi-2017-2018");
    assert_eq!(
        folder.run("solve market.json", 0).says("928 pairs").pairs(),
        folder.read("expected-popular.csv")
    );
    assert_eq!(
        folder.run("solve market.json --rule stable", 0).says("869 pairs").pairs(),
        folder.read("expected-stable.csv")
    );
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_partition_samples_are_solved() {
    let folder = Folder::shared("partition-format");
    folder.run("solve brandl_kavitha_2019_fig1.txt --rule stable", 0).says("1 pair\n");
    folder.run("solve brandl_kavitha_2019_fig1.txt", 0).says("2 pairs");
    folder.run("solve ties_input.txt", 0).says("were kept");
    folder.run("solve ties_input.txt --ties listed", 0).says("tie-broken");
    folder.run("solve ties_input.txt --ties refuse", 2).says("are tied");
    for name in ["2pop_matchings", "many_many_promotion", "max_mat_not_all_popular", "mp_lq"] {
        folder.run(&format!("solve {name}.txt"), 0).says("certificate checked");
    }
    folder.run("solve many_many_popular_lq_fig1.txt", 1).says("missed by 1 pair");
}

fn assert_expected_pairs(folder: &Folder, options: &str) {
    for rule in ["popular", "stable"] {
        let pairs = folder.run(&format!("solve {options} --rule {rule}"), 0).pairs();
        assert_eq!(pairs, folder.read(&format!("expected-{rule}.csv")), "{options}");
        folder.run(&format!("verify {options} expected-{rule}.csv --notion super-popular"), 0);
    }
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_public_tables_give_the_expected_pairs() {
    assert_expected_pairs(
        &Folder::shared("wpi-2017-2018"),
        "--left student_preference.csv --right project_preference.csv --capacities project_capacity.csv --layout scores --ties listed",
    );
    assert_expected_pairs(
        &Folder::shared("supervisors"),
        "--left students.csv --capacities projects.csv --supervisors supervisors.csv --rank-by rank",
    );
}

#[test]
fn one_market_gives_the_expected_pairs_from_a_form_and_from_numbered_text() {
    let options = "--left left-lists-form.csv --right right-lists.csv --capacities capacities.csv";
    assert_expected_pairs(&Folder::data("form"), options);
    let glasgow = Folder::data("glasgow-format");
    assert_eq!(glasgow.run("solve hr.txt", 0).pairs(), "left,right\n1,2\n2,1\n3,2\n4,3\n5,1\n");
    glasgow.run("solve hr.txt --rule stable", 0).says("3 pairs");
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn no_wpi_centre_gets_more_than_five_of_one_major() {
    let folder = Folder::shared("wpi-2017-2018");
    let options = "--left student_preference.csv --right project_preference.csv --capacities project_capacity.csv --attributes student_info.csv";
    let info = folder.read("student_info.csv");
    let majors: HashMap<_, _> = info
        .lines()
        .map(|line| (line.split(',').next().unwrap(), line.splitn(3, ',').last().unwrap()))
        .collect();
    let most = |quota: &str| {
        let mut counts = HashMap::new();
        for (student, centre) in folder
            .run(&format!("solve {options} {quota}"), 0)
            .pairs()
            .lines()
            .skip(1)
            .filter_map(|line| line.split_once(','))
        {
            *counts.entry((centre.to_owned(), majors[student])).or_insert(0) += 1;
        }
        counts.into_values().max().unwrap()
    };
    assert!(most("") > 5 && most("--quota Major=5") == 5);
    assert_eq!(most("--quota Major=5 --quota Gender=15"), 5);
    folder
        .run(&format!("solve {options} --quota Major=5 --quota Gender=15 --rule popular"), 2)
        .says("Major = ")
        .says("Gender = ");
}
