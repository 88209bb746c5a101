//! Finding the column with the applicants' own e-mail addresses.
//!
//! Letters go to these, so a heading that could be about anyone else, such as a friend, does not count.

use kernel::Side;
use market_files::statement::Role;

use crate::table::Table;
use crate::vocabulary::{EMAIL, OWN_ADDRESS, PERSON};

pub(super) fn propose(table: &mut Table) {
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
