//! Criteria, and the assessments that are made by them.

use jiff::civil::{Date, Time};

use crate::edit::{Edit, Outcome, Refusal, refuse};
use crate::model::{Assessed, Assessment, AssessmentId, Criterion, CriterionId};

/// Returns what was assessed, by what and when.
fn occasion(assessment: &Assessment) -> (Assessed, CriterionId, Date, Option<Time>) {
    (assessment.subject, assessment.criterion, assessment.date, assessment.time)
}

impl Edit {
    pub fn add_criterion(&mut self, name: &str) -> Outcome<CriterionId> {
        let id = self.new_id();
        self.save_criterion(Criterion::new(id, name.to_owned())).map(|()| id)
    }

    /// Adds or replaces a criterion.
    pub fn save_criterion(&mut self, mut criterion: Criterion) -> Outcome {
        self.check_name(&mut criterion)?;
        let is_new_scale = self.changes(&criterion, |criterion| &criterion.lowest)
            || self.changes(&criterion, |criterion| &criterion.highest);
        if is_new_scale
            && criterion.lowest.zip(criterion.highest).is_some_and(|(lowest, highest)| lowest >= highest)
        {
            return refuse("A scale must end above where it starts.");
        }
        self.put_linked(criterion)
    }

    /// Adds or replaces an assessment. Its value must be on the scale.
    pub fn save_assessment(&mut self, mut assessment: Assessment) -> Outcome {
        let old = self.project.get(assessment.id);
        if old.is_none_or(|old| (old.criterion, old.value) != (assessment.criterion, assessment.value))
            && let Some(criterion) = self.project.get(assessment.criterion)
        {
            criterion.check_value(assessment.value).map_err(Refusal)?;
        }
        if old.is_none_or(|old| occasion(old) != occasion(&assessment)) {
            let earlier = self.find_by(|other| Some(occasion(other)), occasion(&assessment));
            let last = earlier.into_iter().filter_map(|id| Some(self.project.get(id)?.repeat)).max();
            assessment.repeat = last.map_or(0, |last| last.saturating_add(1));
        }
        self.put_linked(assessment)
    }

    /// Records a value. A second one on the same day is a further reading.
    pub fn assess(
        &mut self,
        subject: Assessed,
        criterion: CriterionId,
        date: Date,
        value: f64,
    ) -> Outcome<AssessmentId> {
        let id = self.new_id();
        self.save_assessment(Assessment::new(id, subject, criterion, date, value)).map(|()| id)
    }

    /// Records the same value and notes for each of `subjects`.
    pub fn assess_all(
        &mut self,
        subjects: &[Assessed],
        criterion: CriterionId,
        (date, time): (Date, Option<Time>),
        value: f64,
        notes: &str,
    ) -> Outcome<Vec<AssessmentId>> {
        self.all_or_nothing(|edit| {
            let made = subjects.iter().map(|subject| edit.assess(*subject, criterion, date, value));
            let made = made.collect::<Outcome<Vec<_>>>()?;
            edit.update(made.iter().copied(), |it| (it.time, it.notes) = (time, crate::text::tidy(notes)))?;
            Ok(made)
        })
    }
}
