//! Small named markets with every kind of constraint on both sides, ties, minimums and entries that
//! only one side lists. The fuzzers draw them too.

use matching_market::{Builder, Constraint, Description, Group, Side};
use matroid_core::Matroid;
use matroid_core::arbitrary::{AnyMatroid, Pick};

/// A class or a slot: its name, its members and its limit.
pub type Named = (String, Vec<String>, usize);

pub struct Drawn {
    pub description: Description,
    /// For each side and agent, the list as tiers.
    pub lists: [Vec<Vec<Vec<String>>>; 2],
    pub groups: Vec<Named>,
}

pub fn name(side: Side, agent: usize) -> String {
    format!("{}{agent}", ["left", "right"][side])
}

pub fn draw(most_agents: usize, pick: &mut Pick) -> Drawn {
    let counts = [1 + pick(most_agents), 1 + pick(most_agents)];
    let (mut builder, mut lists, mut groups) =
        (Builder::new(), [Vec::new(), Vec::new()], Vec::new());
    let (with_minimums, with_ties) = (pick(3) == 0, pick(2) == 0);
    for (side, at) in
        Side::BOTH.into_iter().flat_map(|side| (0..counts[side]).map(move |at| (side, at)))
    {
        let mut partners: Vec<_> =
            (0..counts[side.other()]).map(|at| name(side.other(), at)).collect();
        (1..partners.len()).for_each(|at| partners.swap(at, pick(at + 1)));
        let mut tiers: Vec<Vec<String>> = Vec::new();
        for partner in &partners {
            match (pick(8), tiers.last_mut()) {
                (0, _) => {}
                (1 | 2, Some(tier)) if with_ties => tier.push(partner.clone()),
                _ => tiers.push(vec![partner.clone()]),
            }
        }
        let agent = builder.agent(side, name(side, at));
        tiers.iter().for_each(|tier| _ = agent.tie(tier));
        lists[side].push(tiers);

        let (capacity, constraint) =
            ([1, 1, 1, 2, 2, 3, 4, 0][pick(8)], constraint(&partners, &mut groups, pick));
        if constraint.is_none() || pick(2) == 0 {
            agent.capacity(capacity);
        }
        constraint.into_iter().for_each(|constraint| _ = agent.constraint(constraint));
        agent.minimum(if with_minimums { pick(3).min(capacity) } else { 0 });
    }
    Drawn { description: builder.build().unwrap(), lists, groups }
}

fn constraint(partners: &[String], groups: &mut Vec<Named>, pick: &mut Pick) -> Option<Constraint> {
    let mut group = |members: Vec<String>, limit: usize| {
        let name = format!("group{}", groups.len());
        groups.push((name.clone(), members.clone(), limit));
        Group::new(members, limit).named(name)
    };
    let limit = |pick: &mut Pick| [1, 1, 1, 2, 0][pick(5)];
    Some(match pick(9) {
        0 => {
            let mut sorted = partners.to_vec();
            sorted.sort();
            let (first, second) = sorted.split_at(pick(sorted.len() + 1));
            let classes = [first, &first[..pick(first.len() + 1)], second];
            Constraint::laminar(classes.map(|class| group(class.to_vec(), limit(pick))))
        }
        1 => Constraint::transversal((0..1 + pick(3)).map(|_| {
            let members = partners.iter().filter(|_| pick(2) == 0).cloned().collect();
            group(members, limit(pick))
        })),
        2 => Constraint::graphic(
            partners
                .iter()
                .map(|name| (name.clone(), [pick(4), pick(4)].map(|end| end.to_string()))),
        ),
        3 => {
            let field = [None, Some(2), Some(3)][pick(3)];
            Constraint::linear(
                field,
                partners
                    .iter()
                    .map(|name| (name, Vec::from_iter((0..3).map(|_| pick(3) as i64 - 1)))),
            )
        }
        4 => {
            let matroid = AnyMatroid::draw(partners.len(), pick);
            Constraint::bases(
                matroid
                    .bases()
                    .map(|base| Vec::from_iter(base.iter().map(|at| &partners[at.index()]))),
            )
        }
        _ => return None,
    })
}
