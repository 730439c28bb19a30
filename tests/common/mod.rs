//! Runs the real binary in a folder of its own.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// A temporary folder in which commands run.
pub struct Folder(tempfile::TempDir);

/// The exit code and the output of a command.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        // MOVEDAY names another program to test, such as the one for Windows under Wine.
        let mut command =
            Command::new(std::env::var_os("MOVEDAY").unwrap_or(env!("CARGO_BIN_EXE_moveday").into()));
        command.current_dir(self.path(".")).args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a command, and asserts that it succeeds.
    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.code, 0, "{arguments:?}: {run:#?}");
        run
    }

    /// Returns the rows of `moveday table`, given the arguments after that word.
    #[track_caller]
    pub fn table(&self, arguments: &[&str]) -> Vec<Value> {
        serde_json::from_str(&self.ok(&[&["table"], arguments, &["--format", "json"]].concat()).out).unwrap()
    }
}
