//! The flags of `import` for a floor plan.

use clap::Args;

use crate::exchange::ReadProgress;
use crate::exchange::cad::Unit;
use crate::exchange::plan::{PlanFile, PlanSet, StoreyPlan, Wishes};
use crate::floorplan::catalogue;
use crate::geometry::Bounds;
use crate::model::{Project, Vocabulary};
use crate::recognition::typed_ratio;
use crate::text::identity_key;

#[derive(Args)]
#[command(next_help_heading = "Floor plans")]
pub struct DrawingOptions {
    /// The page of a PDF to read, or all of them
    #[arg(long, value_name = "N|all", default_value = "all", value_parser = pages)]
    page: Pages,
    /// The scale at which a PDF or a scan is plotted
    #[arg(long, value_name = "1:N", value_parser = typed_ratio)]
    scale: Option<f64>,
    /// The storey that the plan shows; it is created if need be
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
    /// A layer whose closed outlines are rooms
    #[arg(long, value_name = "NAME")]
    room_layer: Vec<String>,
    /// A layer whose text numbers and names the rooms
    #[arg(long, value_name = "NAME")]
    label_layer: Vec<String>,
    /// What one unit of the drawing is: mm, cm, dm, m, in, ft or yd
    #[arg(long, value_parser = |text: &str| Unit::named(text).ok_or("choose mm, cm, dm, m, in, ft or yd"))]
    unit: Option<Unit>,
    /// Make items of a block; with no model, leave it as lines
    #[arg(long, value_name = "BLOCK=MODEL")]
    block: Vec<String>,
    /// Take only what lies between two corners, given in the drawing's unit, or in a page's points or pixels
    #[arg(long, value_name = "X1,Y1,X2,Y2", value_parser = part, allow_hyphen_values = true)]
    part: Option<Bounds>,
}

fn part(text: &str) -> Result<Bounds, &'static str> {
    let numbers =
        text.split(',').map(|number| number.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    match numbers.collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[x, y, to_x, to_y]) => Ok(Bounds::between((x, y).into(), (to_x, to_y).into())),
        _ => Err("give four numbers, such as 0,0,40000,25000"),
    }
}

/// The pages that `--page` asks for.
#[derive(Clone, Copy)]
enum Pages {
    All,
    One(usize),
}

fn pages(text: &str) -> Result<Pages, &'static str> {
    match text.trim().parse() {
        Ok(page @ 1..) => Ok(Pages::One(page)),
        _ if text.trim().eq_ignore_ascii_case("all") => Ok(Pages::All),
        _ => Err("give a page's number, from 1, or all"),
    }
}

impl DrawingOptions {
    /// Reads the plans in a file. Whatever no flag says is guessed, as the window would.
    pub fn read(&self, file: &PlanFile, project: &Project) -> Result<PlanSet, String> {
        let wishes = Wishes {
            page: if let Pages::One(page) = self.page { Some(page) } else { None },
            ratio: self.scale,
            unit: self.unit,
            room_layers: self.room_layer.clone(),
            label_layers: self.label_layer.clone(),
            part: self.part,
            storey: self.storey.clone(),
            blank_storey: None,
        };
        let mut set = PlanSet::read(file, &wishes, project, &ReadProgress::default())?;
        for plan in &mut set.plans {
            self.map_blocks(plan, project)?;
        }
        Ok(set)
    }

    fn map_blocks(&self, plan: &mut StoreyPlan, project: &Project) -> Result<(), String> {
        for text in &self.block {
            let (block, model) =
                text.rsplit_once('=').ok_or(format!("--block {text} is not BLOCK=MODEL."))?;
            let block = plan
                .page
                .linework
                .blocks
                .iter()
                .map(|placed| placed.name.as_str())
                .find(|name| identity_key(name) == identity_key(block))
                .ok_or(format!("it places no block “{block}”."))?;
            match catalogue::all(project)
                .into_iter()
                .find(|entry| identity_key(&entry.name) == identity_key(model))
            {
                Some(entry) => {
                    plan.models.insert(block.to_owned(), entry.id);
                }
                None if model.trim().is_empty() => {
                    plan.models.remove(block);
                }
                None => return Err(format!("the catalogue has no model “{model}”.")),
            }
        }
        Ok(())
    }
}
