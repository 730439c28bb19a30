//! The part of `export` that makes the movers' paperwork.

use std::path::Path;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, Viewpoint, print, schedule_choices, schedule_named};
use crate::edit::Edit;
use crate::model::{Project, Storey, StoreyId, Vocabulary};
use crate::paperwork::{self, Document, FileKind, MapFields, PackRequest, Paper, Sort, Stationery, Stock};
use crate::store::{self, FileError};
use crate::text::{alternatives, identity_key};

#[derive(Args)]
#[command(next_help_heading = "Paperwork")]
pub struct Options {
    /// Only the moves from or to this storey; write BUILDING/STOREY where two have the name
    #[arg(long, value_name = "NAME")]
    storey: Option<String>,
    /// Only this wave
    #[arg(long, value_name = "N", conflicts_with = "on")]
    wave: Option<u32>,
    /// Only what has changed since this revision: the change sheet, and the labels, signs and notices that differ
    #[arg(long, value_name = "N")]
    changes_since: Option<u32>,
    /// What the map holds of each person: name, team, desk, email, phone, weekdays or own fields [default: name,team,desk]
    #[arg(long, value_name = "FIELD,...", value_delimiter = ',')]
    fields: Vec<String>,
    /// a4 or letter; a3, a2 and a1 apply to the plans
    #[arg(long, value_parser = choice::<Paper>, default_value = "a4")]
    pub(super) paper: Paper,
    /// The order within a day: sequence, origin or destination
    #[arg(long, value_parser = choice::<Sort>, default_value = "sequence")]
    sort: Sort,
    /// The Avery stock: L7163, L7165, 5163 or 5164 [default: L7163, or 5163 on letter]
    #[arg(long, value_name = "STOCK", value_parser = choice::<Stock>)]
    labels: Option<Stock>,
    /// The first label that is left on the first sheet, counted across and then down
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    first_label: u8,
    /// Moves the labels to the right and down, in millimetres
    #[arg(long, value_name = "X,Y", value_parser = offset, allow_hyphen_values = true)]
    offset: Option<[f32; 2]>,
}

fn choice<V: Vocabulary>(text: &str) -> Result<V, String> {
    V::named(text).ok_or_else(|| format!("choose {}", alternatives(V::ALL.iter().map(V::word))))
}

fn offset(text: &str) -> Result<[f32; 2], String> {
    let read =
        |part: &str| part.trim().parse::<f32>().ok().filter(|mm| mm.abs() <= Stationery::MOST_OFFSET_MM);
    let both = text.split_once(',').and_then(|(x, y)| Some([read(x)?, read(y)?]));
    both.ok_or_else(|| format!("write two numbers of up to {} mm, like 0.5,-1", Stationery::MOST_OFFSET_MM))
}

/// Finds a storey by its name or BUILDING/STOREY and, failing that, by its code or label.
pub(super) fn storey_named(project: &Project, name: &str) -> Result<StoreyId, Failure> {
    let storeys = project.storeys_in_order();
    let in_full = |storey: &Storey| format!("{}/{}", project.name_of(storey.building), storey.name);
    let called = |names: &dyn Fn(&Storey) -> [String; 2]| {
        storeys
            .iter()
            .copied()
            .filter(|storey| {
                names(storey).iter().any(|candidate| identity_key(candidate) == identity_key(name))
            })
            .collect::<Vec<_>>()
    };
    let mut found = called(&|storey| [storey.name.clone(), in_full(storey)]);
    if found.is_empty() {
        found = called(&|storey| [storey.code.clone(), project.storey_label(storey.id)]);
    }
    let choices = |storeys: &[&Storey]| {
        alternatives(storeys.iter().map(|storey| {
            format!("“{}”", if project.buildings.len() > 1 { in_full(storey) } else { storey.name.clone() })
        }))
    };
    match &found[..] {
        [only] => Ok(only.id),
        [] => {
            Err(Failure::Input(format!("There is no storey called “{name}”. Choose {}.", choices(&storeys))))
        }
        several => Err(Failure::Input(format!("“{name}” could be {}.", choices(several)))),
    }
}

