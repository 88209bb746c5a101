//! Places that close, groups, quotas that cross and periods, as an organiser asks for them.

use crate::common::Folder;

const ROUND: &str = "--left responses.csv --capacities teams.csv --close-below-minimum --together friends.csv --rule best";

fn round() -> Folder {
    let folder = Folder::new();
    let teams = ["Solar car", "Weather station", "Bee survey", "Town archive"];
    let rows = String::from_iter(teams.map(|team| format!("{team},4,3\n")));
    folder.write("teams.csv", format!("Project,Seats,Minimum\n{rows}"));
    folder.write("friends.csv", "Chiara,Greta\nBen,Dev\n");
    folder
}

#[test]
fn a_form_with_minimums_and_friends_becomes_a_checked_workbook() {
    let folder = round();
    folder
        .run(&format!("solve {ROUND} -o out.xlsx --certificate proof.json"), 0)
        .says("closed: 1 (\"Town archive\")")
        .says("10 pairs, a rank sum of 11")
        .says("without them: 10 pairs, a rank sum of 10");
    folder.run(&format!("verify {ROUND} out.xlsx --certificate proof.json"), 0);
    folder.run(&format!("explain {ROUND} Chiara --names"), 0).says("stays together with \"Greta\"");
    folder.run(&format!("report {ROUND} -o -"), 0).says("Side constraints");

    folder.run("solve --left responses.csv --capacity 4 --rule best -o free.csv", 0);
    folder.run(&format!("verify {ROUND} free.csv"), 1).says("it goes against");
    folder.write("friends.csv", "Chiara,Greta\nBen,Dave\n");
    folder.run(&format!("solve {ROUND}"), 2).says("friends.csv").says("row 2").says("\"Dave\"");
}

#[test]
fn when_the_time_is_up_the_best_so_far_is_written_with_its_gap() {
    let folder = round();
    folder.write("teams.csv", folder.read("teams.csv").replace("4,3", "4,4"));
    folder
        .run(&format!("solve {ROUND} --time-limit 0 -o early.csv"), 3)
        .says("found in the time, and another plan could improve")
        .says("the time limit cut the search short");
    folder.run(&format!("verify {ROUND} early.csv"), 1).says("meets every condition, but");
    folder.run(&format!("solve {ROUND}"), 0).says("according to the solver");
}

#[test]
fn plain_periods_go_with_every_rule() {
    let folder = Folder::new();
    let round = "--left responses.csv --capacity 2 --periods Mon,Tue";
    for rule in ["stable", "popular", "largest", "best"] {
        let run = folder.run(&format!("solve {round} --rule {rule}"), 0);
        let pooled = "--left responses.csv --capacity 4 --left-capacity 2";
        let pooled = folder.run(&format!("solve {pooled} --rule {rule}"), 0);
        let without_periods = run.out.lines().map(|row| row.rsplit_once(',').unwrap().0);
        assert!(without_periods.eq(pooled.out.lines()), "{run:?}");
        folder.write("ours.csv", &run.out);
        folder.run(&format!("verify {round} --rule {rule} ours.csv"), 0);
        folder.write("clash.csv", run.out.replace("Tue", "Mon"));
        folder.run(&format!("verify {round} --rule {rule} clash.csv"), 1).says("in \"Mon\"");
    }
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn rounds_of_real_size_reach_the_optimum_of_another_solver() {
    let folder = Folder::shared("plans");
    for row in folder.read("expected.csv").lines().skip(1) {
        let [name, size, ranks] = Vec::from_iter(row.split(','))[..] else { panic!("{row}") };
        let run = folder.run(&format!("solve {name}.json --aims size,ranks"), 0);
        run.says(&format!("aims: {size} pairs, a rank sum of {ranks}"));
        assert!(!run.err.contains("another plan could"), "{run:?}");
    }
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn at_wpi_quotas_on_gender_and_major_cost_three_ranks() {
    let solve = "solve --left student_preference.csv --right project_preference.csv --capacities project_capacity.csv \
        --attributes student_info.csv --quota Gender=65% --quota Major=25% --aims size,ranks";
    let run = Folder::shared("wpi-2017-2018").run(solve, 0);
    run.says("aims: 928 pairs, a rank sum of 974")
        .says("without them: 928 pairs, a rank sum of 971");
}
