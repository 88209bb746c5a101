//! Random markets in every layout, with distracting columns and with names that look like headings.

use matching_market::reading::{Reading, Remedy, Role, Statement, TableKind};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::*;

const PEOPLE: [&str; 16] = [
    "Ada", "Ben", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal", "Ivo", "Jo", "Max", "Rank", "Name",
    "Choice 1", "Min", "First",
];
const OPTIONS: [&str; 16] = [
    "Kiln",
    "Loom",
    "Forge",
    "Choir",
    "Optics",
    "Weight Training",
    "Choice 101",
    "Rank",
    "Time Series",
    "Number Theory",
    "Lab [north]",
    "Art - Clay",
    "Film, stills",
    "Learning to rank, part 1",
    "Score Reading",
    "Max Planck",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Choices,
    ChoicesDownwards,
    Ranking,
    Ranks,
    RanksInWords,
    RanksUnderAQuestion,
    Scores,
    ScoresAfterADash,
    PairsWithRanks,
    PairsWithScores,
}

use Form::*;

const FORMS: [Form; 10] = [
    Choices,
    ChoicesDownwards,
    Ranking,
    Ranks,
    RanksInWords,
    RanksUnderAQuestion,
    Scores,
    ScoresAfterADash,
    PairsWithRanks,
    PairsWithScores,
];

struct Dice(Pcg64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        (self.0.next_u64() % limit as u64) as usize
    }

    fn draw<T: Copy>(&mut self, pool: &[T], count: usize) -> Vec<T> {
        let mut pool = pool.to_vec();
        (0..count).map(|_| pool.swap_remove(self.below(pool.len()))).collect()
    }
}

