//! The window. Only this module names egui.

mod actions;
mod canvas;
mod dialogs;
mod document;
mod drag;
mod dropping;
mod exporting;
mod files;
mod icon;
mod jobs;
mod layout;
mod occupying;
mod ordering;
mod perform;
mod picker;
mod preferences;
mod probe;
mod recovering;
mod saving;
mod scheduling;
mod shortcuts;
mod shown;
#[cfg(test)]
mod tests;
mod theme;
mod tools;
mod type_ahead;
mod upkeep;
mod view;
mod views;
mod widgets;

use std::path::PathBuf;
use std::rc::Rc;

use jiff::civil::Date;

use self::actions::Action;
use self::document::Document;
pub use self::probe::Probe;
use self::shown::{DerivedCache, Scene};
use self::view::{Tab, View};
use crate::edit::{Edit, Outcome};
use crate::model::Project;

/// A short message over the foot of the window.
struct Toast {
    text: String,
    is_refusal: bool,
    /// Set when it is first painted.
    until: Option<f64>,
}

pub struct App {
    ctx: egui::Context,
    today: Date,
    document: Document,
    view: View,
    derived: Rc<DerivedCache>,
    scene: Rc<Scene>,
    drag: Option<drag::Drag>,
    textures: canvas::Textures,
    /// The last is the one in front.
    dialogs: Vec<Box<dyn dialogs::Dialog>>,
    job: Option<jobs::BackgroundTask>,
    /// Done at the end of the frame, once a field that was being typed in has been saved.
    queued: Vec<Action>,
    toast: Option<Toast>,
    preferences: preferences::Preferences,
    /// Cleared when the system turns out to have no file dialog.
    has_file_dialog: bool,
    may_quit: bool,
    autosaver: Option<crate::store::Autosaver>,
    /// The revision that the recorder was last told of, and whether it was unsaved.
    autosaved: Option<(u64, bool)>,
    title: String,
}

/// Names the desktop entry, and the folder of the preferences.
const APP_ID: &str = "moveday";

pub fn run(file: Option<PathBuf>, today: Date) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon::icon())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([960.0, 540.0]);
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        let mut app = App::new(&creation.egui_ctx, creation.storage, today);
        app.start_autosaving(
            &eframe::storage_dir(APP_ID)
                .unwrap_or_else(|| std::env::temp_dir().join(APP_ID))
                .join("recovery"),
        );
        if let Some(autosaver) = &app.autosaver {
            autosaver.guard_against_panics();
        }
        if let Some(file) = file {
            app.load(file, files::Intent::Open);
        }
        Ok(Box::new(app))
    });
    eframe::run_native("Moveday", eframe::NativeOptions { viewport, ..Default::default() }, create).map_err(
        |error| {
            let has_display = !cfg!(target_os = "linux")
                || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some());
            let cause = if has_display { error.to_string() } else { "there is no display".to_owned() };
            format!("Could not open a window: {cause}. `moveday --help` lists the commands that need none.")
        },
    )
}

impl App {
    fn new(ctx: &egui::Context, storage: Option<&dyn eframe::Storage>, today: Date) -> Self {
        let preferences = preferences::Preferences::load(storage);
        theme::install(ctx, preferences.is_dark);
        ctx.add_plugin(type_ahead::TypeAhead::default());
        let mut document = Document::new(Project::default());
        let view = View::default();
        let derived = Rc::new(DerivedCache::new(&mut document, None));
        Self {
            ctx: ctx.clone(),
            today,
            scene: Rc::new(Scene::new(&derived, &view, None)),
            document,
            view,
            derived,
            drag: None,
            textures: canvas::Textures::default(),
            dialogs: Vec::new(),
            job: None,
            queued: Vec::new(),
            toast: None,
            preferences,
            has_file_dialog: true,
            may_quit: false,
            autosaver: None,
            autosaved: None,
            title: String::new(),
        }
    }

    fn project(&self) -> &Project {
        self.document.history.project()
    }

    /// Makes one named undo step. A refusal is shown, and changes nothing.
    fn edit<T>(&mut self, name: &str, operation: impl FnOnce(&mut Edit) -> Outcome<T>) -> Option<T> {
        self.try_edit(name, operation).map_err(|refusal| self.toast_error(refusal.0)).ok()
    }

    fn try_edit<T>(&mut self, name: &str, operation: impl FnOnce(&mut Edit) -> Outcome<T>) -> Outcome<T> {
        let result = self.document.history.apply(name, operation);
        self.refresh();
        result
    }

    /// For an operation that cannot be refused.
    fn apply(&mut self, name: &str, operation: impl FnOnce(&mut Edit)) {
        self.edit(name, |edit| {
            operation(edit);
            Ok(())
        });
    }

    fn toast(&mut self, text: impl Into<String>) {
        self.toast = Some(Toast { text: text.into(), is_refusal: false, until: None });
        self.ctx.request_repaint();
    }

    fn toast_error(&mut self, text: impl Into<String>) {
        self.toast = Some(Toast { text: text.into(), is_refusal: true, until: None });
        self.ctx.request_repaint();
    }

    /// Brings what is derived up to date. Where nothing changed, nothing is computed.
    fn refresh(&mut self) {
        if !self.derived.is_current(&self.document, self.view.schedule) {
            self.view.forget_missing(self.document.history.project());
            self.derived = Rc::new(DerivedCache::new(&mut self.document, self.view.schedule));
        }
        if !self.scene.is_current(&self.derived, &self.view) {
            self.scene = Rc::new(Scene::new(&self.derived, &self.view, Rc::get_mut(&mut self.scene)));
            self.ctx.request_repaint();
        }
    }

    fn is_blocked(&self) -> bool {
        self.job.is_some() || !self.dialogs.is_empty()
    }

    fn keep_title(&mut self) {
        let title = match self.view.tab {
            Tab::Welcome => "Moveday".to_owned(),
            _ => format!("{} – Moveday", self.document.title()),
        };
        if title != self.title {
            self.ctx.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
    fn frame(&mut self, ui: &mut egui::Ui) {
        jobs::poll(self);
        self.finish_saving();
        self.take_files_and_closing();
        tools::begin_frame(self);
        shortcuts::take_shortcuts(self);
        self.refresh();

        views::window(self, ui);
        dialogs::show(self);
        jobs::show(self);
        drag::finish_frame(self, ui);

        for action in std::mem::take(&mut self.queued) {
            self.perform(action);
            self.ctx.request_repaint();
        }
        self.refresh();
        self.keep_title();
        self.record();
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.frame(ui);
        self.preferences.save_if_changed(frame);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        if let Some(autosaver) = &self.autosaver {
            autosaver.flush();
        }
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
