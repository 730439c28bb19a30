//! Gives the Windows programs their icon and their version.

use std::env;
use std::path::PathBuf;

const ICON: &str = "resources/moveday.png";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={ICON}");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        // An icon file may hold a PNG as it is, after a header for one picture of 256 pixels and 32 bits.
        let png = std::fs::read(ICON)?;
        let header = [0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0];
        let icon = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("moveday.ico");
        std::fs::write(
            &icon,
            [&header[..], &(png.len() as u32).to_le_bytes(), &22_u32.to_le_bytes(), &png].concat(),
        )?;
        winresource::WindowsResource::new()
            .set_icon(&icon.to_string_lossy())
            .set("ProductName", "Moveday")
            .set("FileDescription", "Moveday")
            .compile()?;
    }
    Ok(())
}
