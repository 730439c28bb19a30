//! What the pointer does on the plan: hover, click, box selection, and the start and target of a drag.

use egui::{CursorIcon, Key, PointerButton, Pos2, Rect, Response, Ui};
use glam::DVec2;

use crate::app::actions::selection_menu;
use crate::app::state::{Action, Drag, Workspace};
use crate::model::{Element, Object, Person, Space, SpaceId, Subject};
use crate::moves::{DragPayload, DropTarget, DropVerdict};

/// How far, in points, the pointer may be from a thin or tiny object and still hit it.
const HIT_SLACK: f64 = 4.0;

/// The pointer's state in this frame, as the painter needs it.
#[derive(Default)]
pub struct Pointing {
    pub hovered: Option<Object>,
    pub selection_box: Option<Rect>,
    /// While dragging: the point and space under the pointer, and what a drop there would do.
    pub aim: Option<(DVec2, SpaceId, DropVerdict)>,
}

/// The object under the pointer, and whether it was hit by its room label.
#[derive(Clone, Copy)]
struct PlanHit {
    object: Object,
    is_label: bool,
}

/// Returns the object under `pointer`. People come first, then move numbers, labels, elements, walls and spaces.
fn hit_test(workspace: &Workspace, pointer: Pos2) -> Option<PlanHit> {
    let canvas = &workspace.view.canvas;
    let drawing = &workspace.scene.drawing;
    let point = canvas.camera.world_from_screen(pointer);
    let slack_m = HIT_SLACK / canvas.camera.points_per_m;
    let person = drawing.person_at(point, slack_m).map(Object::from);
    let badge = canvas.badges.iter().rfind(|(_, rect)| rect.contains(pointer)).map(|(move_id, _)| *move_id);
    let label = canvas
        .labels
        .iter()
        .find(|(_, rect)| rect.contains(pointer))
        .map(|(room, _)| PlanHit { object: (*room).into(), is_label: true });
    let beneath = || {
        let wall = || drawing.wall_at(point, slack_m / 2.0).filter(|_| !workspace.view.is_planning());
        drawing
            .element_at(point, slack_m)
            .or_else(wall)
            .map(Object::from)
            .or(drawing.space_at(point).map(Object::from))
    };
    let plain = |object| PlanHit { object, is_label: false };
    // A team's tag, and a note, lie over the people.
    let team = badge.filter(|object| matches!(object, Object::Department(_) | Object::Note(_)));
    team.or(person).or(badge).map(plain).or(label).or_else(|| beneath().map(plain))
}

/// Handles this frame's pointer input on the plan, and returns what the painter should highlight.
pub fn handle(workspace: &mut Workspace, ui: &Ui, response: &Response, is_panning: bool) -> Pointing {
    let (pointer, origin, modifiers) =
        ui.input(|input| (input.pointer.latest_pos(), input.pointer.press_origin(), input.modifiers));
    let extends_selection = modifiers.shift || modifiers.command;
    let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
    let under = pointer.filter(|_| response.contains_pointer());
    let mut pointing = Pointing::default();

    if let Some(origin) = origin
        && response.drag_started_by(PointerButton::Primary)
        && !is_panning
    {
        match hit_test(workspace, origin)
            .filter(|_| !extends_selection)
            .and_then(|hit| pick_up(workspace, hit, origin))
        {
            Some(drag) => workspace.drag = Some(drag),
            None => workspace.view.canvas.box_start = Some(origin),
        }
    }
    if workspace.drag.is_some() {
        pointing.aim = under.and_then(|pointer| aim(workspace, pointer));
    } else if let Some(start) = workspace.view.canvas.box_start.take() {
        let area = pointer.filter(|_| !is_escaped).map(|pointer| Rect::from_two_pos(start, pointer));
        if area.is_some() && ui.input(|input| input.pointer.primary_down()) {
            workspace.view.canvas.box_start = Some(start);
            pointing.selection_box = area;
        } else if let Some(area) = area {
            select_box(workspace, area, extends_selection, modifiers.alt);
        }
    } else {
        let found = under.filter(|_| !is_panning).and_then(|pointer| hit_test(workspace, pointer));
        pointing.hovered = found.map(|hit| hit.object);
        click(workspace, response, pointing.hovered, extends_selection);
        if is_escaped && !workspace.is_blocked() && !response.context_menu_opened() && under.is_some() {
            workspace.view.selection.set([]);
        }
        if let Some(hit) = found.filter(|hit| {
            hit.is_label || (hit.object.id::<Space>().is_none() && !is_wall(workspace, hit.object))
        }) {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
            response.clone().on_hover_text_at_pointer(describe(workspace, hit));
        }
    }
    response.context_menu(|ui| selection_menu(workspace, ui));
    pointing
}

fn is_wall(workspace: &Workspace, object: Object) -> bool {
    workspace.scene.drawing.things.walls.iter().any(|wall| wall.object == object)
}

fn click(workspace: &mut Workspace, response: &Response, object: Option<Object>, extends_selection: bool) {
    match object {
        Some(object @ (Object::Space(_) | Object::Element(_) | Object::Note(_)))
            if response.double_clicked() =>
        {
            workspace.select([object]);
            workspace.actions.extend(workspace.renamable().map(|_| Action::Rename));
        }
        Some(object) if response.clicked() && extends_selection => workspace.view.selection.toggle(object),
        Some(object) if response.secondary_clicked() && workspace.view.selection.has(object) => {}
        _ if (response.clicked() && !extends_selection) || response.secondary_clicked() => {
            workspace.select(object)
        }
        _ => {}
    }
}

