//! The numbers in the summary and in the workbook.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Reader, Xlsx};
use matching_market::{Aim, Aims, MatchingFormat, Rule, Side};

use super::round::{APPLICANTS, PLACES, Pair, Pairs, Round};
use super::{Case, assert_figures, numbers};

pub fn confirm(case: &Case) {
    confirm_summary(case);
    confirm_shortfall(case);
    confirm_workbook(case);
}

pub fn free_seats(round: &Round, side: Side, set: &Pairs) -> usize {
    round.present(side).iter().map(|(at, it)| it.capacity - round.held(side, *at, set)).sum()
}

pub fn unanswered(round: &Round) -> Vec<usize> {
    let present = round.present(Side::Left).into_iter().map(|it| it.0);
    present.filter(|&at| round.applicants[at].list.is_none()).collect()
}

/// The figures that stand beside the names of the listed aims.
pub fn aim_figures(round: &Round, aims: Aims, set: &Pairs) -> Vec<usize> {
    let ranks = round.ranks(Side::Left, set);
    let at = |rank: usize| ranks.iter().filter(|&&it| it == rank).count();
    let figures = |aim| match (aim, ranks.iter().max()) {
        (Aim::Greedy, _) => vec![at(1)],
        (Aim::Generous, Some(&worst)) => vec![at(worst), worst],
        (Aim::Generous, None) => vec![],
        (Aim::Even(side), _) => {
            let held = round.present(side).into_iter().map(|it| round.held(side, it.0, set));
            let held = std::collections::BTreeSet::from_iter(held);
            let [fewest, most] = [held.first(), held.last()].map(|it| it.copied().unwrap_or(0));
            Vec::from_iter((fewest < most).then_some(fewest).into_iter().chain([most]))
        }
        _ => vec![round.cost(aim, set)[0].unsigned_abs() as usize],
    };
    aims.iter().flat_map(figures).collect()
}

/// Each applicant who has lost an earlier place, with that place and its new ones.
fn moves(Case { round, announced, .. }: &Case) -> Vec<(Pair, Pairs)> {
    let lost = round.earlier.iter().flatten().filter(|pair| !announced.contains(pair));
    let lost = lost.filter(|pair| !round.applicants[pair.0].limits.has_withdrawn);
    lost.map(|&pair| (pair, round.of(Side::Left, pair.0, announced))).collect()
}

fn confirm_summary(case: &Case) {
    let Case { round, chosen, announced, .. } = case;
    let text = case.allocation.summary().to_string();
    let line = |start: &str| text.lines().find_map(|line| line.trim().strip_prefix(start));
    assert_figures(text.lines().next().unwrap(), [announced.len()]);
    for side in Side::BOTH {
        let present = round.present(side);
        let placed = present.iter().filter(|it| round.held(side, it.0, announced) > 0).count();
        let mut ranks = BTreeMap::new();
        round
            .ranks(side, announced)
            .into_iter()
            .for_each(|rank| *ranks.entry(rank).or_insert(0) += 1);
        let (unplaced, free) = (present.len() - placed, free_seats(round, side, announced));
        let (heading, shows_free, shows_ranks) = match side {
            Side::Left => ("applicants:", free != unplaced, true),
            Side::Right => {
                let heading = if round.supervisors.is_some() { "supervisors:" } else { "places:" };
                (heading, true, ranks.keys().any(|&rank| rank > 1))
            }
        };
        let counts = [placed, unplaced].into_iter().chain(shows_free.then_some(free));
        let ranks = ranks.into_iter().filter(|_| shows_ranks).flat_map(<[usize; 2]>::from);
        assert_figures(line(heading).unwrap(), counts.chain(ranks));
    }
    for (start, count) in [
        ("withdrawn:", round.withdrawn().count()),
        ("did not answer:", unanswered(round).len()),
        ("fixed:", round.fixed.len()),
        ("filled in afterwards", announced.len() - chosen.len()),
        ("moved:", moves(case).len()),
    ] {
        assert_eq!(line(start).map_or(0, |rest| numbers(rest)[0]), count as i64, "{text}");
    }
    let Rule::Best(aims) = round.rule else { return assert_eq!(line("aims:"), None) };
    let (mut expected, missed) = (aim_figures(round, aims, chosen), round.shortfall(announced));
    if missed > 0 {
        expected.insert(if chosen == announced { 0 } else { expected.len() }, missed);
    }
    assert_figures(line("aims:").unwrap(), expected);
    assert_eq!(text.contains("minimums met"), round.has_minimums() && missed == 0);
}

fn confirm_shortfall(Case { round, chosen, announced, matchings, allocation, .. }: &Case) {
    let missed = round.shortfall(announced);
    let Some(shortfall) = allocation.shortfall() else { return assert_eq!(missed, 0) };
    assert_eq!(shortfall.total(), missed);
    let text = shortfall.to_string();
    let (mut lines, before) = (text.lines(), round.shortfall(chosen));
    let headline = lines.next().unwrap();
    assert_figures(headline, [missed].into_iter().chain((before > missed).then_some(before)));
    if headline.contains("no matching misses them by less") {
        assert!(matchings.iter().all(|set| round.shortfall(set) >= missed));
    }
    let mut side = Side::Left;
    for line in lines {
        let Some((needy, supply)) =
            line.split_once(", and ").filter(|_| line.contains("bottleneck"))
        else {
            side = if line.contains("applicants below") { Side::Left } else { Side::Right };
            let all = round
                .present(side)
                .into_iter()
                .map(|(at, it)| [round.held(side, at, announced), it.minimum]);
            assert_figures(line, all.filter(|[held, minimum]| held < minimum).flatten());
            continue;
        };
        let needy = Vec::from_iter(
            round.present(side).into_iter().filter(|it| needy.contains(round.name(side, it.0))),
        );
        let is_theirs = |pair: Pair| needy.iter().any(|it| it.0 == round.agent(side, pair));
        let most =
            matchings.iter().map(|set| set.iter().filter(|&&pair| is_theirs(pair)).count()).max();
        let possible = round
            .all_pairs()
            .filter(|&it| is_theirs(it) && (round.is_accepted(it) || round.fixed.contains(&it)));
        let suppliers = std::collections::BTreeSet::from_iter(
            possible.map(|pair| round.agent(side.other(), pair)),
        );
        let need = needy.iter().map(|it| it.1.minimum).sum();
        let supplied =
            if supply.contains("nobody") { vec![] } else { vec![most.unwrap(), suppliers.len()] };
        assert_eq!(supplied.is_empty(), suppliers.is_empty());
        assert_figures(line, [need].into_iter().chain(supplied));
    }
}

