//! The report: one self-contained web page.

mod directory;
mod page;
mod rules;

use std::io::Write;

use crate::{Aims, Budget, Certificate, Error, ErrorKind, Market, Note, Rule, Setting};

/// A web page that sets the rules side by side, and explains one result to each applicant. It needs
/// no network, and it names everyone.
///
/// ```
/// use matching_market::{Aims, Builder, Market, Report, Rule, Side, Ties};
///
/// let mut builder = Builder::new();
/// builder.agent(Side::Left, "Ada").prefers(["optics"]);
/// builder.agent(Side::Right, "optics").prefers(["Ada"]);
/// let market = Market::new(builder.build()?, Ties::Listed)?;
/// let answer = market.solve(Rule::Popular, Side::Left)?;
///
/// let mut page = Vec::new();
/// Report::new(&market, &answer, Aims::default())?.with_title("Autumn labs").write(&mut page)?;
/// assert!(String::from_utf8_lossy(&page).contains("Autumn labs"));
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    market: &'a Market,
    /// Checked answers, of which `stable` and `popular` come first.
    answers: Vec<Certificate>,
    chosen: usize,
    title: String,
    files: Vec<String>,
    notes: Vec<Note>,
}

impl<'a> Report<'a> {
    /// Solves the market under the other rules that apply to it, with the same proposer. The rule
    /// `best` takes these aims, unless it is the chosen one.
    ///
    /// # Errors
    /// If the certificate fails, or is of [`Rule::OneSided`], or another rule fails to solve.
    pub fn new(market: &'a Market, chosen: &Certificate, aims: Aims) -> Result<Self, Error> {
        Self::within(market, chosen, aims, &mut Budget::unlimited())
    }

    /// [`new`](Self::new), for a caller who wants to watch or limit it.
    ///
    /// # Errors
    /// As for `new`, and [`ErrorKind::Stopped`].
    pub fn within(
        market: &'a Market,
        chosen: &Certificate,
        aims: Aims,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        market.check_certificate(chosen)?;
        let rules = match chosen.rule() {
            own @ Rule::Levels(_) => {
                vec![Rule::Stable, Rule::Popular, own, Rule::Largest, Rule::Best(aims)]
            }
            own @ Rule::Best(_) => vec![Rule::Stable, Rule::Popular, Rule::Largest, own],
            _ => vec![Rule::Stable, Rule::Popular, Rule::Largest, Rule::Best(aims)],
        };
        let mut answers = Vec::new();
        for rule in rules {
            if rule == chosen.rule() {
                answers.push(chosen.clone());
                continue;
            }
            match market.solve_within(rule, chosen.proposer(), budget) {
                Err(error) if error.kind() == ErrorKind::Unsupported => {}
                answer => answers.push(answer?),
            }
        }
        let Some(at) = answers.iter().position(|answer| answer.rule() == chosen.rule()) else {
            return Err(Error::unsupported(
                "the report covers the rules under which both sides vote",
            ));
        };
        let title = "Allocation report".to_owned();
        Ok(Self {
            market,
            answers,
            chosen: at,
            title,
            files: Vec::new(),
            notes: market.notes().to_vec(),
        })
    }

    /// Sets the heading.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Names the files that the market was read from.
    #[must_use]
    pub fn with_files(mut self, files: impl IntoIterator<Item: ToString>) -> Self {
        self.files = files.into_iter().map(|file| file.to_string()).collect();
        self
    }

    /// Spells the settings that the notes on the input advise.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        self.notes = self.notes.iter().map(|note| note.worded(&spell)).collect();
        self
    }

    /// The checked answer of each rule that applies, from `stable` to `best`.
    pub fn answers(&self) -> &[Certificate] {
        &self.answers
    }

    /// Writes the page's charts alone, with their style, for the shadow root of another page. They
    /// name nobody.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_charts(&self, mut out: impl Write) -> Result<(), Error> {
        Ok(out.write_all(page::render_charts(self)?.as_bytes())?)
    }

    /// Writes the page as HTML.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, mut out: impl Write) -> Result<(), Error> {
        Ok(out.write_all(page::render(self)?.as_bytes())?)
    }
}
