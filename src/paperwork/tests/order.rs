//! Tests that a crew can work down the list, whatever was changed after the waves were made.

use std::collections::BTreeSet;

use super::*;
use crate::edit::{History, MoveRequest};
use crate::moves::Placement;

/// Returns the office with eight more desks on each storey, of which `taken` have someone.
fn two_floors(taken: usize) -> Office {
    let mut office = Office::new();
    for level in [1, 2] {
        let storey = office.storey_of(&format!("{level}.01"));
        for room in 3..7 {
            office.add_room(storey, &format!("{level}.0{room}"), f64::from(room) * 5.0, 2);
        }
        for desk in desks_of(level).take(taken) {
            let person = Person::new(office.edit.new_id(), format!("At {desk}"));
            office.edit.save_person(Person { space: Some(office.space(&desk)), ..person }).unwrap();
        }
    }
    office
}

fn desks_of(level: u32) -> impl Iterator<Item = String> {
    (3..7).flat_map(move |room| ["A", "B"].map(|desk| format!("{level}.0{room}-{desk}")))
}

fn waves_of(per_wave: u32) -> Sequencing {
    Sequencing { start: march(5), per_wave, most_crates: None, move_days: Calendar::default() }
}

impl Office {
    /// Does `change` as one step of the window.
    fn step(&mut self, change: impl FnOnce(&mut Self)) {
        let mut history = History::new(self.project().clone());
        change(self);
        history.commit("Change", self.edit.clone());
        self.edit = history.draft();
    }

    /// Sends someone to a desk, as a drop on the plan does.
    fn send(&mut self, person: PersonId, to: SpaceId) {
        let placement = Placement::new(person, Destination::Space(to));
        self.edit.plan_drop(self.schedule, crate::projection::Moment::After, &[placement]);
    }

    fn desks_afterwards(&mut self) -> BTreeMap<PersonId, SpaceId> {
        let projection = self.edit.projection(Some(self.schedule));
        let after = projection.at(crate::projection::Moment::After);
        projection.project.people.ids().filter_map(|id| Some((id, after.space_of(id)?))).collect()
    }

    /// Works down the printed list as a crew would, and fails where a desk is not free.
    #[track_caller]
    fn replay(&mut self) {
        let projection = self.edit.projection(None);
        let seated =
            projection.project.people.iter().filter_map(|person| Some((person.space?, person.name.clone())));
        let mut sitting: BTreeMap<_, _> =
            seated.map(|(desk, name)| (projection.present().place_label(desk), name)).collect();
        let mut rows = self.list();
        rows.retain(|row| !row["Crates"].is_empty() && row["Delivered"].is_empty());
        let sequence: Vec<u32> = rows.iter().map(|row| row["Sequence"].parse().unwrap()).collect();
        assert!(sequence.is_sorted_by(|a, b| a < b) && rows.iter().map(|row| &row["Date"]).is_sorted());
        for run in rows.chunk_by(|a, b| (&a["Date"], &a["Run"]) == (&b["Date"], &b["Run"])) {
            let is_set_aside = |row: &&BTreeMap<String, String>| {
                row["Date"] == run[0]["Date"] && row["Set aside before run"] == run[0]["Run"]
            };
            for row in rows.iter().filter(is_set_aside) {
                assert_eq!(sitting.remove(&row["From"]).as_ref(), Some(&row["Who or what"]), "{rows:#?}");
            }
            for row in run {
                if row["Set aside before run"].is_empty() && !row["From"].is_empty() {
                    assert_eq!(sitting.remove(&row["From"]).as_ref(), Some(&row["Who or what"]), "{rows:#?}");
                }
                assert_eq!(
                    sitting.insert(row["To"].clone(), row["Who or what"].clone()),
                    None,
                    "{row:?} in {rows:#?}"
                );
            }
        }
        let projection = self.edit.projection(None);
        for (person, desk) in self.desks_afterwards() {
            assert_eq!(sitting[&projection.present().place_label(desk)], projection.project.name_of(person));
        }
    }

    fn days(&mut self) -> BTreeMap<String, String> {
        self.list().into_iter().map(|row| (row["Who or what"].clone(), row["Date"].clone())).collect()
    }
}

/// Sends someone to any desk, and whoever would be there to the desk that this leaves.
fn trade_desks(office: &mut Office, rng: &mut fastrand::Rng) {
    let desks = office.desks_afterwards();
    let (person, from) = rng.choice(&desks).unwrap();
    let to = office.space(&desks_of(rng.u32(1..3)).nth(rng.usize(..8)).unwrap());
    office.send(*person, to);
    if let Some((other, _)) = desks.iter().find(|(other, desk)| **desk == to && *other != person) {
        office.send(*other, *from);
    }
}

