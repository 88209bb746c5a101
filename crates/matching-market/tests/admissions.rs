//! Random districts as tables: reserves from the first round to the second, and honesty under top trading cycles.

use matching_market::{
    Allocation, Answer, Budget, Input, Job, Key, MatchingFormat, NamedPairs, Report, Setting, Side,
    StoredCertificate,
};
use matroid_core::arbitrary::Choices;

const SCHOOLS: [&str; 3] = ["Ash", "Elm", "Oak"];
const RESERVES: [&str; 2] = ["Kind:poor=1", "Kind:deaf=1"];

#[derive(Clone)]
struct Pupil {
    choices: Vec<usize>,
    /// For each of the two reserves.
    is_eligible: [bool; 2],
    sibling: Option<usize>,
}

/// The first pupil has the best rank, and is in both reserves. Each school has two seats.
fn district(random: &mut Choices) -> Vec<Pupil> {
    let mut pupils = Vec::from_iter((0..6 + random.below(5)).map(|_| {
        let mut choices = Vec::from_iter(0..SCHOOLS.len());
        (1..choices.len()).for_each(|at| choices.swap(at, random.below(at + 1)));
        choices.truncate(1 + random.below(3));
        let is_eligible = [(); 2].map(|()| random.below(3) == 0);
        Pupil { choices, is_eligible, sibling: Some(random.below(9)).filter(|&it| it < 3) }
    }));
    pupils[0].is_eligible = [true; 2];
    pupils
}

fn job(pupils: &[Pupil], settings: impl IntoIterator<Item = Setting>) -> Job {
    let mut table = "Name,Choice 1,Choice 2,Choice 3,Kind,Sibling,Order\n".to_owned();
    for (at, pupil) in pupils.iter().enumerate() {
        let choices = [0, 1, 2].map(|rank| pupil.choices.get(rank).map_or("", |&it| SCHOOLS[it]));
        let kinds = [0, 1].map(|it| if pupil.is_eligible[it] { ["poor", "deaf"][it] } else { "" });
        let sibling = pupil.sibling.map_or("", |it| SCHOOLS[it]);
        table += &format!("p{at},{},{},{sibling},{at}\n", choices.join(","), kinds.join(";"));
    }
    let mut job = Job::new();
    job.add_file(Key::Left, Input::new("pupils.csv", table)).unwrap();
    job.add_file(Key::Capacities, Input::new("schools.csv", "School,Seats\nAsh,2\nElm,2\nOak,2\n"))
        .unwrap();
    let columns = Key::Column.to("left.choices=Choice 1:Choice 3");
    [columns].into_iter().chain(settings).for_each(|setting| job.set(setting).unwrap());
    job
}

fn allocate(job: &Job) -> Allocation {
    job.market(job.read().unwrap()).unwrap().allocate(&job.request().unwrap()).unwrap()
}

fn school_of(allocation: &Allocation, pupil: usize) -> Option<usize> {
    let pair = allocation.placements().find(|it| it.agents[Side::Left].index() == pupil)?;
    SCHOOLS.iter().position(|&name| name == pair.names[Side::Right])
}

fn standing(pupil: &Pupil, school: Option<usize>) -> usize {
    pupil.choices.iter().position(|&it| Some(it) == school).unwrap_or(usize::MAX)
}

fn honoured(pupils: &[Pupil], members: &[usize]) -> usize {
    let fits = |reserve: usize| members.iter().filter(move |&&it| pupils[it].is_eligible[reserve]);
    let both = fits(0).any(|one| fits(1).any(|other| one != other));
    if both { 2 } else { fits(0).chain(fits(1)).take(1).count() }
}

/// Whether someone prefers a school where they would fill one more reserved seat.
fn denies_a_reserve(pupils: &[Pupil], allocation: &Allocation, withdrawn: Option<usize>) -> bool {
    (0..SCHOOLS.len()).any(|school| {
        let everyone = (0..pupils.len()).filter(|&it| Some(it) != withdrawn);
        let members = Vec::from_iter(
            everyone.clone().filter(|&it| school_of(allocation, it) == Some(school)),
        );
        everyone.into_iter().any(|it| {
            standing(&pupils[it], Some(school)) < standing(&pupils[it], school_of(allocation, it))
                && honoured(pupils, &[&members[..], &[it]].concat()) > honoured(pupils, &members)
        })
    })
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), matching_market::Error>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

fn assert_verifies(job: &Job, allocation: &Allocation) {
    let pairs = written(|out| allocation.write(MatchingFormat::Csv, out));
    let pairs = NamedPairs::read(Input::new("pairs.csv", pairs)).unwrap();
    let proof = allocation.certificate().map(|_| {
        StoredCertificate::read(Input::new(
            "proof.json",
            written(|out| allocation.write_certificate(out)),
        ))
        .unwrap()
    });
    for proof in [None, proof.as_ref()] {
        let (request, budget) = (job.request().unwrap(), &mut Budget::unlimited());
        let finding = allocation.market().verify(&request, &pairs, proof, budget).unwrap();
        assert_eq!(finding.answer(), Answer::Yes, "{finding}");
    }
}

