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

/// A random reshuffle of `count` people, with one free desk for every ten.
fn reshuffle(folder: &Path, count: usize, seats: usize) {
    let rooms = count * 11 / 10 / seats;
    let mut places = Vec::from_iter((0..rooms * seats).map(|place| place / seats));
    // Half of them only change places within a group of up to 40, which makes rings of all sizes.
    let mut rng = fastrand::Rng::with_seed(1);
    rng.shuffle(&mut places[count / 2..]);
    places[..count / 2].chunks_mut(40).for_each(|group| rng.shuffle(group));
    let elsewhere =
        |n: usize| if places[n] == n / seats { "Annex".to_owned() } else { format!("R{}", places[n]) };
    sheet(folder, "rooms.csv", "storey,space,seats", rooms + 1, |n| match n == rooms {
        true => "Level 0,Annex,".to_owned(),
        false => format!("Level {},R{n},{seats}", n * seats / 500),
    });
    sheet(folder, "people.csv", "person_id,name,department,space", count, |n| {
        format!("E{n},Zoë Müller {n},Team {},R{}", n / 12, n / seats)
    });
    sheet(folder, "moves.csv", "person_id,to_space,date", count, |n| {
        format!("E{n},{},2027-03-05", elsewhere(n))
    });
    for file in ["rooms.csv", "people.csv", "moves.csv"] {
        moveday(folder, &["import", "start.ron", file, "--schedule", "Plan"]);
    }
}

fn sequence(folder: &Path, what: &str, seats: usize, per_wave: &str) -> bool {
    reshuffle(folder, 10_000, seats);
    meets(
        folder,
        what,
        1.0,
        &["sequence", "p.ron", "--schedule", "Plan", "--start", "2027-03-01", "--per-wave", per_wave],
    )
}

fn pack(folder: &Path) -> bool {
    reshuffle(folder, 1_000, 4);
    sheet(folder, "items.csv", "tag,name,assigned_to,travels,space", 1_000, |n| {
        format!("M{n},Monitor,E{n},yes,R{}", n / 4)
    });
    moveday(folder, &["import", "start.ron", "items.csv"]);
    moveday(folder, &["import", "start.ron", "moves.csv", "--schedule", "With things"]);
    moveday(
        folder,
        &["sequence", "start.ron", "--schedule", "With things", "--start", "2027-03-01", "--per-wave", "50"],
    );
    meets(
        folder,
        "A pack for 1,000 people with 2 crates and an item each",
        5.0,
        &["export", "p.ron", "pack", "-o", "pack.pdf", "--schedule", "With things"],
    )
}

fn main() -> ExitCode {
    let benchmarks: [fn(&Path) -> bool; _] = [
        import_people,
        |folder| sequence(folder, "Sequence 10,000 moves between desks, 25 a wave", 1, "25"),
        |folder| sequence(folder, "Sequence 10,000 moves between desks, 2 a wave", 1, "2"),
        |folder| sequence(folder, "Sequence 10,000 moves between rooms of 8, 25 a wave", 8, "25"),
        pack,
    ];
    let missed = benchmarks.iter().filter(|run| !run(tempfile::tempdir().expect("a scratch folder").path()));
    if missed.count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
