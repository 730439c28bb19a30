//! Which storey a name such as "2", "B1" or "Ground floor" means.

use crate::model::Storey;
use crate::text::{identity_key, is_among, search_key};

const PLAIN: &str = "floor flr fl level lvl lev storey story l f st nd rd th og obergeschoss etage stock niveau e er eme planta \
                     piso a verdieping de";
const BELOW: &str = "b basement bsmt cellar ug untergeschoss k kg keller ll lg lower sous sol ss s sotano kelder sub p parking";
const GROUND: &str = "g gf ground eg erdgeschoss rdc rez chaussee pb baja bg begane grond";
const BETWEEN: &str = "m mz mezz mezzanine entresol";
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// A storey's place in its building.
pub struct Level {
    /// 0 is the ground, and basements are negative.
    pub height: f64,
    /// Whether the name says nothing else, unlike "Level 2 East".
    pub is_bare: bool,
}

impl Level {
    pub fn of(name: &str) -> Option<Self> {
        let key = search_key(name).replace('−', "-");
        let words: Vec<_> = key.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let has = |list: &str| words.iter().any(|word| is_among(list, word));
        let mut figures = key.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
        let written =
            ORDINALS.iter().position(|ordinal| words.contains(ordinal)).map(|index| index as f64 + 1.0);
        let number =
            figures.next().map(|figure| figure.parse::<u8>().map(f64::from)).transpose().ok()?.or(written);
        // The hyphen of "Level-1" is no minus.
        let is_negative = key.match_indices('-').any(|(at, _)| {
            key[at + 1..].starts_with(|c: char| c.is_ascii_digit()) && (at < 2 || key[..at].ends_with(' '))
        });
        let height = match number {
            _ if figures.next().is_some() => return None,
            number if has(BELOW) || is_negative => -number.unwrap_or(1.0),
            number if has(BETWEEN) => number.unwrap_or(0.0) + 0.5,
            None if has(GROUND) => 0.0,
            number => number?,
        };
        let is_known = |word: &&str| {
            [PLAIN, BELOW, GROUND, BETWEEN].iter().any(|list| is_among(list, word)) || ORDINALS.contains(word)
        };
        Some(Self { height, is_bare: words.iter().all(is_known) })
    }
}

/// Returns whether `text` names the storey. "2", "2nd" and "Floor 2" all mean the storey "Level 2", unless `exactly`.
pub fn storey_is_called(storey: &Storey, text: &str, exactly: bool) -> bool {
    let is_same_level = || {
        let levels = Level::of(text).filter(|level| level.is_bare).zip(Level::of(&storey.name));
        levels.map(|(given, own)| given.height == own.height)
    };
    identity_key(&storey.name) == identity_key(text)
        || !exactly && is_same_level().unwrap_or_else(|| identity_key(&storey.code) == identity_key(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn basements_lie_below_the_ground_and_mezzanines_between() {
        let names = [
            "B2",
            "2. UG",
            "Level -1",
            "Lower ground",
            "G",
            "Mezzanine",
            "Level-1",
            "First floor",
            "M1",
            "12th",
        ];
        let heights = names.map(|name| Level::of(name).unwrap().height);
        assert_eq!(heights, [-2.0, -2.0, -1.0, -1.0, 0.0, 0.5, 1.0, 1.0, 1.5, 12.0]);
        assert!(Level::of("Roof").is_none() && !Level::of("Level 2 East").unwrap().is_bare);
    }
}
