//! Every option, once: its name, its kind, its values and its help. All three programs draw on this.
//!
//! Help names another option as a message does, in backquotes, and each program spells it its own way.

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::parse_error::ParseError;

/// All that a program needs to offer an option.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the methods that set the fields describe them")]
pub struct Spec {
    pub topic: Topic,
    pub kind: Kind,
    pub help: &'static str,
    pub more_help: Option<&'static str>,
    pub default: Option<&'static str>,
    pub repeat: Repeat,
    pub dash: Dash,
    pub is_common: bool,
    pub is_of_reading: bool,
    pub label: Option<&'static str>,
    pub example: Option<&'static str>,
}

/// What an option is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// What is asked of a market.
    Request,
    /// What is done with ties, and the lottery.
    Ties,
    /// Any market.
    Market,
    /// A market from tables.
    Tables,
    /// A statement of how a table is read.
    Statement,
    /// Each program takes it in a way of its own.
    Operand,
}

/// What an option's value is.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// It has none.
    Flag,
    /// A file.
    File,
    /// Text of this form.
    Text(&'static str),
    /// The name of the form, and its words, each with any help.
    Word(&'static str, Words),
}

type Words = &'static [(&'static str, &'static str)];

/// What it means to give an option again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// It has one value.
    Never,
    /// It has many, which replace those of a saved file together.
    Together,
    /// It has many, which add to those of a saved file.
    Adding,
}

/// Which values may start with a dash, as an option does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    /// None.
    Never,
    /// Negative numbers.
    Number,
    /// Any.
    Any,
}

impl Spec {
    const fn new(topic: Topic, kind: Kind, help: &'static str) -> Self {
        Self {
            topic,
            kind,
            help,
            more_help: None,
            default: None,
            repeat: Repeat::Never,
            dash: Dash::Never,
            is_common: false,
            is_of_reading: matches!(topic, Topic::Statement),
            label: None,
            example: None,
        }
    }

    /// A table or a legend, for the long help.
    const fn more(self, help: &'static str) -> Self {
        Self { more_help: Some(help), ..self }
    }

    /// What holds without it, in words.
    const fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    const fn repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    const fn dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// The short help has it too.
    const fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    /// The statements that an inspection gives say all that it does.
    const fn of_reading(self) -> Self {
        Self { is_of_reading: true, ..self }
    }

    /// What the page calls it.
    const fn label(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    /// Offers it among the page's other settings, with this example of a value.
    const fn example(self, example: &'static str) -> Self {
        Self { example: Some(example), ..self }
    }
}

/// Defines [`Key`] and its [`Spec`]s, from rows `Variant "name" Topic, kind, "help", settings;`.
macro_rules! keys {
    ($($key:ident $name:literal $topic:ident, $kind:expr, $help:literal $(, $set:ident($($value:expr)?))*;)*) => {
        /// What a [`Setting`](crate::Setting) is about. Its name is that of the command line's option.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Display, EnumString, IntoStaticStr, VariantArray)]
        #[strum(parse_err_ty = ParseError, parse_err_fn = ParseError::unknown::<Self>)]
        #[non_exhaustive]
        pub enum Key {
            $(#[doc = concat!($help, ".")] #[strum(serialize = $name)] $key,)*
        }

        impl Key {
            /// Every key.
            pub const ALL: &[Self] = Self::VARIANTS;

            /// What it displays as, and parses from.
            pub fn name(self) -> &'static str {
                self.into()
            }

            /// Its row in the table of options, which is no part of the stable interface.
            #[doc(hidden)]
            pub fn spec(self) -> &'static Spec {
                use {Kind::*, Repeat::*};
                static ALL: &[Spec] = &[$(Spec::new(Topic::$topic, $kind, $help)$(.$set($($value)?))*),*];
                &ALL[self as usize]
            }
        }
    };
}

