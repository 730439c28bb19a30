//! The Occupancy view: figures, the stack of storeys, programmes and interactions.

mod figures;
mod matrix;
mod stack;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Ui};

use self::figures::Grouping;
use super::{action_button, primary_action, registers, timeline};
use crate::app::actions::Action;
use crate::app::widgets::{self, Grid, GridData};
use crate::app::{App, theme};
use crate::model::{Actor, Department, Vocabulary, vocabulary};
use crate::tables::{PROGRAMMES, Table};

vocabulary! {
    #[derive(Copy, Default)]
    Part {
        #[default]
        Stack = "stack" "Stack",
        Figures = "figures" "Figures",
        Programmes = "programmes" "Programmes",
        Interactions = "interactions" "Interactions",
    }
}

#[derive(Default)]
pub struct OccupancyView {
    part: Part,
    grouping: Grouping,
    grid: Grid,
    drag: Option<stack::Drag>,
    /// In the matrix, although they have no interaction yet.
    guests: Vec<Actor>,
}

/// What the parts show for one moment, each made when it is first needed.
#[derive(Default)]
pub struct OccupancyData {
    figures: [OnceCell<Rc<GridData>>; 4],
    programmes: OnceCell<Rc<GridData>>,
    stack: OnceCell<Vec<stack::Row>>,
}

impl OccupancyView {
    pub fn hint(&self) -> &'static str {
        match self.part {
            Part::Stack => "Drag a department's block to another storey to plan its moves · Esc cancels",
            Part::Figures => {
                "Select a row to see its occupancy number and who holds it · vacancy is that of the busiest weekday"
            }
            Part::Programmes => {
                "Double-click a cell to edit it · a programme counts the departments within its own"
            }
            Part::Interactions => {
                "Click a cell to say how often the two work together · the plan can show these as lines"
            }
        }
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    if app.project().spaces.is_empty() {
        let text =
            "Once there are rooms and people, this shows how full each storey, zone and department is.";
        return widgets::empty_state(ui, "No rooms yet", text, |ui| primary_action(app, ui, Action::Import));
    }
    widgets::toolbar(ui, 44.0, |ui| {
        for part in Part::ALL {
            if widgets::tab(ui, part.label(), app.view.occupancy.part == *part).clicked() {
                app.view.occupancy.part = *part;
                app.view.occupancy.grid = Grid::default();
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(12.0);
            action_button(app, ui, Action::ProposeSeating);
            if app.view.occupancy.part != Part::Interactions
                && (app.view.schedule.is_some() || !app.project().history.is_empty())
            {
                timeline::show(app, ui);
            }
        });
    });
    ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
    app.refresh();
    match app.view.occupancy.part {
        Part::Stack => stack::show(app, ui),
        Part::Figures => figures::show(app, ui),
        Part::Programmes => programmes(app, ui),
        Part::Interactions => matrix::show(app, ui),
    }
}

fn show_grid(app: &mut App, ui: &mut Ui, data: &Rc<GridData>, table: Option<&'static Table>) {
    super::selection_grid(app, ui, data, table, |view| &mut view.occupancy.grid);
}

fn programmes(app: &mut App, ui: &mut Ui) {
    let scene = app.scene.clone();
    let project = app.project().clone();
    widgets::toolbar(ui, 40.0, |ui| {
        let lacking = project
            .by_name::<Department>()
            .into_iter()
            .filter(|it| project.programmes.iter().all(|other| other.department != it.id));
        let chosen = widgets::drop_down(ui, "Add a programme", "Add a programme for…", 220.0, || {
            lacking.map(|it| (it.id, it.name.clone()))
        });
        if let Some(department) = chosen {
            app.add_programme(department);
        }
    });
    let data = scene
        .occupancy
        .programmes
        .get_or_init(|| Rc::new(registers::grid_data(&PROGRAMMES, scene.state(), app.today)));
    if data.rows.is_empty() {
        let text = "A programme says what a department needs: heads, seats and area. Add one above, or import a sheet of them.";
        return widgets::empty_state(ui, "No programmes yet", text, |ui| {
            action_button(app, ui, Action::Import)
        });
    }
    show_grid(app, ui, data, Some(&PROGRAMMES));
}
