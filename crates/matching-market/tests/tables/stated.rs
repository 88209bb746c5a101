//! Statements: each has its effect, or is an error.

use super::*;

const GRID: &str = "Name,Kiln,Loom,Stop\nAda,1,3,2\nBen,2,1,\n";

#[test]
fn columns_are_told_by_heading_letter_range_or_pattern() {
    let form = || left("Who,C,Pick 10,Pick 2,B\na,w,x,y,z\n");
    for (columns, list) in [
        ("C", "w"),
        ("$C", "x"),
        ("pick 2", "y"),
        ("Pick *", "y > x"),
        ("B:Pick 10", "z > y > x"),
        ("D:ZZ", "y > z"),
    ] {
        assert_lists(
            stating(form(), &format!("--column 'left.choices={columns}'")),
            &[&format!("a: {list}")],
        );
    }
    assert_lists(
        stating(form(), "--column left.choices=C:B --column 'left.ignore=Pick*'"),
        &["a: w > z"],
    );
    assert_lists(
        stating(form(), "--column left.name=A --column left.name=E --column left.choices=D"),
        &["a z: y"],
    );
    assert_lists(
        stating(form(), "--column 'left.name=#' --column left.choices=A --header-rows left=0"),
        &["1: Who", "2: a"],
    );
}

#[test]
fn a_statement_that_cannot_be_honoured_is_an_error() {
    for (options, cause) in [
        ("--column left.ranks=Klin", "did you mean \"Kiln\"?"),
        ("--column left.ranks=G", "the columns A to D"),
        ("--column right.ranks=B", "there is no table right"),
        ("--column left.ranks=B --column left.scores=C", "both ranks and scores"),
        ("--column left.ranks=B --column left.name=B", "two roles"),
        ("--column left.ranks=B:C --column left.weight=D", "needs a column with the role partner"),
        ("--column left.supervisor=B", "no use for the role"),
        ("--column left.ranks=B:D --alias Oven=Kiln", "no table has the name \"Oven\""),
        ("--column left.ranks=B:D --cutoff Nothing", "no table has that option"),
        ("--column left.choices=B:D --value Good=1", "no table has ranks or scores"),
        ("--column left.ranks=B:D --dates day-first", "without --rank-by"),
        ("--column left.ranks=B:D --row left.ignore=Cy", "no row is named \"Cy\""),
        ("--value a=1 --value A=2", "goes against"),
        ("--header-rows left=9", "no data is left"),
    ] {
        assert_says(stating(left(GRID), options).read(), &[cause]);
    }
    let forced =
        stating(left(GRID), "--column left.ranks=B:D").side_layout(Side::Left, Layout::Scores);
    assert_says(forced.read(), &["--left-layout says scores"]);
    let market = Tables::new().market(Input::new("m.json", MARKET));
    assert_says(stating(market, "--cutoff Dance").read(), &["do not apply"]);
}

#[test]
fn a_cutoff_ends_a_list_in_every_layout() {
    for text in [
        GRID,
        "Name,Choice 1,Choice 2,Choice 3\nAda,Kiln,Stop,Loom\nBen,Loom,Kiln,\n",
        "Name,Ranking\nAda,Kiln;Stop;Loom\nBen,Loom;Kiln\n",
        "Name,Lab,Rank\nAda,Loom,3\nAda,Stop,2\nAda,Kiln,1\nBen,Loom,1\nBen,Kiln,2\n",
    ] {
        let tables = stating(left(text).layout(Layout::Ranks), "--cutoff stop");
        assert_lists(tables.clone(), &["Ada: Kiln", "Ben: Loom > Kiln"]);
        assert_eq!(lists_of(tables, Side::Right).unwrap().len(), 2, "{text}");
    }
}

#[test]
fn words_and_aliases_stand_for_numbers_and_names() {
    let form = left("Name,Rate [Oven],Rate [Loom]\nAda,keen,-1\nB. Li,0,keen\n");
    let tables =
        stating(form, "--value Keen=5 --acceptable=-1 --alias oven=Kiln --alias 'B. Li=Ben'");
    assert_lists(tables.clone(), &["Ada: Kiln > Loom", "Ben: Loom"]);
    assert_lists(stating(tables, "--acceptable 0"), &["Ada: Kiln > Loom", "Ben: Loom > Kiln"]);
    let error = left("Name,Rank [Kiln],Rank [Loom]\nAda,1,if need be\n").read().unwrap_err();
    assert_eq!(error.remedies().len(), 1, "dropping the word would lose a choice: {error}");
}

