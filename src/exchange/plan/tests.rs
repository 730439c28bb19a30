//! Tests of PDFs and pictures, on plans that are plotted here.

use glam::{DVec2, dvec2};

use super::plot::{Plot, WallStyle, pdf, png};
use super::{PlanImport, PlanSet, Wishes};
use crate::edit::{Edit, desks_without_workstation, empty_offices};
use crate::exchange::cad::tests::{read, rooms};
use crate::geometry::{Bounds, Outline, Pose, Segment};
use crate::model::{Kind, Project, SpaceUse};
use crate::recognition::{Mend, ScaleSource};

const WIDTHS_M: [f64; 4] = [3.0, 4.0, 3.5, 5.0];
const AREAS: [&str; 9] = [
    "100 32.2", "101 15.0", "102 20.0", "103 17.5", "104 25.0", "105 15.0", "106 20.0", "107 17.5",
    "108 25.0",
];

fn offices() -> Plot {
    Plot::offices(100, &WIDTHS_M, WallStyle::Faces)
}

fn plans(pages: &[Plot]) -> PlanSet {
    read(pdf(pages), &Wishes::default(), &Project::default()).unwrap()
}

fn add(pages: &[Plot], edit: &mut Edit) -> PlanImport {
    let import = read(pdf(pages), &Wishes::default(), edit.project()).unwrap().convert(edit.project());
    edit.add_building_model(&import.model);
    import
}

fn imported(pages: &[Plot]) -> (Edit, PlanImport) {
    let mut edit = Edit::new(Project::default());
    let import = add(pages, &mut edit);
    (edit, import)
}

fn bounds_of(project: &Project, number: &str) -> Bounds {
    project.get(project.space_numbered(number)).unwrap().outline.bounds().unwrap()
}

#[test]
fn walls_in_any_style_and_on_a_turned_page_give_exact_rooms_and_their_doors() {
    for (style, is_turned) in
        [(WallStyle::Faces, true), (WallStyle::OnePen, false), (WallStyle::Triangles, false)]
    {
        let mut plot =
            Plot::offices(100, &WIDTHS_M, style).titled(&["Scale 1:100", "FIRST FLOOR PLAN", "Job 2041"]);
        plot.is_turned = is_turned;
        let (edit, import) = imported(&[plot]);
        let project = edit.project();
        assert_eq!(rooms(project), AREAS, "{style:?}");
        assert!(bounds_of(project, "101").max.abs_diff_eq(dvec2(8.0, 13.0), 0.01), "{style:?}");
        assert!(project.spaces.iter().all(|room| room.outline.points().count() == 4), "{style:?}");
        assert_eq!(project.elements.iter().filter(|part| part.kind == Kind::Door).count(), 8);
        assert_eq!(
            import.came_in[..2],
            ["Storey: First floor", "Scale: 1:100, by the scale that is printed on it"]
        );
        assert_eq!(import.warnings, [""; 0]);
    }
}

#[test]
fn a_printed_scale_that_the_doors_or_the_areas_contradict_is_not_believed() {
    let wrong = plans(&[offices().titled(&["Scale 1:50"])]);
    assert_eq!(wrong.plans[0].scale().source, ScaleSource::Doors);
    assert!(
        wrong.convert(&Project::default()).warnings.concat().contains("Nothing on the plan tells its scale")
    );

    let mut fitted = offices().titled(&["Scale 1:100"]);
    let mut left = 0.0;
    for width_m in WIDTHS_M {
        fitted.text(&format!("{:.1} m2", width_m * 5.0 * 1.21), dvec2(left + width_m / 2.0, 2.1), 0.2);
        left += width_m + 0.2;
    }
    assert_eq!(imported(&[fitted]).1.came_in[1], "Scale: 1:110, by the areas that are printed on it");

    let chosen =
        read(pdf(&[offices()]), &Wishes { ratio: Some(120.0), ..Wishes::default() }, &Project::default())
            .unwrap();
    assert!(chosen.plans[0].sizes(Default::default()).starts_with("9 rooms of 22 m² to 46 m²"));
}

#[test]
fn a_set_gives_a_storey_for_each_plan_in_order_and_in_line_and_passes_over_its_cover() {
    let mut cover = Plot::default().titled(&["Mill House", "Floor plans"]);
    cover.text("Contents", dvec2(10.0, 10.0), 1.0);
    let mut upper = Plot::offices(200, &[3.0, 4.0, 8.7], WallStyle::Faces);
    upper.origin += dvec2(2.5, -1.25);
    let (edit, import) =
        imported(&[cover, upper.titled(&["Level 2"]), offices().titled(&["Level 1", "1:100"])]);
    let project = edit.project();
    assert_eq!(
        Vec::from_iter(project.storeys_in_order().iter().map(|storey| &storey.name)),
        ["Level 1", "Level 2"]
    );
    assert!(bounds_of(project, "101").min.abs_diff_eq(bounds_of(project, "201").min, 0.01));
    assert_eq!(import.left_out, ["Passed over: page 1"]);
    assert!(import.warnings.is_empty(), "{:?}", import.warnings);
}

