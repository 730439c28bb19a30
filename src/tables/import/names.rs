//! Comparing people's names, however they are written.

use crate::text::{search_key, words_of};

/// Returns the words of a name in one order, without accents, apostrophes, titles or what stands in brackets.
fn words(name: &str) -> Vec<String> {
    let bare = name.split(['(', '[']).next().filter(|bare| !bare.trim().is_empty()).unwrap_or(name);
    let mut words = words_of(&bare.replace(['\'', '’', '‘', 'ʼ', '`', '´'], ""));
    if words.len() > 2 {
        words.retain(|word| !matches!(word.as_str(), "dr" | "mr" | "mrs" | "ms" | "prof"));
    }
    words.sort_unstable();
    words
}

/// Returns a key that is the same for "Brook, Ada" and "ADA BROOK", for O’Neil and O'Neil, and for Müller and Mueller.
pub fn name_key(name: &str) -> String {
    let key = words(name).join(" ");
    [("ae", "a"), ("oe", "o"), ("ue", "u")]
        .into_iter()
        .fold(key, |key, (long, short)| if key.contains(long) { key.replace(long, short) } else { key })
}

/// Returns whether two names can be one person's: they share a word, as after a marriage, or differ by a slip.
pub fn names_agree(a: &str, b: &str) -> bool {
    if a == b {
        return true;
    }
    let (these, those) = (words(a), words(b));
    let is_same = |a: &String, b: &String| {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        short.len() > 1 && (a == b || (short.len() > 2 && long.starts_with(short.as_str())))
    };
    these.iter().any(|this| those.iter().any(|that| is_same(this, that)))
        || strsim::normalized_damerau_levenshtein(&these.concat(), &those.concat()) >= 0.7
}

/// Returns whether `new` is only another way of writing `stored`, and no better one.
pub fn is_respelling(stored: &str, new: &str) -> bool {
    let has_accents = |name: &str| search_key(name) != name.to_lowercase();
    let is_plain = |name: &str| !name.contains(',') && name.contains(char::is_lowercase);
    let is_better = is_plain(new) && (!is_plain(stored) || (has_accents(new) && !has_accents(stored)));
    stored == new || (name_key(stored) == name_key(new) && !is_better)
}

/// Returns the names in a cell that holds several, such as "Ben Cole / Cy Dunn". `is_known` says whether the project has
/// someone of that name, since "Cole, Ben" and "Smith & Sons" are one.
pub fn several_names(cell: &str, is_known: impl Fn(&str) -> bool) -> Option<Vec<String>> {
    const JOINTS: [&str; 8] = ["/", ";", "&", "+", "|", " and ", " und ", " et "];
    if !cell.contains(',') && !JOINTS.iter().any(|joint| cell.contains(joint)) {
        return None;
    }
    let split = |text: &str, joint: char| {
        text.split(joint)
            .map(|name| name.trim().to_owned())
            .filter(|name| !name.is_empty())
            .collect::<Vec<_>>()
    };
    let joined = JOINTS.iter().fold(cell.to_owned(), |text, joint| text.replace(joint, ";"));
    let is_whole =
        |name: &String| name.contains([' ', '@']) || is_known(name) || super::placeholders::is_nobody(name);
    let by_joint = Some(split(&joined, ';')).filter(|names| names.len() > 1 && names.iter().all(is_whole));
    let by_comma = Some(split(&joined.replace(';', ","), ',')).filter(|names| {
        names.len() > 1
            && names.iter().all(|name| name.contains(' '))
            && (names.len() > 2 || names.iter().any(|name| is_known(name)))
    });
    // Signs that no name has show that the joints are not between names either.
    by_comma.or(by_joint).filter(|_| !is_known(cell) && !cell.contains(['(', '<', '>', '=', '{', '\\']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_accents_and_apostrophes_do_not_matter() {
        for [a, b] in [
            ["Brook, Ada", "ADA BROOK"],
            ["Pat O’Neil", "ONeil Pat"],
            ["José Peña", "Jose Pena"],
            ["Jo Müller", "Dr. Jo Mueller"],
        ] {
            assert_eq!(name_key(a), name_key(b));
        }
        assert!(
            names_agree("Ada Brook", "Ada Stone")
                && names_agree("Rob", "Robert")
                && !names_agree("Di Fox", "Ed Gray")
        );
        assert!(is_respelling("José Peña", "Pena, Jose") && !is_respelling("Jose Pena", "José Peña"));
    }

    #[test]
    fn a_cell_is_split_only_where_it_holds_whole_names() {
        let count = |cell| several_names(cell, |name| name == "Ben Cole").map_or(1, |names| names.len());
        assert_eq!(
            ["Ben Cole / Cy Dunn", "Cole, Ben; Dunn, Cy", "Ben Cole, Cy Dunn", "Di Fox and Ed Gray"]
                .map(count),
            [2; 4]
        );
        assert_eq!(
            [
                "Cole, Ben",
                "Van Dyke, Mary Ann",
                "Smith & Sons",
                "Ada (HR / Legal team)",
                "</script><img src=x>"
            ]
            .map(count),
            [1; 5]
        );
    }
}
