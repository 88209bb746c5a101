//! Rounds on which floating point or a large size can spoil the plan. The optima are those of HiGHS.

use std::path::PathBuf;
use std::process::Command;

use crate::common::{Folder, Run};

const TABLES: &str = "solve --left form.csv --capacities places.csv";

fn case(name: &str) -> Folder {
    Folder::data(&format!("hard-plans/{name}"))
}

fn claims_an_optimum(run: &Run) -> bool {
    let said = format!("{}{}", run.out, run.err);
    said.contains("according to the solver") || said.contains("no other plan does better")
}

/// The sum of the squares of the places' numbers of pairs.
fn unevenness(run: &Run) -> usize {
    let mut places = Vec::from_iter(run.out.lines().skip(1).map(|row| row.split(',').nth(1)));
    places.sort_unstable();
    places.chunk_by(|a, b| a == b).map(|same| same.len().pow(2)).sum()
}

#[test]
fn large_weights_hide_no_unit_and_no_failure_of_the_solver_loses_the_answer() {
    let folder = case("");
    let solve = |file: &str, aims: &str, code| {
        folder.run(&format!("solve {file}.json --aims {aims}"), code)
    };
    solve("near-equal-weights", "weights,right-ranks", 1).says("a rank sum of 199 for");
    solve("pivot-3", "weights,ranks", 0).says("a total weight of 29999885");
    for (file, weight, squares, ranks) in
        [("pivot-1", 10499997, 67, 29), ("pivot-2", 29999914, 172, 62), ("even", 77, 54, 23)]
    {
        let run = solve(file, "weights,even-right,ranks", 0);
        run.says(&format!("a total weight of {weight},")).says(&format!("a rank sum of {ranks}\n"));
        assert_eq!(unevenness(&run), squares);
    }
    let columns =
        "--column left.partner=Place --column left.ranks=Rank --column left.weight=Weight";
    let line = format!("{TABLES} --close-below-minimum --aims weights,ranks {columns}");
    case("tolerance").run(&line, 0).says("a rank sum of 6\n");
}

#[test]
fn a_total_beyond_the_tolerances_is_reached_and_not_claimed() {
    let folder = case("");
    let solved = folder.run("solve large-total.json --aims weights", 0);
    let verified = folder.run("verify large-total.json large-total-better.csv --aims weights", 0);
    for run in [solved, verified] {
        assert!(!claims_an_optimum(run.says("a total weight of 1099998934")), "{run:?}");
    }
}

#[test]
fn a_seat_in_another_period_is_not_kept() {
    case("keep-figure")
        .run(&format!("{TABLES} --periods Mon,Fri --keep first.csv"), 0)
        .says("aims: 2 pairs, 0 pairs kept")
        .says("without them: 2 pairs, 2 pairs kept");
}

#[test]
fn groups_that_fit_nowhere_are_named_in_one_message() {
    let folder = case("friend-lists");
    let line = format!("{TABLES} --together friends.csv");
    folder.run(&line, 2).says("one group of 6, which fits nowhere").says("\"Ada\", \"Ben\"");

    let names = Vec::from_iter((0..1000).map(|at| format!("S{at}")));
    let rows = names.iter().enumerate().map(|(at, name)| format!("{name},R{}\n", 1 + at % 2));
    folder.write("form.csv", format!("Name,Choice 1\n{}", String::from_iter(rows)));
    folder.write("friends.csv", String::from_iter(names.chunks(2).map(|two| two.join(",") + "\n")));
    folder.write("places.csv", "Room,Beds\nR1,500\nR2,500\n");
    let run = folder.run(&format!("{line} --fill"), 0);
    assert!(run.says("500 groups fit nowhere").err.lines().count() < 20, "{run:?}");
    let rooms = Vec::from_iter(run.out.lines().skip(1).map(|row| row.split(',').nth(1)));
    assert!(rooms.len() == 1000 && rooms.chunks(2).all(|friends| friends[0] == friends[1]));
}

#[test]
fn applicants_have_seats_only_when_they_attend() {
    let (folder, line) = (case("availability"), format!("{TABLES} --periods Mon,Tue"));
    let sessions = |run: Run, name: &str| {
        let own = run.out.lines().filter(|row| row.starts_with(name));
        assert!(!run.err.contains("empty period"), "{run:?}");
        Vec::from_iter(own.map(|row| row.rsplit(',').next().unwrap().to_owned()))
    };
    assert_eq!(sessions(folder.run(&line, 0), "Ada"), ["Mon"]);
    assert_eq!(sessions(folder.run(&line, 0), "Cy"), ["Tue"]);
    // A friend who is absent costs nobody a seat.
    folder.write("friends.csv", "Ada,Ben\n");
    assert_eq!(sessions(folder.run(&format!("{line} --together friends.csv"), 0), "Ben").len(), 2);

    folder.write("form.csv", folder.read("form.csv").replace("Periods", "Not available"));
    folder.run(&line, 2).says("\"Not available\" names periods").says("left.periods=");
}

