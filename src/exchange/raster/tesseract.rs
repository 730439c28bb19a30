//! Runs the Tesseract program on small pictures of one line of text each.

use std::io::{ErrorKind, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::plane::Plane;

const TIME_LIMIT: Duration = Duration::from_secs(90);
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Starting the program costs as much as reading some dozens of lines.
const FEWEST_LINES_PER_RUN: usize = 30;
const MOST_RUNS_AT_ONCE: usize = 4;
/// Each page is one line of dark text, and the result is a table of words.
const ARGUMENTS: &str = "stdin stdout --psm 7 --dpi 300 -c tessedit_do_invert=0 -c tessedit_create_tsv=1";

/// Why the text of a picture could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TextError {
    #[error("Tesseract is not installed")]
    NotInstalled,
    #[error("Tesseract failed: {0}")]
    Failed(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub text: String,
    /// From 0 to 100.
    pub confidence: f64,
    /// The columns at which it starts and ends.
    pub columns: [f64; 2],
}

/// Returns the words on each of the pictures, which give the strength of the ink.
pub fn read_lines(pictures: &[&Plane]) -> Result<Vec<Vec<Word>>, TextError> {
    let runs = thread::available_parallelism().map_or(1, usize::from).min(MOST_RUNS_AT_ONCE);
    let share = pictures.len().div_ceil(runs).max(FEWEST_LINES_PER_RUN);
    thread::scope(|scope| {
        let read =
            |batch: &[&Plane]| Ok(words_by_page(&run(start(&programs())?, &tiff(batch))?, batch.len()));
        let runs: Vec<_> = pictures.chunks(share).map(|batch| scope.spawn(move || read(batch))).collect();
        let mut lines = Vec::new();
        for run in runs {
            lines.extend(run.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(lines)
    })
}

/// Returns where the program may be. Its installers for Windows and macOS leave it off a window's search path.
fn programs() -> Vec<PathBuf> {
    let mut programs = vec![PathBuf::from("tesseract")];
    if cfg!(windows) {
        for (variable, folder) in
            [("ProgramFiles", ""), ("ProgramFiles(x86)", ""), ("LOCALAPPDATA", "Programs")]
        {
            let root = std::env::var_os(variable).map(PathBuf::from);
            programs.extend(root.map(|root| root.join(folder).join("Tesseract-OCR").join("tesseract.exe")));
        }
    } else if cfg!(target_os = "macos") {
        programs.extend(["/opt/homebrew/bin/tesseract", "/usr/local/bin/tesseract"].map(PathBuf::from));
    }
    programs
}

fn start(programs: &[PathBuf]) -> Result<Child, TextError> {
    for program in programs {
        let mut command = Command::new(program);
        command.args(ARGUMENTS.split(' ')).env("OMP_THREAD_LIMIT", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }
        match command.spawn() {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            started => return started.map_err(|error| TextError::Failed(error.to_string())),
        }
    }
    Err(TextError::NotInstalled)
}

fn text_from(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    // A pipe that breaks shows in the program's exit status.
    let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Feeds the program and returns what it prints. Each pipe has a thread, since a full one would block the others.
fn run(mut child: Child, input: &[u8]) -> Result<String, TextError> {
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    thread::scope(|scope| {
        scope.spawn(move || stdin.map(|mut pipe| pipe.write_all(input)));
        let (output, errors) = (scope.spawn(|| text_from(stdout)), scope.spawn(|| text_from(stderr)));
        let deadline = Instant::now() + TIME_LIMIT;
        while matches!(child.try_wait(), Ok(None)) {
            if Instant::now() >= deadline {
                let _ = child.kill().and_then(|()| child.wait());
                return Err(TextError::Failed(format!("it took more than {} seconds", TIME_LIMIT.as_secs())));
            }
            thread::sleep(POLL_INTERVAL);
        }
        let status = child.wait().map_err(|error| TextError::Failed(error.to_string()))?;
        if status.success() {
            return Ok(output.join().unwrap_or_default());
        }
        let errors = errors.join().unwrap_or_default();
        let cause = errors.lines().find(|line| !line.is_empty() && !line.starts_with("Page "));
        Err(TextError::Failed(cause.map_or_else(|| status.to_string(), str::to_owned)))
    })
}

/// Returns the pictures as the pages of an uncompressed TIFF file, the one format in which a pipe can carry several.
fn tiff(pictures: &[&Plane]) -> Vec<u8> {
    const LONG: u16 = 4;
    let mut file = b"II*\0".to_vec();
    for picture in pictures {
        let pixels_at = file.len() + 4;
        let directory_at = (pixels_at + picture.values.len()).next_multiple_of(2);
        file.extend((directory_at as u32).to_le_bytes());
        file.extend(picture.values.chunks(picture.width).rev().flatten().map(|strength| !strength));
        file.resize(directory_at, 0);
        // The tags are width, height, bits a pixel, no compression, black as 0, and the place and size of one strip.
        let tags: [(u16, usize); 8] = [
            (256, picture.width),
            (257, picture.height),
            (258, 8),
            (259, 1),
            (262, 1),
            (273, pixels_at),
            (278, picture.height),
            (279, picture.values.len()),
        ];
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            file.extend([tag, LONG].map(u16::to_le_bytes).as_flattened());
            file.extend([1, value as u32].map(u32::to_le_bytes).as_flattened());
        }
    }
    file.extend([0; 4]);
    file
}

fn words_by_page(table: &str, pages: usize) -> Vec<Vec<Word>> {
    let parse = |row: &str| {
        let cells: Vec<&str> = row.split('\t').collect();
        let ["5", page, _, _, _, _, left, _, width, _, confidence, text] = cells[..] else { return None };
        let (left, width): (f64, f64) = (left.parse().ok()?, width.parse().ok()?);
        let word = Word {
            text: text.trim().to_owned(),
            confidence: confidence.parse().ok()?,
            columns: [left, left + width],
        };
        Some((page.parse::<usize>().ok()?.checked_sub(1)?, word))
    };
    let mut words = vec![Vec::new(); pages];
    for (page, word) in table.lines().filter_map(parse).filter(|(page, _)| *page < pages) {
        words[page].push(word);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_program_is_told_from_a_failing_one() {
        assert_eq!(start(&["no-such-folder/tesseract".into()]).err(), Some(TextError::NotInstalled));
        let Ok(child) = start(&programs()) else { return println!("Tesseract is not installed.") };
        assert!(matches!(run(child, b"no-such-picture"), Err(TextError::Failed(cause)) if !cause.is_empty()));
    }

    #[test]
    fn words_go_to_their_pages() {
        let table = "4\t2\t1\t1\t1\t0\t9\t8\t50\t30\t-1\t\n5\t2\t1\t1\t1\t1\t9\t8\t50\t30\t91.5\t204\r\n\
                     5\t7\t1\t1\t1\t1\t9\t8\t50\t30\t90\tlost\n";
        let word = Word { text: "204".to_owned(), confidence: 91.5, columns: [9.0, 59.0] };
        assert_eq!(words_by_page(table, 2), [vec![], vec![word]]);
    }
}
