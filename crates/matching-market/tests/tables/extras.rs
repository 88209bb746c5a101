//! What comes with the preferences: limits, orders, quotas, supervisors and forbidden pairs.

use matching_market::Lottery;

use super::*;

#[test]
fn limits_come_from_tables_columns_rows_and_options() {
    let expected = r#"{"left": {"a": {"prefers": ["x", "y"], "capacity": 2}, "b": {"prefers": ["y"]}},
        "right": {"x": {"prefers": ["a"], "capacity": 3, "minimum": 1}, "y": {"prefers": [["a", "b"]], "capacity": 2}}}"#;
    let (lists, table) =
        ("Name,Choice 1,Choice 2\na,x,y\nb,y,\n", |text: &str| Input::new("limits.csv", text));
    for bare in ["x,1,3\ny,0,2", "x,3,1\ny,2,0"] {
        let tables = left(lists).capacities(None, table(bare)).capacities(None, table("a,2\nb,1"));
        let answer = tables.clone().read().unwrap_err().remedies()[0].reading().clone();
        assert_market(tables.reading(answer).read(), expected, bare);
    }
    for limits in [
        "Seats,Minimum,Lab\n3.0E+00,1,x\n2,0,y",
        "Lab,Room,Max. students,Min. students\nx,101,3,1\ny,102,2,\nTotal,,5,1",
    ] {
        assert_market(
            left(lists).capacities(None, table(limits)).capacities(None, table("a,2\nb,1")).read(),
            expected,
            limits,
        );
    }
    let column = || left("Name,Capacity,Choice 1,Choice 2\na,2,x,y\nb,1,y,\n");
    assert_market(
        column()
            .capacities(None, table("Lab,Minimum,Capacity\nx,1,3\ny,,"))
            .capacity(Side::Right, 2)
            .read(),
        expected,
        "a column",
    );
    assert_market(
        left("Name,Capacity,x,y\na,2,1st,2nd\nb,1,,1st\nMinimum,,1,\nCapacity,,3,2\n").read(),
        expected,
        "rows",
    );
    let pairs = "Student,Lab,Lab rank,Student rank,Student capacity,Lab capacity,Lab minimum\na,x,1,1,2,3,1\na,y,1,2,2,2,\nb,y,1,1,1,2,\n";
    assert_market(left(pairs).read(), expected, "pairs");
    assert_says(
        left(lists).capacities(None, table("Lab,Min,Max\nx,4,3\ny,0,2")).read(),
        &["row 2", "minimum 4", "capacity 3"],
    );
}

#[test]
fn a_master_order_or_a_lottery_stands_in_for_the_right_side() {
    let form = "Name;Grade;Choice 1\na;6,5;x\nb;8,25;x\nc;7;x\nd;;\n";
    assert_eq!(outcome(left(form).grade_by("grade"), Rule::Stable), ["b-x"]);
    assert_eq!(outcome(left(form).rank_by("Grade"), Rule::Stable), ["a-x"]);
    assert_eq!(
        outcome(
            left(form)
                .attributes(None, Input::new("", "Name,Rank\nc,1\nb,2\na,3\n"))
                .rank_by("Rank"),
            Rule::Stable
        ),
        ["c-x"]
    );
    assert_says(
        left(form.replace(";7;", ";;")).grade_by("Grade").read(),
        &["row 4, column B", "\"c\" has no \"Grade\""],
    );
    let winner = |seed| {
        solved(
            &Market::new(left(form).read().unwrap(), Ties::Lottery(Lottery::Seed(seed))).unwrap(),
            Rule::Stable,
            Side::Left,
        )
    };
    assert_eq!((0..30).map(winner).collect::<std::collections::BTreeSet<_>>().len(), 3);
}

