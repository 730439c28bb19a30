//! Setting down furniture and workstations: one, a row or grid, or a roomful.

use std::rc::{Rc, Weak};

use glam::DVec2;

use super::{Overlay, Pointer, Tool};
use crate::app::App;
use crate::app::dropping::Tip;
use crate::app::shown::Scene;
use crate::drawing::symbol;
use crate::floorplan::{Kit, Obstacles, RowLayout, catalogue};
use crate::geometry::{Outline, Pose};
use crate::model::{Layer, SpaceId, StoreyId};
use crate::text::counted;

/// What was worked out about a room, kept while the pointer stays in it.
pub(super) struct Survey {
    of: (Weak<Scene>, SpaceId),
    obstacles: Rc<Obstacles>,
    filling: Option<(Kit, Vec<Pose>)>,
}

fn kit(app: &App) -> Option<Kit> {
    let tools = &app.view.tools;
    match tools.tool {
        Tool::Workstations => Some(Kit::of_template(app.project(), tools.template)),
        Tool::Paste => tools.copied.clone(),
        _ => catalogue::find(app.project(), tools.model).map(Kit::of_model),
    }
}

fn refusal(reason: impl Into<String>) -> Tip {
    Tip { title: "Cannot go here".to_owned(), detail: reason.into(), is_refusal: true }
}

pub(super) fn handle(app: &mut App, pointer: &Pointer, storey: StoreyId) -> Overlay {
    let tools = &mut app.view.tools;
    if let Some(start) = pointer.dragged_from {
        tools.points = vec![start];
    }
    let start = tools.points.first().copied();
    let ends = pointer.is_clicked;
    if !pointer.is_down {
        tools.points.clear();
    }
    let Some((kit, at)) = kit(app).zip(pointer.at) else { return Overlay::default() };
    let (poses, mut overlay) = arrange(app, pointer, storey, &kit, start, at)
        .unwrap_or_else(|tip| (Vec::new(), Overlay { tip: Some(tip), ..Overlay::default() }));
    let loose = [Pose::new(at, app.view.tools.turn_deg)];
    let shown =
        if poses.is_empty() && start.is_none() && !app.view.tools.fills_rooms { &loose[..] } else { &poses };
    let mut pieces: Vec<_> = kit.pieces().collect();
    pieces.sort_by_key(|piece| piece.item.layer());
    overlay.figures.extend(
        shown.iter().flat_map(|at| pieces.iter().flat_map(|piece| symbol(&piece.item, piece.pose_at(*at)))),
    );
    match &overlay.tip {
        Some(tip) if ends && poses.is_empty() => app.toast_error(format!("{}.", tip.detail)),
        _ if ends => {
            app.furnish(storey, &kit, &poses);
            if app.view.tools.tool == Tool::Paste {
                app.use_tool(Tool::Select);
            }
        }
        _ => {}
    }
    overlay
}

/// Where the kit would go, and what to show of that.
fn arrange(
    app: &mut App,
    pointer: &Pointer,
    storey: StoreyId,
    kit: &Kit,
    start: Option<DVec2>,
    at: DVec2,
) -> Result<(Vec<Pose>, Overlay), Tip> {
    let derived = app.derived.clone();
    let moment = app.drop_moment();
    let state = derived.projection.at(moment);
    let room = state
        .room_at(storey, start.unwrap_or(at))
        .ok_or_else(|| refusal("Furniture must stand in a room that has an outline"))?;
    if let Some(reason) = state.why_unoccupiable(room.id).filter(|_| !kit.stations.is_empty()) {
        return Err(refusal(format!("{reason}, where nobody can sit")));
    }
    let tools = &mut app.view.tools;
    let of = (Rc::downgrade(&app.scene), room.id);
    tools.survey.take_if(|survey| !survey.of.0.ptr_eq(&of.0) || survey.of.1 != of.1);
    let survey = tools.survey.get_or_insert_with(|| Survey {
        of,
        obstacles: Obstacles::of(state, room).into(),
        filling: None,
    });
    let obstacles = survey.obstacles.clone();
    let rows = RowLayout::of(kit, state.project().settings.aisle_m);
    let ground = Outline::from(kit.bounds());
    let grain = Pose::new(room.outline.centroid().unwrap_or(at), room.outline.grain_deg());
    let is_on_the_floor =
        kit.pieces().any(|piece| !matches!(piece.item.layer(), Layer::Raised | Layer::Tucked));
    let fits = |pose: &Pose| {
        if is_on_the_floor {
            obstacles.admit(&ground.placed(*pose))
        } else {
            room.outline.contains(pose.position())
        }
    };
    let snapped = |point: DVec2, ground: &Outline| {
        let pose = grain
            .at(grain.world_from_local(pointer.on_grid(grain.local_from_world(point))))
            .turned(tools.turn_deg);
        let pull = obstacles.pull(
            &ground.placed(pose),
            grain,
            if pointer.is_free { 0.0 } else { pointer.reach_m.max(0.15) },
        );
        pose.at(pose.position() + pull)
    };
    let (poses, misfits): (Vec<Pose>, Vec<Pose>) = match start {
        _ if tools.tool == Tool::Workstations && tools.fills_rooms => {
            survey.filling.take_if(|(filled_with, _)| filled_with != kit);
            (survey.filling.get_or_insert_with(|| (kit.clone(), rows.fill(&obstacles))).1.clone(), Vec::new())
        }
        Some(start) => {
            rows.grid(snapped(start, &Outline::ring([DVec2::ZERO; 3])), at).into_iter().partition(fits)
        }
        None => {
            let pose = snapped(at, &ground);
            (vec![pose], Some(pose).filter(|pose| !fits(pose)).into_iter().collect::<Vec<_>>())
        }
    };
    let mut overlay =
        Overlay { misfits: misfits.iter().map(|pose| ground.placed(*pose)).collect(), ..Overlay::default() };
    overlay
        .areas
        .extend(poses.iter().filter(|pose| !misfits.contains(pose)).map(|pose| ground.placed(*pose)));
    let detail = match (misfits.len(), start) {
        (0, _) if app.view.is_planning() => "Only in this schedule".to_owned(),
        (0, _) => "Changes the present".to_owned(),
        (_, None) => "It does not fit here".to_owned(),
        (left_out, Some(_)) => format!("Without {} not fit", counted(left_out, "that does", "that do")),
    };
    overlay.tip = Some(match poses.len() {
        0 if start.is_none() && !state.workstations(room.id).is_empty() => Tip {
            title: format!("{} is full", room.title()),
            detail: "No more of these fit".to_owned(),
            is_refusal: false,
        },
        0 => refusal(format!(
            "None fits {} {}",
            if start.is_some() { "there in" } else { "into" },
            room.title()
        )),
        count => {
            Tip { title: format!("{} in {}", kit.tally(count), room.title()), detail, is_refusal: false }
        }
    });
    Ok((poses, overlay))
}
