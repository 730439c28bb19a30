//! Every colour, font and measure of the window. The plan's own colours are in `drawing`.

use egui::epaint::text::VariationCoords;
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Margin, Shadow, Stroke,
    Style, TextStyle, Theme, vec2,
};

use crate::drawing::Ink;

pub const GAP: f32 = 8.0;
pub const PADDING: i8 = 12;
pub const RADIUS: u8 = 4;
pub const CONTROL_HEIGHT: f32 = 26.0;
const TOOLTIP_SECONDS: f32 = 0.35;

/// The colours of the light or the dark theme.
pub struct Palette {
    pub is_dark: bool,
    pub panel: Color32,
    pub canvas: Color32,
    pub field: Color32,
    pub hover: Color32,
    pub divider: Color32,
    pub text: Color32,
    pub quiet: Color32,
    /// The accent as a fill, under text in `on_accent`.
    pub accent: Color32,
    pub on_accent: Color32,
    /// The accent as text and as a line.
    pub link: Color32,
    pub chosen: Color32,
    pub error: Color32,
    pub error_fill: Color32,
    pub warning: Color32,
    pub warning_fill: Color32,
    /// The colour of the mode that changes the present.
    pub editing: Color32,
    pub done: Color32,
    pub tip: Color32,
    pub tip_quiet: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const LIGHT: Palette = Palette {
    is_dark: false,
    panel: hex(0xFFFFFF),
    canvas: hex(0xF5F5F3),
    field: hex(0xEEEEED),
    hover: hex(0xE5E5E3),
    divider: hex(0xE0DFDF),
    text: hex(0x272626),
    quiet: hex(0x646363),
    accent: hex(0x186ADD),
    on_accent: hex(0xFFFFFF),
    link: hex(0x1563D0),
    chosen: hex(0xE5EEFB),
    error: hex(0xB3261E),
    error_fill: hex(0xFCE9E7),
    warning: hex(0x75500A),
    warning_fill: hex(0xFDF2DA),
    editing: hex(0xA85A08),
    done: hex(0x1F7F61),
    tip: hex(0x272626),
    tip_quiet: hex(0xCFCECD),
};

const DARK: Palette = Palette {
    is_dark: true,
    panel: hex(0x1E1F21),
    canvas: hex(0x161718),
    field: hex(0x2E2F33),
    hover: hex(0x393B3F),
    divider: hex(0x37383C),
    text: hex(0xECECEB),
    quiet: hex(0xABACAF),
    link: hex(0x7DB2FF),
    chosen: hex(0x223552),
    error: hex(0xFF9F96),
    error_fill: hex(0x42231F),
    warning: hex(0xF0C56C),
    warning_fill: hex(0x3A2F17),
    tip: hex(0x404247),
    ..LIGHT
};

impl Palette {
    pub fn ink(&self, ink: Ink) -> Color32 {
        let [red, green, blue] = ink.rgb(self.is_dark);
        Color32::from_rgb(red, green, blue)
    }

    /// Returns the stroke of a dividing line.
    pub fn rule(&self) -> Stroke {
        Stroke::new(1.0, self.divider)
    }

    /// Paints the framed sheet that a dialog shows a plan on.
    pub fn paint_paper(&self, painter: &egui::Painter, rect: egui::Rect) {
        painter.rect(rect, RADIUS, self.ink(Ink::Paper), self.rule(), egui::StrokeKind::Inside);
    }

    pub fn panel_frame(&self, margin: impl Into<Margin>) -> egui::Frame {
        egui::Frame::new().fill(self.panel).inner_margin(margin)
    }
}

pub fn palette(ctx: &Context) -> &'static Palette {
    if ctx.theme() == Theme::Dark { &DARK } else { &LIGHT }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("strong".into()))
}

