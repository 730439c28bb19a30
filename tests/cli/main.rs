//! The command line's contract: names, output, exit codes, and files left alone on failure.

#[path = "../common/mod.rs"]
mod common;
mod costs;
mod files;
mod paperwork;
mod planning;
mod released;
mod saving;
mod teams;
mod upkeep;

use common::{Folder, Run};

impl Folder {
    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    fn import(&self, sheet: &str) -> Run {
        self.write("sheet.csv", sheet);
        self.ok(&["import", "p.ron", "sheet.csv"])
    }

    /// Returns a folder whose p.ron has five single rooms, of which Ann, Bob and Cat have the first three.
    fn office() -> Self {
        let folder = Self::new();
        folder.import("storey,space,seats\nL1,101,1\nL1,102,1\nL1,103,1\nL2,201,1\nL2,202,1\n");
        folder.import("person_id,name,space\nE1,Ann,101\nE2,Bob,102\nE3,Cat,103\n");
        folder
    }

    /// Returns one column of `moveday table p.ron …`, with `-` for an empty cell.
    #[track_caller]
    fn column(&self, arguments: &[&str], column: &str) -> Vec<String> {
        let text = |value: &serde_json::Value| match value {
            serde_json::Value::Null => "-".to_owned(),
            value => value.as_str().map_or(value.to_string(), str::to_owned),
        };
        self.table(&[&["p.ron"], arguments].concat()).iter().map(|row| text(&row[column])).collect()
    }

    /// Asserts that the command exits with `code`, says `words`, and leaves the project as it was.
    #[track_caller]
    fn assert_fails(&self, arguments: &[&str], code: i32, words: &str) {
        let before = self.read("p.ron");
        let run = self.run(arguments);
        assert!(run.code == code && run.err.contains(words), "{run:#?}");
        assert_eq!(self.read("p.ron"), before);
    }
}
