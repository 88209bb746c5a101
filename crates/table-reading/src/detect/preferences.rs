//! Reading one side's table of preferences, from its headings to its last check.

use kernel::Side;
use market_files::names::Names;
use market_files::remedy::Remedy;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Key, Note, Question};

use super::candidate::Form;
use super::leftovers::Leftovers;
use super::profile::TableProfile;
use super::{first_rows, hints, limits, names, odd_rows, sides};
use crate::headings::Header;
use crate::labels;
use crate::settings::Settings;
use crate::table::{NUMBERS, Shape, Table};
use crate::vocabulary::{CAPACITY, SIZE};

/// For the right side's table: the left side's, and the places that it mentions.
type Opposite<'a> = Option<(&'a Table, &'a Roster<'a>)>;

/// Finds the headings and the names. `mentions` holds what the other side's table may call its agents.
pub(super) fn prepare(
    table: &mut Table,
    partners: &Roster,
    mentions: &Names,
    settings: &Settings,
) -> Result<(), Error> {
    first_rows::check_delimiter(table)?;
    if !table.has_stated_header && first_rows::starts_with_a_list(table, partners) {
        table.set_header(Header::absent(&table.grid));
    }
    table.apply(settings)?;
    if table.side == Side::Left {
        super::periods::of_applicants(table, settings);
    }
    first_rows::check_titles(table)?;
    first_rows::check_header(table, partners)?;
    let rows_are_partners = table.is_stated(Role::Partner)
        && NUMBERS.iter().any(|&role| {
            let columns = table.columns(role);
            columns.len() > 1 || columns.len() == 1 && table.free().next().is_none()
        });
    if !rows_are_partners {
        names::choose(table, settings)?;
        names::match_with(table, mentions, settings);
    }
    names::check_for_a_second_block(table)?;
    table.apply_rows(settings)?;
    table.assign(Role::Attribute, table.attribute_columns(settings));
    Ok(())
}

pub(super) fn read(
    table: &mut Table,
    partners: &Roster,
    opposite: Opposite,
    settings: &Settings,
) -> Result<(), Error> {
    let own = opposite.map(|opposite| opposite.1);
    take_limit_columns(table, partners, own);
    let profile = TableProfile::new(table, partners, own, settings);
    let found = match table.states_preferences() {
        true => profile.complete_pairs()?,
        false => profile.detect(opposite.map(|it| it.0))?,
    };
    if found.is_reversed {
        table.withdraw(Role::Name);
    }
    found.roles.into_iter().for_each(|(role, columns)| table.assign(role, columns));

    let shape = table.shape();
    match &shape {
        Shape::Pairs => share_limit_columns(table),
        Shape::Grid { .. } => {
            let is_agent =
                |name: &str| partners.knows(name) || own.is_some_and(|own| own.knows(name));
            odd_rows::take_limits(table, &is_agent);
            odd_rows::take_totals(table, &is_agent, settings)?;
        }
        Shape::Choices(columns) => odd_rows::take_footer(table, columns, settings)?,
        Shape::Ranking(_) => {}
    }
    odd_rows::check_for_strays(table)?;
    first_rows::check_unheaded(table)?;
    odd_rows::skip_abandoned(table);
    odd_rows::check_for_remarks(table)?;
    if let Shape::Grid { columns, .. } = &shape {
        odd_rows::check_for_seats(&TableProfile::new(table, partners, own, settings), columns)?;
        orient(table, columns, partners, opposite, settings)?;
    }
    if !matches!(shape, Shape::Pairs) {
        names::check_distinct(table, settings)?;
    }
    let warnings =
        check_leftovers(&TableProfile::new(table, partners, own, settings), &found.excused)?;
    warnings.into_iter().for_each(|warning| table.warn(warning));
    Ok(())
}

fn check_leftovers(profile: &TableProfile, excused: &[usize]) -> Result<Vec<Note>, Error> {
    let TableProfile { table, partners, settings, .. } = profile;
    let mentions =
        partners.is_empty().then(|| hints::mentions(table, partners, settings)).transpose()?;
    let mentioned = mentions.as_ref().map(|names| settings.roster(names, ""));
    let leftovers = Leftovers {
        profile,
        shape: table.shape(),
        partners: mentioned.as_ref().unwrap_or(partners),
    };
    leftovers.check_for_a_cutoff()?;
    let mut warnings = leftovers.check(excused)?;
    if let Shape::Grid { columns, .. } = leftovers.shape {
        let doubt = profile.check_for_a_limit(&Form::Grid(columns)).err();
        warnings.extend(doubt.as_ref().map(Error::to_warning));
    }
    Ok(warnings)
}

