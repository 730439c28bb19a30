//! The application: it owns every part, runs the frame and dispatches actions. Nothing else imports it.

mod dispatch;
mod icon;
mod keyboard;
mod launch;
mod layout;
mod probe;
#[cfg(test)]
mod tests;
mod type_ahead;

use jiff::civil::Date;

pub use self::launch::run;
pub use self::probe::Probe;
use crate::app::canvas::Textures;
use crate::app::commands::finish_drag;
use crate::app::dialogs::DialogStack;
use crate::app::panels::Panels;
use crate::app::panels::how_to::HowToWindow;
use crate::app::state::{Preferences, Region, Tab, Workspace};
use crate::app::tools::Toolbox;
use crate::app::ui::{theme, widgets};

struct App {
    workspace: Workspace,
    toolbox: Toolbox,
    panels: Panels,
    /// The value of [`Workspace::documents_opened`] that the toolbox and the panels belong to.
    documents_opened: u64,
    dialogs: DialogStack,
    how_to: HowToWindow,
    textures: Textures,
    title: String,
}

impl App {
    fn new(
        ctx: &egui::Context,
        storage: Option<&dyn eframe::Storage>,
        today: Option<Date>,
        region: Region,
    ) -> Self {
        let preferences = Preferences::load(storage, region.paper());
        theme::install(ctx, preferences.is_dark);
        ctx.add_plugin(type_ahead::TypeAhead::default());
        let mut workspace = Workspace::new(ctx, preferences, today.unwrap_or_default());
        (workspace.follows_clock, workspace.region) = (today.is_none(), region);
        workspace.document = crate::app::state::Document::new(workspace.new_project());
        workspace.read_clock();
        Self {
            workspace,
            toolbox: Toolbox::default(),
            panels: Panels::default(),
            documents_opened: 0,
            dialogs: DialogStack::default(),
            how_to: HowToWindow::default(),
            textures: Textures::default(),
            title: String::new(),
        }
    }

    fn frame(&mut self, ui: &mut egui::Ui) {
        self.workspace.read_clock();
        self.workspace.poll_background_task();
        self.workspace.finish_saving();
        self.workspace.document.watch(ui.ctx());
        self.workspace.take_files_and_closing();
        self.workspace.load_next_file();
        self.follow_document();
        self.toolbox.begin_frame(&mut self.workspace);
        keyboard::take_shortcuts(&mut self.workspace, &self.toolbox);
        self.workspace.refresh();

        widgets::set_date_habits(ui.ctx(), self.workspace.project().settings.dates);
        self.show_panels(ui);
        self.dialogs.show(&mut self.workspace);
        finish_drag(&mut self.workspace, ui);

        for action in std::mem::take(&mut self.workspace.actions) {
            self.perform(action);
            self.workspace.ctx.request_repaint();
        }
        self.dialogs.take_requests(&mut self.workspace);
        self.workspace.refresh();
        if let Some(remark) = self.workspace.document.history.remark.take() {
            self.workspace.tell_of_changed_waves(remark);
        }
        self.update_title();
        self.workspace.remember_view();
        type_ahead::note_what_is_open(&self.workspace);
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
