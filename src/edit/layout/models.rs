//! Furniture models, and the items that follow them.

use crate::edit::{Edit, Outcome, refuse};
use crate::floorplan::catalogue;
use crate::model::{Element, Model, ModelId};

impl Edit {
    /// Takes a built-in model into the project, unless it is there.
    pub(super) fn adopt_model(&mut self, id: ModelId) {
        if let Some(model) = catalogue::find(&self.project, id).cloned() {
            self.put(model);
        }
    }

    /// Adds or replaces a model, which may be a built-in one that the project does not have yet.
    ///
    /// Its items take its new type, and its new name, size and form if they had the old ones.
    pub fn save_model(&mut self, model: Model) -> Outcome {
        if model.name.trim().is_empty() && self.changes(&model, |model| &model.name) {
            return refuse("A model needs a name.");
        }
        self.put_model(model);
        Ok(())
    }

    fn put_model(&mut self, model: Model) {
        let looks_different = |old: &&Model| {
            (&model.name, &model.kind, model.size, model.form) != (&old.name, &old.kind, old.size, old.form)
        };
        if let Some(old) = catalogue::find(&self.project, model.id).filter(looks_different).cloned() {
            let items = self.find_by(|item: &Element| item.model, model.id);
            self.change(items.iter().copied(), |item| {
                if item.name == old.name {
                    item.name.clone_from(&model.name);
                }
                if item.size == old.size && item.outline == old.outline() {
                    item.size = model.size;
                    item.outline = model.outline();
                }
            });
            if model.kind != old.kind {
                self.set_kind(&items, &model.kind);
            }
            self.refit_workstations(&items);
        }
        self.put(model);
    }

    /// Adds a model like `original`, and returns its id.
    pub fn copy_model(&mut self, original: ModelId) -> Option<ModelId> {
        let id = self.new_id();
        let original = catalogue::find(&self.project, original)?.clone();
        let name = self.unused_name(&format!("{} copy", original.name), |_: &Model| true);
        self.put(Model { id, name, catalogue: String::new(), blocks: Default::default(), ..original });
        Some(id)
    }
}
