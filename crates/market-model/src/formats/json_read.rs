//! Reading the JSON market file.
//!
//! Lists use names that are declared later, so a first pass takes only the names and leaves
//! whatever refers to them in the text. Those are then read on every core.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use kernel::Side;
use market_files::input::Text;
use market_files::json::{Count, Entries, Name, NameVisitor, Object, parse_file, parse_part};
use market_files::limits::UNLIMITED;
use market_files::names::{GROUP, Names};
use market_files::phrases::quoted;
use market_files::{Error, Note};
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::constraint::{Kind, Label, Members};
use crate::lists::Lists;
use crate::side_constraints::SideConstraints;
use crate::weights::{Weighed, Weights};
use crate::written::{Agents, Contracts, agent_noun};
use crate::{Written, threads};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Option<Count>,
    #[serde(borrow)]
    contracts: Option<Entries<'a, Vec<Name<'a>>>>,
    #[serde(borrow)]
    left: Entries<'a, Object<Agent<'a>>>,
    #[serde(borrow)]
    right: Entries<'a, Object<Agent<'a>>>,
    #[serde(borrow, default)]
    forbidden: Vec<[Name<'a>; 2]>,
    #[serde(borrow, default)]
    fixed: Vec<[Name<'a>; 2]>,
    #[serde(borrow, default)]
    together: Vec<Vec<Name<'a>>>,
    #[serde(borrow, default)]
    apart: Vec<Vec<Name<'a>>>,
    round: Option<Object<super::json_round::WrittenRound>>,
    /// The crate `matroid-kernel` writes it.
    library: Option<de::IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Agent<'a> {
    #[serde(borrow)]
    prefers: Option<&'a RawValue>,
    capacity: Option<Count>,
    minimum: Option<Count>,
    #[serde(borrow)]
    constraint: Option<Box<Object<Constraint<'a>>>>,
    #[serde(borrow)]
    weights: Option<&'a RawValue>,
    #[serde(borrow)]
    limits: Option<&'a RawValue>,
    #[serde(default)]
    closable: bool,
}

type WrittenAgents<'a> = [(Name<'a>, Object<Agent<'a>>)];

pub(super) fn read(text: &Text) -> Result<Written, Error> {
    let file = parse_file(text, |file: &File| file.format)?;
    let written: [&WrittenAgents; 2] = [&file.left.0, &file.right.0];
    let size = text.text.len();
    let sides = threads::both(size, written, |side, written| declare(text, side, written))?;
    let contracts = file.contracts.as_ref().map(|all| contracts(text, all, &sides)).transpose()?;
    let mut market = Written { sides, contracts, ..Written::default() };
    let read = threads::both(size, written, |side, written| choices(text, &market, side, written))?;
    for (agents, Choices { lists, constraints }) in market.sides.iter_mut().zip(read) {
        (agents.lists, agents.constraints) = (lists, constraints.into_iter().collect());
    }
    market.weights =
        threads::both(size, written, |side, written| weights(text, &market, side, written))?;
    let number = |names: &Names, name: &Name, noun| {
        names.require(&name.0, noun).map_err(|error| text.blame(&name.0, error))
    };
    let pair = |[agent, item]: &[Name; 2]| {
        let agent = number(&market.sides[Side::Left].names, agent, agent_noun(Side::Left))?;
        Ok([agent, number(market.items(Side::Left), item, market.item_noun(Side::Left))?])
    };
    let forbidden = file.forbidden.iter().map(pair).collect::<Result<_, Error>>()?;
    let fixed = file.fixed.iter().map(pair).collect::<Result<_, Error>>()?;
    let mut side_constraints = limits_and_closing(text, &market, written)?;
    let groups = |all: &[Vec<Name>]| -> Result<Vec<Vec<u32>>, Error> {
        let member = |name| number(&market.sides[Side::Left].names, name, agent_noun(Side::Left));
        all.iter().map(|group| group.iter().map(member).collect()).collect()
    };
    (side_constraints.together, side_constraints.apart) =
        (groups(&file.together)?, groups(&file.apart)?);
    market.side_constraints = side_constraints;
    market.add_forbidden(forbidden);
    market.round.fixed = fixed;
    if file.library.is_some() {
        let ignored = "ignored the key `library`: here the options say what becomes of ties and which \
                       pairs to keep, and the weak vote orders the agents as they are listed";
        market.origin.notes.push(Note::warning(ignored).in_file(&text.name));
    }
    let round = file.round.map(|Object(round)| round).unwrap_or_default();
    round.add_to(&mut market).map_err(|error| error.at("the key `round`"))?;
    Ok(market)
}

fn declare(text: &Text, side: Side, written: &WrittenAgents) -> Result<Agents, Error> {
    let mut agents = Agents::with_capacity(written.len());
    for (at, (Name(name), Object(agent))) in written.iter().enumerate() {
        if at % GROUP == 0 {
            agents.names.expect(written[at..].iter().map(|next| next.0.as_ref()));
        }
        let default = if agent.constraint.is_some() { UNLIMITED } else { 1 };
        let (minimum, capacity) =
            (agent.minimum.map_or(0, |n| n.0), agent.capacity.map_or(default, |n| n.0));
        agents.declare(side, name, minimum, capacity).map_err(|error| text.blame(name, error))?;
    }
    Ok(agents)
}

fn contracts(
    text: &Text,
    written: &Entries<Vec<Name>>,
    sides: &[Agents; 2],
) -> Result<Contracts, Error> {
    let mut contracts = Contracts::default();
    for (Name(name), ends) in &written.0 {
        let mut declare = || {
            if !(2..=3).contains(&ends.len()) {
                return Err(Error::invalid(format!(
                    "the contract {} must be [applicant, place]",
                    quoted(name)
                )));
            }
            let end =
                |side: Side| sides[side].names.require(&ends[side as usize].0, agent_noun(side));
            contracts.declare(
                name,
                [end(Side::Left)?, end(Side::Right)?],
                ends.get(2).map(Name::as_ref),
            )
        };
        declare().map_err(|error| text.blame(name, error))?;
    }
    Ok(contracts)
}

fn find_all(
    text: &Text,
    market: &Written,
    side: Side,
    names: &[Name],
    numbers: &mut Vec<u32>,
) -> Result<(), Error> {
    let (items, noun) = (market.items(side), market.item_noun(side));
    items.find_all(names, numbers, |at| {
        Err(text.blame(&names[at].0, items.unknown(&names[at].0, noun)))
    })
}

/// The lists and the constraints of some agents. A constraint is read right after its list, whose
/// names are then still in the cache.
#[derive(Default)]
struct Choices {
    lists: Lists,
    constraints: Vec<(u32, Kind<u32>)>,
}

fn choices(
    text: &Text,
    market: &Written,
    side: Side,
    written: &WrittenAgents,
) -> Result<Choices, Error> {
    let ends = written.iter().scan(0, |end, (_, Object(agent))| {
        // The limit on a file's bytes makes the sum fit.
        *end += agent.prefers.map_or(0, |prefers| prefers.get().len() as u32);
        Some(*end)
    });
    let ends = Vec::from_iter(ends);
    let read = |agents: Range<usize>| {
        let (mut piece, reader) = (Choices::default(), Reader { text, market, side });
        for at in agents {
            let (_, Object(agent)) = &written[at];
            reader
                .agent(at as u32, agent, &mut piece)
                .map_err(|error| market.blame(side, at, error))?;
        }
        Ok(piece)
    };
    let (size, mut all) = (ends.last().map_or(0, |&end| end as usize), Choices::default());
    threads::each(size, threads::pieces_by_ends(&ends, threads::worth(size)), read, |piece| {
        all.constraints.extend(piece.constraints);
        all.lists.append(piece.lists)
    })?;
    Ok(all)
}

fn weights(
    text: &Text,
    market: &Written,
    side: Side,
    written: &WrittenAgents,
) -> Result<Weights, Error> {
    let (mut entries, mut items) = (Vec::new(), Vec::new());
    for ((_, Object(agent)), at) in written.iter().zip(0..) {
        let Some(raw) = agent.weights else { continue };
        let mut read = || {
            let Entries::<&RawValue>(given) = parse_part(text, raw.get(), PhantomData)?;
            let (names, numbers): (Vec<_>, Vec<_>) = given.into_iter().unzip();
            items.clear();
            find_all(text, market, side, &names, &mut items)?;
            for (&item, number) in items.iter().zip(numbers) {
                // The digits as written, which a float would round.
                let weight = number
                    .get()
                    .parse()
                    .map_err(|error| text.blame(number.get(), Error::invalid(error)))?;
                entries.push(Weighed { agent: at, item, weight });
            }
            Ok(())
        };
        read().map_err(|error| market.blame(side, at as usize, error))?;
    }
    Ok(Weights::new(entries))
}

fn limits_and_closing(
    text: &Text,
    market: &Written,
    written: [&WrittenAgents; 2],
) -> Result<SideConstraints, Error> {
    let mut side_constraints = SideConstraints::default();
    for side in Side::BOTH {
        let reader = Reader { text, market, side };
        for ((_, Object(agent)), at) in written[side].iter().zip(0..) {
            let mut read = || {
                let limits = agent.limits.map(|raw| reader.parse::<Vec<Object<Class>>>(raw));
                for Object(class) in limits.transpose()?.into_iter().flatten() {
                    let limit = reader.group(&class.name, class.members, class.max.0)?;
                    side_constraints.limits[side].entry(at).or_default().push(limit);
                }
                side_constraints.set_closable(side, at, agent.closable)
            };
            read().map_err(|error| market.blame(side, at as usize, error))?;
        }
    }
    Ok(side_constraints)
}

/// Reads the parts of one side that name partners or contracts.
struct Reader<'a> {
    text: &'a Text,
    market: &'a Written,
    side: Side,
}

