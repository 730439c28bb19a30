//! The values that COBie's pick lists have for what Moveday knows. Categories are OmniClass numbers, as in its template.

use crate::model::{Currency, Kind, ResourceKind, SpaceUse};
use crate::text::alnum_key;

pub const PLANNER: &str = "34-21 17: Planner";
pub const MAKER: &str = "34-31 11: Manufacturer";
pub const OUTSIDER: &str = "34-65: Organizations";
pub const OCCUPANT: &str = "34-41: Utilization Roles";
pub const OFFICES: &str = "11-17 11: Offices";
/// The list has no fire compartment, so a zone's description says that it is one.
pub const FIRE_ZONE: &str = "Fire Alarm Zone";

const USES: [(SpaceUse, &str); 15] = [
    (SpaceUse::NotSet, "13-15: Work Spaces"),
    (SpaceUse::Office, "13-15 11 34 11: Office"),
    (SpaceUse::Meeting, "13-11 21 11: Meeting Room"),
    (SpaceUse::Reception, "13-11 11 31: Reception Space"),
    (SpaceUse::Kitchen, "13-11 19 11 11: Kitchen"),
    (SpaceUse::Lounge, "13-51 11 21: Break Room"),
    (SpaceUse::Laboratory, "13-15 11 24 11: Laboratory"),
    (SpaceUse::Storage, "13-75 11 11: Storage Room"),
    (SpaceUse::Living, "13-51 24 11: General Residential Space"),
    (SpaceUse::Outdoor, "13-31: Recreation Spaces"),
    (SpaceUse::Corridor, "13-85 11 11: Corridor"),
    (SpaceUse::Stair, "13-85 21 11: Stairway"),
    (SpaceUse::Toilet, "13-41 11 14 21: Restroom"),
    (SpaceUse::Shaft, "13-81 21 31: Elevator Shaft"),
    (SpaceUse::Plant, "13-81 21 11: Equipment Room"),
];

pub fn space_category(used_as: &SpaceUse) -> &'static str {
    USES.iter().find(|(known, _)| known == used_as).map_or(USES[0].1, |(_, category)| category)
}

pub fn use_of(category: &str) -> Option<SpaceUse> {
    USES.into_iter().find(|(_, known)| *known == category).map(|(used_as, _)| used_as)
}

pub fn product_category(kind: &Kind) -> &'static str {
    match kind {
        Kind::Door => "23-30 10: Doors",
        Kind::Window => "23-30 20: Windows",
        Kind::Sanitary => "23-45 05: Sanitary Equipment",
        Kind::Computer => "23-40 70 14 57 11: Computers",
        Kind::Printer => "23-40 70 14 57 14: Printers",
        Kind::Monitor | Kind::Phone => "23-40 70 14 57: Office Equipment and Furnishings",
        Kind::Desk | Kind::Chair | Kind::Table | Kind::Sofa | Kind::Counter => {
            "23-40 70 14 64 11: Office Furniture"
        }
        Kind::Worksurface | Kind::Panel => "23-40 70 14 64 21 21: Desk System",
        Kind::Cabinet | Kind::Pedestal | Kind::Shelf | Kind::Storage => {
            "23-40 70 14 64 17: Office Storage and Filing Furniture"
        }
        _ => "23-40: Equipment and Furnishings",
    }
}

pub fn resource_category(kind: ResourceKind) -> &'static str {
    match kind {
        ResourceKind::Labour | ResourceKind::Crew | ResourceKind::Subcontract => "Labor",
        ResourceKind::Equipment => "Tools",
        ResourceKind::Material | ResourceKind::Product => "Material",
    }
}

/// The list has only dollars and euros. Any other currency is given by its code.
pub fn currency_unit(currency: &Currency) -> &str {
    match currency.code() {
        "USD" => "Dollars",
        "EUR" => "Euros",
        code => code,
    }
}

pub fn currency_of(unit: &str) -> Option<Currency> {
    let code = match alnum_key(unit).trim_end_matches('s') {
        "dollar" | "usdollar" => "USD",
        "euro" => "EUR",
        "pound" | "poundssterling" | "sterling" => "GBP",
        "yen" => "JPY",
        _ => unit,
    };
    Currency::try_from(code.to_owned()).ok()
}
