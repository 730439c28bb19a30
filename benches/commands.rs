//! Times whole runs of the binary against their targets: `cargo bench`. Exits with 1 if one is missed.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

const RUNS: usize = 5;

fn moveday(folder: &Path, arguments: &[&str]) {
    let output = Command::new(env!("CARGO_BIN_EXE_moveday")).current_dir(folder).args(arguments).output();
    let output = output.expect("the binary starts");
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
}

fn sheet(folder: &Path, name: &str, headers: &str, count: usize, row: impl Fn(usize) -> String) {
    let mut text = format!("{headers}\n");
    (0..count).for_each(|index| _ = writeln!(text, "{}", row(index)));
    std::fs::write(folder.join(name), text).expect("the sheet is written");
}

/// The median time of a command, each run of which gets a fresh copy of start.ron as p.ron.
fn meets(folder: &Path, what: &str, target_s: f64, arguments: &[&str]) -> bool {
    let run = |_| {
        std::fs::copy(folder.join("start.ron"), folder.join("p.ron")).expect("the project is copied");
        let started = Instant::now();
        moveday(folder, arguments);
        started.elapsed().as_secs_f64()
    };
    let mut seconds: Vec<f64> = (0..RUNS).map(run).collect();
    seconds.sort_by(f64::total_cmp);
    let median_s = seconds[RUNS / 2];
    println!(
        "{what}: {median_s:.2} s (target {target_s} s){}",
        if median_s < target_s { "" } else { " MISSED" }
    );
    median_s < target_s
}

fn import_people(folder: &Path) -> bool {
    sheet(folder, "rooms.csv", "storey,space,seats", 10_000, |n| format!("Level {},R{n},10", n / 200));
    sheet(folder, "people.csv", "Employee #,Name,Work Email,Department,Room", 100_000, |n| {
        format!("E{n},Zoë Müller {n},zm{n}@example.com,Team {},R{}", n / 250, n / 10)
    });
    moveday(folder, &["import", "start.ron", "rooms.csv"]);
    let first = meets(folder, "Import 100,000 people", 3.0, &["import", "p.ron", "people.csv"]);
    moveday(folder, &["import", "start.ron", "people.csv"]);
    first & meets(folder, "Import the same 100,000 again", 3.0, &["import", "p.ron", "people.csv"])
}

fn main() -> ExitCode {
    let benchmarks: [fn(&Path) -> bool; 1] = [import_people];
    let missed = benchmarks.iter().filter(|run| !run(tempfile::tempdir().expect("a scratch folder").path()));
    if missed.count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
