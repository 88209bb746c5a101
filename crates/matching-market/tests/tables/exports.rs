//! Forms as their tools export them, each with and without a table that declares the places.

use super::*;

const EXPORTS: [(&str, &str); 11] = [
    (
        "Google Forms",
        "Timestamp,Email Address,Score,Your name,Rank the labs [Kiln],Rank the labs [Loom],Anything else?
2026/10/01 9:00:00 AM GMT+2,a@example.org,,Ada,1st,2nd,\n2026/10/01 9:05:00 AM GMT+2,b@example.org,,Ben,2nd,1st,no\n",
    ),
    (
        "Microsoft Forms, anonymous",
        "ID,Start time,Completion time,Email,Name,Last modified time,What shall we call you?,Put the labs in order
1,10/1/26 9:00,10/1/26 9:01,anonymous,,,Ada,Kiln;Loom;\n2,10/1/26 9:05,10/1/26 9:06,anonymous,,,Ben,Loom;Kiln;\n",
    ),
    (
        "Microsoft Forms, a quiz",
        "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,First choice,Points - First choice,Feedback - First choice,\
Second choice,Points - Second choice,Feedback - Second choice
1,10/1/26 9:00,10/1/26 9:01,a@example.org,Ada,0,,Kiln,,,Loom,,\n2,10/1/26 9:05,10/1/26 9:06,b@example.org,Ben,0,,Loom,,,Kiln,,\n",
    ),
    (
        "Qualtrics",
        r#"StartDate,Progress,Finished,ResponseId,Q1,Q2_1,Q2_2
Start Date,Progress,Finished,Response ID,Your name,Please rank the labs - Kiln,Please rank the labs - Loom
"{""ImportId"":""startDate""}","{""ImportId"":""progress""}","{""ImportId"":""finished""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID1""}","{""ImportId"":""QID2_1""}","{""ImportId"":""QID2_2""}"
2026-10-01 09:00:00,100,True,R_1,Ada,1,2
2026-10-01 09:01:00,0,False,R_2,,,
2026-10-01 09:05:00,100,True,R_3,Ben,2,1
"#,
    ),
    (
        "Qualtrics, as in its workbooks",
        "StartDate,EndDate,Status,ResponseId,Q1,Q2,Q3\nStart Date,End Date,Response Type,Response ID,Your name,First choice,Second choice
2026-10-01,2026-10-01,IP Address,R_1,Ada,Kiln,Loom\n2026-10-01,2026-10-01,IP Address,R_3,Ben,Loom,Kiln\n",
    ),
    (
        "SurveyMonkey",
        "Respondent ID,Collector ID,Start Date,Your name,Rank the labs,,Remarks\n,,,Open-Ended Response,Kiln,Loom,Open-Ended Response
11,45,10/01/2026 09:00:00 AM,Ada,1,2,\n12,45,10/01/2026 09:00:00 AM,,,,\n13,45,10/01/2026 09:05:00 AM,Ben,2,1,hi\n",
    ),
    (
        "LimeSurvey",
        "Response ID,Date submitted,Last page,Start language,Seed,Your name,Order the labs [Ranking 1],Order the labs [Ranking 2]
1,2026-10-01 09:00:00,1,en,1840,Ada,Kiln,Loom\n2,,,en,977,,,\n3,2026-10-01 09:05:00,1,en,53,Ben,Loom,Kiln\n",
    ),
    (
        "LimeSurvey, with codes",
        "id,submitdate,lastpage,startlanguage,seed,name,labs[1],labs[2]\n1,2026-10-01,1,en,1840,Ada,Kiln,Loom\n3,2026-10-01,1,en,53,Ben,Loom,Kiln\n",
    ),
    (
        "Moodle, a questionnaire",
        "Response,Submitted on:,Institution,Department,Course,Group,ID,Full name,Username,Q01_Rank->Kiln,Q01_Rank->Loom
7,01/10/2026 09:00:00,,,Crafts,,,Ada,ada,1,2\n9,01/10/2026 09:05:00,,,Crafts,,,Ben,ben,2,1\n",
    ),
    (
        "Moodle, feedback",
        "User full name,Groups,Email address,Date,(c1) First choice,(c2) Second choice
Ada,A,a@example.org,\"Thursday, 1 October 2026, 9:00 AM\",Kiln,Loom\nBen,A,b@example.org,\"Thursday, 1 October 2026, 9:05 AM\",Loom,Kiln\n",
    ),
    (
        "PrefLib",
        "# DATA TYPE: soc\n# ALTERNATIVE NAME 1: Kiln\n# ALTERNATIVE NAME 2: Loom\n1: 1,2\n1: 2,1\n",
    ),
];