#[test]
fn a_revision_updates_its_storey_wherever_it_lies_on_the_paper_and_another_building_does_not() {
    let (mut edit, _) = imported(&[offices()]);
    let first = edit.project().clone();
    add(&[offices()], &mut edit);
    assert!(*edit.project() == first, "the same plan changed something");

    let mut revised = Plot::offices(100, &[3.0, 4.0, 4.5, 4.0], WallStyle::Faces);
    revised.origin += 3.0;
    add(&[revised], &mut edit);
    let project = edit.project();
    assert_eq!((project.storeys.len(), project.spaces.len(), project.underlays.len()), (1, 9, 1));
    assert_eq!(project.space_numbered("103"), first.space_numbered("103"));
    assert_eq!(rooms(project)[3..5], ["103 22.5", "104 20.0"]);
    assert!(bounds_of(project, "101").min.abs_diff_eq(bounds_of(&first, "101").min, 0.01));

    let other = Plot::offices(100, &[7.0, 3.0, 3.0, 3.0, 3.0, 6.0, 3.0], WallStyle::Faces);
    add(&[Plot::default().titled(&["Annexe"]), other], &mut edit);
    assert_eq!(edit.project().storeys.len(), 2);
}

#[test]
fn doubts_are_listed_and_each_mend_settles_its_own() {
    let mut plot = offices().titled(&["1:100"]);
    plot.text("109", dvec2(14.0, 0.8), 0.25);
    plot.text("110", dvec2(-2.0, 6.0), 0.25);
    plot.text("31 m2", dvec2(1.5, 2.1), 0.2);
    let mut set = plans(&[plot]);
    let said = |set: &PlanSet| set.convert(&Project::default()).warnings;
    assert_eq!(
        said(&set),
        [
            "110: No room was found around this number.",
            "101: It measures 15 m², but the plan says 31 m².",
            "104, 109: No wall closes it, so part of its edge is a guess.",
        ]
    );
    let at = |x: f64, y: f64| dvec2(x, y) + dvec2(5.0, 8.0);
    let reading = &mut set.plans[0].recognised.reading;
    assert!(reading.mend(&Mend::Merge(at(1.0, 1.0), at(14.0, 10.0))).unwrap_err().contains("side by side"));
    for mend in [
        Mend::Discard(reading.strays[0].text.centre),
        Mend::Accept(at(1.0, 1.0)),
        Mend::Merge(at(14.0, 4.0), at(14.0, 0.5)),
        Mend::Split(Segment(at(5.2, 7.3), at(5.2, 12.5))),
        Mend::Number(at(3.5, 11.0), "106a".to_owned()),
        Mend::Number(at(7.0, 11.0), "106b".to_owned()),
    ] {
        reading.mend(&mend).unwrap();
    }
    assert_eq!(said(&set), [""; 0]);
    let mut edit = Edit::new(Project::default());
    edit.add_building_model(&set.convert(edit.project()).model);
    assert_eq!(rooms(edit.project())[4..8], ["104 25.0", "105 15.0", "106a 10.0", "106b 10.0"]);
}

#[test]
fn a_number_on_a_leader_goes_to_the_room_that_it_points_at_and_a_frame_traps_nothing() {
    let mut plot = offices().titled(&["1:100"]);
    let store = Bounds::between(dvec2(16.1, 0.0), dvec2(18.1, 2.0));
    plot.walls(
        &Outline::from(store.grown(0.6))
            .difference(&Bounds { min: dvec2(16.4, 0.0), ..store }.into())
            .difference(&Bounds::between(dvec2(10.0, -1.0), dvec2(16.4, 5.0)).into()),
        WallStyle::Faces,
    );
    plot.text("120", dvec2(21.0, 1.0), 0.25);
    plot.path(0.01, [dvec2(20.5, 1.0), dvec2(17.5, 1.0)], "S");
    for x in [1.5, 5.2, 9.15, 13.6] {
        plot.path(0.035, Bounds::around(dvec2(x, 2.5), dvec2(1.4, 0.6)).corners(), "s");
    }
    let (edit, import) = imported(&[plot]);
    assert_eq!(rooms(edit.project()), [&AREAS[..], &["120 3.4"]].concat(), "{:?}", import.warnings);
}

