//! The scenarios on one page, with the stack before and after, for whoever has to sign.

use std::collections::BTreeSet;

use glam::vec2;
use jiff::civil::Date;

use super::{Comparison, Paper, PrintedFile};
use crate::drawing::Ink;
use crate::model::{Project, ScheduleId, StoreyId};
use crate::print::{Align, Mark, PageFlow, PageRect, RULE, Style, TableCell, TableRow, Typesetter, WHITE};
use crate::seating::{StackBar, TeamFigures};

/// More scenarios than this do not fit beside each other.
const MOST_SCENARIOS: usize = 4;
const ROW_MM: f32 = 6.5;
const LEAST_ROW_MM: f32 = 3.0;
const CAPTION_MM: f32 = 7.0;
const SIGNATURE_MM: f32 = 16.0;

fn bar(flow: &mut PageFlow<'_>, project: &Project, bar: &StackBar, mut area: PageRect, mm_each: f32) {
    let points = (area.size().y * 1.6).min(7.5);
    let blocks = bar.blocks.iter().map(|(department, heads)| {
        let own = department.and_then(|id| project.get(id));
        let name = own.map_or("No department", |own| &own.name);
        (
            format!("{name} {heads}"),
            *heads as f32,
            Some(own.map_or(Ink::Neutral, |own| Ink::Solid(own.colour))),
        )
    });
    let vacant = bar.total.vacant as f32;
    for (words, count, ink) in blocks.chain((vacant > 0.0).then(|| (format!("{vacant} free"), vacant, None)))
    {
        let block = area.cut_left(count * mm_each).inset(0.1, 0.0);
        flow.page
            .marks
            .push(ink.map_or(Mark::framed(block, (RULE, 0.2)), |ink| Mark::filled(block, ink.rgb(false))));
        let style = Style {
            align: Align::Centre,
            ..if ink.is_some() { Style::bold(points).coloured(WHITE) } else { Style::regular(points).quiet() }
        };
        let fits = |text: &String| flow.typesetter.line(text, style).size().x + 0.6 < block.size().x;
        if let Some(text) = [words, count.to_string()].into_iter().find(fits) {
            flow.typesetter.put_line(&mut flow.page.marks, &text, style, block);
        }
    }
}

/// Names the colours, since a narrow block shows only its figure.
fn key(flow: &mut PageFlow<'_>, project: &Project, stack: &[&StackBar]) {
    let departments: BTreeSet<_> =
        stack.iter().flat_map(|bar| &bar.blocks).filter_map(|(department, _)| *department).collect();
    let mut departments: Vec<_> = departments.into_iter().filter_map(|id| project.get(id)).collect();
    departments.sort_by_key(|department| &department.name);
    let mut line = flow.rest.cut_top(4.0);
    for (department, style) in departments.into_iter().take(30).map(|it| (it, Style::regular(7.0))) {
        let width = (flow.typesetter.line(&department.name, style).size().x + 7.0).min(50.0);
        if width > line.size().x {
            line = flow.rest.cut_top(4.0);
        }
        let mut entry = line.cut_left(width);
        flow.page.marks.push(Mark::filled(
            PageRect::around(entry.cut_left(3.5).centre(), vec2(2.4, 2.4)),
            Ink::Solid(department.colour).rgb(false),
        ));
        flow.typesetter.put_line(&mut flow.page.marks, &department.name, style, entry);
    }
}

impl Comparison {
    /// Returns the storeys whose teams change in any scenario.
    fn storeys_that_change(&self) -> Vec<StoreyId> {
        let changes = |index: usize| {
            self.scenarios
                .iter()
                .any(|it| it.teams.stack[index].1.blocks != self.before.stack[index].1.blocks)
        };
        self.before
            .stack
            .iter()
            .enumerate()
            .filter(|(index, _)| changes(*index))
            .map(|(_, (storey, _))| *storey)
            .collect()
    }

