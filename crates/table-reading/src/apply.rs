//! Carrying out what the user has stated about a table, and saying a table's reading back.

use std::sync::Arc;

use market_files::cell_text::fold;
use market_files::cells::Grid;
use market_files::phrases::{count, quoted};
use market_files::statement::{Role, Statement, TableId, TableKind};
use market_files::{Error, Key, message};
use strum::VariantArray;

use crate::headings::Header;
use crate::select::Selection;
use crate::settings::{Layout, Settings};
use crate::table::{PREFERENCES, Shape, Table};
use crate::vocabulary::{CAPACITY, Words};
use kernel::Side;

/// The roles that only a row for each pair can have.
const OF_A_PAIR: [Role; 3] = [Role::PartnerRanks, Role::PartnerScores, Role::Weight];

fn statements(id: TableId, settings: &Settings) -> impl Iterator<Item = &Statement> + Clone {
    let all = settings.options.reading.statements().iter();
    all.filter(move |statement| statement.table() == Some(id))
}

/// Whether a column of this kind of table can have the role.
pub fn can_hold(kind: TableKind, role: Role) -> bool {
    use TableKind::{Capacities, Left, LeftCapacities, Right, Supervisors};
    match role {
        Role::Name | Role::Attribute | Role::Show | Role::Ignore => true,
        Role::Capacity | Role::Minimum => {
            matches!(kind, Left | Right | Capacities | LeftCapacities | Supervisors)
        }
        Role::Title => matches!(kind, TableKind::Capacities | TableKind::RightAttributes),
        Role::Email => !matches!(kind, Right | Supervisors | TableKind::RightAttributes),
        Role::Periods => !matches!(kind, Right | Supervisors),
        Role::Supervisor => {
            matches!(kind, Capacities | TableKind::Attributes | TableKind::RightAttributes)
        }
        _ => matches!(kind, Left | Right),
    }
}

impl Table {
    /// A table without roles, with the rows of headings that are stated or else likely.
    pub fn lay_out(id: TableId, mut grid: Arc<Grid>, settings: &Settings) -> Result<Self, Error> {
        if statements(id, settings).any(|statement| matches!(statement, Statement::Transpose(_))) {
            grid = grid.transposed()?.into();
        }
        let stated = statements(id, settings).find_map(|statement| match statement {
            Statement::HeaderRows(_, rows) => Some(*rows),
            _ => None,
        });
        let Some(rows) = stated else {
            let header = Header::find(&grid);
            return Ok(Self::new(id, grid, header));
        };
        let top = grid.row(0).number;
        let end = grid.rows(0).take_while(|row| ((row.number - top) as usize) < rows).count();
        if end == grid.len() && rows > 1 {
            let message = format!("no data is left below {} of headings", count(rows, "row"));
            return Err(grid.blame(Error::invalid(message).lacking(&format!("{id}={rows}"))));
        }
        let header = Header::ending_at(&grid, end);
        let mut table = Self::new(id, grid, header);
        table.has_stated_header = true;
        Ok(table)
    }

    /// The columns that are stated to have a role, as far as they can be found.
    pub fn peek(&self, role: Role, settings: &Settings) -> Vec<usize> {
        let columns = |statement: &Statement| match statement {
            Statement::Column(_, given, text) if *given == role => self.selected(role, text),
            _ => Vec::new(),
        };
        statements(self.id, settings).flat_map(columns).collect()
    }

