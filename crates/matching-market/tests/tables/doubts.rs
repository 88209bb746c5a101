//! Headings and rows that invite a misreading.

use super::*;

const WISHES: &str = "Name,Choice 1,Choice 2\na,x,y\nb,x,\n";

fn seats(text: &str) -> Tables {
    left(WISHES).capacities(None, Input::new("seats.csv", text))
}

fn limits(tables: Tables, side: Side, name: &str) -> (Option<usize>, usize) {
    let market = Market::new(tables.read().unwrap(), Ties::Listed).unwrap();
    let agent = market.find(side, name).unwrap();
    (market.capacity(side, agent), market.core().minimum(side, agent))
}

#[test]
fn a_limit_on_something_else_is_no_capacity() {
    for question in ["Maximum team size", "Max hours per week"] {
        let form = || left(format!("Name,Choice 1,Choice 2,{question}\na,x,y,3\n"));
        assert_eq!(limits(form(), Side::Left, "a"), (Some(1), 0));
        assert_notes(
            &form().read().unwrap(),
            &[&format!("ignored the numbers under \"{question}\"")],
        );
    }
    for (headings, expected) in [
        ("Seats taken,Seats left", (Some(5), 0)),
        ("Minimum grade,Seats", (Some(5), 0)),
        ("Minimum number of students,Number of students", (Some(5), 2)),
        ("Min team size,Max team size", (Some(5), 2)),
    ] {
        assert_eq!(
            limits(seats(&format!("Lab,{headings}\nx,2,5\ny,1,1")), Side::Right, "x"),
            expected,
            "{headings}"
        );
    }
    for headings in ["Students,Max budget", "Seats,Capacity"] {
        assert_says(seats(&format!("Lab,{headings}\nx,2,5\ny,1,1")).read(), &["several columns"]);
    }
    assert_eq!(limits(seats("Code,Title,Seats\nP1,x,4\nP2,y,1"), Side::Right, "x"), (Some(4), 0));
}

#[test]
fn namesakes_are_not_taken_for_one_person() {
    let parts = "Timestamp,First name,Last name,Choice 1\n9:00,Anna,Smith,x\n9:05,Anna,Jones,y\n";
    assert_eq!(outcome(left(parts), Rule::Stable), ["Anna Smith-x", "Anna Jones-y"]);
    assert_eq!(outcome(left(parts).id_column("Last name"), Rule::Stable), ["Smith-x", "Jones-y"]);
    let twins = "Email,Full name,Choice 1\nw1@example.org,Wei,x\nw2@example.org,Wei,y\n";
    assert_says(left(twins).read(), &["row 3", "--column left.name=Email"]);
    assert_eq!(outcome(left(twins).id_column("Email"), Rule::Stable).len(), 2);
    assert_eq!(outcome(left(twins).ignore_column("Email"), Rule::Stable), ["Wei-y"]);
}

#[test]
fn the_best_choice_is_never_lost() {
    let grid = |scale: &str| {
        left(format!("Name,Rank them ({scale}) [x],Rank them ({scale}) [y]\na,5,1\n"))
    };
    assert_eq!(outcome(grid("5 = most preferred"), Rule::Stable), ["a-x"]);
    assert_eq!(outcome(grid("5 = most preferred").layout(Layout::Scores), Rule::Stable), ["a-x"]);
    assert_eq!(outcome(grid("1 = best; 5 = least favourite"), Rule::Stable), ["a-y"]);
    assert_eq!(outcome(left("Name,Top choice,Second choice\na,x,y\n"), Rule::Stable), ["a-x"]);
    assert_says(
        left("Name,First choice,Backup choice\na,x,y\n").read(),
        &["column C", "--column \"left.choices=First choice:Backup choice\""],
    );
    assert_says(
        left("Name,Dream,Second choice\na,x,y\n").read(),
        &["left.choices=Dream:Second choice"],
    );
}

#[test]
fn someone_without_a_row_is_told_from_a_slip() {
    let graded = |rows: &str| {
        left(WISHES)
            .attributes(None, Input::new("class.csv", format!("Name,Grade\n{rows}")))
            .grade_by("Grade")
    };
    assert_notes(&graded("a,6\nzed,9\nb,7").read().unwrap(), &["ignored 1 row", "\"zed\""]);
    assert_says(graded("a,6\nzed,9\nbb,7").read(), &["row 4", "did you mean \"b\"?"]);
    assert_says(graded("a,B\nb,A+").read(), &["row 2", "letter grades"]);
    let ranked = |rows: &str| {
        seats("x,1\ny,1").preferences(Side::Right, Input::new("", format!("Lab,Choice 1\n{rows}")))
    };
    assert_eq!(outcome(ranked("x,b"), Rule::Stable), ["b-x"]);
    assert_says(ranked("x,b\nyy,a").read(), &["no place named \"y\""]);
}

