//! The flags of `import` for a DXF or DWG drawing.

use std::collections::BTreeSet;

use clap::Args;

use crate::exchange::cad::{CadChoices, CadDrawing, StoreyChoice, Unit};
use crate::floorplan::catalogue;
use crate::geometry::Bounds;
use crate::model::{Project, Vocabulary};
use crate::text::identity_key;

#[derive(Args)]
#[command(next_help_heading = "Drawings")]
pub struct DrawingOptions {
    /// The storey that the drawing shows; it is created if need be
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
    /// A layer whose closed outlines are rooms
    #[arg(long, value_name = "NAME")]
    room_layer: Vec<String>,
    /// A layer whose text numbers and names the rooms
    #[arg(long, value_name = "NAME")]
    label_layer: Vec<String>,
    /// What one unit of the drawing is: mm, cm, m, in or ft
    #[arg(long, value_parser = |text: &str| Unit::named(text).ok_or("choose mm, cm, m, in or ft"))]
    unit: Option<Unit>,
    /// Make items of a block; with no model, leave it as lines
    #[arg(long, value_name = "BLOCK=MODEL")]
    block: Vec<String>,
    /// Take only what lies between two corners, given in the drawing's unit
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

impl DrawingOptions {
    /// Returns how to read the drawing. Whatever no flag says is guessed, as the window would.
    pub fn choices(&self, cad: &CadDrawing, project: &Project) -> Result<CadChoices, String> {
        let layers = |names: &[String]| {
            let found: Result<BTreeSet<usize>, String> =
                names.iter().map(|name| cad.layer_named(name)).collect();
            found.map(|layers| (!layers.is_empty()).then_some(layers))
        };
        let rooms = layers(&self.room_layer)?.unwrap_or_else(|| cad.guess_room_layers());
        let mut choices = CadChoices {
            part: self.part,
            ..cad.guess_with(project, rooms, layers(&self.label_layer)?, self.unit)
        };
        if cad.bounds(self.part).is_none() {
            return Err("nothing is drawn in that part of it.".to_owned());
        }
        if let Some(name) = &self.storey {
            choices.storey = StoreyChoice::named(project, name)?;
        }
        for text in &self.block {
            let (block, model) =
                text.rsplit_once('=').ok_or(format!("--block {text} is not BLOCK=MODEL."))?;
            let block = cad
                .blocks()
                .into_keys()
                .find(|name| identity_key(name) == identity_key(block))
                .ok_or(format!("it places no block “{block}”."))?;
            match catalogue::all(project)
                .into_iter()
                .find(|entry| identity_key(&entry.name) == identity_key(model))
            {
                Some(entry) => {
                    choices.models.insert(block.to_owned(), entry.id);
                }
                None if model.trim().is_empty() => {
                    choices.models.remove(block);
                }
                None => return Err(format!("the catalogue has no model “{model}”.")),
            }
        }
        Ok(choices)
    }
}
