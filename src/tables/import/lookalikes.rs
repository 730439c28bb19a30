//! Finding the names in a list that may be other spellings of one department.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::model::Project;
use crate::text::{identity_key, is_among, words_of};

/// Every name is compared with every other, so with more departments than this none is looked for.
const MOST_DEPARTMENTS: usize = 500;

/// A new department that may be meant as another, which the project has or more rows name.
#[derive(Clone, Debug, PartialEq)]
pub struct Lookalike {
    pub name: String,
    pub rows: usize,
    pub meant: String,
}

/// Returns the words of a name, without those that are also written as "&".
fn words(name: &str) -> Vec<String> {
    let mut words = words_of(name);
    words.retain(|word| !is_among("and und et", word));
    words
}

/// Returns whether two words differ by one slip of the keys. Short words and numbers differ on purpose.
fn is_slip(a: &str, b: &str) -> bool {
    [a, b].iter().all(|word| word.chars().count() >= 5 && word.chars().all(char::is_alphabetic))
        && strsim::damerau_levenshtein(a, b) == 1
}

/// Returns whether `short` is the start of `long`, as "Eng" and "Ops" are, or its consonants, as "Mktg" is.
fn is_short_for(short: &str, long: &str) -> bool {
    let is_abbreviation = (3..=5).contains(&short.len())
        && short.len() + 2 <= long.len()
        && short.bytes().all(|byte| byte.is_ascii_alphabetic());
    if !is_abbreviation || !long.starts_with(&short[..1]) {
        return false;
    }
    let mut letters = long.chars();
    let is_contraction = !short[1..].contains(['a', 'e', 'i', 'o', 'u'])
        && short.chars().all(|wanted| letters.any(|letter| letter == wanted));
    is_contraction || long.starts_with(short)
}

fn look_alike(a: &[String], b: &[String]) -> bool {
    let are_initials = |short: &[String], long: &[String]| {
        long.len() > 1 && short.concat().chars().eq(long.iter().filter_map(|word| word.chars().next()))
    };
    let agree =
        |(a, b): (&String, &String)| a == b || is_slip(a, b) || is_short_for(a, b) || is_short_for(b, a);
    !a.is_empty()
        && (a.concat() == b.concat()
            || are_initials(a, b)
            || are_initials(b, a)
            || (a.len() == b.len() && a.iter().zip(b).all(agree)))
}

/// Returns those of `names`, one for each row, that the project lacks and that look like exactly one other department.
pub(super) fn among<'a>(names: impl Iterator<Item = &'a str>, project: &Project) -> Vec<Lookalike> {
    let mut new: BTreeMap<String, (&str, usize)> = BTreeMap::new();
    for name in names {
        new.entry(identity_key(name)).or_insert((name, 0)).1 += 1;
    }
    for department in project.departments.iter() {
        new.remove(&identity_key(&department.name));
    }
    if new.len() + project.departments.len() > MOST_DEPARTMENTS {
        return Vec::new();
    }
    let mut new: Vec<_> = new.into_values().collect();
    new.sort_by_key(|(name, rows)| Reverse((*rows, name.len())));
    let mut usual: Vec<_> =
        project.departments.iter().map(|it| (it.name.as_str(), words(&it.name))).collect();
    let mut found = Vec::new();
    for (name, rows) in new {
        let own = words(name);
        let alike: Vec<_> = usual.iter().filter(|(_, other)| look_alike(&own, other)).collect();
        match alike[..] {
            [(meant, _)] => found.push(Lookalike { name: name.to_owned(), rows, meant: (*meant).to_owned() }),
            _ => usual.push((name, own)),
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_short_forms_look_alike_and_numbered_teams_do_not() {
        let are_alike = |[a, b]: [&str; 2]| look_alike(&words(a), &words(b));
        for pair in [
            ["I.T.", "IT"],
            ["Finanace", "Finance"],
            ["Sales & Marketing", "Sales and Marketing"],
            ["HR", "Human Resources"],
            ["Research and Development", "R&D"],
            ["Ops", "Operations"],
            ["Mktg", "Marketing"],
            ["Cust. Support", "Customer Support"],
            ["Qualität", "Qualitaet"],
        ] {
            assert!(are_alike(pair), "{pair:?}");
        }
        for pair in [
            ["Team 1", "Team 2"],
            ["Support A", "Support B"],
            ["Unit 10001", "Unit 10002"],
            ["Sales East", "Sales West"],
            ["Product", "Production"],
            ["Sales", "Sales Support"],
            ["HR", "PR"],
            ["?", "-"],
        ] {
            assert!(!are_alike(pair), "{pair:?}");
        }
    }
}
