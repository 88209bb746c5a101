//! Reserved seats, on either side, and what they do not go with.

use crate::common::Folder;

fn district() -> Folder {
    let folder = Folder::new();
    let pupils = "Name,Choice 1,Choice 2,Grade,Income,Sex\nAda,Oak,Elm,9,high,f\nBen,Oak,Elm,8,high,m\n\
        Cy,Oak,Elm,7,high,m\nDev,Oak,Elm,2,low,m\nEli,Oak,Elm,1,low,f\n";
    folder.write("pupils.csv", pupils);
    folder.write("schools.csv", "School,Seats,Kind\nOak,2,art\nElm,3,sport\n");
    folder
}

const ROUND: &str = "--left pupils.csv --capacities schools.csv --grade-by Grade";

fn at_oak(folder: &Folder, options: &str) -> String {
    let pairs = folder.run(&format!("solve {options}"), 0).out;
    Vec::from_iter(pairs.lines().filter_map(|line| Some(line.split_once(",Oak,")?.0))).join(" ")
}

#[test]
fn a_share_is_rounded_up_and_follows_the_seats_also_from_a_market_file() {
    let folder = district();
    let round = format!("{ROUND} --reserve Income:low=34%");
    folder.run(&format!("convert {round} -o round.json"), 0);
    for round in [&round, "round.json"] {
        assert_eq!(at_oak(&folder, round), "Ada Dev");
        assert_eq!(at_oak(&folder, &format!("{round} --capacity-of Oak=3")), "Ada Dev Eli");
        assert_eq!(at_oak(&folder, &format!("{round} --without Dev --without Eli")), "Ada Ben");
        assert_eq!(at_oak(&folder, &format!("{round} --fix-pair Eli=Oak")), "Ada Eli");
        assert_eq!(at_oak(&folder, &format!("{round} --capacity-of Oak=0")), "");
    }
    folder.run(&format!("convert {round} -o round.txt"), 2);
}

#[test]
fn a_freed_or_a_lost_seat_respects_the_reserve() {
    let folder = district();
    let round = format!("{ROUND} --reserve Income:low=1");
    folder.run(&format!("solve {round} -o first.xlsx"), 0);
    let later = |change: &str| at_oak(&folder, &format!("{round} --after first.xlsx {change}"));
    assert_eq!(later("--without Dev"), "Ada Eli");
    assert_eq!(later("--without Ada"), "Ben Dev");
    assert_eq!(later("--capacity-of Oak=1"), "Dev");

    // Announced without the reserve, Oak owes its next seat to Dev.
    folder.run(&format!("solve {ROUND} -o first.xlsx"), 0);
    folder.run(&format!("solve {round} --after first.xlsx --waiting waiting.csv"), 0);
    let waiting = folder.read("waiting.csv");
    assert!(
        waiting
            .contains("Oak,1,Cy,Elm,,held back for now by a quota or a reserve\nOak,2,Dev,Elm,,\n"),
        "{waiting}"
    );
}

#[test]
fn the_reason_in_a_letter_does_not_depend_on_who_is_eligible() {
    let folder = district();
    let round = format!("{ROUND} --reserve Income:low=1");
    let reasons = |options: &str| {
        let letters = folder.run(&format!("solve {round} {options} --people -"), 0).out;
        let reason = |letter: &str| {
            Some(letter.split_once("Oak was full.")?.1.split_once('.')?.0.to_owned())
        };
        let mut reasons = Vec::from_iter(letters.lines().filter_map(reason));
        assert_eq!(reasons.len(), 3);
        reasons.dedup();
        reasons
    };
    let first = reasons("-o first.xlsx");
    assert_eq!(first.len(), 1);
    assert_eq!(reasons("--after first.xlsx -o second.csv"), first);
    assert_eq!(reasons("--rule best -o best.csv").len(), 1);
    folder.run(&format!("solve {ROUND} -o without.csv"), 0);
    assert_eq!(reasons("--after without.csv -o second.csv").len(), 1);
}

#[test]
fn an_applicant_can_reserve_a_seat_for_a_kind_of_place() {
    let folder = district();
    let round = "--left pupils.csv --capacities schools.csv --reserve Kind:sport=1 --rank-by Grade";
    assert_eq!(at_oak(&folder, round), "Ada Ben");
    folder.run(&format!("solve {round} -o first.xlsx"), 0).says("reserved seats: 3 of 5");
    // Eli would rather have Oak, and keeps the seat that is reserved.
    assert_eq!(at_oak(&folder, &format!("{round} --after first.xlsx --without Ada")), "Ben");
    folder.run(&format!("solve {round} --periods Mon,Tue"), 0).says("reserved seats: 5 of 5");
}

#[test]
fn what_reserves_do_not_go_with_is_refused() {
    let folder = district();
    let refusal =
        |options: &str| folder.run(&format!("{options} {ROUND} --reserve Income:low=1"), 2);
    refusal("solve --reserve Sex:f=2").says("place \"Oak\"").says("more than its 2 seats");
    refusal("solve --reserve income:LOW=1").says("reserved twice");
    refusal("solve --reserve Sex=1").says("COLUMN:VALUE=N");
    refusal("solve --reserve Sex:x=1").says("nobody has \"x\"");
    refusal("solve --quota Sex=1").says("not a matroid together");
    refusal("solve --reserve Kind:art=1").says("reserves on the other side");
    refusal("solve --periods Mon,Tue").says("do not go with periods");
    refusal("solve --rule ttc").says("cannot honour reserves");
    refusal("enumerate").says("does not go with reserves");
    assert_eq!(
        at_oak(&folder, &format!("{ROUND} --reserve Income:low=1 --quota Income=1")),
        "Ada Dev"
    );
}

#[test]
fn the_report_compares_the_groups() {
    let folder = district();
    let page =
        folder.run(&format!("report {ROUND} --reserve Income:low=1 --by Income -o -"), 0).out;
    let row = |value: &str| page.lines().find(|it| it.contains(&format!(">{value}</th>"))).unwrap();
    assert!(row("high").contains(">3</td>") && row("high").contains("<b>33.3%</b>"));
    assert!(row("low").contains(">2</td>") && row("low").contains("<b>50.0%</b>"));
    assert!(!page.contains("The vote,"));
}
