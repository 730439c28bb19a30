//! Tests that damaged files of each kind are refused or taken in, and that nothing panics, not even behind the
//! readers' guard. The damage is the same each time.

mod damage;
mod originals;

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use image::ImageFormat;
use rayon::prelude::*;

use self::damage::{damaged, tokens};
use self::originals::{excerpts, project};
use super::guard::{refuse_on_panic, take_caught_panics};
use super::plan::{PlanSet, Wishes};
use super::sheet::{self, Flavour};
use super::{Contents, ReadProgress, cobie, contents, ifc};
use crate::drawing::Drawing;
use crate::edit::Edit;
use crate::fixtures::{Office, march};
use crate::model::Project;
use crate::projection::Moment;
use crate::store;
use crate::tables::import::{ImportOptions, SheetLayout, import};
use crate::tables::{TABLES, Table};

/// Reads a file into a copy of `into`, and returns whether it was taken in. A sheet is read as `table`. If that is
/// `None` the table is detected, which takes far longer than all the rest.
fn take_in(bytes: Vec<u8>, extension: &str, table: Option<&'static Table>, into: &Project) -> bool {
    let Ok(contents) =
        contents(bytes, &std::path::Path::new("file").with_extension(extension), &ReadProgress::default())
    else {
        return false;
    };
    let mut edit = Edit::new(into.clone());
    match contents {
        Contents::Project(project) => edit = Edit::new(*project),
        Contents::Building(building) => {
            edit.add_building_model(&building.model);
        }
        Contents::Plan(file) => {
            let Ok(plans) = PlanSet::read(&file, &Wishes::default(), into, &ReadProgress::default()) else {
                return false;
            };
            edit.add_building_model(&plans.convert(into).model);
        }
        Contents::Sheets(sheets) if cobie::is_cobie(&sheets) => {
            cobie::import(&mut edit, &sheets, "file");
        }
        Contents::Sheets(sheets) => {
            let layout = match table {
                Some(table) => SheetLayout::for_table(&sheets[0], table, into),
                None => SheetLayout::detect(&sheets[0], into),
            };
            let Ok(layout) = layout else { return false };
            if import(&mut edit, &sheets[0], &layout, &ImportOptions::default()).is_err() {
                return false;
            }
        }
    }
    assert_usable(edit);
    true
}

/// Checks, draws and lists a project, and saves it in a form that must open.
fn assert_usable(mut edit: Edit) {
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
}

/// Gives `read` each original, and then `rounds` damaged copies of them in turn. It gets the original's index too, and
/// returns whether it took the file in.
#[track_caller]
fn assert_withstands(originals: &[Vec<u8>], rounds: usize, read: impl Fn(Vec<u8>, usize) -> bool) {
    for (index, original) in originals.iter().enumerate() {
        assert!(read(original.clone(), index), "original {index} is refused");
    }
    let mut random = Rng::with_seed(1);
    let mut taken = 0;
    for round in 0..rounds {
        let index = round % originals.len();
        taken += usize::from(read(damaged(&originals[index], &mut random), index));
        let panics = take_caught_panics();
        assert!(panics.is_empty(), "a reader panicked in round {round}: {panics:?}");
    }
    assert!(
        (rounds / 5..rounds).contains(&taken),
        "{taken} of {rounds} were taken in, so the damage shows little"
    );
}

/// Does as [`assert_withstands`], reading each file into an empty project.
#[track_caller]
fn assert_withstands_alone(originals: &[Vec<u8>], rounds: usize, extension: &str) {
    assert_withstands(originals, rounds, |bytes, _| take_in(bytes, extension, None, &Project::default()));
}

#[test]
#[should_panic(expected = "a reader panicked in round 0: [\"out of its depth\"]")]
fn a_reader_that_panics_on_a_worker_is_refused_and_fails_the_test() {
    assert_withstands(&[b"1 2 3".to_vec()], 20, |bytes, _| {
        let outcome = refuse_on_panic("it is damaged.", || {
            (0..64).into_par_iter().for_each(|_| assert!(bytes == b"1 2 3", "out of its depth"));
            Ok(())
        });
        assert!(outcome.as_ref().err().is_none_or(|cause| cause == "it is damaged."));
        outcome.is_ok()
    });
}

