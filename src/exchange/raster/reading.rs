//! Has each line of lettering read, whichever way up it stands, and keeps what makes sense.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::numbering::Numbering;
use super::phrases::{Phrase, axis};
use super::plane::Plane;
use super::tesseract::{TextError, Word, read_lines};
use crate::recognition::{TextLine, is_room_number};

/// The sheet's lines are read up to this many letters in all, which bounds the time.
const MOST_LETTERS: f64 = 8_000.0;
const MOST_LINES_READ_AGAIN: usize = 150;
/// A longer line, in heights, is a note and is not read again.
const LONGEST_LABEL: f64 = 8.0;
const LONGEST_LINE: f64 = 80.0;
const MARGIN_PX: f64 = 10.0;
/// The width and the height in pixels that a square as high as the line is drawn at, at first and in later attempts.
const FIRST_SCALE: DVec2 = DVec2::new(30.0, 30.0);
const LATER_SCALES: [DVec2; 2] = [DVec2::new(30.0, 22.0), DVec2::new(44.0, 38.0)];
/// A line that is steeper than this may read upwards or downwards.
const STEEP_DEG: f64 = 40.0;
const SURE: f64 = 80.0;
const WEAKEST_NUMBER: f64 = 30.0;
const WEAKEST_WORD: f64 = 65.0;
/// What a reading gains in confidence when it looks like the sheet's other numbers, when another attempt agrees with
/// it, and when it runs the way that most lines of its direction do.
const USUAL_FORM_BONUS: f64 = 25.0;
const AGREEMENT_BONUS: f64 = 12.0;
const USUAL_WAY_BONUS: f64 = 20.0;

/// A picture to be made of one line, upright and at a size that suits Tesseract.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub phrase: &'a Phrase,
    turn_deg: f64,
    /// Pixels to one unit of the sheet, along and across the line.
    scale: DVec2,
    /// Whether to show only the line's own glyphs, without the dots and dashes among them.
    pub is_bare: bool,
}

impl<'a> View<'a> {
    fn new(phrase: &'a Phrase, is_flipped: bool, scale: DVec2, is_bare: bool) -> Self {
        let turn_deg = phrase.turn_deg - if is_flipped { 180f64.copysign(phrase.turn_deg) } else { 0.0 };
        Self { phrase, turn_deg, scale: scale / phrase.size.y, is_bare }
    }

    fn size(&self) -> DVec2 {
        (self.phrase.size * self.scale + 2.0 * MARGIN_PX).round()
    }

    pub fn blank(&self) -> Plane {
        Plane::new(self.size().x as usize, self.size().y as usize)
    }

    pub fn line_height_px(&self) -> f64 {
        self.phrase.size.y * self.scale.y
    }

    pub fn to_sheet(self, point: DVec2) -> DVec2 {
        self.phrase.centre + axis(self.turn_deg).rotate((point - self.size() / 2.0) / self.scale)
    }

    pub fn to_picture(self, point: DVec2) -> DVec2 {
        axis(-self.turn_deg).rotate(point - self.phrase.centre) * self.scale + self.size() / 2.0
    }

    /// Returns whether a point of the picture lies on the line, or within `margin` units of the sheet of it.
    pub fn shows(&self, point: DVec2, margin: f64) -> bool {
        ((point - self.size() / 2.0) / self.scale).abs().cmple(self.phrase.size / 2.0 + margin).all()
    }

    fn is_flipped(&self) -> bool {
        self.turn_deg != self.phrase.turn_deg
    }
}

/// What one view of a line was read as.
struct Reading<'a> {
    view: View<'a>,
    words: Vec<Word>,
}

impl Reading<'_> {
    /// Returns the mean confidence of the characters, less if they are too few or too many for the line's length.
    fn confidence(&self) -> f64 {
        let count = |word: &Word| word.text.chars().count() as f64;
        let characters: f64 = self.words.iter().map(count).sum();
        let mean =
            self.words.iter().map(|word| word.confidence * count(word)).sum::<f64>() / characters.max(1.0);
        let width = self.view.phrase.size.x / self.view.phrase.size.y / characters;
        if (0.3..=1.25).contains(&width) { mean } else { mean / 2.0 }
    }

    fn text(&self) -> Vec<&str> {
        self.words.iter().map(|word| word.text.as_str()).collect()
    }
}