/// Returns the offices with a desk at each of `desks`, which are given as x, y and turn.
fn furnished(desks: &[[f64; 3]]) -> Plot {
    let mut plot = offices().titled(&["1:100"]);
    for [x, y, turn_deg] in desks {
        plot.desk(Pose::new(dvec2(*x, *y), *turn_deg), true);
    }
    plot
}

fn seats(edit: &mut Edit) -> Vec<String> {
    edit.make_workstations(&desks_without_workstation(edit.project()));
    crate::text::sorted_naturally(
        edit.project().spaces.iter().filter(|space| space.is_workstation()).map(|seat| seat.number.clone()),
    )
}

#[test]
fn a_top_with_a_chair_is_a_desk_at_any_turn_and_one_without_is_not() {
    let mut plot = furnished(&[
        [1.5, 0.6, 180.0],
        [5.5, 1.2, 150.0],
        [12.5, 0.6, 180.0],
        [14.1, 0.6, 180.0],
        [22.0, 9.0, 90.0],
    ]);
    plot.desk(Pose::new(dvec2(9.0, 0.6), 180.0), false);
    let (mut edit, _) = imported(&[plot]);
    assert_eq!(seats(&mut edit), ["101-A", "102-A", "104-A", "104-B", "R1-A"]);
    let project = edit.project();
    assert_eq!(project.get(project.space_numbered("R1")).unwrap().name, "Open floor");
    let seat = project.get(project.space_numbered("101-A")).unwrap().seat.unwrap();
    assert!(seat.position().distance(dvec2(6.5, 9.34)) < 0.02, "{seat:?}");
}

#[test]
fn numbers_on_desks_are_kept_as_the_seats_and_part_no_room() {
    let desks = [[12.0, 0.6, 180.0], [13.6, 0.6, 180.0], [15.2, 0.6, 180.0], [15.0, 4.4, 0.0]];
    let mut plot = furnished(&desks);
    for (number, [x, y, _]) in (151..).zip(desks) {
        plot.text(&number.to_string(), dvec2(x, y), 0.25);
    }
    let (mut edit, import) = imported(&[plot]);
    assert_eq!(rooms(edit.project()), AREAS, "{:?}", import.warnings);
    assert_eq!(seats(&mut edit), ["151", "152", "153", "154"]);
    assert!(edit.project().elements.iter().all(|item| item.seat_number.is_empty()));
}

#[test]
fn offices_without_drawn_desks_can_be_furnished_and_the_corridor_is_not() {
    let (mut edit, _) = imported(&[offices()]);
    let corridor = edit.project().space_numbered("100");
    assert_eq!(edit.project().get(corridor).unwrap().used_as, SpaceUse::Corridor);
    let offices = empty_offices(edit.project(), &Vec::from_iter(edit.project().storeys.ids()));
    assert_eq!(edit.furnish_offices(&offices, Default::default(), &Default::default()).unwrap(), (12, 8));
    assert!(crate::rules::check_project(edit.project(), None).is_empty());
}

#[test]
fn a_picture_gives_its_rooms_and_stays_under_them() {
    let mut plot = Plot::offices(100, &WIDTHS_M, WallStyle::Triangles);
    (plot.origin, plot.paper_m) = (DVec2::splat(1.5), dvec2(19.0, 15.5));
    let set = read(png(pdf(&[plot]), 760), &Wishes::default(), &Project::default()).unwrap();
    let model = set.convert(&Project::default()).model;
    let picture = model.underlays[0].picture().unwrap();
    let enlargement = picture.size.width_m / 19.0;
    assert!((enlargement - 1.0).abs() < 0.06, "{enlargement}");
    let mut areas: Vec<_> =
        model.spaces.iter().map(|room| room.outline.area_m2() / enlargement.powi(2)).collect();
    areas.sort_by(f64::total_cmp);
    let expected = [15.0, 15.0, 17.5, 17.5, 20.0, 20.0, 25.0, 25.0, 32.2];
    assert!(
        areas.len() == 9 && areas.iter().zip(expected).all(|(area, own)| (area / own - 1.0).abs() < 0.04),
        "{areas:?}"
    );
    let is_read = set.plans[0].page.warnings.is_empty();
    assert_eq!(
        model.spaces.iter().filter(|room| room.number.starts_with("10")).count(),
        if is_read { 9 } else { 0 }
    );
}