keys! {
    Market "market" Operand, File, "A market file, or a workbook whose sheets are the tables",
        label("A whole round in one file");
    Left "left" Tables, File, "The left side's preferences, in place of a market file",
        label("Applicants’ choices"), common();
    Right "right" Tables, File, "The right side's preferences", label("Places’ rankings"), common();
    Capacities "capacities" Tables, File, "Capacities, and any minimums, of the side whose names it uses",
        repeat(Together), label("Seats of the places"), common();
    LeftCapacities "left-capacities" Tables, File,
        "Capacities and minimums of the left side, where the names do not tell",
        repeat(Together), label("Places for each applicant");
    Supervisors "supervisors" Tables, File,
        "Supervisors' total loads; `capacities` then gives each project's supervisor too",
        label("Supervisors’ loads");
    Roster "roster" Tables, File, "Everyone on the left side, also those who sent no preferences",
        label("Class list"), common();
    Attributes "attributes" Tables, File,
        "More columns about the side whose names it uses, for `quota`, `rank-by` and `grade-by`",
        repeat(Together), label("Facts about applicants");
    RightAttributes "right-attributes" Tables, File,
        "More columns about the right side, where the names do not tell",
        repeat(Together), label("Facts about places");
    Forbid "forbid" Market, File, "A table of pairs that must not be matched",
        repeat(Adding), label("Forbidden pairs");
    Fix "fix" Market, File, "A matching whose pairs are in the result, whatever the lists say",
        repeat(Adding), label("Promised pairs"), common();
    WithoutFile "without-file" Market, File, "A list of those who have withdrawn",
        repeat(Adding), label("Withdrawals");
    Without "without" Market, Text("NAME"),
        "Someone who has withdrawn, on either side; left:NAME or right:NAME if both have the name",
        repeat(Adding), label("Withdrawn"), common();
    FixPair "fix-pair" Market, Text("LEFT=RIGHT"),
        "One pair that is in the result; it wins over that applicant's pair in `fix`",
        repeat(Adding), label("Promised");
    CapacityOf "capacity-of" Market, Text("NAME=N"),
        "Another capacity for one agent or project than the files give; +N or -N for so many more or fewer", repeat(Adding), label("Seats");
    MinimumOf "minimum-of" Market, Text("NAME=N"), "Another minimum for one agent or project than the files give",
        repeat(Adding), label("Minimum");
    Ties "ties" Ties, Word("TIES", TIES), "What to do with ties",
        default("keep, or lottery with `draw`"), label("Ties");
    Seed "seed" Ties, Text("N"), "In place of `draw`: a lottery by this seed and the order of the rows",
        label("Lottery number");
    Unlisted "unlisted" Market, Word("WHEN", UNLISTED),
        "Whether the right side accepts those whom it did not rank",
        default("never in a market file; with tables, solving asks"), label("Applicants that a place did not rank"), example("last");
    LeftUnlisted "left-unlisted" Market, Word("WHEN", UNLISTED),
        "Whether the left side accepts those whom it did not rank",
        default("never"), label("Places that an applicant did not rank"), example("last");
    Encoding "encoding" Market, Text("NAME"),
        "The code page of files that are not Unicode, such as windows-1252",
        default("detected"), label("Text encoding"), example("windows-1252");
    Delimiter "delimiter" Market, Text("CHAR"), "The character between the cells of text tables, or \"tab\"",
        default("detected"), label("Character between cells"), example(";");
    Quotes "quotes" Market, Word("MEANING", QUOTES), "What the quotation marks of text tables mean",
        default("detected"), label("Quotation marks");
    Glasgow "glasgow" Market, Word("FORMAT", &[("marriage", ""), ("hospitals", "")]),
        "Which Glasgow format a file is in", default("detected"), label("Glasgow format");
    Capacity "capacity" Tables, Text("N"), "The capacity of each right agent that no table gives one",
        label("Seats where no table gives any"), common();
    LeftCapacity "left-capacity" Tables, Text("N"), "The capacity of each left agent that no table gives one",
        label("Places for an applicant where no table says"), example("2");
    Minimum "minimum" Tables, Text("N"), "The minimum of each right agent that no table gives one",
        label("Minimum where no table gives one"), example("4");
    LeftMinimum "left-minimum" Tables, Text("N"), "The minimum of each left agent that no table gives one";
    Repeats "repeats" Tables, Word("WHICH", REPEATS), "Which row counts when someone has several",
        default("latest"), label("Repeated answers"), example("first");
    RankBy "rank-by" Tables, Text("COLUMN[,COLUMN]"), "The right side ranks everyone by these columns, lowest first",
        label("Priority to the lowest in");
    GradeBy "grade-by" Tables, Text("COLUMN[,COLUMN]"), "The right side ranks everyone by these columns, highest first",
        label("Priority to the highest in"), common();
    Quota "quota" Tables, Text("COLUMN[:VALUE]=N[%]"),
        "Everyone takes at most N partners, or N% of its capacity, who share a value in COLUMN or have VALUE there",
        repeat(Adding), label("Quota"), common();
    Layout "layout" Tables, Word("LAYOUT", LAYOUTS), "Settles each table that can be read in more than one way",
        of_reading(), label("Read as");
    LeftLayout "left-layout" Tables, Word("LAYOUT", LAYOUTS), "Fixes the layout of the left side's table",
        of_reading(), label("Read as");
    RightLayout "right-layout" Tables, Word("LAYOUT", LAYOUTS), "Fixes the layout of the right side's table",
        of_reading(), label("Read as");
    RightRows "right-rows" Tables, Word("SIDE", SIDES), "Which side the rows of the right side's matrix are",
        default("detected"), of_reading(), label("The rows of the places’ rankings are");
    IdColumn "id-column" Tables, Text("COLUMN"), "The heading of the column that names the agents",
        default("detected"), of_reading(), repeat(Together), label("Role");
    IgnoreColumn "ignore-column" Tables, Text("COLUMN"), "The heading of a column to ignore",
        of_reading(), repeat(Adding), label("Role");
    Column "column" Statement, Text("TABLE.ROLE=COLUMNS"),
        "The role of some columns, as in left.name=Student or left.ranks=C:H",
        more(COLUMNS), repeat(Adding), label("Role");
    Row "row" Statement, Text("TABLE.ROLE=NAME"),
        "The row with this name holds a grid's capacity or minimum, or is to ignore",
        repeat(Adding), label("Role of a row"), example("left.ignore=Total");
    HeaderRows "header-rows" Statement, Text("TABLE=N"), "How many rows are headings; 0 for none",
        repeat(Adding), label("Rows of headings");
    Transpose "transpose" Statement, Text("TABLE"), "Each agent has a column, not a row",
        repeat(Adding), label("Swap rows and columns");
    Value "value" Statement, Text("WORD=NUMBER"), "The rank or score that a word stands for",
        repeat(Adding), dash(Dash::Any), label("A word stands for a number"), example("Very keen=1");
    Acceptable "acceptable" Statement, Text("VALUE"), "A score, such as 0, that does not mean \"no\"",
        repeat(Adding), dash(Dash::Number), label("A score that does not mean no"), example("0");
    Unacceptable "unacceptable" Statement, Text("WORD"),
        "A word that means \"no\", and forbids its pair",
        repeat(Adding), dash(Dash::Number), label("A word that means no"), example("no thanks");
    Cutoff "cutoff" Statement, Text("OPTION"), "Each list ends at this option, which is no place",
        repeat(Adding), label("Each list ends at"), example("No workshop");
    Alias "alias" Statement, Text("NAME=NAME"), "The first is another spelling of the second",
        repeat(Adding), label("Another spelling"), example("Robots=Robotics");
    Dates "dates" Statement, Word("ORDER", &[("day-first", ""), ("month-first", "")]),
        "How the dates of `rank-by` are written", label("Dates"), example("day-first");
    Rule "rule" Request, Word("RULE", RULES), "Which matching to find",
        more(DEFAULT_RULE), default("by what the round holds"), label("Rule"), common();
    Aims "aims" Request, Text("AIM,..."),
        "What the rule 'best' optimises after any minimums, most important first",
        more(AIMS), default("size, keep, even-left, weights and ranks, as far as they apply"), label("Goal");
    Keep "keep" Request, File, "For the rule 'best': an earlier matching, of which to keep the fixed pairs and the most others",
        label("keeping an earlier allocation, on the command line"), common();
    Fill "fill" Request, Flag,
        "After the rule, give free seats to those without a place: unmet minimums first, then the emptiest places",
        label("Fill free seats"), common();
    Voters "voters" Request, Word("SIDE", VOTERS), "Who votes", default("both");
    Side "side" Operand, Word("SIDE", SIDES), "The side on which to look for a name";
    Notion "notion" Request, Word("NOTION", NOTIONS), "The property to verify",
        default("what the certificate claims or the rule promises; for strict lists without `rule`, popular"), common();
    Among "among" Request, Word("RIVALS", RIVALS), "The rivals to verify it among",
        default("those of `rule`, or minimums if the market has any, or else all");
    Levels "levels" Request, Text("K"),
        "In place of a rule: K levels, for at least K/(K+1) of the largest size (1 is stable, 2 popular)";
    Proposer "proposer" Request, Word("SIDE", SIDES), "The side that makes the offers, and does better for it",
        default("left");
    TimeLimit "time-limit" Request, Text("SECONDS"),
        "Give up solving or verifying after this long; a plan then gives the best matching so far",
        default("none, or 60 for a plan"), label("Seconds to search");
    CloseBelowMinimum "close-below-minimum" Market, Flag,
        "For the rule 'best': each place or project runs with at least its minimum, or not at all",
        label("Close places that miss their minimum");
    Together "together" Market, File,
        "For the rule 'best': a group of left agents in each row, who get the same places",
        repeat(Adding), label("Groups to keep together");
    Apart "apart" Market, File,
        "For the rule 'best': a group of left agents in each row, of whom no two share a place",
        repeat(Adding), label("Groups to keep apart");
    Periods "periods" Market, Text("NAME,..."),
        "Each place runs in each of these with its seats, and everyone gets one place in each",
        label("Periods");
    OpenTo "open-to" Tables, Text("COLUMN"),
        "Both sides have this column; a place takes only applicants with one of its values, or anyone if it has none",
        repeat(Adding), label("Places are open by the column"), example("Year");
    Draw "draw" Ties, Text("TEXT"),
        "A lottery by name: the lowest SHA-256 of TEXT:NAME comes first",
        default("a digest of all the names"), dash(Dash::Any), label("Lottery text"), common();
    Unanswered "unanswered" Tables, Word("WHEN", UNANSWERED),
        "Whether those on the roster who sent no preferences accept every place",
        default("as `left-unlisted`"), label("Places for those who did not answer"), example("last");
    Refusals "refusals" Tables, Word("MEANING", REFUSALS),
        "What a word of `unacceptable` means, and a place behind a `cutoff`",
        default("veto"), label("A word for no means"), example("unlisted");
    WordRanks "word-ranks" Tables, Word("RANK", WORD_RANKS), "The rank of a word of `value`",
        default("number"), label("A word’s rank is its"), example("position");
    ProjectTies "project-ties" Market, Word("ORDER", PROJECT_TIES),
        "Under `ties=lottery`, a supervisor's order of the projects that one student ties",
        default("lottery"), label("A supervisor takes tied projects by"), example("listed");
    FixedInKeep "fixed-in-keep" Request, Word("WHAT", FIXED_IN_KEEP),
        "What becomes of the pairs that the matching of `keep` marks as fixed", default("stay");
}

