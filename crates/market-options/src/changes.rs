//! What changes a market once it is read.

use std::collections::BTreeMap;

use market_description::Description;
use market_description::building::forbid::forbid_grids;
use market_description::building::groups::add_groups;
use market_description::name_lists::{keep_priorities, withdraw_all};
use market_files::limits::saturate;
use market_files::phrases::quoted;
use market_files::statement::Reading;
use market_files::{Error, Input, Key, Note, ParseError, cells, message};
use market_model::Written;
use market_model::changes::fix::fix_over_earlier;
use market_model::changes::resize::{Change, change_limits};
use market_model::changes::withdraw::withdraw;
use market_model::directory::Directory;
use market_model::named_pairs::NamedPairs;
use market_model::pair_names::PairNames;
use market_model::place::Place;
use popular::Side;

#[derive(Clone, Debug, Default)]
pub(super) struct Changes {
    /// Both limits of one name change at once, since either alone might cross the other.
    limits: BTreeMap<String, Limits>,
    pub(super) forbidden: Vec<Input>,
    withdrawn: Vec<String>,
    pub(super) leavers: Vec<Input>,
    pub(super) no_waiver: Vec<Input>,
    pub(super) forbidden_pairs: Vec<NamedPairs>,
    pub(super) fixed: Vec<NamedPairs>,
    /// Each as `LEFT=RIGHT`.
    pairs: Vec<String>,
    /// Each with whether its groups stay together or apart.
    pub(super) groups: Vec<(Key, Input)>,
    pub(super) closes_below_minimum: bool,
    pub(super) lists_project_ties: bool,
    /// What is stated about tables, which those of groups and of forbidden pairs follow too.
    pub(super) reading: Reading,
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
        *limit = Some(change.after(*limit).map_err(ParseError::new)?);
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

    pub(super) fn apply(self, description: Description) -> Result<Description, Error> {
        let mut description = self.change_limits(description)?;
        description = self.forbidden_pairs.iter().try_fold(description, Description::forbid)?;
        let mut market = description.into_written();
        market.origin.lists_project_ties |= self.lists_project_ties;
        let notes = &mut market.origin.notes;
        let groups =
            self.groups.into_iter().map(|(key, input)| Ok((key, cells::read(input, None, notes)?)));
        let groups = groups.collect::<Result<Vec<_>, Error>>()?;
        add_groups(&mut market, &groups, &self.reading)?;
        let notes = &mut market.origin.notes;
        let forbidden = self.forbidden.into_iter().map(|input| cells::read(input, None, notes));
        let forbidden = forbidden.collect::<Result<Vec<_>, _>>()?;
        forbid_grids(&mut market, &forbidden, &self.reading)?;
        if !self.withdrawn.is_empty() {
            let known = Directory::new(&market);
            let leavers = self.withdrawn.iter().map(|name| known.member(name));
            let leavers = leavers.collect::<Result<_, _>>()?;
            withdraw(&mut market, leavers);
        }
        self.leavers.into_iter().try_for_each(|input| withdraw_all(&mut market, input))?;
        self.no_waiver.into_iter().try_for_each(|input| keep_priorities(&mut market, input))?;
        let mut market =
            self.fixed.iter().try_fold(market.into(), Description::fix)?.into_written();
        if !self.pairs.is_empty() {
            let pairs = self.pairs.iter().map(|pair| split(&market, pair));
            let named = NamedPairs::new("the named pairs", pairs.collect::<Result<Vec<_>, _>>()?);
            fix_over_earlier(&mut market, &named)?;
        }
        Ok(market.into())
    }

    fn change_limits(&self, description: Description) -> Result<Description, Error> {
        let changes =
            self.limits.iter().map(|(name, it)| (name.as_str(), [it.minimum, it.capacity]));
        let mut market = change_limits(description.into_written(), changes)?;
        if !self.closes_below_minimum {
            return Ok(market.into());
        }
        if Place::all(&market).all(|place| place.minimum() == 0) {
            let text =
                message!["`close-below-minimum` has no effect, since no place has a minimum"];
            market.origin.notes.push(Note::warning(text));
        }
        Ok(Description::from(market).close_below_minimum())
    }
}

/// The names in `LEFT=RIGHT` or `LEFT=RIGHT@PERIOD`. A name may hold either sign too.
fn split<'a>(market: &Written, pair: &'a str) -> Result<PairNames<'a>, Error> {
    let splits = pair.match_indices('=').map(|(at, _)| (&pair[..at], &pair[at + 1..]));
    let mut fitting =
        splits.clone().filter(|(left, _)| market.sides[Side::Left].names.find(left).is_some());
    let (left, right) = match (fitting.next(), fitting.next()) {
        (Some(only), None) => only,
        (Some(_), Some(_)) => {
            let error = Error::ambiguous(format!("{} can be split in several ways", quoted(pair)));
            return Err(error.advise(message!["give the pair in a file with `fix`"]));
        }
        (None, _) => splits.clone().next().expect("it was checked for a sign"),
    };
    let is_a_period = |&(_, period): &(&str, &str)| market.side_constraints.period(period).is_ok();
    Ok(
        match right
            .rsplit_once('@')
            .filter(|_| market.place_names().find(right).is_none())
            .filter(is_a_period)
        {
            Some((place, period)) => {
                PairNames { period: Some(period), ..PairNames::of(left, place) }
            }
            None => PairNames::of(left, right),
        },
    )
}