#[test]
fn projects() {
    let files: Vec<_> = excerpts().into_iter().map(String::into_bytes).collect();
    assert_withstands_alone(&files, 100, "ron");
}

#[test]
fn own_and_foreign_exports() {
    let own_and_foreign = |excerpt: &String| {
        let own = ifc::write(&project(excerpt), march(1));
        [own.replace("'Moveday", "'Other").into_bytes(), own.into_bytes()]
    };
    assert_withstands_alone(&excerpts().iter().flat_map(own_and_foreign).collect::<Vec<_>>(), 68, "ifc");
}

#[test]
fn models() {
    assert_withstands_alone(&[originals::model().into()], 100, "ifc");
}

#[test]
fn drawings() {
    assert_withstands_alone(&[originals::drawing().into()], 150, "dxf");
}

#[test]
fn scans() {
    let files = [
        originals::pdf().into(),
        originals::picture(ImageFormat::Png),
        originals::picture(ImageFormat::Jpeg),
    ];
    assert_withstands_alone(&files, 300, "pdf");
}

#[test]
fn sheets() {
    // Each table comes from the first excerpt that has rows for it, and is read back into that excerpt.
    let projections: Vec<_> =
        excerpts().iter().map(|text| Edit::new(project(text)).projection(None)).collect();
    let file_of = |table: &'static Table| {
        projections.iter().find_map(|projection| {
            let data = table.page(projection.present(), march(1));
            (!data.rows.is_empty())
                .then(|| (sheet::write(&data, Flavour::Csv).unwrap(), (table, &projection.project)))
        })
    };
    let (files, targets): (Vec<_>, Vec<_>) = Table::importable().filter_map(file_of).unzip();
    assert!(files.len() > 15);
    assert_withstands(&files, 100, |bytes, index| {
        let (table, project) = targets[index];
        take_in(bytes, "csv", Some(table), project)
    });
}

#[test]
fn sheets_whose_table_is_detected() {
    assert_withstands_alone(&["space,seats,area_m2\n101,2,12.5\n".into()], 20, "csv");
}

#[test]
fn workbooks() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    let projection = office.edit.projection(Some(office.schedule));
    let moves = Table::importable().find(|table| table.name == "moves").unwrap();
    let file = sheet::write(&moves.page(projection.present(), march(1)), Flavour::Xlsx).unwrap();
    assert_withstands(&[file], 60, |bytes, _| take_in(bytes, "xlsx", Some(moves), office.project()));
}

#[test]
fn handovers() {
    assert_withstands_alone(&[cobie::export(Office::new().project(), march(1)).unwrap().bytes], 20, "xlsx");
}

#[test]
fn no_number_of_a_project_may_be_absurd() {
    let mut seen = BTreeSet::new();
    for file in &excerpts() {
        let is_decimal = |token: &Range<usize>| {
            file[token.clone()].contains('.')
                && file[token.clone()].parse::<f64>().is_ok()
                && file[..token.start].matches('"').count().is_multiple_of(2)
        };
        for token in tokens(file.as_bytes()).into_iter().filter(is_decimal) {
            let field = file[..token.start]
                .rsplit(':')
                .nth(1)
                .and_then(|text| text.rsplit([' ', '(']).next())
                .unwrap();
            if !seen.insert(field.to_owned()) {
                continue;
            }
            for absurd in ["NaN", "1e300"] {
                let text = format!("{}{absurd}{}", &file[..token.start], &file[token.end..]);
                assert!(
                    store::from_bytes(text.as_bytes()).is_err_and(|cause| cause.starts_with("line ")),
                    "{field} may be {absurd}"
                );
            }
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
