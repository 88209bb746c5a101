//! The library's terms, in the words of an organiser.

/// Each phrase with what the page says for it. Of those that fit at one spot, the first wins.
const PHRASES: &[(&str, &str)] = &[
    ("use “Read as: ranks” or “Read as: scores”, or state the columns", "choose one below"),
    (
        "use “Read as: lists”, “Read as: ranks” or “Read as: scores”, or state the columns",
        "choose one below",
    ),
    ("state the columns with “Role”", "give the columns their roles in the table below"),
    ("state the choices with “Role”", "give it the role “Choice” in the table below"),
    ("say where they are with “Role”", "give the columns their roles in the table below"),
    ("state the columns", "give the columns their roles"),
    ("a left agent", "an applicant"),
    ("left agents", "applicants"),
    ("left agent", "applicant"),
    ("right agents", "places"),
    ("right agent", "place"),
    ("an agent", "an applicant or a place"),
    ("no agent", "no applicant or place"),
    ("agents", "applicants or places"),
    ("agent", "applicant or place"),
    ("left side's", "applicants’"),
    ("right side's", "places’"),
    ("left side has", "applicants have"),
    ("right side has", "places have"),
    ("left side does", "applicants do"),
    ("right side does", "places do"),
    ("right side ranks", "places rank"),
    ("left side", "applicants"),
    ("right side", "places"),
    ("short on the left", "applicants with too few seats"),
    ("short on the right", "places with too few applicants"),
    ("by the aim 'size'", "by the number of seats filled"),
    ("the aim 'size'", "the number of seats filled"),
    ("the aim 'ranks'", "the sum of the choices’ ranks"),
    ("the aims would reach size", "the seats filled would be"),
    ("cost nothing on the aims", "cost nothing"),
    ("an aim", "a goal"),
    ("aims", "goals"),
    ("aim", "goal"),
    ("pair blocks", "applicant and place would both rather have each other"),
    ("a master order", "an order of priority"),
    ("master order", "order of priority"),
    ("delimiter", "character between cells"),
    ("the market", "the round"),
    ("are no matroid, so a stable or popular matching need not exist", "leave it no sure answer"),
];

/// Whether a text starts within a word or a file's name.
fn goes_on(text: &str) -> bool {
    text.strip_prefix(['.', '-', '_']).unwrap_or(text).starts_with(char::is_alphanumeric)
}

/// The text in plain words. What stands in quotation marks is the user's, and stays.
pub(crate) fn translate(text: &str) -> String {
    let (mut plain, mut rest, mut closing) = (String::new(), text, None);
    while let Some(letter) = rest.chars().next() {
        let may_start = closing.is_none()
            && !plain.ends_with(|c: char| c.is_alphanumeric() || "-_/".contains(c));
        let fits = |phrase: &str| rest.strip_prefix(phrase).is_some_and(|after| !goes_on(after));
        if let Some((phrase, words)) = PHRASES.iter().find(|it| may_start && fits(it.0)) {
            plain += words;
            rest = &rest[phrase.len()..];
            continue;
        }
        closing = match (closing, letter) {
            (None, '"') => Some('"'),
            (None, '“') => Some('”'),
            (Some(mark), _) if mark == letter && !plain.ends_with('\\') => None,
            _ => closing,
        };
        plain.push(letter);
        rest = &rest[letter.len_utf8()..];
    }
    plain
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::translate;

    /// The texts in quotation marks of all the Rust files below a folder.
    fn literals(folder: &Path) -> Vec<String> {
        let mut all = Vec::new();
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                all.extend(literals(&path));
            } else if path.extension().is_some_and(|end| end == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
                let code = String::from_iter(code).replace("\\\"", "").replace("'\"'", "");
                all.extend(code.split('"').skip(1).step_by(2).map(str::to_owned));
            }
        }
        all
    }

    #[test]
    fn no_message_of_the_library_reaches_the_page_with_a_term_of_the_trade() {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../matching-market/src");
        let rooms = ["io", "model", "formats", "tables", "market", "allocation", "source", "job"];
        let messages = Vec::from_iter(rooms.iter().flat_map(|room| literals(&source.join(room))));
        assert!(messages.len() > 1000);
        for message in messages {
            // A setting in backquotes becomes its label, and a name in braces its value.
            let text = message.replace("{side}", "left").replace("{} side", "right side");
            let parts = text.split(['`', '{', '}']).step_by(2);
            let plain = translate(&Vec::from_iter(parts).join("X"));
            let words =
                Vec::from_iter(plain.split(|c: char| !c.is_alphabetic() && c != '_')).join(" ");
            let banned = "agent,agents,left side,right side,aim,aims,pair blocks,master order,delimiter,state the columns";
            for term in banned.split(',') {
                assert!(!format!(" {words} ").contains(&format!(" {term} ")), "{plain}");
            }
        }
    }

    #[test]
    fn names_stay_as_they_are() {
        let text = r#"agents.csv: no left agent is "Secret agent", and none has a claim"#;
        assert_eq!(translate(text), text.replace("left agent", "applicant"));
    }
}
