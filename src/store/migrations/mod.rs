//! Brings the text of an older project file up to the current format, one step at a time.
//!
//! Each step is a file that turns one format into the next. A step keeps every record on its line, so that an error
//! still names the place in the planner's own file.

mod format_1_to_2;

use std::borrow::Cow;

use super::version::{FormatNumber, find_format};

/// Turns the text of one format into that of the next. The format number in the text is still the old one.
type Step = fn(String) -> Result<String, String>;

/// The first step starts from format 1, the second from format 2, and so on.
const STEPS: &[Step] = &[format_1_to_2::upgrade];

/// The format that Moveday writes. It follows from the steps, so it cannot be raised without one.
pub const CURRENT_FORMAT: u32 = STEPS.len() as u32 + 1;

/// Returns `text` in the current format. A text whose format cannot be told is returned as it is, so that parsing it
/// finds the place of the fault.
pub fn upgraded(text: &str) -> Result<Cow<'_, str>, String> {
    run_steps(text, STEPS)
}

fn run_steps<'a>(text: &'a str, steps: &[Step]) -> Result<Cow<'a, str>, String> {
    let current = steps.len() as u32 + 1;
    match find_format(text) {
        Some(FormatNumber { number, .. }) if number > current => Err(format!(
            "it was saved by a newer Moveday, in format {number}; this one reads format {current}. \
             Update Moveday to open it."
        )),
        Some(FormatNumber { number, .. }) if (1..current).contains(&number) => {
            let mut text = text.to_owned();
            for (from, step) in (1..).zip(steps).skip(number as usize - 1) {
                let failed =
                    |cause| format!("it cannot be brought from format {from} to {}: {cause}", from + 1);
                text = step(text).map_err(failed)?;
                let format = find_format(&text).ok_or_else(|| failed("its format is missing.".to_owned()))?;
                text.replace_range(format.place, &(from + 1).to_string());
            }
            Ok(text.into())
        }
        _ => Ok(text.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three formats, in which one field is called `a`, then `b`, then `c`.
    const RENAMES: &[Step] = &[|text| Ok(text.replace("a:", "b:")), |text| Ok(text.replace("b:", "c:"))];

    #[test]
    fn a_file_takes_the_steps_from_its_own_format_on() {
        let upgrade = |text| run_steps(text, RENAMES).unwrap();
        assert_eq!(upgrade("(format: 1, project: (a: 5))"), "(format: 3, project: (c: 5))");
        assert_eq!(upgrade("(format: 2, project: (a: 4, b: 5))"), "(format: 3, project: (a: 4, c: 5))");
        assert_eq!(upgrade("(format: 3, project: (a: 4, b: 5))"), "(format: 3, project: (a: 4, b: 5))");
    }

    #[test]
    fn a_newer_format_and_a_failed_step_are_named() {
        let newer = run_steps("(format: 4, project: ())", RENAMES).unwrap_err();
        assert!(newer.contains("newer Moveday, in format 4; this one reads format 3"), "{newer}");
        let failed = run_steps("(format: 1, project: ())", &[Ok, |_| Err("line 9 is odd.".to_owned())]);
        assert_eq!(failed.unwrap_err(), "it cannot be brought from format 2 to 3: line 9 is odd.");
    }

    #[test]
    fn every_earlier_format_has_a_released_project_that_opens() {
        for format in 1..CURRENT_FORMAT {
            let path = format!("{}/tests/released/format-{format}.ron", env!("CARGO_MANIFEST_DIR"));
            let text = std::fs::read_to_string(path).unwrap();
            assert_eq!(find_format(&text).unwrap().number, format);
            assert!(!crate::store::from_bytes(text.as_bytes()).unwrap().people.is_empty());
        }
    }
}
