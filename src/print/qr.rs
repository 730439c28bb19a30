//! QR codes, as marks on a page.

use qrcode::bits::Bits;
use qrcode::{Color, EcLevel, QrCode, Version};

/// The ECI designator of UTF-8.
const UTF_8: u32 = 26;

/// A QR code without its quiet zone.
#[derive(Clone)]
pub struct Qr {
    /// The number of modules along one side.
    pub width: u8,
    /// Each stretch of dark modules: its row, its first column, and the column after its last.
    pub runs: Vec<[u8; 3]>,
}

impl Qr {
    /// Encodes text. Returns `None` if it is more than a code can hold.
    pub fn of(text: &str) -> Option<Self> {
        // Left to choose, the library takes some pairs of UTF-8 bytes for kanji, which scanners then garble.
        let encode = |version| {
            let mut bits = Bits::new(Version::Normal(version));
            if !text.is_ascii() {
                bits.push_eci_designator(UTF_8).ok()?;
            }
            bits.push_byte_data(text.as_bytes()).ok()?;
            bits.push_terminator(EcLevel::M).ok().map(|()| bits)
        };
        let code = QrCode::with_bits((1..=40).find_map(encode)?, EcLevel::M).ok()?;
        let width = code.width();
        let mut runs = Vec::new();
        for (row, modules) in (0..).zip(code.into_colors().chunks(width)) {
            let mut column = 0;
            for run in modules.chunk_by(|a, b| a == b) {
                if run[0] == Color::Dark {
                    runs.push([row, column, column + run.len() as u8]);
                }
                column += run.len() as u8;
            }
        }
        Some(Self { width: width as u8, runs })
    }

    /// Returns a mark that fills `area` with the code, drawing each run as a thick line.
    pub(super) fn lines(&self, area: super::PageRect) -> super::Mark {
        let module = area.size().x / f32::from(self.width);
        let line = |[row, from, to]: &[u8; 3]| {
            [from, to].map(|column| glam::vec2((*column).into(), (*row).into())).to_vec()
        };
        // The lines are a little wider than a module, so that no seam shows between rows.
        let stroke = Some(([0; 3], 1.04));
        let shape = super::Shape {
            rings: self.runs.iter().map(line).collect(),
            is_closed: false,
            fill: None,
            stroke,
        };
        let place = glam::Affine2::from_scale_angle_translation(
            glam::Vec2::splat(module),
            0.0,
            area.min + glam::vec2(0.0, module / 2.0),
        );
        super::Mark::Transformed(place, vec![super::Mark::Shape(shape)])
    }
}
