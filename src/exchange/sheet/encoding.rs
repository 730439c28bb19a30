//! Decodes text in whatever encoding a program saved it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Returns the text, and the name of its encoding if that had to be guessed.
pub fn decode(bytes: &[u8]) -> (String, Option<&'static str>) {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    if let Some(encoding) = marked.filter(|encoding| *encoding != encoding_rs::UTF_8) {
        return (encoding.decode(bytes).0.into_owned(), None);
    }
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        return (text.to_owned(), None);
    }
    // Rows pasted together from two sources may be in two encodings, so each line that is UTF-8 is read as that.
    let lines = || bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let legacy: Vec<u8> = lines()
        .filter(|line| std::str::from_utf8(line).is_err() && !is_mostly_utf8(line))
        .take(5_000)
        .flatten()
        .copied()
        .collect();
    detector.feed(&legacy, true);
    let encoding = match detector.guess(None, Utf8Detection::Deny) {
        _ if looks_western(&legacy) => WINDOWS_1252,
        // The two differ in few letters, and it is the Windows one that spreadsheets write.
        guess if guess == encoding_rs::ISO_8859_2 => encoding_rs::WINDOWS_1250,
        guess => guess,
    };
    let decode_line = |line| match std::str::from_utf8(line) {
        Ok(text) if encoding.is_single_byte() => text.into(),
        Err(_) if encoding.is_single_byte() && is_mostly_utf8(line) => {
            let decode_chunk = |chunk: std::str::Utf8Chunk<'_>| {
                chunk.valid().to_owned() + &encoding.decode_without_bom_handling(chunk.invalid()).0
            };
            line.utf8_chunks().map(decode_chunk).collect::<String>().into()
        }
        _ => encoding.decode_without_bom_handling(line).0,
    };
    (lines().map(decode_line).collect(), Some(encoding.name()))
}

/// Returns whether a line is UTF-8 but for a stray byte or two, which must not spoil its other letters.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let letters =
        line.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    let strays: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    letters >= strays * 3
}

/// Returns whether the text has only a few accents, each an everyday letter or sign of Windows-1252 that stands among
/// plain letters. So few are too little for the detector to go on.
fn looks_western(bytes: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let accents = text.chars().filter(|c| !c.is_ascii());
    let is_everyday =
        |c: char| c.to_lowercase().all(|c| "àáâãäåæçèéêëíîïñóôõöøùúûüßœ€²°’–\u{a0}".contains(c));
    accents.clone().count() < 40
        && accents.clone().all(is_everyday)
        && !bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()))
}

/// Detects UTF-16 that has no byte-order mark: text in Latin letters has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let most = start.len() / 4;
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > most && even < odd / 4 + 1 => Some(UTF_16LE),
        (even, odd) if even > most && odd < even / 4 + 1 => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_leaves_the_other_letters_of_its_line_alone() {
        let bytes = ["Zoë Müller, Réserve, Caf".as_bytes(), b"\xe9"].concat();
        assert_eq!(decode(&bytes), ("Zoë Müller, Réserve, Café".to_owned(), Some("windows-1252")));
    }

    #[test]
    fn code_pages_are_told_apart() {
        let cases = [
            (WINDOWS_1252, "name\nSøren Åberg\n"),
            (WINDOWS_1252, "name\nJosé Núñez\n"),
            (encoding_rs::WINDOWS_1250, "name\nŁukasz Wałęsa\nAgnieszka Dąbrowska\n"),
            (encoding_rs::WINDOWS_1251, "name\nИван Петров\nМария Смирнова\n"),
            (encoding_rs::SHIFT_JIS, "name\nやまだ たろう\n鈴木 花子\n"),
        ];
        for (encoding, text) in cases {
            assert_eq!(decode(&encoding.encode(text).0), (text.to_owned(), Some(encoding.name())));
        }
    }

    #[test]
    fn lines_in_two_encodings_are_both_read() {
        let mixed = ["Zoë\n".as_bytes(), &WINDOWS_1252.encode("Müller\n").0].concat();
        assert_eq!(decode(&mixed).0, "Zoë\nMüller\n");
    }
}
