//! Reads the properties of spaces and items: those that have a field, and the others, which can become own fields.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::own_set;
use super::products::{ProductRole, Products};
use super::step::{StepFile, StepId};
use crate::edit::LooseProperty;
use crate::geometry::FARTHEST_M;
use crate::model::{FieldOwner, Object, OwnValue};
use crate::text::{alnum_key, tidy};

/// The sets that are read elsewhere.
const READ_ELSEWHERE: [&str; 3] = [own_set::NAME, "Pset_SpaceOccupancyRequirements", "Pset_Condition"];

/// The properties of one object by their names, with those of its type where it has none of its own.
#[derive(Default)]
pub struct Facts(BTreeMap<String, OwnValue>);

impl Facts {
    /// Takes out the properties with one of `names`, in lower case, and returns the text of the first that there is.
    pub fn take(&mut self, names: &str) -> String {
        let mut found = Vec::new();
        for name in names.split(' ') {
            found.extend(
                self.0
                    .extract_if(.., |other, _| alnum_key(other) == name)
                    .map(|(_, value)| value.to_string()),
            );
        }
        found.into_iter().next().unwrap_or_default()
    }

    /// Takes out a date, unless it is no date. Programs write one in 1900 for a day that they do not know.
    pub fn take_date(&mut self, name: &str) -> Option<jiff::civil::Date> {
        let day = |value: &OwnValue| value.to_string().get(..10)?.parse::<jiff::civil::Date>().ok();
        let (_, value) =
            self.0.extract_if(.., |other, value| alnum_key(other) == name && day(value).is_some()).next()?;
        day(&value).filter(|day| day.year() > 1900)
    }
}

pub struct Properties {
    facts: FxHashMap<StepId, Facts>,
    /// By name, and by whether they are of items.
    loose: BTreeMap<(String, bool), LooseProperty>,
}

/// Returns the properties of a set. Revit fills an empty one with its own name, and COBie with "n/a".
fn values_of(file: &StepFile<'_>, set: StepId) -> Vec<(String, OwnValue)> {
    let set = Some(set).filter(|set| file.keyword(*set) == "IFCPROPERTYSET").and_then(|set| file.get(set));
    let set = set.filter(|set| !READ_ELSEWHERE.iter().any(|name| set.text(2).starts_with(name)));
    let value = |property: StepId| {
        let (is_list, property) = (file.keyword(property) != "IFCPROPERTYSINGLEVALUE", file.get(property)?);
        let value = match if is_list { property.texts(2).join("; ").into() } else { property.value(2)? } {
            Value::Bool(is_so) => OwnValue::YesNo(is_so),
            Value::Number(number) => {
                OwnValue::Number(number.as_f64().filter(|number| number.abs() < FARTHEST_M)?)
            }
            text => OwnValue::Text(tidy(text.as_str()?)),
        };
        let is_filler = matches!(&value, OwnValue::Text(text) if ["", "na", &alnum_key(&property.text(0))].contains(&alnum_key(text).as_str()));
        Some((property.text(0), value)).filter(|(name, _)| !is_filler && !name.is_empty())
    };
    set.into_iter().flat_map(|set| set.links(4)).filter_map(value).collect()
}

impl Properties {
    pub fn of(file: &StepFile<'_>, products: &Products) -> Self {
        let items =
            products.roles.iter().filter(|(_, role)| matches!(role, ProductRole::Item(_))).map(|(id, _)| id);
        let others = ["IFCSPACE", "IFCZONE"].into_iter().flat_map(|keyword| file.ids(keyword));
        let wanted = items.chain(others.filter(|id| !products.own.contains(id)));
        let of_type =
            |id: &StepId| (*id, products.type_of(file, *id).map(|kind| kind.links(5)).unwrap_or_default());
        let mut sets: FxHashMap<StepId, Vec<StepId>> = wanted.map(of_type).collect();
        for relation in
            file.all("IFCRELDEFINESBYPROPERTIES").take(if sets.is_empty() { 0 } else { usize::MAX })
        {
            for owner in relation.links(4) {
                sets.entry(owner).and_modify(|sets| sets.extend(relation.link(5)));
            }
        }
        let mut decoded = FxHashMap::default();
        let facts = |(owner, sets): (StepId, Vec<StepId>)| {
            let values = sets
                .into_iter()
                .flat_map(|set| decoded.entry(set).or_insert_with(|| values_of(file, set)).clone());
            (owner, Facts(values.collect()))
        };
        Self { facts: sets.into_iter().map(facts).collect(), loose: BTreeMap::new() }
    }

    pub fn take(&mut self, id: StepId) -> Facts {
        self.facts.remove(&id).unwrap_or_default()
    }

    /// Notes what is left of an object's properties once those with a field have been taken.
    pub fn leave(&mut self, object: Object, facts: Facts) {
        let Some(owner) = FieldOwner::of(object) else { return };
        for (name, value) in facts.0 {
            let property = self
                .loose
                .entry((name.clone(), owner == FieldOwner::Items))
                .or_insert(LooseProperty { owner, name, values: Vec::new() });
            property.values.push((object, value));
        }
    }

    pub fn loose(self) -> Vec<LooseProperty> {
        self.loose.into_values().collect()
    }
}
