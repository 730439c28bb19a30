//! Opening the window, with whatever the computer can draw with.

use std::path::PathBuf;

use eframe::{NativeOptions, Renderer};
use jiff::civil::Date;

use super::{App, icon};
use crate::app::commands::Intent;
use crate::app::state::Region;

/// Names the desktop entry, and the folder of the preferences.
const APP_ID: &str = "moveday";

fn options(renderer: Renderer) -> NativeOptions {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon::icon())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([960.0, 540.0]);
    NativeOptions {
        viewport,
        renderer,
        // The usual menu would take Cmd+Q, and quit without asking about unsaved changes.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..NativeOptions::default()
    }
}

/// Returns the ways to draw, each with its name, in the order in which they are tried.
#[cfg(not(windows))]
fn ways_to_draw() -> Vec<(&'static str, NativeOptions)> {
    vec![("OpenGL", options(Renderer::Glow))]
}

/// Remote Desktop and virtual machines often have no OpenGL 2, but Windows can always draw Direct3D in software.
#[cfg(windows)]
fn ways_to_draw() -> Vec<(&'static str, NativeOptions)> {
    let mut software = options(Renderer::Wgpu);
    if let eframe::egui_wgpu::WgpuSetup::CreateNew(setup) = &mut software.wgpu_options.wgpu_setup {
        setup.native_adapter_selector = Some(std::sync::Arc::new(|adapters, _| {
            let found =
                adapters.iter().find(|adapter| adapter.get_info().device_type == wgpu::DeviceType::Cpu);
            found.cloned().ok_or("there is no software adapter".to_owned())
        }));
    }
    let mut ways = vec![
        ("OpenGL", options(Renderer::Glow)),
        ("Direct3D", options(Renderer::Wgpu)),
        ("Software", software),
    ];
    // A driver may start and yet draw wrongly, so the way to try first can be named.
    let first = std::env::var("MOVEDAY_RENDERER").unwrap_or_default();
    ways.sort_by_key(|(name, _)| !name.eq_ignore_ascii_case(&first));
    ways
}

fn create(creation: &eframe::CreationContext<'_>, file: Option<PathBuf>, today: Option<Date>) -> App {
    let mut app = App::new(&creation.egui_ctx, creation.storage, today, Region::of_system());
    let workspace = &mut app.workspace;
    // The dialogs of Linux come from another process, which would use the window's handle from the wrong thread.
    if !cfg!(target_os = "linux") {
        workspace.file_dialog = rfd::FileDialog::new().set_parent(creation);
    }
    workspace.start_autosaving(
        &eframe::storage_dir(APP_ID).unwrap_or_else(|| std::env::temp_dir().join(APP_ID)).join("recovery"),
    );
    if let Some(autosaver) = &workspace.autosaver {
        autosaver.guard_against_panics();
    }
    if let Some(file) = file {
        workspace.load(file, Intent::Open);
    }
    app
}

/// Runs the window until it is closed. `today` replaces the clock.
pub fn run(file: Option<PathBuf>, today: Option<Date>) -> Result<(), String> {
    let mut causes = Vec::new();
    for (name, options) in ways_to_draw() {
        let mut has_started = false;
        let creator: eframe::AppCreator<'_> = Box::new(|creation| {
            has_started = true;
            Ok(Box::new(create(creation, file.clone(), today)))
        });
        // Some drivers fail by a panic. One that comes after the start is a fault of another kind, and goes on.
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            eframe::run_native("Moveday", options, creator)
        })) {
            Ok(Ok(())) => return Ok(()),
            Err(panic) if has_started => std::panic::resume_unwind(panic),
            Ok(Err(error)) => causes.push(format!("{name}: {error}")),
            Err(_) => causes.push(format!("{name}: the driver failed")),
        }
        if has_started {
            break;
        }
    }
    let has_display = !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some());
    if !cfg!(target_os = "linux") {
        let text = format!(
            "Moveday found no way to draw its window. A newer graphics driver may help.\n\n{}",
            causes.join("\n\n")
        );
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Moveday")
            .set_description(text)
            .show();
    }
    let cause = if has_display { causes.join("; ") } else { "there is no display".to_owned() };
    Err(format!("Could not open a window: {cause}. `moveday --help` lists the commands that need none."))
}
