//! Tests on small models, each written to show one way in which real files differ.

use super::*;
use crate::edit::Edit;
use crate::exchange::archive::zipped;
use crate::model::*;

/// A builder of models with two storeys, 3 m apart. Its methods take metres, and a metre is `metre` units of the file.
pub struct Draft {
    lines: Vec<String>,
    metre: f64,
}

const GROUND: &str = "#21";
const UPPER: &str = "#22";

impl Draft {
    pub fn new(unit: &str, metre: f64) -> Self {
        let head = format!(
            "#1=IFCPROJECT('0Project00000000000000',$,'P',$,$,$,$,(#5),#2);
             #2=IFCUNITASSIGNMENT((#3));\n#3={unit};
             #4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
             #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#7,$);
             #6=IFCCARTESIANPOINT((0.,0.,0.));\n#7=IFCAXIS2PLACEMENT3D(#6,$,$);\n#8=IFCDIRECTION((0.,0.,1.));
             #9=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.3048),#4);\n#10=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
             #20=IFCBUILDING('0Building0000000000000',$,'Depot',$,$,$,$,$,.ELEMENT.,$,$,$);
             #21=IFCBUILDINGSTOREY('0Ground000000000000000',$,'Ground',$,$,$,$,$,.ELEMENT.,0.);
             #22=IFCBUILDINGSTOREY('0Upper0000000000000000',$,'Upper',$,$,$,$,$,.ELEMENT.,{:?});
             #23=IFCRELAGGREGATES('0Rel000000000000000000',$,$,$,#20,(#21,#22));",
            3.0 * metre
        );
        Self { lines: vec![head], metre }
    }

    pub fn metres() -> Self {
        Self::new("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)", 1.0)
    }

    fn add(&mut self, entity: String) -> String {
        let id = format!("#{}", self.lines.len() + 100);
        self.lines.push(format!("{id}={entity};"));
        id
    }

    fn guid(&self) -> String {
        format!("1Thing{:016}", self.lines.len())
    }

    fn placement(&mut self, at: [f64; 3]) -> String {
        let [x, y, z] = at.map(|length_m| length_m * self.metre);
        let point = self.add(format!("IFCCARTESIANPOINT(({x:?},{y:?},{z:?}))"));
        let axes = self.add(format!("IFCAXIS2PLACEMENT3D({point},$,$)"));
        self.add(format!("IFCLOCALPLACEMENT($,{axes})"))
    }

    /// Adds the placement and shape of a box, or only its footprint if it has no height, and returns both references.
    fn shape(&mut self, at: [f64; 3], size: [f64; 3]) -> String {
        let [width, depth, height] = size.map(|length_m| length_m * self.metre);
        let corners = [(0.0, 0.0), (width, 0.0), (width, depth), (0.0, depth), (0.0, 0.0)];
        let points = corners.map(|(x, y): (f64, f64)| self.add(format!("IFCCARTESIANPOINT(({x:?},{y:?}))")));
        let curve = self.add(format!("IFCPOLYLINE(({}))", points.join(",")));
        let representation = if height == 0.0 {
            format!("'FootPrint','Curve2D',({curve})")
        } else {
            let profile = self.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"));
            format!(
                "'Body','SweptSolid',({})",
                self.add(format!("IFCEXTRUDEDAREASOLID({profile},#7,#8,{height:?})"))
            )
        };
        let representation = self.add(format!("IFCSHAPEREPRESENTATION(#5,{representation})"));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({representation}))"));
        format!("{},{shape}", self.placement(at))
    }

    fn contain(&mut self, product: &str, container: &str) {
        self.add(format!(
            "IFCRELCONTAINEDINSPATIALSTRUCTURE('{}',$,$,$,({product}),{container})",
            self.guid()
        ));
    }

    pub fn room(&mut self, number: &str, name: &str, at: [f64; 3], size: [f64; 3]) -> &mut Self {
        let shape = if size == [0.0; 3] { "$,$".to_owned() } else { self.shape(at, size) };
        let id = self.add(format!(
            "IFCSPACE('{}',$,'{number}',$,$,{shape},'{name}',.ELEMENT.,.INTERNAL.,$)",
            self.guid()
        ));
        self.contain(&id, if at[2] < 3.0 { GROUND } else { UPPER });
        self
    }

    /// Adds an element that is declared on the ground floor. `tail` holds the attributes after the tag.
    pub fn element(&mut self, keyword: &str, name: &str, at: [f64; 3], size: [f64; 3], tail: &str) -> String {
        let shape = self.shape(at, size);
        let id = self.add(format!("{keyword}('{}',$,'{name}',$,$,{shape},${tail})", self.guid()));
        self.contain(&id, GROUND);
        id
    }

    /// Adds a wall 5 m long, with an opening that a door fills.
    pub fn wall_with_door(&mut self) {
        let wall = self.element("IFCWALL", "Wall", [0.0; 3], [5.0, 0.2, 2.8], ",$");
        let opening = self.element("IFCOPENINGELEMENT", "", [1.0, -0.5, 0.0], [0.9, 1.2, 2.1], ",$");
        let door = self.element(
            "IFCDOOR",
            "Door",
            [1.0, 0.0, 0.0],
            [0.9, 0.05, 2.1],
            ",2.1,0.9,.DOOR.,.SINGLE_SWING_RIGHT.,$",
        );
        self.add(format!("IFCRELVOIDSELEMENT('{}',$,$,$,{wall},{opening})", self.guid()));
        self.add(format!("IFCRELFILLSELEMENT('{}',$,$,$,{opening},{door})", self.guid()));
    }

    pub fn text(&self) -> String {
        let header =
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;";
        format!("{header}\n{}\nENDSEC;\nEND-ISO-10303-21;\n", self.lines.join("\n"))
    }
}

