//! Laminar matroids that are made from others: minors and direct sums.

use super::{Class, Laminar, NONE};
use crate::Element;
use crate::ops::Summands;

impl Laminar {
    /// One quota on all the elements.
    pub(crate) fn uniform(size: usize, quota: usize) -> Self {
        Self { class_of: vec![0; size], classes: vec![Class { parent: NONE, quota }] }
    }

    /// The direct sum, if every summand is laminar.
    pub(crate) fn sum(summands: &impl Summands, size: usize) -> Option<Self> {
        let mut sum = Self::uniform(size, usize::MAX);
        for index in 0..summands.count() {
            let (summand, root) = (summands.summand(index).as_laminar()?, sum.classes.len() as u32);
            sum.classes.extend(summand.tree().map(|(around, quota)| Class {
                parent: around.map_or(0, |around| root + around),
                quota,
            }));
            for (local, class) in Element::all(summand.class_of.len()).zip(&summand.class_of) {
                sum.class_of[summands.join(index, local).index()] = root + class;
            }
        }
        Some(sum)
    }

    /// The matroid on the `kept` elements, renumbered in that order, once an independent set is
    /// contracted. Only the classes that can still bind remain.
    pub(crate) fn minor(&self, contracted: &[Element], kept: &[Element]) -> Self {
        let totals = |elements: &[Element]| {
            let mut totals = vec![0; self.classes.len()];
            elements.iter().for_each(|e| totals[self.class_of[e.index()] as usize] += 1);
            for class in (1..totals.len()).rev() {
                totals[self.classes[class].parent as usize] += totals[class];
            }
            totals
        };
        let (spent, sizes): (Vec<usize>, Vec<usize>) = (totals(contracted), totals(kept));
        let room = |class: usize| self.classes[class].quota.saturating_sub(spent[class]);

        let mut classes = vec![Class { parent: NONE, quota: room(0) }];
        let mut numbers = vec![0; self.classes.len()];
        for class in 1..self.classes.len() {
            let parent = numbers[self.classes[class].parent as usize];
            numbers[class] = parent;
            if room(class) < sizes[class].min(classes[parent as usize].quota) {
                numbers[class] = classes.len() as u32;
                classes.push(Class { parent, quota: room(class) });
            }
        }
        let class_of = kept.iter().map(|e| numbers[self.class_of[e.index()] as usize]).collect();
        Self { class_of, classes }
    }

    /// The quota on all the elements, if there is no other.
    pub(crate) fn only_quota(&self) -> Option<usize> {
        (self.classes.len() == 1).then(|| self.classes[0].quota)
    }

    /// Each class as the one around it and its quota. The ground set comes first, and every other
    /// class after the one around it.
    pub(crate) fn tree(&self) -> impl Iterator<Item = (Option<u32>, usize)> {
        self.classes
            .iter()
            .map(|class| ((class.parent != NONE).then_some(class.parent), class.quota))
    }

    pub(crate) fn smallest_class(&self, element: Element) -> u32 {
        self.class_of[element.index()]
    }
}
