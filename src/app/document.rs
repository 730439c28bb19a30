use std::path::PathBuf;

use crate::edit::History;
use crate::model::Project;
use crate::rules::Checker;

/// The open project, and the file it belongs in.
pub struct Document {
    pub history: History,
    pub checker: Checker,
    pub path: Option<PathBuf>,
    pub saved_revision: u64,
}

impl Document {
    pub fn new(project: Project, path: Option<PathBuf>) -> Self {
        let history = History::new(project);
        Self { saved_revision: history.revision(), history, checker: Checker::default(), path }
    }

    pub fn is_modified(&self) -> bool {
        self.history.revision() != self.saved_revision
    }

    pub fn name(&self) -> String {
        let own = Some(self.history.project().settings.name.clone()).filter(|name| !name.is_empty());
        let of_file = self
            .path
            .as_ref()
            .and_then(|path| path.file_stem())
            .map(|stem| stem.to_string_lossy().into_owned());
        own.or(of_file).unwrap_or_else(|| "Untitled".to_owned())
    }

    /// With a dot while there are unsaved changes.
    pub fn title(&self) -> String {
        format!("{}{}", self.name(), if self.is_modified() { " •" } else { "" })
    }
}
