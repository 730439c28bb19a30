//! Times reading a large floor plan, and working over it, against the targets. Exits with 1 if one is missed.

mod common;

use std::fmt::Write;
use std::process::ExitCode;

use common::{AS_MOVEDAY, drops, in_a_process, milliseconds, percentile, run_as_moveday};
use moveday::Probe;

const PATHS: usize = 500_000;
/// The campus under which the underlay is laid.
const SEATS: usize = 10_000;
/// Each figure's name, unit and target.
const FIGURES: [(&str, &str, f64); 8] = [
    ("Import a page of 15,000 paths", "s", 3.0),
    ("Import a page of 500,000 paths", "s", 20.0),
    ("Its peak memory", "MB", 1_500.0),
    ("Add an underlay of 500,000 paths, to the first frame", "ms", 1_000.0),
    ("From a zoom to sharp lines", "ms", 500.0),
    ("Frame while panning", "ms", 8.0),
    ("From a drop to the plan and findings", "ms", 16.0),
    ("Frame while snapping", "ms", 8.0),
];

/// Returns a PDF at 1:200 with `rows` rows of `columns` offices, each with a door, a number, a desk and a chair.
/// Short strokes, as of plants and hatches, make up the rest of its `paths`.
fn plan(rows: usize, columns: usize, paths: usize) -> Result<String, std::fmt::Error> {
    let points_per_m = 5.0 * 72.0 / 25.4;
    let mut content =
        format!("{points_per_m} 0 0 {points_per_m} 50 50 cm BT /F 1 Tf 0 -2 Td (Scale 1:200) Tj ET\n");
    let mut random = fastrand::Rng::with_seed(1);
    for room in 0..rows * columns {
        writeln!(content, "q 1 0 0 1 {} {} cm 0.04 w", room % columns * 4, room / columns * 7)?;
        writeln!(
            content,
            "0.4 0 m 0 0 l 0 5 l 4 5 l 4 0 l 1.3 0 l 1.3 0.1 l 3.9 0.1 l 3.9 4.9 l 0.1 4.9 l 0.1 0.1 l 0.4 0.1 l s"
        )?;
        writeln!(
            content,
            "0.01 w 0.4 0.1 m 0.4 1 l 0.897 1 1.3 0.597 1.3 0.1 c S 1 4 1.6 0.8 re S 1.55 3.3 0.5 0.5 re S"
        )?;
        writeln!(content, "BT /F 0.3 Tf 1.6 2.2 Td ({}) Tj ET 0.5 G", 1_001 + room)?;
        for _ in 4..paths / (rows * columns) {
            let (x, y) = (2.6 + random.f64(), 0.4 + random.f64() * 2.0);
            writeln!(
                content,
                "{x:.3} {y:.3} m {:.3} {:.3} l S",
                x + random.f64() * 0.25,
                y + random.f64() * 0.25
            )?;
        }
        writeln!(content, "Q")?;
    }
    let [width, height] = [columns * 4, rows * 7].map(|metres| metres as f64 * points_per_m + 100.0);
    let font = "<< /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_owned(),
        format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Resources {font} /Contents 4 0 R >>"
        ),
        format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
    ];
    // The reader finds the objects without a table of their places.
    let objects: String =
        (1..).zip(objects).map(|(number, object)| format!("{number} 0 obj\n{object}\nendobj\n")).collect();
    Ok(format!("%PDF-1.4\n{objects}trailer\n<< /Root 1 0 R >>\n%%EOF\n"))
}

/// Returns the median seconds and megabytes of three whole imports, each of which must find every office.
fn import(rows: usize, columns: usize, paths: usize) -> [f64; 2] {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let file = folder.path().join("plan.pdf");
    std::fs::write(&file, plan(rows, columns, paths).expect("a string takes any text"))
        .expect("the plan is written");
    let runs = ["a.ron", "b.ron", "c.ron"].map(|name| {
        let project = folder.path().join(name);
        let run = milliseconds(|| in_a_process("command", &["import", &project.to_string_lossy()], &file));
        let saved = std::fs::read_to_string(project).expect("it is saved");
        assert_eq!(saved.matches("number: \"1").count(), rows * columns, "rooms were missed");
        run
    });
    [percentile(0.5, runs.iter().map(|run| run.0 / 1e3)), percentile(0.5, runs.iter().map(|run| run.1))]
}

fn measure_underlay() -> [f64; 5] {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("campus.ron");
    in_a_process("command", &["new", "--synthetic", &SEATS.to_string()], &path);
    let mut probe = Probe::open(&path).expect("it opens");
    let (adding, is_added) = milliseconds(|| probe.add_underlay(PATHS));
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
    if std::env::var(AS_MOVEDAY).is_ok() {
        return run_as_moveday();
    }
    let figures =
        [import(5, 20, 15_000)[0]].into_iter().chain(import(20, 40, PATHS)).chain(measure_underlay());
    let mut misses = 0;
    for ((name, unit, target), figure) in FIGURES.into_iter().zip(figures) {
        let is_met = figure <= target;
        misses += usize::from(!is_met);
        println!("{name}: {figure:.1} {unit} (target {target}){}", if is_met { "" } else { " MISSED" });
    }
    if misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
