//! What headings mean. Words are in lower case and without accents, in English and a few
//! neighbouring languages; any other heading still works through its number or its cells.
#![allow(missing_docs, reason = "each list is named for what its words mean")]

use market_files::cell_text::words;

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

pub const CHOICE: &str = "choice preference pref priority pick wish rank voorkeur keuze keus wahl wunsch praferenz prioritat choix voeu voeux vœu vœux opcion \
                                 preferencia scelta preferenza";
pub const RANK: &str = "rank ranks ranking order position choice preference pref priority voorkeur keuze rang rangfolge prioritat classement";
pub const LIST: &str =
    "rank ranking order choices preferences prefs wishes voorkeuren keuzes classement";
pub(crate) const SCORE: &str =
    "score scores rating rate points utility weight punten punkte bewertung";
pub const CAPACITY: &str = "capacity capacities cap max maximum seats places spots spaces quota upper load limit capaciteit plaatsen \
                                   kapazitat platze capacite capacidad plazas";
/// Words that may stand beside one for a limit, and leave it a limit on the number of partners.
const AROUND_A_LIMIT: &str = "of per the number no nr num n total available open free remaining bound aantal anzahl \
    nombre de studenten teilnehmer etudiants people persons participants candidates residents pupils";
/// What else is shared out, so that "Max papers" is a limit on partners.
const SHARED_OUT: &str = "papers reviews reviewers readers essays workshops activities sessions shifts seminars electives \
    modules classes topics theses tutors mentees members children kids";
/// The same, but only for a place: on an applicant's form they ask about something else.
pub(crate) const SIZE: &str = "size team group class";
pub const MINIMUM: &str = "min minimum lower mindestens";
pub const SUPERVISOR: &str = "supervisor supervisors lecturer advisor adviser tutor teacher professor staff begeleider docent betreuer encadrant";
pub const CO_SUPERVISOR: &str = "cosupervisor cosupervisors coadvisor zweitbetreuer";
pub const FURTHER: &str = "co second secondary 2nd 2 third 3rd 3 additional other";
pub const NAME: &str = "name naam nom nombre nome";
pub const PART_OF_NAME: &str = "first last given family middle surname firstname lastname voornaam achternaam vorname nachname prenom";
pub const PERSON: &str = "student students applicant applicants candidate resident pupil participant left etudiant leerling schuler";
/// What a first column may call those who choose, beside the words of [`PERSON`].
pub(crate) const APPLICANT: &str = "person people member child kid camper tutor teacher reviewer reader referee employee worker staff \
    volunteer helper doctor nurse intern trainee player mentee mentor team user agent";
pub(crate) const FIRST_NAME: [&str; 7] =
    ["first name", "firstname", "given name", "forename", "voornaam", "vorname", "prenom"];
pub(crate) const LAST_NAME: [&str; 7] =
    ["last name", "lastname", "family name", "surname", "achternaam", "nachname", "nom"];
pub const PLACE: &str =
    "project projects lab labs course courses hospital school centre center place right";
pub const ID: &str = "id code number nr no username studentnummer matrikelnummer";
pub const EMAIL: &str = "email mail";
/// The other words that a heading for someone's own e-mail address can have.
pub(crate) const OWN_ADDRESS: &str = "e s address addr id your own my what is please enter personal private school university \
    work contact recipient respondent reviewer user username emailaddress adres mailadres emailadres je jouw uw adresse \
    mailadresse emailadresse deine ihre courriel votre ton correo electronico direccion de tu indirizzo";
pub const REMARK: &str = "comment comments note notes remark remarks why reason motivation explain feedback opmerking opmerkingen bemerkung \
                                 kommentar commentaire description";
/// The headings of the moment at which a form was sent.
pub const SENT: &str = "timestamp submitted completion recorded recordeddate submitdate datestamp \
    tijdstempel zeitstempel horodateur";
pub(crate) const TIME: &str =
    "timestamp time date submitted tijdstempel zeitstempel horodateur datum";
pub(crate) const PERSONAL: &str = "phone age year grade gpa mark gender major total average sheet";

/// What else a table of places may hold numbers of.
pub const MEASURE: &str = "room floor building budget cost price fee credits ects hours duration length level semester \
    term week day period weight zip postcode section";
/// What is better when it is less.
pub(crate) const COST: &str = "cost costs penalty penalties distance distances dist km miles minutes mins travel commute \
    duration price fee afstand kosten entfernung";
/// What a table of places may call them, beside the words of [`PLACE`].
pub(crate) const KIND_OF_PLACE: &str = "places workshop workshops studio studios activity activities club clubs option options topic \
    topics session sessions seminar seminars elective electives group groups team teams module modules class classes subject \
    subjects track tracks site sites schools hospitals title kurs projekt atelier";
/// What tells two pupils of one name apart.
pub const CLASS: &str =
    "class form homeroom house year grade group cohort klas klasse classe sheet";
pub(crate) const GROUPING: &str = "department faculty programme program degree campus cohort";
/// Words for a capacity that could as well mean something else.
pub(crate) const OPENINGS: &str = "slots vacancies openings positions intake";
/// What an office ticks off beside a grid.
pub(crate) const PAPERWORK: &str = "paid consent permission attendance signed bezahlt betaald";
pub(crate) const MEANS: &str = "average mean avg durchschnitt mittelwert gemiddelde moyenne";
pub(crate) const FAVOURITE: &str = "favourite favorite preferred top best dream ideal";
pub const FALLBACK: &str =
    "backup fallback reserve alternative alternate otherwise else next runner";
pub const VETO: &str = "veto vetoes vetoed avoid exclude excluded exclusions conflict conflicts blacklist blocked \
    forbidden unacceptable unavailable not never cannot least";
