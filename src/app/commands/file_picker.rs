//! Asking for a file: through the system's dialog or, where there is none, by a typed path.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::app::state::{NamePrompt, Question, Workspace};
use crate::edit::Refusal;

/// Without a desktop portal or zenity the dialog gives up at once, exactly as if it had been cancelled.
/// Nobody cancels this fast.
const TOO_SOON: Duration = Duration::from_millis(350);

pub struct FileRequest {
    pub title: &'static str,
    /// The name of each kind of file, with its extensions.
    pub filters: &'static [(&'static str, &'static [&'static str])],
    /// The name to suggest, if the file is to be written.
    pub save_as: Option<String>,
}

type OnChosen = Box<dyn FnOnce(&mut Workspace, PathBuf)>;

fn for_one(then: impl FnOnce(&mut Workspace, Vec<PathBuf>) + 'static) -> OnChosen {
    Box::new(|workspace, path| then(workspace, vec![path]))
}

impl Workspace {
    pub fn choose_file(&mut self, request: FileRequest, then: impl FnOnce(&mut Self, PathBuf) + 'static) {
        self.choose(request, false, |workspace, mut paths| {
            if let Some(path) = paths.pop() {
                then(workspace, path);
            }
        });
    }

    /// Asks for one or more files to read.
    pub fn choose_files(
        &mut self,
        request: FileRequest,
        then: impl FnOnce(&mut Self, Vec<PathBuf>) + 'static,
    ) {
        self.choose(request, true, then);
    }

    fn choose(
        &mut self,
        request: FileRequest,
        takes_several: bool,
        then: impl FnOnce(&mut Self, Vec<PathBuf>) + 'static,
    ) {
        if !self.has_file_dialog {
            return self.ask_for_path(request, for_one(then));
        }
        let mut dialog = self.file_dialog.clone().set_title(request.title);
        for (name, extensions) in request.filters {
            // The dialogs of Linux match by case, and files from Windows are often in capitals.
            let both: Vec<String> =
                extensions.iter().flat_map(|e| [(*e).to_owned(), e.to_uppercase()]).collect();
            dialog = dialog.add_filter(*name, &both);
        }
        if let Some(folder) = self.usual_folder() {
            dialog = dialog.set_directory(folder);
        }
        let save_as = request.save_as.clone();
        let ask = move |_: &_| {
            let started = Instant::now();
            let paths = match save_as {
                Some(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
                None if takes_several => dialog.pick_files().unwrap_or_default(),
                None => Vec::from_iter(dialog.pick_file()),
            };
            (paths, started.elapsed())
        };
        self.run_in_background(
            "Choose a file in the other window",
            false,
            ask,
            move |workspace, (paths, waited)| match &paths[..] {
                [path] => workspace.accept_path(&request, path.clone(), false, for_one(then)),
                [] if waited < TOO_SOON && cfg!(target_os = "linux") => {
                    workspace.has_file_dialog = false;
                    workspace.ask_for_path(request, for_one(then));
                }
                [] => {}
                _ => then(workspace, paths),
            },
        );
    }

    fn usual_folder(&self) -> Option<PathBuf> {
        let beside = self.document.path.as_ref().or(self.preferences.recent_files.first());
        beside
            .and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned()))
            .filter(|folder| folder.is_dir())
    }

    fn ask_for_path(&mut self, request: FileRequest, then: OnChosen) {
        let folder = self.usual_folder().or(std::env::current_dir().ok()).unwrap_or_default();
        let suggestion = folder.join(request.save_as.clone().unwrap_or_default()).display().to_string();
        let title = request.title;
        let verb = if request.save_as.is_some() { "Save" } else { "Open" };
        let mut then = Some(then);
        let prompt = NamePrompt::new(title, verb, &suggestion, move |workspace, typed| {
            let home = typed.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
            let path = home.unwrap_or_else(|| folder.join(typed.trim().trim_matches('"')));
            if path.is_dir() || (request.save_as.is_none() && !path.exists()) {
                return Err(Refusal(format!("{} is not a file.", path.display())));
            }
            if let Some(then) = then.take() {
                workspace.accept_path(&request, path.clone(), true, then);
            }
            Ok(())
        });
        self.open_dialog(prompt.explained("This system has no file dialog, so type the file's path."));
    }

    /// Adds a missing extension to a file that is to be written, and asks before replacing one if no dialog has yet.
    fn accept_path(&mut self, request: &FileRequest, chosen: PathBuf, was_typed: bool, then: OnChosen) {
        let Some(suggested) = &request.save_as else { return then(self, chosen) };
        let known = request.filters.iter().flat_map(|(_, extensions)| *extensions);
        let is_known = |path: &PathBuf| {
            known.clone().any(|known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known)))
        };
        // The dialog of Windows may add its usual ending after another that was typed.
        let mut path = Some(chosen.with_extension(""))
            .filter(|typed| is_known(typed) && is_known(&chosen))
            .unwrap_or(chosen.clone());
        if !is_known(&path) {
            path.add_extension(suggested.rsplit('.').next().unwrap_or_default());
        }
        if path.exists() && (was_typed || path != chosen) {
            let question = Question::new("Replace the file?", format!("{} already exists.", path.display()));
            return self.open_dialog(question.or("Replace", move |workspace| then(workspace, path)));
        }
        then(self, path);
    }
}
