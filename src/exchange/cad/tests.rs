//! Tests of drawings as people bring them, on small files made here.

use std::fmt::Write;

use super::Unit;
use crate::edit::{Edit, ModelUpdate};
use crate::exchange::ReadProgress;
use crate::exchange::plan::{PlanFile, PlanSet, Wishes};
use crate::floorplan::catalogue;
use crate::geometry::Bounds;
use crate::model::{Kind, Origin, Person, Project};

/// A builder of DXF files. Its methods take metres.
pub struct Draft {
    unit_code: i16,
    per_metre: f64,
    blocks: String,
    entities: String,
}

impl Draft {
    pub fn new(unit_code: i16, per_metre: f64) -> Self {
        Self { unit_code, per_metre, blocks: String::new(), entities: String::new() }
    }

    /// Returns a drawing of two labelled offices side by side, in millimetres.
    pub fn offices() -> Self {
        Self::new(4, 1e3)
            .room([0.0, 0.0, 4.0, 5.0], "101\\PBüro")
            .room([4.2, 0.0, 10.2, 5.0], "102\\PMeeting\\P30 m²")
    }

    pub fn add(mut self, kind: &str, layer: &str, plain: &str, lengths: &[(u8, f64)]) -> Self {
        write!(self.entities, "0\n{kind}\n8\n{layer}\n{plain}").unwrap();
        for (code, metres) in lengths {
            writeln!(self.entities, "{code}\n{}", metres * self.per_metre).unwrap();
        }
        self
    }

    pub fn outline(self, layer: &str, [left, bottom, right, top]: [f64; 4]) -> Self {
        let corners =
            [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| [(10, x), (20, y)]);
        self.add("LWPOLYLINE", layer, "90\n4\n70\n1\n", &corners.concat())
    }

    pub fn text(self, text: &str, x: f64, y: f64) -> Self {
        self.add("MTEXT", "Names", &format!("1\n{text}\n71\n5\n"), &[(10, x), (20, y), (40, 0.2)])
    }

    pub fn room(self, sides: [f64; 4], label: &str) -> Self {
        self.outline("A-AREA", sides).text(label, sides[0].midpoint(sides[2]), sides[1].midpoint(sides[3]))
    }

    pub fn line(self, layer: &str, [x, y, to_x, to_y]: [f64; 4]) -> Self {
        self.add("LINE", layer, "", &[(10, x), (20, y), (11, to_x), (21, to_y)])
    }

    /// Makes a block of all the entities so far.
    pub fn into_block(mut self, name: &str) -> Self {
        let entities = std::mem::take(&mut self.entities);
        write!(self.blocks, "0\nBLOCK\n8\n0\n2\n{name}\n70\n0\n10\n0\n20\n0\n{entities}0\nENDBLK\n").unwrap();
        self
    }

    pub fn insert(self, block: &str, x: f64, y: f64, turn_deg: f64) -> Self {
        self.add("INSERT", "Furniture", &format!("2\n{block}\n50\n{turn_deg}\n"), &[(10, x), (20, y)])
    }

