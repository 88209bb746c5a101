//! Direct sums: each summand answers for its own elements.

use std::borrow::Cow;

use crate::change::{Cost, Holder, IndependentSet, Proposer};
use crate::families::Laminar;
use crate::{Circuit, Element, ElementSet, Matroid, matroid};

/// A ground set that is split among matroids, each with its own numbering.
pub(crate) trait Summands {
    fn count(&self) -> usize;
    fn summand(&self, index: usize) -> &dyn Matroid;
    /// The summand of an element, and the element's number there.
    fn split(&self, element: Element) -> (usize, Element);
    fn join(&self, index: usize, local: Element) -> Element;
}

/// Matroids side by side. The elements of each follow those of the one before.
///
/// To mix families, box them as `Box<dyn Matroid>`.
#[derive(Clone, Debug)]
pub struct DirectSum<M> {
    summands: Vec<M>,
    starts: Vec<usize>,
}

impl<M: Matroid> DirectSum<M> {
    /// The sum of the matroids, in order.
    pub fn new(summands: impl IntoIterator<Item = M>) -> Self {
        let summands: Vec<M> = summands.into_iter().collect();
        let mut starts = vec![0];
        summands.iter().for_each(|summand| starts.push(starts[starts.len() - 1] + summand.size()));
        Self { summands, starts }
    }
}

impl<M: Matroid> Summands for DirectSum<M> {
    fn count(&self) -> usize {
        self.summands.len()
    }

    fn summand(&self, index: usize) -> &dyn Matroid {
        &self.summands[index]
    }

    fn split(&self, element: Element) -> (usize, Element) {
        let index = self.starts.partition_point(|&start| start <= element.index()) - 1;
        (index, Element::new(element.index() - self.starts[index]))
    }

    fn join(&self, index: usize, local: Element) -> Element {
        Element::new(self.starts[index] + local.index())
    }
}

impl<M: Matroid> Matroid for DirectSum<M> {
    fn size(&self) -> usize {
        self.starts[self.summands.len()]
    }

    fn is_independent(&self, set: &ElementSet) -> bool {
        matroid::grows(self, set)
    }

    fn empty_set(&self) -> Box<dyn IndependentSet + '_> {
        Box::new(SumSet::new(self))
    }

    fn holder(&self) -> Box<dyn Holder + '_> {
        Box::new(SumHolder::new(self))
    }

    fn proposer(&self, costs: &[(Element, Cost)]) -> Box<dyn Proposer + '_> {
        Box::new(SumProposer::new(self, costs))
    }

    fn as_laminar(&self) -> Option<Cow<'_, Laminar>> {
        Laminar::sum(self, self.size()).map(Cow::Owned)
    }
}

pub(crate) struct SumSet<'a, S> {
    sum: &'a S,
    /// Each is made when it is first needed.
    parts: Vec<Option<Box<dyn IndependentSet + 'a>>>,
}

impl<'a, S: Summands> SumSet<'a, S> {
    pub(crate) fn new(sum: &'a S) -> Self {
        Self { sum, parts: (0..sum.count()).map(|_| None).collect() }
    }

    fn part(&mut self, index: usize) -> &mut (dyn IndependentSet + 'a) {
        self.parts[index].get_or_insert_with(|| self.sum.summand(index).empty_set()).as_mut()
    }
}

impl<S: Summands> IndependentSet for SumSet<'_, S> {
    fn can_add(&mut self, element: Element) -> bool {
        let (index, local) = self.sum.split(element);
        self.part(index).can_add(local)
    }

    fn add(&mut self, element: Element) -> bool {
        let (index, local) = self.sum.split(element);
        self.part(index).add(local)
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        let (index, local) = self.sum.split(element);
        Some(self.part(index).circuit(local)?.iter().map(|&e| self.sum.join(index, e)).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        let (index, local) = self.sum.split(element);
        self.part(index).try_remove(local)
    }
}

pub(crate) struct SumHolder<'a, S> {
    sum: &'a S,
    parts: Vec<Box<dyn Holder + 'a>>,
}

impl<'a, S: Summands> SumHolder<'a, S> {
    pub(crate) fn new(sum: &'a S) -> Self {
        Self { sum, parts: (0..sum.count()).map(|index| sum.summand(index).holder()).collect() }
    }
}

impl<S: Summands> Holder for SumHolder<'_, S> {
    fn offer(&mut self, element: Element, cost: Cost) -> Option<Element> {
        let (index, local) = self.sum.split(element);
        self.parts[index].offer(local, cost).map(|evicted| self.sum.join(index, evicted))
    }

    fn drop_worst(&mut self, element: Element) {
        let (index, local) = self.sum.split(element);
        self.parts[index].drop_worst(local);
    }
}

pub(crate) struct SumProposer<'a, S> {
    sum: &'a S,
    parts: Vec<Box<dyn Proposer + 'a>>,
    /// The summands that may have something to propose.
    pending: Vec<usize>,
}

impl<'a, S: Summands> SumProposer<'a, S> {
    pub(crate) fn new(sum: &'a S, costs: &[(Element, Cost)]) -> Self {
        let mut shares = vec![Vec::new(); sum.count()];
        for &(element, cost) in costs {
            let (index, local) = sum.split(element);
            shares[index].push((local, cost));
        }
        let parts =
            shares.iter().enumerate().map(|(index, share)| sum.summand(index).proposer(share));
        Self { sum, parts: parts.collect(), pending: (0..sum.count()).collect() }
    }
}

impl<S: Summands> Proposer for SumProposer<'_, S> {
    fn propose(&mut self) -> Option<Element> {
        loop {
            let &index = self.pending.last()?;
            if let Some(local) = self.parts[index].propose() {
                return Some(self.sum.join(index, local));
            }
            self.pending.pop();
        }
    }

    fn reject(&mut self, element: Element, cost: Cost) {
        let (index, local) = self.sum.split(element);
        self.parts[index].reject(local, cost);
        self.pending.push(index);
    }
}