fn import(bytes: impl Into<Vec<u8>>) -> Result<(Project, BuildingImport), String> {
    let import = read(bytes.into(), "depot", &crate::exchange::ReadProgress::default())?;
    let mut edit = Edit::new(Project::default());
    edit.add_building_model(&import.model);
    Ok((edit.finish(), import))
}

fn room<'a>(project: &'a Project, number: &str) -> &'a Space {
    project.get(project.space_numbered(number)).unwrap()
}

fn element<'a>(project: &'a Project, name: &str) -> &'a Element {
    project.get(project.subject_named(name).item().unwrap()).unwrap()
}

#[test]
fn the_assigned_unit_counts() {
    let units = [
        ("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)", 1000.0),
        ("IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)", 100.0),
        ("IFCCONVERSIONBASEDUNIT(#10,.LENGTHUNIT.,'FOOT',#9)", 1.0 / 0.3048),
    ];
    for (unit, metre) in units {
        let (project, _) =
            import(Draft::new(unit, metre).room("1", "Office", [1.0, 2.0, 0.0], [4.0, 5.0, 2.8]).text())
                .unwrap();
        let outline = &room(&project, "1").outline;
        assert!((outline.area_m2() - 20.0).abs() < 0.01, "{unit}");
        assert!(outline.centroid().unwrap().distance((3.0, 4.5).into()) < 0.001, "{unit}");
        assert_eq!(project.storeys_in_order()[1].elevation_m, 3.0);
    }
}

#[test]
fn escapes_and_code_pages_in_names_are_decoded() {
    for name in [r"B\X2\00FC\X0\ro", r"B\X\FCro", r"B\S\|ro", "Büro"] {
        let text = Draft::metres().room("1", name, [0.0; 3], [4.0, 5.0, 2.8]).text();
        for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1252.encode(&text).0] {
            let (project, _) = import(bytes).unwrap();
            assert_eq!(
                (room(&project, "1").name.as_str(), &room(&project, "1").used_as),
                ("Büro", &SpaceUse::Office)
            );
        }
    }
}

#[test]
fn rooms_without_a_name_or_with_one_id_twice_are_all_kept() {
    let text = Draft::metres()
        .room("", "", [0.0; 3], [4.0, 5.0, 2.8])
        .room("", "", [4.0, 0.0, 0.0], [3.0, 5.0, 2.8])
        .text();
    let ids: Vec<&str> = text
        .lines()
        .filter(|line| line.contains("IFCSPACE"))
        .filter_map(|line| line.split('\'').nth(1))
        .collect();
    let (project, report) = import(text.replace(ids[1], ids[0])).unwrap();
    assert_eq!(room(&project, "R1").id.global().as_str(), ids[0]);
    assert_eq!(room(&project, "R2").area_m2(), Some(15.0));
    assert!(report.to_check().iter().any(|line| line.contains("used twice")));
}

#[test]
fn a_footprint_curve_is_drawn_and_a_room_with_no_shape_is_listed() {
    let text = Draft::metres()
        .room("1", "", [1.0, 1.0, 0.0], [4.0, 5.0, 0.0])
        .room("2", "", [0.0; 3], [0.0; 3])
        .text();
    let (project, report) = import(text).unwrap();
    assert_eq!(room(&project, "1").outline.centroid(), Some((3.0, 3.5).into()));
    assert_eq!((room(&project, "1").area_m2(), room(&project, "2").area_m2()), (Some(20.0), None));
    assert!(report.to_check().iter().any(|line| line.contains("no outline")));
}

