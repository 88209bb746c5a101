//! An independent set of vectors, kept as an invertible matrix T.
//!
//! Each member owns a row of T, and T maps it to a multiple of that row's unit vector. So T v
//! shows everything about a vector v: it can be added if a row without an owner is nonzero, and
//! otherwise the owners of the nonzero rows form its circuit. An addition is one pivot, and a
//! removal only frees a row.

use super::field::Field;
use crate::change::{IndependentSet, Shrink};
use crate::form::Family;
use crate::{Circuit, Element, Error};

#[derive(Clone, Debug)]
pub(super) struct Vectors<F: Field> {
    field: F,
    vectors: Vec<Vec<F::Value>>,
    length: usize,
}

impl<F: Field> Vectors<F> {
    pub(super) fn new(
        field: F,
        given: impl IntoIterator<Item: AsRef<[i64]>>,
    ) -> Result<Self, Error> {
        let convert = |vector: &[i64]| vector.iter().map(|&entry| field.value(entry)).collect();
        let vectors: Vec<Vec<F::Value>> =
            given.into_iter().map(|vector| convert(vector.as_ref())).collect();
        let length = vectors.first().map_or(0, Vec::len);
        if let Some(odd) = vectors.iter().position(|vector| vector.len() != length) {
            return Err(Error::VectorLength(Element::new(odd)));
        }
        let mut this = Self { field, vectors, length };
        if length > this.count() {
            this.shorten();
        }
        Ok(this)
    }

    /// Keeps a base of the coordinates, so that T is never larger than the input.
    fn shorten(&mut self) {
        let zero = F::Value::default();
        let mut echelon: Vec<(usize, Vec<F::Value>)> = Vec::new();
        for vector in &self.vectors {
            let mut rest = vector.clone();
            for (at, pivot) in &echelon {
                let factor = rest[*at].clone();
                if factor != zero {
                    self.field.eliminate(&mut rest, &factor, pivot, &pivot[*at]);
                }
            }
            if let Some(at) = rest.iter().position(|entry| *entry != zero) {
                echelon.push((at, rest));
            }
        }
        for vector in &mut self.vectors {
            *vector = echelon.iter().map(|(at, _)| vector[*at].clone()).collect();
        }
        self.length = echelon.len();
    }

    pub(super) fn family(&self) -> Option<Family> {
        let integers = |vector: &Vec<F::Value>| vector.iter().map(F::integer).collect();
        let vectors = self.vectors.iter().map(integers).collect::<Option<_>>()?;
        Some(Family::Linear(self.field.prime(), vectors))
    }

    pub(super) fn count(&self) -> usize {
        self.vectors.len()
    }

    pub(super) fn tableau(&self) -> Tableau<'_, F> {
        let unit = |row| (0..self.length).map(|at| self.field.value((at == row).into())).collect();
        Tableau { input: self, free: (0..self.length).map(unit).collect(), owned: Vec::new() }
    }
}

pub(super) struct Tableau<'a, F: Field> {
    input: &'a Vectors<F>,
    free: Vec<Vec<F::Value>>,
    owned: Vec<(Element, Vec<F::Value>)>,
}

impl<F: Field> Vectors<F> {
    /// The product of the row with the element's vector, unless it is zero.
    fn coordinate(&self, row: &[F::Value], element: Element) -> Option<F::Value> {
        Some(self.field.dot(row, &self.vectors[element.index()]))
            .filter(|dot| *dot != F::Value::default())
    }
}

impl<F: Field> IndependentSet for Tableau<'_, F> {
    fn can_add(&mut self, element: Element) -> bool {
        self.free.iter().any(|row| self.input.coordinate(row, element).is_some())
    }

    fn add(&mut self, element: Element) -> bool {
        let input = self.input;
        let nonzero =
            |(at, row): (usize, &Vec<F::Value>)| Some((at, input.coordinate(row, element)?));
        let Some((at, lead)) = self.free.iter().enumerate().find_map(nonzero) else { return false };
        let pivot = self.free.swap_remove(at);
        for row in self.free[at..].iter_mut().chain(self.owned.iter_mut().map(|owned| &mut owned.1))
        {
            if let Some(factor) = input.coordinate(row, element) {
                input.field.eliminate(row, &factor, &pivot, &lead);
            }
        }
        self.owned.push((element, pivot));
        true
    }

    fn circuit(&mut self, element: Element) -> Option<Circuit> {
        if self.can_add(element) {
            return None;
        }
        let used =
            self.owned.iter().filter(|(_, row)| self.input.coordinate(row, element).is_some());
        Some(used.map(|owned| owned.0).chain([element]).collect())
    }

    fn try_remove(&mut self, element: Element) -> bool {
        self.remove(element);
        true
    }
}

impl<F: Field> Shrink for Tableau<'_, F> {
    fn remove(&mut self, element: Element) {
        if let Some(at) = self.owned.iter().position(|owned| owned.0 == element) {
            self.free.push(self.owned.swap_remove(at).1);
        }
    }

    fn is_full(&self) -> bool {
        self.free.is_empty()
    }
}
