//! The sheets Type and Component.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::CobieRow;
use super::{CobieImporter, by_name, fill, only};
use crate::edit::TagIssuer;
use crate::geometry::snap;
use crate::model::{
    Asset, Class, Element, ElementId, ItemStatus, Kind, Model, ModelId, Money, Move, Origin, Size, Space,
    Vocabulary,
};
use crate::projection::Groups;
use crate::recognition::guess_kind;
use crate::text::{alnum_key, identity_key};

/// Returns a row's type: from its IFC class where that settles it, and otherwise from `names`.
fn kind_of(row: &CobieRow<'_>, names: &[String]) -> Kind {
    let class = alnum_key(&row.text("ExtObject"));
    let fabric =
        [("ifcdoor", Kind::Door), ("ifcwindow", Kind::Window), ("ifcsanitaryterminal", Kind::Sanitary)];
    // An electrical panel or a monitoring valve is no furniture, whatever its name suggests.
    let may_be_guessed =
        class.is_empty() || ["furni", "appliance", "proxy"].iter().any(|part| class.contains(part));
    let guessed = names.iter().filter(|_| may_be_guessed).find_map(|name| guess_kind(name));
    fabric
        .into_iter()
        .find(|(keyword, _)| class.starts_with(keyword))
        .map(|(_, kind)| kind)
        .or(guessed)
        .unwrap_or_default()
}

