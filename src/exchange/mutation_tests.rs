//! Damaged files of each kind are refused or taken in, and nothing panics or hangs. The damage is the same each time.

use fastrand::Rng;

use super::{Contents, ReadProgress, cad, cobie, contents, ifc, sheet};
use crate::drawing::Drawing;
use crate::edit::Edit;
use crate::fixtures::march;
use crate::model::Project;
use crate::projection::Moment;
use crate::store;
use crate::tables::import::{ImportOptions, SheetLayout, import};
use crate::tables::{TABLES, Table};

const FROZEN: &str = include_str!("../../tests/released/format-1.ron");
const ROUNDS: usize = 150;
const ODDITIES: [&str; 18] = [
    "0",
    "-1",
    "1e9",
    "1e308",
    "NaN",
    "inf",
    "0.0000001",
    "4294967295",
    "65535",
    "99999999999999999999",
    "",
    "$",
    "'",
    "\"",
    "((((((",
    "9999-12-31",
    "0000-01-01",
    "\0",
];

/// Where the numbers, the ids and the words are.
fn tokens(bytes: &[u8]) -> Vec<std::ops::Range<usize>> {
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || b"#$_.-".contains(byte);
    let runs = bytes.chunk_by(|a, b| is_inside(a) == is_inside(b)).scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    });
    runs.filter(|run| is_inside(&bytes[run.start])).collect()
}

fn mutated(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    let all = tokens(original);
    let values: Vec<_> = all
        .iter()
        .filter(|token| original[(*token).clone()].iter().any(u8::is_ascii_digit))
        .cloned()
        .collect();
    let candidates = if random.u8(..5) == 0 || values.is_empty() { &all } else { &values };
    let token = random.choice(candidates).unwrap().clone();
    let alike: Vec<_> = values.iter().filter(|other| other.len() == token.len()).collect();
    match random.u8(..10) {
        0 => bytes.truncate(token.start),
        1 => bytes[token.start] = random.u8(..),
        2 => drop(bytes.drain(token.start..original.len().min(token.start + random.usize(..300)))),
        // Another id in an id's place makes circles, and links to the wrong kind.
        3..6 => drop(
            bytes.splice(token.clone(), original[random.choice(alike).cloned().unwrap_or(token)].to_vec()),
        ),
        _ => drop(bytes.splice(token, ODDITIES[random.usize(..ODDITIES.len())].bytes())),
    }
    bytes
}

/// Says whether it was taken in. What was is then checked, drawn, listed, and saved in a form that opens.
fn take_in(bytes: Vec<u8>, extension: &str, into: &Project) -> bool {
    let mut edit = Edit::new(into.clone());
    match contents(bytes, "file", extension, &ReadProgress::default()) {
        Err(_) | Ok(Contents::Scan(_)) => return false,
        Ok(Contents::Project(project)) => edit = Edit::new(*project),
        Ok(Contents::Building(building)) => _ = edit.add_building_model(&building.model),
        Ok(Contents::Drawing(cad)) => _ = edit.add_building_model(&cad.convert(into, &cad.guess(into)).model),
        Ok(Contents::Sheets(sheets)) if cobie::is_cobie(&sheets) => {
            _ = cobie::import(&mut edit, &sheets, "file")
        }
        Ok(Contents::Sheets(sheets)) => {
            if SheetLayout::detect(&sheets[0], into)
                .and_then(|layout| import(&mut edit, &sheets[0], &layout, &ImportOptions::default()))
                .is_err()
            {
                return false;
            }
        }
    }
    let project = edit.project().clone();
    crate::rules::check_project(&project, None);
    let projection = edit.projection(project.schedules.iter().map(|schedule| schedule.id).next());
    for storey in project.storeys.iter() {
        Drawing::of(&projection, Moment::After, storey.id);
    }
    for table in TABLES.iter() {
        table.page(projection.at(Moment::After), march(1));
    }
    store::from_bytes(store::to_text(&project).unwrap().as_bytes()).unwrap();
    true
}

#[track_caller]
fn withstands(originals: &[Vec<u8>], extension: &str, into: &Project) {
    assert!(originals.iter().all(|original| take_in(original.clone(), extension, into)));
    let mut random = Rng::with_seed(1);
    let taken = originals
        .iter()
        .cycle()
        .take(ROUNDS)
        .filter(|original| take_in(mutated(original, &mut random), extension, into))
        .count();
    assert!((10..ROUNDS).contains(&taken), "{taken} were taken in, so the damage shows little");
}

fn frozen() -> Project {
    store::from_bytes(FROZEN.as_bytes()).unwrap()
}

#[test]
fn projects() {
    withstands(&[FROZEN.into()], "ron", &Project::default());
}

#[test]
fn models() {
    let own = ifc::write(&frozen(), march(1));
    withstands(&[own.replace("'Moveday", "'Other").into(), own.into()], "ifc", &Project::default());
}

#[test]
fn drawings() {
    withstands(
        &[cad::tests::Draft::offices().line("Walls", [0.0, 0.0, 9.0, 0.0]).dxf().into()],
        "dxf",
        &Project::default(),
    );
}

#[test]
fn sheets() {
    let project = frozen();
    let projection = Edit::new(frozen()).projection(None);
    let pages = Table::importable()
        .map(|table| table.page(projection.present(), march(1)))
        .filter(|page| !page.rows.is_empty());
    let mut files: Vec<_> = pages.map(|page| sheet::write(&page, sheet::Flavour::Csv).unwrap()).collect();
    files.push(cobie::export(&project, march(1)).unwrap().0);
    withstands(&files, "csv", &project);
}

#[test]
fn no_number_of_a_project_may_be_absurd() {
    let is_decimal = |token: &std::ops::Range<usize>| {
        FROZEN[token.clone()].contains('.')
            && FROZEN[token.clone()].parse::<f64>().is_ok()
            && FROZEN[..token.start].matches('"').count().is_multiple_of(2)
    };
    let mut seen = std::collections::BTreeSet::new();
    for token in tokens(FROZEN.as_bytes()).into_iter().filter(is_decimal) {
        let field =
            FROZEN[..token.start].rsplit(':').nth(1).and_then(|text| text.rsplit([' ', '(']).next()).unwrap();
        for absurd in seen.insert(field).then_some(["NaN", "1e300"]).into_iter().flatten() {
            let text = format!("{}{absurd}{}", &FROZEN[..token.start], &FROZEN[token.end..]);
            assert!(
                store::from_bytes(text.as_bytes()).is_err_and(|cause| cause.starts_with("line ")),
                "{field} may be {absurd}"
            );
        }
    }
    assert!(seen.len() > 30);
}

#[test]
fn endless_nesting_is_refused() {
    let brackets = format!("(format: 1, project: {}", "(".repeat(100_000));
    let department = |n: usize| {
        format!("(id: \"{n:022}\", name: \"D{n}\", colour: Blue, parent: \"{:022}\"),", (n + 1) % 5_000)
    };
    let circle =
        format!("(format: 1, project: (departments: [{}]))", String::from_iter((0..5_000).map(department)));
    assert!(store::from_bytes(brackets.as_bytes()).is_err_and(|cause| cause.starts_with("line 1")));
    assert!(
        store::from_bytes(circle.as_bytes()).is_err_and(|cause| cause.contains("nested more than 64 deep"))
    );
}
