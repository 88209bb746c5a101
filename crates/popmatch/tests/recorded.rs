//! What a run records of itself, and what the release 69e6b7f stored.

use serde_json::Value;

use crate::common::Folder;

const FORM: &str = "--left responses.csv --capacity 2";

#[test]
fn a_certificate_brings_its_settings_to_verify_explain_and_report() {
    let folder = Folder::new();
    for asked in
        ["", "--ties listed --rule stable", "--draw spring --aims size,greedy", "--seed 3 --fill"]
    {
        folder.run(&format!("solve {FORM} {asked} -o ours.csv --certificate proof.json"), 0);
        folder.run(&format!("verify {FORM} {asked} ours.csv"), 0);
        folder.run(&format!("verify {FORM} ours.csv --certificate proof.json"), 0);
        let reasons = |options: &str| folder.run(&format!("explain {FORM} --all {options}"), 0).out;
        assert_eq!(reasons("--certificate proof.json"), reasons(asked), "{asked}");
        let page = |options: &str| folder.run(&format!("report {FORM} -o - {options}"), 0).out;
        assert_eq!(
            page("--certificate proof.json").replace(", proof.json", ""),
            page(asked),
            "{asked}"
        );
    }
}

#[test]
fn a_workbook_names_its_rule_and_its_lottery() {
    let folder = Folder::new();
    folder.run(&format!("solve {FORM} --draw spring -o ours.xlsx"), 0);
    folder
        .run("inspect --left ours.xlsx#Options --json", 0)
        .says("\"best\"")
        .says("\"size,ranks\"")
        .says("\"lottery\"")
        .says("\"spring\"");
}

#[test]
fn saved_options_hold_the_defaults_and_give_way_to_typed_ones() {
    let folder = Folder::new();
    folder.run(&format!("inspect {FORM} --save round.txt"), 0);
    let saved = folder.read("round.txt");
    let (start, draw) = saved.trim_end().rsplit_once("--draw ").unwrap();
    assert!(start.ends_with("--rule best\n--aims size,ranks\n--ties keep\n"), "{saved}");
    let solve = |options: &str| folder.run(&format!("solve {options}"), 0);
    folder.write("first.csv", solve(FORM).out);
    for typed in
        ["", "--rule stable", "--seed 4", "--ties listed", "--keep first.csv --without Ada"]
    {
        let run = solve(&format!("@round.txt {typed}"));
        assert_eq!(run.out, solve(&format!("{FORM} {typed}")).out, "{typed}");
        assert!(!run.err.contains("no effect"), "{run:?}");
    }
    solve("@round.txt --voters left --capacity 5").says("applicants voting");

    // A late answer changes the digest of the names, and not a draw that was saved.
    folder.write(
        "responses.csv",
        folder.read("responses.csv") + "2026-09-09 09:00,Zed,Solar car,,,\n",
    );
    solve("@round.txt").says(draw);
    assert!(!solve(FORM).err.contains(draw));

    folder.run(
        &format!(
            "inspect {FORM} --roster class.csv --grade-by Grade --alias Zed=Kofi --save graded.txt"
        ),
        0,
    );
    solve("@graded.txt").says("rule stable");
    solve("@graded.txt --keep first.csv").says("rule best");
    folder.run("report @graded.txt --aims size -o page.html", 0).says("rule stable");
    solve("@round.txt @graded.txt").says("rule stable");
}

/// The files `released-*` were written by 69e6b7f, and never change.
#[test]
fn what_the_last_release_wrote_verifies_with_its_options_and_can_be_made_again() {
    let cases: Vec<Value> =
        serde_json::from_str(&Folder::data("defaults").read("released.json")).unwrap();
    for case in cases {
        let text = |key: &str| case[key].as_str().unwrap();
        let (folder, name) = (Folder::data(&format!("defaults/{}", text("folder"))), text("name"));
        let options = format!("--left form.csv {}", text("options"));
        let proof = format!("--certificate released-{name}.json");
        folder.run(&format!("verify {options} released-{name}.csv {proof}"), 0);
        folder.run(&format!("explain {options} --all {proof}"), 0);
        if let Some(upgrade) = case["upgrade"].as_str() {
            let again = folder.run(&format!("solve {options} {upgrade}"), 0).out;
            assert_eq!(again, folder.read(&format!("released-{name}.csv")), "{case}");
        }
    }
}
