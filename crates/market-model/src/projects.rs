//! Student-project allocation as a market of contracts.
//!
//! The supervisors are the right side. A contract is a student with a project, and each project is
//! a laminar class within its supervisor's load.

use kernel::Side;
use market_files::Error;
use market_files::limits::UNLIMITED;
use market_files::phrases::quoted;
use matroid_core::grouping::group_by_key;

use crate::Written;
use crate::constraint::{Kind, Label, Members};
use crate::lists::Lists;
use crate::weights::{Weighed, Weights};
use crate::written::{Agents, Contracts, Origin, Projects};

/// Takes students who list projects, and supervisors who list students. A supervisor ranks one
/// student's projects as that student does.
pub fn market(mut sides: [Agents; 2], projects: &Projects) -> Result<Written, Error> {
    let [students, supervisors] = &mut sides;
    let mut contracts = Contracts::default();
    let (choices, rankings) = (students.lists.clone(), std::mem::take(&mut supervisors.lists));
    for (student, entry) in (0..choices.len())
        .flat_map(|student| choices.range(student).map(move |entry| (student as u32, entry)))
    {
        let project = projects.names.get(choices.items[entry]);
        let ends = [student, projects.supervisors[choices.items[entry] as usize]];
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
    let mut last_ranked_by = vec![usize::MAX; choices.len()];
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
            let of_student = choices.range(student as usize);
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
        own.sort_by_key(|&contract| choices.items[contract as usize]);
        let class = |members: &[u32]| {
            let project = choices.items[members[0] as usize];
            Members {
                label: Some(Label::Project(projects.names.get(project).to_owned())),
                members: members.to_vec(),
                limit: projects.capacities[project as usize],
            }
        };
        let classes = own
            .chunk_by(|&a, &b| choices.items[a as usize] == choices.items[b as usize])
            .map(class);
        supervisors.constraints.insert(supervisor as u32, Kind::Laminar(classes.collect()));
    }
    Ok(Written {
        sides,
        contracts: Some(contracts),
        projects: Some(projects.clone()),
        origin: Origin { has_implicit_contracts: true, ..Origin::default() },
        ..Written::default()
    })
}

/// [`market`], for a description whose left side gives weights to the projects on its lists.
pub fn with_weights(written: Written, projects: &Projects) -> Result<Written, Error> {
    let choices = &written.sides[Side::Left].lists;
    let mut weights = Vec::new();
    for agent in 0..choices.len() {
        for (item, weight) in written.weights[Side::Left].of(agent) {
            // The contracts are numbered as the entries of the students' lists are.
            let entry = choices.range(agent).find(|&entry| choices.items[entry] == item);
            let Some(entry) = entry else {
                let cause = format!(
                    "{} has a weight, and is not on its list",
                    quoted(projects.names.get(item))
                );
                return Err(written.blame(Side::Left, agent, Error::invalid(cause)));
            };
            weights.push(Weighed { agent: agent as u32, item: entry as u32, weight });
        }
    }
    let mut market = market(written.sides, projects)?;
    market.weights[Side::Left] = Weights::new(weights);
    Ok(market)
}

/// Lists in which each owner ranks its applicants by their tiers, lowest first, and then those who have
/// none. Without any, all are tied.
pub fn master_order(
    choices: &Lists,
    tiers: &[Option<u32>],
    owners: usize,
    owner: impl Fn(u32) -> u32 + Copy,
) -> Result<Lists, Error> {
    let mut order: Vec<u32> = (0..choices.len() as u32).collect();
    let tier = |applicant: u32| tiers.get(applicant as usize).copied().flatten();
    order.sort_by_key(|&applicant| tier(applicant).unwrap_or(u32::MAX));
    let applications = |&applicant: &u32| {
        choices.list(applicant as usize).iter().map(move |&item| (owner(item), applicant))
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

/// Brings the table of projects into line with the contracts and the supervisors' classes, which is
/// all that a market file need have.
pub fn list_those_of_contracts(market: &mut Written) -> Result<(), Error> {
    let Some(contracts) = market.contracts.as_ref().filter(|all| !all.projects.is_empty()) else {
        return Ok(());
    };
    let mut projects = market.projects.take().unwrap_or_default();
    let mut supervisors = vec![0; contracts.projects.len()];
    for (project, ends) in contracts.project_of.iter().zip(&contracts.ends) {
        if let Some(project) = project {
            supervisors[*project as usize] = ends[Side::Right];
        }
    }
    for (name, supervisor) in contracts.projects.iter().zip(supervisors) {
        let at = projects.names.intern(name)?.0 as usize;
        projects.supervisors.resize(projects.names.len(), 0);
        projects.capacities.resize(projects.names.len(), UNLIMITED);
        projects.supervisors[at] = supervisor;
        if let Some(class) = class_of(&mut market.sides[Side::Right], supervisor, name) {
            class.label = Some(Label::Project(name.to_owned()));
            projects.capacities[at] = class.limit;
        }
    }
    market.projects = Some(projects);
    Ok(())
}

/// The class that holds a project's seats, among its supervisor's.
pub(crate) fn class_of<'a>(
    supervisors: &'a mut Agents,
    supervisor: u32,
    project: &str,
) -> Option<&'a mut Members<u32>> {
    let Kind::Laminar(classes) = supervisors.constraints.get_mut(&supervisor)? else { return None };
    classes.iter_mut().find(|class| class.is_of_project(project))
}

/// Declares the contract of a student with a project that the student did not list.
pub(crate) fn add_application(
    market: &mut Written,
    student: u32,
    project: u32,
) -> Result<u32, Error> {
    let projects = market.projects.as_ref().expect("the project is one of them");
    let (name, supervisor) = (projects.names.get(project), projects.supervisors[project as usize]);
    let title = format!("{}: {name}", market.name(Side::Left, student));
    let contracts = market.contracts.get_or_insert_default();
    let contract = contracts.declare(&title, [student, supervisor], Some(name))?;
    let supervisors = &mut market.sides[Side::Right];
    if let Some(class) = class_of(supervisors, supervisor, name) {
        class.members.push(contract);
    } else if let Kind::Laminar(classes) =
        supervisors.constraints.entry(supervisor).or_insert(Kind::Laminar(Vec::new()))
    {
        let (label, limit) =
            (Label::Project(name.to_owned()), projects.capacities[project as usize]);
        classes.push(Members { label: Some(label), members: vec![contract], limit });
    }
    Ok(contract)
}
