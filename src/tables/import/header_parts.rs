//! What a header says by its parts, in English, German, French, Spanish and Dutch: "New Room #", "Zielraum".

use crate::text::{is_among, words_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Old,
    Current,
    New,
    Building,
    Storey,
    Room,
    Desk,
    Person,
    Department,
    Organisation,
    Unit,
    Name,
    Description,
    Number,
    Email,
    Date,
    Start,
    End,
    Move,
    Filler,
}

const WORDS: &[(Part, &str)] = &[
    (
        Part::Old,
        "from old previous former origin original source before was von alt alte alter altes bisher bisherig \
                 bisherige bisheriger bisheriges ancien ancienne origine depart desde antiguo antigua anterior origen van \
                 oud oude",
    ),
    (
        Part::Current,
        "current currently existing present now today aktuell aktuelle aktueller aktuelles ist actuel actuelle \
                     actual huidig huidige",
    ),
    (
        Part::New,
        "to into new target destination dest future proposed next after planned final nach neu neue neuer neues \
                 ziel kunftig kunftige kunftiger kunftiges soll vers nouveau nouvel nouvelle cible futur arrivee hacia \
                 nuevo nueva destino naar nieuw nieuwe doel bestemming",
    ),
    (Part::Building, "building bldg gebaude gebaeude haus batiment edificio gebouw"),
    (
        Part::Storey,
        "floor flr level lvl storey story etage geschoss stockwerk stock niveau planta piso nivel verdieping",
    ),
    (
        Part::Room,
        "room rm space office location loc raum zimmer buro buero bureau salle piece local sala oficina despacho \
                  ubicacion kamer ruimte kantoor locatie",
    ),
    (
        Part::Desk,
        "desk seat workstation workspace workpoint cube cubicle arbeitsplatz platz schreibtisch sitzplatz poste \
                  puesto mesa escritorio werkplek plek",
    ),
    (
        Part::Person,
        "employee emp staff worker member user occupant person personnel colleague associate mover mitarbeiter \
                    mitarbeiterin personal nutzer salarie employe collaborateur empleado empleada trabajador persona \
                    medewerker werknemer personeels",
    ),
    (
        Part::Department,
        "department dept team division abteilung abteilungs departement equipe departamento equipo afdeling",
    ),
    (
        Part::Organisation,
        "org organisation organization organisational organizational organisations business",
    ),
    (Part::Unit, "unit einheit"),
    (Part::Description, "description descr desc text bezeichnung libelle descripcion omschrijving"),
    (Part::Name, "name full nom nombre naam"),
    (Part::Number, "no nr num number id code ref nummer numero n codigo"),
    (Part::Email, "email mail e courriel correo"),
    (Part::Date, "date day datum tag fecha dag jour dia"),
    (Part::Start, "start starts first joining eintritt eintritts debut entree inicio alta"),
    (Part::End, "end ends last leaving termination term exit austritt austritts fin sortie baja eind"),
    (
        Part::Move,
        "move moves moving relocation umzug umzugs demenagement mudanza traslado verhuis verhuizing",
    ),
    (
        Part::Filler,
        "the of de du d la del der des assigned work working travail trabajo address contract required optional",
    ),
];

/// Words that speak of someone other than the row's person, or of a figure that only looks like a room number.
const OTHER_THINGS: &str = "manager mgr supervisor boss lead reports approver approved requester requested contact buddy \
                            assistant coordinator by vorgesetzter leiter responsable jefe leidinggevende phone ext \
                            extension tel mobile fax durchwahl locker parking key badge age fte grade cost birth born dob \
                            hire hired created updated modified crates boxes seats area count qty quantity";
const PRIVATE_THINGS: &str = "pay salary wage wages bonus compensation income rate password passwd pwd passcode pin secret \
                              token ssn nino iban bank social tax birth dob birthday gehalt lohn passwort kennwort \
                              salaire remuneration passe salario sueldo contrasena salaris loon wachtwoord";

/// Which end of a move a column is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    From,
    To,
}

/// Splits a word that may be several written as one, as German and programs do.
fn split(word: &str, is_whole: bool) -> Option<Vec<Part>> {
    let known = |word: &str| WORDS.iter().find(|(_, words)| is_among(words, word)).map(|(part, _)| *part);
    if let Some(part) = known(word).filter(|_| is_whole || word.len() > 1) {
        return Some(vec![part]);
    }
    const LONGEST: usize = 40;
    (2..word.len()).rev().filter(|_| word.len() <= LONGEST).find_map(|at| {
        let (first, rest) = word.split_at_checked(at)?;
        Some([vec![known(first)?], split(rest, false)?].concat())
    })
}

/// The parts of a header, every one of which is known.
pub struct HeaderParts(Vec<Part>);

impl HeaderParts {
    pub fn of(header: &str) -> Option<Self> {
        const LONGEST: usize = 80;
        let words = words_of(&Some(header).filter(|header| header.len() <= LONGEST)?.replace('#', " no "));
        let parts: Option<Vec<_>> = words.iter().map(|word| split(word, true)).collect();
        Some(Self(parts?.concat()))
    }

    fn has(&self, part: Part) -> bool {
        self.0.contains(&part)
    }

    /// Returns whether there is `main`, and besides it nothing but `others`.
    fn is(&self, main: Part, others: &[Part]) -> bool {
        self.has(main)
            && self.0.iter().all(|part| *part == main || *part == Part::Filler || others.contains(part))
    }

