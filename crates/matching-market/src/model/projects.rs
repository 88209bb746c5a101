//! Student-project allocation as a market of contracts.
//!
//! The supervisors are the right side. A contract is a student with a project, and each project is
//! a laminar class within its supervisor's load.

use matroid_core::grouping::group_by_key;

use crate::base::{Lists, Names, Weighed, Weights, quoted};
use crate::model::{Agents, Contracts, Kind, Members, Round};
use crate::{Description, Error, Side};

#[derive(Clone, Debug, Default)]
pub(crate) struct Projects {
    pub(crate) names: Names,
    pub(crate) capacities: Vec<u32>,
    pub(crate) supervisors: Vec<u32>,
}

/// Takes students who list projects, and supervisors who list students. A supervisor ranks one
/// student's projects as that student does.
pub(crate) fn market(mut sides: [Agents; 2], projects: &Projects) -> Result<Description, Error> {
    let [students, supervisors] = &mut sides;
    let mut contracts = Contracts::default();
    let (wishes, rankings) = (students.lists.clone(), std::mem::take(&mut supervisors.lists));
    for (student, entry) in (0..wishes.len())
        .flat_map(|student| wishes.range(student).map(move |entry| (student as u32, entry)))
    {
        let project = projects.names.get(wishes.items[entry]);
        let ends = [student, projects.supervisors[wishes.items[entry] as usize]];
        students.lists.items[entry] = contracts.declare(
            &format!("{}: {project}", students.names.get(student)),
            ends,
            Some(project),
        )?;
    }
    let (starts, applications) = group_by_key(
        rankings.len(),
        contracts.ends.iter().zip(0u32..).map(|(ends, contract)| (ends[Side::Right], contract)),
    );
    let mut last_ranked_by = vec![usize::MAX; wishes.len()];
    for supervisor in 0..rankings.len() {
        let mut own =
            applications[starts[supervisor] as usize..starts[supervisor + 1] as usize].to_vec();
        let mut list = Vec::new();
        for (entry, rank) in rankings.ranked(supervisor) {
            let student = rankings.items[entry];
            if std::mem::replace(&mut last_ranked_by[student as usize], supervisor) == supervisor {
                let (supervisor, student) =
                    (supervisors.names.get(supervisor as u32), students.names.get(student));
                return Err(Error::invalid(format!(
                    "the list of {} holds {} twice",
                    quoted(supervisor),
                    quoted(student)
                ))
                .advise("keep one"));
            }
            let of_student = wishes.range(student as usize);
            let within = |end: usize| own.partition_point(|&contract| (contract as usize) < end);
            match &own[within(of_student.start)..within(of_student.end)] {
                // A student who did not apply stays in the list, which keeps the ranks as written.
                [] => {
                    let name = format!(
                        "{} (for {})",
                        students.names.get(student),
                        supervisors.names.get(supervisor as u32)
                    );
                    list.push((
                        rank,
                        contracts.declare(&name, [student, supervisor as u32], None)?,
                    ));
                }
                applied => list.extend(applied.iter().map(|&contract| (rank, contract))),
            }
        }
        supervisors.lists.push_at_ranks(list);
        supervisors.lists.end_list()?;
        own.sort_by_key(|&contract| wishes.items[contract as usize]);
        let class = |members: &[u32]| {
            let project = wishes.items[members[0] as usize];
            Members {
                name: Some(projects.names.get(project).to_owned()),
                members: members.to_vec(),
                limit: projects.capacities[project as usize],
            }
        };
        let classes =
            own.chunk_by(|&a, &b| wishes.items[a as usize] == wishes.items[b as usize]).map(class);
        supervisors.constraints.insert(supervisor as u32, Kind::Laminar(classes.collect()));
    }
    Ok(Description {
        sides,
        contracts: Some(contracts),
        implicit_contracts: true,
        round: Round { projects: Some(projects.clone()), ..Round::default() },
        ..Description::default()
    })
}

/// [`market`], for a description whose left side gives weights to the projects on its lists.
pub(crate) fn with_weights(
    written: Description,
    projects: &Projects,
) -> Result<Description, Error> {
    let wishes = &written.sides[Side::Left].lists;
    let mut weights = Vec::new();
    for &Weighed { agent, item, weight } in written.weights[Side::Left].all() {
        // The contracts are numbered as the entries of the students' lists are.
        let entry = wishes.range(agent as usize).find(|&entry| wishes.items[entry] == item);
        let Some(entry) = entry else {
            let cause = format!(
                "{} has a weight, and is not on its list",
                quoted(projects.names.get(item))
            );
            return Err(written.blame(Side::Left, agent as usize, Error::invalid(cause)));
        };
        weights.push(Weighed { agent, item: entry as u32, weight });
    }
    let mut market = market(written.sides, projects)?;
    market.weights[Side::Left] = Weights::new(weights);
    Ok(market)
}

/// Lists in which each owner ranks its applicants by their tiers, lowest first, and then those who have
/// none. Without any, all are tied.
pub(crate) fn master_order(
    wishes: &Lists,
    tiers: &[Option<u32>],
    owners: usize,
    owner: impl Fn(u32) -> u32 + Copy,
) -> Result<Lists, Error> {
    let mut order: Vec<u32> = (0..wishes.len() as u32).collect();
    let tier = |applicant: u32| tiers.get(applicant as usize).copied().flatten();
    order.sort_by_key(|&applicant| tier(applicant).unwrap_or(u32::MAX));
    let applications = |&applicant: &u32| {
        wishes.list(applicant as usize).iter().map(move |&item| (owner(item), applicant))
    };
    let (starts, applicants) = group_by_key(owners, order.iter().flat_map(applications));
    let mut lists = Lists::default();
    for range in starts.windows(2) {
        let distinct = applicants[range[0] as usize..range[1] as usize]
            .chunk_by(|a, b| a == b)
            .map(|same| same[0]);
        lists.push_ranked(distinct.map(|applicant| (tier(applicant), applicant)));
        lists.end_list()?;
    }
    Ok(lists)
}
