//! One side's lists as a table gives them, with all else that its cells say.

use kernel::Side;
use market_files::Weight;
use market_files::statement::{Role, Statement};
use market_model::lists::Lists;
use market_model::written::Bid;
use table_reading::values::Value;

use super::preferences::Preferences;

/// A level up to this keeps its number as a rank.
const HIGHEST_LEVEL: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Ranked {
    pub(super) lists: Lists,
    /// The agent and the weight of each entry, if they have weights.
    pub(super) weights: Vec<(u32, f64)>,
    /// Each agent with a partner whom it turned down: by a stated word for "no", or behind a cutoff.
    pub(super) refused: Vec<[u32; 2]>,
    /// Each place with an applicant whom it left out by a cell that is not blank, such as a score of 0.
    pub(super) declined: Vec<[u32; 2]>,
    /// The rank of each applicant's last choice, if places that they did not choose follow it.
    pub(super) last_choices: Vec<u32>,
    scale: Option<Scale>,
}

/// The levels of a table whose ranks are words, such as bids, best first. A level means the same in
/// every list, so it keeps its rank in a list that lacks the better ones.
struct Scale(Vec<f64>);

impl Scale {
    fn of(preferences: &Preferences, columns: &[usize]) -> Option<Self> {
        let Preferences { table, settings, values, .. } = preferences;
        if !settings.has_levels() {
            return None;
        }
        let cells = || table.rows().flat_map(|row| columns.iter().map(move |&it| row.get(it)));
        cells().find_map(|cell| settings.value_of(cell))?;
        let number = |cell| match values.of(cell) {
            Value::Number(number) => Some(number),
            Value::Ordinal(position) => Some(position.into()),
            _ => None,
        };
        let mut levels = Vec::from_iter(cells().filter_map(number));
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        // Numbers that can be ranks stay as they are. Any others are counted from the best.
        let is_a_rank = |level: &f64| level.fract() == 0.0 && (1.0..=HIGHEST_LEVEL).contains(level);
        if levels.iter().all(is_a_rank) {
            levels = (1..=*levels.last()? as u32).map(f64::from).collect();
        }
        Some(Self(levels))
    }

    fn rank(&self, level: f64) -> u32 {
        1 + self.0.partition_point(|&better| better < level) as u32
    }
}

impl Ranked {
    /// No lists yet, for a table that has its ranks in these columns.
    pub(super) fn for_ranks_in(preferences: &Preferences, columns: &[usize]) -> Self {
        Self { scale: Scale::of(preferences, columns), ..Self::default() }
    }

    /// Adds the entries of one list. They are sorted by their keys, and equal keys are a tie.
    pub(super) fn push(&mut self, entries: impl Iterator<Item = (f64, u32)>) {
        match &self.scale {
            Some(scale) => self.lists.push_at_ranks(entries.map(|it| (scale.rank(it.0), it.1))),
            None => self.lists.push_ranked(entries),
        }
    }

    /// The words that stand for its ranks or its scores, best first. Those that mean the same are one.
    pub(super) fn bids(&self, preferences: &Preferences) -> Vec<(Bid, String)> {
        let mut words = Vec::new();
        for statement in preferences.settings.options.reading.statements() {
            if let Statement::Value(word, number) = statement {
                words.push((*number, word.as_str()));
            }
        }
        words.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
        words.dedup();
        let has_scores = preferences.table.column(Role::Scores).is_some();
        let bid = |alike: &[(Weight, &str)]| {
            let number = alike[0].0;
            let bid = match &self.scale {
                Some(scale) if scale.0.contains(&number.to_f64()) => {
                    Bid::Rank(scale.rank(number.to_f64()))
                }
                None if has_scores => Bid::Score(number),
                _ => return None,
            };
            Some((bid, Vec::from_iter(alike.iter().map(|it| it.1)).join(" or ")))
        };
        let mut bids = Vec::from_iter(words.chunk_by(|a, b| a.0 == b.0).filter_map(bid));
        if has_scores {
            bids.reverse();
        }
        bids
    }

    /// The rank of the table's worst level, or 0 if it has no levels.
    pub(super) fn worst_level(&self) -> u32 {
        self.scale.as_ref().map_or(0, |scale| scale.0.len() as u32)
    }

    /// Takes note of the cell by which an agent leaves a partner off its list.
    pub(super) fn leave_out(
        &mut self,
        preferences: &Preferences,
        side: Side,
        pair: [u32; 2],
        cell: &str,
    ) {
        if preferences.values.is_declared_unacceptable(cell) {
            self.refused.push(pair);
        }
        if side == Side::Right && !cell.is_empty() {
            self.declined.push(pair);
        }
    }
}

impl From<Lists> for Ranked {
    fn from(lists: Lists) -> Self {
        Self { lists, ..Self::default() }
    }
}