#[test]
fn the_printed_order_can_be_followed_after_any_late_change() {
    let (mut replays, mut refusals) = (0, 0);
    for seed in 0..24 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut office = two_floors(rng.usize(6..9));
        let first = MoveRequest::from(Placement::new(
            office.person("Ann"),
            Destination::Space(office.space("2.01-A")),
        ));
        office.edit.plan_step(office.schedule, Some(march(5)), &[first]);
        (0..6).for_each(|_| trade_desks(&mut office, rng));
        let has_waves = seed % 4 > 0;
        if has_waves {
            office.edit.sequence(office.schedule, &waves_of(rng.u32(2..7))).unwrap();
        }
        office.edit.mark_approved(office.schedule, march(1));
        for _ in 0..6 {
            let moves = office.project().moves.iter().filter(|it| it.is_open() && it.with.is_none());
            let mut moves: Vec<_> = moves.map(|it| (it.number, it.id)).collect();
            moves.sort_unstable();
            let (move_, day) = (rng.choice(moves).unwrap().1, march(rng.i8(8..13)));
            let before = office.edit.clone();
            office.step(|office| match rng.u8(..6) {
                0 => office.edit.redate_moves(&[move_], Some(day)),
                1 => office.edit.remove_moves(&[move_]),
                _ => trade_desks(office, rng),
            });
            let findings = crate::rules::check_project(office.project(), Some(office.schedule));
            if crate::rules::has_own_errors(&findings) {
                (office.edit, refusals) = (before, refusals + 1);
                continue;
            }
            office.replay();
            assert!(office.list().iter().all(|row| row["Wave"].is_empty() != has_waves), "seed {seed}");
            replays += 1;
        }
    }
    assert!(replays > refusals * 2, "{replays} replays, {refusals} with errors");
}

#[test]
fn a_late_swap_gets_a_wave_and_leaves_the_others_their_days() {
    let mut office = two_floors(8);
    for (lower, upper) in desks_of(1).zip(desks_of(2)).take(6) {
        office.plan(&format!("At {lower}"), &upper, 5);
        office.plan(&format!("At {upper}"), &lower, 5);
    }
    office.edit.sequence(office.schedule, &waves_of(4)).unwrap();
    let before = office.days();
    office.step(|office| {
        office.send(office.person("At 1.06-A"), office.space("2.06-A"));
        office.send(office.person("At 2.06-A"), office.space("1.06-A"));
    });
    let after = office.days();
    assert!(before.iter().all(|(name, day)| after[name] == *day) && after["At 1.06-A"] == after["At 2.06-A"]);
    assert_eq!(office.findings().iter().filter(|it| it.severity == crate::rules::Severity::Error).count(), 0);
    office.replay();
}

#[test]
fn two_storeys_that_trade_places_take_two_runs_and_one_staging_step() {
    let mut office = two_floors(8);
    for (lower, upper) in desks_of(1).zip(desks_of(2)) {
        office.plan(&format!("At {lower}"), &upper, 5);
        office.plan(&format!("At {upper}"), &lower, 5);
    }
    office.replay();
    assert_eq!(BTreeSet::from_iter(office.list().iter().map(|row| row["Run"].as_str())), ["1", "2"].into());
    let text = office.pages(&only(Document::MoveList)).concat();
    assert_eq!(
        ["Staging:", "8 people, 16 crates · 2 loads"].map(|words| text.matches(words).count()),
        [1, 2],
        "{text}"
    );
}

#[test]
fn a_wave_keeps_a_room_together_and_can_be_limited_by_crates() {
    let mut office = two_floors(8);
    // The order in which they were planned would split every room.
    for desk in desks_of(1).step_by(2).chain(desks_of(1).skip(1).step_by(2)) {
        office.plan(&format!("At {desk}"), "out", 5);
    }
    office.edit.sequence(office.schedule, &Sequencing { most_crates: Some(8), ..waves_of(100) }).unwrap();
    let days = office.days();
    assert_eq!(BTreeSet::from_iter(days.values()).len(), 2);
    assert!(
        (3..7).all(|room| days[&format!("At 1.0{room}-A")] == days[&format!("At 1.0{room}-B")]),
        "{days:?}"
    );
}