    /// Gives the columns their stated roles.
    pub fn apply(&mut self, settings: &Settings) -> Result<(), Error> {
        // For each column, the role that it gets, and how firmly: alone or ignored, or among others.
        let mut claims: Vec<Option<(bool, Role, &Statement)>> = vec![None; self.width()];
        let (mut wanted, mut numbered) = (Vec::new(), false);
        for statement in statements(self.id, settings) {
            let &Statement::Column(_, role, ref text) = statement else { continue };
            if !can_hold(self.id.kind(), role) {
                let message = message![
                    statement,
                    format!(": the table {} has no use for the role {role}", self.id)
                ];
                return Err(Error::unsupported(message));
            }
            self.stated.push(role);
            if role == Role::Name && text == "#" {
                numbered = true;
                continue;
            }
            let (is_firm, columns) = match self.select(role, text)? {
                Selection::One(column) => (true, vec![column]),
                Selection::Several(columns) => (role == Role::Ignore, columns),
            };
            if role == Role::Show {
                self.shown.extend(columns);
                continue;
            }
            for &column in &columns {
                match claims[column] {
                    Some((firm, other, earlier)) if firm == is_firm && other != role => {
                        let title = self.title(column);
                        let message = message![
                            earlier,
                            " and ",
                            statement,
                            format!(" give the column {title} two roles")
                        ];
                        return Err(self.grid.blame(Error::invalid(message)));
                    }
                    Some((true, ..)) => {}
                    _ => claims[column] = Some((is_firm, role, statement)),
                }
            }
            wanted.push((role, columns, statement));
        }
        let ignored = Vec::from_iter(
            settings.options.ignored.iter().flat_map(|heading| self.headed(heading)),
        );
        self.assign(Role::Ignore, ignored);
        for (role, mut columns, statement) in wanted {
            columns.retain(|&column| {
                claims[column].is_some_and(|claim| claim.1 == role)
                    && self.role(column).is_none_or(|has| has == role)
            });
            if columns.is_empty() && role != Role::Ignore {
                let message = message![statement, " names only columns that have another role"];
                return Err(self.grid.blame(Error::invalid(message)));
            }
            self.assign(role, columns);
        }
        self.is_stated_in_full = self.has_stated_header && self.free().next().is_none();
        self.apply_names(numbered, settings)
    }

    fn apply_names(&mut self, numbered: bool, settings: &Settings) -> Result<(), Error> {
        if numbered && self.has_names() {
            return Err(self
                .grid
                .blame(Error::invalid("the name is a row's number or its cells, not both")));
        }
        if numbered {
            self.number_rows();
        }
        let headed = settings.options.id_columns.iter().flat_map(|heading| self.headed(heading));
        let given = headed.into_iter().find(|&column| self.role(column).is_none());
        if let Some(column) = given.filter(|_| !self.is_stated(Role::Name)) {
            self.assign(Role::Name, [column]);
            self.stated.push(Role::Name);
        }
        Ok(())
    }

    /// Takes the stated rows out of the data. The names must be known.
    pub(crate) fn apply_rows(&mut self, settings: &Settings) -> Result<(), Error> {
        for statement in statements(self.id, settings) {
            let Statement::Row(_, role, name) = statement else { continue };
            if *role == Role::Name {
                self.stated_answers.insert(fold(name));
                continue;
            }
            let is_limit = matches!(role, Role::Capacity | Role::Minimum);
            if *role != Role::Ignore && !(is_limit && self.is_of_preferences()) {
                let message = message![
                    statement,
                    ": a row can be ignored, have a name, or hold a grid's capacities or minimums"
                ];
                return Err(Error::unsupported(message));
            }
            let wanted = fold(name);
            if self.take_rows(*role, |name| fold(name) == wanted) == 0 {
                return Err(self.grid.blame(
                    Error::invalid(format!("no row is named {}", quoted(name))).lacking(name),
                ));
            }
        }
        Ok(())
    }

    /// Takes the rows with such names out of the data, and counts them.
    pub(crate) fn take_rows(&mut self, role: Role, is_meant: impl Fn(&str) -> bool) -> usize {
        let named = self.rows().map(|row| (role, row.index, self.name(self.row_role(), row)));
        let taken = Vec::from_iter(
            named.filter(|row| is_meant(row.2)).map(|(role, at, name)| (role, at, name.to_owned())),
        );
        self.body.retain(|at| taken.binary_search_by_key(at, |row| row.1).is_err());
        self.special_rows.extend_from_slice(&taken);
        taken.len()
    }

    /// The columns of the master order, of the quotas and of the openings.
    pub(crate) fn attribute_columns(&self, settings: &Settings) -> Vec<usize> {
        settings.options.attributes().flat_map(|heading| self.headed(heading)).collect()
    }

    /// The column of seats for each period, if the table's capacities come that way.
    pub fn seats_by_period(&self, settings: &Settings) -> Option<Vec<usize>> {
        let (columns, periods) = (self.columns(Role::Capacity), settings.options.periods.as_ref()?);
        let is_of_places = self.id.kind() == TableKind::Capacities && self.side == Side::Right;
        let of_period =
            |period: &String| columns.iter().copied().find(|&it| self.is_headed_by(it, period));
        (is_of_places && columns.len() == periods.len())
            .then(|| periods.iter().map(of_period).collect())?
    }

