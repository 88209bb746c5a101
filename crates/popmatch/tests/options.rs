//! Options in the combinations that organisers try.

use crate::common::Folder;

const ROUND: &str =
    "--left responses.csv --capacities projects.csv --roster class.csv --grade-by Grade";

#[test]
fn one_file_of_options_serves_every_command() {
    let folder = Folder::new();
    let asked = "--rule best --aims size,greedy --proposer right --fill --ties keep --seed 5";
    folder.run(&format!("inspect {ROUND} {asked} --save options.txt"), 0);
    let direct = folder.run(&format!("solve {ROUND} {asked}"), 0).out;
    assert_eq!(folder.run("solve @options.txt", 0).out, direct);
    folder.run("solve @options.txt -o result.xlsx --certificate proof.json", 0);

    let verdict = folder.run("verify @options.txt result.xlsx", 0);
    verdict
        .says("optimal for its aims (minimums met, 10 pairs, 7 first choices)")
        .says("filled as these options fill them");
    folder
        .run("verify @options.txt result.xlsx --certificate proof.json", 0)
        .says("the certificate proves");
    folder.run("verify @options.txt result.xlsx --notion weakly-popular", 0).says("among the best");
    let explained = folder.run("explain @options.txt --all", 0).out;
    assert_eq!(folder.run("explain @options.txt --all --certificate proof.json", 0).out, explained);
    folder
        .run("explain @options.txt --aims size Ada --certificate proof.json", 2)
        .says("--aims size,greedy");
    folder.run("report @options.txt -o report.html", 0);
    folder.run("convert @options.txt -o round.json", 0).says("no use for --rule, --aims");

    folder.run("solve @options.txt --rule stable -o stable.csv", 0).says("rule stable");
    folder.run("compare @options.txt result.xlsx stable.csv", 0).says("vote(A,B)");
    folder.run("verify @options.txt stable.csv", 1).says("not among the best");
    folder.run("verify @options.txt stable.csv --rule stable", 0);
    folder.run("solve @options.txt --rule stable --aims size", 2).says("--aims needs --rule best");
    folder.run("solve @options.txt --time-limit 0", 3);
}

#[test]
fn a_rule_promises_its_size_too() {
    let folder = Folder::new();
    folder.run("solve labs.json --rule stable -o stable.csv", 0);
    folder.run("verify labs.json stable.csv", 0);
    folder
        .run("verify labs.json stable.csv --rule popular --witness larger.csv", 1)
        .says("8 pairs, and the rule makes 10");
    folder.run("verify labs.json larger.csv --rule popular", 0);
    folder.run("verify labs.json stable.csv --levels 4", 0).says("at least 4/5");
    folder.run("verify labs.json stable.csv --levels 5", 1).says("less than 5/6");
}

#[test]
fn a_named_pair_wins_over_the_file() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Choice 2,Choice 3\nAda,x,y,z\nBen,x,y,z\n");
    folder.write("first.csv", "Ada,x\nBen,y\n");
    let again = "solve --left form.csv --capacity 1 --fix first.csv";
    let run = folder.run(&format!("{again} --fix-pair Ada=z"), 0);
    run.says("Ada,z,3,1,fixed\nBen,y")
        .says("--fix-pair Ada=z replaces the fixed pair \"Ada\" with \"x\"");
    folder
        .run(&format!("{again} --fix-pair Ada=y --fix-pair Ben=x"), 0)
        .says("Ada,y")
        .says("Ben,x");
    folder
        .run(&format!("{again} --fix-pair Ada=y"), 2)
        .says("its capacity is 1")
        .says("--capacity-of")
        .says("--keep");
    let roomy = folder.run(&format!("{again} --fix-pair Ada=z --capacity-of Ada=2"), 0);
    assert!(!roomy.says("Ada,x").says("Ada,z").err.contains("replaces"));
}

#[test]
fn a_place_without_seats_has_no_minimum() {
    let folder = Folder::new();
    let resized = |seats| format!("solve {ROUND} --capacity-of 'Solar car={seats}'");
    assert!(
        !folder.run(&resized(0), 0).says("its minimum of 2 is lifted").out.contains("Solar car")
    );
    folder.run(&resized(1), 2).says("--minimum-of \"Solar car=1\"");
    folder.run(&format!("{} --minimum-of 'Solar car=1'", resized(1)), 0);
    folder
        .run(&format!("{} --minimum-of 'Solar car=1'", resized(0)), 2)
        .says("--capacity-of \"Solar car=1\"");
}

