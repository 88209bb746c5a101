//! The certificate file.
//!
//! A tight min-max witness lies in the span of its own pairs of the matching, and that span is a
//! witness too. So the file only marks pairs, and stays as small as the matching.

use std::io::{self, BufWriter, Write};

use matroid_core::Matroid;
use popular::{Level, Levels};
use serde::Deserialize;

use super::lookup::Lookup;
use crate::formats::json::{Count, FORMAT, Name, Object, parse_file, write_joined};
use crate::words::quoted;
use crate::{Certificate, ElementSet, Error, ErrorKind, Input, Market, Rule, Side, Ties};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    format: Count,
    rule: String,
    proposer: String,
    levels: u32,
    #[serde(default)]
    levels_below: u32,
    #[serde(default)]
    levels_above: u32,
    ties: Option<String>,
    #[serde(borrow)]
    pairs: Vec<Object<Pair<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Pair<'a> {
    #[serde(borrow)]
    left: Name<'a>,
    right: Name<'a>,
    contract: Option<Name<'a>>,
    level: Level,
    #[serde(default)]
    size_witness: bool,
    #[serde(default)]
    left_bottleneck: bool,
    #[serde(default)]
    right_bottleneck: bool,
}

impl Market {
    fn tie_breaking(&self) -> Option<String> {
        self.ties().map(|ties| match ties {
            Ties::Lottery(seed) => format!("lottery with seed {seed}"),
            _ => "listed".to_owned(),
        })
    }

    /// Writes a certificate as JSON, in linear time.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_certificate(
        &self,
        certificate: &Certificate,
        out: impl Write,
    ) -> Result<(), Error> {
        Ok(self.write_proof(certificate, &mut BufWriter::new(out))?)
    }

    fn write_proof(&self, certificate: &Certificate, out: &mut impl Write) -> io::Result<()> {
        let (proposer, levels) = (certificate.proposer(), certificate.levels());
        let rule = match certificate.rule() {
            Rule::Levels(_) => "levels".to_owned(),
            rule => rule.to_string(),
        };
        write!(
            out,
            "{{\n  \"format\": {FORMAT},\n  \"rule\": \"{rule}\",\n  \"proposer\": \"{proposer}\","
        )?;
        write!(out, "\n  \"levels\": {},", levels.count())?;
        if levels.below() + levels.above() > 0 {
            write!(
                out,
                "\n  \"levels_below\": {},\n  \"levels_above\": {},",
                levels.below(),
                levels.above()
            )?;
        }
        if let Some(ties) = self.tie_breaking() {
            write!(out, "\n  \"ties\": \"{ties}\",")?;
        }
        let witnesses = [
            ("size_witness", certificate.size_witness()),
            ("left_bottleneck", certificate.bottleneck(Side::Left)),
            ("right_bottleneck", certificate.bottleneck(Side::Right)),
        ];
        out.write_all(b"\n  \"pairs\": [")?;
        write_joined(out, ",", certificate.chosen(), |out, &(pair, level)| {
            self.open_json_pair(pair, out)?;
            write!(out, ", \"level\": {level}")?;
            for (key, _) in
                witnesses.iter().filter(|(_, set)| set.is_some_and(|set| set.contains(pair)))
            {
                write!(out, ", \"{key}\": true")?;
            }
            out.write_all(b" }")
        })?;
        out.write_all(b"\n  ]\n}\n")?;
        out.flush()
    }

    /// Reads a certificate for this market. It is only a claim until
    /// [`check_certificate`](Self::check_certificate) accepts it.
    ///
    /// # Errors
    /// If the file is malformed, names a pair that the market lacks, or was made with the ties
    /// broken in another way.
    pub fn read_certificate(&self, input: Input) -> Result<Certificate, Error> {
        let text = input.into_text(&mut Vec::new())?;
        self.claim(&parse_file(&text, |file: &File| Some(file.format))?)
            .map_err(|error| error.in_file(&text.name))
    }

    fn claim(&self, file: &File) -> Result<Certificate, Error> {
        let rules = [
            ("stable", Rule::Stable),
            ("popular", Rule::Popular),
            ("levels", Rule::Levels(file.levels)),
            ("largest", Rule::Largest),
        ];
        let rule = one_of("rule", &file.rule, &rules)?;
        let proposer =
            one_of("proposer", &file.proposer, &[("left", Side::Left), ("right", Side::Right)])?;
        let levels = Levels::new(file.levels)
            .and_then(|levels| levels.with_minimums(file.levels_below, file.levels_above));
        if let Some((then, now)) =
            file.ties.as_ref().zip(self.tie_breaking()).filter(|(then, now)| *then != now)
        {
            let message = format!(
                "its ties were broken as {}, and the market's as \"{now}\"; pass the same --ties and --seed",
                quoted(then)
            );
            return Err(Error::new(ErrorKind::Ambiguous, message));
        }
        let (lookup, mut seen, mut chosen) = (Lookup::new(self), ElementSet::new(), Vec::new());
        let mut marked: [ElementSet; 3] = Default::default();
        for (at, Object(written)) in file.pairs.iter().enumerate() {
            let pair = lookup.pair(
                Some(&written.left.0),
                Some(&written.right.0),
                written.contract.as_ref().map(Name::as_ref),
            );
            let pair = pair
                .and_then(|pair| self.add_pair(&mut seen, pair))
                .map_err(|error| error.at(format!("pair {}", at + 1)))?;
            chosen.push((pair, written.level));
            let marks = [written.left_bottleneck, written.right_bottleneck, written.size_witness];
            marked.iter_mut().zip(marks).for_each(|(set, mark)| set.extend(mark.then_some(pair)));
        }
        let mut certificate =
            Certificate::new(rule, proposer, levels.map_err(Error::invalid)?, chosen);
        if rule == Rule::Largest {
            certificate =
                certificate.with_size_witness(self.core().side(Side::Left).span(&marked[2]));
        }
        for side in Side::BOTH
            .into_iter()
            .filter(|&side| rule == Rule::Popular && self.core().shortfall(side, &seen) > 0)
        {
            certificate = certificate
                .with_bottleneck(side, self.core().side(side.other()).span(&marked[side as usize]));
        }
        Ok(certificate)
    }
}

fn one_of<T: Copy>(key: &str, given: &str, known: &[(&str, T)]) -> Result<T, Error> {
    known.iter().find(|known| known.0 == given).map(|known| known.1).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|known| known.0).collect();
        Error::invalid(format!("unknown {key} {}; use one of {}", quoted(given), names.join(", ")))
    })
}
