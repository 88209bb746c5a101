//! What changes a market once it is read.

use std::collections::BTreeMap;

use crate::base::limits::saturate;
use crate::base::{message, quoted};
use crate::io::cells;
use crate::model::Change;
use crate::{Description, Error, Input, Key, Note, ParseError, Side};

#[derive(Clone, Debug, Default)]
pub(super) struct Changes {
    /// Both limits of one name change at once, since either alone might cross the other.
    limits: BTreeMap<String, Limits>,
    pub(super) forbidden: Vec<Input>,
    withdrawn: Vec<String>,
    pub(super) leavers: Vec<Input>,
    pub(super) fixed: Vec<Input>,
    /// Each as `LEFT=RIGHT`.
    pairs: Vec<String>,
    /// Each with whether its groups stay together or apart.
    pub(super) groups: Vec<(Key, Input)>,
    pub(super) closes_below_minimum: bool,
    pub(super) lists_project_ties: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Limits {
    minimum: Option<Change>,
    capacity: Option<Change>,
}

impl Changes {
    /// Takes `NAME=N`, `NAME=+N` or `NAME=-N`.
    pub(super) fn resize(&mut self, key: Key, value: &str) -> Result<(), ParseError> {
        let form = || ParseError::expected("NAME=N, NAME=+N or NAME=-N, such as Optics=12");
        let (name, number) = value.rsplit_once('=').ok_or_else(form)?;
        let change = match number.trim() {
            signed if signed.starts_with(['+', '-']) => {
                Change::By(signed.parse::<i32>().map_err(|_| form())?.into())
            }
            plain => Change::To(saturate(plain.parse().map_err(|_| form())?)),
        };
        let limits = self.limits.entry(name.to_owned()).or_default();
        let limit = if key == Key::MinimumOf { &mut limits.minimum } else { &mut limits.capacity };
        *limit = Some(change.after(*limit).map_err(|error| ParseError(error.to_string()))?);
        Ok(())
    }

    pub(super) fn withdraw(&mut self, name: &str) {
        self.withdrawn.push(name.to_owned());
    }

    pub(super) fn fix_pair(&mut self, pair: &str) -> Result<(), ParseError> {
        if !pair.contains('=') {
            return Err(ParseError::expected("LEFT=RIGHT, such as Ada=Optics"));
        }
        self.pairs.push(pair.to_owned());
        Ok(())
    }

    pub(super) fn apply(self, mut market: Description) -> Result<Description, Error> {
        market.round.lists_project_ties = self.lists_project_ties;
        for (name, Limits { minimum, capacity }) in self.limits {
            market = market.change_limits(&name, [minimum, capacity])?;
        }
        if self.closes_below_minimum {
            market = market.close_below_minimum();
            if market.places().iter().all(|place| place.minimum == 0) {
                let text =
                    message!["`close-below-minimum` has no effect, since no place has a minimum"];
                market.notes.push(Note::warning(text));
            }
        }
        for (key, input) in self.groups {
            let grid = cells::read(input, &mut market.notes)?;
            market.add_groups(key, &grid)?;
        }
        market = self.forbidden.into_iter().try_fold(market, Description::forbid)?;
        market = self.withdrawn.iter().try_fold(market, |market, name| market.without(name))?;
        market = self.leavers.into_iter().try_fold(market, Description::without_all)?;
        market = self.fixed.into_iter().try_fold(market, Description::fix)?;
        if self.pairs.is_empty() {
            return Ok(market);
        }
        let pairs = self.pairs.iter().map(|pair| split(&market, pair));
        let pairs = pairs.collect::<Result<Vec<_>, _>>()?;
        market.fix_named(&pairs).map_err(|error| error.in_file("the named pairs"))
    }
}

/// The two names in `LEFT=RIGHT`. A name may hold the sign too.
fn split<'a>(market: &Description, pair: &'a str) -> Result<[&'a str; 2], Error> {
    let splits = pair.match_indices('=').map(|(at, _)| (&pair[..at], &pair[at + 1..]));
    let mut fitting = splits.clone().filter(|(left, _)| market.agent(Side::Left, left).is_some());
    let (left, right) = match (fitting.next(), fitting.next()) {
        (Some(only), None) => only,
        (Some(_), Some(_)) => {
            let doubt = format!(
                "{} can be split in several ways; give the pair in a file with ",
                quoted(pair)
            );
            return Err(Error::ambiguous(message![doubt, "`fix`"]));
        }
        (None, _) => splits.clone().next().expect("it was checked for a sign"),
    };
    Ok([left, right])
}
