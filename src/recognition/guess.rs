//! Guessing a room's use and an item's type from names in English, German, French, Spanish and Dutch.
//!
//! A word matches whole, or as the start (`word*`), the end (`*word`) or any part (`*word*`) of a word,
//! which German and Dutch compounds need. Earlier rows win: a "desk chair" is a chair.

use glam::DVec3;

use crate::model::{Kind, SpaceUse};
use crate::text::search_key;

const USES: &[(SpaceUse, &str)] = &[
    (
        SpaceUse::Toilet,
        "wc wcd wch toilet* restroom* washroom* lavator* bathroom* rr shower* *dusche* bad badezimmer sanitar* sanitair* douche* bain bains aseo* bano* lavabo* badkamer",
    ),
    (
        SpaceUse::Corridor,
        "corridor* hallway* passage* circulation vestibule vest *flur* gang diele windfang couloir* degagement* palier pasillo* distribuidor overloop",
    ),
    (SpaceUse::Stair, "stair* *treppe* trh escalier* escalera* trap trappen*"),
    (
        SpaceUse::Plant,
        "plant plantroom serveur* mech mechanical elec electrical boiler hvac server* comms telecom* *technik* heiz* hausanschluss* luftung* lueftung* rlt elektro* technique* chaufferie tecnico instalaciones maquinas techniek* technisch* technical meterkast",
    ),
    (
        SpaceUse::Shaft,
        "shaft* riser* duct lift* elevator* elev *schacht* aufzug* fahrstuhl gaine* ascenseur* ascensor* patinillo",
    ),
    (
        SpaceUse::Storage,
        "storage store storeroom stor closet archive* janitor* jan cleaner* *lager* archiv* abstell* putz* kellerraum dachboden* stockage rangement* reserve almacen* trastero berging opslag* archief magazijn",
    ),
    (
        SpaceUse::Meeting,
        "meeting* conference* conf boardroom seminar* training classroom* huddle besprechung* konferenz* sitzung* schulung* reunion* juntas vergader* overleg*",
    ),
    (
        SpaceUse::Office,
        "office* workspace* workroom studio *buro* *buero* sekretariat arbeitsraum arbeitszimmer bureau* oficina* despacho* *kantoor* werkkamer* werkplek*",
    ),
    (
        SpaceUse::Kitchen,
        "kitchen* pantry canteen cafe* break breakroom dining *kuche* *kueche* kantine mensa cuisine* cantine refectoire cocina* comedor *keuken*",
    ),
    (SpaceUse::Laboratory, "lab labs labor* labo"),
    (
        SpaceUse::Reception,
        "reception* lobby foyer entrance entry empfang* eingang* accueil entree recepcion entrada receptie",
    ),
    (SpaceUse::Lounge, "lounge* library aufenthalt* pause* bibliothe* detente descanso biblioteca"),
    (
        SpaceUse::Living,
        "living bedroom* wohn* schlaf* kinderzimmer sejour chambre* salon dormitorio* woonkamer slaapkamer*",
    ),
    (
        SpaceUse::Outdoor,
        "roof terrace patio balcony outdoor *terrasse* balkon* flachdach balcon terraza terras",
    ),
];

