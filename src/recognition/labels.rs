//! Picks the labels of rooms from a sheet's text.
//!
//! Much else looks like a room number: finish codes, door tags, dimensions and grid marks. No pattern tells them apart
//! on every plan, so numbers are judged by family: those that are spelt and set alike.

use glam::{DVec2, dvec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::doors::Door;
use super::guess::guess_use;
use super::index::Index;
use super::lines::Lines;
use super::linework::{TextLine, TextRole};
use super::room_text::{Wording, figure, joined_name};
use super::scale_marks::{dimensions, is_in_row, is_length_of_its_line, is_zero, lines_of_dimension};
use super::tags::{Leader, frames, leaders};
use crate::geometry::{Bounds, Outline};

/// A number that a sheet has more often than this is a code for something else.
const MOST_REPEATS: usize = 3;

#[derive(Clone, Debug)]
pub struct Label {
    /// It is empty if the label is only a name.
    pub number: String,
    /// The line of text that holds the number, or else the name. If it has a leader, it is a dot at the leader's tip.
    pub text: TextLine,
    /// The line where it is written, if it has a leader.
    written: Option<TextLine>,
    pub area_m2: Option<f64>,
    /// Whether it surely stands for a room of its own. Other labels only name a room that has no firm one.
    pub(super) is_firm: bool,
    /// Whether it is like most of the sheet's numbers. An odd one may be a second number for a room.
    pub(super) is_usual: bool,
}

#[derive(Default)]
pub(super) struct Labels {
    pub all: Vec<Label>,
    /// The indices of the lines that are the labels' frames and leaders, or dimensions.
    pub drawn: Vec<usize>,
    texts: Vec<(TextLine, Wording)>,
    index: Index,
}

/// Returns how a number is spelt, with 9 for each digit and without the letters at its end: B-9.99 for B-2.14a.
fn spelling(number: &str) -> String {
    let stem = number.trim_end_matches(char::is_alphabetic);
    stem.chars().map(|c| if c.is_ascii_digit() { '9' } else { c }).collect()
}

/// Returns a label for each number in a line, each with its own share of the line.
fn numbers_in(text: &TextLine, wording: &Wording) -> Vec<Label> {
    let numbers = match text.role {
        TextRole::Number => std::slice::from_ref(&text.text),
        TextRole::Unknown if wording.name.split_whitespace().count() <= 5 => &wording.numbers,
        _ => &[],
    };
    let width = text.size.x / numbers.len() as f64;
    let label = |(place, number): (usize, &String)| {
        let centre = text.point_at(DVec2::X * (width * (place as f64 + 0.5) - text.size.x / 2.0));
        let text = TextLine { centre, size: dvec2(width, text.size.y), ..text.clone() };
        Label {
            number: number.clone(),
            text,
            written: None,
            area_m2: wording.area_m2,
            is_firm: false,
            is_usual: false,
        }
    };
    numbers.iter().enumerate().map(label).collect()
}

/// Returns the numbers in families, without those that are about something other than rooms. The likeliest is first.
fn families(numbers: Vec<Label>, lines: &Lines, doors: &[Door]) -> Vec<Vec<Label>> {
    let mut families: FxHashMap<_, Vec<Label>> = FxHashMap::default();
    for label in numbers {
        let height = (label.text.size.y.ln() * 6.0).round() as i64;
        families.entry((spelling(&label.number), label.text.layer, height)).or_default().push(label);
    }
    let door_index = Index::of(doors.iter().map(|door| door.opening().bounds().grown(door.width())));
    let is_at_door = |label: &Label| {
        let mut near = door_index.around(label.text.centre, 0.0).map(|index| &doors[index]);
        near.any(|door| door.opening().distance(label.text.centre) < door.width() * 0.8)
    };
    let mut families: Vec<_> = families.into_iter().collect();
    for (_, family) in families.iter_mut().filter(|(_, family)| family[0].text.role != TextRole::Number) {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for label in family.iter() {
            *counts.entry(label.number.clone()).or_default() += 1;
        }
        let are_most = |is_so: &dyn Fn(&Label) -> bool| {
            family.len() > 2 && family.iter().filter(|label| is_so(label)).count() * 10 > family.len() * 7
        };
        if are_most(&|label| counts[&label.number] >= MOST_REPEATS)
            || are_most(&is_at_door)
            || (family.len() > 2
                && dimensions(family.iter().map(|label| &label.text), lines).len() * 2 > family.len())
        {
            family.clear();
        }
        family.retain(|label| counts[&label.number] <= MOST_REPEATS);
    }
    families.retain(|(_, family)| !family.is_empty());
    let merit = |family: &[Label]| {
        let distinct: FxHashSet<_> = family.iter().map(|label| &label.number).collect();
        let digits = family[0].number.matches(|c: char| c.is_ascii_digit()).count();
        // Stair treads, seats and notes are counted with one or two digits, and measures have two decimals.
        let is_measure =
            family.iter().filter(|label| figure(&label.number).is_some() && label.number.contains('.'));
        let wholes: FxHashSet<_> = is_measure.filter_map(|label| label.number.split('.').next()).collect();
        let weight = if wholes.len() * 3 > family.len().max(6) { 1 } else { [1, 1, 3, 6][digits.min(3)] };
        (family[0].text.role == TextRole::Number, distinct.len() * weight)
    };
    families.sort_by_cached_key(|(key, family)| (std::cmp::Reverse(merit(family)), key.clone()));
    families.into_iter().map(|(_, family)| family).collect()
}

/// Returns whether a line only says which way a stair goes.
fn is_direction(text: &str) -> bool {
    text.split_whitespace()
        .all(|word| ["up", "dn", "down", "auf", "ab"].contains(&word.to_lowercase().as_str()))
}

/// Returns whether `other` is set just above or below `text`, as the lines of one tag are.
fn is_stacked(text: &TextLine, other: &TextLine, lines_apart: f64) -> bool {
    let offset = text.offset_of(other.centre).abs();
    offset.x < (text.size.x + other.size.x) / 2.0
        && offset.y < text.size.y.max(other.size.y) * 2.0 * lines_apart
}

impl Labels {
    pub fn of<'a>(texts: impl Iterator<Item = &'a TextLine>, lines: &Lines, doors: &[Door]) -> Self {
        let texts = texts
            .filter(|text| !matches!(text.role, TextRole::Other | TextRole::Repeated) && text.size.y > 0.0);
        let (measures, texts): (Vec<_>, Vec<_>) =
            texts.partition(|text| text.role == TextRole::Unknown && is_length_of_its_line(text, lines));
        let texts: Vec<_> = texts.into_iter().map(|text| (text.clone(), Wording::of(&text.text))).collect();
        // The figures of a scale bar stand in a row after its zero.
        let zeros: Vec<_> =
            texts.iter().map(|(text, _)| text).filter(|text| is_zero(text)).take(50).collect();
        let is_on_bar = |text: &TextLine| {
            text.text.len() < 4 && zeros.iter().any(|zero| is_zero(text) || is_in_row(zero, text))
        };
        let numbers = texts
            .iter()
            .filter(|(text, _)| !is_on_bar(text))
            .flat_map(|(text, wording)| numbers_in(text, wording))
            .collect();
        let mut labels = Self {
            all: Vec::new(),
            drawn: measures.into_iter().flat_map(|text| lines_of_dimension(text, lines)).collect(),
            index: Index::of(texts.iter().map(|(text, _)| text.bounds())),
            texts,
        };
        labels.add_numbers(families(numbers, lines, doors));
        labels.find_frames(lines);
        labels.add_names();
        labels
    }

    fn add_numbers(&mut self, families: Vec<Vec<Label>>) {
        let Some(model) = families.first().map(|family| family[0].clone()) else { return };
        let ranked: Vec<_> = families
            .into_iter()
            .enumerate()
            .flat_map(|(rank, family)| family.into_iter().map(move |label| (rank, label)))
            .collect();
        let index = Index::of(ranked.iter().map(|(_, label)| label.text.bounds()));
        for (place, (rank, label)) in ranked.iter().enumerate() {
            let is_spelt_alike = spelling(&label.number) == spelling(&model.number);
            // A tag may hold other figures beside its number, and some drawings have each number on two layers.
            let is_outranked = index.around(label.text.centre, label.text.size.y * 8.0).any(|other| {
                let (their_rank, theirs) = &ranked[other];
                let is_part =
                    !is_spelt_alike && their_rank < rank && is_stacked(&theirs.text, &label.text, 1.0);
                other < place && (theirs.number == label.number || is_part)
            });
            let is_set_alike = label.text.layer == model.text.layer
                && (0.85..1.18).contains(&(label.text.size.y / model.text.size.y));
            let has_likely_length = label.number.len() * 2 >= model.number.len();
            if !is_outranked {
                let area_m2 = label.area_m2.or_else(|| self.area_beside(&label.text));
                let is_firm = (is_spelt_alike && label.text.size.y < model.text.size.y * 2.5)
                    || (is_set_alike && has_likely_length);
                self.all.push(Label {
                    is_firm,
                    is_usual: is_spelt_alike || area_m2.is_some(),
                    area_m2,
                    ..label.clone()
                });
            }
        }
    }

    /// Where the usual numbers have frames, an odd one without is about something else.
    fn find_frames(&mut self, lines: &Lines) {
        let framed = frames(self.firm().map(|(index, label)| (index, &label.text)), lines);
        for (index, label) in self.all.iter_mut().enumerate().filter(|_| framed.len() > 2) {
            let is_framed = framed.iter().any(|(other, _)| *other == index);
            label.is_firm &= label.is_usual || is_framed;
            label.is_usual |= is_framed;
        }
        self.drawn.extend(framed.into_iter().flat_map(|(_, lines)| lines));
    }

    /// Moves each number that needs it and has a leader to the leader's tip. Returns whether there was any.
    pub fn follow_leaders(
        &mut self,
        lines: &Lines,
        doors: &[Door],
        needs_it: impl Fn(&Label) -> bool,
    ) -> bool {
        let with_tag = |(index, label): (usize, &Label)| {
            let text = &label.text;
            let near = self.index.around(text.centre, text.size.y * 4.0).map(|other| &self.texts[other].0);
            let stacked = near.filter(|other| is_stacked(text, other, 1.8) && other.layer == text.layer);
            (index, stacked.map(TextLine::bounds).fold(text.bounds(), Bounds::union), text.size.y)
        };
        let tags: Vec<_> = self.firm().filter(|(_, label)| needs_it(label)).map(with_tag).collect();
        let leaves = doors.iter().flat_map(|door| &door.lines).copied().collect();
        let found = leaders(&tags, lines, &leaves);
        let is_any = !found.is_empty();
        for Leader { label, line, tip } in found {
            let text = &mut self.all[label].text;
            let written =
                std::mem::replace(text, TextLine { centre: tip, size: DVec2::splat(0.05), ..text.clone() });
            self.all[label].written = Some(written);
            self.drawn.push(line);
        }
        is_any
    }

    /// Adds the lines that hold no number. Without numbers on the sheet, those that name a use are firm.
    fn add_names(&mut self) {
        let has_numbers = self.all.iter().filter(|label| label.is_firm).count() > 2;
        let names = self.texts.iter().filter(|(text, wording)| {
            matches!(text.role, TextRole::Unknown | TextRole::Name)
                && (wording.numbers.is_empty() || text.role == TextRole::Name)
                && wording.name.contains(char::is_alphabetic)
                && wording.name.split_whitespace().count() <= 5
        });
        let mut firm: Vec<_> =
            self.all.iter().filter(|label| label.is_firm).map(|label| label.text.clone()).collect();
        let mut added = Vec::new();
        for (text, wording) in names {
            let is_firm = !has_numbers
                && guess_use(&wording.name).is_some()
                && !firm.iter().any(|other| is_stacked(other, text, 2.0));
            if is_firm {
                firm.push(text.clone());
            }
            added.push(Label {
                number: String::new(),
                text: text.clone(),
                written: None,
                area_m2: self.area_beside(text),
                is_firm,
                is_usual: true,
            });
        }
        self.all.extend(added);
    }

    /// Returns the area that is printed in the same tag as `text`.
    fn area_beside(&self, text: &TextLine) -> Option<f64> {
        let near = self.index.around(text.centre, text.size.y * 6.0).map(|index| &self.texts[index]);
        let areas = near.filter(|(other, wording)| wording.area_m2.is_some() && is_stacked(text, other, 2.0));
        // An area stands below its number more often than above.
        let distance = |other: &TextLine| (text.offset_of(other.centre) + DVec2::Y * text.size.y).length();
        areas.min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)))?.1.area_m2.filter(|area| *area > 0.0)
    }

    pub fn firm(&self) -> impl Iterator<Item = (usize, &Label)> {
        self.all.iter().enumerate().filter(|(_, label)| label.is_firm)
    }

    /// Returns the name and the department that stand in `room` beside its label.
    pub fn name_and_department(&self, label: &Label, room: &Outline) -> (String, String) {
        let Some(bounds) = room.bounds() else { return Default::default() };
        let own = label.written.as_ref().unwrap_or(&label.text);
        let near = self
            .index
            .near(bounds.union(own.bounds().grown(own.size.y * 3.0)))
            .map(|index| &self.texts[index]);
        let is_its = |text: &TextLine| match label.written {
            Some(_) => is_stacked(own, text, 1.0),
            None => room.contains(text.centre) || text.centre == own.centre,
        };
        let inside: Vec<_> = near.filter(|(text, _)| is_its(text)).collect();
        let with_role = |role: TextRole| {
            inside.iter().find(|(text, _)| text.role == role).map(|(text, _)| text.text.clone())
        };
        let is_name = |text: &TextLine| text.role == TextRole::Unknown && !is_direction(&text.text);
        let mut parts: Vec<_> = inside.iter().filter(|(text, _)| is_name(text)).collect();
        // In a busy room, only the lines that are set in one block with the number are its name.
        if parts.len() > 3 {
            parts.sort_by(|a, b| a.0.centre.distance(own.centre).total_cmp(&b.0.centre.distance(own.centre)));
            let mut block = vec![own];
            parts.retain(|(text, _)| {
                let is_in_block = block.iter().any(|other| is_stacked(other, text, 1.2));
                if is_in_block {
                    block.push(text);
                }
                is_in_block
            });
        }
        let offset = |text: &TextLine| own.offset_of(text.centre) / own.size.y;
        let name = || {
            joined_name(parts.iter().map(|(text, wording)| (offset(text), wording.name.as_str())).collect())
        };
        (with_role(TextRole::Name).unwrap_or_else(name), with_role(TextRole::Department).unwrap_or_default())
    }
}
