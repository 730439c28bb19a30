//! Makes storeys of floor plans, whether they are PDFs, CAD drawings or pictures.
//!
//! A [`PlanFile`] gives pages. [`PlanSet::read`] has the recogniser read each, and guesses its scale and storey. The
//! planner may change any of that, and [`PlanSet::convert`] then gives a building model and a report.

mod convert;
mod furniture;
mod page;
#[cfg(test)]
pub mod plot;
mod recognised;
mod report;
#[cfg(test)]
mod round_trip_tests;
mod scaling;
mod storey_choice;
#[cfg(test)]
mod tests;
mod underlay;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use convert::PlanImport;
pub use page::{LARGEST_FILE_MB, PlanFile, PlanPage};
pub use recognised::{ReadingChoices, Recognised};
pub use report::Query;
pub use storey_choice::StoreyChoice;
pub use underlay::{linework_of, underlay_layers};

use super::ReadProgress;
use super::cad::Unit;
use super::guard::refuse_on_panic;
use crate::geometry::Bounds;
use crate::model::{ModelId, Project, StoreyId};
use crate::recognition::{Scale, ScaleSource, StoreyTitle};
use crate::text::counted;

const MOST_PAGES: usize = 100;

/// What the planner has said before a file is read. The rest is guessed.
#[derive(Clone, Default)]
pub struct Wishes {
    /// The one page to read, counted from 1.
    pub page: Option<usize>,
    /// N, for a plan at 1:N.
    pub ratio: Option<f64>,
    pub unit: Option<Unit>,
    pub room_layers: Vec<String>,
    pub label_layers: Vec<String>,
    pub part: Option<Bounds>,
    pub storey: Option<String>,
    /// A storey with nothing drawn on it, which takes a single plan that fits no other.
    pub blank_storey: Option<StoreyId>,
}

/// The plan of one storey: a page, or one of several floors on a page.
#[derive(Clone)]
pub struct StoreyPlan {
    pub page: Arc<PlanPage>,
    pub recognised: Recognised,
    pub title: Option<StoreyTitle>,
    pub storey: StoreyChoice,
    /// The blocks that become items, by name, each with its model.
    pub models: BTreeMap<String, ModelId>,
    /// Covers and legends are not wanted.
    pub is_wanted: bool,
    /// Whether other floors lie beside it, so that its coordinates say nothing of where it is in the building.
    is_side_by_side: bool,
}

/// The plans in one file.
#[derive(Clone)]
pub struct PlanSet {
    pub name: String,
    pub plans: Vec<StoreyPlan>,
}

impl Wishes {
    fn choices(&self, page: &PlanPage) -> Result<ReadingChoices, String> {
        let metres_per_unit = match (self.unit, self.ratio, page.paper_m()) {
            (Some(_), ..) if !page.is_drawing() => {
                return Err("only a DXF or DWG drawing has a unit. Give its scale.".to_owned());
            }
            (_, Some(_), _) if page.is_drawing() => {
                return Err("a drawing is at full size, and has no scale. Give its unit.".to_owned());
            }
            (_, Some(_), None) => {
                return Err(
                    "the picture does not say how large it is on paper, so a scale such as 1:100 cannot be \
                            applied. Leave it out, or set the scale by a known length in the window."
                        .to_owned(),
                );
            }
            (unit, ratio, paper_m) => {
                unit.map(Unit::metres).or(ratio.zip(paper_m).map(|(ratio, paper_m)| ratio * paper_m))
            }
        };
        if self.part.is_some() && page.bounds(self.part).is_none() {
            return Err("nothing is drawn in that part of it.".to_owned());
        }
        let chosen =
            metres_per_unit.map(|metres_per_unit| Scale { metres_per_unit, source: ScaleSource::Planner });
        Ok(ReadingChoices {
            room_layers: page.layers_named(&self.room_layers)?,
            label_layers: page.layers_named(&self.label_layers)?,
            part: self.part,
            ..ReadingChoices::at(chosen.unwrap_or_else(|| page.first_scale()))
        })
    }

    fn pages(&self, count: usize) -> Result<std::ops::Range<usize>, String> {
        match self.page {
            Some(page) if (1..=count).contains(&page) => Ok(page - 1..page),
            Some(page) => Err(format!("it has no page {page}, only {}.", counted(count, "page", "pages"))),
            None if count > MOST_PAGES => Err(format!(
                "it has {count} pages, more than the limit of {MOST_PAGES}. Print the floor plans to a PDF of their own."
            )),
            None => Ok(0..count),
        }
    }
}