    /// Whether a column is headed by a period's name, alone or beside a word such as "Seats".
    pub(crate) fn is_headed_by(&self, column: usize, period: &str) -> bool {
        let without_seats = |words: &Words| {
            Vec::from_iter(words.all().iter().filter(|word| !Words::of(word).is(CAPACITY)).cloned())
        };
        fold(self.heading(column)) == fold(period)
            || self.words(column).has(CAPACITY)
                && without_seats(self.words(column)) == Words::of(period).all()
    }

    /// Refuses roles that make no table together.
    pub(crate) fn check_roles(&self, settings: &Settings) -> Result<(), Error> {
        let refuse = |message: String| Err(self.grid.blame(Error::invalid(message)));
        let has = |role: &&Role| self.column(**role).is_some();
        for rivals in [&PREFERENCES[..], &OF_A_PAIR[..2]] {
            if let [a, b, ..] = Vec::from_iter(rivals.iter().filter(has))[..] {
                return refuse(format!("a table cannot have both {a} and {b}"));
            }
        }
        let shape = self.shape();
        let (is_pairs, is_grid) =
            (matches!(shape, Shape::Pairs), matches!(shape, Shape::Grid { .. }));
        for &role in Role::VARIANTS.iter().filter(has) {
            let may_be_several = match role {
                Role::Ranks | Role::Scores | Role::Costs => !is_pairs,
                Role::Name | Role::Partner | Role::Choices | Role::Veto | Role::Supervisor => true,
                Role::Capacity => self.seats_by_period(settings).is_some(),
                _ => matches!(role, Role::Attribute | Role::Ignore),
            };
            if !may_be_several && self.columns(role).len() > 1 {
                return refuse(format!("only one column can have the role {role} here"));
            }
            let fits = match role {
                Role::Choices | Role::Ranking => !is_pairs && self.has_names(),
                Role::PartnerCapacity | Role::PartnerMinimum => is_pairs || !self.has_names(),
                Role::Capacity | Role::Minimum | Role::Veto | Role::Periods => self.has_names(),
                _ => is_pairs || !OF_A_PAIR.contains(&role),
            };
            if !fits {
                let needs =
                    if self.column(Role::Partner).is_some() { "does not go with" } else { "needs" };
                return refuse(format!("the role {role} {needs} a column with the role partner"));
            }
        }
        if !is_grid && self.special_rows.iter().any(|row| row.0 != Role::Ignore) {
            return refuse("only a grid of ranks or scores can have a row of limits".to_owned());
        }
        let layout = match shape {
            Shape::Choices(_) | Shape::Ranking(_) => Layout::Lists,
            Shape::Grid { role: Role::Scores, .. } => Layout::Scores,
            Shape::Grid { .. } => Layout::Ranks,
            Shape::Pairs => Layout::Pairs,
        };
        match settings.options.layouts[self.side] {
            Some(forced) if self.is_of_preferences() && forced != layout => {
                let key = [Key::LeftLayout, Key::RightLayout][self.side];
                let conflict = message![
                    key,
                    format!(" says {forced}, and "),
                    "`column`",
                    format!(" says {layout}")
                ];
                Err(self.grid.blame(Error::invalid(conflict).advise("keep one")))
            }
            _ => Ok(()),
        }
    }

    /// How many rows of the file come before this row of the grid, from the first that is not blank.
    pub fn header_rows(&self, end: usize) -> usize {
        let top = self.grid.row(0).number;
        end.checked_sub(1).map_or(0, |last| (self.grid.row(last).number - top) as usize + 1)
    }

    /// The statement that the data starts at this row of the grid.
    pub fn state_header(&self, end: usize) -> Statement {
        Statement::HeaderRows(self.id, self.header_rows(end))
    }

    /// The statements that give this table its reading, and leave nothing to detection.
    pub fn statements(&self) -> Vec<Statement> {
        let mut all =
            Vec::from_iter(self.grid.is_transposed().then_some(Statement::Transpose(self.id)));
        all.push(self.state_header(self.header.end));
        if self.has_names() && self.column(Role::Name).is_none() {
            all.push(Statement::Column(self.id, Role::Name, "#".to_owned()));
        }
        for &role in Role::VARIANTS {
            let mut columns = self.columns(role);
            match role {
                Role::Show => columns.extend(&self.shown),
                Role::Ignore => {
                    columns.extend(self.free());
                    columns.sort_unstable();
                }
                _ => {}
            }
            all.extend(self.state(role, &columns));
        }
        all.extend(
            self.special_rows.iter().map(|row| Statement::Row(self.id, row.0, row.2.clone())),
        );
        all
    }
}