impl CobieImporter<'_> {
    /// Reads the models, and returns whether each is fixed, where its row says.
    pub(super) fn types(&mut self, length_m: f64) -> FxHashMap<ModelId, bool> {
        let names = by_name(&self.before, |model: &Model| &model.name);
        let mut fixed = FxHashMap::default();
        let mut ids = Vec::new();
        for row in self.book.rows("Type") {
            let id = self.identify(&row, |is_free| only(names.of(identity_key(&row.name())), is_free));
            let measure_m = |column: &str| {
                row.positive(column)
                    .map(|length| snap(length * length_m))
                    .filter(|length_m| (0.01..=200.0).contains(length_m))
            };
            let size = measure_m("NominalLength")
                .zip(measure_m("NominalWidth"))
                .map(|(width_m, depth_m)| Size { width_m, depth_m });
            let kind = Kind::named(&row.any(&["Shape", "Category"]))
                .filter(|kind| row.is_moveday() && *kind != Kind::NotSet)
                .unwrap_or_else(|| kind_of(&row, &[row.name()]));
            let mut model =
                self.before.get(id).cloned().unwrap_or_else(|| Model::new(id, row.name(), kind, size));
            let company = self
                .companies
                .get(&identity_key(&row.text("Manufacturer")))
                .filter(|company| !company.name.is_empty() || row.is_moveday())
                .cloned();
            if model.manufacturer.is_nobody() {
                model.manufacturer =
                    company.as_ref().map_or(row.text("Manufacturer"), |it| it.name.clone()).as_str().into();
                if let Some(new) = company
                    .filter(|it| !it.name.is_empty() && self.edit.party_named(&it.name, false).is_none())
                {
                    self.save(&row, new);
                }
            }
            fill(&mut model.model_id, row.text("ModelNumber"));
            fill(&mut model.description, row.text("Description"));
            fill(&mut model.warranty, row.text("WarrantyDescription"));
            if row.is_moveday() && row.text("Category") == super::pick_lists::product_category(&model.kind) {
                fill(&mut model.category, row.text("Grade"));
            } else if identity_key(&row.text("Category")) != identity_key(model.kind.label()) {
                fill(&mut model.category, row.text("Category"));
            }
            model.height_m = model.height_m.or(measure_m("NominalHeight"));
            model.price = model.price.or(row.positive("ReplacementCost").map(Money::of));
            let life_years = row
                .positive("ExpectedLife")
                .map(|life| snap(life * row.hours_in("DurationUnit").map_or(1.0, |hours| hours / 8766.0)));
            model.life_years = model
                .life_years
                .or(life_years.filter(|years| (0.05..=Asset::LONGEST_LIFE_YEARS).contains(years)));
            self.save(&row, model);
            let asset_type = alnum_key(&row.text("AssetType"));
            if !asset_type.is_empty() {
                fixed.insert(id, !asset_type.starts_with("mov"));
            }
            ids.push(id);
        }
        self.count(&ids, ["model", "models"]);
        fixed
    }

    /// Reads the items, and returns those of each model, each with its asset identifier in the workbook.
    pub(super) fn components(
        &mut self,
        fixed: &FxHashMap<ModelId, bool>,
    ) -> Groups<ModelId, (ElementId, String)> {
        let before = self.before.clone();
        let tagged = by_name(&before, |item: &Element| &item.tag);
        let names = by_name(&before, |item: &Element| &item.name);
        let mut tags = TagIssuer::of(&before);
        let mut of_type = Groups::default();
        let mut ids = Vec::new();
        let in_moves: FxHashSet<_> = before.moves.iter().map(Move::subject).collect();
        let mut replaced = Vec::new();
        let nowhere: Vec<_> =
            self.book.rows("Space").iter().filter(|row| row.is_stand_in()).map(CobieRow::name).collect();
        for row in self.book.rows("Component") {
            let tag = row.any(&["TagNumber", "BarCode"]);
            let rooms = if nowhere.contains(&row.text("Space")) {
                Vec::new()
            } else {
                self.listed::<Space>(&row, "Space", "Space")
            };
            let model = self
                .listed::<Model>(&row, "TypeName", "Type")
                .first()
                .and_then(|id| self.edit.project().get(*id))
                .cloned();
            let is_there = |id: &ElementId| {
                before
                    .get(*id)
                    .and_then(|old| before.ancestry(old.space?).pop())
                    .is_some_and(|room| rooms.contains(&room))
            };
            let namesakes: Vec<_> =
                names.of(identity_key(&row.name())).iter().copied().filter(is_there).collect();
            let id = self.identify(&row, |is_free| {
                only(tagged.of(identity_key(&tag)), is_free)
                    .filter(|_| !tag.is_empty())
                    .or(only(&namesakes, is_free))
            });
            let mut item =
                before.get(id).cloned().unwrap_or_else(|| new_item(id, &row, model.as_ref(), fixed));
            if rooms.len() > 1 {
                row.warn("It is listed in several spaces, and was put in the first", &row.text("Space"));
            }
            if item.space.is_none() && item.status == ItemStatus::InUse {
                item.space = rooms.first().copied();
            }
            if item.tag.is_empty() {
                item.tag = if tags.claim(&tag) { tag } else { tags.next(item.class) };
            }
            fill(&mut item.serial_number, row.text("SerialNumber"));
            fill(&mut item.barcode, row.text("BarCode"));
            fill(&mut item.asset_identifier, row.text("AssetIdentifier"));
            item.installed_on = item.installed_on.or(row.date("InstallationDate"));
            // What a building model says of a type is little more than a name, so the workbook's takes its place.
            let is_described = |old: ModelId| {
                before.get(old).is_some_and(|old| {
                    *old != Model::new(old.id, old.name.clone(), old.kind.clone(), old.size)
                })
            };
            // A building model cannot tell a built-in cabinet from a loose one.
            let is_built_in =
                model.as_ref().is_some_and(|model| fixed.get(&model.id) == Some(&true)) && !row.is_moveday();
            if is_built_in
                && item.origin == Origin::Imported
                && item.model.is_none_or(|old| !is_described(old))
                && !in_moves.contains(&id.into())
            {
                item.class = Class::Fixed;
            }
            replaced.extend(item.model.filter(|old| !self.claimed.contains(&old.global())));
            item.model = item
                .model
                .filter(|old| is_described(*old) || row.is_moveday())
                .or(model.as_ref().map(|model| model.id))
                .or(item.model);
            if let Some(model) = model {
                of_type.add(model.id, (id, row.text("AssetIdentifier")));
            }
            self.save(&row, item);
            ids.push(id);
        }
        self.edit.drop_unused_models(replaced);
        self.count(&ids, ["item", "items"]);
        of_type
    }
}

fn new_item(
    id: ElementId,
    row: &CobieRow<'_>,
    model: Option<&Model>,
    fixed: &FxHashMap<ModelId, bool>,
) -> Element {
    let kind = model
        .map(|model| model.kind.clone())
        .filter(|kind| *kind != Kind::NotSet)
        .unwrap_or_else(|| kind_of(row, &[row.name(), row.text("Description")]));
    let class = alnum_key(&row.text("ExtObject"));
    let says_fixed = model.and_then(|model| fixed.get(&model.id).copied());
    let is_furniture = class.contains("furni");
    let class = match says_fixed {
        _ if class.contains("systemfurni")
            || (row.is_moveday() && kind.usual_class() == Class::SystemFurniture) =>
        {
            Class::SystemFurniture
        }
        Some(true) => Class::Fixed,
        _ if kind != Kind::NotSet => kind.usual_class(),
        _ if is_furniture => Class::Furniture,
        Some(false) => Class::Equipment,
        None => Class::Fixed,
    };
    let name = if row.is_moveday() { row.any(&["Description", "Name"]) } else { row.name() };
    Element {
        name,
        class,
        model: model.map(|model| model.id),
        size: model.and_then(|model| model.size),
        ..Element::new(id, kind)
    }
}
