//! What an organiser gets without options: the rule, the aims, the questions, and what stays private.

use crate::common::{Folder, Run};

const BIDS: &str =
    "--column left.partner=Paper --column left.ranks=Bid --value eager=1 --value willing=2";

struct Round(Folder);

impl Round {
    fn of(name: &str) -> Self {
        Self(Folder::data(&format!("defaults/{name}")))
    }

    #[track_caller]
    fn solve(&self, options: &str, code: i32) -> Run {
        self.0.run(&format!("solve --left form.csv {options}"), code)
    }

    /// The pairs, after `verify` has accepted them with the same options.
    #[track_caller]
    fn pairs(&self, options: &str) -> Vec<String> {
        let solved = self.solve(options, 0).out;
        self.0.write("solved.csv", &solved);
        self.0.run(&format!("verify --left form.csv {options} solved.csv"), 0);
        let pair = |row: &str| Vec::from_iter(row.split(',').take(2)).join("-");
        solved.lines().skip(1).map(pair).collect()
    }
}

#[test]
fn the_first_line_that_fits_gives_the_rule_and_the_run_says_why() {
    let folder = Folder::new();
    folder.write("friends.csv", "Ada,Ben\n");
    folder.write("none.csv", "left,right\n");
    folder.write("apart.csv", "Name,Choice 1\nAda,Kiln\nBen,Loom\n");
    folder.write(
        "slots.json",
        r#"{"left": {"a": {"prefers": ["x"]}, "b": {"prefers": ["x"]}}, "right": {"x": {"prefers": [["a", "b"]],
            "constraint": {"kind": "transversal", "slots": [{"members": ["a", "b"]}]}}}}"#,
    );
    let form = "--left responses.csv --capacity 3";
    let graded = format!("{form} --roster class.csv --grade-by Grade");
    for (options, why) in [
        (format!("{graded} --together friends.csv"), "best, because no other rule can meet"),
        (format!("{graded} --aims size"), "best, because aims are given"),
        (format!("{graded} --keep none.csv"), "best, because there is an earlier matching"),
        (graded.clone(), "stable, because all places share one order"),
        ("labs.json".to_owned(), "popular, because the places rank"),
        ("--left apart.csv".to_owned(), "popular, because no list has a tie"),
        ("slots.json".to_owned(), "popular, because a constraint is not laminar"),
        (form.to_owned(), "best, because the places do not rank"),
    ] {
        let run = folder.run(&format!("solve {options}"), 0);
        run.says(&format!("note: the rule is {why}"));
        if !options.contains("--aims") && !options.contains("--keep") {
            folder.run(&format!("convert {options} -o converted.json"), 0);
            assert_eq!(folder.run("solve converted.json", 0).out, run.out, "{options}");
        }
    }
    assert!(!folder.run("solve labs.json --rule popular", 0).err.contains("the rule is"));
}

#[test]
fn without_priorities_the_applicants_get_the_best_that_there_is() {
    Round::of("no-priorities").solve("--capacity 1", 0).says("3 pairs, a rank sum of 4");
    Round::of("scores").solve("--capacity 1 --layout scores", 0).says("a total weight of 199");
    let shared = Round::of("two-seats").pairs("--capacity 1 --left-capacity 2");
    assert!(shared[0].starts_with("Ada") && shared[1].starts_with("Ben"), "{shared:?}");
}

#[test]
fn a_grade_is_a_right_and_the_run_says_what_that_costs() {
    let (round, graded) = (Round::of("grades"), "--capacity 1 --grade-by Grade");
    assert_eq!(round.pairs(graded), ["Ada-Kiln"]);
    round.solve(graded, 0).says("--rule popular would place 1 more");
    round.solve("--capacity 2 --grade-by Grade", 0).says("would place no more");
    let explain = format!("explain --left form.csv {graded} --rule popular Ada");
    for format in ["", "--json"] {
        let told = round.0.run(&format!("{explain} {format}"), 0).out;
        assert!(!told.contains("Ben") && !told.contains("#2"), "{told}");
    }
    round.0.run(&format!("{explain} --names"), 0).says("#2, \"Ben\"");
}

