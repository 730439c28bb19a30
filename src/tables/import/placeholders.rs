//! What people write where they have nothing to write.

use crate::text::{is_among, words_of};

/// Words that by themselves say that a value is not known.
const UNKNOWN: &str = "tbd tba tbc na none null nil unknown pending missing new temp xx xxx xxxx offen unbekannt neu keine \
                       inconnu aucun nouveau pendiente desconocido nuevo onbekend nieuw geen nn nvt";
/// Words that say that nobody sits somewhere.
const NOBODY: &str = "vacant vacancy free empty open spare available unassigned unoccupied unused reserved hot hotdesk \
                      hotel hoteling hotelling flex flexi touchdown shared visitor visitors guest guests frei leer unbesetzt \
                      libre vide vacante disponible vacio vrij leeg flexplek";
const FORMERLY: &str = "was formerly previously prev ex vormals ehemals ancien anciennement antes voorheen";
/// Words that may stand beside those, as in "Hot desk" and "New starter".
const BESIDE: &str = "desk desks seat room office space station hire starter joiner employee position role to be not yet for \
                      use platz poste puesto plek id";

/// Returns whether a cell only stands in for an id, an email or a date.
pub fn is_placeholder(text: &str) -> bool {
    const LONGEST: usize = 30;
    // Nearly every real id and email is settled here, before any words are made.
    if text.len() > LONGEST || text.contains(|c: char| matches!(c, '1'..='9' | '@')) {
        return false;
    }
    let joined = words_of(text).concat();
    joined.chars().all(|c| c == '0')
        || is_among(UNKNOWN, &joined)
        || is_among("contractor external intern notassigned notapplicable", &joined)
        || is_nobody(text)
}

/// Returns whether a column of ids has one 0, and goes on with 1.
pub fn counts_from_zero(ids: impl Iterator<Item = impl AsRef<str>>) -> bool {
    let lowest: Vec<u64> = ids.filter_map(|id| id.as_ref().parse().ok()).filter(|id| *id <= 1).collect();
    lowest.contains(&1) && lowest.iter().filter(|id| **id == 0).count() == 1
}

/// Returns whether a name is no person's, such as "Vacant", "Hot desk 2" or "TBD (was Ada)".
pub fn is_nobody(name: &str) -> bool {
    static TELLING: std::sync::LazyLock<rustc_hash::FxHashSet<&str>> = std::sync::LazyLock::new(|| {
        UNKNOWN.split_ascii_whitespace().chain(NOBODY.split_ascii_whitespace()).collect()
    });
    let bare = name.split('(').find(|part| !part.trim().is_empty()).unwrap_or_default();
    let mut words = words_of(bare);
    // What follows "was" is whoever sat there before.
    let former = words.iter().skip(1).position(|word| is_among(FORMERLY, word));
    words.truncate(former.map_or(usize::MAX, |at| at + 1));
    if words.iter().all(|word| word.len() == 1) && words.len() > 1 {
        words = vec![words.concat()];
    }
    let is_telling = |word: &String| TELLING.contains(word.as_str());
    let is_neutral = |word: &String| is_among(BESIDE, word) || word.chars().all(|c| c.is_ascii_digit());
    words.is_empty()
        || (words.iter().any(is_telling) && words.iter().all(|word| is_telling(word) || is_neutral(word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_are_told_from_ids_and_names() {
        assert!(
            ["TBD", "t.b.c.", "n/a", "-", "?", "0000", "New hire", "Contractor"]
                .into_iter()
                .all(is_placeholder)
        );
        assert!(!["E0", "ABROOK", "100", "tbd@x.example"].into_iter().any(is_placeholder));
        assert!(
            ["VACANT (was Ada)", "Hot desk 2", "-- free --", "(empty)", "N/A", "Frei"]
                .into_iter()
                .all(is_nobody)
        );
        assert!(!["Anna Frei", "Free Willems", "Li Na", "Desk Clerk", "李娜"].into_iter().any(is_nobody));
    }
}
