//! Times whole runs of the binary against their targets: `cargo bench`. Exits with 1 if one is missed.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

const RUNS: usize = 5;

fn moveday(folder: &Path, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(env!("CARGO_BIN_EXE_moveday")).current_dir(folder).args(arguments).output();
    let output = output.expect("the binary starts");
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn sheet(folder: &Path, name: &str, headers: &str, count: usize, row: impl Fn(usize) -> String) {
    let mut text = format!("{headers}\n");
    for index in 0..count {
        writeln!(text, "{}", row(index)).expect("a string takes any text");
    }
    std::fs::write(folder.join(name), text).expect("the sheet is written");
}

/// Prints the median time of a command, and returns whether it meets the target. Each run gets a fresh copy of
/// start.ron as p.ron.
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

/// Makes start.ron with a random reshuffle of `count` people, and one free desk for every ten.
fn reshuffle(folder: &Path, count: usize, seats: usize) {
    let rooms = count * 11 / 10 / seats;
    let mut places: Vec<_> = (0..rooms * seats).map(|place| place / seats).collect();
    // Half of them only change places within a group of up to 40, which makes rings of all sizes.
    let mut rng = fastrand::Rng::with_seed(1);
    rng.shuffle(&mut places[count / 2..]);
    for group in places[..count / 2].chunks_mut(40) {
        rng.shuffle(group);
    }
    let elsewhere =
        |n: usize| if places[n] == n / seats { "Annex".to_owned() } else { format!("R{}", places[n]) };
    sheet(folder, "rooms.csv", "storey,space,seats", rooms + 1, |n| {
        if n == rooms {
            "Level 0,Annex,".to_owned()
        } else {
            format!("Level {},R{n},{seats}", n * seats / 500)
        }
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

/// Times the allocation of 250 teams of 20, scattered over 11 storeys of 500 seats in rooms of 10.
fn allocate(folder: &Path) -> bool {
    let mut places: Vec<_> = (0..5_500).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut places);
    sheet(folder, "rooms.csv", "storey,space,seats", 550, |n| format!("Level {},R{n},10", n / 50));
    sheet(folder, "people.csv", "person_id,name,department,space", 5_000, |n| {
        format!("E{n},Zoë Müller {n},Team {},R{}", n / 20, places[n] / 10)
    });
    for file in ["rooms.csv", "people.csv"] {
        moveday(folder, &["import", "start.ron", file]);
    }
    let is_quick = meets(folder, "Allocate 5,000 people", 10.0, &["allocate", "p.ron", "--schedule", "Plan"]);
    let people = table(folder, &["p.ron", "people", "--schedule", "Plan"]);
    let rooms: std::collections::BTreeSet<_> =
        people.iter().map(|row| (row["department"].as_str(), row["space"].as_str())).collect();
    println!("  A team of 20 is then in {:.1} rooms of 10", rooms.len() as f64 / 250.0);
    is_quick && rooms.len() < 250 * 4
}

/// Times a restack of 300 teams in 10,000 seats on 25 storeys, of which one is emptied. Each team starts with a tenth
/// of its people, on average, on other storeys.
fn restack(folder: &Path) -> bool {
    let mut places: Vec<_> = (0..10_000).filter(|place| place % 10 != 9).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..450 {
        places.swap(rng.usize(..9_000), rng.usize(..9_000));
    }
    sheet(folder, "rooms.csv", "storey,space,seats", 1_000, |n| format!("Level {},R{n},10", n / 40));
    sheet(folder, "people.csv", "person_id,name,department,space", 9_000, |n| {
        format!("E{n},Zoë Müller {n},Team {},R{}", n / 30, places[n] / 10)
    });
    for file in ["rooms.csv", "people.csv"] {
        moveday(folder, &["import", "start.ron", file]);
    }
    let arguments = ["restack", "p.ron", "--schedule", "Plan", "--vacate", "Level 24"];
    let is_quick = meets(folder, "Restack 300 teams in 10,000 seats", 10.0, &arguments);
    let people = table(folder, &["p.ron", "people", "--schedule", "Plan"]);
    let blocks: std::collections::BTreeSet<_> =
        people.iter().map(|row| (row["department"].as_str(), row["storey"].as_str())).collect();
    println!(
        "  {} people move, and the teams are then in {} blocks",
        table(folder, &["p.ron", "moves"]).len(),
        blocks.len()
    );
    is_quick && blocks.len() == 300
}

/// Imports and allocates each QAPLIB instance under MOVEDAY_CORPUS, and sums its cost here from the seating that comes
/// out.
fn qaplib(folder: &Path) -> bool {
    let Some(corpus) = std::env::var_os("MOVEDAY_CORPUS").map(|corpus| Path::new(&corpus).join("qap")) else {
        println!("QAPLIB was left out: MOVEDAY_CORPUS is not set.");
        return true;
    };
    let read = |name: &str| std::fs::read_to_string(corpus.join(name)).expect(name);
    let meets = |(name, best): (&str, &str)| {
        let numbers: Vec<_> = read(&format!("{name}.txt"))
            .split_whitespace()
            .map(|number| number.parse::<usize>().expect("a number"))
            .collect();
        let n = numbers[0];
        let (distances, flows) = numbers[1..].split_at(numbers[0].pow(2));
        sheet(folder, "rooms.csv", "space,seats", n, |at| format!("S{at},1"));
        sheet(folder, "people.csv", "person_id,name", n, |at| format!("{at},Unit {at}"));
        sheet(folder, "distances.csv", "from_space,to_space,metres", n * n, |at| {
            format!("S{},S{},{}", at / n, at % n, distances[at])
        });
        sheet(folder, "flows.csv", "from,to,daily_frequency", n * n, |at| {
            format!("{},{},{}", at / n, at % n, flows[at])
        });
        let project = format!("{name}.ron");
        for file in ["rooms.csv", "people.csv", "distances.csv", "flows.csv"] {
            moveday(folder, &["import", &project, file]);
        }
        moveday(folder, &["allocate", &project, "--schedule", "Plan", "--seconds", "5", "--move-cost", "0"]);
        let seat = |row: &serde_json::Value| {
            row["space"].as_str().and_then(|space| space[1..].parse::<usize>().ok()).expect("a seat")
        };
        let seats: Vec<_> =
            table(folder, &[&project, "people", "--schedule", "Plan"]).iter().map(seat).collect();
        let cost: usize = (0..n * n).map(|at| flows[at] * distances[seats[at / n] * n + seats[at % n]]).sum();
        let percent = (cost as f64 / best.parse::<f64>().expect("a cost") - 1.0) * 100.0;
        let target = if n <= 42 { 0.0 } else { 0.15 };
        println!(
            "{name}: {cost}, {percent:.3}% over the best known (target {target}%){}",
            if percent <= target { "" } else { " MISSED" }
        );
        percent <= target
    };
    read("best-known.tsv")
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once('\t'))
        .filter(|instance| !meets(*instance))
        .count()
        == 0
}

fn table(folder: &Path, arguments: &[&str]) -> Vec<serde_json::Value> {
    serde_json::from_slice(&moveday(folder, &[&["table"], arguments, &["--format", "json"]].concat()))
        .expect("rows as JSON")
}

fn main() -> ExitCode {
    let benchmarks: [fn(&Path) -> bool; _] = [
        import_people,
        |folder| sequence(folder, "Sequence 10,000 moves between desks, 25 a wave", 1, "25"),
        |folder| sequence(folder, "Sequence 10,000 moves between desks, 2 a wave", 1, "2"),
        |folder| sequence(folder, "Sequence 10,000 moves between rooms of 8, 25 a wave", 8, "25"),
        pack,
        allocate,
        restack,
        qaplib,
    ];
    let missed = benchmarks.iter().filter(|run| !run(tempfile::tempdir().expect("a scratch folder").path()));
    if missed.count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
