//! The table of options.

use super::spec::{Dash, Kind, Repeat, Spec, Topic};
use super::words;
use market_files::Key;

/// A key's row in the table.
#[rustfmt::skip]
pub fn spec(key: Key) -> Spec {
    use Kind::{File, Flag, Text, Word};
    use Repeat::{Adding, Together};
    use Topic::{Market, Operand, Request, Statement, Tables, Ties};
    match key {
        Key::Market => Spec::new(Operand, File,
            "A market file, or a workbook whose sheets are the tables")
            .label("A whole round in one file"),
        Key::Left => Spec::new(Tables, File,
            "The applicants' preferences, in place of a market file")
            .label("Applicants’ choices").common(),
        Key::Right => Spec::new(Tables, File,
            "The places' rankings of the applicants")
            .label("Places’ rankings").common(),
        Key::Capacities => Spec::new(Tables, File,
            "The seats of each place, and any minimums; a table with applicants' names is about them")
            .repeat(Together).label("Seats of the places").common(),
        Key::LeftCapacities => Spec::new(Tables, File,
            "How many places each applicant takes, at most and at least")
            .repeat(Together).label("Places for each applicant"),
        Key::Supervisors => Spec::new(Tables, File,
            "Supervisors' total loads; `capacities` then gives each project's supervisor too")
            .label("Supervisors’ loads"),
        Key::Roster => Spec::new(Tables, File,
            "All the applicants, also those who sent no preferences")
            .label("Class list").common(),
        Key::Attributes => Spec::new(Tables, File,
            "More columns about the applicants or the places, for `quota`, `rank-by` and `grade-by`")
            .repeat(Together).label("Facts about applicants"),
        Key::RightAttributes => Spec::new(Tables, File,
            "More columns about the places, if applicants have the same names")
            .repeat(Together).label("Facts about places"),
        Key::Forbid => Spec::new(Market, File,
            "A table of pairs that must not be matched")
            .repeat(Adding).label("Forbidden pairs"),
        Key::Fix => Spec::new(Market, File,
            "An allocation whose pairs are in the result, whatever the lists say")
            .repeat(Adding).label("Promised pairs").common(),
        Key::WithoutFile => Spec::new(Market, File,
            "A list of the applicants and places that have withdrawn")
            .repeat(Adding).label("Withdrawals"),
        Key::NoWaiver => Spec::new(Market, File,
            "For the rule 'eadam': a list of the applicants who keep their priority even where it gains them nothing")
            .repeat(Adding).label("Applicants who waive no priority"),
        Key::Without => Spec::new(Market, Text("NAME"),
            "An applicant or a place that has withdrawn; write left:NAME or right:NAME if one of each has the name")
            .repeat(Adding).label("Withdrawn").common(),
        Key::FixPair => Spec::new(Market, Text("LEFT=RIGHT"),
            "One pair that is in the result; it wins over that applicant's pair in `fix`. LEFT=RIGHT@PERIOD fixes its period too")
            .repeat(Adding).label("Promised"),
        Key::CapacityOf => Spec::new(Market, Text("NAME=N"),
            "Changes the capacity of one place, supervisor or applicant; +N or -N gives so many more or fewer")
            .repeat(Adding).label("Seats"),
        Key::MinimumOf => Spec::new(Market, Text("NAME=N"),
            "Changes the minimum of one place, supervisor or applicant")
            .repeat(Adding).label("Minimum"),
        Key::Ties => Spec::new(Ties, Word("TIES", &words::TIES),
            "What to do with ties")
            .default("keep, or lottery with `draw`").label("Ties"),
        Key::Seed => Spec::new(Ties, Text("N"),
            "In place of `draw`: a lottery that depends on this seed and on the order of the rows")
            .label("Lottery number"),
        Key::Unlisted => Spec::new(Market, Word("WHEN", &words::ACCEPTS_UNLISTED),
            "Whether a place accepts applicants whom it did not rank")
            .default("never in a market file; with tables, solving asks").label("Applicants that a place did not rank").example("last"),
        Key::LeftUnlisted => Spec::new(Market, Word("WHEN", &words::ACCEPTS_UNLISTED),
            "Whether an applicant accepts places that they did not rank")
            .default("never").label("Places that an applicant did not rank").example("last"),
        Key::Encoding => Spec::new(Market, Text("NAME"),
            "The code page of files that are not Unicode, such as windows-1252")
            .default("detected").label("Text encoding").example("windows-1252"),
        Key::Delimiter => Spec::new(Market, Text("CHAR"),
            "The character between the cells of text tables, or \"tab\"")
            .default("detected").label("Character between cells").example(";"),
        Key::Quotes => Spec::new(Market, Word("MEANING", &words::QUOTES),
            "What the quotation marks of text tables mean")
            .default("detected").label("Quotation marks"),
        Key::Glasgow => Spec::new(Market, Word("FORMAT", &words::GLASGOW),
            "Which Glasgow format a file is in")
            .default("detected").label("Glasgow format"),
        Key::Capacity => Spec::new(Tables, Text("N"),
            "The seats of each place, where no table gives them")
            .label("Seats where no table gives any").common(),
        Key::LeftCapacity => Spec::new(Tables, Text("N"),
            "How many places each applicant takes, where no table says")
            .label("Places for an applicant where no table says").example("2"),
        Key::Minimum => Spec::new(Tables, Text("N"),
            "The minimum of each place, where no table gives one")
            .label("Minimum where no table gives one").example("4"),
        Key::LeftMinimum => Spec::new(Tables, Text("N"),
            "The minimum of each applicant, where no table gives one"),
        Key::Repeats => Spec::new(Tables, Word("WHICH", &words::REPEATS),
            "Which row counts when someone has several")
            .default("latest").label("Repeated answers").example("first"),
        Key::RankBy => Spec::new(Tables, Text("COLUMN[,COLUMN]"),
            "All places rank the applicants by these columns, lowest first; beside their own rankings, it settles the ties")
            .label("Priority to the lowest in"),
        Key::GradeBy => Spec::new(Tables, Text("COLUMN[,COLUMN]"),
            "All places rank the applicants by these columns, highest first")
            .label("Priority to the highest in").common(),
        Key::Priority => Spec::new(Tables, Text("COLUMN"),
            "An applicant's cell names the places where they come first, such as a sibling's school; an earlier column counts for more")
            .repeat(Adding).label("Applicants come first at the places in").example("Sibling"),
        Key::Chances => Spec::new(Tables, Text("COLUMN"),
            "How many tickets each applicant has in the `draw`, of which the lowest counts")
            .label("Tickets in the draw are in").example("Tickets"),
        Key::Quota => Spec::new(Tables, Text("COLUMN[:VALUE]=N[%]"),
            "Each place takes at most N applicants, or N% of its seats, who share a value in COLUMN or have VALUE there; a column about places limits each applicant")
            .repeat(Adding).label("Quota").common(),
        Key::Reserve => Spec::new(Tables, Text("COLUMN:VALUE=N[%]"),
            "N seats of each place, or N% of them, go first to applicants with VALUE in COLUMN, and to anyone if too few want them; a column about places reserves each applicant's seats")
            .repeat(Adding).label("Reserved seats").example("Income:low=20%"),
        Key::By => Spec::new(Tables, Text("COLUMN"),
            "The report shows how the applicants fared for each value in this column")
            .repeat(Adding).label("The report compares groups by").example("Programme"),
        Key::Layout => Spec::new(Tables, Word("LAYOUT", &words::LAYOUTS),
            "The layout of any table that can be read in more than one way")
            .of_reading().label("Read as"),
        Key::LeftLayout => Spec::new(Tables, Word("LAYOUT", &words::LAYOUTS),
            "The layout of the applicants' table")
            .of_reading().label("Read as"),
        Key::RightLayout => Spec::new(Tables, Word("LAYOUT", &words::LAYOUTS),
            "The layout of the places' table")
            .of_reading().label("Read as"),
        Key::RightRows => Spec::new(Tables, Word("SIDE", &words::SIDES),
            "Whose names are on the rows of the places' grid")
            .default("detected").of_reading().label("The rows of the places’ rankings are"),
        Key::IdColumn => Spec::new(Tables, Text("COLUMN"),
            "The heading of the column with the names")
            .default("detected").of_reading().repeat(Together).label("Role"),
        Key::IgnoreColumn => Spec::new(Tables, Text("COLUMN"),
            "The heading of a column to ignore")
            .of_reading().repeat(Adding).label("Role"),
        Key::Column => Spec::new(Statement, Text("TABLE.ROLE=COLUMNS"),
            "The role of some columns, as in left.name=Student or left.ranks=C:H")
            .more(COLUMNS).repeat(Adding).label("Role"),
        Key::Row => Spec::new(Statement, Text("TABLE.ROLE=NAME"),
            "The row with this name holds a grid's capacities or minimums, or is to be ignored")
            .repeat(Adding).label("Role of a row").example("left.ignore=Total"),
        Key::HeaderRows => Spec::new(Statement, Text("TABLE=N"),
            "How many rows are headings; 0 for none")
            .repeat(Adding).label("Rows of headings"),
        Key::Transpose => Spec::new(Statement, Text("TABLE"),
            "The table has a column for each list, in place of a row")
            .repeat(Adding).label("Swap rows and columns"),
        Key::Value => Spec::new(Statement, Text("WORD=NUMBER"),
            "The rank or score that a word stands for")
            .repeat(Adding).dash(Dash::Any).label("A word stands for a number").example("Very keen=1"),
        Key::Acceptable => Spec::new(Statement, Text("VALUE"),
            "A score, such as 0, that does not mean \"no\"; or all, for every number")
            .repeat(Adding).dash(Dash::Number).label("A score that does not mean no").example("0"),
        Key::Unacceptable => Spec::new(Statement, Text("WORD"),
            "A word that means \"no\", and forbids its pair")
            .repeat(Adding).dash(Dash::Number).label("A word that means no").example("no thanks"),
        Key::Cutoff => Spec::new(Statement, Text("OPTION"),
            "Each list ends at this option, which is not a place")
            .repeat(Adding).label("Each list ends at").example("No workshop"),
        Key::Alias => Spec::new(Statement, Text("NAME=NAME"),
            "The first is another spelling of the second")
            .repeat(Adding).label("Another spelling").example("Robots=Robotics"),
        Key::Dates => Spec::new(Statement, Word("ORDER", &words::DATES),
            "How the dates of `rank-by` are written")
            .label("Dates").example("day-first"),
        Key::Separator => Spec::new(Statement, Text("TEXT"),
            "What divides the names within one cell")
            .default("detected").dash(Dash::Any).label("Between the names in one cell").example("/"),
        Key::WithinCell => Spec::new(Statement, Word("MEANING", &words::WITHIN_CELL),
            "What several names in one cell are")
            .default("a tie among choices, an order in a ranking").label("Several names in one cell are").example("tie"),
        Key::UnknownChoices => Spec::new(Statement, Word("WHAT", &words::UNKNOWN_CHOICES),
            "What becomes of a name in a list or in `forbid` that no table declares")
            .default("refuse").label("Names that no table declares").example("drop"),
        Key::Rule => Spec::new(Request, Word("RULE", &words::RULES),
            "Which allocation to find")
            .more(DEFAULT_RULE).default("by what the round holds").label("Rule").common(),
        Key::Aims => Spec::new(Request, Text("AIM,..."),
            "What the rule 'best' optimises after any minimums, most important first")
            .more(AIMS).default("size, keep, even-left, weights and ranks, as far as they apply").label("Goal"),
        Key::Keep => Spec::new(Request, File,
            "For the rule 'best': an earlier allocation. Its fixed pairs stay, and as many others as possible")
            .label("keeping an earlier allocation, on the command line"),
        Key::After => Spec::new(Request, File,
            "Start from this announced allocation: nobody loses a seat, and free seats go down the waiting lists")
            .label("The allocation that was announced").common(),
        Key::AfterWaiting => Spec::new(Request, File,
            "The waiting lists as they were published, if the file of `after` is not the workbook")
            .label("The waiting lists that were announced"),
        Key::Returning => Spec::new(Request, Text("NAME"),
            "Someone who had withdrawn in the workbook of `after`, and now takes part again")
            .repeat(Adding).label("Taking part again"),
        Key::Wording => Spec::new(Request, File,
            "The sentences of the letters, edited or translated; the command 'wording' prints a file to start from")
            .label("The wording of the letters"),
        Key::Fill => Spec::new(Request, Flag,
            "After the rule, give free seats to those without a place: unmet minimums first, then the emptiest places")
            .label("Fill free seats").common(),
        Key::Voters => Spec::new(Request, Word("SIDE", &words::VOTERS),
            "Who votes")
            .default("both"),
        Key::Side => Spec::new(Operand, Word("SIDE", &words::SIDES),
            "Whether a name is that of an applicant or of a place"),
        Key::Notion => Spec::new(Request, Word("NOTION", &words::NOTIONS),
            "The property to verify")
            .default("what the certificate claims or the rule promises; for strict lists without `rule`, popular").common(),
        Key::Among => Spec::new(Request, Word("RIVALS", &words::RIVALS),
            "The rivals to verify it among")
            .default("those of `rule`, or minimums if the market has any, or else all"),
        Key::BestRival => Spec::new(Request, Flag,
            "Find the rival that wins by the most, which gives the unpopularity margin"),
        Key::Levels => Spec::new(Request, Text("K"),
            "In place of a rule: K levels, for at least K/(K+1) of the largest size (1 is stable, 2 popular)"),
        Key::Proposer => Spec::new(Request, Word("SIDE", &words::SIDES),
            "Who makes the offers, and does better for it")
            .default("left"),
        Key::TimeLimit => Spec::new(Request, Text("SECONDS"),
            "Stop solving or verifying after this long; the search for a plan then gives its best allocation so far")
            .default("none").label("Most seconds to search"),
        Key::CloseBelowMinimum => Spec::new(Market, Flag,
            "For the rule 'best': each place or project runs with at least its minimum, or not at all")
            .label("Close places that miss their minimum"),
        Key::Together => Spec::new(Market, File,
            "For the rule 'best': in each row, a group of applicants who get the same places")
            .repeat(Adding).label("Groups to keep together"),
        Key::Apart => Spec::new(Market, File,
            "For the rule 'best': in each row, a group of applicants of whom no two share a place")
            .repeat(Adding).label("Groups to keep apart"),
        Key::Periods => Spec::new(Market, Text("NAME,..."),
            "Each place runs in each of these periods with its seats, and each applicant gets one place in each")
            .label("Periods"),
        Key::OpenTo => Spec::new(Tables, Text("COLUMN"),
            "Applicants and places both have this column; a place takes only applicants with one of its values, or anyone if it has none")
            .repeat(Adding).label("Places are open by the column").example("Year"),
        Key::Conflict => Spec::new(Tables, Text("COLUMN"),
            "Applicants and places both have this column, and a value that they share forbids the pair")
            .repeat(Adding).label("A shared value is a conflict in").example("Institution"),
        Key::Draw => Spec::new(Ties, Text("TEXT"),
            "A lottery by name: the lowest SHA-256 of TEXT:NAME comes first")
            .default("a digest of all the names").dash(Dash::Any).label("Lottery text").common(),
        Key::Unanswered => Spec::new(Tables, Word("WHEN", &words::UNANSWERED_ACCEPT),
            "Whether those on the roster who sent no preferences accept every place")
            .default("as `left-unlisted`").label("Places for those who did not answer").example("last"),
        Key::Refusals => Spec::new(Tables, Word("MEANING", &words::REFUSALS_FORBID),
            "What a word of `unacceptable` means, and a place behind a `cutoff`")
            .default("veto").label("A word for no means").example("unlisted"),
        Key::WordRanks => Spec::new(Tables, Word("RANK", &words::WORDS_KEEP_THEIR_RANK),
            "The rank of a word of `value`")
            .default("number").label("A word’s rank is its").example("position"),
        Key::ProjectTies => Spec::new(Market, Word("ORDER", &words::PROJECT_TIES_AS_LISTED),
            "Under `ties=lottery`, a supervisor's order of the projects that one student ties")
            .default("lottery").label("A supervisor takes tied projects by").example("listed"),
        Key::FixedInKeep => Spec::new(Request, Word("WHAT", &words::FIXED_PAIRS_STAY),
            "What becomes of the pairs that the matching of `keep` marks as fixed")
            .default("stay"),
    }
}