    /// Draws the stacks in the rest of the page. Storeys that stay as they are go first if space is short, and then
    /// the lowest. Returns how many that change were left out.
    fn stacks(&self, flow: &mut PageFlow<'_>, project: &Project, stacks: &[(&str, &TeamFigures)]) -> usize {
        let bars: Vec<&StackBar> =
            stacks.iter().flat_map(|(_, teams)| &teams.stack).map(|(_, bar)| bar).collect();
        key(flow, project, &bars);
        let height_each = (flow.rest.size().y - SIGNATURE_MM) / stacks.len() as f32 - CAPTION_MM;
        let most_rows = (height_each / LEAST_ROW_MM).max(0.0) as usize;
        let mut storeys: Vec<StoreyId> = self.before.stack.iter().map(|(storey, _)| *storey).collect();
        if storeys.len() > most_rows {
            storeys = self.storeys_that_change();
        }
        let left_out = storeys.split_off(most_rows.min(storeys.len())).len();
        let row_mm = (height_each / storeys.len() as f32).min(ROW_MM);
        let widest = bars.iter().map(|bar| bar.width()).fold(1.0, f32::max);
        for (name, teams) in stacks {
            let caption = flow.rest.cut_top(CAPTION_MM).cut_bottom(5.0);
            flow.typesetter.put_line(&mut flow.page.marks, name, Style::bold(10.0), caption);
            for (storey, own) in teams.stack.iter().filter(|(storey, _)| storeys.contains(storey)) {
                let mut row = flow.rest.cut_top(row_mm).inset(0.0, 0.25);
                flow.typesetter.put_line(
                    &mut flow.page.marks,
                    &project.storey_label(*storey),
                    Style::regular(8.0),
                    row.cut_left(30.0).inset(0.5, 0.0),
                );
                bar(flow, project, own, row, row.size().x / widest);
            }
        }
        left_out
    }

    /// Returns the page as a PDF. The `viewed` schedule is on it, however many there are.
    pub fn page(
        project: &Project,
        viewed: Option<ScheduleId>,
        paper: Paper,
        today: Date,
    ) -> Result<PrintedFile, String> {
        let comparison = Self::of(project, viewed);
        let mut shown: Vec<usize> = (0..comparison.scenarios.len()).collect();
        shown.sort_by_key(|index| {
            viewed.is_none_or(|id| !project.is_within(id, comparison.scenarios[*index].schedule.id))
        });
        let others = shown.split_off(MOST_SCENARIOS.min(shown.len()));
        shown.sort_unstable();
        if shown.is_empty() {
            return Err("there is no draft to compare. Name a schedule.".to_owned());
        }
        let title = "Scenarios compared";
        let mut typesetter = Typesetter::default();
        let mut flow = PageFlow::new(&mut typesetter, paper.upright());
        flow.paragraph(title, Style::bold(18.0));
        flow.gap(2.0);
        let scenarios = shown.iter().map(|index| &comparison.scenarios[*index]);
        let stacks: Vec<_> = std::iter::once(("Before", &comparison.before))
            .chain(scenarios.map(|it| (it.schedule.name.as_str(), &it.teams)))
            .collect();
        let headings: Vec<_> = std::iter::once(("", 1.3, Align::Left))
            .chain(stacks.iter().map(|(name, _)| (*name, 1.0, Align::Left)))
            .collect();
        let row = |(title, values): &(&str, Vec<String>)| {
            let values = std::iter::once(0)
                .chain(shown.iter().map(|index| index + 1))
                .map(|index| TableCell::Text(values[index].clone(), Style::regular(8.0)));
            TableRow::Cells(
                std::iter::once(TableCell::Text((*title).to_owned(), Style::regular(8.0).quiet()))
                    .chain(values)
                    .collect(),
            )
        };
        flow.table(&headings, &comparison.rows.iter().map(row).collect::<Vec<_>>());
        flow.paragraph(
            "Walking is a rough guide: colleagues are taken to visit each other, and teams to meet as often as the project says.",
            Style::regular(7.5).quiet(),
        );
        if !comparison.counted_as_done.is_empty() {
            let names = crate::text::listed(&comparison.counted_as_done);
            flow.paragraph(
                &format!("Every column counts what is approved as done: {names}."),
                Style::regular(7.5).quiet(),
            );
        }
        flow.gap(3.0);
        let storeys_left_out = comparison.stacks(&mut flow, project, &stacks);
        let signature = "Chosen ____________________________    Signed ____________________________    Date ______________";
        let line = flow.rest.cut_bottom(6.0);
        flow.typesetter.put_line(&mut flow.page.marks, signature, Style::regular(9.0), line);
        let pages = flow.finish();
        let mut file = super::stamped_pdf(
            pages,
            title,
            &super::stamp::of_project(project, title, today),
            &mut typesetter,
        )?;
        if !others.is_empty() {
            let names =
                crate::text::listed(others.iter().map(|index| &comparison.scenarios[*index].schedule.name));
            file.warnings
                .push(format!("The page holds {MOST_SCENARIOS} scenarios, so it leaves out {names}."));
        }
        if storeys_left_out > 0 {
            file.warnings.push(format!(
                "The stack leaves out the lowest {storeys_left_out} of the storeys that change."
            ));
        }
        Ok(file)
    }
}
