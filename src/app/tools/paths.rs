//! The tools that collect points: rooms, walls, splitting, measuring, and fitting a picture.

use egui::{Event, Key, Modifiers};
use glam::{DVec2, dvec2};

use super::{Overlay, Pointer, Tool};
use crate::app::App;
use crate::app::dialogs::NamePrompt;
use crate::app::dropping::Tip;
use crate::edit::{Outcome, Refusal, checked_ring};
use crate::geometry::{Bounds, Outline, Segment, Snap, crosses_itself};
use crate::model::{StoreyId, UnderlayId};

pub(super) fn handle(app: &mut App, pointer: &Pointer, storey: StoreyId) -> Overlay {
    let tool = app.view.tools.tool;
    let scene = app.scene.clone();
    let snap = |point: DVec2, path: &[DVec2]| match tool {
        Tool::ScalePicture(_) | Tool::LevelPicture(_) => (point, Snap::Free),
        Tool::MovePicture(_) if path.is_empty() => (point, Snap::Free),
        Tool::Rectangle => pointer.snap(point, scene.snap_lines(), &[]),
        _ => pointer.snap(point, scene.snap_lines(), path),
    };
    let tools = &mut app.view.tools;
    if let Some(start) = pointer.dragged_from.filter(|_| tools.points.is_empty()) {
        tools.points.push(snap(start, &[]).0);
    }
    let snapped = pointer.at.map(|at| snap(at, &tools.points));
    let next = snapped.map(|(point, _)| point);
    if let Some(point) = next.filter(|_| pointer.is_clicked) {
        add_point(app, storey, point, pointer.reach_m / 2.0);
    } else if pointer.is_right_clicked && !tools.points.is_empty() {
        finish(app, storey);
    } else if !tools.points.is_empty() && super::has_keyboard(app) {
        take_keys(app, storey, next);
    }
    Overlay { snap: snapped, ..preview(app, next) }
}

fn add_point(app: &mut App, storey: StoreyId, point: DVec2, same_m: f64) {
    let tools = &mut app.view.tools;
    let is_at = |other: Option<&DVec2>| other.is_some_and(|other| other.distance(point) <= same_m);
    let is_repeat = is_at(tools.points.last());
    let closes = tools.points.len() > 2 && is_at(tools.points.first());
    let is_chain = matches!(tools.tool, Tool::Polygon | Tool::Wall | Tool::Measure);
    let point = if closes { tools.points[0] } else { point };
    tools.points.extend((!is_repeat).then_some(point));
    tools.typed.clear();
    if if is_chain { closes || (is_repeat && tools.points.len() > 1) } else { tools.points.len() == 2 } {
        finish(app, storey);
    }
}

fn take_keys(app: &mut App, storey: StoreyId, towards: Option<DVec2>) {
    let ctx = app.ctx.clone();
    let tools = &mut app.view.tools;
    for event in ctx.input(|input| input.events.clone()) {
        let begins = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if let Event::Text(text) = event
            && tools.tool.takes_lengths()
            && (tools.is_typing() || begins(&text))
        {
            tools.typed.push_str(&text);
        }
    }
    let is_pressed = |key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    if is_pressed(Key::Backspace) && tools.typed.pop().is_none() {
        tools.points.pop();
    }
    if is_pressed(Key::Enter) {
        match typed_point(app, towards) {
            Some(Ok(point)) => add_point(app, storey, point, 1e-3),
            Some(Err(reason)) => app.toast_error(reason),
            None => finish(app, storey),
        }
    }
}

/// Where the typed length, or a rectangle's typed size, leads in the direction of the pointer.
fn typed_point(app: &App, towards: Option<DVec2>) -> Option<Result<DVec2, String>> {
    let tools = &app.view.tools;
    let units = app.project().settings.units;
    let from = *tools.points.last().filter(|_| tools.is_typing())?;
    let heading = towards.map_or(DVec2::X, |towards| (towards - from).normalize_or(DVec2::X));
    let offset = match tools.typed.split_once(['x', 'X', '×', '*', ';']) {
        _ if tools.tool != Tool::Rectangle => {
            units.parse_length(&tools.typed).map(|length_m| heading * length_m)
        }
        Some((width, depth)) => units
            .parse_length(width)
            .and_then(|width_m| Ok(dvec2(width_m, units.parse_length(depth)?) * heading.signum())),
        None => Err("Type the width and the depth, like 4 x 3.".to_owned()),
    };
    Some(offset.map(|offset| from + offset))
}