impl Options {
    /// Fails if a flag that limits the paperwork is given. Other exports are not limited by them, and must not seem to be.
    pub(super) fn refuse_scope(&self) -> Result<(), Failure> {
        if self.storey.is_some()
            || self.wave.is_some()
            || self.changes_since.is_some()
            || !self.fields.is_empty()
        {
            Err(Failure::Input(
                "--storey, --wave, --changes-since and --fields apply only to the movers' paperwork."
                    .to_owned(),
            ))
        } else {
            Ok(())
        }
    }

    pub(super) fn export(
        &self,
        path: &Path,
        document: Document,
        viewpoint: &Viewpoint,
        output: &Path,
        today: Date,
    ) -> Result<(), Failure> {
        let unwritable = |cause: &str| Failure::from(FileError::new("write", output, cause));
        let kind = output.extension().and_then(|extension| FileKind::named(&extension.to_string_lossy()));
        let endings = || alternatives(document.kinds().iter().map(|kind| format!(".{}", kind.word())));
        let kind = kind
            .filter(|kind| document.kinds().contains(kind))
            .ok_or_else(|| unwritable(&format!("its name must end in {}.", endings())))?;

        let file = super::ProjectFile::open(path)?;
        let project = file.project();
        let mut edit = Edit::new(project.clone());
        let named = schedule_named(&project, viewpoint.schedule.as_deref())?;
        let mut top_level = project.schedules.iter().filter(|schedule| schedule.parent.is_none());
        let only = top_level.next().filter(|_| top_level.next().is_none()).map(|schedule| schedule.id);
        let projection = edit.projection(named.or(only));
        let has_moves = projection.own_moves().next().is_some();
        let (document, schedule) = match (document, named.or(only)) {
            (Document::SeatingChart | Document::Map, _) => (document, named),
            (Document::Plans, _) if viewpoint.on.is_some() || !has_moves => (Document::SeatingChart, named),
            (_, None) => {
                return Err(Failure::Input(format!(
                    "Paperwork is for one schedule. {}",
                    schedule_choices(&project)
                )));
            }
            (_, schedule) => (document, schedule),
        };
        if self.changes_since.is_some() && !document.shows_changes() {
            return Err(Failure::Input(format!("--changes-since does not apply to {}.", document.word())));
        } else if !self.fields.is_empty() && document != Document::Map {
            return Err(Failure::Input("--fields applies only to the map.".to_owned()));
        }
        let fields = (!self.fields.is_empty())
            .then(|| MapFields::named(&project, &self.fields))
            .transpose()
            .map_err(Failure::Input)?;
        let day_of = |wave: u32| {
            let leg = projection
                .all_own_moves()
                .filter_map(|(_, move_)| move_.leg.as_ref())
                .find(|leg| leg.wave == wave);
            leg.map(|leg| leg.date).ok_or_else(|| Failure::Input(format!("The schedule has no wave {wave}.")))
        };
        let is_large = !matches!(self.paper, Paper::A4 | Paper::Letter);
        let request = PackRequest {
            document,
            day: self.wave.map(day_of).transpose()?.or(viewpoint.on),
            storey: self.storey.as_deref().map(|name| storey_named(&project, name)).transpose()?,
            sort: self.sort,
            stationery: Stationery {
                paper: if is_large { Paper::A4 } else { self.paper },
                plan_paper: Some(self.paper),
                stock: self.labels,
                offset_mm: self.offset.unwrap_or_default(),
            },
            changes_since: self.changes_since,
            map_fields: fields.unwrap_or_default(),
            labels_used: usize::from(self.first_label) - 1,
        };
        let made = paperwork::make(&mut edit, schedule, &request, kind, today)
            .map_err(|cause| unwritable(&cause))?;

        // A revision that is on paper must be in the project, so neither file is replaced unless both can be.
        let paper = store::stage(output, &made.bytes)?;
        file.save(&mut edit)?;
        paper.commit()?;
        for warning in &made.warnings {
            print::message(&format!("warning: {warning}"));
        }
        print::message(&format!("Wrote {} to {}.", made.extent, output.display()));
        Ok(())
    }
}
