//! A round that changes, on the command line.

use crate::common::Folder;

const ROUND: &str = "--left form.csv --capacity 2 --roster class.csv --column roster.show=Mail";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Choice 2\nZoë,x,y\nBen,x,\n");
    folder
        .write("class.csv", "Name,Mail\nBen,b@example.org\nCy,c@example.org\nZoë,z@example.org\n");
    folder
}

#[test]
fn a_filled_pair_is_marked_everywhere_and_lies_outside_the_certificate() {
    let folder = folder();
    let run = folder.run(&format!("solve {ROUND} --fill --bom --certificate proof.json"), 0);
    assert!(
        run.out
            .starts_with("\u{feff}left,right,left_rank,right_rank,placed_by,Mail\nZoë,x,1,1,,z@")
    );
    run.says("Cy,y,,,filled,c@example.org")
        .says("did not answer: 1 (\"Cy\")")
        .says("3 placed, 0 unplaced");
    assert!(folder.read("proof.json").contains("the pairs before filling"));
    for file in ["result.csv", "result.json", "result.xlsx"] {
        folder.run(&format!("solve {ROUND} --fill -o {file}"), 0);
        folder
            .run(&format!("verify {ROUND} {file} --certificate proof.json"), 0)
            .says("before filling");
        folder
            .run(&format!("solve {ROUND} --fix {file} --without Ben"), 0)
            .says("Cy,y,,,fixed")
            .says("skipped 1 row");
    }
    folder.write("crowded.csv", folder.read("result.csv").replace("Cy,y", "Cy,x"));
    folder
        .run(&format!("verify {ROUND} crowded.csv"), 1)
        .says(r#"the filled pair "Cy" with "x" breaks a limit"#);
    folder
        .run(&format!("explain {ROUND} --fill Cy"), 0)
        .says("did not answer")
        .says("filled in: \"y\"");
    folder.run(&format!("explain {ROUND} --fill --all"), 0).says("Cy,y,,,filled");
    folder
        .run(&format!("report {ROUND} --fill -o -"), 0)
        .says("1 did not answer: Cy")
        .says("got a free seat afterwards");
    folder.run(&format!("solve {ROUND} --bom -o result.xlsx"), 2);
}

#[test]
fn a_converted_round_keeps_all_that_it_knows() {
    let folder = folder();
    folder.write("gone.txt", "Withdrawn\nben\n");
    folder.write("promised.csv", "Zoë,y\n");
    let changes = format!("{ROUND} --without-file gone.txt --fix promised.csv");
    folder.run(&format!("convert {changes} -o round.json"), 0);
    assert_eq!(
        folder.run("solve round.json --fill", 0).out,
        folder.run(&format!("solve {changes} --fill"), 0).out
    );
    folder
        .run("explain round.json Zoë", 0)
        .says("choice 2, fixed beforehand")
        .says("1 pair fixed beforehand");
    folder.run("explain round.json Ben", 0).says("has withdrawn");
    folder.run("convert round.json --to partition", 2).says("fixed pairs");
}

#[test]
fn a_class_list_tells_of_those_who_did_not_apply() {
    folder().run("solve --left form.csv --attributes class.csv", 0).says("\"Cy\"").says("--roster");
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn after_withdrawals_at_wpi_as_few_move_as_a_linear_program_says() {
    let folder = Folder::shared("wpi-2017-2018");
    let seats = folder.read("project_capacity.csv");
    let (row, full) = seats.lines().nth(1).unwrap().split_once(',').unwrap();
    let halved = format!("{row},{}", full.trim().parse::<usize>().unwrap() / 2);
    folder.write("halved.csv", seats.replacen(&format!("{row},{full}"), &halved, 1));
    folder.write("gone.txt", String::from_iter((1..=20).map(|at| format!("left:{}\n", 45 * at))));
    let run = folder.run(
        "solve --left student_preference.csv --right project_preference.csv --capacities halved.csv \
         --without-file gone.txt --rule best --keep expected-popular.csv",
        0,
    );
    // The figures are HiGHS's optima: the most pairs, and among those the most kept.
    run.says("908 pairs, 898 pairs kept,").says("moved: 10\n").says("withdrawn: 20");
}