fn preview(app: &App, pointer: Option<DVec2>) -> Overlay {
    let tools = &app.view.tools;
    let units = app.project().settings.units;
    let next =
        typed_point(app, pointer).and_then(Result::ok).or(pointer).filter(|_| !tools.points.is_empty());
    let mut path: Vec<_> = tools.points.iter().copied().chain(next).collect();
    path.dedup();
    if tools.points.is_empty() {
        path.clone_from(&tools.measured);
    }
    let mut overlay = Overlay::default();
    let (title, detail) = match (tools.tool, &path[..]) {
        (_, [] | [_]) => (String::new(), String::new()),
        (Tool::Rectangle, &[from, to]) => {
            let bounds = Bounds::between(from, to);
            overlay.areas.push(bounds.into());
            path.clear();
            (units.size(bounds.size()), units.area(bounds.size().element_product()))
        }
        (Tool::Polygon, [_, _, _, ..]) => {
            let outline = Outline::ring(path.iter().copied());
            let is_crossed = path.first() != path.last() && crosses_itself(&path);
            let title = if is_crossed { "Crosses itself".to_owned() } else { units.area(outline.area_m2()) };
            if is_crossed { &mut overlay.misfits } else { &mut overlay.areas }.push(outline);
            (title, String::new())
        }
        (Tool::Measure, _) => (measurement(app, &path), String::new()),
        (Tool::Wall, _) => {
            overlay.areas.extend(
                Segment::of_path(&path).map(|stretch| Outline::ring(stretch.thickened(tools.wall_m / 2.0))),
            );
            (String::new(), String::new())
        }
        (Tool::MovePicture(id), &[from, to]) => {
            let picture = app.project().get(id).and_then(|underlay| underlay.picture());
            overlay.areas.extend(picture.map(|picture| picture.outline().mapped(|point| point + to - from)));
            (String::new(), String::new())
        }
        _ => (String::new(), String::new()),
    };
    let (title, detail) = if tools.is_typing() {
        (format!("{}|", tools.typed), "Enter takes it".to_owned())
    } else {
        (title, detail)
    };
    Overlay { path, tip: (!title.is_empty()).then_some(Tip { title, detail, is_refusal: false }), ..overlay }
}

/// The length of a path and, if it is closed, its area.
fn measurement(app: &App, path: &[DVec2]) -> String {
    let units = app.project().settings.units;
    let length = units.length(Segment::of_path(path).map(Segment::length).sum());
    match path {
        [first, _, _, .., last] if first == last => {
            format!("{length} around {}", units.area(Outline::ring(path.iter().copied()).area_m2()))
        }
        _ => length,
    }
}

fn finish(app: &mut App, storey: StoreyId) {
    let points = std::mem::take(&mut app.view.tools.points);
    let thickness_m = app.view.tools.wall_m;
    app.view.tools.abort();
    let ring = |corners: Vec<DVec2>| checked_ring(corners).map(Outline::ring);
    match (app.view.tools.tool, &points[..]) {
        (Tool::Rectangle, &[from, to]) => {
            make_room(app, storey, ring(Bounds::between(from, to).corners().to_vec()))
        }
        (Tool::Polygon, _) => {
            let outline = ring(points.clone());
            // After a refusal the corners stay, to be taken back one by one.
            if outline.is_err() && points.len() > 3 {
                app.view.tools.points =
                    points[..points.len() - usize::from(points.first() == points.last())].to_vec();
            }
            make_room(app, storey, outline);
        }
        (Tool::Wall, _) => _ = app.edit("Draw walls", |edit| edit.draw_walls(storey, &points, thickness_m)),
        (Tool::Split, &[from, to]) => {
            let parts = app.edit("Split a room", |edit| edit.split_room(storey, [from, to]));
            if let Some(parts) = parts {
                app.select(parts.last().copied());
            }
        }
        (Tool::Measure, [_, _, ..]) => {
            app.toast(measurement(app, &points));
            app.view.tools.measured = points;
        }
        (Tool::LevelPicture(id), &[from, to]) => {
            app.apply("Straighten the picture", |edit| edit.level_picture(id, Segment(from, to)));
            app.use_tool(Tool::Select);
        }
        (Tool::ScalePicture(id), &[from, to]) => ask_for_length(app, id, Segment(from, to)),
        (Tool::MovePicture(id), &[from, to]) => app.apply("Move the picture", |edit| {
            edit.change_picture(id, |picture| {
                picture.pose = picture.pose.at(picture.pose.position() + to - from)
            });
        }),
        _ => {}
    }
}

fn ask_for_length(app: &mut App, picture: UnderlayId, measured: Segment) {
    let shown = app.project().settings.units.length(measured.length());
    let prompt = NamePrompt::new("How long is that really?", "Set the scale", &shown, move |app, text| {
        let length_m = app.project().settings.units.parse_length(text).map_err(Refusal)?;
        app.try_edit("Set the scale", |edit| edit.scale_picture(picture, measured, length_m))?;
        app.use_tool(Tool::Select);
        app.view.canvas.fit();
        Ok(())
    });
    app.open_dialog(prompt.explained("Type a length such as 12.5 m or 41' 6\"."));
}

fn make_room(app: &mut App, storey: StoreyId, outline: Outcome<Outline>) {
    let target = app.view.tools.outline_for;
    let name =
        target.map_or("Draw a room".to_owned(), |room| format!("Draw {}", app.project().name_of(room)));
    if let Some(room) = app.edit(&name, |edit| edit.draw_room(storey, &outline?, target)) {
        app.select([room]);
        if target.is_some() {
            app.use_tool(Tool::Select);
        }
    }
}

pub(super) fn enclose(app: &mut App, pointer: &Pointer, storey: StoreyId) -> Overlay {
    if let Some(point) = pointer.at.filter(|_| pointer.is_clicked) {
        let floor = app.scene.state().floor_around(storey, point).map_err(Refusal);
        make_room(app, storey, floor);
    }
    Overlay::default()
}