#[test]
fn each_tool_s_export_is_read_as_it_comes() {
    for (tool, text) in EXPORTS {
        let [a, b] = if tool == "PrefLib" { ["1", "2"] } else { ["Ada", "Ben"] };
        let expected = vec![format!("{a}: Kiln > Loom"), format!("{b}: Loom > Kiln")];
        let seats = Input::new("seats.csv", "Lab,Seats\nKiln,1\nLoom,1\n");
        for tables in [left(text), left(text).capacities(None, seats)] {
            let lists = lists_of(tables.clone(), Side::Left).map_err(|error| error.to_string());
            assert_eq!(lists, Ok(expected.clone()), "{tool}");
            let saved = tables.clone().inspect().unwrap().reading().clone();
            assert_eq!(lists_of(tables.reading(saved), Side::Left), Ok(expected.clone()), "{tool}");
        }
    }
}

#[test]
fn only_a_response_without_name_and_choices_is_skipped() {
    assert_notes(&left(EXPORTS[5].1).read().unwrap(), &["skipped 1 abandoned response", "row 4"]);
    assert_says(
        left(EXPORTS[5].1.replace("AM,,,,", "AM,,1,,")).read(),
        &["row 4, column D", "missing"],
    );
}

#[test]
fn timestamps_order_the_applicants_unless_day_and_month_are_in_doubt() {
    let order = |a: &str, b: &str| {
        left(format!("Name,When,Choice 1\na,\"{a}\",x\nb,\"{b}\",x\n")).rank_by("When")
    };
    for (later, earlier) in [
        ("2026-10-02T09:05:00Z", "2026-10-02T10:00:00+02:00"),
        ("2026/10/01 1:00:00 PM GMT+2", "2026/10/01 12:59:00 PM GMT+2"),
        ("01/11/2026 09:00", "31/10/2026 09:00"),
        ("11/01/26", "10/31/26"),
        ("01.02.2026 10:00", "01.02.2026 9:59"),
        ("Monday, 2 November 2026, 9:00 AM", "Friday, 30 October 2026, 9:00 PM"),
        ("10:00", "9:30"),
    ] {
        assert_eq!(lists_of(order(later, earlier), Side::Right).unwrap(), ["x: b > a"], "{later}");
    }
    let doubtful = || order("01/02/2026", "02/01/2026");
    assert_says(doubtful().read(), &["--dates day-first", "--dates month-first"]);
    assert_eq!(outcome(stating(doubtful(), "--dates day-first"), Rule::Stable), ["b-x"]);
    assert_eq!(outcome(stating(doubtful(), "--dates month-first"), Rule::Stable), ["a-x"]);
    assert_says(order("2026-10-01", "soon").read(), &["row 3", "\"soon\" is not a date"]);
}

#[test]
fn preflib_s_ties_and_unranked_alternatives_are_kept() {
    let head = "# DATA TYPE: toi\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: a, b\n# ALTERNATIVE NAME 2: c\n# ALTERNATIVE NAME 3: d\n";
    let file =
        |orders: &str| Tables::new().market(Input::new("votes.toi", format!("{head}{orders}")));
    assert_lists(file("2: {2,1}\n1: 1\n"), &["1: c = a, b", "2: c = a, b", "3: a, b"]);
    assert_eq!(lists_of(file("3: 1\n"), Side::Right).unwrap().len(), 3);
    assert_says(file("2: 1\n").read(), &["line 2", "promises 3 voters"]);
    assert_says(file("3: {1,2\n").read(), &["line 6"]);
}

#[test]
fn the_partition_format_s_variants_are_read() {
    let file = |list: &str, more: &str| {
        let start = "@ PartitionA\na (2) ;\n@ End\n@PartitionB\nx, y, z ;\n@End\n";
        description(&format!(
            "{start}@PreferenceListsA\na : {list} ;\n@End\n@PreferenceListsB\nx : a ; y : a ; z : a ;\n@End\n{more}"
        ))
    };
    assert_eq!(file("[x, y], z", "").unwrap(), file("(x, y), z", "").unwrap());
    let classified = file("x, y, z", "@ClassificationA\na : {(x, y) - 1} ;\n@End\n").unwrap();
    assert_eq!(
        solved(&Market::new(classified, Ties::Refuse).unwrap(), Rule::Stable, Side::Left),
        ["a-x", "a-z"]
    );
    let warnings = |text: &str| MarketFormat::Partition.warnings(&left(text).read().unwrap());
    assert!(warnings("Name,Choice 1\na_1,x\n")[0].to_string().contains("reject \"a_1\""));
    assert_eq!(warnings("Name,Choice 1\na1,x\n"), []);
}
