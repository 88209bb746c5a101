//! Rounds of reviewing, and the projects of supervisors in the report and the reasons.

use crate::common::Folder;

fn conference() -> Folder {
    let folder = Folder::new();
    folder.write("pc.csv", "Reviewer,Institution\nAda,North\nBen,South\nCy,East\nDev,West\n");
    folder.write(
        "papers.csv",
        "Paper,Capacity,Institution\nP1,2,North; South\nP2,2,East\nP3,2,\nP4,2,\n",
    );
    folder
}

#[test]
fn without_preferences_the_load_is_shared_evenly_among_those_without_a_conflict() {
    let folder = conference();
    let round = "--roster pc.csv --capacities papers.csv --conflict Institution --left-capacity 4";
    folder.run(&format!("convert {round} -o round.json"), 0);
    folder.run(&format!("inspect {round} --save round.txt"), 0);
    assert!(folder.read("round.txt").contains("--aims size,even-left,even-right"));
    for round in [round, "round.json", "@round.txt"] {
        let run = folder.run(&format!("solve {round} -o out.csv --people people.csv"), 0);
        run.says("aims: 8 pairs, 2 places for each applicant, 2 applicants for each place");
        let pairs = folder.read("out.csv");
        assert!(pairs.contains("Cy,P1") && pairs.contains("Dev,P1") && !pairs.contains("Cy,P2"));
        assert!(!run.err.contains("choices:") && !folder.read("people.csv").contains("no choices"));
        folder.run(&format!("verify {round} out.csv"), 0);
    }
    folder.run("solve --roster pc.csv", 2).says("a table must name the places");
}

#[test]
fn the_summary_counts_the_pairs_by_the_words_of_the_bids() {
    let folder = conference();
    folder.write(
        "bids.csv",
        "Reviewer,Paper,Bid\nAda,P1,yes\nBen,P1,maybe\nCy,P2,maybe\nDev,P2,no\n",
    );
    let round = "--left bids.csv --capacities papers.csv --column left.partner=Paper --unacceptable no --left-unlisted last";
    for words in
        ["ranks=Bid --value yes=1 --value maybe=2", "scores=Bid --value yes=3 --value maybe=0.5"]
    {
        let run = folder.run(&format!("solve {round} --column left.{words}"), 0);
        run.says("pairs by bid: \"yes\": 1, \"maybe\": 2, none of these: 1");
    }
}

#[test]
fn a_project_has_its_own_row_and_its_own_reasons() {
    let folder = Folder::new();
    folder.write(
        "lists.csv",
        "Name,Choice 1,Choice 2,Grade\nAda,Optics,,9\nBen,Optics,Lasers,8\nCy,Lasers,,7\n",
    );
    folder
        .write("labs.csv", "Project,Capacity,Supervisor\nOptics,1,Roe\nLasers,2,Roe\nMaps,1,Roe\n");
    folder.write("loads.csv", "Supervisor,Capacity\nRoe,2\n");
    let round = "--left lists.csv --capacities labs.csv --supervisors loads.csv --grade-by Grade";
    let reasons = folder.run(&format!("explain {round} lasers"), 0).out;
    assert!(
        reasons.starts_with("\"Lasers\" got \"Ben\"")
            && reasons.contains("\"Cy\"")
            && !reasons.contains("\"Ada\":"),
        "{reasons}"
    );
    let page = folder.run(&format!("report {round} -o -"), 0).out;
    let row = |name: &str| page.lines().find(|it| it.contains(&format!(">{name} <span"))).unwrap();
    assert!(
        row("Lasers").contains(">2</td><td class=\"figure\">1</td>")
            && row("Lasers").contains("1 of 2")
    );
    assert!(row("Maps").contains("with Roe") && row("Maps").contains("0 of 1"));
}
