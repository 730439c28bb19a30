//! Tracing over an underlay with very many lines.

use glam::dvec2;

use super::*;
use crate::fixtures::line_layer;

#[test]
fn a_room_snaps_to_a_dense_underlay_and_leaves_its_tiles_alone() {
    let mut office = Office::new();
    let hatching = (0..5_000).map(|line| f64::from(line) / 400.0).map(|x| [x, 5.1, x, 5.6]);
    let walls = [[1.013, 5.8, 1.013, 6.317], [3.027, 6.9, 3.027, 7.219]];
    office.add_lines("1.01", vec![line_layer(false, hatching), line_layer(true, walls)]);
    let (mut window, _) = Window::editing(office, "Rectangular room");
    window.0.state_mut().workspace.view.canvas.zoom(0.8);
    window.settle();
    let tiles = |window: &Window| {
        let textures = window.workspace().ctx.tex_manager();
        let textures = textures.read();
        let mut ids: Vec<_> =
            textures.allocated().filter(|(_, meta)| meta.name == "lines").map(|(id, _)| *id).collect();
        ids.sort();
        ids
    };
    window.wait_for(|window| !window.0.state().textures.is_drawing());
    let before = tiles(&window);
    assert!(!before.is_empty() && window.workspace().scene.drawing.tracings[0].figures.is_empty());

    window.drag(window.at(1.05, 6.35), window.at(3.0, 7.25));
    let drawing = &window.workspace().scene.drawing;
    let room = drawing.region(drawing.space_at(dvec2(2.0, 6.8)).unwrap().into()).unwrap();
    assert_eq!([room.bounds.min, room.bounds.max], [dvec2(1.013, 6.317), dvec2(3.027, 7.219)]);
    assert_eq!(tiles(&window), before);

    window.0.state_mut().workspace.view.canvas.zoom(2.0);
    window
        .wait_for(|window| !tiles(window).is_empty() && tiles(window).iter().all(|id| !before.contains(id)));
}
