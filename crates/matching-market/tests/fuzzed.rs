//! What the fuzzers found, each widened to its whole kind.

use crate::common::{assert_says, description};
use matching_market::{Input, Side, Tables};

#[test]
fn a_name_that_csv_could_not_carry_is_refused_wherever_it_is_declared() {
    for market in [
        r#"{"left": {"a\u0000": {}}, "right": {}}"#,
        r#"{"left": {"a": {}}, "right": {"p": {}}, "contracts": {"c\u0000": ["a", "p"]}}"#,
        r#"{"left": {"a": {}}, "right": {"p": {}}, "contracts": {"c": ["a", "p", "\u001b"]}}"#,
        "1 1\na\u{1} p\np a\u{1}\n",
    ] {
        assert_says(description(market), &["control character"]);
    }
    for table in ["Name,Choice 1\nA\u{1}a,Optics\n", "Name,Choice 1\nAda,O\u{1}s\n"] {
        let read = Tables::new().preferences(Side::Left, Input::new("table", table)).read();
        assert_says(read, &["control character"]);
    }
}