#[test]
fn a_cut_off_locked_blank_or_endless_file_and_a_wish_that_cannot_be_met_are_refused_with_the_cause() {
    let whole = pdf(&[offices()]);
    let lock = "/Encrypt << /Filter /Standard /V 1 /R 2 /P -1 /O (0123456789abcdef0123456789abcdef) /U (0123456789abcdef0123456789abcdef) >> /ID [(a) (a)] /Root";
    let locked = String::from_utf8(whole.clone()).unwrap().replace("/Root", lock).into_bytes();
    let any = Wishes::default;
    for (bytes, wishes, cause) in [
        (whole[..whole.len() * 9 / 10].to_vec(), any(), "cut off"),
        (locked, any(), "password"),
        (pdf(&[Plot::default()]), any(), "no lines and no picture"),
        (pdf(&vec![Plot::default(); 101]), any(), "more than the limit of 100"),
        (whole.clone(), Wishes { page: Some(2), ..any() }, "no page 2, only 1 page"),
        (
            pdf(&[offices(), offices()]),
            Wishes { storey: Some("Top".to_owned()), ..any() },
            "cannot all be one storey",
        ),
        (png(whole, 60), Wishes { ratio: Some(100.0), ..any() }, "how large it is on paper"),
    ] {
        let refusal = read(bytes, &wishes, &Project::default()).err().unwrap();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn heavy_single_lines_are_walls_and_a_lone_dimension_is_no_room() {
    let mut plot = Plot::default().titled(&["Scale 1:100"]);
    plot.path(0.25, Bounds::between(DVec2::ZERO, dvec2(16.0, 6.0)).corners(), "s");
    for (x, number) in [(4.0, "101"), (8.0, "102"), (12.0, "103"), (16.0, "104")] {
        plot.path(0.12, [dvec2(x, 0.0), dvec2(x, 6.0)], "S");
        plot.text(number, dvec2(x - 2.0, 3.0), 0.25);
        plot.desk(Pose::new(dvec2(x - 2.0, 5.0), 0.0), true);
        plot.path(0.015, [dvec2(x - 4.0, -3.0), dvec2(x, -3.0)], "S");
    }
    plot.path(0.015, [dvec2(0.0, -1.5), dvec2(16.0, -1.5)], "S");
    for x in [0.0, 16.0] {
        plot.path(0.015, [dvec2(x, -0.3), dvec2(x, -1.8)], "S");
    }
    plot.text("16000", dvec2(8.0, -1.25), 0.25);
    let (edit, import) = imported(&[plot]);
    assert_eq!(rooms(edit.project()), ["101 24.0", "102 24.0", "103 24.0", "104 24.0"]);
    assert_eq!(import.warnings, [""; 0]);
}

#[test]
fn a_revision_removes_the_free_seats_whose_desks_are_gone_and_asks_about_the_taken_ones() {
    let with_desks = |count: usize| {
        let mut plot = offices().titled(&["1:100"]);
        let places = [1.5, 5.2, 9.1, 13.5].into_iter().flat_map(|x| [dvec2(x, 4.2), dvec2(x, 11.5)]);
        places.take(count).for_each(|at| plot.desk(Pose::new(at, 0.0), true));
        plot
    };
    let (mut edit, _) = imported(&[with_desks(8)]);
    assert_eq!(edit.make_workstations(&desks_without_workstation(edit.project())), 8);
    let seat = edit.project().space_numbered("104-A");
    let person =
        crate::model::Person { space: Some(seat), ..crate::model::Person::new(edit.new_id(), "Uma") };
    edit.save_person(person).unwrap();
    add(&[with_desks(6)], &mut edit);
    assert_eq!(edit.project().spaces.iter().filter(|space| space.is_workstation()).count(), 7);
    let findings = crate::rules::check_project(edit.project(), None);
    assert!(
        findings.iter().any(|finding| finding.code == "room-vanished" && finding.subjects == [seat.into()])
    );
}

#[test]
fn what_has_no_number_on_a_roof_is_outdoors_and_gets_no_desk() {
    for (title, is_outdoors) in [("Level 1", false), ("Roof plan", true)] {
        let mut set = plans(&[offices().titled(&[title, "1:100"])]);
        set.plans[0]
            .recognised
            .reading
            .rooms
            .iter_mut()
            .for_each(|room| (room.number, room.name, room.used_as) = Default::default());
        let mut edit = Edit::new(Project::default());
        edit.add_building_model(&set.convert(edit.project()).model);
        let storeys = Vec::from_iter(edit.project().storeys.ids());
        assert_eq!(edit.project().spaces.iter().all(|room| room.used_as == SpaceUse::Outdoor), is_outdoors);
        assert_eq!(empty_offices(edit.project(), &storeys).is_empty(), is_outdoors, "{title}");
        let (numbered, _) = imported(&[offices().titled(&[title, "1:100"])]);
        let storeys = Vec::from_iter(numbered.project().storeys.ids());
        let has_no_use =
            |id: &_| numbered.project().get::<crate::model::Space>(*id).unwrap().used_as == SpaceUse::NotSet;
        assert!(!is_outdoors || !empty_offices(numbered.project(), &storeys).iter().any(has_no_use));
    }
}
