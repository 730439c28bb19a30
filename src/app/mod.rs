pub fn run(_: Option<std::path::PathBuf>, _: jiff::civil::Date) -> Result<(), String> {
    Ok(())
}
