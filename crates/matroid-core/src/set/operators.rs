//! The operators `|`, `&`, `-` and `^`, as the standard library's sets have them.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

use super::ElementSet;

macro_rules! operator {
    ($method:ident, $plain:ident::$apply:ident, $in_place:ident::$assign:ident) => {
        impl $plain for &ElementSet {
            type Output = ElementSet;

            fn $apply(self, other: Self) -> ElementSet {
                self.$method(other)
            }
        }

        impl $in_place<&ElementSet> for ElementSet {
            fn $assign(&mut self, other: &ElementSet) {
                *self = self.$method(other);
            }
        }
    };
}

operator!(union, BitOr::bitor, BitOrAssign::bitor_assign);
operator!(intersection, BitAnd::bitand, BitAndAssign::bitand_assign);
operator!(difference, Sub::sub, SubAssign::sub_assign);
operator!(symmetric_difference, BitXor::bitxor, BitXorAssign::bitxor_assign);