/// Gives their roles to the columns of the agents' own limits. A declared name beats a word.
fn take_limit_columns(table: &mut Table, partners: &Roster, own: Option<&Roster>) {
    let is_limit = |table: &Table, column: usize| {
        let words = table.words(column);
        let is_a_name = [partners]
            .into_iter()
            .chain(own)
            .any(|roster| roster.names.find(table.heading(column)).is_some());
        // On an applicant's form, "Maximum team size" asks about something else.
        (!is_a_name || words.is(CAPACITY) && !words.is("max"))
            && (table.side == Side::Right || !words.has(SIZE))
    };
    for role in [Role::Minimum, Role::Capacity] {
        let headed = table
            .free()
            .find(|&column| limits::headed(table, column) == Some(role) && is_limit(table, column));
        let has_openings = |&it: &usize| limits::has_openings(table, it) && is_limit(table, it);
        let is_of_seats = role == Role::Capacity && table.side == Side::Right;
        let openings = || table.free().filter(|_| is_of_seats).find(has_openings);
        if !table.is_stated(role) && table.has_names() {
            table.assign(role, headed.or_else(openings));
        }
    }
}

/// In a table of pairs, a limit is the right side's unless its heading names the left.
fn share_limit_columns(table: &mut Table) {
    let keys = [Role::Name, Role::Partner].map(|role| table.column(role));
    for (own, partners) in
        [(Role::Minimum, Role::PartnerMinimum), (Role::Capacity, Role::PartnerCapacity)]
    {
        let mut columns = if table.is_stated(own) { Vec::new() } else { table.withdraw(own) };
        columns.extend(table.free().filter(|&column| limits::headed(table, column) == Some(own)));
        for column in columns {
            let of_right = table.role_of(Side::Right);
            let role = if sides::whose(table, column, keys).unwrap_or(of_right) == Role::Name {
                own
            } else {
                partners
            };
            if table.column(role).is_none() {
                table.assign(role, [column]);
            }
        }
    }
}

/// Settles whether the rows of the right side's grid are its agents or their partners. The left
/// side's names lie along one edge.
fn orient(
    table: &mut Table,
    columns: &[usize],
    students: &Roster,
    opposite: Opposite,
    settings: &Settings,
) -> Result<(), Error> {
    let (Some((left, _)), Some(name)) = (opposite, table.column(Role::Name)) else { return Ok(()) };
    let fit = |names: Vec<&str>| {
        let matched = names.iter().filter(|name| students.knows(name)).count();
        matched as f64 / names.len().max(students.names.len()).max(1) as f64
    };
    let (rows, headings) =
        (fit(table.names(Role::Name).collect()), fit(labels::options(table, columns, students)));
    let words = table.words(name);
    let is_headed_alike = !words.all().is_empty()
        && !words.is_aside()
        && left.column(Role::Name).is_some_and(|own| left.words(own).all() == words.all());
    let side = match settings.options.right_rows {
        Some(side) => side,
        None if !table.peek(Role::Name, settings).is_empty() => Side::Right,
        None if rows > headings || rows == headings && rows > 0.0 && is_headed_alike => Side::Left,
        None if rows < headings || rows == 0.0 => Side::Right,
        None => {
            let cause = "applicants and places have the same names, so its rows could be either";
            let rows_are = |who, side| {
                Remedy::by_setting(format!("each row is {who}"), Key::RightRows.to(side))
            };
            let error = Error::ask(Question::Oddity, cause)
                .with_remedy(rows_are("an applicant", "left"))
                .with_remedy(rows_are("a place", "right"));
            return Err(table.grid.blame(error));
        }
    };
    if side == Side::Left {
        for (own, partners) in [
            (Role::Name, Role::Partner),
            (Role::Capacity, Role::PartnerCapacity),
            (Role::Minimum, Role::PartnerMinimum),
        ] {
            let columns = table.withdraw(own);
            table.assign(partners, columns);
        }
    }
    Ok(())
}