#[test]
fn a_table_of_pairs_has_roles_for_the_partner_and_for_weights() {
    let pairs = || left("Who,What,P,Q,R\na,x,1,2,0.25\na,y,2,1,7\nb,x,1,1,-1\n");
    let options = "--column left.partner=B --column left.ranks=C --column left.partner-ranks=D --column left.weight=E";
    assert_eq!(lists_of(stating(pairs(), options), Side::Right).unwrap(), ["x: b > a", "y: a"]);
    assert!(
        json(&stating(pairs(), options).read().unwrap())
            .contains(r#""weights": { "x": 0.25, "y": 7 }"#)
    );
}

#[test]
fn the_unlisted_come_last_and_a_veto_still_holds() {
    let tables = || {
        let right = Input::new("right.csv", "Lab,Choice 1,Never\nx,c,a\ny,,\n");
        left("Name,Choice 1\na,x\nb,x\nc,x\n")
            .preferences(Side::Right, right)
            .capacity(Side::Right, 3)
    };
    assert_says(tables().read(), &["--column right.veto=Never"]);
    let tables = || stating(tables(), "--column right.veto=Never");
    assert_eq!(outcome(tables(), Rule::Stable), ["c-x"]);
    assert_eq!(outcome(tables().unlisted_last(Side::Right), Rule::Stable), ["b-x", "c-x"]);
    let both = tables().unlisted_last(Side::Right).unlisted_last(Side::Left);
    assert_eq!(outcome(both.clone(), Rule::Stable), ["a-y", "b-x", "c-x"]);

    let file = Tables::new().market(Input::new("", json(&tables().read().unwrap())));
    let lists = |tables: Tables| Side::BOTH.map(|side| lists_of(tables.clone(), side).unwrap());
    assert_eq!(
        lists(file.clone().unlisted_last(Side::Right)),
        lists(tables().unlisted_last(Side::Right))
    );
    assert_eq!(lists(file.unlisted_last(Side::Right).unlisted_last(Side::Left)), lists(both));
}

#[test]
fn a_scale_is_read_by_its_explanation_and_stops_where_the_cells_disagree() {
    let grid = |question: &str, cells: &str| {
        left(format!("Name,\"{question} [x]\",\"{question} [y]\"\na,{cells}\n"))
    };
    for (question, best) in [
        ("Rate them, with 1 being the best", "x"),
        ("Rank them (1: lowest, 5: highest)", "y"),
        ("Rate your favourite labs (1-5)", "y"),
        ("Q3: rank your top 3", "x"),
        ("From best (#1) to worst (#5)", "x"),
    ] {
        assert_eq!(
            outcome(grid(question, "1,5"), Rule::Stable),
            [format!("a-{best}")],
            "{question}"
        );
    }
    assert_says(
        grid("Rate (1 = best)", "1 (worst),5 (best)").read(),
        &["disagree", "left.ranks", "left.scores"],
    );
    assert_says(grid("Rank", "0.25,0.7").read(), &["disagree"]);
}

#[test]
fn names_that_mostly_repeat_are_no_names() {
    let form = || left("Course,Badge,Choice 1\nArt,k1,x\nArt,k2,x\nLaw,k3,y\nLaw,k4,y\n");
    assert_says(form().read(), &["4 rows hold only 2", "--column left.name=Badge"]);
    assert_says(form().repeats(Repeats::Last).read(), &["which column has the names"]);
    assert_eq!(lists_of(form().id_column("Course"), Side::Left).unwrap().len(), 2);
}

#[test]
fn shown_columns_follow_the_pairs_and_the_file_reads_back() {
    let form = left("Number,Mail,Right,Choice 1\n7,a@example.org,=1+1,x\n");
    let tables = stating(form, "--column left.name=A --column left.show=B:C");
    let market = Market::new(tables.read().unwrap(), Ties::Listed).unwrap();
    let allocation = crate::common::allocated(&market, Rule::Stable, Side::Left);
    let csv = crate::common::csv(&allocation);
    assert_eq!(
        csv,
        "left,right,left_rank,right_rank,Mail,Right (left)\n7,x,1,1,a@example.org,'=1+1\n"
    );
    assert_eq!(
        market.read_matching(Input::new("", csv)).unwrap().pairs(),
        allocation.matching().pairs()
    );
}

#[test]
fn pointing_at_a_column_keeps_the_others_as_they_were() {
    use matching_market::reading::{Reading, Role, TableKind};

    let form = || {
        left("Name,Alias,Choice 2,Choice 1,Choice 3\nAda,A,Kiln,Loom,Oven\nBen,B,Loom,Oven,Kiln\n")
    };
    let point = |given: &Reading, column, role| {
        let seen = form().reading(given.clone()).inspect().unwrap();
        seen.restate(given, TableKind::Left.into(), &[column], role)
    };
    let shorter = point(&Reading::new(), 4, Role::Ignore);
    assert_lists(form().reading(shorter.clone()), &["Ada: Loom > Kiln", "Ben: Oven > Loom"]);
    let renamed = point(&shorter, 1, Role::Name);
    assert_lists(form().reading(renamed.clone()), &["A: Loom > Kiln", "B: Oven > Loom"]);
    let longer = point(&renamed, 4, Role::Choices);
    assert_lists(form().reading(longer), &["A: Loom > Kiln > Oven", "B: Oven > Loom > Kiln"]);

    let grid = || left("Name,Kiln,Loom\nAda,1,2\n");
    let ranks = Reading::new().column(TableKind::Left, Role::Ranks, "B:C");
    let seen = grid().reading(ranks.clone()).inspect().unwrap();
    let scores = seen.restate(&ranks, TableKind::Left.into(), &[1], Role::Scores);
    assert_lists(grid().reading(scores), &["Ada: Loom > Kiln"]);
}

#[test]
fn an_inspection_marks_the_cell_or_the_columns_at_which_it_stopped() {
    let rows = String::from_iter((0..20).map(|at| format!("P{at},Kiln\n")));
    let seats = Input::new("seats.csv", "Kiln,30\n");
    let seen =
        left(format!("Name,Choice 1\n{rows}Zed,Klin\n")).capacities(None, seats).inspect().unwrap();
    let marked =
        Vec::from_iter(seen.tables()[0].first_rows.iter().filter(|row| !row.faults.is_empty()));
    assert_eq!((marked.len(), marked[0].number, &marked[0].faults[..]), (1, 22, &[1][..]));
    assert!(seen.tables()[1].first_rows.iter().all(|row| row.faults.is_empty()));

    let seen = left("Name,Kiln,Loom\nAda,1,2\n").inspect().unwrap();
    assert!(seen.tables()[0].columns[1..].iter().all(|column| column.is_in_doubt));
}