impl<'a> Reader<'a> {
    fn agent(&self, at: u32, agent: &Agent<'a>, piece: &mut Choices) -> Result<(), Error> {
        if let Some(prefers) = agent.prefers {
            self.list(prefers, &mut piece.lists)?;
        }
        if let Some(Object(constraint)) = agent.constraint.as_deref() {
            piece.constraints.push((at, self.constraint(constraint)?));
        }
        piece.lists.end_list()
    }

    fn list(&self, prefers: &RawValue, lists: &mut Lists) -> Result<(), Error> {
        let mut names = Vec::with_capacity(GROUP);
        parse_part(self.text, prefers.get(), List { names: &mut names, lists })?;
        find_all(self.text, self.market, self.side, &names, &mut lists.items)
    }

    fn numbers(&self, names: &[Name]) -> Result<Vec<u32>, Error> {
        let mut numbers = Vec::with_capacity(names.len());
        find_all(self.text, self.market, self.side, names, &mut numbers).map(|()| numbers)
    }

    fn parse<T: Deserialize<'a>>(&self, raw: &'a RawValue) -> Result<T, Error> {
        parse_part(self.text, raw.get(), PhantomData)
    }

    fn group(
        &self,
        name: &Option<String>,
        members: &'a RawValue,
        limit: u32,
    ) -> Result<Members<u32>, Error> {
        let members = self.numbers(&self.parse::<Vec<Name>>(members)?)?;
        Ok(Members { label: name.clone().map(Label::Named), members, limit })
    }

    fn constraint(&self, written: &Constraint<'a>) -> Result<Kind<u32>, Error> {
        let Constraint { kind: Name(kind), classes, slots, edges, field, vectors, bases } = written;
        let refuse = |cause: String| Err(self.text.blame(kind, Error::invalid(cause)));
        let needs = |keys: &str| refuse(format!("a {kind} constraint takes {keys}, and no other"));
        let named = match (&**kind, classes, slots, edges, field, vectors, bases) {
            ("laminar", Some(all), None, None, None, None, None) => {
                let class = |Object(class): &Object<Class<'a>>| {
                    self.group(&class.name, class.members, class.max.0)
                };
                return all.iter().map(class).collect::<Result<_, _>>().map(Kind::Laminar);
            }
            ("transversal", None, Some(all), None, None, None, None) => {
                let slot = |Object(slot): &Object<Slot<'a>>| {
                    self.group(&slot.name, slot.members, slot.seats.map_or(1, |seats| seats.0))
                };
                return all.iter().map(slot).collect::<Result<_, _>>().map(Kind::Transversal);
            }
            ("graphic", None, None, Some(all), None, None, None) => {
                let edge =
                    |(name, ends): (Name<'a>, [Name; 2])| (name, ends.map(|end| end.0.into()));
                Kind::Graphic(self.parse::<Entries<_>>(all)?.0.into_iter().map(edge).collect())
            }
            ("linear", None, None, None, Some(Name(field)), Some(all), None) => {
                let prime = prime(field).map_err(|error| self.text.blame(kind, error))?;
                Kind::Linear(prime, self.parse::<Entries<_>>(all)?.0)
            }
            ("bases", None, None, None, None, None, Some(all)) => Kind::Bases(self.parse(all)?),
            ("laminar", ..) => return needs("the key `classes`"),
            ("transversal", ..) => return needs("the key `slots`"),
            ("graphic", ..) => return needs("the key `edges`"),
            ("linear", ..) => return needs("the keys `field` and `vectors`"),
            ("bases", ..) => return needs("the key `bases`"),
            _ => {
                let kinds = "laminar, transversal, graphic, linear or bases";
                return refuse(format!("unknown kind {}; use {kinds}", quoted(kind)));
            }
        };
        named.translate(|names| self.numbers(names))
    }
}

