//! Timing, and running Moveday in a process of its own to learn its memory.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

/// The environment variable that makes this program run as a child of the benchmark, and print a figure for memory.
pub const AS_MOVEDAY: &str = "MOVEDAY_BENCH_CHILD";

pub fn milliseconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let result = work();
    (started.elapsed().as_secs_f64() * 1e3, result)
}

pub fn percentile(share: f64, figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<_> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[((figures.len() - 1) as f64 * share).round() as usize]
}

/// Returns a memory figure of this process. If the system does not give it, returns NaN, which misses any target.
pub fn megabytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.map_or(f64::NAN, |kilobytes| kilobytes * 1.024e-3)
}

pub fn in_a_process(mode: &str, arguments: &[&str], path: &Path) -> f64 {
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

/// Runs Moveday's command line, and then prints its peak memory.
pub fn run_as_moveday() -> ExitCode {
    let code = moveday::run();
    println!("\n{}", megabytes("VmHWM:"));
    code
}

/// Returns the time of each of `count` drops that made an undo step.
pub fn drops(probe: &mut moveday::Probe, count: usize) -> Vec<f64> {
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
