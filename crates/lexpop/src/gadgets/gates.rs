//! The reduction from satisfiability to the verification of popularity.

use std::collections::HashMap;

use matroid_core::families::Laminar;
use matroid_core::{Element, ElementSet, OrderedMatroid};

use super::SOUND;
use super::cnf::{Cnf, is_true};
use crate::b_matching::Vertex;
use crate::{BMatching, Error, Instance, Voter};

/// A market with one matching, which is super popular if a formula has no satisfying assignment,
/// and otherwise not even weakly defendable. These are the paper's votes by seats, and not the
/// lexicographic one. So verifying any of its four notions is coNP-complete.
///
/// A *link* is an applicant and a place of one name, who hold each other: `s`, `j_0` to `j_(n+m)`,
/// and `t`. The literal −3 of clause 2 has the *gate* `g_2^-3`, a place whose two seats are held by
/// `a_2^-3` and `b_2^-3`. A rival wins only by a chain of moves from `s` to `t`. It sets variable i
/// on its way from `j_(i−1)` to `j_i`, and then passes each clause by the gate of a true literal.
///
/// ```
/// use lexpop::gadgets::{Cnf, Gates};
///
/// let gates = Gates::new(&Cnf::new(2, [vec![1, 2], vec![-1]])?);
/// let rival = gates.rival(&[false, true])?;
/// assert!(gates.instance().is_matching(&rival));
/// assert_eq!(gates.assignment(&rival), Some(vec![false, true]));
/// # Ok::<(), lexpop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gates {
    cnf: Cnf,
    /// For each variable and value, the gates of the literals that it makes false.
    branches: Vec<[Vec<Gate>; 2]>,
    graph: BMatching,
    instance: Instance,
    candidate: ElementSet,
}

/// One literal of one clause, which count from 1.
#[derive(Clone, Copy, Debug)]
struct Gate {
    clause: usize,
    literal: i32,
}

/// An applicant and a place.
type Pair = (String, String);

/// Where the two applicants who want in stand in a gate's list, among its two holders.
const ENTRANTS: [usize; 2] = [0, 2];

impl Gate {
    fn name(self, letter: char) -> String {
        format!("{letter}_{}^{}", self.clause, self.literal)
    }

    fn of(cnf: &Cnf) -> impl Iterator<Item = Self> {
        let numbered = (1..).zip(cnf.clauses());
        numbered.flat_map(|(clause, all)| all.iter().map(move |&literal| Self { clause, literal }))
    }

    /// The moves that pass its clause: in above `a`, who goes on.
    fn passage(self, cnf: &Cnf) -> [Pair; 2] {
        let next = cnf.variables() + self.clause;
        [(link(next - 1), self.name('g')), (self.name('a'), link(next))]
    }
}

fn link(number: usize) -> String {
    format!("j_{number}")
}

/// The moves that set a variable: into each of these gates above `b`, who goes on.
fn branch(variable: usize, gates: &[Gate]) -> impl Iterator<Item = Pair> {
    let movers = [link(variable - 1)].into_iter().chain(gates.iter().map(|gate| gate.name('b')));
    movers.zip(gates.iter().map(|gate| gate.name('g')).chain([link(variable)]))
}

/// The first move and the last, which alone are liked at both ends.
fn end_moves(cnf: &Cnf) -> [Pair; 2] {
    let last = cnf.variables() + cnf.clauses().len();
    [("s".to_owned(), link(0)), (link(last), "t".to_owned())]
}

/// The pairs of the candidate: the links, and then the gates' holders.
fn held(cnf: &Cnf) -> Vec<Pair> {
    let links = (0..=cnf.variables() + cnf.clauses().len()).map(link);
    let links = ["s".to_owned()].into_iter().chain(links).chain(["t".to_owned()]);
    let holders =
        Gate::of(cnf).flat_map(|gate| ['a', 'b'].map(|it| (gate.name(it), gate.name('g'))));
    links.map(|name| (name.clone(), name)).chain(holders).collect()
}

/// Every pair outside the candidate. The clauses' come first.
fn moves(cnf: &Cnf, branches: &[[Vec<Gate>; 2]]) -> Vec<Pair> {
    let mut moves = Vec::from_iter(Gate::of(cnf).flat_map(|gate| gate.passage(cnf)));
    for (variable, both) in (1..).zip(branches) {
        // A variable that is in no clause has a single move for both values.
        let distinct = if both.iter().all(Vec::is_empty) { &both[..1] } else { both };
        moves.extend(distinct.iter().flat_map(|gates| branch(variable, gates)));
    }
    moves.extend(end_moves(cnf));
    moves
}