/// Reads each view. Pictures that are alike, as those of a repeated symbol, are read once.
fn read_views<'a>(
    views: Vec<View<'a>>,
    draw: &(impl Fn(&View) -> Plane + Sync),
) -> Result<Vec<Reading<'a>>, TextError> {
    let pictures: Vec<Plane> = views.par_iter().map(draw).collect();
    let mut distinct = Vec::new();
    let mut page_of = FxHashMap::default();
    for picture in &pictures {
        page_of.entry(picture).or_insert_with(|| {
            distinct.push(picture);
            distinct.len() - 1
        });
    }
    let pages = read_lines(&distinct)?;
    let reading = |(view, picture)| {
        let words = pages[page_of[picture]].iter().filter_map(|word: &Word| {
            let text = word.text.trim_matches(|c: char| !c.is_alphanumeric() && !"#&€£¢$".contains(c));
            (!text.is_empty()).then(|| Word { text: text.to_owned(), ..*word })
        });
        Reading { view, words: words.collect() }
    };
    Ok(views.into_iter().zip(&pictures).map(reading).collect())
}

/// What the readings of a whole sheet say about each of them.
struct Habits {
    numbering: Numbering,
    /// For each whole degree, how many more characters were read surely the flipped way than the plain way.
    flipped_lead: FxHashMap<i32, i64>,
}

impl Habits {
    fn of(lines: &[Vec<Reading>]) -> Self {
        let surest = lines
            .iter()
            .filter_map(|all| all.iter().max_by(|a, b| a.confidence().total_cmp(&b.confidence())));
        let fair: Vec<&Reading> = surest.filter(|reading| reading.confidence() >= WEAKEST_WORD).collect();
        let mut flipped_lead = FxHashMap::default();
        for reading in &fair {
            let characters = reading.text().concat().len().saturating_sub(2) as i64;
            *flipped_lead.entry(reading.view.phrase.turn_deg as i32).or_default() +=
                if reading.view.is_flipped() { characters } else { -characters };
        }
        Self { numbering: Numbering::of(fair.iter().flat_map(|reading| reading.text())), flipped_lead }
    }

    fn mended(&self, word: &str) -> String {
        self.numbering.mended(word).unwrap_or_else(|| word.to_owned())
    }

    fn is_usually_flipped(&self, phrase: &Phrase) -> bool {
        self.flipped_lead.get(&(phrase.turn_deg as i32)).is_some_and(|lead| *lead > 0)
    }

    /// Returns the likeliest of the readings of one line, and whether it can be trusted.
    fn best<'r, 'a>(&self, readings: &'r [Reading<'a>]) -> Option<(&'r Reading<'a>, bool)> {
        let texts: Vec<Vec<String>> = readings
            .iter()
            .map(|reading| reading.text().iter().map(|word| self.mended(word)).collect())
            .collect();
        let scored =
            readings.iter().zip(&texts).filter(|(_, text)| !text.is_empty()).map(|(reading, text)| {
                let agreeing = (texts.iter().filter(|other| *other == text).count() - 1) as f64;
                let is_usual = text.iter().any(|word| word.len() > 1 && self.numbering.is_usual(word));
                let is_usual_way = reading.view.is_flipped() == self.is_usually_flipped(reading.view.phrase);
                let confidence = reading.confidence() + AGREEMENT_BONUS * agreeing;
                let bonus =
                    USUAL_FORM_BONUS * f64::from(is_usual) + USUAL_WAY_BONUS * f64::from(is_usual_way);
                let is_odd = !is_usual && text.iter().any(|word| is_room_number(word));
                (confidence + bonus, reading, confidence >= SURE && !(is_odd && agreeing == 0.0))
            });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, reading, is_sure)| (reading, is_sure))
    }

    /// Returns the lines of text that a reading holds. Two numbers side by side label two rooms, and are parted.
    fn text_lines(&self, reading: &Reading, is_sure: bool) -> Vec<TextLine> {
        let words: Vec<Word> =
            reading.words.iter().map(|word| Word { text: self.mended(&word.text), ..*word }).collect();
        let is_usual = |word: &Word| word.text.len() > 1 && self.numbering.is_usual(&word.text);
        let makes_sense = |word: &Word| {
            let confidence = word.confidence.min(reading.confidence() + 10.0);
            let letters = word.text.chars().filter(|c| c.is_alphanumeric()).count();
            let is_stripes = word.text.chars().all(|c| "IilLTHE|".contains(c)) && word.text != "THE";
            match letters {
                _ if is_usual(word) && word.text.len() > 2 => is_sure || confidence >= WEAKEST_NUMBER,
                _ if is_stripes => false,
                0..=2 => is_sure && confidence >= SURE,
                _ => confidence >= WEAKEST_WORD,
            }
        };
        let view = reading.view;
        let line = |words: &[Word]| {
            let (start, end) = (words.first()?.columns[0], words.last()?.columns[1]);
            let mut line = TextLine {
                text: words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" "),
                centre: view.phrase.centre,
                turn_deg: view.turn_deg,
                size: view.phrase.size,
                is_unsure: !is_sure,
                ..TextLine::default()
            };
            if words.len() < reading.words.len() {
                line.centre = view.to_sheet(DVec2::new(start.midpoint(end), view.size().y / 2.0));
                line.size.x = (end - start) / view.scale.x;
            }
            Some(line)
        };
        let groups = words.chunk_by(|a, b| !(is_usual(a) && is_usual(b)));
        groups.filter(|words| words.iter().any(makes_sense)).filter_map(line).collect()
    }
}