/// Collects the names of a `prefers` array, and marks the ties that they will form in `lists`.
struct List<'a, 'b> {
    names: &'b mut Vec<Name<'a>>,
    lists: &'b mut Lists,
}

impl<'a> DeserializeSeed<'a> for List<'a, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'a> Visitor<'a> for List<'a, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of names, best first")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut tiers: A) -> Result<(), A::Error> {
        let mut unused_ranks = 0;
        while let Some(tier) = tiers.next_element()? {
            let first = self.lists.items.len() + self.names.len();
            match tier {
                Tier::Tie(names) if names.is_empty() => {
                    unused_ranks += 1;
                    continue;
                }
                Tier::One(name) => self.names.push(name),
                Tier::Tie(names) => {
                    (first + 1..first + names.len()).for_each(|entry| self.lists.tie(entry));
                    self.names.extend(names);
                }
            }
            self.lists.skip_ranks(first, std::mem::take(&mut unused_ranks));
        }
        Ok(())
    }
}

enum Tier<'a> {
    One(Name<'a>),
    /// An empty one leaves its rank unused.
    Tie(Vec<Name<'a>>),
}

impl<'a> Deserialize<'a> for Tier<'a> {
    #[inline]
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'a> Visitor<'a> for Either {
            type Value = Tier<'a>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a name, or an array of tied names")
            }

            #[inline]
            fn visit_borrowed_str<E: de::Error>(self, name: &'a str) -> Result<Tier<'a>, E> {
                NameVisitor.visit_borrowed_str(name).map(Tier::One)
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Tier<'a>, E> {
                NameVisitor.visit_str(name).map(Tier::One)
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Tier<'a>, E> {
                NameVisitor.visit_u64(number).map(Tier::One)
            }

            fn visit_seq<A: SeqAccess<'a>>(self, names: A) -> Result<Tier<'a>, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(names)).map(Tier::Tie)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

/// The keys of every kind together. A tagged enum would lose the places of errors.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Constraint<'a> {
    #[serde(borrow)]
    kind: Name<'a>,
    classes: Option<Vec<Object<Class<'a>>>>,
    slots: Option<Vec<Object<Slot<'a>>>>,
    edges: Option<&'a RawValue>,
    field: Option<Name<'a>>,
    vectors: Option<&'a RawValue>,
    bases: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Class<'a> {
    name: Option<String>,
    #[serde(borrow)]
    members: &'a RawValue,
    max: Count,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Slot<'a> {
    name: Option<String>,
    #[serde(borrow)]
    members: &'a RawValue,
    seats: Option<Count>,
}

fn prime(field: &str) -> Result<Option<u32>, Error> {
    let unknown = |_| {
        Error::invalid(format!(
            "the field {} must be a prime below 2^32, or \"rational\"",
            quoted(field)
        ))
    };
    (field != "rational").then(|| field.parse().map_err(unknown)).transpose()
}