const SIDES: Words = &[("left", ""), ("right", "")];
const TIES: Words = &[
    ("listed", "The entry written first wins"),
    ("lottery", "A lottery breaks every tie"),
    ("refuse", "A tie is an error"),
    ("keep", "Ties stay ties, and a lottery chooses among equal results"),
];
const UNLISTED: Words =
    &[("never", "They are unacceptable"), ("last", "They are acceptable, tied behind the others")];
const REPEATS: Words = &[
    ("latest", "The latest by the form's timestamps, or else the last"),
    ("last", ""),
    ("first", ""),
    ("refuse", ""),
];
const PROJECT_TIES: Words = &[
    ("lottery", "The order that the lottery gives the student"),
    ("listed", "The order of the student's row, which favours the earlier project"),
];
const UNANSWERED: Words =
    &[("never", "They accept none"), ("last", "They accept all, behind everyone's own choices")];
const REFUSALS: Words = &[
    ("veto", "The pair is forbidden"),
    ("unlisted", "The pair is only left off the list, so `fill` can make it"),
];
const WORD_RANKS: Words = &[
    ("number", "The number that it stands for"),
    ("position", "Its position among the words of each list"),
];
const FIXED_IN_KEEP: Words =
    &[("stay", "They are fixed again"), ("move", "They may move like any other")];
