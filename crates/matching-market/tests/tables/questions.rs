//! A reading stands on strong evidence alone. Anything else is one of a few questions.

use matching_market::reading::{Question, TableKind};

use super::*;

/// Answers each question with the remedy that has these words. Gives the kinds of the questions, and the lists.
#[track_caller]
fn answering(mut tables: Tables, answers: &[&str]) -> (Vec<&'static str>, Vec<String>) {
    let mut kinds = Vec::new();
    for words in answers {
        let stop = tables.clone().read().unwrap_err();
        let answer = stop
            .remedies()
            .iter()
            .find(|it| format!("{} {}", it.case(), it.reading()).contains(words));
        let answer = answer.unwrap_or_else(|| panic!("{stop}\nlacks {words}"));
        assert!(answer.preview().contains("gives"), "{stop}");
        kinds.push(stop.question().unwrap().kind());
        tables = tables.reading(answer.reading().clone());
    }
    (kinds, lists_of(tables, Side::Left).unwrap_or_else(|stop| panic!("{stop}")))
}

#[test]
fn headings_in_an_unknown_language_are_asked_about() {
    let form = "氏名,ふりがな,組,甲,乙\n青,あお,1組,陶芸,合唱\n赤,あか,1組,合唱,弓道\n緑,みどり,2組,弓道,陶芸\n";
    let (kinds, lists) = answering(left(form), &["choices=甲:乙", "name=氏名"]);
    assert_eq!(kinds, ["preferences", "names"]);
    assert_eq!(lists[2], "緑: 弓道 > 陶芸");

    let (kinds, lists) = answering(left("甲,乙,丙\n青,陶芸,合唱\n"), &["left=1", "choices=乙:丙"]);
    assert_eq!(
        (kinds, lists),
        (vec!["headings", "preferences"], vec!["青: 陶芸 > 合唱".to_owned()])
    );
}

#[test]
fn bare_numbers_lose_neither_their_first_row_nor_their_first_column() {
    let (kinds, lists) =
        answering(left("2,1,3\n1,3,2\n2,3,1\n"), &["left=0", "name=#", "ranks=A:C"]);
    assert_eq!(kinds, ["headings", "names", "preferences"]);
    assert_eq!(lists, ["1: B > A > C", "2: A > C > B", "3: C > A > B"]);
}

#[test]
fn all_the_words_of_a_scale_are_one_question() {
    let form = "Name,Mon,Tue,Wed\nAda,Conflict,Available but not preferred,Preferred\nBen,Preferred,Preferred,Conflict\nCy,Conflict,Conflict,Preferred\n";
    let (kinds, lists) = answering(left(form), &["ranks=Mon:Wed", "not this one"]);
    assert_eq!(kinds, ["preferences", "meaning"]);
    assert_eq!(lists, ["Ada: Wed > Tue", "Ben: Mon = Tue", "Cy: Wed"]);

    let stop = stating(left(form), "--column left.scores=B:D").read().unwrap_err();
    assert_eq!(
        stop.question().unwrap().words(),
        ["Preferred", "Available but not preferred", "Conflict"]
    );
    assert!(stop.remedies()[1].preview().ends_with("Ada: Wed > Tue > Mon"), "{stop}");
}

#[test]
fn names_in_one_cell_are_a_ranking_only_if_something_says_so() {
    let form = || left("Name,Labs\nAda,x;y\n").capacities(None, Input::new("", "x,1\ny,1"));
    assert_eq!(
        form().read().unwrap_err().question(),
        Some(&Question::Preferences(TableKind::Left.into()))
    );
    assert_eq!(answering(form(), &["as a ranking"]).1, ["Ada: x > y"]);
    assert_eq!(answering(form(), &["as tied"]).1, ["Ada: x = y"]);
}

#[test]
fn each_of_several_rankings_in_a_form_is_offered() {
    let form =
        "Name,Mon: 1st choice,Mon: 2nd choice,Tue: 1st choice,Tue: 2nd choice\nAda,x,y,y,z\n";
    assert_eq!(answering(left(form), &["Mon: 1st"]).1, ["Ada: x > y"]);
    assert_eq!(answering(left(form), &["Tue: 1st"]).1, ["Ada: y > z"]);
}

#[test]
fn an_answer_leaves_the_other_checks_in_force() {
    let veto = left("Name,Keen,Fine,Never\nAda,x,y,z\nBen,y,z,x\n");
    assert_eq!(answering(veto, &["choices=Keen:Fine", "veto=Never"]).0, ["preferences"; 2]);

    let remark = stating(
        left("Ada,x,y\n# late answers\nBen,y,x\n"),
        "--header-rows left=0 --column left.name=A",
    );
    assert_eq!(answering(remark.clone(), &["leave out"]).1, ["Ada: x > y", "Ben: y > x"]);
    assert_eq!(answering(remark, &["are answers"]).1.len(), 3);

    let pairs = stating(left("名,所,位\na,x,2\na,y,1\na,z,3\nb,x,1\n"), "--column left.partner=B");
    assert_eq!(answering(pairs.clone(), &["1 is best"]).1, ["a: y > x > z", "b: x"]);
    assert_eq!(answering(pairs, &["row first"]).1, ["a: x > y > z", "b: x"]);
}

