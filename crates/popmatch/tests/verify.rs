//! `verify` and `compare`, and the rules that limit the rivals.

use serde_json::Value;

use crate::common::Folder;

/// A path in which only the unloved pairs place everyone. `z` is the minimum of the last place.
fn path(z: usize) -> String {
    format!(
        "@PartitionA a, b, c; @End @PartitionB x, y, z ({z}, 2); @End
         @PreferenceListsA a: x; b: x, y; c: y, z; @End @PreferenceListsB x: b, a; y: c, b; z: c; @End"
    )
}

#[test]
fn what_solve_wrote_is_confirmed_in_every_sense() {
    let folder = Folder::new();
    for rule in ["stable", "popular"] {
        folder.run(&format!("solve labs.json --rule {rule} -o m.csv"), 0);
        for notion in ["super-popular", "popular", "defendable", "weakly-defendable"] {
            folder
                .run(
                    &format!(
                        "verify labs.json m.csv --notion {notion} --time-limit 0 --witness w.csv"
                    ),
                    0,
                )
                .says("among all matchings");
        }
    }
    assert!(!folder.path("w.csv").exists());
}

#[test]
fn a_no_says_who_gains_and_its_witness_wins() {
    let folder = Folder::new();
    folder.write("path.txt", path(0));
    folder.write("m.csv", "a,x\nb,y\nc,z\n");
    let run = folder.run("verify path.txt m.csv --witness w.json", 1);
    run.says("gain: 4 voters")
        .says("applicant \"b\" gets \"x\" (#1) in place of \"y\" (#2)")
        .says("applicant \"a\" loses \"x\"");
    let election: Value =
        serde_json::from_str(&folder.run("compare path.txt m.csv w.json --json", 0).out).unwrap();
    assert_eq!(
        [&election["vote_ab"], &election["vote_ba"], &election["left"]["a"]["vote_ab"]],
        [-2, 2, 1]
    );
    folder.run("compare path.txt m.csv w.json", 0).says("B wins");
    folder.run("verify path.txt m.csv --witness m.csv", 2).says("also an input");
}

#[test]
fn a_time_out_is_no_answer() {
    let folder = Folder::new();
    folder.write("path.txt", path(0));
    folder.write("m.csv", "a,x\nb,y\nc,z\n");
    folder.run("verify path.txt m.csv --among largest --time-limit 0", 3).says("undecided");
    folder.run("verify path.txt m.csv --time-limit=-1", 2);
}

#[test]
fn the_largest_rule_is_verified_among_the_largest() {
    let folder = Folder::new();
    folder.write("path.txt", path(0));
    folder.run("solve path.txt -o popular.csv", 0).says("2 pairs");
    folder.run("solve path.txt --levels 3", 0).says("3 pairs");
    folder
        .run("solve path.txt --rule largest -o m.csv --certificate proof.json", 0)
        .says("3 pairs");
    folder.run("verify path.txt m.csv --certificate proof.json", 0).says("as large as possible");
    folder.run("verify path.txt m.csv --among largest", 0).says("among the largest matchings");
    folder.run("verify path.txt m.csv", 1).says("--among largest");
    folder
        .run("verify path.txt popular.csv --among largest", 1)
        .says("the number of pairs is 2, and 3 is possible");
}

#[test]
fn no_rule_ignores_a_minimum_silently() {
    let folder = Folder::new();
    folder.write("path.txt", path(1));
    folder.run("solve path.txt -o m.csv", 0).says("3 pairs");
    folder.run("verify path.txt m.csv", 0).says("miss the minimums by the least total");
    folder.run("verify path.txt m.csv --among all", 1);
    folder.run("solve path.txt --rule stable -o stable.csv", 1).says("\"z\" has 0 of 1");
    folder
        .run("verify path.txt stable.csv --notion stable", 0)
        .says("misses the minimums by 1 pair");
    folder.run("verify path.txt stable.csv", 1).says("the shortfall is 1, and 0 is possible");
    folder.run("solve path.txt --rule largest", 2).says("'largest' cannot honour minimums");
    folder.run("solve path.txt --levels 3", 2).says("'levels 3' cannot honour minimums");

    folder.write("path.txt", path(2));
    let run = folder.run("solve path.txt -o m.csv --certificate proof.json", 1);
    run.says("\"z\" has 1 of 2")
        .says("bottleneck: \"z\" needs 2 pairs")
        .says("1 applicant that can be paired there: \"c\"");
    folder.run("verify path.txt m.csv --certificate proof.json --notion popular", 0);
    folder.write("path.txt", path(3));
    folder.run("solve path.txt", 2).says("minimum 3 of \"z\" is above its capacity 2");
}

#[test]
#[ignore = "needs POPMATCH_SHARED"]
fn the_wpi_matchings_and_their_neighbours_are_decided() {
    let folder = Folder::shared("wpi-2017-2018");
    folder
        .run("compare market.json expected-popular.csv expected-stable.csv", 0)
        .says("352 prefer A, 440 prefer B");
    for rule in ["stable", "popular"] {
        let rows: Vec<String> = folder
            .read(&format!("expected-{rule}.csv"))
            .lines()
            .skip(1)
            .map(str::to_owned)
            .collect();
        let mut swaps = 0;
        for at in 0..60 {
            let ((a, x), (b, y)) =
                (rows[at].split_once(',').unwrap(), rows[at + 1].split_once(',').unwrap());
            folder.write(
                "m.csv",
                [&rows[..at], &[format!("{a},{y}"), format!("{b},{x}")], &rows[at + 2..]]
                    .concat()
                    .join("\n"),
            );
            for notion in ["super-popular", "popular", "defendable", "weakly-defendable"] {
                let run = crate::common::Run::of(&mut folder.command(&format!(
                    "verify market.json m.csv --notion {notion} --time-limit 60"
                )));
                assert!(run.code < 2, "{run:?}");
                if run.out.contains("not a matching") {
                    break;
                }
                swaps += 1;
            }
        }
        assert!(swaps >= 8);
    }
}
