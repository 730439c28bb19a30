//! Reading and writing the records of a project on all cores, which having one to a line allows.

use std::sync::Arc;

use rayon::prelude::*;
use ron::ser::PrettyConfig;

use super::format::options;
use super::plain_reader;
use crate::model::{Element, Move, Person, Project, Record, Register, RegisterVisitor, Space};

const RECORD_INDENT: &str = "      ";
const REGISTER_END: &str = "    ],";
const RECORDS_A_JOB: usize = 2_000;
/// Room for this many bytes a record is taken at once, since growing a text copies it. What is not used costs nothing.
const LONG_LINE: usize = 512;

fn register_start(name: &str) -> String {
    format!("    {name}: [")
}

/// Adds a record's line to `text`.
fn write_record<T: Record>(text: &mut String, record: &T) -> Result<(), ron::Error> {
    let layout = || PrettyConfig::new().depth_limit(0);
    text.push_str(RECORD_INDENT);
    let start = text.len();
    // Looking at each letter for an escape takes much of the time, and hardly any record needs one.
    options().to_writer_pretty(&mut *text, record, layout().escape_strings(false))?;
    let line = &text[start..];
    let has_odd_byte = line
        .bytes()
        .fold(false, |found, byte| found | (byte < b' ') | matches!(byte, b'#' | b'\'' | b'\\' | 0x7F));
    if has_odd_byte
        || (!line.is_ascii()
            && line.chars().any(|letter| !letter.is_ascii() && letter.escape_debug().len() > 1))
    {
        text.truncate(start);
        options().to_writer_pretty(&mut *text, record, layout())?;
    }
    text.push_str(",\n");
    Ok(())
}

struct Writer<'a> {
    project: &'a Project,
    pieces: Vec<Result<String, ron::Error>>,
}

impl RegisterVisitor for Writer<'_> {
    fn visit<T: Record>(&mut self) {
        let register = T::register(self.project);
        if register.is_empty() {
            return;
        }
        let records: Vec<&T> = register.iter().chain(register.duplicates()).collect();
        let write = |job: usize| {
            let own = records.iter().skip(job * RECORDS_A_JOB).take(RECORDS_A_JOB);
            let mut text = String::with_capacity(own.len() * LONG_LINE);
            for record in own {
                write_record(&mut text, *record)?;
            }
            Ok(text)
        };
        self.pieces.push(Ok(register_start(T::REGISTER) + "\n"));
        self.pieces.extend(in_parallel(records.len().div_ceil(RECORDS_A_JOB), &write));
        self.pieces.push(Ok(format!("{REGISTER_END}\n")));
    }
}

/// Taking the job as a trait object keeps rayon from being compiled once for each kind of record.
fn in_parallel<T: Send>(count: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    (0..count).into_par_iter().map(job).collect()
}

/// Returns the text of all the registers, in pieces.
pub fn write_registers(project: &Project) -> Result<Vec<String>, ron::Error> {
    let mut writer = Writer { project, pieces: Vec::new() };
    Project::each_register(&mut writer);
    writer.pieces.into_iter().collect()
}

fn read_register<T: Record>(lines: &[&str]) -> Option<Register<T>> {
    let read = |line: &&str| {
        let text = line.strip_prefix(RECORD_INDENT)?.strip_suffix(',')?;
        plain_reader::read(text).or_else(|| options().from_str(text).ok()).map(Arc::new)
    };
    lines.par_iter().with_min_len(RECORDS_A_JOB).map(read).collect::<Option<Vec<Arc<T>>>>().map(Register::of)
}