pub const HISTORY: &str =
    "previous previously current currently past former prior assigned allocated";
const REFUSAL: &str = "no none not never neither nothing cannot impossible unacceptable unavailable veto conflict \
    geen nee kein keine nein aucun non";
/// Whole headings, without their spaces.
const TOOLS_OWN: &str = "startdate enddate recordeddate responsetype status ipaddress ipaddr progress durationinseconds finished \
    externalreference externaldatareference locationlatitude locationlongitude distributionchannel userlanguage \
    collectorid submitdate datestamp lastpage startlanguage seed totalpoints quizfeedback lastmodifiedtime";

/// The words of a heading or of a cell.
#[derive(Clone, Debug, Default)]
pub struct Words(Vec<String>);

fn within(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

fn position(word: &str) -> Option<u32> {
    word.parse().ok().or_else(|| {
        ORDINALS.iter().zip(1..).find(|(forms, _)| within(forms, word)).map(|found| found.1)
    })
}

impl Words {
    /// The words of a heading or a name.
    pub fn of(text: &str) -> Self {
        let mut all = Vec::new();
        for word in words(text) {
            // German writes "first wish" as one word.
            let stem = word
                .strip_suffix("wunsch")
                .or(word.strip_suffix("wahl"))
                .map(|stem| format!("{stem}e"));
            match stem.filter(|stem| position(stem).is_some()) {
                Some(ordinal) => all.extend([ordinal, "wunsch".to_owned()]),
                None => all.push(word),
            }
        }
        Self(all)
    }

    /// Whether one of them is in the list.
    pub fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| within(list, word))
    }

    /// Whether it is a single word of the list.
    pub fn is(&self, list: &str) -> bool {
        self.0.len() == 1 && self.has(list)
    }

    /// Whether it has a word of the list, and is too short to be a question about something else.
    pub fn is_about(&self, list: &str) -> bool {
        self.0.len() <= 4 && self.has(list)
    }

    /// Whether it names a limit of this kind on the number of partners, and not, say, on a budget.
    pub(crate) fn is_limit(&self, kind: &str) -> bool {
        let lists =
            [CAPACITY, MINIMUM, AROUND_A_LIMIT, SIZE, PERSON, PLACE, SUPERVISOR, SHARED_OUT];
        let fits = |word: &String| {
            word.parse::<u32>().is_ok()
                || word.len() == 1
                || lists.iter().any(|list| within(list, word))
        };
        self.has(kind)
            && (self.0.iter().all(fits)
                || kind == CAPACITY && self.is_about("capacity") && !self.has("used taken filled"))
    }

    /// Whether it has no words but those of these lists, and has some.
    pub fn is_only(&self, lists: &[&str]) -> bool {
        !self.0.is_empty() && self.0.iter().all(|word| lists.iter().any(|list| within(list, word)))
    }

    /// Each word.
    pub fn all(&self) -> &[String] {
        &self.0
    }

    /// Whether it heads a column that a survey tool fills in by itself.
    pub(crate) fn is_tools_own(&self) -> bool {
        within(TOOLS_OWN, &self.0.concat()) || self.is_response_id()
    }

    /// Whether it heads the number that a survey tool gives each response.
    pub(crate) fn is_response_id(&self) -> bool {
        within("responseid respondentid submissionid", &self.0.concat())
    }

    /// Whether it turns something down, as "No workshop" or "Never" does.
    pub fn refuses(&self) -> bool {
        let is_numbered = self.0.get(1).is_some_and(|word| word.parse::<u32>().is_ok());
        self.0.first().is_some_and(|word| within(REFUSAL, word)) && !is_numbered
    }

    pub(crate) fn shares_a_word(&self, other: &Self) -> bool {
        self.0.iter().any(|word| other.0.contains(word) && !within(ID, word) && !within(NAME, word))
    }

    /// Whether it is the kind of column that forms and registers add.
    pub fn is_aside(&self) -> bool {
        self.has(REMARK)
            || self.is_tools_own()
            || [EMAIL, TIME, PERSONAL, ID, NAME].iter().any(|list| self.is_about(list))
    }

    /// Whether it is a word that only a heading would have.
    pub fn says_what_it_is(&self) -> bool {
        let has_number = self.0.iter().any(|word| word.contains(char::is_numeric));
        !has_number && (self.is_aside() || self.has(PERSON) || self.has(PLACE))
    }

    /// Whether it asks how many, as "Slots" and "Max reviews" do, and "Max Planck" does not.
    pub fn counts_something(&self) -> bool {
        let opens_a_count = self
            .0
            .first()
            .is_some_and(|word| within("max maximum min minimum number no num how", word));
        let is_of_several = self.0.iter().skip(1).any(|word| word.ends_with('s'));
        opens_a_count && is_of_several
            || self.is_only(&[OPENINGS, CAPACITY, MINIMUM, AROUND_A_LIMIT])
                && !self.is_only(&[AROUND_A_LIMIT])
    }

    /// Whether a cell turns an option down in any of its words, as "Can not teach" does.
    pub(crate) fn has_a_refusal(&self) -> bool {
        self.has(REFUSAL) || self.has("t cant unable busy")
    }

    /// The position that it names, and the words around it: "2nd choice" gives 2 and "choice".
    pub fn numbered(&self) -> Option<(u32, Self)> {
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
    pub fn ordinal(&self) -> Option<u32> {
        self.numbered()
            .filter(|(_, rest)| rest.0.iter().all(|word| within(CHOICE, word) || word == "my"))
            .map(|found| found.0)
    }

    /// The words with a space between them.
    pub fn joined(&self) -> String {
        self.0.join(" ")
    }
}
