//! Fields for lengths, angles, amounts and money, in the project's units. Each returns a value once one was entered.

use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, text_field};
use crate::model::Money;
use crate::model::Units;
use crate::tables::import::parse_money;
use egui::Ui;

impl Workspace {
    /// Shows a tool's setting of a length in a section of its own.
    pub fn size_setting(&mut self, ui: &mut Ui, label: &str, size_m: &mut f64) {
        widgets::section(ui, "", |ui| *size_m = self.size_field(ui, label, Some(*size_m)).unwrap_or(*size_m));
    }

    /// Takes a length of 1 cm to 200 m, typed in the project's units.
    pub fn size_field(&mut self, ui: &mut Ui, label: &str, stored_m: Option<f64>) -> Option<f64> {
        let units = self.project().settings.units;
        let text = widgets::text_field(
            ui,
            label,
            &stored_m.map(|length_m| units.length(length_m)).unwrap_or_default(),
            "",
        )?;
        let is_usable = |length_m: f64| match length_m {
            0.01..=200.0 => Ok(crate::geometry::snap(length_m)),
            _ => Err(format!(
                "{label} must lie between {} and {}.",
                if units == crate::model::Units::Metric { "1 cm" } else { "half an inch" },
                units.length(200.0)
            )),
        };
        self.ok_or_toast(Some(units.parse_length(&text).and_then(is_usable)))
    }

    /// Returns `Some(None)` if the box was emptied.
    pub fn amount_field(
        &mut self,
        ui: &mut Ui,
        label: &str,
        stored: Option<f64>,
        unit: &str,
        range: std::ops::RangeInclusive<f64>,
    ) -> Option<Option<f64>> {
        let shown = stored
            .map(|amount| format!("{} {unit}", (amount * 100.0).round() / 100.0).trim().to_owned())
            .unwrap_or_default();
        let entered = widgets::text_field(ui, label, &shown, unit);
        self.ok_or_toast(entered.map(|text| widgets::parse_amount(&text, unit, range)))
    }

    /// Takes an angle in degrees, anticlockwise.
    pub fn angle_field(&mut self, ui: &mut Ui, stored_deg: f64) -> Option<f64> {
        let text =
            widgets::text_field(ui, "Rotation", &format!("{}°", (stored_deg * 100.0).round() / 100.0), "")?;
        let degrees = text
            .trim_end_matches(['°', ' '])
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|degrees: &f64| degrees.abs() <= 720.0);
        self.ok_or_toast(Some(degrees.ok_or(format!("“{text}” is not an angle in degrees."))))
    }

    /// Returns `Some(None)` if the box was emptied.
    pub fn money_field(&mut self, ui: &mut Ui, label: &str, stored: Option<Money>) -> Option<Option<Money>> {
        let currency = &self.project().settings.currency;
        let text = text_field(
            ui,
            label,
            &stored.map(|amount| currency.format_number(amount)).unwrap_or_default(),
            currency.code(),
        )?;
        let text = text.trim_start_matches(currency.code()).trim_end_matches(currency.code());
        self.ok_or_toast(Some((!text.is_empty()).then(|| parse_money(text)).transpose()))
    }
}

impl Workspace {
    /// Shows a field for an area in the project's units. `range` is in those too, and the values are in square metres.
    pub fn area_field(
        &mut self,
        ui: &mut Ui,
        label: &str,
        stored_m2: Option<f64>,
        range: std::ops::RangeInclusive<f64>,
    ) -> Option<Option<f64>> {
        let (per_m2, unit) = match self.project().settings.units {
            Units::Metric => (1.0, "m²"),
            Units::Imperial => (Units::FOOT_M.powi(-2), "ft²"),
        };
        let entered = self.amount_field(ui, label, stored_m2.map(|area_m2| area_m2 * per_m2), unit, range)?;
        Some(entered.map(|area| crate::geometry::snap(area / per_m2)))
    }
}
