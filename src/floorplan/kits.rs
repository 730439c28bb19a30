//! Furniture that is set down together: one model, a workstation template, or a copy of what stands somewhere.

use glam::{DVec2, dvec2};

use super::{catalogue, clearance};
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{Care, Element, ElementId, GlobalId, Kind, Model, Project, vocabulary};
use crate::projection::State;

vocabulary! {
    #[derive(Copy, Default)]
    Template {
        #[default]
        Straight = "straight" "Straight",
        Corner = "l-shaped" "L-shaped",
        Cubicle = "cubicle" "Cubicle",
        BenchOf2 = "bench-2" "Bench of 2",
        BenchOf4 = "bench-4" "Bench of 4",
        BenchOf6 = "bench-6" "Bench of 6",
    }
}

/// An item that has yet to be given an id, a tag and a place.
#[derive(Clone, Debug, PartialEq)]
pub struct KitItem {
    pub item: Element,
    /// The item's pose within the kit.
    pub pose: Pose,
}

/// A desk that gets a workstation, and the items that belong to that workstation.
#[derive(Clone, Debug, PartialEq)]
pub struct KitWorkstation {
    pub desk: KitItem,
    pub others: Vec<KitItem>,
}

/// Workstations and loose items that are placed together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Kit {
    pub name: String,
    pub stations: Vec<KitWorkstation>,
    pub loose: Vec<KitItem>,
    /// Whether its workstations form a group.
    pub is_group: bool,
}

impl KitItem {
    pub fn of(model: &Model, pose: Pose) -> Self {
        let care = match model.kind {
            Kind::Monitor => Care::Fragile,
            Kind::Printer | Kind::Appliance => Care::Heavy,
            _ => Care::Normal,
        };
        let item = Element {
            name: model.name.clone(),
            model: Some(model.id),
            size: Some(model.size_m().into()),
            outline: model.outline(),
            care,
            ..Element::new(model.id.global().typed(), model.kind.clone())
        };
        Self { item, pose }
    }

    /// Returns the item's pose when its kit is placed at `kit`.
    pub fn pose_at(&self, kit: Pose) -> Pose {
        self.pose.carried(Pose::default(), kit)
    }
}

impl Kit {
    /// Creates a kit of one model. A desk gets a workstation.
    pub fn of_model(model: &Model) -> Self {
        let name = model.name.clone();
        let piece = KitItem::of(model, Pose::default());
        match model.kind {
            Kind::Desk => Self {
                name,
                stations: vec![KitWorkstation { desk: piece, others: Vec::new() }],
                ..Self::default()
            },
            _ => Self { name, loose: vec![piece], ..Self::default() },
        }
    }

    /// Creates a template's kit from the catalogue as the project has it. The occupant of a single workstation sits
    /// towards -y.
    pub fn of_template(project: &Project, template: Template) -> Self {
        let piece = |name: &str, at: DVec2, turn_deg: f64| {
            let stand_in = Model::new(GlobalId::derived(name).typed(), name.to_owned(), Kind::NotSet, None);
            KitItem::of(
                catalogue::find(project, catalogue::id_of(name)).unwrap_or(&stand_in),
                Pose::new(at, turn_deg),
            )
        };
        let mut desk = piece("Worksurface", DVec2::ZERO, 0.0);
        // The desk stands for the whole workstation in lists, so it gets that name.
        desk.item.name = match template {
            Template::Straight => "Straight workstation",
            Template::Corner => "L-shaped workstation",
            Template::Cubicle => "Cubicle",
            Template::BenchOf2 | Template::BenchOf4 | Template::BenchOf6 => "Bench workstation",
        }
        .to_owned();
        let half = desk.item.size_m() / 2.0;
        let panel = |name: &str, at: DVec2, turn_deg: f64, length_m: f64| {
            let mut panel = piece(name, at, turn_deg);
            panel.item.size = Some(dvec2(length_m, panel.item.size_m().y).into());
            panel
        };
        let wing = piece("Return worksurface", DVec2::ZERO, 0.0).item.size_m();
        let wing_at = dvec2(half.x - wing.y / 2.0, -half.y - wing.x / 2.0);
        let mut others = vec![piece("Task chair", clearance::seat(&desk.item, desk.pose).position(), 180.0)];
        let pairs = match template {
            Template::Straight | Template::Corner | Template::Cubicle => 0,
            Template::BenchOf2 => 1,
            Template::BenchOf4 => 2,
            Template::BenchOf6 => 3,
        };
        if matches!(template, Template::Corner | Template::Cubicle) {
            others.push(piece("Return worksurface", wing_at, 270.0));
        }
        if template == Template::Cubicle {
            let thick_m = 0.08;
            let deep_m = half.y * 2.0 + wing.x;
            let left = -half.x - 0.5 - thick_m / 2.0;
            let right = half.x + thick_m / 2.0;
            others.extend([
                piece("Storage tower", dvec2(-half.x - 0.25, half.y - 0.25), 0.0),
                panel("Acoustic panel", dvec2(-0.25, half.y + thick_m / 2.0), 0.0, right - left + thick_m),
                panel("Acoustic panel", dvec2(left, half.y - deep_m / 2.0), 90.0, deep_m),
                panel("Acoustic panel", dvec2(right, half.y - deep_m / 2.0), 90.0, deep_m),
            ]);
        }
        let single = KitWorkstation { desk, others };
        let mut stations = Vec::new();
        for (side, pair) in [1.0, -1.0].into_iter().flat_map(|side| (0..pairs).map(move |pair| (side, pair)))
        {
            let x_m = (f64::from(pair) * 2.0 + 1.0 - f64::from(pairs)) * half.x;
            let pose = Pose::new(dvec2(x_m, side * (half.y + 0.02)), if side > 0.0 { 180.0 } else { 0.0 });
            let put = |piece: &KitItem| KitItem { pose: piece.pose_at(pose), ..piece.clone() };
            let screen = (side > 0.0).then(|| panel("Desk screen", dvec2(x_m, 0.0), 0.0, half.x * 2.0));
            stations.push(KitWorkstation {
                desk: put(&single.desk),
                others: single.others.iter().map(put).chain(screen).collect(),
            });
        }
        if pairs == 0 {
            stations.push(single);
        }
        let name = crate::model::Vocabulary::label(&template).to_owned();
        Self { name, stations, loose: Vec::new(), is_group: pairs > 0 }
    }

