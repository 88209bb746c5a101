//! The `lex` commands, and `verify --notion lexicographic`.

use crate::common::Folder;

#[test]
fn the_example_has_a_solution_only_with_its_dummies() {
    let folder = Folder::new();
    folder.run("lex example -q 2 -o bare.json", 0).says("7 agents");
    folder.run("lex find bare.json -o none.csv", 1).says("no lexicographically popular matching");
    assert!(!folder.path("none.csv").exists());
    folder.run("lex example -q 2 --dummies -o full.txt --matching stated.csv --dot full.dot", 0);
    assert_eq!(folder.run("lex find full.txt", 0).out, folder.read("stated.csv"));
    assert_eq!(folder.read("full.dot").matches("penwidth").count(), 6);
    folder.run("lex find full.txt --time-limit 0", 3).says("undecided");
}

#[test]
fn the_candidate_of_a_reduction_falls_exactly_to_a_cover() {
    let folder = Folder::new();
    folder.write("sets.txt", "# three copies of one set\n1 2 3\n3, 2, 1\n{1, 3, 2}\n");
    folder
        .run("lex from-x3c sets.txt -o yes.json --matching m.csv --rival rival.csv", 0)
        .says("82 agents");
    folder.run("verify yes.json m.csv --notion lexicographic --witness w.csv", 1).says("wins by 1");
    assert_eq!(folder.read("w.csv").lines().count(), folder.read("rival.csv").lines().count());
    folder
        .run("lex from-x3c --elements 6 --no-cover -o no.json --matching m.csv", 0)
        .says("163 agents");
    folder.run("verify no.json m.csv --notion lexicographic", 0);
    folder.run("verify no.json m.csv --notion lexicographic --time-limit 0", 3);
    folder.write("sets.txt", "1 2 3\n1 2\n");
    folder.run("lex from-x3c sets.txt", 2).says("sets.txt: line 2");
}

#[test]
fn padding_equalises_the_capacities_of_plain_markets() {
    let folder = Folder::new();
    folder.run("lex example --dummies -o small.json --matching m.csv", 0);
    let padded = folder.run("lex pad small.json --extend m.csv --matching padded.csv", 0);
    assert_eq!(padded.says("12 agents").out.matches("\"capacity\": 2").count(), 12);
    assert_eq!(folder.read("padded.csv").lines().count(), 1 + 5 + 4);
    folder.run("lex pad labs.json", 2).says("a constraint beyond a capacity");
}