#[test]
fn quotas_bind_on_either_side_and_crossing_ones_need_the_rule_best() {
    let students = || left("Name,Choice 1\na,x\nb,x\nc,x\nd,x\n").capacity(Side::Right, 3);
    let info = || Input::new("info.csv", "Name,Major,Year\na,CS,1\nb,cs,2\nc,Art,2\nd,Art,3\n");
    assert_eq!(
        outcome(students().attributes(None, info()).quota("Major", None, 1), Rule::Popular),
        ["a-x", "c-x"]
    );
    assert_eq!(
        outcome(students().attributes(None, info()).quota("Major", Some("CS"), 1), Rule::Popular),
        ["a-x", "c-x", "d-x"]
    );
    let crossing = students()
        .attributes(None, info())
        .quota("Major", None, 1)
        .quota("Year", None, 1)
        .read()
        .unwrap();
    assert_says(
        Market::new(crossing, Ties::Listed).unwrap().solve(Rule::Popular, Side::Left),
        &["quotas that cross", "Major = ", "Year = ", "--rule best"],
    );

    let courses =
        Input::new("courses.csv", "Course,Seats,Slot\nlogic,9,Mon\nlatin,9,Mon\njazz,9,Tue\n");
    let timetable = left("Name,1,2,3\na,latin,logic,jazz\n")
        .capacity(Side::Left, 2)
        .capacities(None, courses)
        .quota("Slot", None, 1);
    assert_eq!(outcome(timetable, Rule::Popular), ["a-latin", "a-jazz"]);
}

#[test]
fn supervisors_share_their_load_over_their_projects() {
    let tables = || {
        left("Name,Rank,1,2\na,1,p,q\nb,2,p,q\nc,3,q,r\n")
            .capacities(
                None,
                Input::new(
                    "projects.csv",
                    "Project,Capacity,Supervisor\np,1,Kim\nq,2,Kim\nr,1,Lee\n",
                ),
            )
            .supervisors(Input::new("loads.csv", "Name,Load\nLee,1\nKim,2\n"))
    };
    assert_eq!(outcome(tables().rank_by("Rank"), Rule::Stable), ["a-p", "b-q", "c-r"]);
    let own_lists = || {
        tables().preferences(Side::Right, Input::new("", "Supervisor,1,2,3\nKim,c,b,a\nLee,a,c\n"))
    };
    assert_eq!(outcome(own_lists(), Rule::Stable), ["b-p", "c-q"]);
    let glasgow = description(
        "3 3 2\na p q\nb p q\nc q r\np 1 Kim\nq 2 Kim\nr 1 Lee\nLee 1 a c\nKim 2 c b a\n",
    )
    .unwrap();
    assert_eq!(json(&own_lists().read().unwrap()), json(&glasgow));

    let market = Market::new(tables().rank_by("Rank").read().unwrap(), Ties::Refuse).unwrap();
    let allocation = crate::common::allocated(&market, Rule::Stable, Side::Left);
    let csv = crate::common::csv(&allocation);
    assert_eq!(csv, "left,right,left_rank,right_rank\na,p,1,1\nb,q,2,2\nc,r,2,1\n");
    assert_eq!(
        market.read_matching(Input::new("", csv)).unwrap().pairs(),
        allocation.matching().pairs()
    );
    assert_eq!(description(&json(&glasgow)).unwrap(), glasgow);
}

#[test]
fn a_forbidden_pair_is_never_matched_and_keeps_the_ranks() {
    let forbid = |text: &str| {
        crate::common::forbidding(description(MARKET).unwrap(), Input::new("no.csv", text))
    };
    let forbidden = forbid("Student,Workshop\nzoë,Dance\nOla,Dance\n").unwrap();
    assert_notes(&forbidden, &["forbade 1 pair; 1 row named a pair"]);
    assert_eq!(description(&json(&forbidden)).unwrap(), forbidden);
    let market = Market::new(forbidden, Ties::Refuse).unwrap();
    let first = market.solve(Rule::Stable, Side::Left).unwrap().matching().iter().next().unwrap();
    assert_eq!((market.label(first, Side::Right), market.rank(first, Side::Left)), ("Café", 2));
    assert_says(forbid("Zoe,Dance\n"), &["no.csv: row 1, column A", "did you mean \"Zoë\"?"]);
}
