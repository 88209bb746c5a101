use std::path::{Path, PathBuf};

use clap::ValueEnum;
use matching_market::lexpop::gadgets::{Cnf, Gates};
use matching_market::{Description, Family, Generator, Tastes};

use super::gadget::{self, Gadget, Outputs};
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal;

#[derive(Clone, Copy, Default, ValueEnum)]
enum TastesName {
    /// Some places are far more wanted than others
    #[default]
    Weighted,
    /// All places are equally wanted
    Uniform,
    /// Everyone has the same list
    Identical,
}

#[derive(Clone, Copy, ValueEnum)]
enum FamilyName {
    Laminar,
    Transversal,
    Graphic,
    Linear,
}

/// Make a random market from a seed, or a hard one from a formula
#[derive(clap::Args)]
#[command(
    mut_arg("matching", |arg| arg.requires("from_cnf")),
    mut_arg("dot", |arg| arg.requires("from_cnf")),
    after_help = "Example:\n  popmatch generate --applicants 1000 --places 20 --seed 7 -o random.json\n  popmatch generate --from-cnf formula.cnf -o hard.json --matching candidate.csv"
)]
pub struct Args {
    #[command(flatten)]
    random: Random,
    /// In place of a random market, the gadget whose matching is popular exactly if this DIMACS formula cannot be satisfied
    #[arg(long, value_name = "FILE", conflicts_with = "Random")]
    from_cnf: Option<PathBuf>,
    /// Also write the winning rival that a satisfying assignment gives
    #[arg(long, value_name = "FILE", requires = "from_cnf")]
    rival: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(clap::Args)]
struct Random {
    /// The number of applicants
    #[arg(long, value_name = "N", default_value_t = 100)]
    applicants: usize,
    /// The number of places [default: one for 50 applicants, and at least 10]
    #[arg(long, value_name = "N")]
    places: Option<usize>,
    /// The length of each applicant's list
    #[arg(long, value_name = "N", default_value_t = 10)]
    choices: usize,
    /// The seats of each place [default: just enough for everyone]
    #[arg(long, value_name = "N")]
    capacity: Option<usize>,
    /// The places that each applicant may take
    #[arg(long, value_name = "N", default_value_t = 1)]
    left_capacity: usize,
    /// The minimum of each place
    #[arg(long, value_name = "N", default_value_t = 0)]
    minimum: usize,
    /// How the lists are drawn
    #[arg(long, value_enum, default_value_t)]
    tastes: TastesName,
    /// Give each place a constraint of this kind
    #[arg(long, value_enum, value_name = "KIND")]
    constraint: Option<FamilyName>,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Args {
    pub fn run(&self) -> Outcome {
        if let Some(path) = &self.from_cnf {
            return self.reduce(path);
        }
        let (output, format) = self.outputs.destination.open(&[])?;
        let description = self.random.draw()?;
        output.write(|out| format.write(&description, out))?;
        Ok(Answer::Yes)
    }

    fn reduce(&self, path: &Path) -> Outcome {
        let cnf: Cnf = gadget::read(path)?;
        let gates = Gates::new(&cnf);
        let mut rival = None;
        if self.rival.is_some() {
            let none =
                "this formula cannot be satisfied, and so there is no rival; leave out --rival";
            let assignment =
                cnf.solve(&mut terminal::budget("solving the formula:", "conflicts"))?;
            let assignment = assignment.ok_or_else(|| Failure::Usage(none.to_owned()))?;
            rival = Some((&self.rival, gates.rival(&assignment)?));
        }
        let (description, draw) =
            (matching_market::lex::describe_gates(&gates)?, &|set: &_| gates.to_dot(set));
        let gadget = Gadget { description, matching: gates.candidate(), draw, rival };
        self.outputs.write(gadget, self.from_cnf.as_slice())
    }
}

impl Random {
    fn draw(&self) -> Result<Description, Failure> {
        let families = [Family::Laminar, Family::Transversal, Family::Graphic, Family::Linear];
        let mut generator =
            Generator::new(self.applicants, self.places.unwrap_or((self.applicants / 50).max(10)))
                .choices(self.choices)
                .applicant_capacity(self.left_capacity)
                .minimum(self.minimum)
                .tastes(
                    [Tastes::Weighted, Tastes::Uniform, Tastes::Identical][self.tastes as usize],
                )
                .family(self.constraint.map(|name| families[name as usize]))
                .seed(self.seed);
        if let Some(capacity) = self.capacity {
            generator = generator.capacity(capacity);
        }
        let _progress = terminal::progress("generating");
        Ok(generator.generate()?)
    }
}
