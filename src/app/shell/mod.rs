//! The application: it owns every part, runs the frame and dispatches actions. Nothing else imports it.

mod dispatch;
mod icon;
mod keyboard;
mod layout;
mod probe;
#[cfg(test)]
mod tests;
mod type_ahead;

use std::path::PathBuf;

use jiff::civil::Date;

pub use self::probe::Probe;
use crate::app::canvas::Textures;
use crate::app::commands::{Intent, finish_drag};
use crate::app::dialogs::DialogStack;
use crate::app::panels::Panels;
use crate::app::state::{Preferences, Tab, Workspace};
use crate::app::tools::Toolbox;
use crate::app::ui::theme;

struct App {
    workspace: Workspace,
    toolbox: Toolbox,
    panels: Panels,
    /// The value of [`Workspace::documents_opened`] that the toolbox and the panels belong to.
    documents_opened: u64,
    dialogs: DialogStack,
    textures: Textures,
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
        let workspace = &mut app.workspace;
        workspace.start_autosaving(
            &eframe::storage_dir(APP_ID)
                .unwrap_or_else(|| std::env::temp_dir().join(APP_ID))
                .join("recovery"),
        );
        if let Some(autosaver) = &workspace.autosaver {
            autosaver.guard_against_panics();
        }
        if let Some(file) = file {
            workspace.load(file, Intent::Open);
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
        let preferences = Preferences::load(storage);
        theme::install(ctx, preferences.is_dark);
        ctx.add_plugin(type_ahead::TypeAhead::default());
        Self {
            workspace: Workspace::new(ctx, preferences, today),
            toolbox: Toolbox::default(),
            panels: Panels::default(),
            documents_opened: 0,
            dialogs: DialogStack::default(),
            textures: Textures::default(),
            title: String::new(),
        }
    }

    fn frame(&mut self, ui: &mut egui::Ui) {
        self.workspace.poll_background_task();
        self.workspace.finish_saving();
        self.workspace.take_files_and_closing();
        self.follow_document();
        self.toolbox.begin_frame(&mut self.workspace);
        keyboard::take_shortcuts(&mut self.workspace, &self.toolbox);
        self.workspace.refresh();

        self.show_panels(ui);
        self.dialogs.show(&mut self.workspace);
        finish_drag(&mut self.workspace, ui);

        for action in std::mem::take(&mut self.workspace.actions) {
            self.perform(action);
            self.workspace.ctx.request_repaint();
        }
        self.dialogs.take_requests(&mut self.workspace);
        self.workspace.refresh();
        self.update_title();
        self.workspace.autosave();
    }

    /// Starts the tools and the panels afresh when another document has been opened.
    fn follow_document(&mut self) {
        if self.documents_opened != self.workspace.documents_opened {
            self.documents_opened = self.workspace.documents_opened;
            self.toolbox = Toolbox::default();
            self.panels = Panels::default();
        }
    }

    fn update_title(&mut self) {
        let title = match self.workspace.view.tab {
            Tab::Welcome => "Moveday".to_owned(),
            _ => format!("{} – Moveday", self.workspace.document.title()),
        };
        if title != self.title {
            self.workspace.ctx.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.frame(ui);
        self.workspace.preferences.save_if_changed(frame);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        if let Some(autosaver) = &self.workspace.autosaver {
            autosaver.flush();
        }
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
