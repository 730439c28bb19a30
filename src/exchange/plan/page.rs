//! A plan's file, and its pages as lines and words.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use glam::{DVec2, dvec2};
use image::{ImageFormat, RgbaImage};

use crate::exchange::ReadProgress;
use crate::exchange::cad::{self, CadDrawing, Unit};
use crate::exchange::guard::refuse_on_panic;
use crate::exchange::pdf::{METRES_PER_POINT, PdfFile, PdfPage, Viewport, looks_like_pdf};
use crate::exchange::raster::{self, TextError};
use crate::exchange::scan::{self, LONGEST_SIDE_PX};
use crate::geometry::Bounds;
use crate::model::PictureFile;
use crate::recognition::{Linework, Survey, TextLine};
use crate::text::{alternatives, capitalised, identity_key};

/// The limit for a PDF or a picture.
pub const LARGEST_FILE_MB: u64 = 200;
const UNREADABLE: &str = "it is damaged beyond reading.";
/// A page with fewer room numbers than this may have them as strokes or pixels.
const FEWEST_NUMBERS: usize = 3;
/// A page is read as a picture if pictures cover this share of it, and it draws fewer paths than a plan needs.
const PICTURE_SHARE: f64 = 0.15;
const FEWEST_PATHS: usize = 300;

enum Source {
    Drawing(Arc<PlanPage>),
    Pdf(PdfFile),
    Picture(Vec<u8>),
}

/// A PDF, a CAD drawing or a picture, in which no rooms have been looked for yet.
pub struct PlanFile {
    pub name: String,
    source: Source,
}

/// What a page's coordinates are.
#[derive(Clone, Debug)]
pub enum Medium {
    /// Real lengths, in the unit that the drawing states, if it states one.
    Drawing(Option<Unit>),
    /// Points or pixels, each this long on paper, if that is known.
    Paper { metres_per_unit: Option<f64>, viewports: Vec<Viewport> },
}

/// One page of a PDF, a picture, or the model space of a drawing.
pub struct PlanPage {
    /// The page's number, from 1, if its file has several.
    pub number: Option<usize>,
    pub linework: Linework,
    pub medium: Medium,
    /// The picture that the lines were traced from, and its size.
    pub picture: Option<(PictureFile, DVec2)>,
    pub survey: Survey,
    pub warnings: Vec<String>,
    pub left_out: Vec<String>,
}

impl PlanFile {
    pub fn looks_like_plan(bytes: &[u8]) -> bool {
        looks_like_pdf(bytes) || scan::looks_like_picture(bytes) || cad::looks_like_cad(bytes)
    }

    /// Opens a file. Drawings that it refers to are looked for beside `path`.
    pub fn open(
        bytes: Vec<u8>,
        name: &str,
        path: Option<&Path>,
        progress: &ReadProgress,
    ) -> Result<Self, String> {
        let source = if !looks_like_pdf(&bytes) && !scan::looks_like_picture(&bytes) {
            Source::Drawing(PlanPage::of_drawing(cad::read(bytes, path, progress)?).into())
        } else if bytes.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
            return Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB for a picture or PDF."));
        } else if looks_like_pdf(&bytes) {
            Source::Pdf(refuse_on_panic(UNREADABLE, || PdfFile::open(bytes))?)
        } else {
            Source::Picture(bytes)
        };
        Ok(Self { name: name.to_owned(), source })
    }

    pub fn page_count(&self) -> usize {
        if let Source::Pdf(pdf) = &self.source { pdf.page_count() } else { 1 }
    }

    /// Reads a page. They count from 0.
    pub fn page(&self, index: usize, progress: &ReadProgress) -> Result<Arc<PlanPage>, String> {
        let page = match &self.source {
            Source::Drawing(page) => return Ok(page.clone()),
            Source::Pdf(pdf) => refuse_on_panic(UNREADABLE, || PlanPage::of_pdf(pdf, index, progress))?,
            Source::Picture(bytes) => {
                let decoded = scan::decode(bytes, LONGEST_SIDE_PX)?;
                let format = image::guess_format(bytes).unwrap_or(ImageFormat::Png);
                let file = decoded.is_as_in_file.then(|| PictureFile(bytes[..].into()));
                PlanPage::of_pixels(decoded.pixels, decoded.paper_m_per_px, file, format, Vec::new())?
            }
        };
        Ok(Arc::new(PlanPage { number: (self.page_count() > 1).then_some(index + 1), ..page }))
    }
}

impl PlanPage {
    fn new(linework: Linework, medium: Medium) -> Self {
        let survey = Survey::of(&linework);
        Self {
            number: None,
            linework,
            medium,
            picture: None,
            survey,
            warnings: Vec::new(),
            left_out: Vec::new(),
        }
    }

