//! The options whose value is one of a few words. Each word stands beside its meaning and its help.

use std::fmt;

use market_description::{Layout, Repeats};
use market_files::ParseError;
use market_files::input::{Glasgow, Quotes};
use market_files::statement::{DateOrder, UnknownChoices, WithinCell};
use popular::Side;
use popular::verify::Notion;

/// The words of an option, whatever they mean.
pub trait Vocabulary: fmt::Debug + Sync {
    /// Each word with its help, which may be empty.
    fn words(&self) -> Vec<(&'static str, &'static str)>;
}

/// Rows of a word, its meaning and its help.
#[derive(Debug)]
pub struct Words<T: 'static>(&'static [(&'static str, T, &'static str)]);

impl<T: fmt::Debug + Sync> Vocabulary for Words<T> {
    fn words(&self) -> Vec<(&'static str, &'static str)> {
        self.0.iter().map(|&(word, _, help)| (word, help)).collect()
    }
}

impl<T: Copy> Words<T> {
    pub fn meaning(&self, text: &str) -> Result<T, ParseError> {
        match self.0.iter().find(|&&(word, ..)| word == text) {
            Some(&(_, meaning, _)) => Ok(meaning),
            None => {
                let all = Vec::from_iter(self.0.iter().map(|&(word, ..)| word));
                Err(ParseError::expected(&format!("one of {}", all.join(", "))))
            }
        }
    }
}

/// A rule, without the aims of `best`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleName {
    Popular,
    Stable,
    Largest,
    Best,
    Eadam,
    Ttc,
}

/// The rivals of a matching, without the aims of `best`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Among {
    All,
    Largest,
    LeastShortfall,
    Best,
}

/// A property that a matching can be tested for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Stable,
    Lexicographic,
    Popular(Notion),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Voters {
    #[default]
    Both,
    Applicants,
}

/// What to do with ties, without the lottery.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TieRule {
    Listed,
    Lottery,
    Refuse,
    Keep,
}

pub const RULES: Words<RuleName> = Words(&[
    (
        "popular",
        RuleName::Popular,
        "The largest allocation that loses no head-to-head vote; it honours minimums",
    ),
    ("stable", RuleName::Stable, "No applicant and place would both rather have each other"),
    ("largest", RuleName::Largest, "As many pairs as possible, and popular among such allocations"),
    (
        "best",
        RuleName::Best,
        "The best for `aims`, and popular among such allocations; it honours minimums",
    ),
    (
        "eadam",
        RuleName::Eadam,
        "Stable, and then applicants exchange seats until nobody can gain unless another loses; one seat each",
    ),
    (
        "ttc",
        RuleName::Ttc,
        "Top trading cycles: nobody can gain unless another loses, or by misreporting; one seat each",
    ),
]);

pub const RIVALS: Words<Among> = Words(&[
    ("all", Among::All, "Every matching"),
    ("largest", Among::Largest, "The matchings with the most pairs, as for `rule=largest`"),
    ("minimums", Among::LeastShortfall, "The matchings that miss the minimums by the least total"),
    ("best", Among::Best, "The matchings that are optimal for `aims`, as for `rule=best`"),
]);

pub const NOTIONS: Words<Property> = Words(&[
    (
        "super-popular",
        Property::Popular(Notion::SuperPopular),
        "It loses no vote, even when voters compare across one another",
    ),
    ("popular", Property::Popular(Notion::Popular), "It loses no vote against any rival"),
    (
        "defendable",
        Property::Popular(Notion::Defendable),
        "No rival wins a vote, however voters pair up their changes",
    ),
    (
        "weakly-defendable",
        Property::Popular(Notion::WeaklyDefendable),
        "The same, even when voters compare across one another",
    ),
    (
        "weakly-popular",
        Property::Popular(Notion::WeaklyPopular),
        "With `ties=keep`: it loses no vote if a move within a tie counts in its favour",
    ),
    ("stable", Property::Stable, "No pair blocks it"),
    (
        "lexicographic",
        Property::Lexicographic,
        "It loses no vote in which each voter has one voice, decided by their best change",
    ),
]);

