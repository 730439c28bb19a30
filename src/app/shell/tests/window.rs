//! The tabs, the menus and the keys.

use super::*;
use crate::app::state::{Action, Tab, ToolGroup};
use crate::app::tools;

#[test]
fn the_narrowest_window_still_reaches_every_tab() {
    let mut office = crate::fixtures::Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.edit.add_criterion("Wear").unwrap();
    let mut window = Window::of(office);
    window.0.set_size(vec2(960.0, 540.0));
    window.settle();
    let tabs = [
        ("Lists", Tab::People, "Departments 1"),
        ("Assets", Tab::Assets, "No assets yet"),
        ("Costs", Tab::Costs, "Keep as an estimate"),
        ("Occupancy", Tab::Occupancy, "Who works together"),
        ("Schedule", Tab::Schedule, "Move day"),
        ("Plan", Tab::Plan, "Floor plan"),
    ];
    let offered = Action::in_menus().filter(|action| matches!(action, Action::Show(_)));
    assert_eq!(offered.count(), tabs.len());
    for (title, tab, content) in tabs {
        assert!(!window.shows(content), "“{content}” does not tell the {title} tab from the one before");
        // The menu bar has some of the same titles, and lies above the tabs. Panels have them too, further down.
        let places = window.0.get_all_by_label(title).map(|node| node.rect());
        let place = places.filter(|rect| rect.top() < 70.0).max_by_key(|rect| rect.top() as i32).unwrap();
        assert!(place.right() <= 960.0, "the {title} tab is cut off");
        window.click_at(place.center());
        assert!(window.workspace().view.tab == tab && window.shows(content), "{title}");
    }
}

#[test]
fn no_two_actions_share_a_key() {
    let actions: Vec<_> = Action::in_menus().collect();
    for (index, action) in actions.iter().enumerate() {
        let Some(keys) = action.shortcut() else { continue };
        let is_taken = actions[..index].iter().any(|earlier| earlier.shortcut() == Some(keys));
        assert!(!is_taken, "{keys:?} gives two actions");
    }
}

#[test]
fn every_tool_in_the_strip_is_in_a_menu_and_is_picked_by_its_button() {
    let mut window = Window::office();
    window.run("Switch to editing the floor");
    for tool in ToolGroup::IN_STRIP.into_iter().flat_map(tools::in_group) {
        assert_eq!(
            Action::in_menus().filter(|action| *action == Action::Use(tool)).count(),
            1,
            "{}",
            tool.name
        );
        let buttons = window.0.get_all_by_label(tool.name).map(|node| node.rect().center());
        window.click_at(buttons.min_by_key(|at| at.x as i32).unwrap());
        assert_eq!(window.workspace().view.tool.info, tool);
    }
}