    pub fn dxf(&self) -> String {
        let header = format!("9\n$ACADVER\n1\nAC1027\n9\n$INSUNITS\n70\n{}\n", self.unit_code);
        let sections = [("HEADER", &header), ("BLOCKS", &self.blocks), ("ENTITIES", &self.entities)];
        sections.map(|(name, body)| format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n")).concat() + "0\nEOF\n"
    }

    fn read(&self, wishes: &Wishes) -> PlanSet {
        read(self.dxf(), wishes, &Project::default()).unwrap()
    }

    fn add_to(&self, edit: &mut Edit) -> ModelUpdate {
        let plans = read(self.dxf(), &Wishes::default(), edit.project()).unwrap();
        edit.add_building_model(&plans.convert(edit.project()).model)
    }

    pub fn import(&self) -> Edit {
        let mut edit = Edit::new(Project::default());
        self.add_to(&mut edit);
        edit
    }
}

pub fn read(bytes: impl Into<Vec<u8>>, wishes: &Wishes, project: &Project) -> Result<PlanSet, String> {
    let progress = ReadProgress::default();
    PlanSet::read(&PlanFile::open(bytes.into(), "Plan", None, &progress)?, wishes, project, &progress)
}

pub fn rooms(project: &Project) -> Vec<String> {
    let rooms = project.by_name::<crate::model::Space>().into_iter().filter(|room| room.parent.is_none());
    rooms.map(|room| format!("{} {:.1}", room.title(), room.outline.area_m2())).collect()
}

#[test]
fn outlines_become_rooms_that_their_text_or_else_their_layer_names() {
    assert_eq!(rooms(Draft::offices().import().project()), ["101 Büro 20.0", "102 Meeting 30.0"]);
    let by_layer = Draft::new(6, 1.0).outline("Offices", [0., 0., 3., 4.]).outline("Labs", [3., 0., 8., 4.]);
    assert_eq!(
        rooms(by_layer.outline("Walls", [-1., -1., 9., 5.]).import().project()),
        ["R1 Offices 12.0", "R2 Labs 20.0"]
    );
    let numbered = (1..4).fold(Draft::new(6, 1.0), |draft, n| {
        draft.outline(&format!("B-10{n}"), [f64::from(n) * 3., 0., f64::from(n) * 3. + 3., 4.])
    });
    assert_eq!(rooms(numbered.import().project()), ["B-101 12.0", "B-102 12.0", "B-103 12.0"]);
}

#[test]
fn an_arc_in_an_outline_counts_towards_its_area() {
    let corners = "90\n4\n70\n1\n10\n0\n20\n0\n10\n4\n20\n0\n42\n1\n10\n4\n20\n4\n10\n0\n20\n4\n";
    let project = Draft::new(6, 1.0).add("LWPOLYLINE", "Rooms", corners, &[]).import().finish();
    let area_m2 = project.spaces.iter().next().unwrap().outline.area_m2();
    assert!((area_m2 - 16.0 - std::f64::consts::TAU).abs() < 0.01, "{area_m2}");
}

#[test]
fn a_missing_unit_is_guessed_and_a_wrong_one_is_warned_of_and_can_be_changed() {
    let drawn = |code, per_metre| {
        Draft::new(code, per_metre).room([0., 0., 3., 4.], "1.1").room([3., 0., 8., 4.], "1.2")
    };
    let outcome =
        |draft: &Draft, unit| draft.read(&Wishes { unit, ..Wishes::default() }).convert(&Project::default());
    for (per_metre, unit) in [
        (1e3, Unit::Millimetre),
        (100.0, Unit::Centimetre),
        (1.0, Unit::Metre),
        (39.37, Unit::Inch),
        (3.281, Unit::Foot),
    ] {
        assert_eq!(
            drawn(0, per_metre).read(&Wishes::default()).plans[0].scale().metres_per_unit,
            unit.metres()
        );
    }
    let in_inches = drawn(1, 100.0);
    let warning = outcome(&in_inches, None).warnings.concat();
    assert!(warning.contains("2 rooms of 77 m² to 129 m²") && warning.contains("centimetres"), "{warning}");
    let mended = outcome(&in_inches, Some(Unit::Centimetre));
    assert!(mended.warnings.is_empty() && mended.came_in.concat().contains("12 m² to 20 m²"));
    let absurd = drawn(4, 1.0);
    assert!(outcome(&absurd, None).warnings.concat().contains("says millimetres"));
}

#[test]
fn a_stray_entity_far_away_leaves_the_plan_in_view() {
    let walls = (0..8).fold(Draft::offices(), |draft, n| draft.line("Walls", [n.into(), 0., n.into(), 5.]));
    let mut edit = walls.line("Walls", [9e4, 9e4, 9e4 + 1.0, 9e4]).import();
    let storey = edit.project().storeys.iter().next().unwrap().id;
    let drawing = crate::drawing::Drawing::of(&edit.projection(None), Default::default(), storey);
    assert_eq!(drawing.bounds.unwrap().size().round(), (10.0, 5.0).into());
    assert_eq!(drawing.tracings[0].figures.len(), 9);
}

#[test]
fn a_part_of_the_sheet_can_be_the_storey() {
    let draft = Draft::offices().line("Walls", [5., 0., 9., 0.]);
    let mut edit = Edit::new(Project::default());
    let part = Some(Bounds::between((-500.0, -500.0).into(), (4100.0, 5500.0).into()));
    edit.add_building_model(&draft.read(&Wishes { part, ..Wishes::default() }).convert(edit.project()).model);
    assert_eq!(rooms(edit.project()), ["101 Büro 20.0"]);
    assert!(
        edit.project()
            .underlays
            .iter()
            .flat_map(|underlay| underlay.layers())
            .all(|layer| layer.paths.is_empty())
    );
}

#[test]
fn blocks_become_furniture_by_their_name_or_as_chosen() {
    let blocks = Draft::new(4, 1e3)
        .outline("0", [0., 0., 1.6, 0.8])
        .into_block("DESK_1600")
        .outline("0", [0., 0., 1., 0.4])
        .into_block("X7");
    let mut plans = blocks
        .room([0., 0., 4., 5.], "101")
        .insert("DESK_1600", 2.0, 1.0, 90.0)
        .insert("X7", 2.5, 4.0, 0.0)
        .read(&Wishes::default());
    let choices = &mut plans.plans[0];
    assert_eq!(Vec::from_iter(&choices.models), [(&"DESK_1600".to_owned(), &catalogue::id_of("Desk 160"))]);
    choices.models.insert("X7".to_owned(), catalogue::id_of("Low cabinet"));
    let model = plans.convert(&Project::default()).model;
    let [desk, cabinet] = &model.elements[..] else { panic!("{:?}", model.elements) };
    assert!(desk.pose.unwrap().is_near(crate::geometry::Pose::new((1.6, 1.8).into(), 90.0), 1e-3));
    assert_eq!((&cabinet.kind, cabinet.space), (&Kind::Cabinet, Some(model.spaces[0].id)));
    assert!(model.underlays[0].layers().iter().all(|layer| layer.paths.is_empty()));
}

#[test]
fn a_drawing_of_only_walls_gives_doors_and_rooms() {
    let walls = [[0., 0., 1., 0.], [1.9, 0., 4., 0.], [4., 0., 4., 5.], [4., 5., 0., 5.], [0., 5., 0., 0.]];
    let draft = walls.into_iter().fold(Draft::new(6, 1.0), |draft, wall| draft.line("A-WALL", wall)).text(
        "G4 Office",
        2.0,
        3.0,
    );
    let edit = draft
        .line("A-DOOR", [1., 0., 1., 0.9])
        .add("ARC", "A-DOOR", "50\n0\n51\n90\n", &[(10, 1.), (20, 0.), (40, 0.9)])
        .import();
    let door = edit.project().elements.iter().next().unwrap();
    assert!(crate::floorplan::clearance::swing(door, door.pose.unwrap()).contains((1.3, 0.5).into()));
    assert_eq!(rooms(edit.project()), ["G4 Office 20.0"]);
}

#[test]
fn other_encodings_and_line_ends_and_dwg_give_the_same_rooms() {
    let dxf = Draft::offices().dxf();
    let legacy = dxf.replace("AC1027\n", "AC1015\n9\n$DWGCODEPAGE\n3\nANSI_1252\n");
    let document =
        acadrust::DxfReader::from_reader(std::io::Cursor::new(dxf.clone())).unwrap().read().unwrap();
    for (index, bytes) in [
        dxf.replace('\n', "\r\n").into_bytes(),
        format!("\u{feff}{dxf}").into_bytes(),
        format!("\u{feff}{dxf}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&legacy).0.into_owned(),
        encoding_rs::WINDOWS_1252.encode(&dxf).0.into_owned(),
        dxf.replace('\n', "  \n").into_bytes(),
        legacy.replace('ü', "\\U+00FC").replace('²', "2").into_bytes(),
        acadrust::DwgWriter::write_to_vec(&document).unwrap(),
    ]
    .into_iter()
    .enumerate()
    {
        let mut edit = Edit::new(Project::default());
        let plans = read(bytes, &Wishes::default(), edit.project()).unwrap();
        edit.add_building_model(&plans.convert(edit.project()).model);
        assert_eq!(rooms(edit.project()), ["101 Büro 20.0", "102 Meeting 30.0"], "variant {index}");
    }
}

#[test]
fn a_cut_off_empty_or_endless_drawing_is_refused_with_the_cause() {
    let dxf = Draft::offices().dxf();
    let endless = Draft::new(6, 1.0)
        .line("0", [0., 0., 1., 0.])
        .insert("Loop", 1.0, 0.0, 0.0)
        .into_block("Loop")
        .insert("Loop", 0.0, 0.0, 0.0);
    for (text, cause) in [
        (dxf[..dxf.len() / 2].to_owned(), "cut off"),
        (Draft::new(6, 1.0).dxf(), "no lines"),
        (endless.dxf(), "contains itself"),
    ] {
        assert!(
            read(text, &Wishes::default(), &Project::default()).err().unwrap().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_revised_drawing_changes_outlines_and_keeps_people_and_edits() {
    let three = || Draft::offices().room([0., 6., 4., 9.], "103").room([5., 6., 9., 9.], "104");
    let mut edit = three().import();
    let first = edit.project().clone();
    three().add_to(&mut edit);
    assert!(*edit.project() == first, "the same drawing changed something");

    let [office, meeting, third] = ["101", "102", "103"].map(|number| first.space_numbered(number));
    for (name, room) in [("Ann", office), ("Bob", third)] {
        let person = Person::new(edit.new_id(), name);
        edit.put_unchecked(Person { space: Some(room), ..person });
    }
    edit.renumber_space(office, "101a").unwrap();
    edit.reshape_room(meeting, 0, Bounds::between((4.2, 0.0).into(), (9.2, 5.0).into()).corners().to_vec())
        .unwrap();
    let revised = Draft::new(4, 1e3)
        .room([-1., 0., 4., 5.], "101")
        .room([4.2, 0., 10.2, 5.], "102")
        .room([0., 10., 3., 13.], "105");
    let update = revised.add_to(&mut edit);
    assert_eq!(rooms(edit.project()), ["101a Büro 25.0", "102 Meeting 25.0", "103 12.0", "105 9.0"]);
    assert_eq!((update.vanished, edit.project().get(third).unwrap().origin), (vec![third], Origin::Vanished));
    assert!(edit.project().people.iter().all(|person| person.space.is_some()));

    let findings = crate::rules::check_project(edit.project(), None);
    assert_eq!(Vec::from_iter(findings.iter().map(|finding| finding.code)), ["room-vanished"]);
    edit.fix(findings[0].fix.as_ref().unwrap()).unwrap();
    assert!(
        revised.add_to(&mut edit).vanished.is_empty()
            && crate::rules::check_project(edit.project(), None).is_empty()
    );
}

#[test]
fn a_shifted_desk_keeps_its_workstation_and_a_joined_room_can_take_in_the_vanished_one() {
    let block = || {
        Draft::new(4, 1e3).outline("0", [0., 0., 1.6, 0.8]).into_block("Desk").room([0., 6., 4., 9.], "100")
    };
    let mut edit = block()
        .room([0., 0., 4., 5.], "101")
        .room([4., 0., 8., 5.], "102")
        .insert("Desk", 5.0, 4.0, 0.0)
        .import();
    let desks = crate::edit::desks_without_workstation(edit.project());
    edit.make_workstations(&desks);
    let person = Person::new(edit.new_id(), "Ann");
    edit.put_unchecked(Person { space: Some(edit.project().space_numbered("102")), ..person });
    block().room([0., 0., 8., 5.], "101").insert("Desk", 5.3, 4.0, 0.0).add_to(&mut edit);
    let seat = edit.project().get(edit.project().space_numbered("101-A")).unwrap();
    assert!(edit.project().elements.len() == 1 && (seat.seat.unwrap().x_m - 6.1).abs() < 0.01);
    edit.fix(crate::rules::check_project(edit.project(), None)[0].fix.as_ref().unwrap()).unwrap();
    assert_eq!(
        edit.project().people.iter().next().unwrap().space,
        Some(edit.project().space_numbered("101"))
    );
    assert_eq!(rooms(edit.project()), ["100 12.0", "101 40.0"]);
    assert_eq!(edit.projection(None).present().seats(edit.project().space_numbered("101")), Some(1));
}