#[test]
fn no_rule_denies_a_reserve_in_silence_and_no_letter_names_a_category() {
    let (random, mut denials) = (&mut Choices::new(1), 0);
    for round in 0..90 {
        let pupils = district(random);
        let order = [Key::RankBy.to("Order"), Key::Draw.to("spring"), Key::Ties.to("keep")]
            [round % 3]
            .clone();
        for rule in ["stable", "popular", "largest", "best"] {
            let reserves = RESERVES.map(|it| Key::Reserve.to(it));
            let job = job(&pupils, reserves.into_iter().chain([order.clone(), Key::Rule.to(rule)]));
            let allocation = allocate(&job);
            assert_verifies(&job, &allocation);
            let warns =
                allocation.advice().iter().any(|it| it.to_string().contains("denies a reserved"));
            if rule != "best" {
                assert_eq!(warns, denies_a_reserve(&pupils, &allocation, None), "{rule} {round}");
                assert!(!warns || rule != "stable");
            }
            denials += usize::from(warns);
            let letters = written(|out| allocation.write_people(MatchingFormat::Csv, out));
            let reasons = written(|out| {
                allocation.explainer()?.write_all(Side::Left, MatchingFormat::Json, out)
            });
            let sent = String::from_utf8([letters, reasons].concat()).unwrap();
            assert!(!["poor", "deaf", "Kind"].iter().any(|word| sent.contains(word)), "{sent}");
            written(|out| allocation.explainer()?.write_all(Side::Right, MatchingFormat::Csv, out));
            if round < 6 {
                written(|out| Report::of(&allocation, &mut Budget::unlimited())?.write(out));
            }
        }
    }
    assert!(denials > 0);
}

#[test]
fn after_a_withdrawal_the_result_is_stable_with_its_reserves_and_nobody_loses() {
    let (random, mut passed_the_first) = (&mut Choices::new(2), 0);
    for _ in 0..150 {
        let pupils = district(random);
        let options =
            RESERVES.map(|it| Key::Reserve.to(it)).into_iter().chain([Key::RankBy.to("Order")]);
        let mut job = job(&pupils, options);
        let first = allocate(&job);
        let leaver = random.below(4);
        job.set(Key::Without.to(format!("p{leaver}"))).unwrap();
        job.add_file(
            Key::After,
            Input::new("first.csv", written(|out| first.write(MatchingFormat::Csv, out))),
        )
        .unwrap();
        let second = allocate(&job);
        assert_verifies(&job, &second);
        assert!(!denies_a_reserve(&pupils, &second, Some(leaver)));
        assert!(second.market().blocking(second.matching().pairs()).unwrap().is_empty());
        for (at, pupil) in pupils.iter().enumerate().filter(|it| it.0 != leaver) {
            assert!(
                standing(pupil, school_of(&second, at)) <= standing(pupil, school_of(&first, at))
            );
        }

        // The same round without the reserves must not pass where it denies one.
        let mut careless = job.clone();
        careless.retain(|key| key != Key::Reserve);
        let careless = allocate(&careless);
        if denies_a_reserve(&pupils, &careless, Some(leaver)) {
            let pairs = written(|out| careless.write(MatchingFormat::Csv, out));
            let pairs = NamedPairs::read(Input::new("pairs.csv", pairs)).unwrap();
            let finding = second.market().verify(
                &job.request().unwrap(),
                &pairs,
                None,
                &mut Budget::unlimited(),
            );
            assert_eq!(finding.unwrap().answer(), Answer::No);
            passed_the_first += 1;
        }
    }
    assert!(passed_the_first > 0);
}

#[test]
fn under_top_trading_cycles_no_other_list_gains_a_pupil_anything() {
    let random = &mut Choices::new(3);
    let lists: [&[usize]; 9] =
        [&[0], &[1], &[2], &[0, 1], &[1, 0], &[2, 0, 1], &[0, 2, 1], &[1, 2, 0], &[2, 1, 0]];
    let options = || [Key::Priority.to("Sibling"), Key::Rule.to("ttc"), Key::Draw.to("spring")];
    for _ in 0..15 {
        let pupils = district(random);
        let job = job(&pupils, options());
        let honest = allocate(&job);
        assert_verifies(&job, &honest);
        for liar in 0..pupils.len() {
            let truth = standing(&pupils[liar], school_of(&honest, liar));
            for list in lists.iter().filter(|_| truth > 0) {
                let mut told = pupils.clone();
                told[liar].choices = list.to_vec();
                let got = school_of(&allocate(&self::job(&told, options())), liar);
                assert!(standing(&pupils[liar], got) >= truth);
            }
        }
    }
}
