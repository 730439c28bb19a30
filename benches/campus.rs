//! Times the window and the file on synthetic campuses against their targets. Exits with 1 if one is missed.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use moveday::Probe;

const SEATS: [usize; 2] = [10_000, 100_000];
const MOST_GROWTH: f64 = 13.0;
/// The environment variable that makes this program run as a child of the benchmark, and print a figure for memory.
const AS_MOVEDAY: &str = "MOVEDAY_BENCH_CHILD";

/// A figure's name and unit, and its target at each size.
const FIGURES: [(&str, &str, [f64; 2]); 9] = [
    ("Frame while panning", "ms", [4.0, 4.0]),
    ("Frame while dragging", "ms", [4.0, 4.0]),
    ("From a drop to the plan and findings", "ms", [16.0, 50.0]),
    ("The same in Edit floor", "ms", [16.0, 50.0]),
    ("Open, to the first frame", "ms", [500.0, 5_000.0]),
    ("Save", "ms", [500.0, 5_000.0]),
    ("Check everything", "ms", [50.0, 500.0]),
    ("Peak memory of `check`", "MB", [200.0, 1_500.0]),
    ("Memory after 1,000 undo steps", "%", [200.0, 200.0]),
];

const UNDERLAY_PATHS: usize = 500_000;
/// The figures with a line underlay beneath the smaller campus, and their targets in milliseconds.
const UNDERLAY_FIGURES: [(&str, f64); 5] = [
    ("Adding it, to the first frame", 1_000.0),
    ("From a zoom to sharp lines", 500.0),
    ("Frame while panning", 8.0),
    ("From a drop to the plan and findings", 16.0),
    ("Frame while snapping", 8.0),
];

fn milliseconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let result = work();
    (started.elapsed().as_secs_f64() * 1e3, result)
}

fn percentile(share: f64, figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<_> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[((figures.len() - 1) as f64 * share).round() as usize]
}

/// Returns a memory figure of this process. If the system does not give it, returns NaN, which misses any target.
fn megabytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.map_or(f64::NAN, |kilobytes| kilobytes * 1.024e-3)
}

fn in_a_process(mode: &str, arguments: &[&str], path: &Path) -> f64 {
    let program = std::env::current_exe().expect("this program has a path");
    let output =
        Command::new(program).env(AS_MOVEDAY, mode).args(arguments).arg(path).output().expect("it starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .last()
        .and_then(|line| line.parse().ok())
        .expect("it prints a figure")
}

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

/// Returns the time of each of `count` drops that made an undo step.
fn drops(probe: &mut Probe, count: usize) -> Vec<f64> {
    probe.zoom(1.0);
    let time_drop = |which: usize| {
        probe.pick_up(which);
        probe.aim(which);
        let (time, is_made) = milliseconds(|| probe.release());
        is_made.then_some(time)
    };
    let times: Vec<_> = (0..count * 2).filter_map(time_drop).take(count).collect();
    assert_eq!(times.len(), count, "too many drops were refused");
    times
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
    probe.edit_floor();
    let correcting = percentile(0.5, drops(&mut probe, 21).into_iter());
    [panning, dragging, dropping, correcting, opening, saving, checking, peak, undo]
}

fn measure_underlay() -> [f64; UNDERLAY_FIGURES.len()] {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("campus.ron");
    in_a_process("command", &["new", "--synthetic", &SEATS[0].to_string()], &path);
    let mut probe = Probe::open(&path).expect("it opens");
    let (adding, is_added) = milliseconds(|| probe.add_underlay(UNDERLAY_PATHS));
    assert!(is_added, "the underlay was refused");
    let mut sharpening = 0.0_f64;
    let mut worst_frame = |probe: &mut Probe, is_panning: bool| {
        let at_scale = |factor: f64| {
            probe.wait_for_underlay();
            probe.zoom(factor);
            sharpening = sharpening.max(milliseconds(|| probe.wait_for_underlay()).0);
            percentile(0.95, (0..300).map(|_| milliseconds(|| probe.circle(is_panning)).0))
        };
        [0.1, 1.0, 2.0, 4.0, 8.0, 30.0].map(at_scale).into_iter().fold(0.0, f64::max)
    };
    let panning = worst_frame(&mut probe, true);
    let dropping = percentile(0.5, drops(&mut probe, 41).into_iter());
    probe.edit_floor();
    probe.start_drawing();
    let snapping = worst_frame(&mut probe, false);
    [adding, sharpening, panning, dropping, snapping]
}

fn main() -> ExitCode {
    match std::env::var(AS_MOVEDAY).as_deref() {
        Ok("command") => {
            let code = moveday::run();
            println!("\n{}", megabytes("VmHWM:"));
            return code;
        }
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
    for ((name, target), figure) in UNDERLAY_FIGURES.into_iter().zip(measure_underlay()) {
        let is_met = figure <= target;
        misses += usize::from(!is_met);
        println!(
            "Underlay of {UNDERLAY_PATHS} paths. {name}: {figure:.1} ms (target {target}){}",
            if is_met { "" } else { " MISSED" }
        );
    }
    if misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
