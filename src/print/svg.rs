//! Writes pages as SVG, one under another. Text stays text, stretched to the width that it was set at.

use std::fmt::Write;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::page::stacked_size;
use super::{Mark, Page, Rgb, Stencil};

fn colour(rgb: Option<Rgb>) -> String {
    rgb.map_or("none".to_owned(), |[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"))
}

fn escaped(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The stencils that have been used so far. Each is known by its position here, and is stored at the end of the file.
type Stencils = Vec<Arc<Stencil>>;

fn group(out: &mut String, stencils: &mut Stencils, attribute: &str, marks: &[Mark]) -> std::fmt::Result {
    writeln!(out, "<g {attribute}>")?;
    marks.iter().try_for_each(|mark| write_mark(out, stencils, mark))?;
    writeln!(out, "</g>")
}

fn write_mark(out: &mut String, stencils: &mut Stencils, mark: &Mark) -> std::fmt::Result {
    match mark {
        Mark::Shape(shape) => {
            out.push_str(r#"<path d=""#);
            for ring in &shape.rings {
                for (index, at) in ring.iter().enumerate() {
                    write!(out, "{}{:.2} {:.2}", if index == 0 { 'M' } else { 'L' }, at.x, at.y)?;
                }
                if shape.is_closed {
                    out.push('Z');
                }
            }
            let (stroke, width) = shape.stroke.unzip();
            writeln!(
                out,
                r#"" fill="{}" stroke="{}" stroke-width="{:.2}"/>"#,
                colour(shape.fill),
                colour(stroke),
                width.unwrap_or(0.0)
            )
        }
        Mark::Text { line, .. } if line.text.is_empty() => Ok(()),
        Mark::Text { at, line, size_mm, colour: ink } => {
            let weight = if line.is_bold { "bold" } else { "normal" };
            let length = line.width * size_mm;
            write!(
                out,
                r#"<text x="{:.2}" y="{:.2}" font-size="{size_mm:.2}" font-weight="{weight}" "#,
                at.x, at.y
            )?;
            let fill = colour(Some(*ink));
            let text = escaped(&line.text);
            writeln!(
                out,
                r#"fill="{fill}" textLength="{length:.2}" lengthAdjust="spacingAndGlyphs">{text}</text>"#
            )
        }
        Mark::Qr(area, code) => write_mark(out, stencils, &code.lines(*area)),
        Mark::Stencil(stencil, size) => {
            let known = stencils.iter().position(|other| Arc::ptr_eq(other, stencil));
            let id = known.unwrap_or_else(|| {
                stencils.push(stencil.clone());
                stencils.len() - 1
            });
            let (across, down) = (size.x / stencil.0.width() as f32, size.y / stencil.0.height() as f32);
            writeln!(out, r##"<use xlink:href="#picture{id}" transform="scale({across} {down})"/>"##)
        }
        Mark::Transformed(transform, marks) => {
            let matrix = transform.to_cols_array().map(|value| format!("{value:.4}")).join(" ");
            group(out, stencils, &format!(r#"transform="matrix({matrix})""#), marks)
        }
        Mark::Clipped(area, marks) => {
            let id = out.len();
            let size = area.size();
            let rect = format!(
                r#"<rect x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}"/>"#,
                area.min.x, area.min.y, size.x, size.y
            );
            writeln!(out, r#"<clipPath id="clip{id}">{rect}</clipPath>"#)?;
            group(out, stencils, &format!(r#"clip-path="url(#clip{id})""#), marks)
        }
        Mark::Shared(marks) => marks.iter().try_for_each(|mark| write_mark(out, stencils, mark)),
    }
}

fn write_stencils(out: &mut String, stencils: &Stencils) -> std::fmt::Result {
    for (id, stencil) in stencils.iter().enumerate() {
        let (width, height) = stencil.0.dimensions();
        let file = STANDARD.encode(stencil.to_png().map_err(|_| std::fmt::Error)?);
        write!(out, r#"<defs><image id="picture{id}" width="{width}" height="{height}" "#)?;
        writeln!(out, r#"xlink:href="data:image/png;base64,{file}"/></defs>"#)?;
    }
    Ok(())
}

pub fn to_svg(pages: &[Page], title: &str) -> Result<Vec<u8>, String> {
    let [width, height] = stacked_size(pages).to_array();
    let mut out = String::new();
    let mut top = 0.0;
    let mut stencils = Stencils::new();
    let mut write = || {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" "#
        )?;
        write!(out, r#"xmlns:xlink="http://www.w3.org/1999/xlink" "#)?;
        writeln!(
            out,
            r#"font-family="Inter, Arial, sans-serif" fill-rule="evenodd" stroke-linejoin="round">"#
        )?;
        writeln!(
            out,
            r#"<title>{}</title><rect width="{width}" height="{height}" fill="white"/>"#,
            escaped(title)
        )?;
        for page in pages {
            group(&mut out, &mut stencils, &format!(r#"transform="translate(0 {top})""#), &page.marks)?;
            top += page.size.y;
        }
        write_stencils(&mut out, &stencils)?;
        writeln!(out, "</svg>")
    };
    write().map_err(|error| error.to_string()).map(|()| out.into_bytes())
}
