//! A label for each crate and item, and at least one for each person.

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::context::PackContext;
use super::entries::PackEntry;
use super::stamp::ALARM;
use super::{Paper, Stock};
use crate::model::Vocabulary;
use crate::print::{Align, Mark, Page, PageRect, Qr, RULE, Style, Typesetter, WHITE};
use crate::text::short_date;

/// Nothing is printed this close to a label's edge, since no printer feeds a sheet exactly.
pub const MARGIN_MM: f32 = 2.0;
const MOST_LABELS: usize = 200_000;
/// The most characters in a line of a QR code. More would make the code too fine to scan.
const LONGEST_IN_CODE: usize = 48;

/// The measures of an Avery stock. Every stock has two labels across, and no gap between its rows.
struct LabelTemplate {
    paper: Paper,
    rows: usize,
    size: Vec2,
    first: Vec2,
    pitch_across: f32,
}

impl Stock {
    fn template(self) -> LabelTemplate {
        let a4 = |rows, height, top| LabelTemplate {
            paper: Paper::A4,
            rows,
            size: vec2(99.1, height),
            first: vec2(4.65, top),
            pitch_across: 101.6,
        };
        let letter = |rows: u8| LabelTemplate {
            paper: Paper::Letter,
            rows: rows.into(),
            size: vec2(101.6, 254.0 / f32::from(rows)),
            first: vec2(3.97, 12.7),
            pitch_across: 106.36,
        };
        match self {
            Self::L7163 => a4(7, 38.1, 15.15),
            Self::L7165 => a4(4, 67.7, 13.1),
            Self::Us5163 => letter(5),
            Self::Us5164 => letter(3),
        }
    }

    pub fn per_sheet(self) -> usize {
        self.template().rows * 2
    }
}

struct Label<'a> {
    entry: &'a PackEntry<'a>,
    /// Whose it is, for an item that goes along with someone.
    owner: Option<&'a str>,
    /// "Crate 2 of 3", or an item's tag.
    piece: String,
}

impl Label<'_> {
    fn code_text(&self) -> String {
        let Self { entry, owner, piece } = self;
        let lines = [
            entry.title(),
            format!("To {} ({})", entry.to.code, entry.to.colour_name()),
            entry.name.clone(),
            piece.clone(),
            owner.unwrap_or_default().to_owned(),
            format!("From {}", entry.from.code),
            entry.handling.clone(),
        ];
        let shortened = |line: &String| match line.char_indices().nth(LONGEST_IN_CODE) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.clone(),
        };
        lines.iter().filter(|line| !line.is_empty()).map(shortened).collect::<Vec<_>>().join("\n")
    }

    fn draw(
        &self,
        pack: &PackContext<'_>,
        typesetter: &mut Typesetter,
        marks: &mut Vec<Mark>,
        area: PageRect,
        code: Option<Qr>,
    ) {
        let entry = self.entry;
        let mut rest = area.inset(MARGIN_MM, MARGIN_MM);
        // Every label has the layout of the smallest, grown with its height.
        let grown = (rest.size().y / 34.1).min(1.9);
        let frame = rest;
        let size = |points: f32| points * grown.powf(0.7);
        let band = rest.cut_top(6.4 * grown);
        marks.extend([Mark::filled(band, entry.to.rgb()), Mark::framed(frame, (RULE, 0.15))]);
        let mut words = band.inset(2.0, 0.5);
        let number = words.cut_right(33.0 * grown.sqrt());
        let storey =
            entry.to.storey.map_or(entry.to.label.clone(), |storey| pack.project.storey_label(storey));
        let on_band = Style::bold(size(11.0)).coloured(WHITE);
        typesetter.put_line(
            marks,
            &format!("{} · {storey}", entry.to.colour_name().to_uppercase()),
            on_band,
            words,
        );
        typesetter.put_line(marks, &entry.title(), on_band.aligned(Align::Right), number);

        rest = rest.inset(2.0, 0.8);
        let is_tall = grown > 1.5;
        let across = is_tall.then(|| rest.cut_top(rest.size().y * 0.42));
        let side = (rest.size().y - 3.0).min(29.0);
        let square =
            PageRect::around(rest.cut_right(side + 2.5).centre() + vec2(1.0, 0.0), Vec2::splat(side));
        if let Some(code) = code {
            marks.push(Mark::Qr(square, code));
        }
        rest.cut_right(1.0);
        let mut destination = across.unwrap_or_else(|| rest.cut_top(rest.size().y * 0.54));
        if entry.to.room.is_some() {
            let room = destination.cut_bottom(3.6 * grown.sqrt());
            typesetter.put_line(
                marks,
                &format!("Room {}", entry.to.room_title()),
                Style::bold(size(8.5)),
                room,
            );
        }
        typesetter.put_line(marks, &entry.to.code, Style::bold(70.0), destination);

        let line_height = rest.size().y / if is_tall { 4.3 } else { 3.2 };
        typesetter.put(marks, &entry.name, Style::bold(size(11.0)), rest.cut_top(line_height * 1.2));
        let mut second = rest.cut_top(line_height);
        let warning = [
            pack.has_errors.then_some("DRAFT"),
            (!entry.handling.is_empty()).then_some(entry.handling.as_str()),
        ];
        let warning = warning.into_iter().flatten().collect::<Vec<_>>().join(" · ").to_uppercase();
        if !warning.is_empty() {
            let block = typesetter.fit_line(
                &warning,
                Style::bold(size(7.5)).coloured(WHITE).centred(),
                second.size() * vec2(0.55, 0.9),
            );
            let flag = if is_tall {
                rest.cut_bottom(line_height).cut_left(block.size().x + 3.0)
            } else {
                second.cut_right(block.size().x + 2.5)
            };
            marks.push(Mark::filled(flag.inset(0.0, 0.25), ALARM));
            marks.extend(block.in_middle(flag));
        }
        let piece = [
            (!self.piece.is_empty()).then_some(self.piece.as_str()),
            self.owner,
            Some(entry.own_fields.as_str()).filter(|own| !own.is_empty()),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" · ");
        typesetter.put_line(
            marks,
            &piece,
            Style::regular(size(9.0)),
            second.inset(0.0, 0.1).cut_left(second.size().x - 1.0),
        );
        let when = entry.date.map(|date| format!(" · {}", short_date(date))).unwrap_or_default();
        let wave = entry.wave().map(|wave| format!(" · wave {wave}")).unwrap_or_default();
        typesetter.put_line(
            marks,
            &format!("From {}{when}{wave}", entry.from.code),
            Style::regular(size(8.0)).quiet(),
            rest.cut_top(line_height),
        );
    }
}

