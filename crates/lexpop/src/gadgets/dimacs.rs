//! Reading and solving a formula, through RustSAT.

use std::str::FromStr;

use matroid_core::families::Uniform;
use matroid_core::{Budget, Element, OrderedMatroid};
use rustsat::instances::SatInstance;

use super::cnf::{Cnf, check_size};
use crate::sat::{Formula, Lit, Outcome};
use crate::{Error, Instance};

impl Cnf {
    /// A satisfying assignment, if there is one. A step of the budget is one conflict of the SAT solver.
    ///
    /// # Errors
    /// [`Error::Stopped`].
    pub fn solve(&self, budget: &mut Budget) -> Result<Option<Vec<bool>>, Error> {
        // Where nothing limits the elements, a matching is any assignment.
        let variables = || Element::all(self.variables());
        let free =
            OrderedMatroid::new(Uniform::new(self.variables(), self.variables()), variables())?;
        let instance = Instance::new(free.clone(), free)?;
        let mut formula = Formula::new(&instance, budget)?;
        for clause in self.clauses() {
            formula.add(clause.iter().map(|&it| Lit::new(it.unsigned_abs() - 1, it < 0)));
        }
        Ok(match formula.solve(&[], budget)? {
            Outcome::Matching(set) => Some(variables().map(|it| set.contains(it)).collect()),
            Outcome::Core(_) => None,
        })
    }
}

impl FromStr for Cnf {
    type Err = Error;

    /// Reads DIMACS. The header must have the true number of clauses, so that a cut file is noticed.
    fn from_str(text: &str) -> Result<Self, Error> {
        // The files of SATLIB end in a line with a per cent sign, and a stray 0.
        let lines = (1..).zip(text.lines().map(str::trim)).take_while(|(_, line)| *line != "%");
        let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('c'));
        let (at, first) = lines.next().unwrap_or((1, ""));
        let [variables, declared] = header(first)
            .ok_or_else(|| fault(at, "expected the header `p cnf VARIABLES CLAUSES`"))?;
        check_size(variables.max(declared))?;

        let laid_out = format!("p cnf {variables} {declared}\n{}", one_a_line(lines, variables)?);
        let read: SatInstance = SatInstance::from_dimacs(&mut laid_out.as_bytes())
            .map_err(|error| Error::Cnf(error.to_string()))?;
        if read.n_clauses() != declared {
            let found = read.n_clauses();
            return Err(fault(
                at,
                &format!("the header counts {declared} clauses, and the file has {found}"),
            ));
        }
        Self::new(variables, read.cnf().iter().map(|clause| clause.iter().map(|it| it.to_ipasir())))
    }
}

fn fault(line: usize, cause: &str) -> Error {
    Error::Cnf(format!("line {line}: {cause}"))
}

fn header(line: &str) -> Option<[usize; 2]> {
    match Vec::from_iter(line.split_whitespace())[..] {
        ["p", "cnf", variables, clauses] => Some([variables.parse().ok()?, clauses.parse().ok()?]),
        _ => None,
    }
}

/// In DIMACS a clause ends at its 0, wherever the lines break. RustSAT takes each line for one clause,
/// drops what follows a 0, and trusts every number.
fn one_a_line<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    variables: usize,
) -> Result<String, Error> {
    let (mut text, mut open_since) = (String::new(), None);
    for (at, word) in lines.flat_map(|(at, line)| line.split_whitespace().map(move |it| (at, it))) {
        match word.parse::<i32>() {
            Ok(0) => {
                text.push_str("0\n");
                open_since = None;
            }
            Ok(literal) if literal.unsigned_abs() as usize <= variables => {
                text.push_str(&format!("{literal} "));
                open_since.get_or_insert(at);
            }
            _ => {
                let cause = format!("{word:?} is no literal of the header's {variables} variables");
                return Err(fault(at, &cause));
            }
        }
    }
    open_since.map_or(Ok(text), |at| Err(fault(at, "the last clause does not end in 0")))
}
