//! Made-up rounds on which a lot, a figure or a sentence is easy to get wrong.

use crate::common::Folder;

/// In how many of so many seeds each name gets a place.
fn times_placed<const N: usize>(
    folder: &Folder,
    line: &str,
    seeds: usize,
    names: [&str; N],
) -> [usize; N] {
    let results = String::from_iter(
        (0..seeds).map(|seed| folder.run(&format!("{line} --seed {seed}"), 0).out),
    );
    names.map(|name| results.matches(name).count())
}

#[test]
fn with_ties_kept_the_seed_decides_and_not_the_row() {
    let folder = Folder::data("rounds/keep-ignores-seed");
    for rule in
        ["--rule stable", "--rule popular", "--rule largest", "--rule best", "--voters left"]
    {
        let solve = format!("solve --left form.csv --capacity 1 --ties keep {rule}");
        let [zoe, ada] = times_placed(&folder, &solve, 30, ["Zoe", "Ada"]);
        assert!(zoe + ada == 30 && zoe.min(ada) >= 8, "{rule}: {zoe} and {ada}");
    }
    folder.run("explain --left form.csv --capacity 1 --ties keep --all", 0).says("by lot");
    folder.run("explain --left form.csv --capacity 1 --ties listed Ada", 0).says("in file order");
}

#[test]
fn filling_goes_by_grade_and_then_by_lot() {
    let folder = Folder::data("rounds/fill-ignores-lottery");
    let solve = "solve --left form.csv --capacities caps.csv --ties lottery --fill";
    let placed = times_placed(&folder, solve, 90, ["Zoe", "Ada", "Ben"]);
    assert!(placed.iter().all(|times| (45..=75).contains(times)), "{placed:?}");

    let graded = "--left graded.csv --capacities caps.csv --grade-by Grade";
    folder.run(&format!("solve {graded} --rule stable --fill"), 0).says("Ben,Bees");
    folder.run(&format!("convert {graded} -o graded.json"), 0);
    folder.run("solve graded.json --rule stable --fill", 0).says("Ben,Bees");
    folder.write("by-row.csv", "left,right,placed_by\nAda,Optics,\nZoe,Bees,filled\n");
    folder
        .run(&format!("verify {graded} --rule stable --fill by-row.csv"), 1)
        .says("\"Ben\" has no place, and comes before \"Zoe\" for \"Bees\"");
}

#[test]
fn filling_serves_minimums_first_and_counts_towards_them() {
    let folder = Folder::data("rounds/fill-minimums");
    for seats in ["caps.csv", "caps2.csv"] {
        let round = format!("--left form.csv --roster roster.csv --capacities {seats} --rule best");
        let run = folder.run(&format!("solve {round} --fill"), 0);
        assert!(!run.says("Ben,Bees").says("minimums met").err.contains("missed"));
        assert!(!folder.run(&format!("report {round} --fill -o -"), 0).out.contains("has 0 of 1"));
        folder.run(&format!("solve {round} -o unfilled.csv"), 1).says("\"Bees\" has 0 of 1");
        folder
            .run(&format!("verify {round} --fill unfilled.csv"), 1)
            .says("misses the minimums by 1, and 0");
    }
}

#[test]
fn a_filled_seat_is_kept_too() {
    Folder::data("rounds/keep-fill-moves")
        .run("solve --left form.csv --roster roster.csv --capacities caps.csv --rule best --fill --keep first.csv --without Ben", 0)
        .says("Cy,Optics")
        .says("moved: 0");
}

#[test]
fn with_ties_kept_no_reason_claims_a_vote_that_a_rival_wins() {
    let folder = Folder::data("rounds/explain-equally-good-keep");
    let round = "--left form.csv --capacity 1 --ties keep";
    let reasons = folder.run(&format!("explain {round} --rule best --all"), 0);
    assert!(!reasons.says("by lot").out.contains("wins a vote"));
    folder.write("ours.csv", "Ada,X\nBen,Y\n");
    folder.run(&format!("compare {round} ours.csv rival.csv"), 0).says("B wins");
}

