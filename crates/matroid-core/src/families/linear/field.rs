//! The row operations of Gaussian elimination, for each kind of field.
//!
//! Only the pattern of zeros matters to a matroid, so a row may be scaled freely. That keeps the
//! rationals in the integers.

use std::fmt::Debug;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::Error;

pub(super) trait Field: Clone + Debug {
    /// The default value is zero.
    type Value: Clone + Debug + Default + PartialEq;

    fn value(&self, integer: i64) -> Self::Value;

    /// An integer that has this [`value`](Self::value).
    fn integer(value: &Self::Value) -> Option<i64>;

    /// The order, if it is finite.
    fn prime(&self) -> Option<u32>;

    fn dot(&self, a: &[Self::Value], b: &[Self::Value]) -> Self::Value;

    /// Makes `row` a nonzero multiple of `row` − (`factor` / `lead`) `pivot`.
    fn eliminate(
        &self,
        row: &mut [Self::Value],
        factor: &Self::Value,
        pivot: &[Self::Value],
        lead: &Self::Value,
    );
}

#[derive(Clone, Debug)]
pub(super) struct Prime(u32);

impl Prime {
    pub(super) fn new(order: u32) -> Result<Self, Error> {
        let prime = order >= 2 && (2..=order.isqrt()).all(|divisor| !order.is_multiple_of(divisor));
        if prime { Ok(Self(order)) } else { Err(Error::NotPrime(order)) }
    }

    fn inverse(&self, value: u32) -> u64 {
        let order = i64::from(self.0);
        i64::from(value).extended_gcd(&order).x.rem_euclid(order) as u64
    }
}

impl Field for Prime {
    type Value = u32;

    fn value(&self, integer: i64) -> u32 {
        integer.rem_euclid(self.0.into()) as u32
    }

    fn integer(value: &u32) -> Option<i64> {
        Some((*value).into())
    }

    fn prime(&self) -> Option<u32> {
        Some(self.0)
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        // Summing the halves of the products apart leaves one reduction for the end.
        let (mut high, mut low) = (0u64, 0u64);
        for (&a, &b) in a.iter().zip(b) {
            let product = u64::from(a) * u64::from(b);
            high += product >> 32;
            low += product & u64::from(u32::MAX);
        }
        let order = u64::from(self.0);
        ((((high % order) << 32) + low % order) % order) as u32
    }

    fn eliminate(&self, row: &mut [u32], factor: &u32, pivot: &[u32], lead: &u32) {
        if self.0 == 2 {
            row.iter_mut().zip(pivot).for_each(|(entry, pivot)| *entry ^= pivot);
            return;
        }
        // Shoup's multiplication: one division for the row, and none for an entry.
        let order = u64::from(self.0);
        let scale = (order - u64::from(*factor)) * self.inverse(*lead) % order;
        let quotient = (scale << 32) / order;
        for (entry, &pivot) in row.iter_mut().zip(pivot) {
            let pivot = u64::from(pivot);
            let product = pivot * scale - ((pivot * quotient) >> 32) * order;
            let sum = product.min(product.wrapping_sub(order)) + u64::from(*entry);
            *entry = sum.min(sum.wrapping_sub(order)) as u32;
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Rationals;

impl Field for Rationals {
    type Value = BigInt;

    fn value(&self, integer: i64) -> BigInt {
        integer.into()
    }

    fn integer(value: &BigInt) -> Option<i64> {
        value.try_into().ok()
    }

    fn prime(&self) -> Option<u32> {
        None
    }

    fn dot(&self, a: &[BigInt], b: &[BigInt]) -> BigInt {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }

    fn eliminate(&self, row: &mut [BigInt], factor: &BigInt, pivot: &[BigInt], lead: &BigInt) {
        // Dividing by the common factor bounds the entries by minors of the input.
        let mut common = BigInt::ZERO;
        for (entry, pivot) in row.iter_mut().zip(pivot) {
            *entry = &*entry * lead - pivot * factor;
            if common == BigInt::ZERO || !entry.is_multiple_of(&common) {
                common = common.gcd(entry);
            }
        }
        if common > BigInt::from(1) {
            row.iter_mut().for_each(|entry| *entry /= &common);
        }
    }
}
