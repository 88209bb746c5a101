//! The numbers in the report.

use std::collections::BTreeSet;

use matching_market::{Budget, Report, Rule, Side};
use serde_json::Value;

use super::figures::{aim_figures, free_seats, unanswered};
use super::round::{PLACES, Pairs};
use super::{Case, assert_figures, numbers, pairs_of};

/// The text of each stretch from one mark to the next end, without its tags.
fn stretches(page: &str, start: &str, end: &str) -> Vec<String> {
    let text = |html: &str| {
        let pieces =
            html.split('<').map(|piece| piece.split_once('>').map_or(piece, |split| split.1));
        Vec::from_iter(pieces).join(" ").replace("&#x27;", "'")
    };
    page.split(start).skip(1).map(|rest| text(rest.split(end).next().unwrap())).collect()
}

fn stretch(page: &str, start: &str, end: &str) -> String {
    stretches(page, start, end).concat()
}

/// A chart has these figures, or is left out if all are zero.
#[track_caller]
fn assert_chart(text: &str, figures: impl Iterator<Item: TryInto<i64, Error: std::fmt::Debug>>) {
    let mut figures = Vec::from_iter(figures.map(|figure| figure.try_into().unwrap()));
    if figures.iter().all(|&figure| figure == 0) {
        figures.clear();
    }
    assert_eq!(numbers(text), figures, "{text}");
}

pub fn confirm(case: &Case) {
    let (report, mut page) =
        (Report::of(case.allocation, &mut Budget::unlimited()).unwrap(), Vec::new());
    report.write(&mut page).unwrap();
    let (page, market) = (String::from_utf8(page).unwrap(), case.allocation.market());
    let answers = Vec::from_iter(
        report.answers().iter().map(|it| (it.rule(), pairs_of(market, it.matching()))),
    );
    confirm_header(case, &page);
    confirm_charts(case, &page, &answers);
    confirm_contests(case, &page, &answers);
    confirm_places(case, &page);
    confirm_projects(case, &page);
    confirm_people(case, &page, &answers);
}

fn confirm_header(Case { round, chosen, announced, .. }: &Case, page: &str) {
    let (placed, applicants) = (round.placed(announced), round.present(Side::Left).len());
    let mut headline = vec![placed, applicants];
    headline.extend((announced.len() != placed).then_some(announced.len()));
    headline.extend(Some(free_seats(round, Side::Right, announced)).filter(|&free| free > 0));
    assert_figures(&stretch(page, "</strong> rule", "</p>"), headline);

    let counts = [
        round.fixed.len(),
        announced.len() - chosen.len(),
        unanswered(round).len(),
        round.withdrawn().count(),
    ];
    assert_figures(
        &stretch(page, "id=\"round\"", "</p>"),
        counts.into_iter().filter(|&count| count > 0),
    );
    let unplaced = stretch(page, "<h2>The unplaced", "</p>").replace("3-level", "");
    assert_figures(&unplaced, Some(applicants - placed).filter(|&count| count > 0));
    let possible = round.all_pairs().filter(|&pair| round.is_accepted(pair)).count();
    assert_figures(
        &stretch(page, "<li>Read from", "</li>"),
        [applicants, round.present(Side::Right).len(), possible],
    );
    assert!(!page.contains("the search finds the others"));
    let takes_several = round.all_pairs().any(|pair| round.held(Side::Left, pair.0, chosen) > 1);
    assert!(!takes_several || !page.contains("Places the most"));
}

fn confirm_charts(case: &Case, page: &str, answers: &[(Rule, Pairs)]) {
    let (round, taste) = (case.round, |side, a, b| case.taste(side, a, b));
    let chart =
        |id: &str| stretch(page, &format!("id=\"{id}\""), "</table>").replace("3-level", "");
    let sets = || answers.iter().map(|answer| &answer.1);
    assert_chart(&chart("placed"), sets().map(|set| round.placed(set)));
    assert_chart(&chart("blocking"), sets().map(|set| round.blocking(set, &taste)));

    let at = |set: &Pairs, rank: usize| {
        round.ranks(Side::Left, set).iter().filter(|&&it| it == rank).count()
    };
    let worst = sets().flat_map(|set| round.ranks(Side::Left, set)).max().unwrap_or(0);
    let bands =
        (1..=worst).flat_map(|rank| [rank].into_iter().chain(sets().map(move |set| at(set, rank))));
    let unplaced = sets().map(|set| round.present(Side::Left).len() - round.placed(set));
    assert_figures(&chart("ranks"), bands.chain(unplaced));

    let [(_, stable), (_, popular), .., (Rule::Best(aims), best)] = answers else {
        panic!("{answers:?}")
    };
    let unranked = round.fixed.len() - round.ranks(Side::Left, &round.fixed).len();
    assert_figures(
        &stretch(page, "applicants got</h3>", "</p>"),
        [stable, popular, best]
            .map(|set| at(set, 1))
            .into_iter()
            .chain((unranked > 0).then_some(unranked)),
    );
    let most = case.matchings.iter().map(Pairs::len).max().unwrap();
    let added = if round.has_minimums() { 0 } else { most - popular.len() };
    let gains = [round.placed(popular).abs_diff(round.placed(stable)), added];
    assert_figures(
        &stretch(page, "<h3>Applicants placed", "</p>"),
        gains.into_iter().filter(|&gain| gain > 0),
    );
    let missed = |set| Some(round.shortfall(set)).filter(|&missed| missed > 0);
    assert_figures(&stretch(page, "<dt>Stable", "</dd>"), missed(stable));
    assert_figures(
        &stretch(page, "<dt>Best", "</dd>"),
        missed(best).into_iter().chain(aim_figures(round, *aims, best)),
    );
    assert!(round.rivals(Rule::Best(*aims), &case.matchings).contains(best));
}