const KINDS: &[(Kind, &str)] = &[
    (Kind::Pedestal, "pedestal* rollcontainer* caisson* cajonera* ladeblok* ladenblok*"),
    (Kind::Monitor, "monitor* display* *bildschirm* ecran* moniteur* pantalla* beeldscherm*"),
    (
        Kind::Computer,
        "computer* laptop* notebook* desktop* pc macbook* imac rechner ordinateur* ordenador* portatil*",
    ),
    (Kind::Phone, "phone* telephone* telefon* telefoon*"),
    (
        Kind::Printer,
        "*printer* plotter* copier* photocop* scanner* *drucker* kopierer imprimante* impresora*",
    ),
    (
        Kind::Appliance,
        "fridge* washingmachine tumbledryer *cooker refrigerator* freezer* microwave* dishwasher* oven kettle kuhlschrank kuehlschrank spulmaschine kaffeemaschine frigo* refrigerateur nevera microondas koelkast* vaatwasser*",
    ),
    (Kind::NotSet, "lamp* *lampe* *leuchte* lampara*"),
    (
        Kind::Chair,
        "chair armchair* stool* barstool* *stuhl* *stuehl* *sessel* *hocker* chaise* fauteuil* siege* tabouret* silla* sillon* taburete* *stoel* kruk",
    ),
    (
        Kind::Counter,
        "counter* worktop* casework kitchen theke* tresen arbeitsplatte* comptoir* mostrador* encimera* balie aanrecht*",
    ),
    (Kind::Worksurface, "worksurface*"),
    (
        Kind::Panel,
        "panel* partition* cubicle* *stellwand* *trennwand* cloison* mampara* biombo* scheidingswand*",
    ),
    (
        Kind::Cabinet,
        "*cabinet* cupboard* wardrobe* locker* sideboard* credenza* dresser* *schrank* kommode* spind* armoire* placard* classeur* commode* armario* archivador* taquilla* kast *kast",
    ),
    (
        Kind::Shelf,
        "shelf shelves shelving bookcase* bookshel* *regal* etagere* rayonnage* estant* stelling* boekenrek",
    ),
    (
        Kind::Desk,
        "desk desks workstation* *schreibtisch* arbeitstisch* burotisch* buerotisch* arbeitsplatz* bureau bureaux escritorio* pupitre* werkplek* werktafel*",
    ),
    (Kind::Table, "table tables *tisch *tische mesa* *tafel"),
    (Kind::Sofa, "sofa* couch* settee* bench* *bank canape* banc banquette* banco"),
    (Kind::Bed, "bed beds *bett lit cama*"),
    (Kind::Plant, "plant plants planter* *pflanze* plante* planta*"),
    (Kind::Chair, "chairs seat seating"),
];

/// These words make a "panel" or a "display" the leaf of a door.
const DOORS: &str = "door doors sliding tur tuer schiebet* porte couliss* puerta* corrediz* corredera* *deur";
/// These words make a "panel" another part of the building, and no screen between desks.
const BUILT_IN: &str =
    "window* glazed curtain facade ceiling electric* solar control *fenster* fenetre* ventana* raam";

/// Splits a name into search keys at punctuation, digits and the humps of camel case.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    search_key(&spaced)
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Returns the value of the first row that has a pattern matching a word of `name`.
fn look_up<'a, T: Clone + 'a>(table: impl IntoIterator<Item = &'a (T, &'a str)>, name: &str) -> Option<T> {
    let words = words(name);
    let matches = |pattern: &str| {
        let stem = pattern.trim_matches('*');
        words.iter().any(|word| match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem,
        })
    };
    table.into_iter().find(|(_, patterns)| patterns.split(' ').any(matches)).map(|(guess, _)| guess.clone())
}

/// Returns whether `name` has a word that matches one of `patterns`, which are written like a row of these tables.
pub fn has_word(patterns: &str, name: &str) -> bool {
    look_up(&[((), patterns)], name).is_some()
}

pub fn guess_use(name: &str) -> Option<SpaceUse> {
    look_up(USES, name)
}

pub fn guess_kind(name: &str) -> Option<Kind> {
    let is_ruled_out = |kind: &Kind| match kind {
        Kind::Panel => has_word(DOORS, name) || has_word(BUILT_IN, name),
        Kind::Monitor => has_word(DOORS, name),
        _ => false,
    };
    let mut kind = look_up(KINDS, name)?;
    if is_ruled_out(&kind) {
        kind = look_up(KINDS.iter().filter(|(kind, _)| !is_ruled_out(kind)), name)?;
    }
    (kind != Kind::NotSet).then_some(kind)
}

