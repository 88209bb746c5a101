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

#[test]
fn the_market_of_a_formula_is_popular_exactly_if_nothing_satisfies_it() {
    let folder = Folder::new();
    folder.write("yes.cnf", "p cnf 2 2\n1 2 2 0 -1\n0\n");
    let outputs = "-o hard.json --matching m.csv";
    folder.run(&format!("generate --from-cnf yes.cnf {outputs} --rival r.csv --dot hard.dot"), 0);
    folder.run("verify hard.json m.csv --notion weakly-defendable", 1).says("wins by 2");
    folder.run("compare hard.json r.csv m.csv", 0).says("vote(A,B) = 2");
    assert!(folder.read("hard.dot").contains("g_2^-1 (2)\\nnot both j_3 and j_0"));

    folder.write("no.cnf", "p cnf 1 2\n1 0\n0\n");
    folder.run("generate --from-cnf no.cnf --rival none.csv", 2).says("cannot be satisfied");
    folder.run(&format!("generate --from-cnf no.cnf {outputs}"), 0);
    folder.run("verify hard.json m.csv --notion super-popular", 0);

    folder.write("cut.cnf", "p cnf 2 1\n1 2");
    folder.run("generate --from-cnf cut.cnf -o cut.json", 2).says("cut.cnf: line 2");
    folder.run("generate --from-cnf no.cnf --seed 1", 2).says("cannot be used with");
    folder.run("generate --matching m2.csv", 2).says("--from-cnf");
    folder.run("generate --from-cnf no.cnf -o no.txt", 2);
    assert!(["none.csv", "cut.json", "no.txt"].iter().all(|name| !folder.path(name).exists()));
}
