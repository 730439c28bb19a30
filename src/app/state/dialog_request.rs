//! Requests for dialogs. They are values, so that commands and tools need not know the dialogs themselves.

use super::Workspace;
use crate::edit::{ModelUpdate, Outcome};
use crate::exchange::plan::PlanSet;
use crate::model::{Assessed, Member, Subject};
use crate::seating::{TeamPlan, Way};
use crate::tables::Sheet;

pub enum DialogRequest {
    Question(Question),
    NamePrompt(NamePrompt),
    SheetImport {
        source: String,
        sheets: Vec<Sheet>,
    },
    PlanReview(PlanSet),
    /// The sections list what came in, what is worth a look, and what was left out.
    BuildingReport {
        source: String,
        sections: [Vec<String>; 3],
        update: Box<ModelUpdate>,
    },
    Assess(Vec<Assessed>),
    FaultReport(Member),
    MakeSchedule,
    OneOffTask(Vec<crate::model::AssetId>),
    GroupDrop(GroupChoice),
    Merge(Box<MergeRequest>),
    /// Each earlier version's file, when it was saved, and what going back to it would change.
    EarlierVersions(Vec<(std::path::PathBuf, [String; 2])>),
}

/// A merge that the planner must look at first.
pub struct MergeRequest {
    pub incoming: super::Incoming,
    /// The name of the other file, or `None` if it is the project's own.
    pub copy: Option<String>,
    /// This runs once the merge is made, and the planner has been told of it.
    pub then: super::OnSaved,
}

/// The ways in which a group can go where it was dropped.
pub struct GroupChoice {
    /// What the drop is called, as in "Move Finance (45) to Level 2".
    pub name: String,
    /// A sentence on how many seats are free there.
    pub room: String,
    pub people: Vec<Subject>,
    /// A name for those who would make way.
    pub others: String,
    pub ways: Vec<(Way, TeamPlan)>,
}

impl From<Question> for DialogRequest {
    fn from(question: Question) -> Self {
        Self::Question(question)
    }
}

impl From<NamePrompt> for DialogRequest {
    fn from(prompt: NamePrompt) -> Self {
        Self::NamePrompt(prompt)
    }
}

/// The label of a button, and what choosing it does.
pub type Answer = (String, Box<dyn FnOnce(&mut Workspace)>);

/// A message with answers. The last one is the usual answer, and Cancel is always among them.
pub struct Question {
    pub title: String,
    pub text: String,
    pub answers: Vec<Answer>,
    pub dismissal: Option<&'static str>,
}

impl Question {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), dismissal: Some("Cancel") }
    }

    pub fn message(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self::notice(title, text, |_| {})
    }

    /// Makes a message whose one button does `then`.
    pub fn notice(
        title: impl Into<String>,
        text: impl Into<String>,
        then: impl FnOnce(&mut Workspace) + 'static,
    ) -> Self {
        Self { dismissal: None, ..Self::new(title, text) }.or("OK", then)
    }

    pub fn or(mut self, label: impl Into<String>, then: impl FnOnce(&mut Workspace) + 'static) -> Self {
        self.answers.push((label.into(), Box::new(then)));
        self
    }
}

type Accept = Box<dyn FnMut(&mut Workspace, &str) -> Outcome>;

/// Asks for one line of text, and stays open with the reason if that is refused.
pub struct NamePrompt {
    pub title: &'static str,
    pub verb: &'static str,
    pub explanation: Option<&'static str>,
    pub text: String,
    pub refusal: Option<String>,
    pub needs_focus: bool,
    pub accept: Accept,
}

impl NamePrompt {
    pub fn new(
        title: &'static str,
        verb: &'static str,
        text: &str,
        accept: impl FnMut(&mut Workspace, &str) -> Outcome + 'static,
    ) -> Self {
        Self {
            title,
            verb,
            explanation: None,
            text: text.to_owned(),
            refusal: None,
            needs_focus: true,
            accept: Box::new(accept),
        }
    }

    pub fn explained(self, explanation: &'static str) -> Self {
        Self { explanation: Some(explanation), ..self }
    }
}