const DEFAULT_RULE: &str = "\
The first line that fits the round gives the default:
  best     with `aims`, `keep`, or closing, groups or quotas that need a plan
  stable   with `priority` or `reserve`, or with `grade-by` or `rank-by` in place of the places' rankings
  popular  if the places rank, no list has a tie, or a constraint is not laminar
  best     otherwise";

const AIMS: &str = "\
size                   the most pairs
ranks, right-ranks     the least sum of the applicants' ranks, or of the places'
both-ranks             the least sum of both
greedy                 the most first choices, then second choices, and so on
generous               the fewest pairs at the applicants' worst rank, then at the next
weights                the greatest total weight, or score
even-left, even-right  the most even shares among the applicants, or the places
keep                   the most pairs of `keep`

With `rule=stable`, the three sums of ranks, weights and keep choose among the stable matchings.";

const COLUMNS: &str = "\
TABLE    left, right, capacities, left-capacities, supervisors, attributes, right-attributes, roster
COLUMNS  a heading, a letter, a range FROM:TO of either, or a pattern with *
ROLE     name             whose row it is; several columns are joined, and # numbers the rows
         choices          one choice each, best first
         ranking          the whole list in one cell
         ranks, scores    one option each; with partner, the pair's rank or score
         costs            as scores, but lower is better
         partner, weight  in a row for each pair, the second name and the pair's weight
         veto             partners that are forbidden
         show             text to copy into the result
         email            the applicant's own address, for the letters
         title            the title of a place whose name is a code, for the letters
         periods          those in which a place runs, with ; between them
         capacity, minimum, supervisor, attribute, ignore
         partner-ranks, partner-scores, partner-capacity, partner-minimum";
