//! Tests of what the pages for staff, doors and IT say.

use super::*;

/// Returns the office with a hall on Level 2 that is 200 m long, in which 80 people sit.
fn long_hall() -> (Office, Vec<String>) {
    let mut office = Office::new();
    let storey = office.storey_of("2.01");
    let mut names = Vec::new();
    for room in 10..50 {
        office.add_room(storey, &format!("2.{room}"), f64::from(room - 8) * 5.0, 2);
        for desk in ["A", "B"] {
            let person = Person::new(office.edit.new_id(), format!("Kim{room}{desk}"));
            names.push(person.name.clone());
            office
                .edit
                .save_person(Person { space: Some(office.space(&format!("2.{room}-{desk}"))), ..person })
                .unwrap();
        }
    }
    (office, names)
}

#[test]
fn a_seating_chart_has_every_name_on_a_plan_and_in_the_index_and_every_room_number() {
    let (mut office, names) = long_hall();
    let storey = Some(office.storey_of("2.01"));
    let pages = office.pages(&PackRequest { storey, ..only(Document::SeatingChart) });
    let (index, plans): (Vec<_>, Vec<_>) = pages.into_iter().partition(|page| page.contains("Index by name"));
    assert!(plans.len() > 2 && plans[1].contains("part A"));
    let (index, parts) = (index.concat(), plans[1..].concat());
    assert!(names.iter().all(|name| index.matches(name).count() == 1 && parts.contains(name)));
    assert!((10..50).all(|room| plans[0].contains(&format!("2.{room}"))), "{}", plans[0]);
}

#[test]
fn a_door_sign_is_one_page_however_many_move_in() {
    let (mut office, names) = long_hall();
    office.edit.update([office.space("2.02")], |room| room.seats = Some(80)).unwrap();
    for name in &names {
        office.plan(name, "2.02", 5);
    }
    let pages = office.pages(&only(Document::DoorSigns));
    assert!(pages.len() == 1 && names.iter().all(|name| pages[0].contains(name)), "{pages:?}");
}

#[test]
fn a_door_sign_letters_only_the_desks_of_its_room() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    let storey = office.storey_of("2.01");
    let letters = |office: &mut Office| {
        let page = office.pages(&only(Document::DoorSigns)).remove(0);
        page.split(' ').filter(|word| ["A", "B"].contains(word)).count()
    };
    let alone = letters(&mut office);
    // A room that overlaps this one has its desks within the sign's frame, as the room around a corner does.
    office.add_room(storey, "2.09", 0.4, 2);
    assert!(alone > 0 && letters(&mut office) == alone);
}

#[test]
fn a_move_within_one_storey_has_a_colour_for_each_area() {
    let (mut office, _) = long_hall();
    for (a, b) in [("10", "49"), ("49", "10"), ("20", "30"), ("30", "20")] {
        office.plan(&format!("Kim{a}A"), &format!("2.{b}-A"), 5);
    }
    let colours: std::collections::BTreeSet<_> =
        office.list().iter().map(|row| row["Colour"].clone()).collect();
    assert_eq!(colours.len(), 4, "{colours:?}");
}

#[test]
fn a_notice_has_the_instructions_and_tells_no_joiner_to_pack() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.plan("Dee", "1.02-B", 5);
    office
        .edit
        .change_unchecked([office.schedule], |plan| plan.instructions = "Bring your badge.".to_owned());
    let pages = office.pages(&only(Document::Notices));
    let of = |name: &str| pages.iter().find(|page| page.contains(name)).unwrap().to_lowercase();
    assert!(of("Ann").contains("bring your badge.") && of("Ann").contains("2 crates"), "{pages:?}");
    assert!(!of("Dee").contains("pack") && !of("Dee").contains("crate"), "{pages:?}");
    assert!(!office.pages(&only(Document::Labels)).concat().contains("Dee"));
}

#[test]
fn a_label_names_the_room_and_asks_the_viewer_not_to_scale() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.edit.change_unchecked([office.space("2.01")], |room| room.name = "Studio".to_owned());
    assert!(office.pages(&only(Document::Labels))[0].contains("L2-2.01 Studio"));
    let pdf = pdf_extract::Document::load_mem(&office.file(&only(Document::Labels), FileKind::Pdf)).unwrap();
    let preferences = pdf.catalog().unwrap().get(b"ViewerPreferences").unwrap().as_dict().unwrap();
    assert_eq!(preferences.get(b"PrintScaling").unwrap().as_name().unwrap(), b"None");
}