#[test]
fn the_place_may_come_before_the_applicant() {
    let swapped = || Input::new("", "Lab,Student\nx,a\n");
    let market = Market::new(left(WISHES).read().unwrap(), Ties::Listed).unwrap();
    assert_eq!(
        crate::common::pairs(&market, market.read_matching(swapped()).unwrap().pairs()),
        ["a-x"]
    );
    let market = Market::new(
        crate::common::forbidding(left(WISHES).read().unwrap(), swapped()).unwrap(),
        Ties::Listed,
    )
    .unwrap();
    assert_eq!(solved(&market, Rule::Stable, Side::Left), ["a-y", "b-x"]);
}

#[test]
fn a_class_list_and_a_sheet_of_information_are_no_preferences() {
    let book = |extra: &str| {
        let sheets = [
            ("Students", "Name,Grade,Major\na,6,Art\nb,7,Art"),
            ("Responses", WISHES),
            ("Project info", "Project,Seats,Room\nx,1,A\ny,3,B"),
            ("Late", extra),
        ];
        let mut book = rust_xlsxwriter::Workbook::new();
        for (name, text) in sheets {
            book.add_worksheet()
                .set_name(name)
                .unwrap()
                .write_row_matrix(0, 0, text.lines().map(|line| line.split(',')))
                .unwrap();
        }
        Tables::new().market(Input::new("book", book.save_to_buffer().unwrap()))
    };
    assert_eq!(outcome(book("").grade_by("Grade"), Rule::Stable), ["a-y", "b-x"]);
    assert_eq!(limits(book(""), Side::Right, "y"), (Some(3), 0));
    assert_says(
        book("Name,Choice 1\nc,x").read(),
        &["taken for preferences are \"Responses\", \"Late\""],
    );
}

