//! Setting down furniture and workstations: one, a row or grid, or a roomful.

use std::rc::{Rc, Weak};

use glam::DVec2;

use super::{Overlay, Pointer};
use crate::app::state::{Scene, Workspace};
use crate::app::ui::Tip;
use crate::drawing::symbol;
use crate::floorplan::{Kit, Obstacles, RowLayout};
use crate::geometry::{Outline, Pose};
use crate::model::{Layer, SpaceId};
use crate::text::counted;

/// What was worked out about a room, kept while the pointer stays in it.
struct Survey {
    of: (Weak<Scene>, SpaceId),
    obstacles: Rc<Obstacles>,
    filling: Option<(Kit, Vec<Pose>)>,
}

pub const HINT: &str = "Click to place one, or drag out a row or grid. R turns it.";

/// The gesture that all tools which place furniture share.
#[derive(Default)]
pub struct Placer {
    /// Whether a click fills the whole room.
    pub fills_rooms: bool,
    /// Where the drag of a row or grid began.
    start: Option<DVec2>,
    survey: Option<Survey>,
}

impl Placer {
    pub fn is_busy(&self) -> bool {
        self.start.is_some()
    }

    pub fn abort(&mut self) {
        self.start = None;
    }

    /// Previews `kit` at the pointer, and sets it down on a click. Returns the overlay, and whether it was set down.
    pub fn update(
        &mut self,
        workspace: &mut Workspace,
        pointer: &Pointer,
        kit: Option<Kit>,
    ) -> (Overlay, bool) {
        let start = pointer.dragged_from.or(self.start);
        self.start = start.filter(|_| pointer.is_down);
        let Some((kit, at)) = kit.zip(pointer.at) else { return (Overlay::default(), false) };
        let (poses, mut overlay) = self
            .arrange(workspace, pointer, &kit, start, at)
            .unwrap_or_else(|tip| (Vec::new(), Overlay { tip: Some(tip), ..Overlay::default() }));

        let at_pointer = [Pose::new(at, workspace.view.tool.turn_deg)];
        let previewed =
            if poses.is_empty() && start.is_none() && !self.fills_rooms { &at_pointer[..] } else { &poses };
        let mut pieces: Vec<_> = kit.pieces().collect();
        pieces.sort_by_key(|piece| piece.item.layer());
        for pose in previewed {
            overlay.figures.extend(pieces.iter().flat_map(|piece| symbol(&piece.item, piece.pose_at(*pose))));
        }

        let is_set_down = pointer.is_clicked && !poses.is_empty();
        if is_set_down {
            workspace.furnish(pointer.storey, &kit, &poses);
        } else if let Some(tip) = overlay.tip.as_ref().filter(|_| pointer.is_clicked) {
            workspace.toast_error(format!("{}.", tip.detail));
        }
        (overlay, is_set_down)
    }

    /// Returns where the kit would go and what to show of that, or why it cannot go there.
    fn arrange(
        &mut self,
        workspace: &Workspace,
        pointer: &Pointer,
        kit: &Kit,
        start: Option<DVec2>,
        at: DVec2,
    ) -> Result<(Vec<Pose>, Overlay), Tip> {
        let derived = workspace.derived.clone();
        let moment = workspace.drop_moment();
        let state = derived.projection.at(moment);
        let room = state
            .room_at(pointer.storey, start.unwrap_or(at))
            .ok_or_else(|| Tip::cannot_go_here("Furniture must stand in a room that has an outline"))?;
        if let Some(reason) = state.why_unoccupiable(room.id).filter(|_| !kit.stations.is_empty()) {
            return Err(Tip::cannot_go_here(format!("{reason}, where nobody can sit")));
        }

        let of = (Rc::downgrade(&workspace.scene), room.id);
        self.survey.take_if(|survey| !survey.of.0.ptr_eq(&of.0) || survey.of.1 != of.1);
        let survey = self.survey.get_or_insert_with(|| Survey {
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
                obstacles.has_room_for(&ground.placed(*pose))
            } else {
                room.outline.contains(pose.position())
            }
        };
        let snapped = |point: DVec2, ground: &Outline| {
            let pose = grain
                .at(grain.world_from_local(pointer.on_grid(grain.local_from_world(point))))
                .turned(workspace.view.tool.turn_deg);
            let pull = obstacles.snap_shift(
                &ground.placed(pose),
                grain,
                if pointer.is_free { 0.0 } else { pointer.reach_m.max(0.15) },
            );
            pose.at(pose.position() + pull)
        };
        let (poses, misfits): (Vec<Pose>, Vec<Pose>) = match start {
            _ if self.fills_rooms => {
                survey.filling.take_if(|(filled_with, _)| filled_with != kit);
                (
                    survey.filling.get_or_insert_with(|| (kit.clone(), rows.fill(&obstacles))).1.clone(),
                    Vec::new(),
                )
            }
            Some(start) => {
                rows.grid(snapped(start, &Outline::ring([DVec2::ZERO; 3])), at).into_iter().partition(fits)
            }
            None => {
                let pose = snapped(at, &ground);
                (vec![pose], Some(pose).filter(|pose| !fits(pose)).into_iter().collect::<Vec<_>>())
            }
        };
        let mut overlay = Overlay {
            misfits: misfits.iter().map(|pose| ground.placed(*pose)).collect(),
            ..Overlay::default()
        };
        overlay
            .areas
            .extend(poses.iter().filter(|pose| !misfits.contains(pose)).map(|pose| ground.placed(*pose)));
        let detail = match (misfits.len(), start) {
            (0, _) if workspace.view.is_planning() => "Only in this schedule".to_owned(),
            (0, _) => "Counts at once, with no move".to_owned(),
            (_, None) => "It does not fit here".to_owned(),
            (left_out, Some(_)) => format!("Without {} not fit", counted(left_out, "that does", "that do")),
        };
        overlay.tip = Some(match poses.len() {
            0 if start.is_none() && !state.workstations(room.id).is_empty() => Tip {
                title: format!("{} is full", room.title()),
                detail: "No more of these fit".to_owned(),
                is_refusal: false,
            },
            0 => Tip::cannot_go_here(format!(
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
}
