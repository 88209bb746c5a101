//! Small files that ask for a lot, and outputs that cannot be finished. Every run is capped at
//! 1 GiB of memory and 10 s of processor time.
#![cfg(target_os = "linux")]

use std::io::{Cursor, Write};
use std::process::Command;

use crate::common::{Folder, Run};
use serde_json::{Value, json};

fn in_shell(folder: &Folder, setup: &str, line: &str) -> Run {
    let script =
        format!("ulimit -c 0; ulimit -v 1048576; ulimit -t 10; {setup} exec \"$0\" {line}");
    let mut shell = Command::new("sh");
    Run::of(
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_popmatch")]).current_dir(folder.path("")),
    )
}

#[track_caller]
fn capped(contents: impl AsRef<[u8]>, line: &str, code: i32) -> Run {
    let folder = Folder::new();
    folder.write("in", contents);
    let run = in_shell(&folder, "", line);
    assert_eq!(run.code, code, "{line}: {}", run.err);
    run
}

#[track_caller]
fn refused(contents: impl AsRef<[u8]>, cause: &str) {
    capped(contents, "solve in", 2).says("error: in").says(cause);
}

fn with_place(place: Value) -> String {
    let left = json!({ "a": { "prefers": ["p"] }, "b": { "prefers": ["p"] } });
    json!({ "left": left, "right": { "p": place } }).to_string()
}

fn constrained(constraint: Value) -> String {
    with_place(json!({ "prefers": ["a", "b"], "constraint": constraint }))
}

#[test]
fn four_billion_seats_cost_nothing() {
    let (many, both) = (4_000_000_000u64, ["a", "b"]);
    for market in [
        with_place(json!({ "prefers": both, "capacity": many })),
        constrained(json!({ "kind": "laminar", "classes": [{ "members": both, "max": many }] })),
        constrained(
            json!({ "kind": "transversal", "slots": [{ "members": both, "seats": many }] }),
        ),
        format!("2 1\na p\nb p\np {many} a b\n"),
        format!(
            "@PartitionA a, b ({many}); @End @PartitionB p ({many}); @End \
             @PreferenceListsA a: p; b: p; @End @PreferenceListsB p: a, b; @End"
        ),
    ] {
        capped(&market, "solve in --rule largest -o out.xlsx", 0).says("2 pairs");
        capped(&market, "report in -o out.html", 0);
        capped(&market, "lex find in", 0).says("2 pairs");
    }
    let needy = with_place(json!({ "prefers": both, "capacity": many, "minimum": many }));
    capped(needy, "solve in", 1).says("missed by 3999999998 pairs");
    let plain = with_place(json!({ "prefers": both, "capacity": many }));
    capped(plain, "lex pad in", 2).says("dummies");
}

#[test]
fn a_count_is_not_trusted() {
    refused("1000000000 1000000000\n1 1\n", "promises 2000000000 lines");
    capped("", "generate --applicants 1000000000", 2).says("too many applicants");
    capped("", "generate --applicants 50000000 --choices 100", 2).says("too many pairs");
    let projects: String = (0..9000).map(|p| format!("{p} 1 1\n")).collect();
    let all: String = (0..9000).map(|p| format!(" {p}")).collect();
    let ranking = " 1".repeat(30_000);
    refused(format!("1 9000 1\n1{all}\n{projects}1 1{ranking}\n"), "twice");
    let name = "x".repeat(100_000);
    refused(format!("1 9000 1\n{name}{all}\n{projects}1 1\n"), "too many bytes in a name");
}

#[test]
fn deep_brackets_are_refused() {
    let (open, close) = ("[".repeat(100_000), "]".repeat(100_000));
    refused(&open, "line 1");
    refused(with_place(json!({ "prefers": "?" })).replace("\"?\"", &(open + &close)), "a name");
    let round = "(".repeat(100_000);
    refused(format!("1 1\n1 {round}\n1 1\n"), "brackets");
    refused(
        format!(
            "@PartitionA a; @End @PartitionB p; @End @PreferenceListsA a: {round} @End @PreferenceListsB @End"
        ),
        "expected a name",
    );
}

