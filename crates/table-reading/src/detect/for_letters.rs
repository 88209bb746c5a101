//! Finding the columns that only the letters need.

use kernel::Side;
use market_files::statement::Role;

use crate::table::Table;
use crate::vocabulary::PLACE;
use crate::vocabulary::{EMAIL, OWN_ADDRESS, PERSON};
use market_files::statement::TableKind;

const TITLE: &str = "title titel titre";

pub(super) fn propose(table: &mut Table) {
    propose_addresses(table);
    propose_titles(table);
}

fn propose_titles(table: &mut Table) {
    let is_of_places =
        matches!(table.id.kind(), TableKind::Capacities | TableKind::RightAttributes);
    if table.side == Side::Right && is_of_places && !table.is_stated(Role::Title) {
        let is_title = |&column: &usize| {
            table.words(column).has(TITLE) && table.words(column).is_only(&[TITLE, PLACE])
        };
        let column = table.free().find(is_title);
        table.assign(Role::Title, column);
    }
}

/// Letters go to these, so a heading that could be about anyone else, such as a friend, does not count.
fn propose_addresses(table: &mut Table) {
    if table.side != Side::Left || !table.has_names() || table.is_stated(Role::Email) {
        return;
    }
    let is_their_own = |&column: &usize| {
        table.words(column).is_only(&[EMAIL, OWN_ADDRESS, PERSON])
            && table.mostly(column, |cell| cell.contains('@') && !cell.contains(' '))
    };
    let column = table.free().find(is_their_own);
    table.assign(Role::Email, column);
}