#[test]
fn a_fixed_pair_has_no_rank_that_nobody_gave() {
    let folder = Folder::data("rounds/unlisted-fixed-invented-rank");
    let round = "--left form.csv --roster roster.csv --capacities caps.csv --fix-pair Ada=Bees --fix-pair Ben=Bees --rule best";
    folder.run(&format!("solve {round} --aims size,greedy"), 0).says("2 pairs, 0 first choices");
    folder
        .run(&format!("solve {round} --aims size,ranks,right-ranks"), 0)
        .says("a rank sum of 0, a rank sum of 0 for the places");
    folder
        .run(&format!("explain {round} --all"), 0)
        .says("Ada,Bees,,,fixed")
        .says("Ben,Bees,,,fixed");
    folder.run(&format!("explain {round} Ben --json"), 0).says("\"rank\": null");
    let page = folder.run(&format!("report {round} -o -"), 0);
    page.says(r#""name":"Bees","supervisor":null,"applicants":0,"first":0"#)
        .says("1 pair that both sides accept");
    assert!(!page.out.contains("Bees (choice"));
}

#[test]
fn a_place_that_withdrew_is_not_counted_and_stays_a_first_choice() {
    let folder = Folder::data("rounds/report-withdrawn-place");
    let round = "--left form.csv --capacity 1 --without Optics";
    assert!(
        !folder.run(&format!("report {round} -o -"), 0).out.contains("the search finds the others")
    );
    folder.run(&format!("solve {round} --ties listed -o out.xlsx"), 0);
    let sheet = "inspect --left out.xlsx#Unplaced --column left.name=A --column left.choices=C";
    folder.run(sheet, 0).says("Ben: Optics");
}

#[test]
fn nobody_is_kept_from_a_free_project_of_the_same_supervisor() {
    let folder = Folder::data("rounds/supervisors-keep-empty-first-choice");
    let solve = "solve --left form.csv --capacities caps.csv --supervisors sups.csv --left-capacity 2 \
        --capacity-of Ben=3 --without Roe --ties keep --rule best --aims size,even-right";
    assert_eq!(times_placed(&folder, solve, 42, [",Bees,"]), [42]);
}

#[test]
fn a_supervisor_ranks_a_student_whatever_the_project() {
    let run = Folder::data("rounds/supervisor-rank-blank").run(
        "solve --left form.csv --capacities caps.csv --supervisors sups.csv --right right.csv --fix-pair Ada=Bees",
        0,
    );
    assert!(!run.says("Ada,Bees,,1,fixed").err.contains("dropped"));
}

#[test]
fn converting_says_that_ranks_become_positions() {
    let folder = Folder::data("rounds/convert-ties-best");
    let round = "--left form.csv --capacity 1 --ties listed";
    folder.run(&format!("convert {round} -o strict.json"), 0).says("ranks become positions");
    folder.run("solve strict.json --rule best --aims size,greedy", 0).says("3 first choices");
    folder.run(&format!("solve {round} --rule best --aims size,greedy"), 0).says("4 first choices");
}

#[test]
fn an_answer_that_is_legal_and_absurd_comes_with_advice_that_works() {
    let folder = Folder::data("rounds/several-seats");
    let round = "--left form.csv --capacity 1 --left-capacity 3";
    let page = folder.run(&format!("report {round} --rule largest --ties listed -o -"), 0);
    assert!(
        page.out.contains("Makes the most pairs")
            && page.out.contains("--aims size,even-left,ranks")
    );
    page.says("\"Ada\" has 3 places while \"Ben\" has none");
    let even = folder.run(&format!("solve {round} --rule best --aims size,even-left,ranks"), 0);
    assert!(!even.says("3 placed, 0 unplaced").err.contains("warning"));

    folder
        .run(&format!("solve {round} --rule best --aims ranks"), 0)
        .says("place nobody")
        .says("--aims size,ranks");
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn at_wpi_every_seed_is_about_as_good_and_another_draw() {
    let folder = Folder::shared("wpi-2017-2018");
    let round = "--left student_preference.csv --right project_preference.csv --capacities project_capacity.csv --ties keep";
    for (rule, placed, on_top) in [("stable", 905, 855), ("popular", 928, 850), ("best", 928, 885)]
    {
        let results = [1, 2, 3]
            .map(|seed| folder.run(&format!("solve {round} --rule {rule} --seed {seed}"), 0).out);
        for result in &results {
            let ranks =
                Vec::from_iter(result.lines().skip(1).map(|line| line.split(',').nth(2).unwrap()));
            assert!(
                ranks.len() >= placed
                    && ranks.iter().filter(|&&rank| rank == "1").count() >= on_top,
                "{rule}"
            );
        }
        assert!(results[0] != results[1] && results[1] != results[2]);
        folder.write("ours.csv", &results[0]);
        folder
            .run(&format!("verify {round} --rule {rule} --seed 1 ours.csv"), 0)
            .says("that these options give");
    }
}