/// A person, with tiers of the options' positions.
type Person = (&'static str, Vec<Vec<usize>>);

struct Column {
    role: Role,
    heading: String,
    cells: Vec<String>,
}

struct Case {
    form: Form,
    options: Vec<&'static str>,
    people: Vec<Person>,
    columns: Vec<Column>,
    has_capacities: bool,
}

fn column<T: ToString>(
    role: Role,
    heading: impl Into<String>,
    cells: impl IntoIterator<Item = T>,
) -> Column {
    Column {
        role,
        heading: heading.into(),
        cells: cells.into_iter().map(|cell| cell.to_string()).collect(),
    }
}

impl Case {
    fn new(seed: u64) -> Self {
        let dice = &mut Dice(Pcg64::seed_from_u64(seed));
        let (form, sizes) =
            (FORMS[seed as usize % FORMS.len()], [3 + dice.below(4), 3 + dice.below(8)]);
        let has_capacities = dice.below(2) == 0;
        let mut options = dice.draw(&OPTIONS, sizes[0]);
        // Without a table of names, no separator tells such a name from two.
        options.retain(|option| has_capacities || form != Ranking || !option.contains(','));
        let has_ties = form != Ranking && dice.below(3) == 0;
        let person = |name| {
            let (length, mut tiers) = (1 + dice.below(options.len()), Vec::<Vec<usize>>::new());
            for option in dice.draw(&Vec::from_iter(0..options.len()), length) {
                match tiers.last_mut() {
                    Some(tier) if has_ties && dice.below(3) == 0 => tier.push(option),
                    _ => tiers.push(vec![option]),
                }
            }
            tiers.iter_mut().for_each(|tier| tier.sort_unstable());
            (name, tiers)
        };
        let names = Dice(Pcg64::seed_from_u64(!seed)).draw(&PEOPLE, sizes[1]);
        let people = names.into_iter().map(person).collect();
        let mut case = Self { form, options, people, columns: Vec::new(), has_capacities };
        case.write(dice);
        case
    }

    fn write(&mut self, dice: &mut Dice) {
        let (rows, preferences) = self.preferences();
        let heading = ["Name", "Student", "Your name", "Who are you?"][dice.below(4)];
        self.columns.push(column(Role::Name, heading, rows.iter().map(|&at| self.people[at].0)));
        self.columns.extend(preferences);
        let count = if self.form == ChoicesDownwards { 0 } else { dice.below(4) };
        for kind in dice.draw(&[0, 1, 2, 3, 4, 5, 6, 7], count) {
            let facts = Vec::from_iter(self.people.iter().map(|_| dice.below(3)));
            let cell = |at: usize| match kind {
                0 => format!("2026-10-0{} 09:{at:02}", 1 + facts[at]),
                1 => ["", "none, thanks", "mornings please"][facts[at]].to_owned(),
                2 => (1 + facts[at]).to_string(),
                3 => ["Arts", "Science", "Law"][facts[at]].to_owned(),
                4 => self.options[facts[at] % self.options.len()].to_owned(),
                5 => ["100", "100", "60"][facts[at]].to_owned(),
                6 => (101 + at).to_string(),
                _ => "anonymous".to_owned(),
            };
            let heading = [
                "Timestamp",
                "Comments",
                "Year",
                "Department",
                "Previous",
                "Progress",
                "Room",
                "Email",
            ][kind];
            let at = [0, self.columns.len()][dice.below(2)];
            self.columns.insert(at, column(Role::Ignore, heading, rows.iter().map(|&at| cell(at))));
        }
    }

    /// The person in each row, and the columns of the preferences.
    fn preferences(&self) -> (Vec<usize>, Vec<Column>) {
        let (people, options) = (&self.people, &self.options);
        let names =
            |tier: &[usize]| Vec::from_iter(tier.iter().map(|&option| options[option])).join(";");
        let grid = |role, heading: &dyn Fn(&str) -> String, cell: &dyn Fn(usize) -> String| {
            let one = |option: usize| {
                let tier =
                    |person: &Person| person.1.iter().position(|tier| tier.contains(&option));
                column(
                    role,
                    heading(options[option]),
                    people.iter().map(|person| tier(person).map(cell).unwrap_or_default()),
                )
            };
            Vec::from_iter((0..options.len()).map(one))
        };
        let (rank, score) =
            (|tier: usize| (tier + 1).to_string(), |tier: usize| (9.5 - tier as f64).to_string());
        let columns = match self.form {
            Choices | ChoicesDownwards => {
                let longest = people.iter().map(|person| person.1.len()).max().unwrap();
                let choice = |at: usize| {
                    people.iter().map(move |person| {
                        person.1.get(at).map(|tier| names(tier)).unwrap_or_default()
                    })
                };
                (0..longest)
                    .map(|at| column(Role::Choices, format!("Choice {}", at + 1), choice(at)))
                    .collect()
            }
            Ranking => vec![column(
                Role::Ranking,
                "Rank your top 3",
                people.iter().map(|person| names(&person.1.concat()) + ";"),
            )],
            Ranks => grid(Role::Ranks, &str::to_owned, &rank),
            RanksInWords => {
                grid(Role::Ranks, &str::to_owned, &|tier| format!("Preference {}", tier + 1))
            }
            RanksUnderAQuestion => {
                grid(Role::Ranks, &|option| format!("Rank the classes [{option}]"), &rank)
            }
            Scores => grid(Role::Scores, &str::to_owned, &score),
            ScoresAfterADash => {
                grid(Role::Scores, &|option| format!("Rate the classes - {option}"), &score)
            }
            PairsWithRanks | PairsWithScores => {
                let of =
                    |(at, person): (usize, &Person)| {
                        Vec::from_iter(person.1.iter().enumerate().flat_map(|(tier, all)| {
                            all.iter().map(move |&option| (at, option, tier))
                        }))
                    };
                let pairs = Vec::from_iter(people.iter().enumerate().flat_map(of));
                let values = match self.form {
                    PairsWithRanks => {
                        column(Role::Ranks, "Rank", pairs.iter().map(|pair| rank(pair.2)))
                    }
                    _ => column(Role::Scores, "Score", pairs.iter().map(|pair| score(pair.2))),
                };
                let partners =
                    column(Role::Partner, "Class", pairs.iter().map(|pair| options[pair.1]));
                return (pairs.iter().map(|pair| pair.0).collect(), vec![partners, values]);
            }
        };
        ((0..people.len()).collect(), columns)
    }

    fn text(&self) -> String {
        let down = |column: &Column| [&[column.heading.clone()][..], &column.cells].concat();
        let columns = Vec::from_iter(self.columns.iter().map(down));
        let across = |row: usize| Vec::from_iter(columns.iter().map(|column| column[row].clone()));
        let rows = if self.form == ChoicesDownwards {
            columns.clone()
        } else {
            (0..columns[0].len()).map(across).collect()
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        String::from_utf8(writer.into_inner().unwrap()).unwrap()
    }

    fn tables(&self) -> Tables {
        let seats =
            String::from_iter(self.options.iter().map(|option| format!("\"{option}\",2\n")));
        match self.has_capacities {
            true => left(self.text())
                .capacities(None, Input::new("seats.csv", format!("Class,Seats\n{seats}"))),
            false => left(self.text()),
        }
    }

    fn reading(&self) -> Reading {
        let table = TableKind::Left.into();
        let columns = self
            .columns
            .iter()
            .zip('A'..)
            .map(|(column, letter)| Statement::Column(table, column.role, letter.to_string()));
        let transposed = (self.form == ChoicesDownwards).then_some(Statement::Transpose(table));
        columns.chain(transposed).chain([Statement::HeaderRows(table, 1)]).collect()
    }

    fn lists(&self) -> Vec<String> {
        let tier = |tier: &Vec<usize>| {
            Vec::from_iter(tier.iter().map(|&option| self.options[option])).join(" = ")
        };
        let list = |(name, tiers): &Person| {
            format!("{name}: {}", Vec::from_iter(tiers.iter().map(tier)).join(" > "))
        };
        self.people.iter().map(list).collect()
    }

    /// A remedy that does not give what it says, or that loses someone or invents a place.
    fn misleading(&self, stop: &Error) -> Option<String> {
        let misleads = |remedy: &&Remedy| {
            let inspection = self.tables().reading(remedy.reading().clone()).inspect().unwrap();
            let market = match inspection.outcome() {
                Ok(market) => market,
                Err(next) => {
                    return next.remedies().is_empty()
                        != remedy.preview().starts_with("then stops");
                }
            };
            let agents = Vec::from_iter(inspection.agents(Side::Left));
            let Some(first) = agents.iter().find(|agent| !agent.list.is_empty()) else {
                return true;
            };
            let tiers = Vec::from_iter(first.list.iter().map(|tier| tier.join(" = ")));
            let places = market.places();
            let is_as_said = remedy.preview().starts_with(&format!("gives {} place", places.len()))
                && remedy.preview().ends_with(&format!("{}: {}", first.name, tiers.join(" > ")));
            let has_everyone =
                agents.iter().map(|it| &it.name).eq(self.people.iter().map(|it| it.0));
            !(is_as_said
                && has_everyone
                && places.clone().all(|it| self.options.contains(&it.name())))
        };
        stop.remedies()
            .iter()
            .find(misleads)
            .map(|remedy| format!("{stop}\nat fault: {}", remedy.case()))
    }

    /// Whether pasting the options that the stops print leads to this market.
    fn is_reached_from(&self, tables: &Tables, steps: usize) -> bool {
        match lists_of(tables.clone(), Side::Left) {
            Ok(lists) => lists == self.lists(),
            Err(error) => {
                let mut next = error
                    .remedies()
                    .iter()
                    .map(|remedy| tables.clone().reading(remedy.reading().clone()));
                steps > 0 && next.any(|tables| self.is_reached_from(&tables, steps - 1))
            }
        }
    }
}

const CASES: u64 = 1000;

#[test]
fn a_stated_reading_gives_the_market_back_and_so_does_the_one_that_is_saved() {
    for case in (0..CASES).map(Case::new) {
        let stated = case.tables().reading(case.reading());
        assert_eq!(lists_of(stated.clone(), Side::Left), Ok(case.lists()), "{}", case.text());
        let saved = stated.inspect().unwrap().reading().to_string();
        assert_eq!(
            lists_of(stating(case.tables(), &saved), Side::Left),
            Ok(case.lists()),
            "{saved}{}",
            case.text()
        );
    }
}

#[test]
fn detection_gives_the_market_back_or_stops_with_remedies_that_do() {
    let (mut stops, mut unsettled, mut misread) = ([0; FORMS.len()], Vec::new(), Vec::new());
    for case in (0..CASES).map(Case::new) {
        let shown =
            |what: String| format!("capacities: {}\n{}{what}\n", case.has_capacities, case.text());
        match lists_of(case.tables(), Side::Left) {
            Ok(lists) if lists == case.lists() => {}
            Ok(lists) => misread.push(shown(format!("{lists:?}"))),
            Err(error) => {
                stops[case.form as usize] += 1;
                misread.extend(case.misleading(&error).map(shown));
                unsettled.extend(
                    (!case.is_reached_from(&case.tables(), 3)).then(|| shown(error.to_string())),
                );
            }
        }
    }
    println!("stops in {} of each form: {:?}", CASES / 10, Vec::from_iter(FORMS.iter().zip(stops)));
    let first = |cases: &[String]| {
        format!("{}, such as:\n{}", cases.len(), cases[..cases.len().min(16)].join("\n"))
    };
    assert!(misread.is_empty(), "misread {}", first(&misread));
    assert!(unsettled.is_empty(), "no printed option settles {}", first(&unsettled));
    // Bare numbers do not say which end is best, and lists that run downwards are not guessed.
    let are_in_doubt = [Ranks, Scores, ChoicesDownwards];
    let needless = FORMS.iter().zip(stops).filter(|found| !are_in_doubt.contains(found.0));
    assert!(needless.map(|found| found.1).sum::<u64>() <= CASES / 100, "{stops:?}");
}
