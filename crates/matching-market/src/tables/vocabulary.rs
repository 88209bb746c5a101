//! What headings mean. Words are in lower case and without accents, in English and a few
//! neighbouring languages; any other heading still works through its number or its cells.

use super::cell::words;

const ORDINALS: [&str; 12] = [
    "first eerste erste erster premier premiere primera primer prima",
    "second tweede zweite zweiter deuxieme seconde segunda segundo seconda",
    "third derde dritte dritter troisieme tercera tercer terza",
    "fourth vierde vierte vierter quatrieme cuarta quarta",
    "fifth vijfde funfte funfter cinquieme quinta",
    "sixth zesde sechste sixieme sexta",
    "seventh zevende siebte septieme",
    "eighth achtste achte huitieme",
    "ninth negende neunte neuvieme",
    "tenth tiende zehnte dixieme",
    "eleventh",
    "twelfth",
];
const SUFFIXES: &str = "st nd rd th e er re ere eme de ste o a no nr";

pub(super) const CHOICE: &str = "choice preference pref priority pick wish rank voorkeur keuze keus wahl wunsch praferenz prioritat choix voeu vœu \
                                 preferencia scelta preferenza";
pub(super) const RANK: &str = "rank ranks ranking order position choice preference pref priority voorkeur keuze rang rangfolge prioritat classement";
pub(super) const LIST: &str =
    "rank ranking order choices preferences prefs wishes voorkeuren keuzes classement";
pub(super) const SCORE: &str =
    "score scores rating rate points utility weight punten punkte bewertung";
pub(super) const CAPACITY: &str = "capacity capacities cap max maximum seats places spots spaces quota upper load limit capaciteit plaatsen \
                                   kapazitat platze capacite capacidad plazas";
/// Words that may stand beside one for a limit, and leave it a limit on the number of partners.
const AROUND_A_LIMIT: &str = "of per the number no nr num n total available open free remaining bound aantal anzahl \
    nombre de studenten teilnehmer etudiants people persons participants candidates residents pupils";
/// The same, but only for a place: on an applicant's form they ask about something else.
pub(super) const SIZE: &str = "size team group class";
pub(super) const MINIMUM: &str = "min minimum lower mindestens";
pub(super) const SUPERVISOR: &str = "supervisor supervisors lecturer advisor adviser tutor teacher professor staff begeleider docent betreuer encadrant";
pub(super) const NAME: &str = "name naam nom nombre nome";
pub(super) const PART_OF_NAME: &str = "first last given family middle surname firstname lastname voornaam achternaam vorname nachname prenom";
pub(super) const PERSON: &str = "student students applicant applicants candidate resident pupil participant left etudiant leerling schuler";
pub(super) const PLACE: &str =
    "project projects lab labs course courses hospital school centre center place right";
pub(super) const ID: &str = "id code number nr no username studentnummer matrikelnummer";
pub(super) const EMAIL: &str = "email mail";
pub(super) const REMARK: &str = "comment comments note notes remark remarks why reason motivation explain feedback opmerking opmerkingen bemerkung \
                                 kommentar commentaire description";
pub(super) const TIME: &str =
    "timestamp time date submitted tijdstempel zeitstempel horodateur datum";
pub(super) const PERSONAL: &str = "phone age year grade gpa mark gender major total average";

/// The words of a heading or of a cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Words(Vec<String>);

fn within(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

fn position(word: &str) -> Option<u32> {
    word.parse().ok().or_else(|| {
        ORDINALS.iter().zip(1..).find(|(forms, _)| within(forms, word)).map(|found| found.1)
    })
}

impl Words {
    pub(super) fn of(text: &str) -> Self {
        Self(words(text))
    }

    pub(super) fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| within(list, word))
    }

    pub(super) fn is(&self, list: &str) -> bool {
        self.0.len() == 1 && self.has(list)
    }

    /// Whether it has a word of the list, and is too short to be a question about something else.
    pub(super) fn is_about(&self, list: &str) -> bool {
        self.0.len() <= 4 && self.has(list)
    }

    /// Whether it names a limit of this kind on the number of partners, and not, say, on a budget.
    pub(super) fn is_limit(&self, kind: &str) -> bool {
        let lists = [CAPACITY, MINIMUM, AROUND_A_LIMIT, SIZE, PERSON, PLACE, SUPERVISOR];
        let fits = |word: &String| {
            word.parse::<u32>().is_ok() || lists.iter().any(|list| within(list, word))
        };
        self.has(kind)
            && (self.0.iter().all(fits)
                || kind == CAPACITY && self.is_about("capacity") && !self.has("used taken filled"))
    }

    /// Whether it calls a number other than 1 the best, as in "Rank them (5 = most preferred)".
    pub(super) fn praises_a_high_number(&self) -> bool {
        self.0.iter().enumerate().filter(|(_, word)| word.parse().is_ok_and(|n: u32| n > 1)).any(
            |(at, _)| {
                let after =
                    self.0[at + 1..].iter().take(3).take_while(|word| word.parse::<u32>().is_err());
                let after = Self(after.cloned().collect());
                after.has("most best highest top favourite favorite") && !after.has("least")
            },
        )
    }

    pub(super) fn shares_a_word(&self, other: &Self) -> bool {
        self.0.iter().any(|word| other.0.contains(word) && !within(ID, word) && !within(NAME, word))
    }

    /// Whether it is the kind of column that forms and registers add.
    pub(super) fn is_aside(&self) -> bool {
        self.has(REMARK) || [EMAIL, TIME, PERSONAL, ID, NAME].iter().any(|list| self.is_about(list))
    }

    /// The position that it names, and the words around it: "2nd choice" gives 2 and "choice".
    pub(super) fn numbered(&self) -> Option<(u32, Self)> {
        let is_top = self.0.len() == 2 && self.has(CHOICE);
        let position = |word: &str| position(word).or((is_top && word == "top").then_some(1));
        let mut positions =
            self.0.iter().enumerate().filter_map(|(at, word)| Some((at, position(word)?)));
        // "Q3: your 1st choice" has two numbers, and the one beside the word counts.
        let beside_choice = |&(at, _): &(usize, u32)| {
            let after = self.0[at + 1..].iter().find(|word| !within(SUFFIXES, word));
            after
                .into_iter()
                .chain(&self.0[at.saturating_sub(1)..at])
                .any(|word| within(CHOICE, word))
        };
        let (at, number) =
            positions.clone().rfind(beside_choice).or_else(|| positions.next_back())?;
        let rest =
            self.0.iter().enumerate().filter(|&(other, word)| {
                other != at && !(other == at + 1 && within(SUFFIXES, word))
            });
        Some((number, Self(rest.map(|(_, word)| word.clone()).collect())))
    }

    /// The position, if that is all that it says: "1st", "Preference 1", "first choice".
    pub(super) fn ordinal(&self) -> Option<u32> {
        self.numbered()
            .filter(|(_, rest)| rest.0.iter().all(|word| within(CHOICE, word) || word == "my"))
            .map(|found| found.0)
    }

    pub(super) fn joined(&self) -> String {
        self.0.join(" ")
    }
}

/// The question and the option of a heading such as "Rank the labs [Optics]".
pub(super) fn bracketed(heading: &str) -> Option<(&str, &str)> {
    let inner = heading.strip_suffix(']')?;
    let mut depth = 0;
    let opens = |c| {
        depth += i32::from(c == ']') - i32::from(c == '[');
        depth < 0
    };
    let open = inner.rfind(opens)?;
    Some((inner[..open].trim(), inner[open + 1..].trim()))
}
