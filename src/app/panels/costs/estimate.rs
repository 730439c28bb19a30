//! The rate card, and what the schedule in view costs at those rates.

use std::collections::BTreeSet;

use egui::{Align, Align2, Layout, RichText, ScrollArea, Sense, Ui, vec2};

use super::CostsCache;
use crate::app::actions::action_button;
use crate::app::state::{Action, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, section};
use crate::costing::{Estimate, Funding, Quantities, rate_of, shortfalls};
use crate::model::{Budget, Charge, Currency, Money, Progress, Purpose, ScheduleId, Vocabulary, WorkPlan};
use crate::projection::Projection;
use crate::tables::import::parse_money;

type Shares = Vec<(String, Quantities, Money)>;

pub struct EstimateFigures {
    quantities: Quantities,
    total: Money,
    funding: Option<Funding>,
    waves: Shares,
    wave_numbers: Vec<u32>,
    departments: Shares,
    /// For each kind of furniture: its name, how many unused pieces can serve, and how many are lacking.
    furniture: Vec<(String, usize, usize)>,
}

impl EstimateFigures {
    fn of(projection: &Projection) -> Self {
        let estimate = Estimate::of(projection, None);
        let moves = projection.all_own_moves().filter(|(_, move_)| move_.progress != Progress::Cancelled);
        let wave_numbers: BTreeSet<_> =
            moves.filter_map(|(_, move_)| Some(move_.leg.as_ref()?.wave)).collect();
        Self {
            quantities: estimate.quantities(),
            total: estimate.total(),
            funding: Funding::of(projection),
            waves: estimate.by_wave(),
            wave_numbers: wave_numbers.into_iter().collect(),
            departments: estimate.by_department(),
            furniture: shortfalls(projection)
                .into_iter()
                .map(|shortfall| (shortfall.name, shortfall.covered.len(), shortfall.lacking.len()))
                .collect(),
        }
    }
}

/// The width of each column of figures relative to the mean, so that each holds its title in a narrow window.
const COLUMN_WIDTHS: [f32; 6] = [0.8, 0.8, 0.8, 1.2, 1.3, 1.1];

/// Shows a row with a name and right-aligned figures. `more` adds widgets after them.
fn table_row(ui: &mut Ui, name: &str, figures: &[String], is_heading: bool, more: impl FnOnce(&mut Ui)) {
    let palette = theme::palette(ui.ctx());
    let (font, colour) =
        if is_heading { (theme::strong(11.0), palette.quiet) } else { (theme::regular(13.0), palette.text) };
    let width = ((ui.available_width() - 110.0) / 7.6).min(100.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let figures = figures
            .iter()
            .zip(COLUMN_WIDTHS)
            .map(|(figure, share)| (figure.as_str(), width * share, Align2::RIGHT_CENTER));
        for (text, width, align) in std::iter::once((name, width * 1.6, Align2::LEFT_CENTER)).chain(figures) {
            let (rect, _) = ui.allocate_exact_size(vec2(width, 18.0), Sense::hover());
            widgets::paint_text(ui.painter(), rect, align, text, font.clone(), colour);
        }
        ui.add_space(20.0);
        more(ui);
    });
    ui.add_space(-6.0);
}

fn shares(
    ui: &mut Ui,
    title: &str,
    shares: &Shares,
    currency: &Currency,
    mut more: impl FnMut(&mut Ui, usize),
) {
    section(ui, "", |ui| {
        table_row(
            ui,
            title,
            &Estimate::TITLES.into_iter().chain([currency.code()]).map(str::to_owned).collect::<Vec<_>>(),
            true,
            |_| {},
        );
        for (index, (name, quantities, total)) in shares.iter().enumerate() {
            let figures: Vec<_> =
                quantities.iter().map(f64::to_string).chain([currency.format_number(*total)]).collect();
            table_row(ui, name, &figures, false, |ui| more(ui, index));
        }
        ui.add_space(6.0);
    });
}

fn rate_card(workspace: &mut Workspace, ui: &mut Ui, quantities: Quantities) {
    let project = workspace.project().clone();
    let currency = &project.settings.currency;
    for (charge, quantity) in Charge::ALL.iter().zip(quantities) {
        let rate = rate_of(&project, *charge);
        ui.horizontal(|ui| {
            let cell = |ui: &mut Ui, width: f32, align: Align, text: String| {
                let layout = if align == Align::Min {
                    Layout::left_to_right(Align::Center)
                } else {
                    Layout::right_to_left(Align::Center)
                };
                ui.allocate_ui_with_layout(vec2(width, theme::CONTROL_HEIGHT), layout, |ui| {
                    ui.set_min_width(width);
                    ui.label(text);
                });
            };
            cell(ui, 150.0, Align::Min, charge.label().to_owned());
            cell(ui, 60.0, Align::Max, format!("{quantity} ×"));
            let stored = rate.map(|rate| currency.format_number(rate.amount)).unwrap_or_default();
            match widgets::committing_box(ui, charge.label(), &stored, "No rate", 100.0)
                .map(|text| (!text.is_empty()).then(|| parse_money(&text)))
            {
                None => {}
                Some(None) => workspace.apply("Remove a rate", |edit| {
                    if let Some(rate) = rate {
                        edit.delete(&[rate.id.into()]);
                    }
                }),
                Some(Some(Err(reason))) => workspace.toast_error(reason),
                Some(Some(Ok(amount))) if amount < Money::ZERO => {
                    workspace.toast_error("A rate cannot be negative.")
                }
                Some(Some(Ok(amount))) => workspace.apply("Change a rate", |edit| {
                    let id = edit.new_id();
                    edit.set_rate(*charge, amount, id);
                }),
            }
            cell(
                ui,
                110.0,
                Align::Max,
                rate.map(|rate| currency.format_number(currency.product(rate.amount, quantity)))
                    .unwrap_or_default(),
            );
        });
    }
    ui.horizontal(|ui| {
        ui.weak("All amounts are in");
        let entered = widgets::committing_box(ui, "Currency", currency.code(), "", 60.0);
        match entered.map(Currency::try_from) {
            Some(Ok(currency)) => {
                workspace.edit("Change the currency", |edit| {
                    edit.update_settings(|settings| settings.currency = currency)
                });
            }
            Some(Err(reason)) => workspace.toast_error(reason),
            None => {}
        }
    });
}