/// Reads the phrases, of which the likeliest to be text must come first. `draw` makes the picture of a view.
pub fn read_phrases(
    phrases: &[Phrase],
    draw: impl Fn(&View) -> Plane + Sync,
) -> Result<Vec<TextLine>, TextError> {
    let length = |phrase: &Phrase| phrase.size.x / phrase.size.y;
    let mut letters = 0.0;
    let affordable = phrases.iter().filter(|phrase| length(phrase) <= LONGEST_LINE).take_while(|phrase| {
        letters += length(phrase) + 2.0;
        letters <= MOST_LETTERS
    });
    let is_steep = |phrase: &Phrase| phrase.turn_deg.abs() > STEEP_DEG;
    let mut views = Vec::new();
    for phrase in affordable {
        views.push(View::new(phrase, false, FIRST_SCALE, false));
        views.extend(is_steep(phrase).then(|| View::new(phrase, true, FIRST_SCALE, false)));
    }
    let mut lines: Vec<Vec<Reading>> = Vec::new();
    for reading in read_views(views, &draw)? {
        match lines.last_mut() {
            Some(line) if reading.view.is_flipped() => line.push(reading),
            _ => lines.push(vec![reading]),
        }
    }

    let habits = Habits::of(&lines);
    let (mut owners, mut views) = (Vec::new(), Vec::new());
    let weak = lines.iter().enumerate().filter(|(_, readings)| {
        (1.0..=LONGEST_LABEL).contains(&length(readings[0].view.phrase))
            && !habits.best(readings).is_some_and(|(_, is_sure)| is_sure)
    });
    for (index, readings) in weak.take(MOST_LINES_READ_AGAIN) {
        let phrase = readings[0].view.phrase;
        let is_flipped =
            habits.best(readings).map_or(habits.is_usually_flipped(phrase), |best| best.0.view.is_flipped());
        for (scale, is_bare) in LATER_SCALES.into_iter().zip([false, true]) {
            owners.push(index);
            views.push(View::new(phrase, is_flipped, scale, is_bare));
        }
    }
    for (index, reading) in owners.into_iter().zip(read_views(views, &draw)?) {
        lines[index].push(reading);
    }

    let habits = Habits::of(&lines);
    if std::env::var("DBG").is_ok() {
        for l in &lines {
            let p = l[0].view.phrase;
            eprintln!(
                "{:.0} {:.0} t{} n{} {:?}",
                p.centre,
                p.size,
                p.turn_deg,
                p.members.len(),
                l.iter().map(|r| format!("{} {:.0}", r.text().join(" "), r.confidence())).collect::<Vec<_>>()
            );
        }
    } //DBG
    let best = lines.iter().filter_map(|readings| habits.best(readings));
    Ok(best.flat_map(|(reading, is_sure)| habits.text_lines(reading, is_sure)).collect())
}
