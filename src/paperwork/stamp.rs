//! What every page carries.

use glam::vec2;
use jiff::civil::Date;

use super::job::Job;
use crate::model::Project;
use crate::print::{Align, Area, Leaf, Mark, Rgb, Style, Typesetter, WHITE};

pub const ALARM: Rgb = [0xB3, 0x26, 0x1E];

/// The project, schedule, revision and print date.
pub fn words(job: &Job<'_>) -> String {
    let printed = format!("Printed {}", job.today.strftime("%-d %B %Y"));
    [Some(job.heading()), job.standing(), Some(printed)].into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// It lies in the margin that a sheet of labels leaves.
pub fn footers(words: &str, typesetter: &mut Typesetter, leaves: &mut [Leaf]) {
    let count = leaves.len();
    let style = Style::regular(7.0).quiet();
    for (index, leaf) in leaves.iter_mut().enumerate() {
        let mut foot = leaf.area().inset(12.0, 6.5).cut_bottom(4.0);
        let number = foot.cut_right(32.0);
        typesetter.put(&mut leaf.marks, words, style, foot);
        typesetter.put_line(
            &mut leaf.marks,
            &format!("Page {} of {count}", index + 1),
            style.aligned(Align::Right),
            number,
        );
    }
}

pub fn stamp(job: &Job<'_>, typesetter: &mut Typesetter, leaves: &mut [Leaf]) {
    footers(&words(job), typesetter, leaves);
    if job.has_errors {
        for leaf in leaves {
            let flag = Area::around(vec2(leaf.size.x / 2.0, 8.0), vec2(84.0, 5.5));
            leaf.marks.push(Mark::filled(flag, ALARM));
            typesetter.put_line(
                &mut leaf.marks,
                "DRAFT · this schedule has errors",
                Style::bold(10.0).coloured(WHITE).centred(),
                flag,
            );
        }
    }
}

/// For a document that belongs to no schedule.
pub fn of_project(project: &Project, title: &str, today: Date) -> String {
    let parts = [&project.settings.name, title, &format!("Printed {}", today.strftime("%-d %B %Y"))];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}