fn text(number: Option<usize>) -> String {
    number.map_or(String::new(), |number| number.to_string())
}

fn confirm_workbook(case: &Case) {
    let Case { round, chosen, announced, .. } = case;
    let mut file = Vec::new();
    case.allocation.write(MatchingFormat::Xlsx, &mut file).unwrap();
    let sheets = Xlsx::new(Cursor::new(file)).unwrap().worksheets();
    let rows = |name: &str| {
        let rows =
            sheets.iter().filter(|sheet| sheet.0 == name).flat_map(|sheet| sheet.1.rows().skip(1));
        Vec::from_iter(rows.map(|row| Vec::from_iter(row.iter().map(ToString::to_string))))
    };
    // Blank cells at the end say nothing, and the pairs of one agent may come in any order.
    let assert_rows = |found: Vec<Vec<String>>, expected: Vec<Vec<String>>| {
        let [found, expected] = [found, expected].map(|rows| {
            let mut lines = Vec::from_iter(
                rows.iter().map(|row| row.join(",").trim_end_matches(',').to_owned()),
            );
            lines.sort();
            lines
        });
        assert_eq!(found, expected);
    };
    let mark = |pair: &Pair| match (round.fixed.contains(pair), chosen.contains(pair)) {
        (true, _) => "fixed".to_owned(),
        (_, false) => "filled".to_owned(),
        _ => String::new(),
    };
    let pair_row = |pair @ &(a, p): &Pair| {
        let [left, right] = Side::BOTH.map(|side| text(round.rank(side, *pair)));
        vec![APPLICANTS[a].to_owned(), PLACES[p].to_owned(), left, right, mark(pair)]
    };
    assert_rows(rows("Pairs"), announced.iter().map(pair_row).collect());

    let member_row = |pair @ &(a, p): &Pair| {
        let owner = round.name(Side::Right, round.agent(Side::Right, *pair));
        let mut row =
            vec![owner.to_owned(), APPLICANTS[a].to_owned(), text(round.rank(Side::Right, *pair))];
        row.extend(
            round
                .supervisors
                .is_some()
                .then(|| PLACES[p].to_owned())
                .into_iter()
                .chain([mark(pair)]),
        );
        row
    };
    let members = rows("Places").into_iter().filter(|row| !row[5].is_empty());
    assert_rows(
        members.map(|row| [&row[..1], &row[5..]].concat()).collect(),
        announced.iter().map(member_row).collect(),
    );
    let place_row = |(at, it): (usize, &super::round::Limits)| {
        let held = round.held(Side::Right, at, announced);
        let figures = [it.capacity, it.minimum, held, it.capacity - held].map(|n| n.to_string());
        Vec::from_iter([round.name(Side::Right, at).to_owned()].into_iter().chain(figures))
    };
    let places = rows("Places").into_iter().filter(|row| !row[1].is_empty());
    assert_rows(
        places.map(|row| row[..5].to_vec()).collect(),
        round.present(Side::Right).into_iter().map(place_row).collect(),
    );

    let unplaced = round
        .present(Side::Left)
        .into_iter()
        .filter(|it| round.held(Side::Left, it.0, announced) == 0);
    assert_eq!(rows("Unplaced").len(), unplaced.clone().count());
    for (row, (applicant, _)) in rows("Unplaced").iter().zip(unplaced) {
        let possible = round
            .all_pairs()
            .filter(|&pair| pair.0 == applicant && round.is_accepted(pair))
            .count();
        assert_eq!(row[..2], [APPLICANTS[applicant].to_owned(), possible.to_string()]);
        match round.applicants[applicant].list.iter().flatten().next() {
            Some(first) => assert!(first.iter().any(|&place| PLACES[place] == row[2]), "{row:?}"),
            None => assert_eq!(row[2], ""),
        }
    }

    let unordered = |mut rows: Vec<Vec<String>>| {
        for cell in rows.iter_mut().flatten() {
            *cell =
                Vec::from_iter(std::collections::BTreeSet::from_iter(cell.split("; "))).join("; ");
        }
        rows
    };
    let places_of =
        |pairs: &Pairs| Vec::from_iter(pairs.iter().map(|pair| PLACES[pair.1])).join("; ");
    let silent_row =
        |a: usize| vec![APPLICANTS[a].to_owned(), places_of(&round.of(Side::Left, a, announced))];
    assert_rows(
        unordered(rows("Unanswered")),
        unordered(unanswered(round).into_iter().map(silent_row).collect()),
    );
    let move_row = |((a, p), now): (Pair, Pairs)| {
        vec![APPLICANTS[a].to_owned(), PLACES[p].to_owned(), places_of(&now)]
    };
    assert_rows(
        unordered(rows("Moves")),
        unordered(moves(case).into_iter().map(move_row).collect()),
    );
}
