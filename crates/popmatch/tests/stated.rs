//! What can be stated about the cells of a table, and the questions that ask for it.

use std::fs::File;

use crate::common::{Folder, Run};

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

#[test]
fn costs_give_the_least_total() {
    let grid = "Nurse,Harbour,Hill\nBo,40.5,90.5\nAnn,10.5,11.5\nCy,12.5,13.5\nDi,inf,inf\n";
    let (folder, solve) =
        (folder(&[("minutes.csv", grid)]), "solve --left minutes.csv --capacity 1");
    folder.run(solve, 2).says("if lower is better: --column left.costs=Harbour:Hill");
    let run = folder.run(&format!("{solve} --column left.costs=B:C"), 0);
    assert!(!run.says("-24").out.contains("Bo,"), "{run:?}");

    folder.write(
        "pairs.csv",
        "Nurse,Ward,Cost\nAnn,Harbour,0\nAnn,Hill,1\nBo,Harbour,-2\nBo,Hill,5\n",
    );
    let run = folder.run("solve --left pairs.csv --capacity 1 --column left.costs=Cost", 0);
    run.says("Ann,Hill").says("Bo,Harbour");
}

#[test]
fn a_cell_is_divided_and_ordered_as_stated() {
    let folder = folder(&[("form.csv", "Name,Wishes\nAda,Kiln and Loom\nBen,Loom and Kiln\n")]);
    for role in ["choices", "ranking"] {
        let line = format!("inspect --left form.csv --column left.{role}=B --separator ' and '");
        folder.run(&format!("{line} --within-cell order"), 0).says("Ben: Loom > Kiln");
        folder.run(&format!("{line} --within-cell tie"), 0).says("Ben: Loom = Kiln");
    }
}

#[test]
fn an_unknown_name_is_dropped_only_on_request_and_is_named() {
    let folder = folder(&[
        ("lists.csv", "Name,Choice 1,Choice 2\nAda,Forge,Kiln\nBen,Loom,\nCy,Kiln,Loom\n"),
        ("grid.csv", "Name,Rank [Forge],Rank [Kiln],Rank [Loom]\nAda,1,2,\nBen,,,1\n"),
        ("pairs.csv", "Name,Place,Rank\nAda,Forge,1\nAda,Kiln,2\nBen,Loom,1\n"),
        ("places.csv", "Place,Seats\nKiln,2\nLoom,2\n"),
    ]);
    for table in ["lists", "grid", "pairs"] {
        let line = format!("solve --left {table}.csv --capacities places.csv");
        folder.run(&line, 2).says("\"Forge\"");
        let run = folder.run(&format!("{line} --unknown-choices drop"), 0);
        run.says("Ada,Kiln").says("left out 1 name that no table declares: \"Forge\"");
    }
}

#[test]
fn a_second_answer_is_one_in_any_spelling_and_layout() {
    let layouts = [
        "Name,Choice 1,Choice 2\nBen,Kiln,Loom\nAda,Kiln,Loom\nNAME,Loom,Kiln\n",
        "Name,Ranking\nBen,Kiln;Loom\nAda,Kiln;Loom\nNAME,Loom;Kiln\n",
        "Name,Rank [Kiln],Rank [Loom]\nBen,1,2\nAda,1,2\nNAME,2,1\n",
    ];
    for (layout, name) in
        layouts.iter().flat_map(|it| ["BEN", "Ben ", "Ｂｅｎ"].map(|name| (it, name)))
    {
        let run = folder(&[("form.csv", &layout.replace("NAME", name))])
            .run("inspect --left form.csv", 0);
        run.says("2 applicants").says("Ben: Loom > Kiln");
    }
}

#[test]
fn tables_of_groups_and_conflicts_follow_statements_with_any_market() {
    let folder = folder(&[
        ("form.csv", "Name,Choice 1,Choice 2\nAda,Kiln,Loom\nBen,Loom,Kiln\n"),
        ("groups.csv", "Alto,Bass\nAda,Ben\n"),
        ("conflicts.csv", "Name,Never\nAda,Kiln; Forge\n"),
    ]);
    folder.run("convert --left form.csv --capacity 2 -o round.json", 0);
    for market in ["--left form.csv --capacity 2", "round.json"] {
        let line = format!("solve {market} --together groups.csv --forbid conflicts.csv");
        folder.run(&line, 2).says("--header-rows together=1");
        let line = format!("{line} --header-rows together=1");
        folder.run(&line, 2).says("--unknown-choices drop");
        folder.run(&format!("{line} --unknown-choices drop"), 0).says("Ada,Loom").says("Ben,Loom");
    }
}

#[test]
fn a_further_column_of_conflicts_counts_unless_its_heading_differs() {
    let folder = folder(&[("form.csv", "Name,Choice 1,Choice 2,Choice 3\nAda,Kiln,Loom,Forge\n")]);
    let line = "solve --left form.csv --capacity 1 --forbid conflicts.csv";
    folder.write("conflicts.csv", "Name,Place 1,Place 2,Why\nAda,Kiln,Loom,allergy\n");
    folder.run(line, 0).says("Ada,Forge").says("ignored column D");
    folder.write("conflicts.csv", "Name,Why,Not 1,Not 2\nAda,allergy,Kiln,Lom\n");
    folder.run(line, 2).says("row 2, column D");
    folder.write("conflicts.csv", "Name,Place,Reported by\nAda,Kiln,Loom\n");
    folder.run(line, 2).says("row 1, column C").says("--column forbid.veto=C");
    folder.run(&format!("{line} --column forbid.veto=C"), 0).says("Ada,Forge");
    folder.run(&format!("{line} --column forbid.ignore=C"), 0).says("Ada,Loom");
    folder.write("conflicts.csv", "S99,P99\nAda,Kiln\n");
    folder.run(line, 2).says("--header-rows forbid=1");
    folder.run(&format!("{line} --header-rows forbid=0"), 2).says("S99");
    folder.run("solve --left form.csv --header-rows forbid=1", 2).says("not given");
}

