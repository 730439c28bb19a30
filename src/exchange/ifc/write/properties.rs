//! Writes property sets: the standard ones, and Moveday's own for the rest.

use serde_json::{Map, Value};

use super::super::own_set;
use super::IfcWriter;
use super::step::{LONGEST_LABEL, Ref, boolean, list, quoted, real};
use crate::model::{GlobalId, Model, Object, Project, Record, RegisterVisitor};

impl IfcWriter<'_> {
    /// Writes a single-value property. `value` has its type around it, as in `IFCLABEL('x')`.
    pub(super) fn property(&mut self, name: &str, value: String) -> Ref {
        self.data.share(format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"))
    }

    pub(super) fn text_properties(&mut self, texts: &[(&str, &str)]) -> Vec<Ref> {
        texts
            .iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(name, text)| self.property(name, format!("IFCTEXT({})", quoted(text))))
            .collect()
    }

    pub(super) fn property_set(&mut self, name: &str, about: GlobalId, properties: &[Ref]) -> Option<Ref> {
        (!properties.is_empty())
            .then(|| self.derived("IFCPROPERTYSET", about, name, &format!("$,{}", list(properties))))
    }

    pub(super) fn attach(&mut self, set: Ref, about: GlobalId, entity: Ref) {
        self.derived("IFCRELDEFINESBYPROPERTIES", about, "", &format!("$,({entity}),{set}"));
    }

    /// Gives an object a standard property set, unless there are no properties.
    pub(super) fn describe(&mut self, object: impl Into<Object>, name: &str, properties: &[Ref]) {
        let object = object.into();
        if let Some(entity) = self.entity(object)
            && let Some(set) = self.property_set(name, object.global(), properties)
        {
            self.attach(set, object.global(), entity);
        }
    }

    /// Returns whether a standard attribute would give `value` back exactly.
    fn is_carried(&self, value: &Value) -> bool {
        let lacks_entity = |id: GlobalId| !self.entities.contains_key(&id);
        match value {
            Value::String(text) => {
                text.chars().count() <= LONGEST_LABEL
                    && crate::text::tidy(text) == *text
                    && text != "Parked"
                    && !GlobalId::parse(text).is_some_and(lacks_entity)
            }
            Value::Array(values) => values.iter().all(|value| self.is_carried(value)),
            Value::Object(fields) => fields.values().all(|value| self.is_carried(value)),
            _ => true,
        }
    }

    fn own_properties(&mut self, register: &str, fields: Map<String, Value>) -> String {
        let mut properties = vec![self.property(own_set::REGISTER, format!("IFCIDENTIFIER('{register}')"))];
        for (name, value) in fields {
            properties.push(match value {
                Value::String(text) => self.property(&name, format!("IFCTEXT({})", quoted(&text))),
                Value::Bool(is_true) => self.property(&name, format!("IFCBOOLEAN({})", boolean(is_true))),
                Value::Number(number) if !number.is_f64() => {
                    self.property(&name, format!("IFCINTEGER({number})"))
                }
                Value::Number(number) => {
                    self.property(&name, format!("IFCREAL({})", real(number.as_f64().unwrap_or_default())))
                }
                other => self.data.share(format!(
                    "IFCPROPERTYSINGLEVALUE('{name}','{}',IFCTEXT({}),$)",
                    own_set::JSON,
                    quoted(&other.to_string())
                )),
            });
        }
        format!("$,{}", list(properties))
    }

    /// Writes a record's Moveday set. If the record has no entity, the set takes the record's id and a unique name.
    pub(super) fn own_set<T: Record>(&mut self, record: &T, has_entity: bool) -> Ref {
        let id = record.id().global();
        let mut fields = fields_of(record);
        let carried = own_set::carried(T::REGISTER)
            .iter()
            .map(|(field, _)| *field)
            .filter(|field| has_entity && (*field != "pose" || !self.unplaced.contains(&id)));
        fields.retain(|field, value| {
            field != "id" && !(carried.clone().any(|carried| carried == field) && self.is_carried(value))
        });
        let properties = self.own_properties(T::REGISTER, fields);
        if has_entity {
            self.derived("IFCPROPERTYSET", id, own_set::NAME, &properties)
        } else {
            self.data.add(format_args!(
                "IFCPROPERTYSET('{id}',{},'{} {} {id}',{properties})",
                self.owner,
                own_set::NAME,
                T::REGISTER
            ))
        }
    }

    pub(super) fn own_sets(&mut self) {
        let Project { settings, last_move_number, last_order_number, .. } = self.project.clone();
        let properties = self.own_properties(
            own_set::PROJECT,
            fields_of(&Project { settings, last_move_number, last_order_number, ..Project::default() }),
        );
        let about = GlobalId::derived(own_set::PROJECT);
        let set = self.derived("IFCPROPERTYSET", about, own_set::NAME, &properties);
        self.attach(set, about, self.root);
        Project::each_register(self);
    }
}

fn fields_of(record: &impl serde::Serialize) -> Map<String, Value> {
    if let Ok(Value::Object(fields)) = serde_json::to_value(record) { fields } else { Map::new() }
}

impl RegisterVisitor for IfcWriter<'_> {
    fn visit<T: Record>(&mut self) {
        // A type holds its sets itself.
        if T::REGISTER == Model::REGISTER {
            return;
        }
        for record in T::register(self.project).iter() {
            let own = self.entity(record.id());
            let set = self.own_set(record, own.is_some());
            let near = record
                .links()
                .filter(|link| !matches!(link, Object::Model(_)))
                .find_map(|link| self.entity(link));
            self.attach(set, record.id().global(), own.or(near).unwrap_or(self.root));
        }
    }
}
