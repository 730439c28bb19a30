//! The dialog that records the condition of items or assets.

use egui::Ui;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::Refusal;
use crate::model::{Assessed, Criterion, CriterionId, Remedy, Vocabulary};
use crate::text::listed;

/// Records one value, by one criterion, for each of the subjects.
pub struct Assess {
    subjects: Vec<Assessed>,
    criterion: Option<CriterionId>,
    date: Date,
    time: String,
    value: String,
    notes: String,
    form: DialogFields,
}

impl Assess {
    /// Starts with the criterion that the subjects were last assessed by, or else the one last used for anything.
    pub fn new(workspace: &Workspace, subjects: Vec<Assessed>) -> Self {
        let project = workspace.project();
        let last = project
            .assessments
            .iter()
            .max_by_key(|assessment| (subjects.contains(&assessment.subject), assessment.date));
        let criterion = last
            .map(|assessment| assessment.criterion)
            .or(project.by_name::<Criterion>().first().map(|first| first.id));
        Self {
            subjects,
            criterion,
            date: workspace.today,
            time: String::new(),
            value: String::new(),
            notes: String::new(),
            form: DialogFields::default(),
        }
    }
}

impl Dialog for Assess {
    fn title(&self) -> String {
        "Assess the condition".to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let project = workspace.project().clone();
        let Some(criterion) = self.criterion.and_then(|id| project.get(id)) else { return DialogFlow::Close };
        widgets::fact(ui, "Of", &listed(self.subjects.iter().map(|subject| project.name_of(*subject))));
        let criteria = || {
            project.by_name::<Criterion>().into_iter().map(|criterion| (criterion.id, criterion.name.clone()))
        };
        self.criterion = widgets::pick_field(ui, "Criterion", &criterion.name, criteria).or(self.criterion);
        let scale =
            criterion.lowest.zip(criterion.highest).map(|(lowest, highest)| format!("{lowest} to {highest}"));
        let hint = format!(
            "{} {}; {} is worse",
            scale.as_deref().unwrap_or("A number"),
            criterion.unit,
            criterion.worse.word()
        );
        self.form.text(ui, "Value", &mut self.value, &hint.replace(" ;", ";"));
        self.form.date(ui, "Date", &mut self.date, workspace.today);
        self.form.text(ui, "Time", &mut self.time, "Optional, such as 14:30");
        self.form.text(ui, "Notes", &mut self.notes, "Optional");
        self.form.finish(ui, "Record it", || {
            let value =
                widgets::parse_amount(self.value.trim(), &criterion.unit, -1e9..=1e9).map_err(Refusal)?;
            let value = value.ok_or(Refusal("Give the value.".to_owned()))?;
            if self.date > workspace.today {
                return Err(Refusal("That day has yet to come.".to_owned()));
            }
            let time = crate::text::parse_time(&self.time).map_err(Refusal)?;
            let assessments = workspace.try_edit("Assess the condition", |edit| {
                edit.assess_all(&self.subjects, criterion.id, (self.date, time), value, &self.notes)
            })?;
            match assessments.first().filter(|_| criterion.remedy(value) != Remedy::None) {
                Some(first) => workspace.go_to((*first).into()),
                None => workspace.toast(format!("Recorded. {} is within its thresholds", criterion.name)),
            }
            Ok(())
        })
    }
}
