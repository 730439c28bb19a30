//! Random damage to a file, aimed at its numbers and ids.

use std::io::{Cursor, Write};
use std::ops::Range;

use fastrand::Rng;

use crate::exchange::archive::{Archive, is_zip};

/// Values that readers tend not to expect.
const ODDITIES: [&str; 18] = [
    "0",
    "-1",
    "1e9",
    "1e308",
    "NaN",
    "inf",
    "0.0000001",
    "4294967295",
    "65535",
    "99999999999999999999",
    "",
    "$",
    "'",
    "\"",
    "((((((",
    "9999-12-31",
    "0000-01-01",
    "\0",
];

/// Returns where the numbers, the ids and the words are.
pub fn tokens(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    for (index, byte) in bytes.iter().chain(b" ").enumerate() {
        if !matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'#' | b'$' | b'_' | b'.' | b'-') {
            if start < index {
                tokens.push(start..index);
            }
            start = index + 1;
        }
    }
    tokens
}

/// Returns a copy of a file with one piece of damage, of a sort that suits the file.
pub fn damaged(original: &[u8], random: &mut Rng) -> Vec<u8> {
    if is_zip(original) {
        damaged_entry(original, random)
    } else if std::str::from_utf8(original).is_ok() {
        damaged_text(original, random)
    } else {
        damaged_bytes(original, random)
    }
}

fn damaged_text(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let all = tokens(original);
    let values: Vec<_> = all
        .iter()
        .filter(|token| original[(*token).clone()].iter().any(u8::is_ascii_digit))
        .cloned()
        .collect();
    let candidates = if random.u8(..5) == 0 || values.is_empty() { &all } else { &values };
    let token = random.choice(candidates).unwrap().clone();
    let replace =
        |range: Range<usize>, new: &[u8]| [&original[..range.start], new, &original[range.end..]].concat();
    match random.u8(..10) {
        0 => original[..token.start].to_vec(),
        1 => replace(token.start..token.start + 1, &[random.u8(..)]),
        2 => replace(token.start..original.len().min(token.start + random.usize(..300)), &[]),
        // Another id in an id's place makes circles, and links to the wrong kind.
        3..6 => {
            let alike: Vec<_> = values.iter().filter(|other| other.len() == token.len()).collect();
            let other = random.choice(alike).unwrap_or(&token).clone();
            replace(token, &original[other])
        }
        _ => replace(token, random.choice(ODDITIES).unwrap().as_bytes()),
    }
}

fn damaged_bytes(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    let index = random.usize(..bytes.len());
    match random.u8(..5) {
        0 => bytes.truncate(index),
        1 => bytes[index] = 0,
        _ => bytes[index] = random.u8(..),
    }
    bytes
}

/// Damages the sheets, texts or styles inside a workbook. Damage to the zip itself would only fail its checksum.
fn damaged_entry(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut archive = Archive::open(original).unwrap();
    let names = archive.names();
    let is_read = |name: &&String| name.starts_with("xl/") && !name.contains("theme");
    let victim = random.choice(names.iter().filter(is_read).collect::<Vec<_>>()).unwrap();
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (index, name) in names.iter().enumerate() {
        let entry = archive.unpack(index, 10).unwrap();
        writer.start_file(name.as_str(), options).unwrap();
        writer.write_all(&if name == victim { damaged_text(&entry, random) } else { entry }).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