#[test]
fn a_late_change_that_fits_into_the_day_gets_a_place_and_no_new_order() {
    let mut office = two_floors(4);
    let day = |office: &mut Office, name: &str, to: &str| office.plan(name, to, 5).number;
    for (from, to) in desks_of(1).take(3).zip(desks_of(2).skip(4)) {
        day(&mut office, &format!("At {from}"), &to);
    }
    day(&mut office, "At 2.03-A", "1.06-A");
    day(&mut office, "At 2.03-B", "1.06-B");
    office.edit.mark_approved(office.schedule, march(1));
    let names =
        |office: &mut Office| Vec::from_iter(office.list().iter().map(|it| it["Who or what"].clone()));
    let before = names(&mut office);
    let changes = |office: &mut Office, since| {
        office.replay();
        office.pages(&PackRequest { changes_since: Some(since), ..only(Document::Pack) }).join(" ")
    };

    let number = day(&mut office, "At 1.03-A", "2.06-B");
    let sheet = changes(&mut office, 1);
    assert_eq!(names(&mut office), before);
    assert!(
        sheet.contains(&format!("{number} At 1.03-A Level 1")) && sheet.contains("Run 2, first"),
        "{sheet}"
    );
    assert!(!sheet.contains("Move list"), "{sheet}");

    day(&mut office, "At 1.04-B", "1.05-A");
    let sheet = changes(&mut office, 2);
    assert_eq!(names(&mut office), [before, vec!["At 1.04-B".to_owned()]].concat());
    assert!(sheet.contains("Run 3, first") && sheet.contains("L1-1.05 It is new: put it up"), "{sheet}");
    assert!(!sheet.contains("Move list"), "{sheet}");
}

#[test]
fn a_move_that_goes_last_after_a_change_is_set_aside_for_whoever_takes_its_desk() {
    let mut office = two_floors(4);
    for (from, to) in [("1.03-A", "2.05-A"), ("2.03-A", "1.03-A"), ("2.03-B", "1.06-A"), ("2.04-A", "1.06-B")]
    {
        office.plan(&format!("At {from}"), to, 5);
    }
    office.edit.mark_approved(office.schedule, march(1));
    office.replay();
    office.plan("At 1.03-A", "1.05-A", 5);
    office.replay();
    let sheet = office.pages(&PackRequest { changes_since: Some(1), ..only(Document::Pack) }).join(" ");
    assert!(
        sheet.contains("Run 3, first. Set it aside before run 2") && !sheet.contains("Move list"),
        "{sheet}"
    );
}

#[test]
fn the_cover_says_on_which_page_each_part_of_the_pack_begins() {
    let mut office = two_floors(4);
    office.plan("At 1.03-A", "2.05-A", 5);
    let pages =
        lay_out(&mut office.edit, Some(office.schedule), &only(Document::Pack), march(1)).unwrap().pages;
    let cover = &office.pages(&only(Document::Pack))[0];
    let parts: Vec<_> =
        (1..).zip(&pages).filter_map(|(number, page)| Some((number, page.part.as_ref()?))).collect();
    assert_eq!(parts.len(), 6);
    for (number, part) in &parts[1..] {
        assert!(cover.contains(&format!("{part}: page {number}")), "{part} {number}: {cover}");
    }
}

#[test]
fn the_cover_says_how_many_moves_are_handled_twice() {
    let mut office = two_floors(4);
    office.plan("At 1.03-A", "2.05-A", 5);
    assert!(!office.pages(&only(Document::Cover))[0].contains("handled twice"));
    office.plan("At 1.03-B", "2.03-B", 5);
    office.plan("At 2.03-B", "1.03-B", 5);
    assert!(office.pages(&only(Document::Cover))[0].contains("1 move is handled twice"));
}

#[test]
fn a_day_with_a_new_order_gets_its_whole_list_again_and_no_other_day_does() {
    let mut office = two_floors(4);
    office.plan("At 1.03-A", "2.05-A", 5);
    office.plan("At 1.04-A", "2.06-A", 12);
    office.edit.mark_approved(office.schedule, march(1));
    office.replay();
    office.plan("At 2.03-A", "1.05-A", 5);
    office.plan("At 2.03-B", "1.05-B", 5);
    let pages = office.pages(&PackRequest { changes_since: Some(1), ..only(Document::Pack) });
    assert!(pages[0].contains("Move list Fri 5 March 2027, whose order has changed"), "{}", pages[0]);
    assert!(
        ["Move list · Fri 5 March", "3 people", "At 1.03-A"].iter().all(|words| pages[1].contains(words)),
        "{}",
        pages[1]
    );
    assert!(!pages.concat().contains("At 1.04-A"));
}