/// Reads the four registers that are nearly all of a large file, and has `read_rest` read the other lines. Returns `None`
/// if the text is not laid out as it was saved, or has a fault. Reading it whole then finds the place of the fault.
pub fn read_project(text: &str, read_rest: impl FnOnce(&str) -> Option<Project> + Send) -> Option<Project> {
    let starts = [Element::REGISTER, Space::REGISTER, Person::REGISTER, Move::REGISTER].map(register_start);
    let mut sections: [Option<Vec<&str>>; 4] = Default::default();
    let mut rest = String::new();
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        rest.extend([line, "\n"]);
        if let Some(index) = starts.iter().position(|start| start == line) {
            let records = lines.by_ref().take_while(|line| *line != REGISTER_END).collect();
            if sections[index].replace(records).is_some() {
                return None;
            }
            // The empty register shows the parser of the rest whether this one stands where it may.
            rest.extend([REGISTER_END, "\n"]);
        }
    }
    // A register may be within a comment.
    if rest.contains("/*") {
        return None;
    }
    let [elements, spaces, people, moves] = sections.map(Option::unwrap_or_default);
    let ((elements, project), (spaces, (people, moves))) = rayon::join(
        || (read_register(&elements), read_rest(&rest)),
        || (read_register(&spaces), (read_register(&people), read_register(&moves))),
    );
    let project = project.filter(|it| {
        it.elements.is_empty() && it.spaces.is_empty() && it.people.is_empty() && it.moves.is_empty()
    })?;
    Some(Project { elements: elements?, spaces: spaces?, people: people?, moves: moves?, ..project })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{Office, march};
    use crate::store::{from_bytes, to_text};

    #[test]
    fn the_lines_are_those_that_ron_writes_for_the_whole_project() {
        let mut edit = crate::edit::Edit::new(crate::sample::sample(march(1)).unwrap());
        for name in ["O'Neil", "a \"b\" \\ c", "two\nlines\t", "e\u{301}\u{200b}", "Zoë 27″ r#"] {
            let id = edit.new_id();
            edit.put_unchecked(Person { name: name.to_owned(), ..Person::new(id, "") });
        }
        let project = edit.finish();
        let layout = PrettyConfig::new().depth_limit(2).indentor("  ").new_line("\n");
        let whole = options().to_string_pretty(&project, layout).unwrap();
        let text = to_text(&project).unwrap();
        let inner = text.lines().skip(3).map(|line| line.strip_prefix("  ").unwrap_or(line));
        for (own, rons) in inner.zip(whole.lines().skip(1)) {
            assert_eq!(own.trim_end_matches(','), rons.trim_end_matches(','));
        }
        assert_eq!(text.lines().count(), whole.lines().count() + 3);
        assert_eq!(from_bytes(text.as_bytes()).unwrap(), project);
    }

    /// Damages the lines of a register at random. Returns how many the plain reader still reads.
    fn compare_readers<T: Record + std::fmt::Debug>(project: &Project) -> usize {
        let mut random = fastrand::Rng::with_seed(1);
        let mut read = 0;
        for record in T::register(project).iter() {
            let mut line = String::new();
            write_record(&mut line, record).unwrap();
            let line = line.trim().trim_end_matches(',');
            assert_eq!(plain_reader::read::<T>(line).as_ref(), Some(record), "{line}");
            for _ in 0..300 {
                let mut letters: Vec<char> = line.chars().collect();
                let at = random.usize(..letters.len());
                letters.splice(
                    at..at + random.usize(..2),
                    random.choice(br#"01-.e_ ,:()[]"\/N"#).copied().map(char::from).filter(|_| random.bool()),
                );
                let damaged = String::from_iter(letters);
                if let Some(plain) = plain_reader::read::<T>(&damaged) {
                    assert_eq!(options().from_str::<T>(&damaged).ok(), Some(plain), "{damaged}");
                    read += 1;
                }
            }
        }
        read
    }

    #[test]
    fn whatever_the_plain_reader_reads_ron_reads_the_same() {
        let mut office = Office::new();
        office.plan("Ann", "2.01-A", 5);
        for compare in [
            compare_readers::<Element>,
            compare_readers::<Space>,
            compare_readers::<Person>,
            compare_readers::<Move>,
        ] {
            assert!(compare(office.project()) > 50);
        }
    }
}
