//! The overview of all assets, shown in the Assets view when nothing is selected.

use std::cell::OnceCell;

use egui::Ui;

use super::layout::{heading, reference};
use crate::app::state::Workspace;
use crate::app::ui::widgets::{fact, section};
use crate::model::{AssetId, Money, Object, Project, Vocabulary};
use crate::text::{natural_key, short_date};
use crate::upkeep::{AssetTree, Conditions, VisitStatus};

const MOST_LISTED: usize = 8;

/// An object to go to, its name, and a note beside it.
type SummaryEntry = (Object, String, String);

pub struct UpkeepSummary {
    facts: Vec<(&'static str, String)>,
    lists: [(&'static str, Vec<SummaryEntry>); 3],
}

impl UpkeepSummary {
    fn of(project: &Project, today: jiff::civil::Date) -> Self {
        let tree = AssetTree::of(project);
        let conditions = Conditions::of(project);
        let wholes: Vec<_> = project
            .assets
            .iter()
            .filter(|asset| asset.parent.is_none() && !tree.is_disposed_of(asset.id))
            .collect();
        let total = |value: &dyn Fn(AssetId) -> Option<Money>| {
            let sum = wholes.iter().filter_map(|asset| value(asset.id)).reduce(|sum, value| sum + value);
            sum.map(|sum| project.settings.currency.format_with_code(sum))
        };
        let facts = [
            ("Assets", Some(project.assets.len().to_string())),
            ("Original", total(&|asset| tree.value(asset, |asset| asset.original_value))),
            ("Depreciated", total(&|asset| tree.depreciated_value(asset, today))),
        ];
        let visits = project.visits_by_date();
        let with_status = |status: VisitStatus| {
            let visits = visits.iter().filter(|visit| visit.status(project, today) == status);
            visits
                .map(|visit| (visit.id.into(), project.name_of(visit.asset), short_date(visit.day())))
                .collect()
        };
        let mut unordered: Vec<_> = conditions
            .all()
            .filter_map(|series| {
                let remedy = series.proposal(project)?;
                Some((
                    series.latest.id.into(),
                    project.name_of(series.latest.subject),
                    remedy.label().to_owned(),
                ))
            })
            .collect();
        unordered.sort_by_cached_key(|(_, name, _): &SummaryEntry| natural_key(name));
        Self {
            facts: facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect(),
            lists: [
                ("Overdue", with_status(VisitStatus::Overdue)),
                ("Due", with_status(VisitStatus::Due)),
                ("To be ordered", unordered),
            ],
        }
    }
}

pub fn overview(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let cache = derived.panels.get::<OnceCell<UpkeepSummary>>();
    let summary = cache.get_or_init(|| UpkeepSummary::of(&derived.projection.project, workspace.today));
    heading(ui, &workspace.document.name(), "Assets and upkeep", None);
    section(ui, "In all", |ui| {
        for (label, value) in &summary.facts {
            fact(ui, label, value);
        }
    });
    for (title, entries) in summary.lists.iter().filter(|(_, entries)| !entries.is_empty()) {
        section(ui, &format!("{title}: {}", entries.len()), |ui| {
            for (object, name, aside) in entries.iter().take(MOST_LISTED) {
                reference(workspace, ui, *object, name, aside);
            }
            ui.add_space(8.0);
        });
    }
}