#[test]
fn the_vote_of_the_applicants_alone_is_explained_and_reported() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1,Choice 2\nAda,x,y\nBen,x,\n");
    let round = "--left form.csv --capacity 1 --voters left";
    folder.run(&format!("solve {round} --certificate proof.json"), 0).says("Ada,y");
    folder
        .run(&format!("explain {round} Ada"), 0)
        .says("\"x\" is full, with 1 applicant with no better option");
    folder.run(&format!("explain {round} Ada --certificate proof.json"), 0);
    let bare = "explain --left form.csv --capacity 1 Ada --certificate proof.json";
    folder.run(bare, 0).says("with no better option");
    folder.run(&format!("{bare} --rule stable"), 2).says("--voters left");
    let page = folder.run(&format!("report {round} -o -"), 0);
    assert!(
        !page
            .says("<strong>one-sided</strong> rule places <strong>2 of 2")
            .out
            .contains("Places, net")
    );
}

/// Ada gets x, and Ben and Cy are filled into y, which needs two. Nobody lists y or z.
fn round_that_needs_filling() -> (Folder, &'static str) {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1\nAda,x\nBen,x\nCy,x\n");
    folder.write("class.csv", "Name,Grade,Major\nAda,3,Art\nBen,2,Art\nCy,1,Law\n");
    folder.write("places.csv", "Project,Seats,Minimum\nx,1,0\ny,2,2\nz,1,0\n");
    (folder, "--left form.csv --capacities places.csv --roster class.csv --grade-by Grade --fill")
}

#[test]
fn filled_pairs_count_in_the_figures_of_a_comparison() {
    let (folder, round) = round_that_needs_filling();
    folder.run(&format!("solve {round} -o all.csv"), 0);
    folder.write("one.csv", "Ada,x\n");
    let run = folder.run(&format!("compare {round} all.csv one.csv"), 0);
    run.says("A: 3 pairs").says("B: 1 pair").says("before filling").says("warning: B:");
    assert!(!run.err.contains("warning: A:"), "{run:?}");

    let forbidden = format!("{round} --forbid never.csv all.csv");
    folder.write("never.csv", "left,right\nCy,y\n");
    folder.run(&format!("verify {forbidden}"), 1).says(r#""Cy" with "y" is forbidden"#);
    folder.run(&format!("compare {forbidden} one.csv"), 0).says("A: its filling is left out");
    folder
        .run(&format!("verify {round} --capacity-of y=1 --minimum-of y=0 all.csv"), 1)
        .says("breaks a limit");
    folder.run(&format!("verify {round} all.csv"), 0).says("proves that it is stable");
    folder.write("bare.csv", "Ada,x\nBen,y\n");
    folder.run(&format!("verify {round} bare.csv"), 1).says("placed_by");
}

#[test]
fn a_refusal_names_the_limit_that_is_in_the_way() {
    let (folder, round) = round_that_needs_filling();
    let both = "--quota Major=1 --fix-pair Ada=y --fix-pair Ben=y";
    folder.run(&format!("solve {round} {both}"), 2).says(r#""Major = Art" has a limit of 1"#);
    folder.run(&format!("report {round} --fix-pair Cy=y -o report.html"), 0);
    assert!(folder.read("report.html").contains("leaves out 1 fixed pair"));

    folder.write("places.csv", "Project,Seats,Supervisor\nx,1,Roe\ny,2,Poe\n");
    folder.write("loads.csv", "Supervisor,Capacity\nRoe,2\nPoe,2\n");
    let round = format!("{round} --supervisors loads.csv");
    folder
        .run(&format!("solve {round} --fix-pair Ada=x --fix-pair Ben=x"), 2)
        .says(r#""x" has a limit of 1"#);
    folder.run(&format!("solve {round} --fix-pair Ada=Poe"), 2).says(r#""Poe" is a supervisor"#);
    folder.run(&format!("explain {round} y"), 0).says(r#"filled in: "Ben", "Cy""#);
    // Nobody lists "y", and filling can still use it after a conversion.
    folder.run(&format!("convert {round} -o round.json"), 0);
    folder.run("solve round.json --fill", 0).says("Ben,y,").says("Cy,y,");
}

#[test]
fn the_short_help_has_only_the_common_options() {
    let folder = Folder::new();
    let [short, long] = ["-h", "--help"].map(|flag| folder.run(&format!("solve {flag}"), 0).out);
    let options = short.lines().filter(|line| line.starts_with("      --"));
    assert!((12..=16).contains(&options.count()), "{short}");
    assert!(!short.contains("--encoding") && long.contains("--encoding"));
}