fn confirm_contests(case: &Case, page: &str, answers: &[(Rule, Pairs)]) {
    let (round, page) = (case.round, page.replace("3-level", "levels"));
    let sides = &Side::BOTH[..if round.rule == Rule::OneSided { 1 } else { 2 }];
    let taste = |side, a, b| case.taste(side, a, b);
    let named = |name: &str| {
        &answers.iter().find(|answer| answer.0.to_string().starts_with(name)).unwrap().1
    };
    for same in stretches(&page, "class=\"whole same\">The ", " rule.") {
        assert_eq!(named(same.split(' ').next().unwrap()), named(same.rsplit(' ').next().unwrap()));
    }
    for contest in page.split("<h3>Who gains, from ").skip(1) {
        let (from, to) = contest.split('<').next().unwrap().split_once(" to ").unwrap();
        let (from, to) = (named(from), named(to));
        let votes = |side| [[to, from], [from, to]].map(|both| round.votes(side, both, &taste));
        let winners = |votes: &[i64]| votes.iter().filter(|&&vote| vote > 0).count();
        let gains = sides.iter().flat_map(|&side| [1, 0].map(|at| winners(&votes(side)[at])));
        assert_chart(&stretch(contest, "chart gains", "</table>"), gains);
        let nets = Vec::from_iter(sides.iter().map(|&side| votes(side)[0].iter().sum::<i64>()));
        let total = nets.iter().sum::<i64>();
        assert_chart(&stretch(contest, "chart votes", "</table>"), nets.into_iter().chain([total]));
        let at_best = -sides.iter().flat_map(|&side| votes(side)[1].clone()).sum::<i64>();
        let told = numbers(&stretches(contest, "<h3>The vote", "</p>")[0]);
        assert_eq!(
            told,
            if total != at_best {
                vec![total, at_best]
            } else {
                Vec::from_iter((total != 0).then_some(total.abs()))
            }
        );

        let [ahead, behind] = votes(Side::Left);
        let changed = (0..ahead.len())
            .filter(|&at| round.of(Side::Left, at, from) != round.of(Side::Left, at, to));
        let sentence = stretches(contest, "<p>Of the applicants", "</p>").remove(0);
        let counted = numbers(sentence.split("That counts").next().unwrap());
        assert_eq!(counted[..2], [winners(&ahead) as i64, winners(&behind) as i64]);
        assert_eq!(counted.iter().sum::<i64>(), changed.clone().count() as i64);
        if let Some((_, as_written)) = sentence.split_once("By the ranks as written") {
            let rank = |at, set| {
                round.ranks(Side::Left, &round.of(Side::Left, at, set)).pop().unwrap_or(usize::MAX)
            };
            let moved = |way| {
                changed.clone().filter(|&at| rank(at, to).cmp(&rank(at, from)) as i8 == way).count()
            };
            assert_figures(as_written, [-1, 1, 0].map(moved));
        }
    }
}

fn rows_of(page: &str, id: &str) -> Vec<String> {
    let table = page.split(id).nth(1).and_then(|rest| rest.split("</table>").next());
    stretches(table.unwrap_or_default(), "<tbody>", "</tbody>")
}