    /// Returns a kit that copies `items` as they stand, and the centre that they stand around. A desk brings its
    /// workstation's furniture, but nobody's own things.
    pub fn copy_of(state: State<'_>, items: &[ElementId]) -> Option<(Self, DVec2)> {
        let items: Vec<_> =
            items.iter().filter_map(|id| state.project().get(*id)).filter(|item| item.is_item()).collect();
        let middle =
            Bounds::of(items.iter().filter_map(|item| state.pose(item.id)).map(Pose::position))?.centre();
        let piece = |item: &Element| {
            let pose = state.pose(item.id)?;
            let item = Element { assigned_to: Vec::new(), ..item.clone() };
            Some(KitItem { item, pose: pose.at(pose.position() - middle) })
        };
        let seats: Vec<_> = items.iter().filter_map(|item| state.seat_of_desk(item.id)).collect();
        let mut kit = Self {
            name: state.project().summary_of(items.iter().map(|item| item.id.into())),
            ..Self::default()
        };
        for item in &items {
            if let Some(seat) = state.seat_of_desk(item.id) {
                let is_wanted = |other: &&Element| {
                    other.id != item.id && (other.holders().next().is_none() || items.contains(other))
                };
                let others =
                    state.elements_in(seat).into_iter().filter(is_wanted).filter_map(piece).collect();
                kit.stations.extend(piece(item).map(|desk| KitWorkstation { desk, others }));
            } else if state.space_of(item.id).is_none_or(|space| !seats.contains(&space)) {
                kit.loose.extend(piece(item));
            }
        }
        Some((kit, middle))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &KitItem> {
        let stations =
            self.stations.iter().flat_map(|station| std::iter::once(&station.desk).chain(&station.others));
        stations.chain(&self.loose)
    }

    /// Returns the bounds of the floor that the kit needs, with the room for its chairs.
    pub fn bounds(&self) -> Bounds {
        let chairs = self
            .stations
            .iter()
            .map(|KitWorkstation { desk, .. }| clearance::chair_room(&desk.item, desk.pose));
        let outlines: Vec<_> =
            self.pieces().map(|piece| piece.item.footprint(piece.pose)).chain(chairs).collect();
        Bounds::of(outlines.iter().flat_map(Outline::points))
            .unwrap_or(Bounds::around(DVec2::ZERO, DVec2::ONE))
    }

    /// Describes `count` copies of the kit: "12 workstations", or its name if that is just one item.
    pub fn tally(&self, count: usize) -> String {
        match (self.stations.len() * count, self.loose.len() * count) {
            (0, 1) => self.name.clone(),
            (0, items) => crate::text::counted(items, "item", "items"),
            (seats, 0) => crate::text::counted(seats, "workstation", "workstations"),
            (seats, items) => format!(
                "{} and {}",
                crate::text::counted(seats, "workstation", "workstations"),
                crate::text::counted(items, "item", "items")
            ),
        }
    }

    /// Returns whether people sit on the kit's far side too.
    pub fn is_two_sided(&self) -> bool {
        self.stations.iter().any(|station| station.desk.pose.x_axis().x < -0.5)
    }
}
