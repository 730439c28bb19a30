//! The sections that a space, zone, storey and building share: how full it is, its occupancy number, and who holds it.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use egui::{Ui, vec2};

use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, text_field};
use crate::model::{Area, OccupancyNumber, OccupantType, Vocabulary};
use crate::occupancy::{Headcount, Usage};

/// The figures of the selected area. They are cached while it stays selected, since its way out is costly to find.
pub struct AreaFigures {
    area: Area,
    usage: Usage,
    count: Headcount,
    cumulative: OnceCell<(u32, Option<u32>)>,
}

pub fn sections(workspace: &mut Workspace, ui: &mut Ui, area: Area) {
    let scene = workspace.scene.clone();
    let units = workspace.project().settings.units;
    let cache = scene.panels.get::<Cell<Option<Rc<AreaFigures>>>>();
    let known = cache.take().filter(|figures| figures.area == area);
    let figures = known.unwrap_or_else(|| {
        Rc::new(AreaFigures {
            area,
            usage: scene.state().usage_of(area),
            count: scene.state().headcount(area),
            cumulative: Default::default(),
        })
    });
    cache.set(Some(figures.clone()));
    let usage = &figures.usage;
    folded_section(ui, "Occupancy", !matches!(area, Area::Space(_)), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        fact(ui, "Area", &units.area(usage.area_m2));
        fact(ui, "Seats", &format!("{:.0}, of which {} free", usage.seats, usage.vacant));
        fact(ui, "Occupants", &usage.occupants.to_string());
        fact(ui, "Peak day", &usage.peak_label());
        if let Some(each_m2) = usage.area_per_head_m2() {
            fact(ui, "Area a person", &units.area(each_m2));
        }
    });
    let stored = workspace.project().get(OccupancyNumber::id_of(area)).cloned();
    folded_section(ui, "How many it is designed for", stored.is_some(), |ui| {
        number(workspace, ui, &stored.unwrap_or_else(|| OccupancyNumber::blank(area)), &figures);
    });
    let is_held = workspace.project().holdings.iter().any(|holding| holding.area == area);
    folded_section(ui, "Tenants and owners", is_held, |ui| holdings(workspace, ui, area));
}

/// Shows a label, a box for the design figure, and the actual figure. Returns the text that was entered.
fn design_and_actual(
    ui: &mut Ui,
    label: &str,
    design: Option<String>,
    hint: &str,
    actual: &str,
) -> Option<String> {
    widgets::labelled(ui, label, |ui| {
        let entered = widgets::committing_box(
            ui,
            &format!("{label}, by design"),
            &design.unwrap_or_default(),
            hint,
            80.0,
        );
        ui.label(actual);
        entered
    })
}

fn number(workspace: &mut Workspace, ui: &mut Ui, stored: &OccupancyNumber, figures: &AreaFigures) {
    let mut number = stored.clone();
    let count = &figures.count;
    let text = |figure: Option<u32>| figure.map(|figure| figure.to_string());
    let columns = |ui: &mut Ui, label: &str, design: &str, actual: &str| {
        widgets::labelled(ui, label, |ui| {
            ui.allocate_ui(vec2(80.0, 20.0), |ui| {
                ui.set_width(80.0);
                ui.weak(design)
            });
            ui.weak(actual);
        });
    };
    columns(ui, "", "By design", "Actual");
    let derived = text(count.design).unwrap_or_default();
    for (label, field, hint, actual) in [
        ("People", &mut number.design, derived.as_str(), count.actual()),
        ("Residents", &mut number.design_residents, "", count.residents),
        ("Visitors", &mut number.design_visitors, "", count.visitors),
    ] {
        let entered = design_and_actual(ui, label, text(*field), hint, &actual.to_string());
        *field =
            workspace.ok_or_toast(entered.map(|text| widgets::parse_count(label, &text))).unwrap_or(*field);
    }
    let assisted = count.assisted_percent.map(|percent| format!("{percent:.0}%")).unwrap_or_default();
    let entered = design_and_actual(
        ui,
        "Need help",
        stored.design_assisted_percent.map(|percent| format!("{percent}%")),
        "%",
        &assisted,
    );
    number.design_assisted_percent = workspace
        .ok_or_toast(entered.map(|text| widgets::parse_amount(&text, "%", 0.0..=100.0)))
        .unwrap_or(stored.design_assisted_percent);
    let (actual, design) =
        *figures.cumulative.get_or_init(|| workspace.scene.state().cumulative(stored.area));
    columns(ui, "Escaping", &text(design).unwrap_or_default(), &actual.to_string());
    ui.label(
        egui::RichText::new("Escaping counts everyone whose way out leads through here.").size(11.5).weak(),
    );

    number.rate_m2 =
        workspace.area_field(ui, "Area each", stored.rate_m2, 0.1..=10_000.0).unwrap_or(stored.rate_m2);
    number.visitors = workspace
        .ok_or_toast(widgets::count_field(ui, "Usual guests", stored.visitors, "Visitors on a usual day"))
        .unwrap_or(stored.visitors);
    ui.push_id("types", |ui| {
        number.resident_type =
            choice_field(ui, "Residents are", Some(&stored.resident_type)).unwrap_or(stored.resident_type);
        number.visitor_type =
            choice_field(ui, "Visitors are", Some(&stored.visitor_type)).unwrap_or(stored.visitor_type);
    });
    if number != *stored {
        workspace.apply("Change the occupancy number", |edit| {
            edit.change_occupancy_number(stored.area, |old| *old = number)
        });
    }
}

fn holdings(workspace: &mut Workspace, ui: &mut Ui, area: Area) {
    let project = workspace.project().clone();
    for holding in project.holdings.iter().filter(|holding| holding.area == area) {
        ui.push_id(holding.id, |ui| {
            if widgets::removable(ui, "Occupant", &project.name_of(holding.actor)) {
                workspace.apply("Remove an occupant", |edit| {
                    edit.delete(&[holding.id.into()]);
                });
            }
            let own = OccupantType::UserDefined("Other".to_owned());
            let roles =
                || OccupantType::ALL.iter().chain([&own]).map(|role| (role.clone(), role.label().to_owned()));
            let mut role = widgets::pick_field(ui, "As", holding.role.label(), roles);
            if let OccupantType::UserDefined(label) = &holding.role {
                role = text_field(ui, "Called", label, "").map(OccupantType::UserDefined).or(role);
            }
            workspace.set("occupant's role", &[holding.id], role, |holding, role| holding.role = role);
            workspace.set(
                "weekdays",
                &[holding.id],
                widgets::weekdays_field(ui, "On", holding.weekdays),
                |holding, days| holding.weekdays = days,
            );
        });
    }
    if let Some(actor) =
        text_field(ui, "Add", "", "A person or department").and_then(|text| workspace.actor_named(&text))
    {
        workspace.apply("Add an occupant", |edit| edit.add_holding(actor, area, OccupantType::Tenant));
    }
}
