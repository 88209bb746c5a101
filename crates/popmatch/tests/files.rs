//! Files that must be read, kept or written by the rules of other programs.

use std::fs;

use crate::common::Folder;

#[test]
fn neither_the_options_nor_a_read_only_file_are_replaced() {
    let folder = Folder::new();
    folder.write("round.txt", "labs.json");
    folder.run("convert @round.txt -o round.txt", 2).says("also an input");
    folder.run("solve @round.txt --certificate round.txt", 2).says("also an input");
    assert_eq!(folder.read("round.txt"), "labs.json");

    folder.write("final.csv", "announced");
    let mut permissions = folder.path("final.csv").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("final.csv"), permissions).unwrap();
    folder.run("solve labs.json -o final.csv", 2).says("read-only");
    assert_eq!(folder.read("final.csv"), "announced");
}

#[test]
fn a_backslash_in_a_file_of_options_is_part_of_a_path() {
    let folder = Folder::new();
    // On Windows this is a file in the folder, and elsewhere one with a backslash in its name.
    fs::create_dir(folder.path("data")).unwrap();
    folder.write(r"data\form.csv", "Name,Choice 1\nAda,it's\nBen,a b\n");
    let spellings = [r"data\form.csv", r#""data\form.csv""#, r"'data\form.csv'", r"data\\form.csv"];
    for path in spellings {
        // The escapes that earlier releases wrote and read still hold.
        let seats = r"--capacity 1 --capacity-of 'it'\''s=0' --capacity-of a\ b=2";
        folder.write("round.txt", format!("--left {path}\r\n{seats}\r\n"));
        assert_eq!(folder.run("solve @round.txt", 0).pairs(), "left,right\nBen,a b\n");
    }
}

#[test]
fn no_formula_appears_where_a_spreadsheet_splits_at_semicolons() {
    let folder = Folder::new();
    let market = r#"{ "format": 1,
        "left": { "Ada;=1+1;": { "prefers": ["x;@y"] } }, "right": { "x;@y": { "prefers": ["Ada;=1+1;"] } } }"#;
    folder.write("market.json", market);
    folder.run("solve market.json -o result.csv", 0);
    assert!(folder.read("result.csv").contains("\n\"Ada;'=1+1;\",\"x;'@y\","));
    folder.run("verify market.json result.csv --rule popular", 0);
}

#[test]
fn no_formula_hides_behind_a_quotation_mark() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Note\nAda,Kiln,\"x;\"\"=1+1;y\"\n");
    let run = folder.run("solve --left form.csv --column left.show=Note", 0);
    assert!(run.out.ends_with(",\"x;'\"\"=1+1;y\"\n"), "{run:?}");
}

#[test]
#[cfg(unix)]
fn no_output_replaces_the_file_behind_standard_input() {
    let folder = Folder::new();
    let (before, file) = (folder.read("labs.json"), std::fs::File::open(folder.path("labs.json")));
    let run = crate::common::Run::of(folder.command("solve - -o labs.json").stdin(file.unwrap()));
    assert_eq!((run.says("also an input").code, folder.read("labs.json")), (2, before));
}

#[test]
fn json_keeps_the_addresses_and_the_shown_columns() {
    let folder = Folder::data("defaults/private");
    let tables = "--left form.csv --capacity 2 --column left.show=Needs";
    folder.run(&format!("convert {tables} -o round.json"), 0);
    let people = |market: &str| folder.run(&format!("solve {market} -o x.json --people -"), 0).out;
    assert!(people(tables).contains("ada@example.org"));
    assert_eq!(people("round.json"), people(tables));
    assert!(folder.read("x.json").contains(r#""left_shown": { "Needs": "ADHD" }"#));
    folder.run("verify round.json x.json", 0);
    folder.run("convert round.json -o round.txt", 0).says("the e-mail addresses");
}
