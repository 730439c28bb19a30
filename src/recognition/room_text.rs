//! A room's number and name, from the text that a drawing has inside it.

use crate::geometry::Outline;
use crate::model::Caption;
use crate::text::search_key;

/// Returns whether `word` looks like a room number, which has digits and at most a few letters: C003, 2.14, E15-401P.
pub fn is_room_number(word: &str) -> bool {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_' | '/'));
    let mut letters = word.split(|c: char| !c.is_ascii_alphabetic());
    is_plain
        && word.contains(|c: char| c.is_ascii_digit())
        && letters.all(|run| run.len() <= 3)
        && word.len() <= 16
}

/// Returns whether a figure before `word` is an area, a height or a count rather than the room's number.
fn is_measure(word: &str) -> bool {
    let word = search_key(word);
    let measures = "m2 m sqm qm sf sq sqft ft2 place places seat seats pers persons people platze plazas pax";
    measures.split(' ').any(|measure| measure == word.trim_end_matches('.'))
}

/// Returns the words of a line of text, without any area or count of seats.
fn plain_words(line: &str) -> Vec<&str> {
    let is_figure = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '/');
    let mut words = line.split_whitespace().peekable();
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        let rest = word.trim_start_matches(is_figure);
        if rest.is_empty() && words.next_if(|next| is_measure(next)).is_some() {
            words.next_if(|next| matches!(search_key(next).trim_end_matches('.'), "ft" | "m"));
        } else if rest.len() == word.len() || rest == "M" || !is_measure(rest) {
            kept.push(word);
        }
    }
    kept
}

/// Returns a room's number and name, read from the captions that lie in it. Either may be empty.
pub fn number_and_name<'a>(
    room: &Outline,
    captions: impl IntoIterator<Item = &'a Caption>,
) -> (String, String) {
    /// Lines further than this many text heights from the rest are about something else.
    const NEAR: f64 = 3.5;
    let middle = room.centroid().unwrap_or_default();
    let lines = captions.into_iter().map(|caption| (caption, plain_words(&caption.text)));
    let mut lines: Vec<_> = lines.filter(|(_, words)| !words.is_empty()).collect();
    let number_at = |words: &[&str]| [0, words.len() - 1].into_iter().find(|at| is_room_number(words[*at]));
    // The anchor is the line most likely to hold the number. Among equals, it is the one nearest to the middle.
    let rank = |(caption, words): &&(&Caption, Vec<&str>)| {
        let is_short = number_at(words).is_some_and(|at| at > 0 || words[at].len() < 2);
        (
            number_at(words).is_none() || is_short,
            number_at(words).is_none(),
            (caption.pose.position().distance(middle) * 1e3) as i64,
        )
    };
    let Some(anchor) = lines.iter().min_by_key(rank).map(|(caption, _)| *caption) else {
        return Default::default();
    };
    let offset =
        |caption: &Caption| anchor.pose.local_from_world(caption.pose.position()) / anchor.height_m.max(1e-6);
    if lines.len() > 2 {
        lines.retain(|(caption, _)| {
            offset(caption).y.abs() <= NEAR * 1.6 && offset(caption).x.abs() <= NEAR * 2.5
        });
    }
    lines.sort_by_key(|(caption, _)| (-offset(caption).y.round() as i64, offset(caption).x as i64));
    let mut number = String::new();
    let mut name = Vec::new();
    for (caption, mut words) in lines {
        // "Office 3" is a name, but "Office 2.14" has a number.
        if let Some(at) =
            number_at(&words).filter(|at| std::ptr::eq(caption, anchor) && (*at == 0 || words[*at].len() > 2))
        {
            number = words.remove(at).to_owned();
            let is_suffix = |word: &&&str| matches!(word.as_bytes(), [b'a'..=b'z'] | b"bis" | b"ter");
            if words.get(at).filter(is_suffix).is_some() {
                number.push_str(words.remove(at));
            }
        }
        name.extend(words);
    }
    (number, name.join(" ").trim_matches(['-', '–', ':', ' ']).to_owned())
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::geometry::{Bounds, Pose};

    #[test]
    fn areas_and_counts_are_neither_number_nor_name() {
        let room = Bounds::around(DVec2::ZERO, DVec2::splat(8.0)).into();
        for (text, number, name) in [
            ("K12\nTea kitchen\n14.20 m²", "K12", "Tea kitchen"),
            ("Open plan\n2.14\n12 seats", "2.14", "Open plan"),
            ("G07 b Archive 9,5m2", "G07b", "Archive"),
            ("Office 3", "", "Office 3"),
            ("Meeting 301\n240 sq ft", "301", "Meeting"),
            ("会议室", "", "会议室"),
            ("31.5 m²", "", ""),
        ] {
            let caption = |(line, text): (u8, &str)| Caption {
                text: text.to_owned(),
                pose: Pose::new(DVec2::Y * -0.4 * f64::from(line), 0.0),
                height_m: 0.25,
            };
            let captions: Vec<_> = (0..).zip(text.lines()).map(caption).collect();
            assert_eq!(number_and_name(&room, &captions), (number.to_owned(), name.to_owned()));
        }
    }
}