#[test]
fn furniture_goes_to_the_room_that_holds_it_or_stays_on_its_storey() {
    let mut draft = Draft::metres();
    draft.room("G1", "", [0.0; 3], [5.0, 5.0, 2.8]).room("U1", "", [0.0, 0.0, 3.0], [5.0, 5.0, 2.8]);
    draft.element("IFCFURNITURE", "Below", [1.0, 1.0, 0.0], [1.6, 0.8, 0.74], ",$");
    draft.element("IFCFURNITURE", "Above", [1.0, 1.0, 3.0], [0.5, 0.5, 0.9], ",.FILECABINET.");
    draft.element("IFCSYSTEMFURNITUREELEMENT", "Outside", [9.0, 1.0, 0.0], [1.6, 0.05, 1.5], ",.PANEL.");
    let (project, report) = import(draft.text()).unwrap();
    let facts = |name| {
        let item = element(&project, name);
        (item.space.map(|space| project.name_of(space)), item.kind.clone(), item.class)
    };
    assert_eq!(facts("Below"), (Some("G1".into()), Kind::Table, Class::Furniture));
    assert_eq!(facts("Above"), (Some("U1".into()), Kind::Cabinet, Class::Furniture));
    assert_eq!(facts("Outside"), (None, Kind::Panel, Class::SystemFurniture));
    assert_eq!(project.name_of(element(&project, "Outside").storey.unwrap()), "Ground");
    assert!(report.to_check().contains(&"Items in no room, which stay on their storey: 1".to_owned()));
}

#[test]
fn a_desk_needs_a_name_or_a_chair_of_its_own() {
    let mut draft = Draft::metres();
    draft.room("1", "Office", [0.0; 3], [9.0, 5.0, 2.8]).room("2", "", [0.0, 5.1, 0.0], [9.0, 5.0, 2.8]);
    let surfaces = [
        ("Seated", 1.0, 1.0, Kind::Desk),
        ("Beside it", 2.6, 1.0, Kind::Table),
        ("Side table", 6.0, 1.0, Kind::Table),
        ("Desk", 1.0, 4.0, Kind::Desk),
        ("Behind a wall", 6.0, 4.2, Kind::Table),
    ];
    for (name, x, y, _) in &surfaces {
        draft.element("IFCFURNITURE", name, [*x, *y, 0.0], [1.6, 0.8, 0.74], ",$");
    }
    draft.element("IFCFURNITURE", "Chair", [1.9, 1.8, 0.0], [0.5, 0.5, 0.9], ",$");
    draft.element("IFCFURNITURE", "Stool", [6.5, 5.15, 0.0], [0.5, 0.5, 0.9], ",$");
    let (project, _) = import(draft.text()).unwrap();
    for (name, .., kind) in surfaces {
        assert_eq!(element(&project, name).kind, kind, "{name}");
    }
}

#[test]
fn a_model_with_no_rooms_has_its_walls_drawn_with_their_openings() {
    let mut draft = Draft::metres();
    draft.wall_with_door();
    draft.element("IFCSLAB", "Floor", [0.0; 3], [5.0, 5.0, 0.2], ",$");
    let (project, report) = import(draft.text()).unwrap();

    assert_eq!(element(&project, "Wall").outline.polygons().len(), 2);
    let door = element(&project, "Door");
    assert_eq!((door.size_m(), door.swing), ((0.9, 0.2).into(), Some(Swing::Right)));
    assert_eq!(door.pose, Some(crate::geometry::Pose::new((1.45, 0.1).into(), 0.0)));
    assert!(report.to_check()[0].contains("has no rooms"));
    assert_eq!(report.not_imported(), ["Not shown on a floor plan: slab (1)"]);
}

#[test]
fn a_zipped_model_is_the_same_and_a_second_import_changes_nothing() {
    let text = Draft::metres().room("", "Office", [0.0; 3], [4.0, 5.0, 2.8]).text();
    let (project, _) = import(text.clone()).unwrap();
    let (unzipped, again) = import(zipped("Model.IFC", text.as_bytes())).unwrap();
    assert_eq!(unzipped, project);
    let mut edit = Edit::new(project.clone());
    assert_eq!(edit.add_building_model(&again.model).known_rooms, 1);
    assert_eq!(edit.finish(), project);
}

#[test]
fn wrong_and_damaged_files_are_refused_with_the_cause() {
    let text = Draft::metres().room("1", "Office", [0.0; 3], [4.0, 5.0, 2.8]).text();
    let refusal = |bytes: &[u8]| import(bytes).map(drop).unwrap_err();
    assert!(refusal(b"Name,Room\n").contains("not an IFC file"));
    assert!(refusal(&text.as_bytes()[..text.len() / 2]).contains("breaks off at line"));
    assert!(refusal(text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'").as_bytes()).contains("AUTOMOTIVE_DESIGN"));
    assert!(refusal(text.replace("'Office',", "'Office',,,(").as_bytes()).contains("line "));
    assert!(refusal(&zipped("notes.txt", b"hello")).contains("no .ifc file"));
    assert!(refusal(&zipped("model.ifc", text.as_bytes())[..200]).contains("damaged or cut off"));
}
