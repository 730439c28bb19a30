//! Criteria, and the assessments that are made by them.

use jiff::civil::Date;

use crate::edit::{Edit, Outcome, Refusal, refuse};
use crate::model::{Assessed, Assessment, AssessmentId, Criterion, CriterionId};

/// What was assessed, by what and when.
type Occasion = (Assessed, CriterionId, Date);

fn occasion(assessment: &Assessment) -> Occasion {
    (assessment.subject, assessment.criterion, assessment.date)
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

    /// Adds or replaces an assessment. A subject has one a day by each criterion, with a value on its scale.
    pub fn save_assessment(&mut self, assessment: Assessment) -> Outcome {
        let old = self.project.get(assessment.id);
        if old.is_none_or(|old| (old.criterion, old.value) != (assessment.criterion, assessment.value))
            && let Some(criterion) = self.project.get(assessment.criterion)
        {
            criterion.check_value(assessment.value).map_err(Refusal)?;
        }
        if old.is_none_or(|old| occasion(old) != occasion(&assessment))
            && self.assessment_on(occasion(&assessment)).is_some()
        {
            return refuse("That day has an assessment by that criterion already.");
        }
        self.put_linked(assessment)
    }

    fn assessment_on(&self, wanted: Occasion) -> Option<&Assessment> {
        self.project.get(*self.find_by(|assessment| Some(occasion(assessment)), wanted).first()?)
    }

    /// Records a value. A second one for the same subject, criterion and day takes the place of the first.
    pub fn assess(
        &mut self,
        subject: Assessed,
        criterion: CriterionId,
        date: Date,
        value: f64,
    ) -> Outcome<AssessmentId> {
        let assessment = match self.assessment_on((subject, criterion, date)) {
            Some(old) => Assessment { value, ..old.clone() },
            None => Assessment::new(self.new_id(), subject, criterion, date, value),
        };
        let id = assessment.id;
        self.save_assessment(assessment)?;
        Ok(id)
    }

    /// Records the same value and notes for each of `subjects`.
    pub fn assess_all(
        &mut self,
        subjects: &[Assessed],
        criterion: CriterionId,
        date: Date,
        value: f64,
        notes: &str,
    ) -> Outcome<Vec<AssessmentId>> {
        self.all_or_nothing(|edit| {
            let made = subjects.iter().map(|subject| edit.assess(*subject, criterion, date, value));
            let made = made.collect::<Outcome<Vec<_>>>()?;
            edit.change(made.iter().copied(), |assessment| assessment.notes = crate::text::tidy(notes));
            Ok(made)
        })
    }
}