#[test]
fn a_number_beside_a_bare_list_is_not_passed_over() {
    let right = Input::new("right.csv", "x,2,Ada,Ben\ny,3,Ben,Ada\n");
    let tables = left("Name,Choice 1,Choice 2\nAda,x,y\nBen,x,y\n").preferences(Side::Right, right);
    let tables = with_first_answers(stating(tables, "--header-rows right=0"), 1);
    assert_eq!(tables.inspect().unwrap().agents(Side::Right).last().unwrap().capacity, Some(3));
}

#[test]
fn a_name_may_be_someone_elses() {
    for headings in ["Parent's name,Child's name", "Name des Lehrers,Kind", "Tutor name,Student"] {
        let form = format!("{headings},Choice 1\nMr V,Ada,Art\nMr W,Ben,Band\n");
        let child = format!("name={}", headings.split_once(',').unwrap().1);
        assert_eq!(answering(left(form), &[&child]).1, ["Ada: Art", "Ben: Band"]);
    }
}

#[test]
fn what_stands_beside_a_grid_is_no_option() {
    for (form, first) in [
        ("Name,Siblings,A,B,C,Klasse\nAda,1,1st,2nd,,5\nBen,2,,1st,2nd,6\n", "Ada: A > B"),
        ("Name,A,B,C,Paid\nAda,yes,no,yes,yes\nBen,no,yes,no,no\n", "Ada: A = C"),
        ("Name,A,B,C,Mean\nAda,0.5,0.1,0,0.2\nBen,0.1,0.8,0.3,0.4\n", "Ada: A > B"),
    ] {
        assert_eq!(answering(left(form), &["=A:C"]).1[0], first);
    }
}

#[test]
fn rows_and_blocks_that_are_nobodys_answer_are_noticed() {
    let grid = "Name,Art,Band\nAda,0.5,0.1\nBen,0.1,0.9\nMean,0.3,0.5\n";
    assert_lists(left(grid), &["Ada: Art > Band", "Ben: Band > Art"]);
    let divided = "Name,Choice 1\nAda,Art\nClass 7B,\nBen,Band\n";
    assert_eq!(answering(left(divided), &["leave out"]).1, ["Ada: Art", "Ben: Band"]);
    let stop = left("Name,Choice 1,,Name,Choice 1\nAda,Art,,Ben,Band\n").read().unwrap_err();
    assert!(stop.to_string().contains("side by side"), "{stop}");
}

#[test]
fn a_forms_options_may_be_numbered() {
    let form = "Name,Rank the labs [Lab 1],Rank the labs [Lab 2],Rank the labs [Lab 3]\nCy,3,1,2\n";
    assert_lists(left(form), &["Cy: Lab 2 > Lab 3 > Lab 1"]);
}

#[test]
fn declared_places_take_no_right_answer_away() {
    let declared = |form| left(form).capacities(None, Input::new("", "Art,1\nBand,1\n"));
    for (form, answer) in [
        ("Student,Project,Bid\nAda,Art,20\nAda,Band,80\nBen,Art,35\nBen,Band,5\n", "scores=Bid"),
        ("Name,Art,Band,Room,Klasse\nAda,2,1,R1,5\nBen,1,2,R2,6\n", "ranks=Art:Band"),
        ("Name,Backup,Favourite\nAda,Art,Band\nBen,Band,Art\n", r#""Favourite" to "Backup""#),
        ("Name,Bisher,Erstwunsch,Zweitwunsch\nAda,Art,Band,Art\n", "ignore=Bisher"),
    ] {
        assert_eq!(answering(declared(form), &[answer]).1[0], "Ada: Band > Art");
    }
}

#[test]
fn a_usual_scale_has_its_order_offered() {
    let form = "Name,A,B,C\nAda,Good,Poor,Excellent\nBen,Fair,Good,Poor\n";
    assert_eq!(answering(left(form), &["words give", "the order"]).1[0], "Ada: C > A > B");
    let form = "Name,A,B,C\nAda,✓,✗,✓\nBen,✗,✓,✗\n";
    assert_eq!(answering(left(form), &["words give", "not this one"]).1[0], "Ada: A = C");
}

#[test]
fn a_stated_column_of_bids_beside_repeated_names_is_about_pairs() {
    let bids = left("Reviewer,Paper,Bid\nAda,x,maybe\nAda,y,yes\nBen,x,yes\nBen,y,maybe\n");
    let stated = stating(bids, "--column left.scores=Bid --value yes=2 --value maybe=1");
    assert_lists(stated, &["Ada: y > x", "Ben: x > y"]);
}
