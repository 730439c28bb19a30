//! The text of a project file: one record to a line, in the order of their ids.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::lines;
use super::migrations::{CURRENT_FORMAT, upgraded};
use crate::model::{
    Asset, Budget, CostElement, CostSchedule, Department, MaintenanceTask, Nested, Object, Project, Record,
    Resource, Schedule, Space, Task,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Moveday {
    #[serde(deserialize_with = "current_format")]
    format: u32,
    project: Project,
}

/// An older format has been upgraded by now, and a newer one refused.
fn current_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        CURRENT_FORMAT => Ok(CURRENT_FORMAT),
        other => Err(D::Error::custom(format!("there is no format {other}"))),
    }
}

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn to_text(project: &Project) -> Result<String, String> {
    to_pieces(project).map(|pieces| pieces.concat())
}

/// Returns the text in pieces, since joining those of a large project takes time and twice the memory.
pub(super) fn to_pieces(project: &Project) -> Result<Vec<String>, String> {
    check_depth(project)?;
    const END: &str = "  ),\n)";
    let Project { settings, last_move_number, last_order_number, .. } = project.clone();
    let head = Project { settings, last_move_number, last_order_number, ..Project::default() };
    let layout = PrettyConfig::new().depth_limit(3).indentor("  ").new_line("\n");
    let write = || {
        let head = options().to_string_pretty(&Moveday { format: CURRENT_FORMAT, project: head }, layout)?;
        let start = head.strip_suffix(END).unwrap_or(&head).to_owned();
        Ok([vec![start], lines::write_registers(project)?, vec![format!("{END}\n")]]
            .into_iter()
            .flatten()
            .collect())
    };
    write().map_err(|error: ron::Error| error.to_string())
}

/// Whether `bytes` start as a project file does.
pub fn looks_like_project(bytes: &[u8]) -> bool {
    let (start, ..) = encoding_rs::UTF_8.decode(&bytes[..bytes.len().min(2048)]);
    let code = start.lines().filter(|line| !line.trim_start().starts_with(['/', '#']));
    let code: String = code.flat_map(str::split_whitespace).collect();
    code.trim_start_matches("Moveday").starts_with("(format:")
}

/// Reads a project of this or any earlier format. It also reads what Notepad makes of a file: a byte-order mark, CRLF
/// or UTF-16.
pub fn from_bytes(bytes: &[u8]) -> Result<Project, String> {
    let (text, _, is_garbled) = encoding_rs::UTF_8.decode(bytes);
    if text.trim().is_empty() {
        return Err("the file is empty.".to_owned());
    }
    if is_garbled && let Some(line) = text.lines().position(|line| line.contains('\u{fffd}')) {
        return Err(if looks_like_project(bytes) {
            format!("line {} is not valid UTF-8 text. Save the file as UTF-8.", line + 1)
        } else {
            "it is not a Moveday project.".to_owned()
        });
    }
    let text = upgraded(&text)?;
    let read_whole = |text: &str| options().from_str::<Moveday>(text).map(|file| file.project);
    let error = match lines::read_project(&text, |rest| read_whole(rest).ok())
        .map_or_else(|| read_whole(&text), Ok)
    {
        Ok(project) => {
            let (depth, project) = rayon::join(
                || check_depth(&project),
                || with_linked_parties(with_sound_counter(project.clone())),
            );
            return depth.map(|()| project);
        }
        Err(error) => error,
    };
    let place = format!("line {}, column {}", error.span.start.line, error.span.start.col);
    Err(match error.code {
        _ if !text.contains("format") => {
            format!("it is not a Moveday project ({place}: a format version is expected).")
        }
        ron::Error::Eof => format!("{place}: the file ends too early; it may have been cut off."),
        cause => format!("{place}: {cause}."),
    })
}

/// Format 1 names owners, suppliers and the like as text, and so may a file that was edited by hand.
fn with_linked_parties(project: Project) -> Project {
    let mut edit = crate::edit::Edit::new(project);
    edit.link_parties();
    edit.finish()
}

/// A move that was added by hand must not have its number given out again.
fn with_sound_counter(project: Project) -> Project {
    let last_move_number =
        project.moves.iter().map(|move_| move_.number).fold(project.last_move_number, u32::max);
    Project { last_move_number, ..project }
}

/// Endless chains of parents would make every question about them slow.
fn check_depth(project: &Project) -> Result<(), String> {
    fn deepest<T: Record + Nested>(project: &Project) -> Option<Object> {
        let mut nested = T::register(project).iter().filter(|record| record.parent().is_some());
        nested
            .find(|record| project.ancestry(record.id()).len() > Project::DEEPEST)
            .map(|record| record.id().into())
    }
    let searches = [
        deepest::<Space>,
        deepest::<Department>,
        deepest::<Schedule>,
        deepest::<Task>,
        deepest::<CostSchedule>,
        deepest::<CostElement>,
        deepest::<Budget>,
        deepest::<Asset>,
        deepest::<Resource>,
        deepest::<MaintenanceTask>,
    ];
    searches.into_iter().find_map(|search| search(project)).map_or(Ok(()), |object| {
        Err(format!(
            "the {} “{}” is nested more than {} deep, or in a circle as long.",
            object.nouns().0,
            project.name_of(object),
            Project::DEEPEST
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::Office;

    fn saved() -> String {
        to_text(Office::new().project()).unwrap()
    }

    #[test]
    fn the_file_starts_with_its_format() {
        assert!(saved().starts_with("(\n  format: 2,\n"), "{}", &saved()[..40]);
        assert!(looks_like_project(saved().as_bytes()));
    }

    #[test]
    fn one_more_move_is_one_more_line_and_the_counter() {
        let mut office = Office::new();
        office.plan("Cat", "2.01-A", 5);
        let before = to_text(office.project()).unwrap();
        office.plan("Bob", "1.02-B", 5);
        let after = to_text(office.project()).unwrap();
        assert_eq!(after.lines().filter(|line| !before.contains(line)).count(), 2);
        assert_eq!(after.lines().count(), before.lines().count() + 1);
    }

    #[test]
    fn damage_is_reported_with_line_column_and_cause() {
        let text = saved();
        let line = text.lines().position(|line| line.contains("\"Bob\"")).unwrap() + 1;
        let error =
            from_bytes(text.replace("name: \"Bob\"", "name: \"Bob\", salary: 3").as_bytes()).unwrap_err();
        assert!(error.starts_with(&format!("line {line}, column ")) && error.contains("salary"), "{error}");
        let error = from_bytes(text.replace("elevation_m: 3.5", "elevation_m: NaN").as_bytes()).unwrap_err();
        assert!(error.contains("NaN is not a usable measure"), "{error}");
        assert!(from_bytes(&text.as_bytes()[..text.len() / 2]).unwrap_err().starts_with("line "));
        assert_eq!(from_bytes(b"").unwrap_err(), "the file is empty.");
    }

    #[test]
    fn a_newer_format_is_refused_as_such() {
        let newer = saved().replace("format: 2,", "format: 3,").replace("settings:", "novelty: 1, settings:");
        assert!(from_bytes(newer.as_bytes()).unwrap_err().contains("newer Moveday, in format 3"));
    }

    #[test]
    fn what_notepad_saves_still_opens() {
        let windows = format!("\u{feff}{}", saved().replace('\n', "\r\n"));
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [windows.into_bytes(), utf16] {
            assert_eq!(&from_bytes(&bytes).unwrap(), Office::new().project());
        }
    }
}