#[test]
fn the_it_list_says_for_each_desk_what_to_disconnect_and_connect() {
    let mut office = Office::new();
    for (name, to) in [("Ann", "2.01-A"), ("Bob", "1.01-A"), ("Cabinet", "2.02")] {
        office.plan(name, to, 5);
    }
    let bytes = office.file(&only(Document::ItList), FileKind::Csv);
    let rows: Vec<[String; 6]> =
        csv::Reader::from_reader(&bytes[..]).deserialize().map(Result::unwrap).collect();
    let who = |work: &str| work.split(':').next().unwrap().to_owned();
    let desks: Vec<_> = rows
        .iter()
        .map(|[date, _, desk, _, off, on]| format!("{date} {desk} -{} +{}", who(off), who(on)))
        .collect();
    assert_eq!(
        desks,
        ["2027-03-05 L1-1.01-A -Ann +Bob", "2027-03-05 L1-1.01-B -Bob +", "2027-03-05 L2-2.01-A - +Ann"]
    );
    assert!(rows[0][4].contains("Monitor") && office.pages(&only(Document::ItList))[0].contains("Monitor"));
}

#[test]
fn the_map_holds_only_the_chosen_fields() {
    let mut office = Office::new();
    office.edit.change_unchecked([office.person("Ann")], |ann| {
        (ann.email, ann.needs_assistance) = ("ann@example.org".to_owned(), true)
    });
    let map = |office: &mut Office, names: &[&str]| {
        let names: Vec<_> = names.iter().map(|name| (*name).to_owned()).collect();
        let map_fields = if names.is_empty() {
            MapFields::default()
        } else {
            MapFields::named(office.project(), &names).unwrap()
        };
        String::from_utf8(office.file(&PackRequest { map_fields, ..only(Document::Map) }, FileKind::Html))
            .unwrap()
    };
    let holds = |page: &str| {
        ["Ann", "Sales", "ann@example.org", "E1"].map(|words| page.contains(&format!("\"{words}\"")))
    };
    let usual = map(&mut office, &[]);
    assert_eq!(holds(&usual), [true, true, false, false]);
    assert_eq!(holds(&map(&mut office, &["email", "desk"])), [false, false, true, false]);
    office.edit.change_unchecked([office.person("Ann")], |ann| ann.needs_assistance = false);
    assert_eq!(map(&mut office, &[]), usual);
}

#[test]
fn a_plan_on_which_the_numbers_would_crowd_is_split_into_parts() {
    let (mut office, names) = long_hall();
    for name in &names {
        office.plan(name, "out", 5);
    }
    let pages = office.pages(&only(Document::Plans));
    assert!(pages[0].contains("Origins, key plan") && pages[1].contains("Origins, part A"));
    assert!(names.iter().all(|name| pages.concat().matches(&format!("{name} → OUT")).count() == 1));
}

#[test]
fn a_part_of_a_plan_shows_nobody_as_staying_whose_number_is_on_another_part() {
    let (mut office, names) = long_hall();
    for name in &names {
        office.plan(name, "out", 5);
    }
    let pages = office.pages(&only(Document::Plans));
    for name in &names {
        assert_eq!(pages[1..].iter().filter(|part| part.contains(name)).count(), 1, "{name}");
    }
    assert!(pages[1..].concat().contains("See part"), "{pages:?}");
}

#[test]
fn a_plan_says_on_which_day_each_move_is() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    let origins = office.pages(&only(Document::Plans)).remove(0);
    assert!(origins.contains("Fri 5 March 2027 · Where to pick up 1 move."), "{origins}");
    office.plan("Bob", "1.02-B", 12);
    let origins = office.pages(&only(Document::Plans)).remove(0);
    for words in ["2 moves, over 2 days", "Ann → L2-2.01-A (Green) · Fri 5 Mar", ") · Fri 12 Mar"] {
        assert!(origins.contains(words), "{words}: {origins}");
    }
}

#[test]
fn a_notice_does_not_mark_the_desks_that_a_team_holds() {
    let marks = |is_held: bool| {
        let mut office = Office::new();
        office.plan("Bob", "1.02-B", 5);
        let team = office.project().departments.ids().next().filter(|_| is_held);
        office.edit.change_unchecked([office.space("1.01-A")], |desk| desk.department = team);
        let pages = lay_out(&mut office.edit, Some(office.schedule), &only(Document::Notices), march(1))
            .unwrap()
            .pages;
        crate::print::to_pixels(&pages, 2.0).unwrap().data().to_vec()
    };
    assert!(marks(true) == marks(false));
}

#[test]
fn the_notice_of_someone_with_a_namesake_gives_their_department() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    let team = office.project().get(office.person("Ann")).unwrap().department.unwrap();
    let words = format!("Ann {}", office.project().name_of(team));
    assert!(!office.pages(&only(Document::Notices)).concat().contains(&words));
    office.edit.change_unchecked([office.person("Bob")], |bob| bob.name = "ÁNN".to_owned());
    assert!(office.pages(&only(Document::Notices)).concat().contains(&words));
}
