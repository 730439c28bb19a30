//! The Occupancy view: figures, the stack of storeys, programmes and interactions.

mod figures;
mod matrix;
mod stack;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Ui};

use self::figures::Grouping;
use super::grid::{grid_data, selection_grid};
use super::timeline;
use crate::app::actions::{action_button, primary_action};
use crate::app::state::{Action, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{Actor, Department, Vocabulary, vocabulary};
use crate::tables::PROGRAMMES;

vocabulary! {
    #[derive(Copy, Default)]
    OccupancyPage {
        #[default]
        Stack = "stack" "Stack",
        Figures = "figures" "Figures",
        Programmes = "programmes" "Team needs",
        Interactions = "interactions" "Who works together",
    }
}

#[derive(Default)]
pub struct OccupancyPanel {
    page: OccupancyPage,
    grouping: Grouping,
    grid: Grid,
    /// The people who are listed in the matrix although they have no interaction yet.
    guests: Vec<Actor>,
}

/// The data of each page for one moment, made when it is first needed.
#[derive(Default)]
pub struct OccupancyCache {
    figures: [OnceCell<Rc<GridData>>; 4],
    programmes: OnceCell<Rc<GridData>>,
    stack: OnceCell<Vec<stack::StoreyRow>>,
}

impl OccupancyPanel {
    /// Returns the hint for the status bar.
    pub fn hint(&self) -> &'static str {
        match self.page {
            OccupancyPage::Stack => {
                "Drag a department to another storey, or onto the team that should make way · Esc cancels"
            }
            OccupancyPage::Figures => {
                "Select a row to see its occupancy number and who holds it · vacancy is that of the busiest weekday"
            }
            OccupancyPage::Programmes => {
                "Double-click a cell to edit it · a programme counts the departments within its own"
            }
            OccupancyPage::Interactions => {
                "Click a cell to say how often the two work together · the plan can show these as lines"
            }
        }
    }

    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        if workspace.project().spaces.is_empty() {
            let text =
                "Once there are rooms and people, this shows how full each storey, zone and department is.";
            return widgets::empty_state(ui, "No rooms yet", text, |ui| {
                primary_action(workspace, ui, Action::Import)
            });
        }
        widgets::toolbar(ui, 44.0, |ui| {
            for page in OccupancyPage::ALL {
                if widgets::tab(ui, page.label(), self.page == *page).clicked() {
                    self.page = *page;
                    self.grid = Grid::default();
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(12.0);
                action_button(workspace, ui, Action::ProposeSeating);
                if self.page == OccupancyPage::Stack
                    && ui
                        .button("Restack…")
                        .on_hover_text("Send teams to other storeys, bring each together, or empty storeys")
                        .clicked()
                {
                    workspace.actions.push(Action::BringTeamsTogether);
                }
                if self.page != OccupancyPage::Interactions
                    && (workspace.view.schedule.is_some() || !workspace.project().history.is_empty())
                {
                    timeline::show(workspace, ui);
                }
            });
        });
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
        workspace.refresh();
        match self.page {
            OccupancyPage::Stack => stack::show(workspace, ui),
            OccupancyPage::Figures => figures::show(workspace, ui, &mut self.grouping, &mut self.grid),
            OccupancyPage::Programmes => self.programmes(workspace, ui),
            OccupancyPage::Interactions => matrix::show(workspace, ui, &mut self.guests),
        }
    }

    fn programmes(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let scene = workspace.scene.clone();
        let project = workspace.project().clone();
        widgets::toolbar(ui, 40.0, |ui| {
            let lacking = project.by_name::<Department>().into_iter().filter(|department| {
                project.programmes.iter().all(|other| other.department != department.id)
            });
            let chosen = widgets::drop_down(ui, "Add a programme", "Add a programme for…", 220.0, || {
                lacking.map(|department| (department.id, department.name.clone()))
            });
            if let Some(department) = chosen {
                workspace.add_programme(department);
            }
        });
        let cache = scene.panels.get::<OccupancyCache>();
        let data =
            cache.programmes.get_or_init(|| Rc::new(grid_data(&PROGRAMMES, scene.state(), workspace.today)));
        if data.rows.is_empty() {
            let text = "A programme says what a department needs: heads, seats and area. Add one above, or import a sheet of them.";
            return widgets::empty_state(ui, "No team needs yet", text, |ui| {
                action_button(workspace, ui, Action::Import)
            });
        }
        selection_grid(workspace, ui, &mut self.grid, data, Some(&PROGRAMMES));
    }
}