#[test]
fn two_people_with_one_name_in_part_are_never_merged() {
    assert_lists(left("Nom,Prénom,Choix 1\nLee,Ada,x\nLee,Cy,y\n"), &["Ada Lee: x", "Cy Lee: y"]);
    for headings in ["Name,Vorname", "Nombre,Apellidos"] {
        assert_says(
            left(format!("{headings},Choice 1\nLee,Ada,x\nLee,Cy,y\nFox,Bo,x\n")).read(),
            &["if they are two people"],
        );
    }
    let siblings = "Parent name,Child name,Choice 1\nLee,Ada,x\nLee,Cy,y\nFox,Bo,x\n";
    assert_says(left(siblings).read(), &[r#"if the names are under "Child name""#]);
}

#[test]
fn a_question_that_turns_its_verb_round_is_followed_or_stops() {
    let grid = |question: &str| left(format!("Name,{question} [x],{question} [y]\na,1,2\n"));
    assert_lists(grid("Rating (lower is better)"), &["a: x > y"]);
    assert_lists(grid("Rank from most to least preferred"), &["a: x > y"]);
    for question in ["Rank from least to most preferred", "Rate how much you dislike it"] {
        assert_says(grid(question).read(), &["if 1 is best"]);
    }
    assert_says(
        left("Name,Unavailable [x],Unavailable [y]\na,1,\n").read(),
        &["found no preferences"],
    );
}

#[test]
fn the_order_of_rows_or_of_ticks_is_not_taken_for_a_ranking() {
    let pairs = |cells: &str| left(format!("Student,Project,{cells}\n"));
    assert_lists(with_first_answers(pairs("Priority\na,x,Low\na,y,High"), 1), &["a: y > x"]);
    assert_lists(with_first_answers(pairs("Willing\na,x,No\na,y,Yes"), 2), &["a: y"]);
    assert_says(
        left("Project,Student,Rank\nx,a,2\ny,a,1\nx,b,1\n").read(),
        &["--column left.name=Student"],
    );
    let ticks = left("Name,Which would you do? (tick all)\na,x;y\n")
        .capacities(None, Input::new("", "x,1\ny,1"));
    assert_lists(ticks, &["a: x = y"]);
    assert_says(left("Student,Project,Cost\na,x,10\na,y,0\n").read(), &["left.costs=Cost"]);
    assert!(left("Name,Workshop,Vegetarian,Photos\na,x,No,Yes\nb,y,Yes,Yes\n").read().is_err());
    assert_lists(left("Name,Preferences\na,x > y = z\n"), &["a: x > y = z"]);
    assert_lists(left("Name,Choice\na,\"x, y\"\n"), &["a: x, y"]);
}

#[test]
fn columns_and_rows_that_are_no_choices_are_told_from_those_that_are() {
    assert_lists(left("Name,Choice 1,Friend 1,Friend 2\na,x,b,c\nb,y,a,c\n"), &["a: x", "b: y"]);
    assert_lists(left("Name,Zweitwunsch,Erstwunsch\na,x,y\n"), &["a: y > x"]);
    assert_lists(left("Name,Choice 1\na,x\nb,y\nTotal,2\n"), &["a: x", "b: y"]);
    assert_says(
        left("Status,Name,Choice 1\nSurvey Preview,test,x\nIP Address,a,y\n").read(),
        &["--row left.ignore=test"],
    );
    let right = Input::new("", "Lab,Number of students,Choice 1\nx,2,a\ny,3,a\n");
    assert_eq!(
        limits(left(WISHES).preferences(Side::Right, right), Side::Right, "y"),
        (Some(3), 0)
    );
}

#[test]
fn a_sign_stops_a_guess_and_only_warns_of_what_was_stated() {
    let grid = || left("Name,slots,Mon,Tue,Wed\nAda,2,-5,1,2\nBen,1,1,2,1\n");
    let stop = grid().read().unwrap_err();
    assert_eq!(stop.remedies()[0].reading().to_string(), "--column left.capacity=slots\n");

    let stated = stating(grid(), "--column left.scores=B:E");
    let word = stated.clone().read().unwrap_err().remedies()[1].clone();
    assert_eq!(word.preview(), "gives 4 places; Ada: slots = Wed > Tue");
    let market = stated.reading(word.reading().clone()).read().unwrap();
    assert_notes(&market, &["warning: left.csv: row 1, column B: the column \"slots\""]);
}

#[test]
fn places_that_no_table_declares_are_named() {
    let market = left(LISTS).read().unwrap();
    assert_notes(
        &market,
        &[r#"3 places: "Dance", "Café", "Film, stills""#, "Zoë: Dance > Café > Film"],
    );
    let rows =
        String::from_iter((0..40).map(|at| format!("s{at},p{},p{}\n", at % 10, (at + 1) % 10)));
    let market = left(format!("Name,Choice 1,Choice 2\n{rows}Zed,p1,tbd\n")).read().unwrap();
    assert_notes(&market, &[r#"11 places: the least chosen are "tbd" (1), "p0" (8)"#]);
    assert!(!notes(&three([LISTS, RIGHT, SEATS]).read().unwrap()).contains("no table declares"));
}

#[test]
fn decimals_alone_do_not_say_which_end_is_best() {
    let grid = |file: &str, cells: &str| {
        let text = format!("Name,North,South\nAda,{cells}\n");
        Tables::new().preferences(Side::Left, Input::new(file, text))
    };
    for (file, cells) in [
        ("a.csv", "9.4,1.2"),
        ("a.csv", "9.5,1"),
        ("distances.csv", "0.9,0.1"),
        ("travel time.csv", "9.5,1"),
    ] {
        assert_says(grid(file, cells).read(), &["if lower is better", "Ada: South > North"]);
    }
    for (file, cells) in [("scores.csv", "9.4,1.2"), ("a.csv", "0.9,0.1")] {
        assert_lists(grid(file, cells), &["Ada: North > South"]);
    }
}

#[test]
fn an_order_and_a_quota_name_columns_as_statements_do() {
    let form = || left("Name,Choice 1,Year,Mark\nAda,x,1,9\nBen,x,2,5\nCy,x,2,7\n");
    let order = |tables: Tables| lists_of(tables, Side::Right).unwrap().remove(0);
    assert_eq!(order(form().grade_by("D")), "x: Ada > Cy > Ben");
    assert_eq!(order(form().grade_by("Year,D")), "x: Cy > Ben > Ada");
    assert_eq!(order(form().rank_by("Year, Mark")), "x: Ada > Ben > Cy");
    assert_eq!(
        outcome(form().capacity(Side::Right, 3).quota("C", None, 1), Rule::Stable),
        ["Ada-x", "Ben-x"]
    );

    let class = Input::new("class.csv", "Name,\"Year,Mark\",Age\nAda,2,9\nBen,3,8\nCy,1,7\n");
    let both = || form().roster(class.clone());
    assert_eq!(order(both().grade_by("Year,Mark")), "x: Ben > Ada > Cy");
    assert_eq!(order(both().rank_by("roster.C")), "x: Cy > Ben > Ada");
    assert_says(both().rank_by("C").read(), &["left.C, roster.C"]);
}

#[test]
fn guessed_sides_are_tried_both_ways() {
    let files = [
        Input::new("classes.csv", "Class,Favorite,Veto\nPottery,Ina,Uma\nWeaving,Ina,Otto\n"),
        Input::new(
            "tutors.csv",
            "Tutor,Choice 1,Choice 2\nIna,Pottery,Weaving\nOtto,Weaving,Pottery\nUma,Weaving,\n",
        ),
    ];
    let roles = matching_market::Source::guess_roles(files).into_iter();
    let roles = Vec::from_iter(roles.map(|file| file.unwrap()[0].key.unwrap().name()));
    assert_eq!(roles, ["right", "left"]);
}
