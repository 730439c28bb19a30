//! Times the window and the file on synthetic campuses against their targets. Exits with 1 if one is missed.

mod common;

use std::path::Path;
use std::process::ExitCode;

use common::{AS_MOVEDAY, drops, in_a_process, megabytes, milliseconds, percentile, run_as_moveday};
use moveday::Probe;

const SEATS: [usize; 2] = [10_000, 100_000];
const MOST_GROWTH: f64 = 13.0;

/// A figure's name and unit, and its target at each size.
const FIGURES: [(&str, &str, [f64; 2]); 13] = [
    ("Frame while panning", "ms", [4.0, 4.0]),
    ("Frame while dragging", "ms", [4.0, 4.0]),
    ("From a drop to the plan and findings", "ms", [16.0, 50.0]),
    ("The same in Edit floor", "ms", [16.0, 50.0]),
    ("A workstation to another room", "ms", [16.0, 100.0]),
    ("The same in Edit floor", "ms", [16.0, 100.0]),
    ("From the drop of a team of 200 to the choice of ways", "ms", [16.0, 100.0]),
    ("From that choice to the plan and findings", "ms", [16.0, 100.0]),
    ("Open, to the first frame", "ms", [500.0, 1_500.0]),
    ("Save", "ms", [500.0, 1_000.0]),
    ("Check everything", "ms", [50.0, 500.0]),
    ("Peak memory of `check`", "MB", [200.0, 1_500.0]),
    ("Memory after 1,000 undo steps", "%", [200.0, 200.0]),
];

/// Returns the 95th percentile of the frame time, at the worst of several scales.
fn frames(probe: &mut Probe, is_panning: bool) -> f64 {
    let at_scale = |factor: f64| {
        probe.zoom(factor);
        assert!(is_panning || probe.pick_up(1), "nobody was picked up");
        let figure = percentile(0.95, (0..300).map(|_| milliseconds(|| probe.circle(is_panning)).0));
        probe.release();
        figure
    };
    [1.0, 1.4, 2.0, 3.2, 4.0, 8.0].map(at_scale).into_iter().fold(0.0, f64::max)
}

/// Returns the time of one answer of the window.
fn answer(action: impl FnOnce() -> bool) -> f64 {
    let (time, is_made) = milliseconds(action);
    assert!(is_made, "the drop was refused");
    time
}

/// Returns the median time of the drop of a workstation. Each is undone again.
fn workstation_drops(probe: &mut Probe) -> f64 {
    let time = |which| {
        let drop = probe.workstation_drop(which).expect("there is a place to drop on");
        let time = answer(|| drop(probe));
        probe.undo();
        time
    };
    percentile(0.5, (0..11).map(time))
}

/// Returns the median times of the drop of a team, and of taking the first way that is then offered.
fn team_drops(probe: &mut Probe) -> [f64; 2] {
    let times = |_| {
        let drop = probe.team_drop(200).expect("there is a storey to drop on");
        let offering = answer(|| drop(probe));
        probe.read_dialog();
        let planning = answer(|| probe.confirm());
        probe.undo();
        [offering, planning]
    };
    let times: Vec<_> = (0..11).map(times).collect();
    [0, 1].map(|step| percentile(0.5, times.iter().map(|times| times[step])))
}

fn measure(seats: usize) -> [f64; FIGURES.len()] {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("campus.ron");
    in_a_process("command", &["new", "--synthetic", &seats.to_string()], &path);
    let peak = in_a_process("command", &["check"], &path);
    let undo = in_a_process("undo", &[], &path);
    let [saving, checking] = Probe::load(&path)
        .expect("it opens")
        .map(|work| percentile(0.5, (0..5).map(|_| milliseconds(|| assert!(work())).0)));
    let opening = percentile(0.5, (0..5).map(|_| milliseconds(|| Probe::open(&path).expect("it opens")).0));
    let mut probe = Probe::open(&path).expect("it opens");
    let panning = frames(&mut probe, true);
    let dragging = frames(&mut probe, false);
    let dropping = percentile(0.5, drops(&mut probe, 41).into_iter());
    let workstation = workstation_drops(&mut probe);
    let [offering, planning] = team_drops(&mut probe);
    probe.edit_floor();
    let rebuilt = workstation_drops(&mut probe);
    let correcting = percentile(0.5, drops(&mut probe, 21).into_iter());
    [
        panning,
        dragging,
        dropping,
        correcting,
        workstation,
        rebuilt,
        offering,
        planning,
        opening,
        saving,
        checking,
        peak,
        undo,
    ]
}

fn main() -> ExitCode {
    match std::env::var(AS_MOVEDAY).as_deref() {
        Ok("command") => return run_as_moveday(),
        Ok(_) => {
            let mut probe =
                Probe::open(Path::new(&std::env::args().nth(1).expect("a file"))).expect("it opens");
            let before = megabytes("VmRSS:");
            drops(&mut probe, 1_000);
            println!("{}", megabytes("VmRSS:") / before * 100.0);
            return ExitCode::SUCCESS;
        }
        Err(_) => {}
    }
    let [small, large] = SEATS.map(measure);
    let mut misses = 0;
    for (index, (name, unit, targets)) in FIGURES.into_iter().enumerate() {
        let figures = [small[index], large[index]];
        let growth = large[index] / small[index];
        let is_met = figures[0] <= targets[0] && figures[1] <= targets[1] && growth <= MOST_GROWTH;
        misses += usize::from(!is_met);
        println!(
            "{name}: {figures:.1?} {unit} for {SEATS:?} seats, ×{growth:.1} (targets {targets:?}, ×{MOST_GROWTH}){}",
            if is_met { "" } else { " MISSED" }
        );
    }
    if misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
