//! The market's matroids, its periods and the side constraints in one form: a demand on some pairs.

use std::borrow::Cow;

use popular::Side;
use popular::matroid_core::Element;

use crate::relaxation::classes_of;
use crate::{Demand, Error, Wish, Wishes};

pub(crate) struct Limit<'a> {
    pub(crate) side: Side,
    pub(crate) pairs: Cow<'a, [Element]>,
    pub(crate) demand: Demand,
    /// A bit for each period in which it holds, or `None` if it counts all periods together.
    pub(crate) in_each_of: Option<u64>,
}

impl<'a> Limit<'a> {
    /// The classes of every agent, and the one pair that a left agent can have in a period.
    pub(crate) fn of_market(wishes: Wishes<'a>) -> Result<Vec<Self>, Error> {
        let mut all = Vec::new();
        for side in Side::BOTH {
            for agent in wishes.market.side(side).agents() {
                let list = agent.list();
                for (members, most) in classes_of(agent, side)? {
                    let pairs = match members.len() == list.len() {
                        true => Cow::Borrowed(list),
                        false => members.iter().map(|position| list[position.index()]).collect(),
                    };
                    all.push(Self { side, pairs, demand: Demand::AtMost(most), in_each_of: None });
                }
                if side == Side::Left && wishes.periods > 1 {
                    let (demand, in_each_of) = (Demand::AtMost(1), Some(wishes.every_period()));
                    all.push(Self { side, pairs: Cow::Borrowed(list), demand, in_each_of });
                }
            }
        }
        Ok(all)
    }

    /// A side constraint, unless it holds in no period. Only one that holds in all stays `AllOrNone`.
    pub(crate) fn of_wish(wishes: Wishes, wish: &'a Wish) -> Option<Self> {
        let periods = wish.periods & wishes.every_period();
        let demand = match wish.demand {
            Demand::AllOrNone if periods != wishes.every_period() => {
                Demand::NoneOrAtLeast(wish.pairs.len())
            }
            demand => demand,
        };
        let in_each_of = wishes.periods_of(wish);
        let pairs = Cow::Borrowed(&wish.pairs[..]);
        (periods != 0).then_some(Self { side: wish.side, pairs, demand, in_each_of })
    }
}
