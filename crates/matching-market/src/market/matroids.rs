//! Turning a written constraint into a matroid on an agent's pairs, with errors in its own words.
//!
//! A constraint may mention partners that are no pair of the agent. It is checked as written, with
//! those numbered after the pairs, and then restricted to the pairs.

use std::sync::Arc;

use market_files::limits;
use market_files::names::Names;
use market_files::phrases::{quoted, some};
use market_model::Written;
use market_model::constraint::{Kind, Members};
use market_model::pairing::NONE;
use matroid_core::families::{ExplicitBases, Graphic, Laminar, Linear, Transversal};
use matroid_core::ops::{Restriction, Truncation};
use matroid_core::{Element, ElementSet, Matroid, Violation};

use crate::{Error, Side};

pub(crate) type Boxed = Box<dyn Matroid + Send + Sync>;

pub(crate) struct Matroids<'a> {
    names: &'a Names,
    /// The element of each item for the agent at hand, and the item of each element.
    elements: Vec<u32>,
    items: Vec<u32>,
    /// Where each of the last [`groups`](Self::groups) stands in the constraint as written.
    written_at: Vec<usize>,
}

impl<'a> Matroids<'a> {
    pub(crate) fn new(market: &'a Written, side: Side) -> Self {
        let (elements, items, written_at) = Default::default();
        Self { names: market.items(side), elements, items, written_at }
    }

    pub(crate) fn build(
        &mut self,
        kind: &Kind<u32>,
        pairs: impl Iterator<Item = u32>,
        capacity: u32,
    ) -> Result<Boxed, Error> {
        self.reset();
        pairs.for_each(|item| _ = self.element(item));
        let (size, capacity) = (self.items.len(), capacity as usize);
        let mut matroid = self.as_written(kind, capacity)?;
        if matroid.size() > size {
            matroid =
                Box::new(Restriction::new(matroid, Element::all(size)).map_err(Error::invalid)?);
        }
        let capped = capacity >= size || matches!(kind, Kind::Laminar(_));
        Ok(if capped { matroid } else { Box::new(Truncation::new(matroid, capacity)) })
    }

    /// The constraint alone, without a capacity, and the item of each of its elements.
    pub(crate) fn on_all_it_mentions(
        &mut self,
        kind: &Kind<u32>,
    ) -> Result<(Boxed, &[u32]), Error> {
        self.reset();
        Ok((self.as_written(kind, usize::MAX)?, &self.items))
    }

    fn reset(&mut self) {
        self.elements.resize(self.names.len(), NONE);
        self.items.drain(..).for_each(|item| self.elements[item as usize] = NONE);
    }

    fn element(&mut self, item: u32) -> Element {
        if self.elements[item as usize] == NONE {
            self.elements[item as usize] = self.items.len() as u32;
            self.items.push(item);
        }
        self.elements[item as usize].into()
    }

    fn list(&mut self, items: &[u32]) -> Vec<Element> {
        items.iter().map(|&item| self.element(item)).collect()
    }

    /// Each group's members and limit. Both come in the order of the agent's list, so that the order
    /// in which they were written cannot choose among equally good results.
    fn groups(&mut self, groups: &[Members<u32>]) -> Vec<(Vec<Element>, usize)> {
        let mut numbered = Vec::with_capacity(groups.len());
        for (at, group) in groups.iter().enumerate() {
            let mut members = self.list(&group.members);
            members.sort_unstable();
            numbered.push((members, group.limit as usize, at));
        }
        numbered.sort_unstable();
        self.written_at = numbered.iter().map(|group| group.2).collect();
        numbered.into_iter().map(|(members, limit, _)| (members, limit)).collect()
    }

