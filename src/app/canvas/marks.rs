//! People, and the numbered arrows of their moves.

use std::f32::consts::TAU;

use egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};
use glam::DVec2;

use crate::app::state::Workspace;
use crate::app::ui::{PlanPainter, theme, widgets};
use crate::drawing::{Arrow, Course, Ghost, Ink, PERSON_RADIUS_M, PersonMark, TeamArrow, curve};
use crate::geometry::Bounds;
use crate::model::Object;

/// The radius of a person's circle, in points, from which their initials are shown.
const INITIALS_FROM: f32 = 7.0;
/// The zoom, in points per metre, from which names are shown.
const NAMES_FROM: f64 = 52.0;
/// The zoom below which a team that moves together has one arrow and one tag.
const TEAM_ARROWS_UNTIL: f64 = 44.0;
/// When zoomed out with more arrows in view than this, only the selected ones get their numbers.
const MOST_NUMBERED_ARROWS: usize = 60;

fn is_selected(workspace: &Workspace, arrow: &Arrow) -> bool {
    workspace.view.selection.has(arrow.move_id) || workspace.view.selection.has(arrow.subject)
}

impl PlanPainter<'_> {
    /// Returns the radius of a person's circle, in points.
    fn radius(&self) -> f32 {
        self.camera.points(PERSON_RADIUS_M * 1.12).clamp(2.0, 19.0)
    }

    /// Returns the screen points of the curve that an arrow follows.
    pub fn arc(&self, from: DVec2, to: DVec2) -> Vec<Pos2> {
        let steps = if self.radius() >= INITIALS_FROM { 48 } else { 14 };
        (0..=steps)
            .map(|step| self.camera.screen_from_world(curve(from, to, f64::from(step) / f64::from(steps))))
            .collect()
    }

    fn visible_arrows<'a>(&self, workspace: &'a Workspace) -> impl Iterator<Item = &'a Arrow> + use<'a> {
        let visible = self.camera.bounds_of(self.camera.viewport).grown(3.0);
        let arrows = workspace
            .scene
            .drawing
            .arrows
            .iter()
            .filter(move |arrow| Bounds::of(arrow.ends()).is_some_and(|reach| reach.intersects(visible)));
        let shows_teams = self.camera.points_per_m < TEAM_ARROWS_UNTIL;
        let is_singled_out =
            |arrow: &Arrow| workspace.view.selection.objects().len() <= 4 && is_selected(workspace, arrow);
        arrows.filter(move |arrow| {
            let is_shown = workspace.view.is_planning()
                && (!workspace.view.hides_arrows || is_selected(workspace, arrow));
            is_shown && (!(shows_teams && arrow.is_in_team) || is_singled_out(arrow))
        })
    }

    fn visible_team_arrows<'a>(
        &self,
        workspace: &'a Workspace,
    ) -> impl Iterator<Item = &'a TeamArrow> + use<'a> {
        let is_shown = workspace.view.is_planning() && self.camera.points_per_m < TEAM_ARROWS_UNTIL;
        let teams = workspace.scene.drawing.team_arrows.iter();
        teams.filter(move |team| {
            is_shown && (!workspace.view.hides_arrows || workspace.view.selection.has(team.department))
        })
    }

    /// Paints a team's tag, clear of the tags that are `placed` already, and returns its rectangle.
    fn team_tag(&self, team: &TeamArrow, is_selected: bool, placed: &[(Object, Rect)]) -> Rect {
        let (at, text) = match &team.course {
            Course::Across(from, to) => (curve(*from, *to, 0.5), team.title.clone()),
            Course::Leaves(at, place) | Course::Arrives(at, place) => {
                (*at, format!("{} {place}", team.title))
            }
        };
        let is_filled = is_selected || !matches!(team.course, Course::Leaves(..));
        let (fill, ink) = if is_filled {
            (self.palette.accent, self.palette.on_accent)
        } else {
            (self.palette.panel, self.palette.link)
        };
        let galley = self.painter.layout_no_wrap(text, theme::strong(12.0), ink);
        let place = |row: f32| {
            Rect::from_center_size(
                self.camera.screen_from_world(at) + vec2(0.0, row * 26.0),
                galley.size() + vec2(16.0, 8.0),
            )
        };
        let is_free = |rect: &Rect| placed.iter().all(|(_, other)| !other.intersects(*rect));
        let rect = [-0.6, -1.6, 0.4, -2.6, 1.4].map(place).into_iter().find(is_free).unwrap_or(place(-0.6));
        self.painter.rect(
            rect,
            11,
            fill,
            Stroke::new(1.2, if is_filled { self.palette.panel } else { ink }),
            StrokeKind::Middle,
        );
        self.painter.galley(rect.center() - galley.size() / 2.0, galley, ink);
        rect
    }

    /// Paints the arrows of the moves in view, and the ghosts of their people and items.
    pub fn moves(&self, workspace: &Workspace) {
        for ghost in self.visible_arrows(workspace).filter_map(|arrow| arrow.ghost.as_ref()) {
            match ghost {
                Ghost::Item(figures) => self.figures(figures, 0.4),
                Ghost::Person(mark) => self.ghost(mark),
            }
        }
        for arrow in self.visible_arrows(workspace) {
            self.arrow(&arrow.course, if is_selected(workspace, arrow) { 2.8 } else { 1.6 });
        }
        for team in self.visible_team_arrows(workspace) {
            self.arrow(&team.course, 3.6);
        }
    }

    /// Paints the people and the move numbers. Returns each number's move and rectangle, for hit testing.
    pub fn people_and_numbers(&self, workspace: &Workspace, hovered: Option<Object>) -> Vec<(Object, Rect)> {
        let drawing = &workspace.scene.drawing;
        let selection = &workspace.view.selection;
        let visible = self.camera.bounds_of(self.camera.viewport).grown(1.0);
        for mark in drawing.people.iter().filter(|mark| visible.contains(mark.at)) {
            self.person(mark, selection.has(mark.person), hovered == Some(mark.person.into()));
        }
        let mut badges: Vec<(Object, Rect)> = Vec::new();
        for team in self.visible_team_arrows(workspace) {
            badges
                .push((team.department.into(), self.team_tag(team, selection.has(team.department), &badges)));
        }
        let is_close = self.radius() >= INITIALS_FROM;
        let heads = drawing.people.iter().filter(|mark| is_close && visible.contains(mark.at));
        let heads: Vec<_> = heads
            .map(|mark| {
                Rect::from_center_size(
                    self.camera.screen_from_world(mark.at),
                    Vec2::splat(self.radius() * 1.6),
                )
            })
            .collect();
        let is_crowded = !is_close && self.visible_arrows(workspace).count() > MOST_NUMBERED_ARROWS;
        for arrow in
            self.visible_arrows(workspace).filter(|arrow| !is_crowded || is_selected(workspace, arrow))
        {
            let is_free = |place: Rect| {
                let others = badges.iter().rev().take(200).map(|(_, other)| other).chain(&heads);
                !others
                    .chain(workspace.view.canvas.labels.iter().take(200).map(|(_, label)| label))
                    .any(|other| other.intersects(place))
            };
            let rect = self.badge(arrow, is_selected(workspace, arrow), is_free);
            badges.extend(rect.map(|rect| (arrow.move_id.into(), rect)));
        }
        badges
    }

    fn initials(&self, mark: &PersonMark, colour: Color32) {
        if self.radius() >= INITIALS_FROM {
            let font = theme::strong((self.radius() * 1.7).round() / 2.0);
            self.painter.text(
                self.camera.screen_from_world(mark.at),
                Align2::CENTER_CENTER,
                &mark.initials,
                font,
                colour,
            );
        }
    }

    fn ghost(&self, mark: &PersonMark) {
        let centre = self.camera.screen_from_world(mark.at);
        let radius = self.radius() - 0.5;
        let colour = if self.palette.is_dark { self.palette.quiet } else { self.palette.ink(mark.ink) };
        if radius < 4.5 {
            self.painter.circle(centre, radius, self.palette.ink(Ink::Paper), Stroke::new(1.0, colour));
            return;
        }
        let ring: Vec<Pos2> =
            (0..=24_u8).map(|step| centre + Vec2::angled(TAU * f32::from(step) / 24.0) * radius).collect();
        self.painter.circle_filled(centre, radius, self.palette.ink(Ink::Paper));
        self.painter.extend(Shape::dashed_line(&ring, Stroke::new(1.3, colour), 3.0, 2.2));
        self.initials(mark, colour);
    }

    fn person(&self, mark: &PersonMark, is_selected: bool, is_hovered: bool) {
        let centre = self.camera.screen_from_world(mark.at);
        let radius = self.radius();
        if is_selected || is_hovered {
            self.painter.circle(
                centre,
                radius + 2.5,
                self.palette.panel,
                Stroke::new(if is_selected { 2.0 } else { 1.0 }, self.palette.link),
            );
        }
        self.painter.circle_filled(centre, radius, self.palette.ink(mark.ink));
        self.initials(mark, self.palette.on_accent);
        if self.camera.points_per_m >= NAMES_FROM {
            let font = theme::regular(11.0);
            let colour = self.palette.text;
            let width = self.camera.points(1.56);
            let mut name = widgets::elided(self.painter, &mark.name, font.clone(), colour, width);
            if name.elided
                && let Some((first, last)) = mark.name.rsplit_once(' ')
            {
                name = widgets::elided(
                    self.painter,
                    &format!("{}. {last}", first.chars().take(1).collect::<String>()),
                    font,
                    colour,
                    width,
                );
            }
            let side = if mark.behind.y > 0.5 { -1.0 } else { 1.0 };
            let rect = Rect::from_center_size(centre + vec2(0.0, side * (radius + 10.0)), name.size());
            self.painter.rect_filled(
                rect.expand2(vec2(3.0, 0.5)),
                3,
                self.palette.panel.gamma_multiply(0.85),
            );
            self.painter.galley(rect.min, name, colour);
        }
    }

    fn arrow(&self, course: &Course, width: f32) {
        let Course::Across(from, to) = *course else { return };
        let mut points = self.arc(from, to);
        let clear = self.radius() + 2.0;
        let (start, end) = (points[0], points[points.len() - 1]);
        points.retain(|point| point.distance(start) > clear && point.distance(end) > clear + 6.0);
        if let [_, .., last] = points[..] {
            let heading = (end - last).normalized();
            let colour = self.palette.link;
            let tip = end - heading * clear;
            let base = end - heading * (clear + 10.0);
            points.retain(|point| point.distance(end) > clear + 10.0);
            points.push(base);
            self.painter.line(points.clone(), Stroke::new(4.5, self.palette.panel.gamma_multiply(0.6)));
            self.painter.line(points, Stroke::new(width, colour));
            self.painter.add(Shape::convex_polygon(
                vec![tip, base + heading.rot90() * 4.5, base - heading.rot90() * 4.5],
                colour,
                Stroke::NONE,
            ));
        }
    }

    /// Paints a move's number, and returns its rectangle. If the move leaves or enters the storey, the number stands
    /// beside its subject and says where to or from.
    fn badge(&self, arrow: &Arrow, is_selected: bool, is_free: impl Fn(Rect) -> bool) -> Option<Rect> {
        let along = |share| {
            self.camera.screen_from_world(match arrow.course {
                Course::Across(from, to) => curve(from, to, share),
                Course::Leaves(at, _) | Course::Arrives(at, _) => at,
            })
        };
        let spot = along(0.5);
        if !self.camera.viewport.contains(spot) {
            return None;
        }
        let (text, is_beside) = match &arrow.course {
            Course::Across(..) => (arrow.number.to_string(), false),
            Course::Leaves(_, place) | Course::Arrives(_, place) => {
                (format!("No. {} {place}", arrow.number), true)
            }
        };
        let (fill, ink) = if is_beside && !is_selected {
            (self.palette.panel, self.palette.link)
        } else {
            (self.palette.accent, self.palette.on_accent)
        };
        let galley = self.painter.layout_no_wrap(text, theme::strong(10.5), ink);
        let size = vec2((galley.size().x + 10.0).max(18.0), if is_beside { 16.0 } else { 18.0 });
        let reach =
            self.radius() + size.y / 2.0 + if self.camera.points_per_m >= NAMES_FROM { 19.0 } else { 2.0 };
        let aside = self.radius() + size.x / 2.0 + 2.0;
        let places = if is_beside {
            [
                vec2(0.0, reach),
                vec2(0.0, -reach),
                vec2(aside, 0.0),
                vec2(-aside, 0.0),
                vec2(0.0, reach + 18.0),
            ]
            .map(|by| spot + by)
        } else {
            [0.5, 0.4, 0.6, 0.3, 0.7].map(along)
        };
        let places = places.map(|centre| Rect::from_center_size(centre, size));
        let rect = places.into_iter().find(|place| is_free(*place));
        // When zoomed out, overlapping numbers are unreadable, so one with no free place is left out.
        let rect = rect.or((is_selected || self.radius() >= INITIALS_FROM).then_some(places[0]))?;
        self.painter.rect(
            rect,
            9,
            fill,
            Stroke::new(1.2, if is_beside { self.palette.link } else { self.palette.panel }),
            StrokeKind::Middle,
        );
        self.painter.galley(rect.center() - galley.size() / 2.0, galley, ink);
        Some(rect)
    }
}
