use clap::ValueEnum;
use matching_market::{Family, Generator, Tastes};

use super::convert::Destination;
use crate::outcome::{Answer, Outcome};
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

/// Make a random market from a seed
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  popmatch generate --applicants 1000 --places 20 --seed 7 -o random.json"
)]
pub struct Args {
    /// The agents on the left
    #[arg(long, value_name = "N", default_value_t = 100)]
    applicants: usize,
    /// The agents on the right [default: one for 50 applicants, and at least 10]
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
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (output, format) = self.destination.open(&[])?;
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
        let progress = terminal::progress("generating");
        let description = generator.generate()?;
        drop(progress);
        output.write(|out| description.write(format, out))?;
        Ok(Answer::Yes)
    }
}
