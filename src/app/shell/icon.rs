//! The window's icon.

/// Returns the icon for the title bar and the task bar.
pub fn icon() -> egui::IconData {
    let picture = image::load_from_memory(include_bytes!("../../../resources/moveday.png"))
        .map(|picture| picture.into_rgba8());
    picture
        .map(|pixels| egui::IconData {
            width: pixels.width(),
            height: pixels.height(),
            rgba: pixels.into_raw(),
        })
        .unwrap_or_default()
}
