//! The field that chooses the storey that a plan is for.

use egui::Ui;

use crate::app::ui::widgets;
use crate::exchange::plan::StoreyChoice;
use crate::model::Project;

/// Shows the field. `name` is the name that it suggests for a new storey.
pub fn field(ui: &mut Ui, project: &Project, choice: &mut StoreyChoice, name: &str) {
    let label = |choice: &StoreyChoice| match choice {
        StoreyChoice::Existing(storey) => project.storey_label(*storey),
        StoreyChoice::New(Some(building), _) if project.buildings.len() > 1 => {
            format!("A new storey in {}", project.name_of(*building))
        }
        StoreyChoice::New(..) => "A new storey".to_owned(),
    };
    let options = || {
        let buildings = project
            .buildings
            .iter()
            .map(|building| Some(building.id))
            .chain(project.buildings.is_empty().then_some(None));
        let new = buildings.map(|building| StoreyChoice::New(building, name.to_owned()));
        let existing = project.storeys_in_order().into_iter().map(|storey| StoreyChoice::Existing(storey.id));
        new.chain(existing).map(|choice| (choice.clone(), label(&choice)))
    };
    if let Some(chosen) = widgets::pick_field(ui, "Storey", &label(choice), options) {
        *choice = chosen;
    }
    if let StoreyChoice::New(_, name) = choice {
        let entered = widgets::text_field(ui, "Its name", name, "");
        if let Some(entered) = entered.filter(|entered| !entered.is_empty()) {
            *name = entered;
        }
    }
}