/// Guesses the kind of furniture whose name says nothing, by comparing its width, depth and height with the usual
/// ranges.
pub fn guess_kind_by_size(size_m: DVec3) -> Option<Kind> {
    let long = size_m.x.max(size_m.y);
    let short = size_m.x.min(size_m.y);
    let height = size_m.z;
    let ranges = [
        (Kind::Desk, 1.1..2.25, 0.58..1.02, 0.66..0.86),
        (Kind::Table, 0.7..8.0, 0.7..3.0, 0.35..0.82),
        (Kind::Pedestal, 0.45..0.82, 0.3..0.46, 0.5..0.68),
        (Kind::Chair, 0.28..0.78, 0.28..0.78, 0.4..1.35),
        (Kind::Panel, 0.4..4.0, 0.0..0.12, 1.0..2.1),
        (Kind::Cabinet, 0.4..4.0, 0.28..0.68, 0.68..2.6),
    ];
    ranges
        .into_iter()
        .find(|(_, lengths, depths, heights)| {
            lengths.contains(&long) && depths.contains(&short) && heights.contains(&height)
        })
        .map(|(kind, ..)| kind)
}

/// Returns whether a storey's name says that it is in the open, as "Roof" does.
pub fn is_roof(storey_name: &str) -> bool {
    guess_use(storey_name) == Some(SpaceUse::Outdoor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_names_are_understood_in_five_languages() {
        let cases = [
            (
                SpaceUse::Office,
                ["OPEN OFFICE", "Großraumbüro 2", "Bureau du maire", "Despacho 3", "Kantoortuin"],
            ),
            (SpaceUse::Corridor, ["Hallway", "Flur 1.OG Treppe", "Dégagement", "Pasillo", "Gang"]),
            (SpaceUse::Toilet, ["Men's Restroom", "WC Damen", "Toilettes", "Baño", "Toiletgroep"]),
            (
                SpaceUse::Meeting,
                ["Boardroom", "Besprechungsraum", "Salle de réunion", "Sala de juntas", "Vergaderzaal"],
            ),
        ];
        for (expected, names) in cases {
            for name in names {
                assert_eq!(guess_use(name), Some(expected.clone()), "{name}");
            }
        }
        assert_eq!(guess_use("Zimmer 12"), None);
    }

    #[test]
    fn furniture_names_are_understood_in_five_languages() {
        let cases = [
            (Kind::Desk, ["M_Desk:1525x762", "Schreibtisch-01", "Bureau droit", "Escritorio", "Bureau 160"]),
            (Kind::Chair, ["DeskChair", "Bürostuhl", "Chaise de bureau", "Silla", "Bureaustoel"]),
            (Kind::Table, ["Table-Round w Chairs", "Esstisch", "Table basse", "Mesa", "Vergadertafel"]),
        ];
        for (expected, names) in cases {
            for name in names {
                assert_eq!(guess_kind(name), Some(expected.clone()), "{name}");
            }
        }
        assert_eq!(guess_kind("Desk lamp"), None);
    }

    #[test]
    fn the_panel_of_a_door_is_no_furniture() {
        for name in [
            "Door-Sliding-2 Panel 72x80",
            "Door-Display panel",
            "System Panel - Glazed",
            "Schiebetür Trennwand",
        ] {
            assert_eq!(guess_kind(name), None, "{name}");
        }
        assert_eq!(guess_kind("Acoustic panel 160"), Some(Kind::Panel));
        assert_eq!(guess_kind("Cabinet with sliding panel doors"), Some(Kind::Cabinet));
    }

    #[test]
    fn sizes_tell_desks_from_chairs_and_cabinets() {
        let guess = |x, y, z| guess_kind_by_size(DVec3::new(x, y, z));
        assert_eq!(guess(0.8, 1.6, 0.74), Some(Kind::Desk));
        assert_eq!(guess(0.5, 0.5, 0.9), Some(Kind::Chair));
        assert_eq!(guess(1.2, 0.42, 1.9), Some(Kind::Cabinet));
        assert_eq!(guess(9.0, 9.0, 3.0), None);
    }
}