impl StoreyPlan {
    fn new(page: Arc<PlanPage>, recognised: Recognised, project: &Project) -> Self {
        Self {
            title: StoreyTitle::among(&recognised.sheet.texts),
            storey: StoreyChoice::New(None, String::new()),
            models: furniture::guess_models(&recognised, project),
            is_wanted: recognised.reading.is_plan(),
            is_side_by_side: false,
            page,
            recognised,
        }
    }

    /// Returns a plan for each floor that the page shows, or else itself.
    fn into_floors(self) -> Vec<Self> {
        let Recognised { choices, sheet, reading, .. } = &self.recognised;
        let floor = |floor: crate::recognition::Floor| {
            let [min, max] =
                [floor.bounds.min, floor.bounds.max].map(|corner| corner / choices.scale.metres_per_unit);
            let choices = ReadingChoices { part: Some(Bounds { min, max }), ..choices.clone() };
            Self {
                recognised: Recognised::of(&self.page, &choices),
                title: floor.title,
                is_side_by_side: true,
                ..self.clone()
            }
        };
        let floors: Vec<_> = reading.floors(sheet).into_iter().map(floor).collect();
        if floors.is_empty() { vec![self] } else { floors }
    }

    pub fn scale(&self) -> Scale {
        self.recognised.choices.scale
    }

    fn rescale(&mut self, scale: Scale) {
        if scale.metres_per_unit == self.scale().metres_per_unit {
            self.recognised.choices.scale = scale;
        } else {
            self.recognised =
                Recognised::of(&self.page, &ReadingChoices { scale, ..self.recognised.choices.clone() });
        }
    }
}

impl PlanSet {
    /// Reads the plans in a file, with whatever the planner has not said guessed.
    pub fn read(
        file: &PlanFile,
        wishes: &Wishes,
        project: &Project,
        progress: &ReadProgress,
    ) -> Result<Self, String> {
        refuse_on_panic("its lines are beyond what can be read.", || {
            let pages = wishes.pages(file.page_count())?;
            let mut plans = Vec::new();
            for (done, index) in pages.clone().enumerate() {
                let share = |of_page: f32| (done as f32 + of_page) / pages.len() as f32;
                progress.begin("Reading lines and words", share(0.1))?;
                let page = file.page(index, progress)?;
                progress.begin("Looking for rooms", share(0.5))?;
                let plan = StoreyPlan::new(
                    page.clone(),
                    Recognised::checked(&page, &wishes.choices(&page)?),
                    project,
                );
                let is_one_storey = wishes.part.is_some() || wishes.storey.is_some();
                plans.extend(if is_one_storey || !plan.is_wanted { vec![plan] } else { plan.into_floors() });
            }
            progress.begin("Lining up the storeys", 1.0)?;
            let mut set = Self { name: file.name.clone(), plans };
            set.want_at_least_one()?;
            set.share_scale();
            set.choose_storeys(wishes, project)?;
            Ok(set)
        })
    }

    pub fn wanted(&self) -> impl Iterator<Item = &StoreyPlan> {
        self.plans.iter().filter(|plan| plan.is_wanted)
    }

    /// If no page looks like a plan, the fullest is still good for tracing over.
    fn want_at_least_one(&mut self) -> Result<(), String> {
        if self.wanted().next().is_none() {
            let drawn = self.plans.iter_mut().rev().filter(|plan| plan.page.bounds(None).is_some());
            let fullest = drawn.max_by_key(|plan| plan.page.linework.paths.len());
            fullest.ok_or("it has no lines and no picture, so it shows no floor plan.")?.is_wanted = true;
        }
        Ok(())
    }

    /// Gives the surest page's scale to those whose own is only a guess that agrees with it.
    fn share_scale(&mut self) {
        let sureness =
            |plan: &&StoreyPlan| (-(plan.scale().source.spread() * 1e3) as i64, plan.page.survey.doors);
        let Some(surest) = self.wanted().max_by_key(sureness) else { return };
        let paper_m = surest.page.paper_m();
        let source =
            if surest.scale().source.is_guess() { surest.scale().source } else { ScaleSource::OtherSheets };
        let shared = Scale { source, ..surest.scale() };
        for plan in self.plans.iter_mut().filter(|plan| plan.is_wanted && plan.page.paper_m() == paper_m) {
            if plan.scale().source.is_guess() && plan.scale().confirms(&[shared]).is_some() {
                plan.rescale(shared);
            }
        }
    }
}