/// Returns the hover text for an object.
fn describe(workspace: &Workspace, hit: PlanHit) -> String {
    let project = workspace.project();
    let state = workspace.scene.state();
    // A desk and what stands at it are known by the desk's number, and not by their make.
    let item = hit.object.id::<Element>();
    if let Some(seat) = item.and_then(|id| state.seat_of_desk(id)) {
        let sitters =
            crate::text::listed(state.people_at(seat).into_iter().map(|person| project.name_of(person)));
        return format!(
            "Desk {} · {}",
            state.number(seat),
            if sitters.is_empty() { "free" } else { &sitters }
        );
    } else if let Some(seat) =
        item.and_then(|id| state.space(state.space_of(id)?)).filter(|it| it.is_workstation())
    {
        return format!("Desk {} · {}", seat.number, project.name_of(hit.object));
    }
    let detail = match hit.object {
        Object::Person(id) => {
            project.get(id).and_then(|person| person.department).map(|department| project.name_of(department))
        }
        Object::Element(_) | Object::Note(_) => None,
        Object::Move(id) => project.get(id).map(|move_| project.name_of(move_.subject())),
        _ => Some("drag to move what is in it".to_owned()),
    };
    let seats = hit.object.id::<Person>().into_iter().flat_map(|person| state.seats_held(person));
    let place = Some(crate::text::listed(seats.map(|(_, space)| state.number(space))))
        .filter(|seats| !seats.is_empty());
    [Some(project.name_of(hit.object)), detail, place].into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// Starts dragging what was hit, if it can be dragged. A selected person or item brings the rest of the selection
/// along. A room is dragged by its label, or by any point once it is selected.
fn pick_up(workspace: &mut Workspace, hit: PlanHit, origin: Pos2) -> Option<Drag> {
    let point = workspace.view.canvas.camera.world_from_screen(origin);
    let state = workspace.drop_state();
    let selection = &workspace.view.selection;
    let payload = match (hit.object, Subject::of(hit.object)) {
        (Object::Space(room), _) if (hit.is_label || selection.has(room)) && state.room_of(room) == room => {
            DragPayload::contents(state, room)
        }
        (Object::Department(team), _) => {
            let mut members = crate::edit::team_members(state, team);
            members
                .retain(|member| workspace.scene.drawing.arrows.iter().any(|arrow| arrow.subject == *member));
            DragPayload::of(members)
        }
        (_, Some(hit_subject)) if !is_wall(workspace, hit.object) => {
            let mut others =
                if selection.has(hit_subject) { selection.subjects(workspace.project()) } else { Vec::new() };
            others.retain(|other| *other != hit_subject);
            // Of someone with several seats, the one under the pointer moves.
            let seat = hit_subject.person().zip(workspace.scene.drawing.space_at(point));
            let held = seat.map_or(hit_subject, |(person, space)| state.sitter_in(person, space));
            DragPayload { grabbed_at: Some(point), ..DragPayload::of(std::iter::once(held).chain(others)) }
        }
        _ => return None,
    };
    if !selection.has(hit.object) {
        workspace.select([hit.object]);
    }
    Some(Drag::new(payload, workspace.view.storey.map(|storey| (storey, point))))
}

/// Returns the point and the space under a drag, and what a drop there would do.
fn aim(workspace: &mut Workspace, pointer: Pos2) -> Option<(DVec2, SpaceId, DropVerdict)> {
    let drawing = &workspace.scene.drawing;
    let point = workspace.view.canvas.camera.world_from_screen(pointer);
    let state = workspace.derived.projection.at(workspace.view.moment());
    let person = drawing.person_at(point, 0.0);
    let space = drawing.space_at(point)?;
    // A room with no outline is drawn as a tile, whose points are not real positions.
    let is_drawn = state.space(state.room_of(space)).is_some_and(|room| !room.outline.is_empty());
    Some((
        point,
        space,
        workspace.drag_over(DropTarget::Space { space, point: is_drawn.then_some(point), person })?,
    ))
}

/// Selects what is in a box. While planning, it prefers people to items to rooms; while editing, rooms to items to
/// people. With `takes_all` it selects both people and items.
fn select_box(workspace: &mut Workspace, area: Rect, extends_selection: bool, takes_all: bool) {
    let area = workspace.view.canvas.camera.bounds_of(area);
    let drawing = &workspace.scene.drawing;
    let project = workspace.project();
    let people: Vec<Object> =
        drawing.people.iter().filter(|mark| area.contains(mark.at)).map(|mark| mark.person.into()).collect();
    let is_free = |item: &Element| {
        if workspace.view.is_planning() {
            workspace.scene.state().why_unplannable(item).is_none()
        } else {
            item.is_item()
        }
    };
    let items = drawing
        .things
        .elements
        .iter()
        .filter(|region| area.contains(region.bounds.centre()))
        .map(|region| region.object);
    let items: Vec<Object> =
        items.filter(|item| item.id().and_then(|id| project.get(id)).is_some_and(is_free)).collect();
    let rooms: Vec<Object> = drawing
        .labels
        .iter()
        .filter(|room| area.union(room.bounds) == area)
        .map(|room| room.room.into())
        .collect();
    let groups = match (takes_all, workspace.view.is_planning()) {
        (true, _) => vec![[people, items].concat()],
        (false, true) => vec![people, items, rooms],
        (false, false) => vec![rooms, items, people],
    };
    let kept = if extends_selection { workspace.view.selection.objects().to_vec() } else { Vec::new() };
    workspace.select(
        kept.into_iter().chain(groups.into_iter().find(|group| !group.is_empty()).unwrap_or_default()),
    );
}