    /// The value of each element, which must have exactly one.
    fn values<'v, V>(&mut self, given: &'v [(u32, V)], noun: &str) -> Result<Vec<&'v V>, Error> {
        given.iter().for_each(|given| _ = self.element(given.0));
        let mut values = vec![None; self.items.len()];
        for (item, value) in given {
            if values[self.element(*item).index()].replace(value).is_some() {
                return Err(Error::invalid(format!(
                    "{} has more than one {noun}",
                    quoted(self.names.get(*item))
                ))
                .advise("keep one"));
            }
        }
        let missing = |element| {
            Error::invalid(format!("{} is on its list and has no {noun}", self.name(element)))
                .advise("add one")
        };
        Element::all(values.len())
            .zip(values)
            .map(|(element, value)| value.ok_or_else(|| missing(element)))
            .collect()
    }

    fn as_written(&mut self, kind: &Kind<u32>, capacity: usize) -> Result<Boxed, Error> {
        fn boxed(matroid: impl Matroid + Send + Sync + 'static) -> Boxed {
            Box::new(matroid)
        }
        let built = match kind {
            Kind::Laminar(classes) => {
                let classes = self.groups(classes);
                if classes.len() > limits::NESTING {
                    let mut depths = vec![0; self.items.len()];
                    classes
                        .iter()
                        .flat_map(|class| &class.0)
                        .for_each(|member| depths[member.index()] += 1);
                    limits::check(
                        depths.into_iter().max().unwrap_or(0),
                        limits::NESTING,
                        "classes nested in one another",
                    )?;
                }
                Laminar::new(self.items.len(), classes)
                    .map(|laminar| boxed(laminar.with_capacity(capacity)))
            }
            Kind::Transversal(slots) => {
                let slots = self.groups(slots);
                Transversal::new(self.items.len(), slots).map(boxed)
            }
            Kind::Graphic(edges) => Ok(boxed(Graphic::new(
                self.values(edges, "edge")?.into_iter().map(|[a, b]| (a, b)),
            ))),
            Kind::Linear(prime, vectors) => {
                let vectors = self.values(vectors, "vector")?;
                limits::check(
                    vectors.first().map_or(0, |first| first.len()),
                    limits::VECTOR_LENGTH,
                    "entries in a vector",
                )?;
                match prime {
                    Some(prime) => Linear::over_prime(*prime, vectors).map(boxed),
                    None => Linear::over_rationals(vectors).map(boxed),
                }
            }
            Kind::Code(members, code) => return self.renumbered(members, Arc::clone(&code.0)),
            Kind::Bases(bases) => {
                limits::check(bases.len(), limits::BASES, "bases")?;
                let bases: Vec<_> = bases.iter().map(|base| self.list(base)).collect();
                ExplicitBases::new(self.items.len(), bases).map(boxed)
            }
        };
        built.map_err(|error| self.explain(kind, error))
    }

    /// A matroid on some members, as one on this agent's elements. Any other element is a loop.
    fn renumbered(
        &mut self,
        members: &[u32],
        matroid: Arc<dyn Matroid + Send + Sync>,
    ) -> Result<Boxed, Error> {
        let elements = self.list(members);
        let mut own = vec![None; self.items.len()];
        elements
            .iter()
            .zip(Element::all(members.len()))
            .for_each(|(element, at)| own[element.index()] = Some(at));
        if matroid.size() != members.len() || own.iter().flatten().count() != members.len() {
            let cause = format!(
                "its matroid needs {} different members, one for each element",
                matroid.size()
            );
            return Err(Error::invalid(cause));
        }
        if let Some(all) = own.iter().copied().collect::<Option<Vec<_>>>() {
            return Ok(Box::new(Restriction::new(matroid, all).map_err(Error::invalid)?));
        }
        Ok(Box::new(matroid_core::from_fn(own.len(), move |set| {
            let members =
                set.iter().map(|element| own[element.index()]).collect::<Option<ElementSet>>();
            members.is_some_and(|members| matroid.is_independent(&members))
        })))
    }

    fn name(&self, element: Element) -> String {
        quoted(self.names.get(self.items[element.index()]))
    }

    fn explain(&self, kind: &Kind<u32>, error: matroid_core::Error) -> Error {
        use matroid_core::Error::{Axiom, CrossingClasses, NotPrime, Repeated, VectorLength};
        let set =
            |set: ElementSet| format!("[{}]", some(set.iter().map(|element| self.name(element))));
        match (error, kind) {
            (CrossingClasses(a, b), Kind::Laminar(classes)) => {
                let [a, b] = [self.written_at[a], self.written_at[b]];
                let [a, b] = [a.min(b), a.max(b)].map(|at| {
                    let members =
                        some(classes[at].members.iter().map(|&item| quoted(self.names.get(item))));
                    format!(
                        "{} [{members}]",
                        classes[at]
                            .label
                            .as_ref()
                            .map_or((at + 1).to_string(), |it| quoted(&it.to_string()))
                    )
                });
                Error::invalid(format!("the classes {a} and {b} overlap, and neither holds the other, so their quotas are not a matroid"))
                    .advise("make them nested or disjoint")
            }
            (Axiom(Violation::Exchange { base, element, other }), _) => Error::invalid(format!(
                "its bases are not those of a matroid: nothing in the base {} can replace {} in the base {}",
                set(other),
                self.name(element),
                set(base)
            )),
            (Axiom(Violation::UnequalBases { smaller, larger }), _) => {
                let [smaller, larger] = [smaller, larger].map(set);
                Error::invalid(format!(
                    "its bases are not those of a matroid: {smaller} and {larger} differ in size"
                ))
            }
            (Axiom(Violation::Empty), _) => {
                Error::invalid("it lists no base").advise("write [[]] if it may hold nothing")
            }
            (Repeated(element), _) => Error::invalid(format!(
                "a set in its constraint holds {} twice",
                self.name(element)
            ))
            .advise("keep one"),
            (NotPrime(order), _) => Error::invalid(format!("the field {order} is not a prime"))
                .advise("use a prime, or \"rational\""),
            (VectorLength(element), _) => {
                let [first, other] = [Element::new(0), element].map(|element| self.name(element));
                Error::invalid(format!("the vectors of {first} and {other} differ in length"))
            }
            (other, _) => Error::invalid(other),
        }
    }
}
