//! The import dialog, the grids and the finder.

use super::*;

impl Window {
    fn paste(&mut self, cells: &str) {
        self.0.event(Event::Paste(cells.to_owned()));
        self.settle();
    }

    pub fn person(&self, name: &str) -> &Person {
        self.project().get(self.project().subject_named(name).person().unwrap()).unwrap()
    }

    /// The start of each row of the grid, from the top.
    fn rows(&self) -> Vec<String> {
        use egui_kittest::kittest::NodeT;
        let mut rows: Vec<_> = self.0.query_all_by_role(Role::Row).collect();
        rows.sort_by_key(|row| row.rect().top() as i32);
        rows.iter()
            .map(|row| row.accesskit_node().label().unwrap().split(',').next().unwrap().to_owned())
            .collect()
    }

    fn cell(&self, row: &str, column: &str) -> Pos2 {
        egui::pos2(self.control(&format!("Sort by {column}")).x, self.control(row).y)
    }
}

#[test]
fn an_import_changes_nothing_until_it_is_confirmed_and_is_one_undo_step() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    let before = window.project().clone();
    let path = folder.path().join("staff.csv");
    std::fs::write(&path, "Employee #;Name;Days\nE1;Ann;\nE2;Bobby;\nE7;Eve;\nE8;Fay;someday\n").unwrap();
    window.choose(Key::I, &path);
    for words in
        ["Added 1", "Changed 1", "Left alone 1", "Refused 1", "5, Refused, “someday” is not a weekday"]
    {
        assert!(window.shows(words), "{words}");
    }
    window.click("Save refused rows…");
    window.enter(folder.path().join("mend.csv").to_str().unwrap());
    assert!(std::fs::read_to_string(folder.path().join("mend.csv")).unwrap().contains("E8,Fay,someday,5"));
    assert!(*window.project() == before);

    window.click("Import without the 1 refused");
    assert_eq!(window.person("Bobby").staff_id, "E2");
    assert!(window.workspace().scene.waiting.contains(&window.person("Eve").id.into()));
    window.assert_undoes("Import staff.csv", &before);
}

#[test]
fn a_changed_mapping_is_remembered_for_the_same_headers() {
    let mut window = Window::office();
    window.paste("Name\tSquad\nEve\tLegal\n");
    window.click("Squad: Ignored");
    window.click("Department");
    window.click("Import");
    window.paste("Name\tSquad\nFay\tLegal\n");
    window.click("Import");
    assert_eq!(window.project().name_of(window.person("Fay").department.unwrap()), "Legal");
}

#[test]
fn people_missing_from_a_list_leave_only_when_that_is_ticked() {
    let mut window = Window::office();
    let list = "person_id\tname\nE1\tAnn\nE3\tCat\nE4\tDee\n";
    window.paste(list);
    window.click("Import");
    assert_eq!(window.person("Bob").presence, Presence::OnSite);
    window.paste(list);
    window.click("Mark them as having left");
    window.click("Import");
    assert_eq!((window.person("Bob").presence, window.person("Bob").space), (Presence::Left, None));
}

#[test]
fn the_dialog_asks_how_an_ambiguous_date_is_meant() {
    let mut window = Window::office();
    window.paste("Name\tNew desk\tDate\nBob\t2.01-A\t03/04/2027\n");
    window.click("4 March");
    window.click("Import");
    assert_eq!(Vec::from_iter(window.project().tasks.iter().map(|task| task.date)), [Some(march(4))]);
}

#[test]
fn a_grid_sorts_filters_and_copies() {
    let mut window = Window::office();
    window.click("Lists");
    window.click("Sort by Space");
    window.click("Sort by Space");
    assert_eq!(window.rows(), ["E3", "E2", "E1", "E4"]);
    window.fill("Filter", "1.01");
    assert_eq!(window.rows(), ["E2", "E1"]);

    window.click("E2, Bob");
    window.0.event(Event::Copy);
    window.0.step();
    let commands = &window.0.output().platform_output.commands;
    assert!(matches!(&commands[..], [egui::OutputCommand::CopyText(text)] if text.contains("\nE2\tBob\t")));
}