#[test]
fn where_priorities_and_minimums_clash_the_user_chooses() {
    let (round, graded) = (Round::of("grades"), "--capacity 1 --minimum 1 --grade-by Grade");
    round
        .solve(&format!("{graded} -o never.csv"), 2)
        .says("--rule stable\n    places 1 of 2, with 1 first choice, and misses the minimums by 1")
        .says("--rule popular\n    places 2 of 2, with 1 first choice, and meets the minimums")
        .says("--rule best\n    places 2 of 2");
    assert!(!round.0.path("never.csv").exists());
    round.solve(&format!("{graded} --rule stable"), 1);
    assert_eq!(round.pairs(&format!("{graded} --fill")), ["Ada-Kiln", "Ben-Loom"]);
    round
        .0
        .run(&format!("inspect --left form.csv {graded} --save saved.txt"), 0)
        .says("choose a rule");
    round.0.run("solve @saved.txt", 2).says("choose a rule");
}

#[test]
fn seats_are_asked_for_where_one_each_would_not_do() {
    let round = Round::of("file-order");
    round
        .solve("", 2)
        .says("--capacity 15\n    gives 30 seats")
        .says("--capacity 1\n    gives 2 seats");
    assert_eq!(round.pairs("--capacity 15").len(), 30);
    round.solve("--capacity-of Kiln=10", 2).says("the seats of 1 place").says("--capacity 20\n");
    assert_eq!(round.pairs("--capacity-of Kiln=10 --capacity-of Loom=5").len(), 15);
    round.0.run("inspect --left form.csv", 0).says("Solving will stop to ask");
    assert_eq!(Round::of("two-seats").pairs("").len(), 2);
}

#[test]
fn seats_can_be_added_and_taken_away() {
    let round = Round::of("file-order");
    let in_kiln = |changes: &str| {
        let pairs = round.pairs(&format!("--capacity 10 {changes}"));
        pairs.iter().filter(|pair| pair.ends_with("Kiln")).count()
    };
    assert_eq!(in_kiln("--capacity-of Kiln=+1"), 11);
    assert_eq!(in_kiln("--capacity-of Kiln=-3 --capacity-of Kiln=+1"), 8);
    assert_eq!(in_kiln("--capacity-of Kiln=4 --capacity-of Kiln=+1"), 5);
    round.solve("--capacity 10 --capacity-of Kiln=-11", 2).says("10 cannot be lowered by 11");
}

