//! An independent set that changes one element at a time, and remembers its fundamental circuits.
//!
//! A circuit stays an outsider's fundamental circuit for as long as its other elements are all
//! members. So nothing is forgotten when the set changes: a circuit is tested when it is used.

use crate::change::IndependentSet;
use crate::{Circuit, Element, ElementSet, Error, Matroid};

pub(super) struct Circuits<'a> {
    matroid: &'a dyn Matroid,
    members: ElementSet,
    /// The members in the matroid's own structure, unless that has to be built again.
    structure: Option<Box<dyn IndependentSet + 'a>>,
    /// The last circuit that each element was found to close.
    known: Vec<Option<Circuit>>,
    /// For each member, the outsiders whose circuits hold it. `None` after a change.
    replacements: Option<Vec<Vec<Element>>>,
}

impl<'a> Circuits<'a> {
    pub(super) fn new(matroid: &'a dyn Matroid) -> Self {
        let known = vec![None; matroid.size()];
        Self { matroid, members: ElementSet::new(), structure: None, known, replacements: None }
    }

    /// Starts again from these members, which `structure` holds.
    pub(super) fn reset(&mut self, members: ElementSet, structure: Box<dyn IndependentSet + 'a>) {
        (self.members, self.structure, self.replacements) = (members, Some(structure), None);
    }

    fn structure(&mut self) -> &mut (dyn IndependentSet + 'a) {
        let build = || {
            let mut structure = self.matroid.empty_set();
            self.members.iter().for_each(|member| _ = structure.add(member));
            structure
        };
        self.structure.get_or_insert_with(build).as_mut()
    }

    /// Adds an outsider that closes no circuit.
    pub(super) fn add(&mut self, element: Element) -> Result<(), Error> {
        self.members.insert(element);
        self.replacements = None;
        let fits = self.structure.as_mut().is_none_or(|structure| structure.add(element));
        if fits { Ok(()) } else { Err(Error::BrokenOracle) }
    }

    pub(super) fn remove(&mut self, member: Element) {
        self.members.remove(member);
        self.replacements = None;
        self.structure.take_if(|structure| !structure.try_remove(member));
    }

    /// The circuit that an outsider closes, itself included, or `None` if it can be added.
    pub(super) fn circuit(&mut self, outsider: Element) -> Option<&Circuit> {
        let holds =
            |known: &Circuit| known.iter().all(|&e| e == outsider || self.members.contains(e));
        if !self.known[outsider.index()].as_ref().is_some_and(holds) {
            self.known[outsider.index()] = self.structure().circuit(outsider);
        }
        self.known[outsider.index()].as_ref()
    }

    /// The outsiders that cannot be added, but can take this member's place. The first call after a
    /// change looks at every circuit.
    pub(super) fn replacements(&mut self, member: Element) -> &[Element] {
        let all = self.replacements.take().unwrap_or_else(|| self.all_replacements());
        &self.replacements.insert(all)[member.index()]
    }

    fn all_replacements(&mut self) -> Vec<Vec<Element>> {
        let mut all = vec![Vec::new(); self.known.len()];
        for outsider in self.matroid.ground_set().difference(&self.members).iter() {
            let Some(circuit) = self.circuit(outsider) else { continue };
            for member in circuit.iter().filter(|&&e| e != outsider) {
                all[member.index()].push(outsider);
            }
        }
        all
    }
}
