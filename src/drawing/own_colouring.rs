//! Colouring a plan by one of the planner's own fields.

use rustc_hash::{FxHashMap, FxHashSet};

use super::LegendEntry;
use crate::model::{Colour, ElementId, FieldOwner, Object, OwnField, OwnValue, OwnValues, Vocabulary};
use crate::projection::State;
use crate::text::sorted_naturally;

pub(super) struct OwnColours<'a> {
    state: State<'a>,
    field: &'a OwnField,
    /// The colour of each answer. It is the same on every storey.
    colours: FxHashMap<String, Colour>,
}

impl<'a> OwnColours<'a> {
    pub fn new(state: State<'a>, index: usize) -> Option<Self> {
        let project = state.project();
        let field = project.settings.own_fields.get(index)?;
        let answer = |values: &OwnValues| values.get(&field.name).map(OwnValue::to_string);
        let answers: FxHashSet<String> = match field.owner {
            FieldOwner::People => project.people.iter().filter_map(|person| answer(&person.own)).collect(),
            FieldOwner::Spaces => project.spaces.iter().filter_map(|space| answer(&space.own)).collect(),
            FieldOwner::Items => project.elements.iter().filter_map(|item| answer(&item.own)).collect(),
        };
        let colours =
            sorted_naturally(answers).into_iter().zip(Colour::ALL.iter().copied().cycle()).collect();
        Some(Self { state, field, colours })
    }

    /// Returns the legend entry of a person, space or item. Only a yes is coloured, so that it stands out.
    pub fn entry(&self, object: Object) -> Option<LegendEntry> {
        let values = self
            .state
            .project()
            .own_values(object)
            .filter(|_| FieldOwner::of(object) == Some(self.field.owner))?;
        let (name, colour) = match values.get(&self.field.name)? {
            OwnValue::YesNo(is_so) => is_so.then(|| (self.field.name.clone(), Colour::Orange))?,
            value => (value.to_string(), *self.colours.get(&value.to_string())?),
        };
        Some(LegendEntry { order: 0, name, colour, object: None })
    }

    /// A desk shows the field of its workstation and, for a need, whether it meets it.
    pub fn item_entry(&self, item: ElementId) -> Option<LegendEntry> {
        let Some(seat) = self.state.seat_of_desk(item).filter(|_| self.field.owner != FieldOwner::Items)
        else {
            return self.entry(item.into());
        };
        let feature = self.field.met_by.as_ref().filter(|_| self.state.meets(seat, self.field));
        let meets = feature.map(|name| LegendEntry {
            order: 1,
            name: name.clone(),
            colour: Colour::Green,
            object: None,
        });
        meets.or_else(|| self.entry(seat.into()))
    }
}
