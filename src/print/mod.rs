//! Pages as marks in millimetres from the top left, and their output as PDF, SVG and PNG. This module knows nothing of
//! moves.

mod flow;
mod fonts;
mod page;
mod pdf;
mod png;
mod qr;
mod stencil;
mod svg;
mod typeset;

pub use flow::{Heading, PageFlow, TableCell, TableRow};
pub use page::{BLACK, MM_PER_POINT, Mark, PALE, Page, PageRect, QUIET, RULE, Rgb, Shape, WHITE};
pub use pdf::{forbid_scaling, to_pdf};
pub use png::{to_pixels, to_png};
pub use qr::Qr;
pub use stencil::Stencil;
pub use svg::to_svg;
pub use typeset::{Align, Style, Typesetter};
