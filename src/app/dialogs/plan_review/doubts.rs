//! Steps through what is doubtful on a plan, and shows the chosen room with the means to mend it.

use egui::{RichText, Ui};
use glam::DVec2;
use lucide_icons::Icon;

use super::gestures::{Gestures, ReviewTool};
use super::review::Review;
use crate::app::ui::{theme, widgets};
use crate::exchange::plan::Query;
use crate::geometry::Bounds;
use crate::model::Units;
use crate::recognition::Mend;
use crate::text::counted;

impl Review {
    /// Returns the place of the chosen room or number among the queries.
    fn place_among(&self, queries: &[Query]) -> Option<usize> {
        let at = self.chosen?;
        let room = self.plan().recognised.reading.room_at(at);
        queries.iter().position(|query| query.room.map_or(query.at == at, |own| Some(own) == room))
    }

    /// Chooses the query at `place`. Once a plan has none left, it goes on to the next plan that has.
    fn go_to(&mut self, place: usize, units: Units) {
        let has_queries = |index: &usize| {
            let plan = &self.set.plans[*index];
            (plan.is_wanted || *index == self.shown()) && plan.recognised.reading.query_count() > 0
        };
        let index = (self.shown()..self.set.plans.len()).chain(0..self.shown()).find(has_queries);
        self.chosen = None;
        let Some(index) = index else { return };
        let place = if index == self.shown() { place } else { 0 };
        self.show_plan(index);
        let queries = self.plan().queries(units);
        let query = &queries[place % queries.len()];
        let room = query.room.map(|room| self.plan().recognised.reading.rooms[room].bounds());
        (self.chosen, self.focus) =
            (Some(query.at), Some(room.unwrap_or(Bounds::around(query.at, DVec2::splat(3.0)))));
    }
}

/// Shows the count of queries, with buttons to step through them.
fn stepper(ui: &mut Ui, review: &mut Review, place: Option<usize>, count: usize, units: Units) {
    let elsewhere = review.set.wanted().map(|plan| plan.recognised.reading.query_count()).sum::<usize>();
    let text = match (place, count) {
        (Some(place), _) => format!("To check: {} of {count}", place + 1),
        (None, 0) if elsewhere == 0 => {
            return drop(ui.colored_label(theme::palette(ui.ctx()).done, "Nothing is left to check."));
        }
        (None, 0) => format!("{} on other pages", counted(elsewhere, "room to check", "rooms to check")),
        (None, _) => counted(count, "room to check", "rooms to check"),
    };
    let buttons = |ui: &mut Ui| match place {
        None => widgets::primary_button(ui, "Step through").clicked().then_some(0),
        Some(place) => {
            let is_next = widgets::icon_button(ui, Icon::ChevronRight, "Next to check").clicked();
            let is_back = widgets::icon_button(ui, Icon::ChevronLeft, "Previous to check").clicked();
            (is_next || is_back).then_some(if is_next { place + 1 } else { place + count - 1 })
        }
    };
    if let (_, Some(next)) =
        egui::Sides::new().height(26.0).show(ui, |ui| ui.label(RichText::new(text).strong()), buttons)
    {
        review.go_to(next, units);
    }
}

/// Shows the chosen room's number and name, and returns the mend that a change to them makes.
fn room_fields(ui: &mut Ui, review: &Review, at: DVec2, units: Units) -> Option<Mend> {
    let reading = &review.plan().recognised.reading;
    let room = &reading.rooms[reading.room_at(at)?];
    // A draft that is being typed must not pass to the next room that is chosen.
    let fields = ui.push_id(at.to_array().map(f64::to_bits), |ui| {
        let number = widgets::text_field(ui, "Number", &room.number, "None yet")
            .map(|number| Mend::Number(at, number));
        widgets::text_field(ui, "Name", &room.name, "").map(|name| Mend::Name(at, name)).or(number)
    });
    widgets::fact(ui, "Area", &units.area(room.outline.area_m2()));
    fields.inner
}

pub fn show(ui: &mut Ui, review: &mut Review, units: Units, gestures: &mut Gestures) {
    ui.separator();
    let queries = review.plan().queries(units);
    let place = review.place_among(&queries);
    let chosen = review.chosen;
    stepper(ui, review, place, queries.len(), units);
    let Some(at) = chosen.filter(|_| review.chosen == chosen) else {
        return drop(ui.weak("Click any room to renumber, name or discard it. Grey rooms have no number."));
    };
    let query = place.map(|place| &queries[place]);
    let is_stray = query.is_some_and(|query| query.room.is_none());
    let is_desk = !is_stray && query.is_none() && review.plan().recognised.reading.desk_at(at).is_some();
    if !is_stray && !is_desk && review.plan().recognised.reading.room_at(at).is_none() {
        return;
    }
    if let Some(query) = query {
        // The buttons stay in one place from doubt to doubt, whether the text takes one line or three.
        ui.vertical(|ui| {
            ui.set_min_height(76.0);
            widgets::callout(ui, false, &format!("{}: {}", query.title, query.text), |_| ());
        });
    }
    if !is_stray
        && !is_desk
        && let Some(mend) = room_fields(ui, review, at, units)
    {
        review.mend(&mend);
    }
    let mut settled = None;
    ui.horizontal_wrapped(|ui| {
        if query.is_some() && !is_stray && widgets::primary_button(ui, "It is right").clicked() {
            settled = Some(Mend::Accept(at));
        }
        if is_stray && widgets::primary_button(ui, "Draw its room").clicked() {
            gestures.pick(ReviewTool::Add);
        }
        if query.is_some()
            && !is_stray
            && ui.button("Merge…").on_hover_text("Click this room, and then its other part").clicked()
        {
            gestures.pick(ReviewTool::Merge);
        }
        if ui.button(if is_desk { "Discard this desk" } else { "Discard" }).clicked() {
            settled = Some(if is_desk { Mend::DiscardDesk(at) } else { Mend::Discard(at) });
        }
    });
    if settled.is_some_and(|mend| review.mend(&mend)) {
        review.chosen = None;
        place.inspect(|place| review.go_to(*place, units));
    }
    if queries.len() > 1
        && query.is_some()
        && widgets::link(ui, "The rest of this plan is right too").clicked()
    {
        review.mend(&Mend::AcceptAll);
        review.go_to(0, units);
    }
}