    /// Returns whether the header speaks of the present, which a list of people may do as well as one of moves.
    pub fn is_current(&self) -> bool {
        self.has(Part::Current)
    }

    /// Returns whether the header asks for a name, which says less about a place than a number does.
    pub fn is_name(&self) -> bool {
        self.has(Part::Name)
    }

    pub fn side(&self) -> Option<Side> {
        match (self.has(Part::Old) || self.is_current(), self.has(Part::New)) {
            (true, false) => Some(Side::From),
            (false, true) => Some(Side::To),
            _ => None,
        }
    }

    /// Returns the key of the column of a place that the header means, whatever its side.
    pub fn place(&self) -> Option<&'static str> {
        use Part::*;
        let is = |main, also| self.is(main, &[Old, Current, New, Move, Name, Number, also]);
        let keys = [
            (is(Building, Building), "building"),
            (is(Storey, Storey), "storey"),
            (is(Room, Room), "space"),
            (is(Desk, Room), "desk"),
            (self.has(Move) && self.side().is_some() && is(Move, Move), "space"),
        ];
        keys.into_iter()
            .find(|(fits, _)| *fits)
            .map(|(_, key)| key)
            .filter(|_| !self.has(New) || self.side().is_some())
    }

    /// Returns the key of the column about a person or their move that the header means.
    pub fn detail(&self) -> Option<&'static str> {
        use Part::*;
        let keys = [
            (self.is(Email, &[Person]), "email"),
            (self.has(Number) && self.is(Person, &[Number]), "person_id"),
            (self.is(Person, &[Name]), "name"),
            (self.is(Department, &[Name, Description, Current]), "department"),
            (self.has(Unit) && self.is(Organisation, &[Unit, Name, Description, Current]), "department"),
            (self.has(Move) && self.is(Date, &[Move, New]), "date"),
            (self.has(Date) && self.is(Start, &[Date, Person]), "starts"),
            (self.has(Date) && self.is(End, &[Date, Person]), "ends"),
        ];
        keys.into_iter().find(|(fits, _)| *fits).map(|(_, key)| key)
    }
}

/// Returns the side that any word of a header hints at, even if the others are unknown.
pub fn hinted_side(header: &str) -> Option<Side> {
    HeaderParts(words_of(header).iter().filter_map(|word| split(word, true)).flatten().collect()).side()
}

/// Returns whether the header is known to mean something else than what its cells look like.
pub fn means_another_thing(header: &str) -> bool {
    looks_private(header) || words_of(header).iter().any(|word| is_among(OTHER_THINGS, word))
}

/// Returns whether a column looks like pay, a password or the like.
pub fn looks_private(header: &str) -> bool {
    let is_private = |word: &String| {
        PRIVATE_THINGS
            .split_ascii_whitespace()
            .any(|known| word == known || (known.len() > 4 && word.contains(known)))
    };
    words_of(header).iter().any(is_private) || crate::text::alnum_key(header).ends_with("pay")
}

/// Returns "101" for "Room 101" and "Desk no. 101".
pub fn without_place_word(text: &str) -> Option<&str> {
    let is_numbered_place = |(words, number): &(&str, &str)| {
        number.contains(|c: char| c.is_ascii_digit())
            && matches!(HeaderParts::of(words).and_then(|parts| parts.place()), Some("space" | "desk"))
    };
    let splits = [text.rsplit_once([' ', '#']), text.split_once('.')];
    splits.into_iter().flatten().find(is_numbered_place).map(|(_, number)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_is_understood_from_its_parts_in_five_languages() {
        let read = |header| HeaderParts::of(header).and_then(|parts| Some((parts.side()?, parts.place()?)));
        for header in [
            "To Room #",
            "Room (new)",
            "Zielraum",
            "Nouveau bureau",
            "Sala de destino",
            "NieuweKamer",
            "Moving to",
        ] {
            assert_eq!(read(header), Some((Side::To, "space")), "{header}");
        }
        for header in
            ["Old cube no.", "Bisheriger Arbeitsplatz", "Poste actuel", "Puesto anterior", "Huidige werkplek"]
        {
            assert_eq!(read(header), Some((Side::From, "desk")), "{header}");
        }
        assert_eq!(["New desk needed", "Room booking", "Old to new room"].map(read), [None; 3]);
        assert_eq!(
            ["Room 1.10", "Rm.12", "Raum Nr. 7", "Board room", "Lab 2"].map(without_place_word),
            [Some("1.10"), Some("12"), Some("7"), None, None]
        );
    }

    #[test]
    fn a_department_is_known_by_the_headers_that_personnel_systems_give_it() {
        let read = |header| HeaderParts::of(header).and_then(|parts| parts.detail());
        for header in [
            "Org Unit Descr",
            "DEPT_DESC",
            "Business Unit Name",
            "Organisationseinheit",
            "Abteilungsbezeichnung",
        ] {
            assert_eq!(read(header), Some("department"), "{header}");
        }
        assert_eq!(
            ["Unit", "Org Unit ID", "Description", "Business name", "Position Text"].map(read),
            [None; 5]
        );
    }

    #[test]
    fn pay_and_passwords_look_private() {
        assert!(
            ["Annual Salary (£)", "basePay", "Bruttogehalt", "Temp password", "Date of birth"]
                .into_iter()
                .all(looks_private)
        );
        assert!(!["Manager", "Parking", "Needs standing desk"].into_iter().any(looks_private));
    }
}
