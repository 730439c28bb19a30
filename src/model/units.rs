//! Lengths and areas as the planner reads and types them.

use serde::{Deserialize, Serialize};

/// The units in which lengths and areas are shown. They are always stored in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Units {
    #[default]
    Metric,
    Imperial,
}

impl Units {
    pub const FOOT_M: f64 = 0.3048;

    pub fn area(self, area_m2: f64) -> String {
        match self {
            Self::Metric if area_m2 < 10.0 => format!("{area_m2:.1} m²"),
            Self::Metric => format!("{area_m2:.0} m²"),
            Self::Imperial => format!("{:.0} ft²", area_m2 / Self::FOOT_M.powi(2)),
        }
    }

    /// Returns the longest of 1, 2, 5, 10… metres or feet that is at most `most_m`, for a scale bar.
    pub fn round_length(self, most_m: f64) -> f64 {
        let unit_m = if self == Self::Metric { 1.0 } else { Self::FOOT_M };
        let decade_m = 10_f64.powf((most_m / unit_m).log10().floor()) * unit_m;
        [5.0, 2.0]
            .into_iter()
            .map(|step| step * decade_m)
            .find(|length_m| *length_m <= most_m)
            .unwrap_or(decade_m)
    }

    pub fn length(self, length_m: f64) -> String {
        let inches = (length_m / Self::FOOT_M * 12.0).round();
        match self {
            Self::Metric => format!("{} m", (length_m * 100.0).round() / 100.0),
            Self::Imperial if inches % 12.0 == 0.0 => format!("{} ft", inches / 12.0),
            Self::Imperial => format!("{} ft {} in", (inches / 12.0).trunc(), (inches % 12.0).abs()),
        }
    }
    /// Formats a size as "1.6 × 0.8 m".
    pub fn size(self, size_m: glam::DVec2) -> String {
        format!("{} × {}", self.length(size_m.x).trim_end_matches(" m"), self.length(size_m.y))
    }

    /// Reads `3.5`, `3,5 m`, `350 cm`, `11'6"` and `11 ft 6 1/2 in`. A bare number is metres, or feet.
    pub fn parse_length(self, text: &str) -> Result<f64, String> {
        const LONGEST_M: f64 = 10_000.0;
        let example = if self == Self::Metric { "3.5 or 350 cm" } else { "11.5 or 11' 6\"" };
        self.metres_in(text)
            .filter(|length_m| (0.0..=LONGEST_M).contains(length_m))
            .ok_or_else(|| format!("“{}” is not a length. Write it like {example}.", text.trim()))
    }

    fn metres_in(self, text: &str) -> Option<f64> {
        const INCH_M: f64 = Units::FOOT_M / 12.0;
        let text = text.to_lowercase().replace(',', ".").replace(['’', '′'], "'").replace("'-", "' ");
        let mut rest = text.trim();
        let mut total_m = None;
        let mut bare_m = if self == Self::Metric { 1.0 } else { Self::FOOT_M };
        let is_figure = |c: char| c.is_ascii_digit() || matches!(c, '.' | '/');
        while !rest.is_empty() {
            let (figures, tail) =
                rest.split_at(rest.find(|c| !is_figure(c) && c != ' ').unwrap_or(rest.len()));
            let (unit, tail) = tail.split_at(tail.find(is_figure).unwrap_or(tail.len()));
            let fraction = |text: &str| {
                let (numerator, denominator) = text.split_once('/')?;
                Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)
            };
            let number = match figures.split_whitespace().collect::<Vec<_>>()[..] {
                [only] => only.parse().ok().or_else(|| fraction(only))?,
                [whole, part] => whole.parse::<f64>().ok()? + fraction(part)?,
                _ => return None,
            };
            let unit_m = match unit.trim() {
                "" => bare_m,
                "m" => 1.0,
                "cm" => 0.01,
                "mm" => 0.001,
                "'" | "ft" | "feet" | "foot" => Self::FOOT_M,
                "\"" | "''" | "”" | "″" | "in" | "inch" | "inches" => INCH_M,
                _ => return None,
            };
            // A bare number after feet is inches, and one after metres is centimetres.
            bare_m = if unit_m == Self::FOOT_M { INCH_M } else { unit_m / 100.0 };
            rest = tail;
            total_m = Some(total_m.unwrap_or(0.0) + number * unit_m);
        }
        total_m
    }
}

#[cfg(test)]
mod tests {
    use super::Units::{Imperial, Metric};

    #[test]
    fn lengths_are_read_as_people_write_them() {
        let metric = ["3.5", "3,5 m", "350cm", "3500 MM", "3m50"].map(|text| (Metric, text, 3.5));
        let imperial = ["11.5", "11'6\"", "11'-6\"", "11 ft 6 in", "11' 6", "138in", "11 1/2"];
        for (units, text, expected_m) in
            metric.into_iter().chain(imperial.map(|text| (Imperial, text, 3.5052)))
        {
            assert!((units.parse_length(text).unwrap() - expected_m).abs() < 1e-9, "{text}");
        }
        for text in ["", "m", "3 4", "-2", "1/0", "3 yards", "1e99", "1.2.3"] {
            assert!(Metric.parse_length(text).is_err(), "{text}");
        }
    }
}