#[test]
fn a_place_that_leaves_an_applicant_unranked_is_asked_about() {
    let (round, tables) = (Round::of("unranked"), "--right places.csv --capacity 2");
    round
        .solve(tables, 2)
        .says("--unlisted last\n    keeps 4")
        .says("--unlisted never\n    drops 4");
    assert_eq!(round.pairs(&format!("{tables} --unlisted last")).len(), 3);
    assert_eq!(round.pairs(&format!("{tables} --unlisted never")).len(), 2);

    // A score of 0 has answered the question, and a blank has not.
    round.0.write("places.csv", "Project,Ada,Ben,Cy\nKiln,2,1,0\nLoom,0,0,1\n");
    assert_eq!(round.pairs(&format!("{tables} --right-layout scores")).len(), 3);
    round.0.write("places.csv", "Project,Ada,Ben,Cy\nKiln,2,1,0\nLoom,0,,1\n");
    round
        .solve(&format!("{tables} --right-layout scores"), 2)
        .says(r#""Loom" does not rank "Ben""#);
}

#[test]
fn a_word_for_no_is_a_veto_in_every_layout() {
    let round = Round::of("conflict");
    let bids = format!("{BIDS} --unacceptable conflict");
    let everything = format!("{bids} --left-unlisted last --capacity 2 --left-capacity 2");
    assert_eq!(round.pairs(&everything).len(), 3);
    assert!(!round.pairs(&everything).contains(&"Ada-P2".to_owned()));

    // Only P2 has a seat, and Ada has said no to it.
    round.0.write("seats.csv", "Paper,Seats\nP1,0\nP2,1\n");
    for (form, reading) in [
        ("Reviewer,Paper,Bid\nAda,P1,eager\nAda,P2,conflict\n", &*bids),
        ("Name,P1,P2\nAda,1,conflict\n", "--column left.ranks=B:C --unacceptable conflict"),
        ("Name,P1,Stop,P2\nAda,1,2,3\n", "--column left.ranks=B:D --cutoff Stop"),
        ("Name,Choice 1,Choice 2,Choice 3\nAda,P1,Stop,P2\n", "--cutoff Stop"),
    ] {
        round.0.write("form.csv", form);
        let tables = format!("--capacities seats.csv {reading}");
        for wider in ["--fill", "--left-unlisted last"] {
            assert!(round.pairs(&format!("{tables} {wider}")).is_empty(), "{form}");
            assert_eq!(round.pairs(&format!("{tables} {wider} --refusals unlisted")), ["Ada-P2"]);
        }
        round.0.run(&format!("convert --left form.csv {tables} -o round.json"), 0);
        round
            .0
            .run("solve round.json --fill --left-unlisted last --unlisted last", 0)
            .says("0 pairs");
    }
}

#[test]
fn a_stated_level_keeps_its_number() {
    let round = Round::of("bid-levels");
    let tables = format!("{BIDS} --value 'in a pinch=3' --left-capacity 2");
    assert_eq!(
        round.pairs(&format!("{tables} --capacity 1 --aims size,ranks")),
        ["Ada-P2", "Ada-P1"]
    );

    // What Ben did not bid on comes behind every level, also after a conversion.
    let roomy = format!("{tables} --capacity 2 --left-unlisted last");
    let solved = round.solve(&roomy, 0).out;
    assert!(solved.ends_with("Ben,P1,3,1\nBen,P2,4,1\n"), "{solved}");
    round.0.run(&format!("convert --left form.csv {roomy} -o round.json"), 0);
    assert_eq!(round.0.run("solve round.json", 0).out, solved);
    round.0.run("convert round.json -o round.csv", 0).says("unused ranks");

    round.0.write("form.csv", "Name,P1,P2\nAda,top,fine\nBen,fine,\n");
    let grid = "--column left.ranks=B:C --value top=0.5 --value fine=7.5 --capacity 2";
    round.solve(grid, 0).says("Ada,P1,1,1\nBen,P1,2,1\n");
}

#[test]
fn whoever_did_not_answer_accepts_every_place_and_takes_none_from_the_others() {
    let (round, class) =
        (Round::of("no-bids"), "--roster class.csv --capacity 1 --left-unlisted last");
    assert_eq!(round.pairs(class), ["Ada-Kiln", "Ben-Loom"]);
    let letters = round.solve(&format!("{class} -o x.csv --people -"), 0);
    letters.says("We have no choices from you. You have a seat in Loom.");
    for draw in 0..8 {
        let short = format!("{class} --capacity-of Kiln=0 --ties keep --draw {draw}");
        assert_eq!(round.pairs(&short), ["Ada-Loom"]);
    }
    round.0.write("form.csv", "Name,Grade,Choice 1,Choice 2\nAda,1,Kiln,Loom\n");
    assert_eq!(round.pairs(&format!("{class} --grade-by Grade")), ["Ada-Kiln", "Ben-Loom"]);
}

#[test]
fn keeping_a_matching_keeps_its_promises() {
    let (round, kept) = (Round::of("promise"), "--capacity 1 --keep first.csv");
    assert_eq!(round.pairs(kept), ["Ben-Kiln"]);
    assert_eq!(round.pairs(&format!("{kept} --fix-pair Ben=Loom")), ["Ada-Kiln", "Ben-Loom"]);
    assert_eq!(round.pairs(&format!("{kept} --fixed-in-keep move")), ["Ada-Kiln", "Ben-Loom"]);
    assert_eq!(round.pairs(&format!("{kept} --without Ben")), ["Ada-Kiln"]);
    round.solve(&format!("{kept} --capacity-of Kiln=0"), 2).says("--fixed-in-keep move");
    round.0.write("first.csv", "left,right,placed_by\nAda,Loom,fixed\n");
    round.solve(kept, 0).says("Ada,Loom,,,fixed");
}

#[test]
fn letters_and_reasons_expose_nobody_else() {
    let (round, tables) = (Round::of("private"), "--capacity 2 --quota Needs=1");
    round.solve(&format!("{tables} --people people.csv"), 0);
    let people = round.0.read("people.csv");
    assert!(
        people.starts_with("\u{feff}name,E-mail,place,choice,message,lottery,text_1,text_2\n"),
        "{people}"
    );
    assert!(!["zed@", "Street", "ADHD"].iter().any(|secret| people.contains(secret)), "{people}");

    let reasons = |more: &str| {
        round.0.run(&format!("explain --left form.csv {tables} --rule stable --all {more}"), 0).out
    };
    assert!(!(reasons("") + &reasons("--json")).contains("ADHD"));
    assert!(reasons("--names").contains("ADHD"));

    let addresses = |reading: &str| {
        round.solve(&format!("{tables} {reading} -o x.csv --people -"), 0).out.matches('@').count()
    };
    assert_eq!(addresses("--ignore-column E-mail"), 0);
    assert_eq!(addresses("--ignore-column E-mail --column left.email=C"), 2);
}
