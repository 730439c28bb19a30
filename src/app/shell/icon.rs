/// For the title bar and the task bar.
pub fn icon() -> egui::IconData {
    let picture = image::load_from_memory(include_bytes!("../../../resources/moveday.png"))
        .map(|picture| picture.into_rgba8());
    picture
        .map(|it| egui::IconData { width: it.width(), height: it.height(), rgba: it.into_raw() })
        .unwrap_or_default()
}