#[test]
fn an_opening_keeps_filling_out_of_a_saved_market() {
    let folder = folder(&[
        ("form.csv", "Name,Year,Choice 1\nAda,7,Kiln\nBen,7,Kiln\n"),
        ("places.csv", "Place,Seats,Year\nKiln,1,\nLoom,5,8-9\n"),
    ]);
    folder.run("convert --left form.csv --capacities places.csv --open-to Year -o round.json", 0);
    for more in ["--fill", "--left-unlisted last --unlisted last"] {
        let run = folder.run(&format!("solve round.json {more}"), 0);
        assert!(!run.out.contains("Loom"), "{run:?}");
    }
}

#[test]
fn asking_takes_an_offered_answer_or_a_typed_one_and_saves_them() {
    let folder = folder(&[("form.csv", "Who,Kiln,Loom\nAda,1,2\nBen,1,2\nCy,2,1\n")]);
    for (typed, pair) in [("9\n1\n", "Cy,Loom"), ("--column left.scores=B:C\n", "Cy,Kiln")] {
        folder.write("typed.txt", typed);
        let mut command =
            folder.command("inspect --left form.csv --capacity 3 --ask --save job.txt");
        let run = Run::of(command.stdin(File::open(folder.path("typed.txt")).unwrap()));
        assert_eq!(run.says("1. 1 is best").code, 0);
        folder.run("solve @job.txt", 0).says(pair);
    }
    folder.run("inspect --left form.csv --ask --save other.txt", 2).says("nothing was saved");
}

#[test]
fn asking_builds_an_answer_that_was_not_offered_and_shows_what_it_gives() {
    let ask = |form: &str, typed: &str| {
        let folder = folder(&[("form.csv", form), ("typed.txt", typed)]);
        let mut command = folder.command("inspect --left form.csv --capacity 3 --ask");
        Run::of(command.stdin(File::open(folder.path("typed.txt")).unwrap()))
    };
    let run = ask("Who,Kiln,Loom\nAda,1,2\nBen,2,1\n", "3\nB:C\n1\n");
    assert!(run.says("gives 2 places; Ada: Loom > Kiln").out.contains("Ben: 2 > 1"), "{run:?}");
    let run = ask("Who,Rank [Kiln],Rank [Loom],Rank [Forge]\nAda,P,TB,AR\n", "3\n2\n1\nno\n1\n");
    assert!(run.out.contains("Ada: Loom > Kiln\n"), "{run:?}");
}

#[test]
fn headings_tell_the_sides_of_numbered_conflicts() {
    let folder = folder(&[
        ("form.csv", "ID,Choice 1,Choice 2\n1,1,2\n2,1,2\n"),
        ("places.csv", "Project,Seats\n1,2\n2,2\n"),
        ("conflicts.csv", "Project,Student\n1,2\n"),
    ]);
    let line = "inspect --left form.csv --capacities places.csv --forbid conflicts.csv";
    folder.run(line, 0).says("2 (never 1): 1 > 2");
}

#[test]
fn an_answer_about_one_address_settles_no_other() {
    let form = "Name,Email,Choice 1\nJon Ash,a@x.org,Kiln\nJonas Ash,a@x.org,Kiln\n\
        Sara Elm,e@x.org,Kiln\nSarah Elm,e@x.org,Kiln\n";
    let (folder, line) = (folder(&[("form.csv", form)]), "solve --left form.csv --capacity 4");
    folder.run(line, 2).says("\"Jonas Ash=Jonas Ash\"");
    folder.run(&format!("{line} --alias 'Jonas Ash=Jonas Ash'"), 2).says("e@x.org");
}

#[test]
fn a_sheet_for_each_class_is_one_table_whose_rows_keep_their_sheet() {
    let write = |folder: &Folder, second: [&str; 2]| {
        let mut book = rust_xlsxwriter::Workbook::new();
        for (class, pupil) in [("7A", ["Ada", "Kiln"]), ("7B", second)] {
            let sheet = book.add_worksheet().set_name(class).unwrap();
            sheet.write_row_matrix(0, 0, [["Name", "Choice 1"], pupil]).unwrap();
        }
        book.save(folder.path("classes.xlsx")).unwrap();
    };
    let (folder, line) = (Folder::new(), "solve --capacity 2 --left classes.xlsx");
    write(&folder, ["Ben", "Loom"]);
    folder.run(line, 2).says("--left \"classes.xlsx#7A+7B\"");
    folder.run(&format!("{line}#7A+7B"), 0).says("Ada,Kiln").says("Ben,Loom");
    folder.run(&format!("{line}#7A+7A"), 2).says("a sheet is named twice");
    write(&folder, ["Ada", "Loom"]);
    folder.run(&format!("{line}#7A+7B"), 2).says("sheet \"7B\": row 2").says("left.name=Name");
    write(&folder, ["Ben", "#REF!"]);
    folder.run(&format!("{line}#7A+7B"), 2).says("sheet \"7B\": row 2, column B");
}
