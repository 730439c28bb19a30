//! A fire compartment is made of spaces (IfcFireCompartment WR61), and none of them is in another.

use rustc_hash::FxHashMap;

use crate::model::{Area, Zone};
use crate::projection::State;
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "fire-compartment",
    title: "Faulty fire compartments",
    severity: Severity::Error,
    checks: &[Check::Present(check)],
};

fn check(present: State<'_>, sink: &mut FindingSink<'_>) {
    let project = present.project();
    let mut owners = FxHashMap::default();
    for zone in project.by_name::<Zone>().into_iter().filter(|zone| zone.compartment.is_some()) {
        if zone.spaces.is_empty() {
            sink.raise(format!("The fire compartment “{}” has no rooms.", zone.name), [zone.id.into()], None);
        }
        for room in present.rooms_of(Area::Zone(zone.id)) {
            if let Some(other) = owners.insert(room.id, zone) {
                let message = format!(
                    "{} is in two fire compartments, “{}” and “{}”.",
                    present.place_label(room.id),
                    other.name,
                    zone.name
                );
                sink.raise(message, [room.id.into(), zone.id.into(), other.id.into()], None);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn compartments_have_rooms_of_their_own_while_plain_zones_may_overlap() {
        let mut office = Office::new();
        let rooms = ["1.01", "2.02"].map(|number| office.space(number));
        office.edit.add_zone("Quiet", &rooms, false).unwrap();
        office.edit.add_zone("West", &rooms[..1], true).unwrap();
        let upper = office.edit.add_zone("Upper", &rooms[1..], true).unwrap();
        assert_eq!(office.codes(), [""; 0]);
        office.edit.delete(&[rooms[1].into()]);
        assert!(office.findings()[0].message.contains("no rooms"));
        office.edit.change_unchecked([upper], |zone| zone.spaces.extend(&rooms[..1]));
        assert!(office.findings()[0].message.contains("two fire compartments"));
    }
}
