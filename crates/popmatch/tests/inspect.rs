//! `inspect`, and the files of options that it saves.

use crate::common::Folder;

const FORM: &str = "Who,Kiln,\"Loom \"\"$1\"\"\",Notes\nAda,1,2,\u{1b}[2J\nBen,1,,\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("form.csv", FORM);
    folder
}

#[test]
fn a_stop_is_shown_with_options_that_can_be_pasted() {
    let folder = folder();
    let stop = folder.run("solve --left form.csv", 2).err;
    let shown = folder.run("inspect --left form.csv", 0).out;
    assert!(shown.ends_with(stop.strip_prefix("error: ").unwrap()), "{shown}");
    assert!(!shown.contains('\u{1b}'), "a cell must not steer the terminal");
    let options = stop.lines().find_map(|line| line.strip_prefix("  if 1 is best: ")).unwrap();
    folder.run(&format!("inspect --left form.csv {options}"), 0).says("Ada: Kiln > Loom \"$1\"");

    let data: serde_json::Value =
        serde_json::from_str(&folder.run("inspect --json --left form.csv", 0).out).unwrap();
    assert_eq!(data["stop"]["remedies"][0]["options"][0], options);
    assert_eq!(data["stop"]["question"]["kind"], "preferences");
    assert_eq!(data["tables"][0]["columns"][0]["role"], "name");
    folder.run("inspect --left form.csv --save reading.txt", 2).says("nothing was saved");
    assert!(!folder.path("reading.txt").exists());
}

#[test]
fn saved_options_give_the_same_market_and_serve_another_file() {
    let folder = folder();
    let options = "--left responses.csv --capacities projects.csv --attributes students.csv \
                   --grade-by Grade --quota Major=2 --ties lottery --seed 7 --unacceptable=-1";
    folder.run(&format!("inspect {options} --save reading.txt"), 0);
    assert_eq!(
        folder.run("convert @reading.txt", 0).out,
        folder.run(&format!("convert {options}"), 0).out
    );

    folder.run("inspect --left form.csv --layout scores --save form.txt", 0);
    folder.write("next.csv", FORM.replace("Ben", "Cy"));
    folder.run("solve @form.txt --left next.csv", 0).says("Cy,Kiln");
    folder.write("renamed.csv", FORM.replace("Kiln", "Forge"));
    folder.run("solve @form.txt --left renamed.csv", 2).says("there is no column");
    folder.run("solve @missing.txt", 2).says("missing.txt");
}

#[test]
fn a_name_that_starts_with_an_at_sign_is_no_file_of_options() {
    let folder = folder();
    folder.write("@labs.json", folder.read("labs.json"));
    folder.run("solve @labs.json -o @form.csv", 0);
    assert!(folder.read("@form.csv").starts_with("left,right"));
}