/// Shows what the moves cost at today's rates, and how the stored estimate compares with that.
fn headline(workspace: &mut Workspace, ui: &mut Ui, schedule: ScheduleId, moves_cost: Money) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    let currency = &project.settings.currency;
    let total = if project.rates.is_empty() {
        "No rates yet".to_owned()
    } else {
        currency.format_with_code(moves_cost)
    };
    ui.label(RichText::new(total).font(theme::strong(26.0)));
    ui.weak(format!("for the moves of {}, at the rates below", project.name_of(schedule)))
        .on_hover_text("Someone who has to use a spare desk for a few days is moved twice, and costs twice.");
    let Some(costs) = ledger.costs_of(Purpose::Estimate(schedule)) else { return };
    let generated = ledger.generated(project, costs);
    let total = currency.format_with_code(ledger.total(costs));
    let by_hand = ledger.total(costs) - generated;
    let extras = if by_hand == Money::ZERO {
        String::new()
    } else {
        format!(", with {} added by hand", currency.format_with_code(by_hand))
    };
    if widgets::link(ui, &format!("Its estimate is {total}{extras}")).clicked() {
        workspace.show_in_costs(costs.into());
    }
    if generated != moves_cost {
        widgets::callout(
            ui,
            false,
            "The moves or the rates have changed since. Keep it as an estimate again.",
            |_| (),
        );
    }
}

/// Shows which budget pays for the schedule, and whether that is enough.
fn budget(workspace: &mut Workspace, ui: &mut Ui, schedule: ScheduleId, funding: &Funding) {
    let project = workspace.project().clone();
    let name =
        project.budget_of(schedule).map_or("Choose a budget".to_owned(), |budget| project.name_of(budget));
    ui.horizontal(|ui| {
        ui.weak("Paid from");
        let budgets =
            || project.by_name::<Budget>().into_iter().map(|budget| (budget.id, project.name_of(budget.id)));
        if let Some(budget) = widgets::drop_down(ui, "Paid from", &name, 260.0, budgets) {
            workspace.apply("Change the budget", |edit| edit.set_budget(schedule, budget));
        }
        if funding.budget.is_some() {
            ui.label(funding.against_budget(&project));
        }
    });
    if let Some(overrun) = funding.overrun(&project) {
        widgets::callout(ui, false, &overrun, |_| ());
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let cache = derived.panels.get::<CostsCache>();
    let figures = cache.estimate.get_or_init(|| EstimateFigures::of(&derived.projection));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        match workspace.view.schedule {
            Some(schedule) => section(ui, "", |ui| {
                headline(workspace, ui, schedule, figures.total);
                if let Some(funding) = figures.funding.as_ref().filter(|_| !project.budgets.is_empty()) {
                    budget(workspace, ui, schedule, funding);
                }
            }),
            None => {
                section(ui, "", |ui| ui.weak("Once moves are planned, this shows what they cost."));
            }
        }
        section(ui, "Rate card", |ui| rate_card(workspace, ui, figures.quantities));
        if !figures.wave_numbers.is_empty() {
            shares(ui, "By wave", &figures.waves, &project.settings.currency, |ui, index| {
                let Some((wave, schedule)) = figures.wave_numbers.get(index).zip(workspace.view.schedule)
                else {
                    return;
                };
                let covers = |plan: WorkPlan| {
                    project.is_within(schedule, plan.schedule) && plan.wave.is_none_or(|own| own == *wave)
                };
                match project.orders.iter().find(|order| order.plan().is_some_and(covers)) {
                    Some(order) if widgets::link(ui, &format!("On {}", order.number)).clicked() => {
                        workspace.show_in_costs(order.id.into());
                    }
                    None if widgets::link(ui, &format!("Order wave {wave}")).clicked() => {
                        workspace.order_work(Some(*wave))
                    }
                    _ => {}
                }
            });
        }
        if !figures.departments.is_empty() {
            shares(ui, "By department", &figures.departments, &project.settings.currency, |_, _| {});
        }
        if !figures.furniture.is_empty() {
            section(ui, "", |ui| {
                table_row(
                    ui,
                    "New furniture",
                    &["Needed", "Unused", "To order"].map(str::to_owned),
                    true,
                    |_| {},
                );
                for (name, unused, lacking) in &figures.furniture {
                    table_row(
                        ui,
                        name,
                        &[unused + lacking, *unused, *lacking].map(|count| count.to_string()),
                        false,
                        |_| {},
                    );
                }
                ui.add_space(8.0);
                action_button(workspace, ui, Action::OrderFurniture);
            });
        }
    });
}
