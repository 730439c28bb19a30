//! Reads what a file says of its project as a whole: its currency, its ids, and where in the world it is.

use super::step::{Entity, StepFile};
use crate::geometry::FARTHEST_M;
use crate::model::{Currency, GlobalId, MapConversion, Site};

/// IFC4 writes a currency as text, and IFC2X3 as a choice.
pub fn currency(file: &StepFile<'_>) -> Option<Currency> {
    let unit = file.all("IFCMONETARYUNIT").next()?;
    Currency::try_from(unit.choice(0).map_or_else(|| unit.text(0), str::to_owned)).ok()
}

fn metres_in(file: &StepFile<'_>, unit: &Entity) -> Option<f64> {
    let prefixed = |unit: &Entity| match unit.choice(2) {
        Some("MILLI") => 1e-3,
        Some("CENTI") => 1e-2,
        Some("KILO") => 1e3,
        _ => 1.0,
    };
    let Some(measure) = unit.link(3).and_then(|id| file.get(id)) else { return Some(prefixed(unit)) };
    Some(measure.number(0)? * prefixed(&file.get(measure.link(1)?)?))
}

fn map_conversion(file: &StepFile<'_>) -> Option<MapConversion> {
    let conversion = file.all("IFCMAPCONVERSION").chain(file.all("IFCMAPCONVERSIONSCALED")).next()?;
    let system = file.get(conversion.link(1)?)?;
    let unit_m =
        system.link(6).and_then(|unit| metres_in(file, &file.get(unit)?)).unwrap_or(file.metres_per_unit);
    let number = |attribute: usize, factor: f64| {
        conversion.number(attribute).map(|it| it * factor).filter(|it| it.abs() < FARTHEST_M * 10.0)
    };
    // Many programs leave the scale at 1 although their units differ from the map's.
    let scale = number(7, unit_m / file.metres_per_unit).filter(|scale| (0.9..1.1).contains(scale));
    Some(MapConversion {
        system: std::array::from_fn(|attribute| system.text(attribute)),
        east_m: number(2, unit_m)?,
        north_m: number(3, unit_m)?,
        height_m: number(4, unit_m).unwrap_or(0.0),
        x_east: number(5, 1.0).unwrap_or(1.0),
        x_north: number(6, 1.0).unwrap_or(0.0),
        scale: scale.unwrap_or(1.0),
    })
}

pub fn site(file: &StepFile<'_>) -> Site {
    let site = file.all("IFCSITE").next();
    let angle = |attribute: usize| {
        let parts: Vec<i32> =
            site.iter().flat_map(|site| site.numbers(attribute)).map(|part| part as i32).collect();
        // The schema allows only sound angles, so an export with any other would be invalid.
        let limits = [181, 60, 60, 1_000_000];
        let is_sound = (3..=4).contains(&parts.len())
            && parts.iter().zip(limits).all(|(part, limit)| part.unsigned_abs() < limit)
            && (parts.iter().all(|part| *part >= 0) || parts.iter().all(|part| *part <= 0));
        if is_sound { parts } else { Vec::new() }
    };
    Site {
        project_id: file
            .all("IFCPROJECT")
            .next()
            .and_then(|project| GlobalId::parse(&project.text(0)))
            .map(GlobalId::typed),
        id: site.as_ref().and_then(|site| GlobalId::parse(&site.text(0))).map(GlobalId::typed),
        name: site.as_ref().map(|site| site.text(2)).unwrap_or_default(),
        latitude: angle(9),
        longitude: angle(10),
        elevation_m: site
            .as_ref()
            .and_then(|site| site.number(11))
            .map(|it| it * file.metres_per_unit)
            .filter(|it| it.abs() < FARTHEST_M),
        map: map_conversion(file),
    }
}