#[test]
fn constraints_beyond_the_limits_are_refused() {
    let classes = vec![json!({ "members": ["a"], "max": 1 }); 100_000];
    refused(
        constrained(json!({ "kind": "laminar", "classes": classes })),
        "too many classes nested",
    );
    let vectors = json!({ "a": vec![1; 4097], "b": vec![2; 4097] });
    refused(
        constrained(json!({ "kind": "linear", "field": 3, "vectors": vectors })),
        "too many entries",
    );
    refused(
        constrained(json!({ "kind": "bases", "bases": vec![["a"]; 10_001] })),
        "too many bases",
    );
    let values = Vec::from_iter((0..101).map(|value| format!("v{value}"))).join(";");
    let table = format!("Name,Choice 1,Club\nAda,Optics,\"{values}\"\n");
    capped(table, "solve in --delimiter , --quota Club=1", 2).says("too many values in a cell");
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(r#"<table:table table:name="S">{rows}</table:table>"#);
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest/>"),
        ("content.xml", &content),
    ])
}

/// One sheet, with a number in each of these cells.
fn xls(cells: &[[u16; 2]]) -> Vec<u8> {
    let record = |kind: u16, data: &[u8]| {
        [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
    };
    let begin = |kind| record(0x809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let mut parts =
        vec![begin(5), record(0x85, &[37, 0, 0, 0, 0, 0, 1, 0, b'S']), record(10, &[]), begin(16)];
    for [row, column] in cells {
        let data = [&row.to_le_bytes()[..], &column.to_le_bytes(), &[0, 0], &1f64.to_le_bytes()];
        parts.push(record(0x203, &data.concat()));
    }
    parts.push(record(10, &[]));
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&parts.concat()).unwrap();
    file.into_inner().into_inner()
}

fn xlsx(far_off: impl IntoIterator<Item = u32>) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row_matrix(0, 0, [["Name", "Choice 1"], ["Ada", "Optics"]]).unwrap();
    far_off.into_iter().for_each(|row| _ = sheet.write(row, 16_383, "x").unwrap());
    book.save_to_buffer().unwrap()
}

#[test]
fn a_far_off_cell_is_named_and_its_rectangle_is_never_built() {
    refused(xlsx([1_048_575]), "row 1048576");
    refused(xlsx(2..1000), "too many cells");
    refused(xls(&[[0, 0], [65_535, 255]]), "far-off cell");

    let row = |repeats: u32, cells: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#
        )
    };
    let blanks =
        |count: u32| format!(r#"<table:table-cell table:number-columns-repeated="{count}"/>"#);
    let cell = |text: &str| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let table =
        row(1, &(cell("Name") + &cell("Choice 1"))) + &row(1, &(cell("Ada") + &cell("Optics")));
    // Spreadsheet programs write the blank rest of a sheet out in this way.
    let padded = table.clone() + &row(1_000_000, &blanks(16_384));
    capped(ods(&padded), "solve in", 0).says("Ada,Optics");
    refused(ods(&(padded + &row(1, &(blanks(90) + &cell("x"))))), "row 1000003, column CM");
    refused(
        ods(&(table + &row(1_000_000, &cell(r#"x<text:s text:c="30000"/>"#)))),
        "too many bytes",
    );
}

#[test]
fn a_workbook_may_not_unpack_without_end() {
    refused(archive(&[("xl/workbook.xml", &" ".repeat(257 << 20))]), "unpacked workbook");
}

#[test]
fn a_full_disk_or_a_kill_leaves_the_old_output() {
    let folder = Folder::new();
    folder.run("generate --applicants 3000 -o big.json", 0);
    for output in ["old.csv", "old.json", "old.xlsx"] {
        folder.write(output, "old");
        let (line, files) =
            (format!("solve big.json -o {output}"), || folder.path("").read_dir().unwrap().count());
        // A write past the limit on file size kills the process, or fails if the signal is ignored.
        let before = files();
        let full = in_shell(&folder, "trap '' XFSZ; ulimit -f 8;", &line);
        assert_eq!(
            (full.says(output).code, folder.read(output).as_str(), files()),
            (2, "old", before)
        );
        let killed = in_shell(&folder, "ulimit -f 8;", &line);
        assert_eq!((killed.code, folder.read(output).as_str()), (-1, "old"));
    }
}
