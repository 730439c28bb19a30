//! The rules, each in a file with its explanation and its tests.

mod blocked;
mod budgets;
mod compartments;
mod constraint_missed;
mod dangling_reference;
mod does_not_fit;
mod duplicate_id;
mod employment;
mod empty_task;
mod ffe_kind;
mod left_behind;
mod move_type;
mod move_type_missing;
mod moved_twice;
mod need_not_met;
mod nesting;
mod not_in_a_wave;
mod not_occupiable;
mod over_capacity;
mod over_design;
mod parked;
mod room_vanished;
mod rooms_overlap;
mod same_place;
mod upkeep;
mod user_defined_label;
mod wrong_origin;

use super::Rule;

/// Every rule, the gravest first. Findings of the same severity are listed in this order.
pub(super) const RULES: &[Rule] = &[
    dangling_reference::RULE,
    duplicate_id::RULE,
    nesting::RULE,
    ffe_kind::RULE,
    move_type::RULE,
    user_defined_label::RULE,
    same_place::RULE,
    wrong_origin::RULE,
    moved_twice::RULE,
    over_capacity::RULE,
    not_occupiable::RULE,
    parked::RULE,
    constraint_missed::RULE,
    compartments::RULE,
    upkeep::INVENTORY_KIND,
    not_in_a_wave::NO_ORDER,
    not_in_a_wave::RULE,
    budgets::OVERSPENT,
    budgets::PERIOD,
    need_not_met::RULE,
    employment::BEFORE_START,
    employment::AFTER_END,
    over_design::NUMBER,
    over_design::LOAD,
    room_vanished::RULE,
    rooms_overlap::RULE,
    move_type_missing::RULE,
    empty_task::RULE,
    left_behind::RULE,
    blocked::DOOR,
    does_not_fit::RULE,
    blocked::CLEARANCE,
    upkeep::WORN_OUT,
    upkeep::LOCATION,
    upkeep::OVERLAP,
    upkeep::SCHEDULABLE,
    upkeep::INVENTORY_KEEPERS,
    upkeep::THRESHOLDS,
];

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_rules_share_a_code() {
        let codes: std::collections::BTreeSet<_> = super::RULES.iter().map(|rule| rule.code).collect();
        assert_eq!(codes.len(), super::RULES.len());
    }
}
