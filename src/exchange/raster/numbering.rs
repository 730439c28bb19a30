//! Mends misread room numbers by what the other numbers of the same sheet look like.

use rustc_hash::{FxHashMap, FxHashSet};

/// Characters that are mistaken for each other. Among equals, the earlier pair wins.
const LOOKALIKES: &str = "0D 0O 0o 0Q 1I 1l 1i 1| 1! 1] 1[ 1L 1T 1J 2Z 2z 4A 5S 5s 5$ 6G 6b 7T 7/ 8B 9g Cc Jj Kk Ss Uu Vv Ww Xx C€ C¢ E£ J) J]";
/// A form is the sheet's own when this many numbers have it.
const FEWEST_EXAMPLES: usize = 3;
/// A reading gives way to a form that is this many times as common as its own.
const OUTVOTED: usize = 3;
const LONGEST_NUMBER: usize = 16;

/// Returns the word with each digit as 9, each capital as A and each small letter as a.
fn form_of(word: &[char]) -> String {
    let class = |c: &char| match c {
        '0'..='9' => '9',
        'A'..='Z' => 'A',
        'a'..='z' => 'a',
        other => *other,
    };
    word.iter().map(class).collect()
}

fn lookalikes(c: char) -> impl Iterator<Item = char> {
    LOOKALIKES
        .split(' ')
        .filter_map(move |pair| pair.strip_prefix(c).or(pair.strip_suffix(c))?.chars().next())
}

/// What the numbers of a sheet have in common.
#[derive(Default)]
pub struct Numbering {
    /// How many different numbers have each form.
    forms: FxHashMap<String, usize>,
    /// How many different numbers start in each way.
    starts: FxHashMap<Vec<char>, usize>,
    numbers: FxHashSet<Vec<char>>,
}

impl Numbering {
    pub fn of<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        let mut numbering = Self::default();
        for word in words.filter(|word| crate::recognition::is_room_number(word)) {
            let number: Vec<char> = word.chars().collect();
            if numbering.numbers.insert(number.clone()) {
                *numbering.forms.entry(form_of(&number)).or_default() += 1;
                for length in 0..=number.len() {
                    *numbering.starts.entry(number[..length].to_vec()).or_default() += 1;
                }
            }
        }
        numbering
    }

    fn examples(&self, word: &[char]) -> usize {
        self.forms.get(&form_of(word)).copied().unwrap_or(0)
    }

    /// Returns whether several numbers of the sheet have the form of `word`.
    pub fn is_usual(&self, word: &str) -> bool {
        self.examples(&word.chars().collect::<Vec<_>>()) >= FEWEST_EXAMPLES
    }

    /// Returns each word that differs from `word` by one lookalike.
    fn variants(&self, word: &[char]) -> Vec<Vec<char>> {
        let mut variants = Vec::new();
        for (place, read) in word.iter().enumerate() {
            for other in lookalikes(*read) {
                let mut variant = word.to_vec();
                variant[place] = other;
                // A digit becomes a letter only where another number starts alike, so that a year stays a year.
                let start = &variant[..place.max(1)];
                let itself = usize::from(self.numbers.contains(word) && word.starts_with(start));
                if !read.is_ascii_digit() || self.starts.get(start).is_some_and(|count| *count > itself) {
                    variants.push(variant);
                }
            }
        }
        variants
    }

    /// Returns the number that `word` more likely is, or `None` if it is best left as it was read.
    pub fn mended(&self, word: &str) -> Option<String> {
        let word: Vec<char> = word.chars().collect();
        let digits = word.iter().filter(|c| c.is_ascii_digit()).count();
        if digits == 0 || word.len() > LONGEST_NUMBER {
            return None;
        }
        let needed = FEWEST_EXAMPLES.max(OUTVOTED * self.examples(&word));
        let best = |variants: &[Vec<char>]| {
            let likely = variants.iter().rev().filter(|variant| self.examples(variant) >= needed);
            likely.max_by_key(|variant| self.examples(variant)).map(|variant| variant.iter().collect())
        };
        let once = self.variants(&word);
        best(&once).or_else(|| {
            (word.len() > 2).then(|| best(&once.iter().flat_map(|v| self.variants(v)).collect::<Vec<_>>()))?
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mended(sheet: &str, word: &str) -> String {
        Numbering::of(sheet.split(' ').chain([word])).mended(word).unwrap_or(word.to_owned())
    }

    #[test]
    fn the_same_reading_is_mended_as_each_sheet_suggests() {
        let suffixed = "301 302 303 310 310A 310C 311A";
        let long = "3101 3102 3103 3104";
        assert_eq!([mended(suffixed, "3108"), mended(long, "3108")], ["310B", "3108"]);
        assert_eq!([mended(suffixed, "310B"), mended(long, "310B")], ["310B", "3108"]);
        assert_eq!(mended(suffixed, "3OS"), "305");
        assert_eq!(mended("S01 S02 S03", "504"), "S04");
    }

    #[test]
    fn words_years_and_lone_numbers_are_left_alone() {
        for word in ["SOS", "1978", "B2"] {
            assert_eq!(mended("301 302 303 310A 310C 311A", word), word);
        }
        assert_eq!(mended("301", "3O5"), "3O5");
    }
}
