//! The footer and the DRAFT flag that every page carries.

use glam::vec2;
use jiff::civil::Date;

use super::context::PackContext;
use crate::model::Project;
use crate::print::{Align, Mark, Page, PageRect, Rgb, Style, Typesetter, WHITE};
use crate::text::dotted;

pub const ALARM: Rgb = [0xB3, 0x26, 0x1E];

/// Returns the text of the footer: the project, schedule, revision and print date.
pub fn words(pack: &PackContext<'_>) -> String {
    let printed = format!("Printed {}", pack.today.strftime("%-d %B %Y"));
    [Some(pack.heading()), pack.revision_label(), Some(printed)]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" · ")
}

/// Puts `words` and the page number at the foot of each page, in the margin that a sheet of labels leaves.
pub fn footers(words: &str, typesetter: &mut Typesetter, pages: &mut [Page]) {
    let count = pages.len();
    let style = Style::regular(7.0).quiet();
    for (index, page) in pages.iter_mut().enumerate() {
        let mut foot = page.area().inset(12.0, 6.5).cut_bottom(4.0);
        let number = foot.cut_right(32.0);
        typesetter.put(&mut page.marks, words, style, foot);
        typesetter.put_line(
            &mut page.marks,
            &format!("Page {} of {count}", index + 1),
            style.aligned(Align::Right),
            number,
        );
    }
}

/// Adds the footers, and a DRAFT flag on each page if the schedule has errors.
pub fn stamp(pack: &PackContext<'_>, typesetter: &mut Typesetter, pages: &mut [Page]) {
    footers(&words(pack), typesetter, pages);
    if pack.has_errors {
        for page in pages {
            let flag = PageRect::around(vec2(page.size.x / 2.0, 8.0), vec2(84.0, 5.5));
            page.marks.push(Mark::filled(flag, ALARM));
            typesetter.put_line(
                &mut page.marks,
                "DRAFT · this schedule has errors",
                Style::bold(10.0).coloured(WHITE).centred(),
                flag,
            );
        }
    }
}

/// Returns the text of the footer for a document that belongs to no schedule.
pub fn of_project(project: &Project, title: &str, today: Date) -> String {
    dotted([&project.settings.name, title, &format!("Printed {}", today.strftime("%-d %B %Y"))])
}