#[test]
fn each_period_can_have_seats_of_its_own() {
    let (folder, line) = (case("friend-lists"), format!("{TABLES} --periods Mon,Tue"));
    folder.write("places.csv", "Room,Mon,Tue\nR1,1,4\nR2,3,\n");
    let held = |run: Run| {
        let at =
            |room, day| run.out.lines().filter(|it| it.contains(room) && it.ends_with(day)).count();
        [at(",R1,", "Mon"), at(",R1,", "Tue"), at(",R2,", "Mon"), at(",R2,", "Tue")]
    };
    assert_eq!(held(folder.run(&line, 0)), [1, 4, 3, 0]);
    assert_eq!(held(folder.run(&format!("{line} --capacity-of R1=-1"), 0)), [0, 3, 3, 0]);
    assert_eq!(held(folder.run(&format!("{line} --capacity-of R1=2"), 0)), [2, 2, 3, 0]);
    let years =
        String::from_iter(["Ada", "Ben", "Cy", "Di", "Ed", "Fay"].map(|it| format!("{it},5\n")));
    folder.write("years.csv", format!("Name,Year\n{years}"));
    folder.write("places.csv", "Room,Seats Mon,Seats Tue\nR1,2,4\nR2,4,0\n");
    let halves = folder.run(&format!("{line} --attributes years.csv --quota Year=50%"), 0);
    assert_eq!(held(halves), [1, 2, 2, 0]);

    folder.write("places.csv", "Room,Mon\nR1,1\nR2,3\n");
    folder.run(&line, 2).says("\"Tue\" has none");
    folder.write("places.csv", "Room,Seats,Mon,Tue\nR1,5,1,1\nR2,5,1,0\n");
    folder.run(&line, 2).says("the seats could be in \"Seats\"");
}

#[test]
fn a_student_counts_against_each_supervisor() {
    let (folder, line) = (case("friend-lists"), format!("{TABLES} --supervisors staff.csv"));
    folder.write("staff.csv", "Supervisor,Capacity\nRoe,3\nKim,4\n");
    for projects in [
        "Project,Seats,Supervisor,Second supervisor\nR1,3,Roe,Kim\nR2,3,Kim,\n",
        "Project,Seats,Co-supervisor,Supervisor\nR1,3,Kim,Roe\nR2,3,,Kim\n",
        "Project,Seats,Supervisor\nR1,3,Roe; Kim\nR2,3,Kim\n",
    ] {
        folder.write("places.csv", projects);
        let run = folder.run(&format!("{line} -o all.xlsx"), 0);
        run.says("4 placed, 2 unplaced").says("2 in use, 0 empty, 0 free seats");
        folder.run(&format!("{line} --without Kim"), 0).says("3 placed");
    }
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn rounds_of_real_size_get_every_seat_and_a_bound_that_covers_the_optimum() {
    let tools = PathBuf::from(std::env::var_os("POPMATCH_SHARED").unwrap()).join("tools");
    let expected = Folder::shared("hard-plans").read("expected.csv");
    let is_quick = |row: &&str| row.starts_with("week,300,") || row.contains(",2000,1,");
    for row in expected.lines().filter(is_quick) {
        let [family, size, seed, pairs, ranks, "optimum"] = Vec::from_iter(row.split(','))[..]
        else {
            panic!("{row}")
        };
        let folder = Folder::new();
        let tool = |name, words: &[&str]| {
            Run::of(Command::new("python3").arg(tools.join(name)).args(words).arg(folder.path("")))
        };
        assert_eq!(tool("make-round", &[family, size, seed]).code, 0);
        let run = folder.run("solve @options.txt -o answer.csv", 0);
        let checked = tool("check-round", &[]);
        checked.says(&format!("feasible, missed 0 size {pairs} value"));

        let number = |text: &str| text.split_whitespace().next().unwrap().parse::<usize>().unwrap();
        let (own, best) = (number(checked.out.split("value").nth(1).unwrap()), number(ranks));
        assert!(100 * own <= 101 * best, "{row}: {own}");
        let gap = run.err.split("ranks by at most").nth(1).map(number);
        assert!(
            gap.is_none_or(|gap| own - gap <= best) && (own == best || !claims_an_optimum(&run)),
            "{run:?}"
        );
    }
}

#[test]
fn no_sentence_blames_a_period_or_a_friend_that_an_applicant_does_not_meet() {
    let (folder, line) = (Folder::new(), format!("{TABLES} --periods Mon,Tue"));
    let explain =
        |more: &str| folder.run(&format!("{} Ada {more}", line.replace("solve", "explain")), 0);
    folder.write(
        "form.csv",
        "Name,Choice 1,Choice 2,Periods\nAda,Art,Band,Mon\nBen,Art,Band,\nCy,Art,Band,Tue\n",
    );
    folder.write("places.csv", "Room,Mon,Tue\nArt,0,2\nBand,2,2\n");
    explain("").says("\"Art\" does not run in the periods that \"Ada\" attends");
    folder.run(&format!("{line} --people people.csv"), 0);
    assert!(folder.read("people.csv").contains("Art was not open to you"));

    // Only two of this chain are ever there at once.
    folder.write("friends.csv", "Ada,Ben\nBen,Cy\n");
    folder.run(&format!("{line} --together friends.csv"), 0).says("4 pairs");

    folder.write("roster.csv", "Name,Periods\nAda,Tue\nBen,\nCy,\n");
    folder.run(&format!("{line} --roster roster.csv"), 2).says("other periods");
    folder.write("places.csv", "Room,Mon,Tue\nArt,x,2\nBand,2,2\n");
    folder.run(&line, 2).says("row 2, column B");
}

#[test]
fn a_further_supervisor_is_told_of_their_students() {
    let folder = Folder::new();
    folder.write("form.csv", "Name,Choice 1\nAda,Optics\nBen,Optics\n");
    folder.write("places.csv", "Project,Seats,Supervisor\nOptics,2,Roe; Kim\n");
    folder.write("loads.csv", "Supervisor,Load\nRoe,2\nKim,2\n");
    let line = format!("{} --supervisors loads.csv Kim", TABLES.replace("solve", "explain"));
    folder.run(&line, 0).says("as a further supervisor: 2 students");
}
