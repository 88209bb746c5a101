//! Writing the Partition format.

use std::io::{self, Write};

use kernel::Side;
use market_files::Error;
use market_files::phrases::{quoted, some};

use super::partition_read::{IN_NAME, SECTIONS};
use super::plain::require_plain;
use crate::Written;
use crate::written::Agents;

/// Writes the market, or nothing if the format cannot hold it.
pub fn write(market: &Written, out: &mut impl Write) -> Result<(), Error> {
    require_plain(market, "the Partition format")?;
    for side in Side::BOTH {
        let unfit =
            |name: &str| name.starts_with('@') || name.bytes().any(|byte| !IN_NAME[byte as usize]);
        if let Some(agent) = market.sides[side].names.iter().position(unfit) {
            let cause = "the Partition format cannot hold a name with a space or any of , ; : ( ) # or a leading @";
            return Err(market.blame(
                side,
                agent,
                Error::unsupported(cause).advise("rename it, or write JSON instead"),
            ));
        }
    }
    for (title, agents) in SECTIONS.iter().zip(&market.sides) {
        writeln!(out, "{title}")?;
        declarations(agents, out)?;
        out.write_all(b" ;\n@End\n\n")?;
    }
    for (title, side) in SECTIONS[2..].iter().zip(Side::BOTH) {
        writeln!(out, "{title}")?;
        lists(market, side, out)?;
        out.write_all(["@End\n\n", "@End\n"][side].as_bytes())?;
    }
    Ok(())
}

/// A warning about the names that we read back, and the format's own tools do not.
pub fn foreign_names(market: &Written) -> Option<String> {
    let is_foreign = |name: &&str| {
        name.starts_with('+')
            || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'+')
    };
    let names = market.sides.iter().flat_map(|agents| agents.names.iter());
    let names = some(names.filter(is_foreign).map(quoted));
    (!names.is_empty()).then(|| {
        format!("other tools for the Partition format take only ASCII letters and digits in a name, and will reject {names}")
    })
}

fn declarations(agents: &Agents, out: &mut impl Write) -> io::Result<()> {
    write_joined(out, agents.names.iter().enumerate(), |out, (at, name)| {
        match (agents.minimums[at], agents.capacities[at]) {
            (0, 1) => out.write_all(name.as_bytes()),
            (minimum, capacity) => write!(out, "{name} ({minimum}, {capacity})"),
        }
    })
}

fn lists<W: Write>(market: &Written, side: Side, out: &mut W) -> io::Result<()> {
    let Agents { names, lists, .. } = &market.sides[side];
    let item = |out: &mut W, &item: &u32| out.write_all(market.items(side).get(item).as_bytes());
    // Other tools reject an empty list, and take a missing one to mean the same.
    for (at, name) in names.iter().enumerate().filter(|&(at, _)| !lists.range(at).is_empty()) {
        write!(out, "{name} : ")?;
        write_joined(out, lists.tiers(at), |out, tier| match &lists.items[tier] {
            [only] => item(out, only),
            tie => {
                out.write_all(b"(")?;
                write_joined(out, tie, item)?;
                out.write_all(b")")
            }
        })?;
        out.write_all(b" ;\n")?;
    }
    Ok(())
}

/// Writes the items with commas between them.
fn write_joined<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    for (at, item) in items.into_iter().enumerate() {
        if at > 0 {
            out.write_all(b", ")?;
        }
        write(out, item)?;
    }
    Ok(())
}