    fn of_drawing(drawing: CadDrawing) -> Self {
        let left_out = drawing.left_out.iter().map(|(what, count)| format!("{}: {count}", capitalised(what)));
        Self {
            warnings: drawing.missing_references.iter().map(|clause| capitalised(clause)).collect(),
            left_out: left_out.collect(),
            ..Self::new(drawing.linework, Medium::Drawing(drawing.unit))
        }
    }

    fn of_pdf(pdf: &PdfFile, index: usize, progress: &ReadProgress) -> Result<Self, String> {
        let PdfPage { linework, size, picture_share, viewports } = pdf.read_page(index, progress)?;
        if picture_share > PICTURE_SHARE && linework.paths.len() < FEWEST_PATHS {
            let pixels = pdf.render(index, LONGEST_SIDE_PX)?;
            let px_per_point = f64::from(pixels.width()) / size.x;
            let texts = linework.scaled(px_per_point, DVec2::ZERO).texts;
            return Self::of_pixels(
                pixels,
                Some(METRES_PER_POINT / px_per_point),
                None,
                ImageFormat::Jpeg,
                texts,
            );
        }
        let mut page =
            Self::new(linework, Medium::Paper { metres_per_unit: Some(METRES_PER_POINT), viewports });
        if page.linework.paths.len() >= FEWEST_PATHS && !progress.is_cancelled() {
            page.read_missing_text(raster::read_strokes);
        }
        Ok(page)
    }

    /// `file` holds the pixels, if they are encoded already. `texts` are those that came with the picture.
    fn of_pixels(
        pixels: RgbaImage,
        metres_per_unit: Option<f64>,
        file: Option<PictureFile>,
        format: ImageFormat,
        texts: Vec<TextLine>,
    ) -> Result<Self, String> {
        let (pixels, file, texts) = match raster::straightened(&pixels) {
            Some(upright) => (upright, None, Vec::new()),
            None => (pixels, file, texts),
        };
        let (mut linework, file) =
            rayon::join(|| raster::trace(&pixels), || file.map_or_else(|| scan::encode(&pixels, format), Ok));
        linework.texts =
            texts.into_iter().map(|text| TextLine { layer: 0, is_drawn: true, ..text }).collect();
        let mut page = Self::new(linework, Medium::Paper { metres_per_unit, viewports: Vec::new() });
        page.read_missing_text(|_| raster::read_text(&pixels));
        Ok(Self { picture: Some((file?, dvec2(pixels.width().into(), pixels.height().into()))), ..page })
    }

    /// Has Tesseract read the page, unless it has its room numbers as text.
    fn read_missing_text(&mut self, read: impl FnOnce(&Linework) -> Result<Vec<TextLine>, TextError>) {
        if self.survey.numbers >= FEWEST_NUMBERS && self.survey.numbers * 8 >= self.survey.doors {
            return;
        }
        match read(&self.linework) {
            Ok(mut texts) => {
                texts.retain(|text| !self.linework.texts.iter().any(|known| known.covers(text.centre, 0.0)));
                self.linework.texts.extend(texts.into_iter().map(|text| TextLine { is_drawn: true, ..text }));
                self.survey = Survey::of(&self.linework);
            }
            Err(TextError::NotInstalled) => self.warnings.push(
                "Its room numbers are not text, and Tesseract, the free program that reads them, is not installed. \
                 Install it, or use “Number rooms”: type the first number, then click along the corridor."
                    .to_owned(),
            ),
            Err(error) => self.warnings.push(format!("Its room numbers could not be read. {error}")),
        }
    }

    pub fn is_drawing(&self) -> bool {
        matches!(self.medium, Medium::Drawing(_))
    }

    /// Returns the bounds of what is drawn in `part`, without any strays far from the rest.
    pub fn bounds(&self, part: Option<Bounds>) -> Option<Bounds> {
        let paths = self.linework.paths.iter().filter_map(|path| path.bounds());
        let inside: Vec<_> = paths.filter(|path| part.is_none_or(|part| part.union(*path) == part)).collect();
        let picture =
            self.picture.as_ref().map(|(_, size)| part.unwrap_or(Bounds::between(DVec2::ZERO, *size)));
        picture.or_else(|| Bounds::without_outliers(&inside))
    }

    pub fn layers_named(&self, names: &[String]) -> Result<Option<BTreeSet<usize>>, String> {
        let layers = &self.linework.layers;
        let find = |name: &String| {
            layers.iter().position(|layer| identity_key(&layer.name) == identity_key(name)).ok_or_else(|| {
                let names = alternatives(layers.iter().map(|layer| format!("“{}”", layer.name)));
                format!("it has nothing on a layer “{name}”. Choose {names}.")
            })
        };
        (!names.is_empty()).then(|| names.iter().map(find).collect()).transpose()
    }
}
