//! A how-to in a small window of its own, which stays open while the planner follows it.

use egui::text::LayoutJob;
use egui::{Align2, ColorImage, ScrollArea, TextFormat, TextureHandle, TextureOptions, Ui, vec2};

use crate::app::state::{HOW_TOS, HowTo, Workspace};
use crate::app::ui::{theme, widgets};

const WIDTH: f32 = 560.0;

#[derive(Default)]
pub struct HowToWindow {
    /// The place of the open how-to in their list, and its picture.
    open: Option<(usize, Option<TextureHandle>)>,
}

#[derive(Debug, PartialEq)]
enum Block {
    Paragraph(String),
    Step(String, String),
    Picture,
}

/// Reads the little Markdown that the how-tos use. A link keeps only its words.
fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut is_continued = false;
    for line in page.lines().skip(1).map(str::trim) {
        let step = line.split_once(". ").filter(|(number, _)| number.parse::<u8>().is_ok());
        match (step, blocks.last_mut()) {
            _ if line.is_empty() => {}
            _ if line.starts_with("![") => blocks.push(Block::Picture),
            (Some((number, text)), _) => blocks.push(Block::Step(number.to_owned(), without_links(text))),
            (None, Some(Block::Paragraph(text) | Block::Step(_, text))) if is_continued => {
                *text += &format!(" {}", without_links(line))
            }
            (None, _) => blocks.push(Block::Paragraph(without_links(line))),
        }
        is_continued = !line.is_empty();
    }
    blocks
}

fn without_links(line: &str) -> String {
    let parts = line.split_once('[').and_then(|(before, rest)| {
        let (words, rest) = rest.split_once("](")?;
        Some(format!("{before}{words}{}", without_links(rest.split_once(')')?.1)))
    });
    parts.unwrap_or_else(|| line.to_owned())
}

/// Shows a text in which `**` starts and ends bold words.
fn text(ui: &mut Ui, text: &str) {
    let mut job = LayoutJob::default();
    for (index, part) in text.replace('`', "").split("**").enumerate() {
        let font = if index % 2 == 1 { theme::strong(13.0) } else { theme::regular(13.0) };
        job.append(part, 0.0, TextFormat::simple(font, theme::palette(ui.ctx()).text));
    }
    ui.add(egui::Label::new(job).wrap());
}

fn texture(ctx: &egui::Context, how_to: &HowTo) -> Option<TextureHandle> {
    let pixels = image::load_from_memory(how_to.picture).ok()?.into_rgb8();
    let image = ColorImage::from_rgb([pixels.width() as usize, pixels.height() as usize], &pixels);
    Some(ctx.load_texture(
        how_to.title(),
        image,
        TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear)),
    ))
}

impl HowToWindow {
    pub fn open(&mut self, ctx: &egui::Context, index: usize) {
        self.open = HOW_TOS.get(index).map(|how_to| (index, texture(ctx, how_to)));
    }

    pub fn show(&mut self, workspace: &Workspace) {
        let Some((index, picture)) = self.open.clone() else { return };
        let ctx = &workspace.ctx;
        let screen = ctx.content_rect();
        let window = egui::Window::new("How to")
            .title_bar(false)
            .resizable(false)
            .pivot(Align2::RIGHT_TOP)
            .default_pos(screen.right_top() + vec2(-12.0, 130.0))
            .frame(egui::Frame::window(&ctx.global_style()).inner_margin(14));
        window.show(ctx, |ui| {
            ui.set_width(WIDTH.min(screen.width() * 0.45));
            ui.horizontal(|ui| {
                let titles = || HOW_TOS.iter().map(|it| it.title().to_owned()).enumerate();
                if let Some(other) = widgets::drop_down(
                    ui,
                    "How to",
                    HOW_TOS[index].title(),
                    ui.available_width() - 32.0,
                    titles,
                ) {
                    self.open(ctx, other);
                }
                if widgets::icon_button(ui, lucide_icons::Icon::X, "Close the how-to").clicked() {
                    self.open = None;
                }
            });
            let height = screen.height() - 230.0;
            ScrollArea::vertical().id_salt(index).max_height(height).min_scrolled_height(height).show(
                ui,
                |ui| {
                    for block in blocks(HOW_TOS[index].page) {
                        match (block, &picture) {
                            (Block::Paragraph(words), _) => text(ui, &words),
                            (Block::Step(number, words), _) => {
                                ui.horizontal_top(|ui| {
                                    ui.strong(format!("{number}."));
                                    text(ui, &words);
                                });
                            }
                            (Block::Picture, Some(picture)) => {
                                ui.add(
                                    egui::Image::new(picture)
                                        .max_width(ui.available_width() - 8.0)
                                        .corner_radius(4),
                                );
                            }
                            (Block::Picture, None) => {}
                        }
                    }
                },
            );
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_how_to_has_steps_a_picture_and_no_markup_left() {
        for how_to in &HOW_TOS {
            let blocks = blocks(how_to.page);
            assert!(blocks.contains(&Block::Picture) && image::load_from_memory(how_to.picture).is_ok());
            assert!(blocks.iter().filter(|block| matches!(block, Block::Step(..))).count() >= 3);
            let text = format!("{blocks:?}");
            assert!(!text.contains("](") && !text.contains(['#', '|']), "{text}");
        }
    }
}