const QUOTES: Words = &[
    ("paired", "A quoted cell may run over several lines"),
    ("literal", "They are text like any other"),
];
const LAYOUTS: Words = &[
    ("lists", "A column for each choice, or the whole ranking in one cell"),
    ("ranks", "A column for each option; 1 is best"),
    ("scores", "A column for each option; higher is better, and 0 is unacceptable"),
    ("pairs", "A row for each pair"),
];
const RULES: Words = &[
    ("popular", "The largest matching that loses no head-to-head vote; it honours minimums"),
    ("stable", "No two agents would rather be together"),
    ("largest", "As many pairs as possible, and popular among such matchings"),
    ("best", "The best for `aims`, and popular among such matchings; it honours minimums"),
];
const VOTERS: Words = &[
    ("both", "Every agent has a vote for each seat"),
    ("left", "Only the left side votes, by its lists as written; each of its agents has one seat"),
];
const NOTIONS: Words = &[
    ("super-popular", "It loses no vote, even when agents compare across one another"),
    ("popular", "It loses no vote against any rival"),
    ("defendable", "No rival wins a vote, however agents pair up their changes"),
    ("weakly-defendable", "The same, even when agents compare across one another"),
    ("weakly-popular", "With `ties=keep`: it loses no vote if a move within a tie is for it"),
    ("stable", "No pair blocks it"),
    ("lexicographic", "It loses no vote in which each agent has one voice, for its best change"),
];
const RIVALS: Words = &[
    ("all", "Every matching"),
    ("largest", "The matchings with the most pairs, as for `rule=largest`"),
    ("minimums", "The matchings that miss the minimums by the least total"),
    ("best", "The matchings that are optimal for `aims`, as for `rule=best`"),
];