#[test]
fn one_edit_in_a_grid_changes_every_selected_row() {
    let mut window = Window::office();
    let before = window.project().clone();
    window.click("Lists");
    window.click_at(window.cell("E1, Ann", "Department"));
    window.click_with(window.cell("E3, Cat", "Department"), PointerButton::Primary, Modifiers::SHIFT);
    let cell = window.cell("E2, Bob", "Department");
    window.move_to(cell);
    window.0.run_steps(20);
    for pressed in [true, false, true, false] {
        window.0.event(Event::PointerButton {
            pos: cell,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
    window.settle();
    window.enter("Legal");
    let department = |name| window.project().name_of(window.person(name).department.unwrap());
    assert_eq!(["Ann", "Bob", "Cat", "Dee"].map(department), ["Legal", "Legal", "Legal", "Sales"]);
    window.assert_undoes("Change department of 3 rows", &before);
}

#[test]
fn people_and_departments_are_added_by_hand() {
    let mut window = Window::office();
    window.press(Modifiers::COMMAND, Key::K);
    window.enter("add a department");
    window.enter("Legal");
    window.press(Modifiers::COMMAND, Key::K);
    window.enter("add a person");
    window.enter("Eve Ng");
    assert_eq!((window.project().departments.len(), window.selected()), (2, vec!["Eve Ng".to_owned()]));
}

#[test]
fn the_finder_ignores_case_and_accents_and_goes_there() {
    let mut office = Office::new();
    let upstairs = office.space("2.01-A");
    office.edit.change_unchecked([office.person("Dee")], |dee| {
        dee.name = "Zoë Müller".to_owned();
        dee.space = Some(upstairs);
    });
    let mut window = Window::of(office);
    for (query, found, storey) in [
        ("ZOE mull", "Zoë Müller", "Level 2"),
        ("t12", "Cabinet T12", "Level 1"),
        ("2.02", "2.02", "Level 2"),
    ] {
        window.press(Modifiers::COMMAND, Key::K);
        window.enter(query);
        assert_eq!(window.selected(), [found]);
        assert_eq!(window.project().name_of(window.workspace().view.storey.unwrap()), storey);
    }
}

#[test]
fn the_import_dialog_keeps_columns_and_says_first_what_it_would_take_away() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    let path = folder.path().join("staff.csv");
    std::fs::write(&path, "Name,Office,Needs ramp,Salary\nAnn,,yes,1\nBob,,no,2\n").unwrap();
    window.choose(Key::I, &path);
    window.click("Keep 1 more column");
    window.click("Where a cell is empty, erase what the project has");
    assert!(window.shows("This unseats 2 of 3 seated people: Ann and Bob."));
    window.click("Import");
    assert_eq!(Vec::from_iter(window.person("Ann").own.keys()), ["Needs ramp"]);
}

#[test]
fn the_import_dialog_joins_the_spellings_of_a_department_that_are_ticked() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    let path = folder.path().join("staff.csv");
    std::fs::write(&path, "Name,Team\nEli,Operations\nFay,Ops\nGus,Purchasing\nHal,Purchsing\n").unwrap();
    window.choose(Key::I, &path);
    window.click("Join them all");
    window.click("“Ops” (1 row) is “Operations”");
    window.click("Import");
    let teams = ["Fay", "Hal"].map(|name| window.project().name_of(window.person(name).department.unwrap()));
    assert_eq!(teams, ["Ops", "Purchasing"]);
}

#[test]
fn the_import_dialog_warns_if_nobody_would_have_a_department() {
    let folder = tempfile::tempdir().unwrap();
    for (header, is_warned) in [("Tribe", true), ("Org Unit Descr", false)] {
        let mut window = Window::welcome();
        window.click("Start a new move");
        let path = folder.path().join("staff.csv");
        std::fs::write(&path, format!("Full name,{header},FTE\nEli,Sales,1\nFay,Legal,1\n")).unwrap();
        window.choose(Key::I, &path);
        assert!(window.shows("Added 2"));
        assert_eq!(window.shows("Nobody has a department"), is_warned, "{header}");
    }
}
