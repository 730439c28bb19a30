//! What all the documents of one request are made from.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::changes::Changes;
use super::entries::{PackEntry, in_order_of_work};
use super::runs::Run;
use super::{Document, PackRequest, Sort};
use crate::model::{
    Amendment, Building, Colour, IssuedLeg, Project, Revision, Schedule, ScheduleStatus, StoreyId,
};
use crate::projection::Projection;
use crate::rules::{Severity, check_project};
use crate::text::{long_date, natural_key};

pub struct PackContext<'a> {
    pub projection: &'a Projection,
    pub project: &'a Project,
    pub schedule: Option<&'a Schedule>,
    pub request: &'a PackRequest,
    pub today: Date,
    pub has_errors: bool,
    pub colours: Vec<(StoreyId, Colour)>,
    /// The leaders that the request covers, done or not, by day and then in its order.
    pub entries: Vec<PackEntry<'a>>,
    /// The runs of the whole schedule, in order.
    pub runs: Vec<Run>,
    /// What differs from an earlier revision, if only that is asked for.
    pub changes: Option<Changes>,
    errors: Vec<String>,
    /// The names of the open moves that the request leaves out, by number.
    elsewhere: FxHashMap<u32, String>,
}

impl<'a> PackContext<'a> {
    pub fn new(projection: &'a Projection, request: &'a PackRequest, today: Date) -> Result<Self, String> {
        let project = &projection.project;
        let schedule = projection.schedule.and_then(|schedule| project.get(schedule));
        let entries = in_order_of_work(projection);
        let findings = schedule.into_iter().flat_map(|schedule| check_project(project, Some(schedule.id)));
        let errors: Vec<_> = findings
            .filter(|it| it.severity == Severity::Error && it.schedule.is_some())
            .map(|it| it.message)
            .collect();
        let mut pack = Self {
            projection,
            project,
            schedule,
            request,
            today,
            has_errors: !errors.is_empty(),
            errors,
            colours: project.storey_colours(),
            runs: Run::all(&entries, project),
            entries,
            changes: None,
            elsewhere: projection
                .moves()
                .map(|(_, move_)| (move_.number, project.name_of(move_.subject())))
                .collect(),
        };
        pack.changes = request.changes_since.map(|number| Changes::since(number, &pack)).transpose()?;
        let touches = |entry: &PackEntry<'_>| [entry.from.storey, entry.to.storey].contains(&request.storey);
        pack.entries.retain(|entry| {
            request.day.is_none_or(|day| entry.date == Some(day))
                && (request.storey.is_none() || entry.with_followers().any(touches))
        });
        for entry in &pack.entries {
            pack.elsewhere.remove(&entry.move_.number);
        }
        match request.sort {
            Sort::Sequence => {}
            Sort::Origin => {
                pack.entries.sort_by_cached_key(|entry| (entry.step, natural_key(&entry.from.code)))
            }
            Sort::Destination => {
                pack.entries.sort_by_cached_key(|entry| (entry.step, natural_key(&entry.to.code)))
            }
        }
        if pack.entries.is_empty() && request.document.needs_moves() && pack.changes.is_none() {
            let scope = pack.scope().map(|scope| format!(" for {scope}")).unwrap_or_default();
            return Err(format!("the schedule has no moves{scope}."));
        }
        Ok(pack)
    }

    /// Returns the numbers of the moves that a leg waits for, with a name for any that is not on this paperwork.
    pub fn waits_for(&self, entry: &PackEntry<'_>) -> Vec<String> {
        let named = |(number, is_set_aside): &(u32, bool)| {
            let name = self.elsewhere.get(number).map(|name| format!(" ({name})")).unwrap_or_default();
            format!("{number}{name}{}", if *is_set_aside { " (set aside)" } else { "" })
        };
        entry.waits_for.iter().map(named).collect()
    }

    /// Returns whether something is to be printed: always, or with only the changes if it `has_changed`.
    pub fn is_wanted(&self, has_changed: impl FnOnce(&Changes) -> bool) -> bool {
        self.changes.as_ref().is_none_or(has_changed)
    }

    /// Returns NEW or CHANGED, if the current revision added or changed the leg.
    pub fn change_flag(&self, entry: &PackEntry<'_>) -> Option<&'static str> {
        let is_same_leg = |leg: &IssuedLeg| {
            (leg.number, leg.is_to_swing_seat) == (entry.move_.number, entry.is_to_swing_seat)
        };
        self.revision()?.amendments.iter().find_map(|amendment| match amendment {
            Amendment::Added(leg) if is_same_leg(leg) => Some("NEW"),
            Amendment::Changed { new, .. } if is_same_leg(new) => Some("CHANGED"),
            _ => None,
        })
    }

    /// Returns the leaders that are still to do.
    pub fn open(&self) -> impl Iterator<Item = &PackEntry<'a>> + Clone {
        self.entries.iter().filter(|entry| entry.move_.is_open())
    }

    pub fn covers(&self, storey: StoreyId) -> bool {
        self.request.storey.is_none_or(|only| only == storey)
    }

    /// Returns the day and the storey that the request is limited to, in words, or `None` if it covers everything.
    pub fn scope(&self) -> Option<String> {
        let day = self.request.day.map(|day| {
            self.entries
                .first()
                .filter(|_| self.request.document != Document::SeatingChart)
                .map_or(long_date(day), PackEntry::when)
        });
        let parts: Vec<_> = day
            .into_iter()
            .chain(self.request.storey.map(|storey| self.project.storey_label(storey)))
            .collect();
        (!parts.is_empty()).then(|| parts.join(" · "))
    }

    pub fn project_name(&self) -> String {
        let building = || self.project.by_name::<Building>().first().map(|building| building.name.clone());
        let name = &self.project.settings.name;
        if name.is_empty() { building().unwrap_or("Untitled".to_owned()) } else { name.clone() }
    }

    /// Returns the project's and the schedule's name, such as "Harbour House · Spring restack".
    pub fn heading(&self) -> String {
        self.project_name()
            + &self.schedule.map(|schedule| format!(" · {}", schedule.name)).unwrap_or_default()
    }

    /// Returns the current revision. A draft has none, and nor has a schedule with errors.
    pub fn revision(&self) -> Option<&'a Revision> {
        self.schedule
            .filter(|schedule| schedule.status != ScheduleStatus::Draft && !self.has_errors)?
            .revision
            .as_deref()
    }

    /// Returns "Revision 2", or why there is no revision. Returns `None` if there is no schedule.
    pub fn revision_label(&self) -> Option<String> {
        let revision = self.revision().map_or("No revision: not approved".to_owned(), |revision| {
            format!("Revision {}", revision.number)
        });
        self.schedule.map(|_| if self.has_errors { "DRAFT · No revision".to_owned() } else { revision })
    }

    pub fn warnings(&self) -> Vec<String> {
        if !self.has_errors {
            let outdated = self
                .schedule
                .into_iter()
                .flat_map(|schedule| super::commission::outdated_orders(self.project, schedule.id));
            return outdated
                .map(|order| {
                    format!(
                        "The moves differ from those of {}. {}",
                        order.number,
                        super::commission::CHANGE_ORDER_ADVICE
                    )
                })
                .collect();
        }
        let first = self.errors.iter().take(2).cloned().collect::<Vec<_>>().join(" ");
        vec![format!("The schedule has errors, so the paperwork is marked DRAFT. {first}")]
    }
}