const DEFAULT_RULE: &str = "\
The first line that fits the round gives the default:
  best     with `aims`, `keep`, or closing, groups or quotas that need a plan
  stable   with `grade-by` or `rank-by`
  popular  if the places rank, no list has a tie, or a constraint is not laminar
  best     otherwise";

const AIMS: &str = "\
size                   the most pairs
ranks, right-ranks     the least sum of that side's ranks
greedy                 the most first choices on the left, then second choices, and so on
generous               the fewest pairs at the left side's worst rank, then the next
weights                the greatest total weight, or score
even-left, even-right  the most even numbers of pairs on that side
keep                   the most pairs of `keep`";

const COLUMNS: &str = "\
TABLE    left, right, capacities, left-capacities, supervisors, attributes, right-attributes, roster
COLUMNS  a heading, a letter, a range FROM:TO of either, or a pattern with *
ROLE     name             the agent; several columns are joined, and # numbers the rows
         choices          one choice each, best first
         ranking          the whole list in one cell
         ranks, scores    one option each; with partner, the pair's rank or score
         partner, weight  in a row for each pair, the other agent and the pair's weight
         veto             partners that are forbidden
         show             text to copy into the result
         email            the applicant's own address, for the letters
         periods          those in which a place runs, with ; between them
         capacity, minimum, supervisor, attribute, ignore
         partner-ranks, partner-scores, partner-capacity, partner-minimum";

impl Key {
    /// Whether it names one of a market's files, for [`Source::add_file`](crate::Source::add_file).
    pub fn is_file(self) -> bool {
        matches!(self.spec().kind, Kind::File) && !self.is_of_request()
    }

    /// Whether [`Inspection::reading`](crate::reading::Inspection::reading) states all that it says,
    /// so that it need not be saved beside that.
    pub(crate) fn is_of_reading(self) -> bool {
        self.spec().is_of_reading
    }

    /// Whether it belongs in a [`Request`](crate::Request).
    pub fn is_of_request(self) -> bool {
        self.spec().topic == Topic::Request
    }

    /// Whether it is about ties or the lottery, which a [`Job`](crate::Job) takes.
    pub(crate) fn is_of_ties(self) -> bool {
        self.spec().topic == Topic::Ties
    }

    /// Whether it may be given many times. Any other has one value.
    pub fn is_repeatable(self) -> bool {
        self.spec().repeat != Repeat::Never
    }

    /// What one of its words means. The meanings come in the order of the words.
    pub(crate) fn pick<T: Copy, const N: usize>(
        self,
        word: &str,
        meanings: [T; N],
    ) -> Result<T, ParseError> {
        let Kind::Word(_, words) = self.spec().kind else { unreachable!("{self} has no words") };
        debug_assert_eq!(words.len(), N, "each word of {self} has a meaning");
        let all = || Vec::from_iter(words.iter().map(|word| word.0)).join(", ");
        let at = words.iter().position(|known| known.0 == word);
        at.map(|at| meanings[at]).ok_or_else(|| ParseError::expected(&format!("one of {}", all())))
    }
}
