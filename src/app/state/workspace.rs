//! The state that commands, tools, dialogs and panels work on.

use super::scene::SceneParts;
use super::{
    Action, BackgroundTask, DerivedCache, DialogRequest, Document, Drag, LastView, Preferences, Scene, View,
};
use crate::model::Project;
use crate::store::Autosaver;
use jiff::civil::Date;
use std::rc::Rc;

/// A short message over the foot of the window.
pub struct Toast {
    pub text: String,
    pub is_error: bool,
    /// The time at which it goes. This is set when it is first painted.
    pub until: Option<f64>,
}

pub struct Workspace {
    pub ctx: egui::Context,
    pub today: Date,
    /// Whether `today` follows the clock. It does not if a date was given at the start.
    pub follows_clock: bool,
    pub region: super::Region,
    /// The start of every file dialog, which has the window as its parent.
    pub file_dialog: rfd::FileDialog,
    pub document: Document,
    /// Rises whenever another document is opened, so that panels and tools know when to start afresh.
    pub documents_opened: u64,
    pub view: View,
    pub derived: Rc<DerivedCache>,
    pub scene: Rc<Scene>,
    pub drag: Option<Drag>,
    pub background_task: Option<BackgroundTask>,
    /// These are performed at the end of the frame, once a field that was being typed in has been saved.
    pub actions: Vec<Action>,
    pub dialog_requests: Vec<DialogRequest>,
    /// Files that wait to be imported, one after another.
    pub waiting_files: std::collections::VecDeque<std::path::PathBuf>,
    pub has_open_dialog: bool,
    pub toast: Option<Toast>,
    /// What the last export of paperwork wrote, in words.
    pub last_paperwork: Option<String>,
    pub preferences: Preferences,
    /// Becomes false when the system turns out to have no file dialog.
    pub has_file_dialog: bool,
    pub may_quit: bool,
    pub autosaver: Option<Autosaver>,
    /// The revision that the autosaver was last told of, and whether it was unsaved.
    pub autosaved: Option<(u64, bool)>,
}

impl Workspace {
    pub fn new(ctx: &egui::Context, preferences: Preferences, today: Date) -> Self {
        let mut document = Document::new(Project::default());
        let view = View::default();
        let derived = Rc::new(DerivedCache::new(&mut document, None));
        Self {
            ctx: ctx.clone(),
            today,
            follows_clock: false,
            region: super::Region::default(),
            file_dialog: rfd::FileDialog::new(),
            scene: Rc::new(Scene::new(&derived, &view, SceneParts::new(&derived.projection, &view, None))),
            document,
            documents_opened: 0,
            view,
            derived,
            drag: None,
            background_task: None,
            actions: Vec::new(),
            dialog_requests: Vec::new(),
            waiting_files: Default::default(),
            has_open_dialog: false,
            toast: None,
            last_paperwork: None,
            preferences,
            has_file_dialog: true,
            may_quit: false,
            autosaver: None,
            autosaved: None,
        }
    }

    pub fn project(&self) -> &Project {
        self.document.history.project()
    }

    /// Keeps `today` right in a window that is left open overnight.
    pub fn read_clock(&mut self) {
        let now = self.follows_clock.then(|| jiff::ZonedDateTime::now().date());
        if let Some(today) = now.filter(|today| *today != self.today) {
            self.today = today;
            // What the panels have worked out may depend on the day.
            self.derived = Rc::new(DerivedCache::new(&mut self.document, self.view.schedule));
        }
    }

    /// Returns an empty project with the settings of the planner's region.
    pub fn new_project(&self) -> Project {
        Project { settings: self.region.settings(), ..Project::default() }
    }

    /// Replaces the open document without asking, and starts with a fresh view.
    pub fn start_document(&mut self, project: Project) {
        self.start_document_at(project, None);
    }

    /// Does the same, with the schedule and storey of `last` in view if the project still has them.
    pub fn start_document_at(&mut self, project: Project, last: Option<LastView>) {
        self.view = View::of(&project, last);
        self.document = Document::new(project);
        self.documents_opened += 1;
        self.drag = None;
        self.derived = Rc::new(DerivedCache::new(&mut self.document, self.view.schedule));
        self.autosaved = None;
        self.refresh();
    }

    pub fn remember_view(&mut self) {
        if let Some(path) = &self.document.path {
            self.preferences
                .remember_view(path, LastView { schedule: self.view.schedule, storey: self.view.storey });
        }
    }

    pub fn toast(&mut self, text: impl Into<String>) {
        self.toast = Some(Toast { text: text.into(), is_error: false, until: None });
        self.ctx.request_repaint();
    }

    pub fn toast_error(&mut self, text: impl Into<String>) {
        self.toast = Some(Toast { text: text.into(), is_error: true, until: None });
        self.ctx.request_repaint();
    }

    /// Returns the value that was entered in a field. If its text could not be read, shows why.
    pub fn ok_or_toast<V>(&mut self, entered: Option<Result<V, String>>) -> Option<V> {
        entered?.map_err(|reason| self.toast_error(reason)).ok()
    }

    pub fn open_dialog(&mut self, request: impl Into<DialogRequest>) {
        self.dialog_requests.push(request.into());
        self.ctx.request_repaint();
    }

    /// Brings what is derived up to date. Where nothing changed, nothing is computed.
    pub fn refresh(&mut self) {
        let parts = if !self.derived.is_current(&self.document, self.view.schedule) {
            self.view.forget_missing(self.document.history.project());
            let draw = |projection: &_| SceneParts::new(projection, &self.view, Rc::get_mut(&mut self.scene));
            let (derived, parts) = DerivedCache::beside(&mut self.document, self.view.schedule, draw);
            self.derived = Rc::new(derived);
            parts
        } else if !self.scene.is_current(&self.derived, &self.view) {
            SceneParts::new(&self.derived.projection, &self.view, Rc::get_mut(&mut self.scene))
        } else {
            return;
        };
        self.scene = Rc::new(Scene::new(&self.derived, &self.view, parts));
        self.ctx.request_repaint();
    }

    /// Whether a dialog or a background task keeps the keyboard and the pointer from the panels.
    pub fn is_blocked(&self) -> bool {
        self.background_task.is_some() || self.has_open_dialog || !self.dialog_requests.is_empty()
    }
}
