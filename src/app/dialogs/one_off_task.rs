//! The dialog that adds maintenance on one day, with no plan behind it.

use egui::Ui;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::Refusal;
use crate::model::{Asset, AssetId};
use crate::text::listed;

pub struct OneOffTask {
    assets: Vec<AssetId>,
    name: String,
    due: Date,
    form: DialogFields,
}

impl OneOffTask {
    pub fn new(assets: Vec<AssetId>, today: Date) -> Self {
        Self { assets, name: String::new(), due: today, form: DialogFields::default() }
    }
}

impl Dialog for OneOffTask {
    fn title(&self) -> String {
        "Add a one-off task".to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let project = workspace.project().clone();
        self.form.text(ui, "What to do", &mut self.name, "Such as: replace the filter");
        let chosen = listed(self.assets.iter().map(|id| project.name_of(*id)));
        let assets = || project.by_name::<Asset>().into_iter().map(|it| (it.id, project.name_of(it.id)));
        if let Some(asset) =
            widgets::pick_field(ui, "Asset", if chosen.is_empty() { "Choose…" } else { &chosen }, assets)
        {
            self.assets = vec![asset];
        }
        self.form.date(ui, "Due", &mut self.due, workspace.today);
        self.form.finish(ui, "Add it", || {
            let made = workspace.try_edit("Add a one-off task", |edit| {
                edit.add_one_off_visits(&self.name, &self.assets, self.due)
                    .and_then(|made| made.first().copied().ok_or(Refusal("Choose the asset.".to_owned())))
            })?;
            workspace.go_to(made.into());
            Ok(())
        })
    }
}