fn labels_of<'a>(leader: &'a PackEntry<'a>) -> impl Iterator<Item = Label<'a>> {
    leader.with_followers().flat_map(move |entry| {
        let owner = (leader.is_person() && !entry.is_person()).then_some(leader.name.as_str());
        let piece = move |index: u32| match entry.crates {
            None => entry.tag.clone(),
            Some(0) => "No crates".to_owned(),
            Some(crates) => format!("Crate {index} of {crates}"),
        };
        // A joiner with no crates has nothing to stick a label on.
        (1..=entry.crates.unwrap_or(1).max(entry.move_.from.is_some().into())).map(move |index| Label {
            entry,
            owner,
            piece: piece(index),
        })
    })
}

pub fn pages(pack: &PackContext<'_>, typesetter: &mut Typesetter) -> Result<Vec<Page>, String> {
    let stationery = pack.request.stationery;
    let used = pack.request.labels_used;
    let stock = stationery.stock();
    let template = stock.template();
    if used >= stock.per_sheet() {
        return Err(format!(
            "a sheet of {} has only {} labels, so the first cannot be number {}.",
            stock.word(),
            stock.per_sheet(),
            used + 1
        ));
    }
    let is_wanted = |label: &Label<'_>| pack.is_wanted(|changes| changes.labels.contains(&label.entry.key()));
    let labels: Vec<_> = pack.open().flat_map(labels_of).filter(is_wanted).take(MOST_LABELS + 1).collect();
    if labels.len() > MOST_LABELS {
        return Err("that would be more than the limit of 200,000 labels. Check the crates, or print one wave at a time.".to_owned());
    }
    let texts: Vec<_> = labels.iter().map(Label::code_text).collect();
    let codes: Vec<Option<Qr>> = texts.par_iter().map(|text| Qr::of(text)).collect();
    let mut pages = Vec::new();
    for ((label, code), place) in labels.iter().zip(codes).zip(used..) {
        let sheet = place / stock.per_sheet();
        let place = place % stock.per_sheet();
        pages.resize_with(sheet + 1, || Page::new(template.paper.upright()));
        let corner = template.first
            + vec2((place % 2) as f32 * template.pitch_across, (place / 2) as f32 * template.size.y);
        label.draw(
            pack,
            typesetter,
            &mut pages[sheet].marks,
            PageRect::new(corner + Vec2::from(stationery.offset_mm), template.size),
            code,
        );
    }
    Ok(pages)
}