fn confirm_projects(Case { round, announced, .. }: &Case, page: &str) {
    let rows = rows_of(page, "id=\"project-rows\"");
    let Some((supervisors, owners)) = &round.supervisors else {
        return assert!(rows.is_empty());
    };
    for (place, limits) in round.places.iter().enumerate() {
        let supervisor = &supervisors[owners[place]];
        let row = rows.iter().find(|row| row.trim().starts_with(PLACES[place]));
        assert_eq!(row.is_none(), limits.has_withdrawn || supervisor.has_withdrawn);
        let Some(row) = row else { continue };
        let own = round.all_pairs().filter(|&it| it.1 == place && !round.is_withdrawn(it));
        let ranks = Vec::from_iter(own.filter_map(|pair| round.rank(Side::Left, pair)));
        let first = ranks.iter().filter(|&&rank| rank == 1).count();
        let members = Pairs::from_iter(announced.iter().copied().filter(|it| it.1 == place));
        let seats = limits.capacity.min(supervisor.capacity);
        let mut expected = vec![ranks.len(), first, members.len(), seats];
        expected.extend(round.ranks(Side::Right, &members).into_iter().max());
        expected.extend((limits.minimum > 0).then_some(limits.minimum));
        assert_figures(row, expected);
    }
}

fn confirm_places(Case { round, announced, .. }: &Case, page: &str) {
    let rows = rows_of(page, "id=\"place-rows\"");
    assert_eq!(rows.len(), round.present(Side::Right).len());
    for (owner, limits) in round.present(Side::Right) {
        let row =
            rows.iter().find(|row| row.trim().starts_with(round.name(Side::Right, owner))).unwrap();
        let applicants = |worst: usize| {
            let own = round
                .all_pairs()
                .filter(|&it| round.agent(Side::Right, it) == owner && !round.is_withdrawn(it));
            let listed =
                own.filter(|&pair| round.rank(Side::Left, pair).is_some_and(|rank| rank <= worst));
            BTreeSet::from_iter(listed.map(|pair| pair.0)).len()
        };
        let members = round.of(Side::Right, owner, announced);
        let mut expected =
            vec![applicants(usize::MAX), applicants(1), members.len(), limits.capacity];
        expected.extend(round.ranks(Side::Right, &members).into_iter().max());
        expected.extend((limits.minimum > 0).then_some(limits.minimum));
        let mut parts = row.split("Limit reached");
        assert_figures(parts.next().unwrap(), expected);
        assert_eq!(row.contains("missed"), members.len() < limits.minimum);
        for limit in parts {
            let place = PLACES.iter().position(|name| limit.contains(name)).unwrap_or(owner);
            let is_quota = limit.contains("Major");
            let [most, turned_away] = numbers(limit)[..] else { panic!("{limit}") };
            assert_eq!(
                most as usize,
                if is_quota { round.quota.unwrap() } else { round.places[place].capacity }
            );
            let is_within = |pair: &(usize, usize)| {
                pair.1 == place
                    && (!is_quota || limit.contains(["Art", "Law"][round.applicants[pair.0].major]))
            };
            assert_eq!(members.iter().filter(|pair| is_within(pair)).count(), most as usize);
            let outside = round
                .all_pairs()
                .filter(|it| is_within(it) && round.is_accepted(*it) && !members.contains(it));
            assert!((1..=outside.count()).contains(&(turned_away as usize)));
        }
    }
}

/// What the search box shows of each applicant.
fn confirm_people(Case { round, announced, .. }: &Case, page: &str, answers: &[(Rule, Pairs)]) {
    let data = page.split("id=\"data\">").nth(1).unwrap().split("</script>").next().unwrap();
    let data: Value = serde_json::from_str(data).unwrap();
    let text = |at: &Value| data["texts"][at.as_u64().unwrap() as usize].as_str().unwrap();
    for (applicant, person) in data["people"].as_array().unwrap().iter().enumerate() {
        let mut got = Pairs::new();
        for line in person[1].as_array().unwrap() {
            let pair = (applicant, PLACES.iter().position(|&name| name == text(&line[0])).unwrap());
            let [own, theirs] = Side::BOTH.map(|side| round.rank(side, pair).unwrap_or(0));
            assert!(
                line[1] == own && (line[2] == theirs || line[2] == 0 && !line[3].is_null()),
                "{line}"
            );
            got.extend(line[3].is_null().then_some(pair));
        }
        assert_eq!(got, round.of(Side::Left, applicant, announced));
        let others = answers.iter().filter(|answer| answer.0 != round.rule);
        for (said, (_, set)) in person[2].as_array().unwrap().iter().zip(others) {
            let held = round.of(Side::Left, applicant, set);
            let mut ranks = round.ranks(Side::Left, &held);
            ranks.sort_unstable();
            assert_figures(text(said), ranks);
            assert_eq!(PLACES.iter().filter(|&name| text(said).contains(name)).count(), held.len());
        }
    }
}