pub fn icons(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

/// Installs the fonts and the styles of both themes, and chooses one theme.
pub fn install(ctx: &Context, is_dark: bool) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let inter = |weight: f32| {
        FontData::from_static(ttf_inter::REGULAR)
            .tweak(FontTweak { coords: VariationCoords::new([(b"wght", weight)]), ..Default::default() })
    };
    let faces = [
        ("Inter", inter(420.0), FontFamily::Proportional),
        ("Inter Semibold", inter(600.0), strong(0.0).family),
        ("Lucide", FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES), icons(0.0).family),
    ];
    for (name, data, family) in faces {
        fonts.font_data.insert(name.to_owned(), data.into());
        fonts.families.insert(family, std::iter::once(name.to_owned()).chain(fallbacks.clone()).collect());
    }
    ctx.set_fonts(fonts);
    ctx.style_mut_of(Theme::Light, |style| apply_palette(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| apply_palette(style, &DARK));
    ctx.options_mut(|options| options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses);
    set_dark(ctx, is_dark);
}

pub fn set_dark(ctx: &Context, is_dark: bool) {
    ctx.set_theme(if is_dark { Theme::Dark } else { Theme::Light });
}

pub fn allow_tooltips(ctx: &Context, is_allowed: bool) {
    const A_DAY: f32 = 86_400.0;
    ctx.all_styles_mut(|style| {
        style.interaction.tooltip_delay = if is_allowed { TOOLTIP_SECONDS } else { A_DAY }
    });
}

fn apply_palette(style: &mut Style, palette: &Palette) {
    let sizes = [
        (TextStyle::Body, regular(13.0)),
        (TextStyle::Button, regular(13.0)),
        (TextStyle::Small, regular(11.0)),
        (TextStyle::Heading, strong(16.0)),
    ];
    style.text_styles.extend(sizes);
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = TOOLTIP_SECONDS;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size = vec2(24.0, CONTROL_HEIGHT);
    spacing.menu_margin = Margin::same(6);
    spacing.scroll.floating_width = 4.0;
    spacing.scroll.dormant_handle_opacity = 0.35;
    spacing.scroll.bar_width = 8.0;

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = palette.rule();
    visuals.extreme_bg_color = palette.field;
    visuals.text_edit_bg_color = Some(palette.field);
    visuals.faint_bg_color = palette.canvas;
    visuals.weak_text_color = Some(palette.quiet);
    visuals.hyperlink_color = palette.link;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.accent.gamma_multiply(0.2);
    visuals.selection.stroke = Stroke::new(1.0, palette.link);
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.link);
    visuals.text_cursor.blink = false;
    visuals.popup_shadow =
        Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(36) };
    visuals.window_shadow = Shadow { offset: [0, 10], blur: 36, ..visuals.popup_shadow };
    visuals.menu_corner_radius = 6.into();
    visuals.window_corner_radius = 8.into();

    let widgets = &mut visuals.widgets;
    let states = [
        (&mut widgets.noninteractive, palette.panel, palette.rule()),
        (&mut widgets.inactive, palette.field, Stroke::NONE),
        (&mut widgets.hovered, palette.hover, Stroke::NONE),
        (&mut widgets.open, palette.hover, Stroke::NONE),
        (&mut widgets.active, palette.hover, Stroke::new(1.0, palette.link)),
    ];
    for (state, fill, outline) in states {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = outline;
        state.fg_stroke = Stroke::new(1.2, palette.text);
        state.corner_radius = RADIUS.into();
        state.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Colour, Vocabulary};

    /// Returns the contrast ratio, as WCAG defines it.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] =
            [a, b].map(egui::Rgba::from).map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
        a.max(b) / a.min(b)
    }

    #[test]
    fn text_has_a_contrast_of_at_least_four_and_a_half() {
        for p in [&LIGHT, &DARK] {
            let mut pairs = vec![
                (p.on_accent, p.accent),
                (p.on_accent, p.editing),
                (p.on_accent, p.tip),
                (p.tip_quiet, p.tip),
            ];
            pairs.extend([
                (p.error, p.error_fill),
                (p.warning, p.warning_fill),
                (p.link, p.warning_fill),
                (p.link, p.error_fill),
            ]);
            for ground in [p.panel, p.canvas, p.field, p.chosen] {
                pairs.extend([p.text, p.quiet, p.link, p.error, p.warning].map(|text| (text, ground)));
            }
            for colour in Colour::ALL {
                pairs.extend([
                    (p.quiet, p.ink(Ink::Tint(*colour))),
                    (p.on_accent, p.ink(Ink::Solid(*colour))),
                ]);
            }
            for (text, ground) in pairs {
                assert!(contrast(text, ground) >= 4.5, "{text:?} on {ground:?}");
            }
        }
    }
}