/// An applicant prefers what it holds, and a place those who want in, with two exceptions: the end
/// moves are better for their applicants too, and a gate ranks its `a` above the entrant of its branch.
fn graph(cnf: &Cnf, branches: &[[Vec<Gate>; 2]]) -> BMatching {
    let [mut wanted, mut entrants] = [(); 2].map(|()| HashMap::<String, Vec<String>>::new());
    for (applicant, place) in moves(cnf, branches) {
        wanted.entry(applicant.clone()).or_default().push(place.clone());
        entrants.entry(place).or_default().push(applicant);
    }
    let restless = end_moves(cnf).map(|pair| pair.0);
    let (mut applicants, mut places): (Vec<Vertex>, Vec<Vertex>) = Default::default();
    for holders in held(cnf).chunk_by(|a, b| a.1 == b.1) {
        let place = &holders[0].1;
        let mut list = entrants.remove(place).unwrap_or_default();
        match holders {
            [(a, _), (b, _)] => list = [&list[0], a, &list[1], b].map(String::clone).into(),
            _ => list.push(holders[0].0.clone()),
        }
        places.push((place.clone(), holders.len(), list));
        for (applicant, _) in holders {
            let mut list = wanted.remove(applicant).unwrap_or_default();
            list.insert(if restless.contains(applicant) { list.len() } else { 0 }, place.clone());
            applicants.push((applicant.clone(), 1, list));
        }
    }
    BMatching::new(applicants, places).expect(SOUND)
}

/// The same lists, where a gate takes at most one of its entrants.
fn with_quotas(plain: &Instance) -> Result<Instance, Error> {
    let mut places = OrderedMatroid::builder(plain.right().order().len());
    for place in plain.right().agents() {
        if place.plain_capacity() == Some(1) {
            places.add_capacity(place.list(), 1)?;
        } else {
            let quota = Laminar::new(4, [(ENTRANTS.map(Element::new), 1)])?;
            places.add_matroid(place.list(), quota.with_capacity(2))?;
        }
    }
    Instance::new(plain.left().clone(), places.build()?)
}

impl Gates {
    /// Builds the market, in linear time.
    pub fn new(cnf: &Cnf) -> Self {
        let mut branches = vec![<[Vec<Gate>; 2]>::default(); cnf.variables()];
        for gate in Gate::of(cnf) {
            let (variable, falsifying) = (gate.literal.unsigned_abs() as usize, gate.literal < 0);
            branches[variable - 1][usize::from(falsifying)].push(gate);
        }
        let graph = graph(cnf, &branches);
        let instance = with_quotas(graph.instance()).expect(SOUND);
        let candidate = graph.edges(held(cnf)).expect(SOUND);
        Self { cnf: cnf.clone(), branches, graph, instance, candidate }
    }

    /// The market, with its quotas. The applicants are on the left.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Its names, capacities and lists, with the same elements, but without the [quotas](Self::quota).
    pub fn b_matching(&self) -> &BMatching {
        &self.graph
    }

    /// For a gate, the two applicants of whom it takes at most one.
    ///
    /// # Panics
    /// If the voter is not of this market.
    pub fn quota(&self, voter: Voter) -> Option<[&str; 2]> {
        let agent = Some(self.instance.agent(voter)).filter(|it| it.plain_capacity().is_none())?;
        Some(ENTRANTS.map(|at| self.graph.ends(agent.list()[at])[0]))
    }

    /// The matching to verify. It fills every seat.
    pub fn candidate(&self) -> &ElementSet {
        &self.candidate
    }

    /// The matching that a satisfying assignment gives, which beats the candidate by 2 in every sense.
    ///
    /// # Errors
    /// If the assignment does not satisfy the formula.
    pub fn rival(&self, assignment: &[bool]) -> Result<ElementSet, Error> {
        if !self.cnf.is_satisfied_by(assignment) {
            return Err(Error::NotSatisfying);
        }
        let mut chain = Vec::from(end_moves(&self.cnf));
        for ((variable, both), &value) in (1..).zip(&self.branches).zip(assignment) {
            chain.extend(branch(variable, &both[usize::from(value)]));
        }
        let mut open =
            Vec::from_iter(Gate::of(&self.cnf).filter(|it| is_true(it.literal, assignment)));
        open.dedup_by_key(|gate| gate.clause);
        chain.extend(open.into_iter().flat_map(|gate| gate.passage(&self.cnf)));

        // Everyone who moves gives up what it held, and `t` is left without.
        let mut rival = self.graph.edges(chain)?;
        let applicants = self.instance.left();
        let moved = applicants.counts(&rival);
        rival.extend(
            self.candidate.iter().filter(|&it| moved[applicants.locate(it).0.index()] == 0),
        );
        Ok(rival.difference(&self.graph.edges([("t", "t")])?))
    }

    /// The values that a rival's moves give the variables, if they satisfy the formula. They do for
    /// every rival that beats the candidate, in any of the four senses.
    pub fn assignment(&self, rival: &ElementSet) -> Option<Vec<bool>> {
        let value = |(variable, both): (usize, &[Vec<Gate>; 2])| {
            let first_move = self.graph.edges(branch(variable, &both[1]).take(1));
            first_move.is_ok_and(|it| it.is_subset(rival))
        };
        let assignment = Vec::from_iter((1..).zip(&self.branches).map(value));
        self.cnf.is_satisfied_by(&assignment).then_some(assignment)
    }

    /// As [`BMatching::to_dot`], with each gate's quota under its name.
    pub fn to_dot(&self, matching: &ElementSet) -> String {
        let quota = |voter| self.quota(voter).map(|[u, v]| format!("not both {u} and {v}"));
        self.graph.draw(matching, quota)
    }
}
