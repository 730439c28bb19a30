//! Area, seats, occupants and vacancy by building, storey, zone or department.

use std::rc::Rc;

use egui::{Align, Layout, Ui};

use super::OccupancyCache;
use crate::app::actions::action_button;
use crate::app::panels::grid::selection_grid;
use crate::app::state::{Action, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{Area, Building, Department, Object, Units, Vocabulary, Zone, vocabulary};
use crate::occupancy::{Share, Usage};
use crate::projection::State;
use crate::tables::{CellFormat, OCCUPANCY, Value};

vocabulary! {
    #[derive(Copy, Default)]
    Grouping {
        Building = "building" "Building",
        #[default]
        Storey = "storey" "Storey",
        Zone = "zone" "Zone",
        Department = "department" "Department",
    }
}

fn figures(state: State<'_>, shares: &[Share], grouping: Grouping) -> GridData {
    let project = state.project();
    let (per_m2, area, per_head) = match project.settings.units {
        Units::Metric => (1.0, "Area (m²)", "m² a head"),
        Units::Imperial => (Units::FOOT_M.powi(-2), "Area (ft²)", "ft² a head"),
    };
    let of_area = |area: Area| {
        let design = state.headcount(area).design.map(Value::from).unwrap_or_default();
        (Object::from(area), state.area_label(area), state.usage_of(area), design)
    };
    let of_department = |department: &Department| {
        let usage = state.usage_of_department(shares, department.id);
        let programme = project.programmes.iter().find(|programme| programme.department == department.id);
        let verdict = programme.map(|programme| usage.verdict(programme, project.settings.units));
        (department.id.into(), department.name.clone(), usage, verdict.into())
    };
    let mut groups: Vec<(Object, String, Usage, Value)> = match grouping {
        Grouping::Building => {
            project.by_name::<Building>().iter().map(|record| of_area(Area::Building(record.id))).collect()
        }
        Grouping::Storey => {
            project.storeys_in_order().iter().rev().map(|record| of_area(Area::Storey(record.id))).collect()
        }
        Grouping::Zone => {
            project.by_name::<Zone>().iter().map(|record| of_area(Area::Zone(record.id))).collect()
        }
        Grouping::Department => project.by_name().into_iter().map(of_department).collect(),
    };
    if grouping == Grouping::Department
        && let Some(building) = project.buildings.iter().next()
    {
        let rest = Usage::of(shares.iter().filter(|share| share.department.is_none()));
        if rest != Usage::default() {
            groups.push((building.id.into(), "No department".to_owned(), rest, Value::Empty));
        }
    }
    let tenths = |figure: f64| Value::from((figure * 10.0).round() / 10.0);
    let row = |(object, name, usage, last): (Object, String, Usage, Value)| {
        let vacancy = (usage.seats > 0.0).then(|| (usage.vacant / usage.seats * 100.0).round());
        let values = vec![
            name.into(),
            (usage.area_m2 * per_m2).round().into(),
            tenths(usage.seats),
            usage.occupants.into(),
            usage.peak_label().into(),
            usage.vacant.into(),
            vacancy.into(),
            usage.area_per_head_m2().map(|each_m2| tenths(each_m2 * per_m2)).into(),
            last,
        ];
        (object, values)
    };
    let last = if grouping == Grouping::Department { "Programme" } else { "Designed for" };
    let titles =
        [grouping.label(), area, "Seats", "Occupants", "Peak day", "Vacant", "Vacant (%)", per_head, last];
    let mut data = GridData::new(&titles, groups.into_iter().map(row));
    for column in [1, 2, 3, 5, 6, 7] {
        data.columns[column].format = CellFormat::Count;
    }
    data
}

/// Words the figures of the whole project. Zones may overlap, so these are not always the sums of the rows.
fn totals(usage: &Usage, units: Units) -> String {
    let share = if usage.seats > 0.0 {
        format!(" ({:.0}%)", usage.vacant / usage.seats * 100.0)
    } else {
        String::new()
    };
    let each = usage
        .area_per_head_m2()
        .map(|each_m2| format!(" · {} a head", units.area(each_m2)))
        .unwrap_or_default();
    format!(
        "In all: {} · {:.0} seats · {} occupants · {} vacant{share}{each}",
        units.area(usage.area_m2),
        usage.seats,
        usage.occupants,
        usage.vacant
    )
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, grouping: &mut Grouping, grid: &mut Grid) {
    let scene = workspace.scene.clone();
    let accent = theme::palette(ui.ctx()).accent;
    widgets::toolbar(ui, 44.0, |ui| {
        let choices: Vec<_> = Grouping::ALL.iter().map(|grouping| (grouping.label(), accent)).collect();
        if let Some(index) = widgets::segmented(ui, &choices, *grouping as usize, 100.0) {
            *grouping = Grouping::ALL[index];
            *grid = Default::default();
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(12.0);
            action_button(workspace, ui, Action::ExportTable(&OCCUPANCY));
        });
    });
    let grouping = *grouping;
    let cache = scene.panels.get::<OccupancyCache>();

    let data = cache.figures[grouping as usize]
        .get_or_init(|| Rc::new(figures(scene.state(), scene.shares(), grouping)));
    if data.rows.is_empty() {
        let text = "Select rooms on the plan, and choose More › Make a zone, or Make a fire compartment.";
        return widgets::empty_state(ui, "No zones yet", text, |_| {});
    }
    let frame = theme::palette(ui.ctx()).panel_frame(egui::Margin::symmetric(12, 8));
    egui::Panel::bottom("totals").resizable(false).frame(frame).show(ui, |ui| {
        ui.strong(totals(&Usage::of(scene.shares().iter()), workspace.project().settings.units));
    });
    selection_grid(workspace, ui, grid, data, None);
}