pub const VOTERS: Words<Voters> = Words(&[
    ("both", Voters::Both, "Applicants and places have a vote for each seat"),
    (
        "left",
        Voters::Applicants,
        "Only the applicants vote, by their lists as written; each must take one place",
    ),
]);

pub const TIES: Words<TieRule> = Words(&[
    ("listed", TieRule::Listed, "The entry written first wins"),
    ("lottery", TieRule::Lottery, "A lottery breaks every tie"),
    ("refuse", TieRule::Refuse, "A tie is an error"),
    ("keep", TieRule::Keep, "Ties stay ties, and a lottery chooses among equally good results"),
]);

pub const SIDES: Words<Side> =
    Words(&[("left", Side::Left, "The applicants"), ("right", Side::Right, "The places")]);

pub const REPEATS: Words<Repeats> = Words(&[
    (
        "latest",
        Repeats::Latest,
        "The latest with any choices, by the form's timestamps or else by its row",
    ),
    ("last", Repeats::Last, ""),
    ("first", Repeats::First, ""),
    ("refuse", Repeats::Refuse, ""),
]);

pub const LAYOUTS: Words<Layout> = Words(&[
    ("lists", Layout::Lists, "A column for each choice, or the whole ranking in one cell"),
    ("ranks", Layout::Ranks, "A column for each option; 1 is best"),
    ("scores", Layout::Scores, "A column for each option; higher is better, and 0 is unacceptable"),
    ("pairs", Layout::Pairs, "A row for each pair"),
]);

pub const QUOTES: Words<Quotes> = Words(&[
    ("paired", Quotes::Paired, "A quoted cell may run over several lines"),
    ("literal", Quotes::Literal, "They are text like any other"),
]);

pub const GLASGOW: Words<Glasgow> =
    Words(&[("marriage", Glasgow::Marriage, ""), ("hospitals", Glasgow::Hospitals, "")]);

pub const DATES: Words<DateOrder> =
    Words(&[("day-first", DateOrder::DayFirst, ""), ("month-first", DateOrder::MonthFirst, "")]);

pub const WITHIN_CELL: Words<WithinCell> = Words(&[
    ("tie", WithinCell::Tie, "They are equally good"),
    ("order", WithinCell::Order, "The first is best"),
]);

pub const UNKNOWN_CHOICES: Words<UnknownChoices> = Words(&[
    ("drop", UnknownChoices::Drop, "It is left out, with a warning"),
    ("refuse", UnknownChoices::Refuse, "It is an error"),
]);

// The rest answer a question with yes or no, and are named after it.

pub const ACCEPTS_UNLISTED: Words<bool> = Words(&[
    ("never", false, "They are unacceptable"),
    ("last", true, "They are acceptable, tied behind the others"),
]);

pub const UNANSWERED_ACCEPT: Words<bool> = Words(&[
    ("never", false, "They accept no place"),
    ("last", true, "They accept every place, behind everyone's own choices"),
]);

pub const REFUSALS_FORBID: Words<bool> = Words(&[
    ("veto", true, "The pair is forbidden"),
    ("unlisted", false, "The pair is only left off the list, so `fill` can make it"),
]);

pub const WORDS_KEEP_THEIR_RANK: Words<bool> = Words(&[
    ("number", true, "The number that it stands for"),
    ("position", false, "Its position among the words of each list"),
]);

pub const PROJECT_TIES_AS_LISTED: Words<bool> = Words(&[
    ("lottery", false, "The order that the lottery gives the student"),
    ("listed", true, "The order of the student's row, which favours the earlier project"),
]);

pub const FIXED_PAIRS_STAY: Words<bool> = Words(&[
    ("stay", true, "They are fixed again"),
    ("move", false, "They may move like any other"),
]);
