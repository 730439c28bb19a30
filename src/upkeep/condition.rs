//! The assessments as series: where each stands, where it is heading, and what it calls for.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::AssetTree;
use crate::model::{
    Assessed, Assessment, AssetId, Criterion, ElementId, Order, Project, Remedy, days_between,
};

const DAYS_A_YEAR: f64 = 365.25;
/// A trend that takes longer than this to reach a threshold gives no forecast.
const HORIZON_YEARS: f64 = 30.0;

/// The assessments of one subject by one criterion.
pub struct Series<'a> {
    pub criterion: &'a Criterion,
    /// The assessments, oldest first. There is always at least one.
    pub readings: Vec<&'a Assessment>,
    pub latest: &'a Assessment,
}

impl<'a> Series<'a> {
    pub fn remedy(&self) -> Remedy {
        self.criterion.remedy(self.latest.value)
    }

    /// Returns the change in a year, as the least-squares slope. Returns `None` unless there are readings on two dates.
    pub fn change_per_year(&self) -> Option<f64> {
        let points = || {
            self.readings.iter().map(|reading| {
                (
                    f64::from(days_between(self.latest.date, reading.date)) / DAYS_A_YEAR,
                    reading.value - self.latest.value,
                )
            })
        };
        let mean_years = points().map(|(years, _)| years).sum::<f64>() / self.readings.len() as f64;
        let spread: f64 = points().map(|(years, _)| (years - mean_years).powi(2)).sum();
        (spread > 0.0)
            .then(|| points().map(|(years, value)| (years - mean_years) * value).sum::<f64>() / spread)
    }

    /// Returns the next threshold with its remedy, and the day on which the trend reaches it from the latest value.
    pub fn forecast(&self) -> Option<(Remedy, f64, Date)> {
        let (remedy, threshold) = self.criterion.thresholds().rfind(|(remedy, _)| *remedy > self.remedy())?;
        let years = (threshold - self.latest.value) / self.change_per_year()?;
        if !(0.0..HORIZON_YEARS).contains(&years) {
            return None;
        }
        Some((
            remedy,
            threshold,
            self.latest.date.saturating_add(((years * DAYS_A_YEAR).round() as i32).days()),
        ))
    }

    /// Describes the trend: "Worse by 1.2 mm/s a year".
    pub fn trend(&self) -> String {
        match self
            .change_per_year()
            .map(|change| (change * self.criterion.worse.sign() * 100.0).round() / 100.0)
        {
            None => String::new(),
            Some(0.0) => "Steady".to_owned(),
            Some(change) => {
                let amount = format!("{} {}", change.abs(), self.criterion.unit);
                format!("{} by {} a year", if change > 0.0 { "Worse" } else { "Better" }, amount.trim())
            }
        }
    }

    /// Returns the order that answers the latest value: its own, or one that is still open for the same remedy.
    pub fn order(&self, project: &'a Project) -> Option<&'a Order> {
        let alike = self
            .readings
            .iter()
            .rev()
            .take_while(|reading| self.criterion.remedy(reading.value) == self.remedy());
        let mut orders = alike.filter_map(|reading| {
            Some((reading.id, project.get(reading.order?).filter(|order| !order.is_cancelled())?))
        });
        orders
            .find(|(reading, order)| *reading == self.latest.id || !order.status().is_fulfilled())
            .map(|(_, order)| order)
    }

    /// Returns the remedy that is called for, if it has yet to be ordered.
    pub fn proposal(&self, project: &'a Project) -> Option<Remedy> {
        let remedy = self.remedy();
        (remedy != Remedy::None && self.order(project).is_none()).then_some(remedy)
    }
}

/// Every series of a project, by subject.
pub struct Conditions<'a> {
    series: BTreeMap<Assessed, Vec<Series<'a>>>,
}

impl<'a> Conditions<'a> {
    pub fn of(project: &'a Project) -> Self {
        let mut readings: BTreeMap<_, Vec<&Assessment>> = BTreeMap::new();
        for assessment in project.assessments.iter() {
            readings.entry((assessment.subject, assessment.criterion)).or_default().push(assessment);
        }
        let mut series: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for ((subject, criterion), mut readings) in readings {
            readings.sort_by_key(|reading| reading.moment());
            if let Some((criterion, latest)) = project.get(criterion).zip(readings.last().copied()) {
                series.entry(subject).or_default().push(Series { criterion, readings, latest });
            }
        }
        Self { series }
    }

    pub fn all(&self) -> impl Iterator<Item = &Series<'a>> {
        self.series.values().flatten()
    }

    pub fn series_of(&self, subject: Assessed) -> &[Series<'a>] {
        self.series.get(&subject).map_or(&[], Vec::as_slice)
    }

    fn worst(&self, subjects: impl Iterator<Item = Assessed>) -> Option<&Series<'a>> {
        subjects.flat_map(|subject| self.series_of(subject)).max_by_key(|series| series.remedy())
    }

    /// Returns the worst series of `item` and of any asset that it is a part of.
    pub fn of_item(&self, tree: &AssetTree<'_>, item: ElementId) -> Option<&Series<'a>> {
        let assets = tree.assets_of(item).iter().flat_map(|asset| tree.project.ancestry(asset.id));
        self.worst(assets.map(Assessed::Asset).chain([Assessed::Item(item)]))
    }

    /// Returns the worst series of `asset` and of any of its parts.
    pub fn of_asset(&self, tree: &AssetTree<'_>, asset: AssetId) -> Option<&Series<'a>> {
        let parts = tree.with_parts(asset).into_iter().map(|part| Assessed::Asset(part.id));
        self.worst(parts.chain(tree.items(asset).map(|item| Assessed::Item(item.id))))
    }
}
