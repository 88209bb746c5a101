use std::path::PathBuf;

use matching_market::{Answer, Language};

use crate::outcome::Outcome;
use crate::terminal;

#[derive(Clone, Copy, clap::ValueEnum)]
enum LanguageName {
    /// English
    En,
    /// German
    De,
}

/// Print the sentences of the letters, as a file to edit or translate for --wording
#[derive(clap::Args)]
#[command(after_help = "Example:\n  popmatch wording de -o briefe.txt")]
pub struct Args {
    /// The language to start from
    #[arg(value_enum, default_value = "en")]
    language: LanguageName,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let language = match self.language {
            LanguageName::En => Language::English,
            LanguageName::De => Language::German,
        };
        terminal::Output::open(&self.output, &[])?
            .write(|out| Ok(out.write_all(language.file().as_bytes())?))?;
        Ok(Answer::Yes)
    }
}
