//! Turns the file that the user chose into complete STEP text in UTF-8.

use crate::exchange::archive::{self, Archive};

const LARGEST_UNPACKED_MB: u64 = 2_000;

/// Returns the first `length` bytes as text in upper case.
fn head(bytes: &[u8], length: usize) -> String {
    encoding_rs::UTF_8.decode(&bytes[..bytes.len().min(length)]).0.to_ascii_uppercase()
}

pub fn looks_like_ifc(bytes: &[u8]) -> bool {
    head(bytes, 4096).contains("ISO-10303-21;")
}

/// Unzips and decodes a model. Fails if it is no IFC, has another schema or is cut off.
pub fn step_text(bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    let bytes = if archive::is_zip(&bytes) { unzip(&bytes)? } else { bytes };
    if !looks_like_ifc(&bytes) {
        return Err(if head(&bytes, 4096).contains("<?XML") {
            "it is XML. Export the model again as a plain .ifc file.".to_owned()
        } else {
            "it is not an IFC file: those start with “ISO-10303-21;”.".to_owned()
        });
    }
    let schema = head(&bytes, 200_000);
    let schema = schema.split_once("FILE_SCHEMA").and_then(|(_, rest)| rest.split('\'').nth(1));
    match schema {
        Some(schema) if schema.starts_with("IFC2X") || schema.starts_with("IFC4") => {}
        Some(other) => return Err(format!("its schema is {other}; Moveday reads IFC2X3, IFC4 and IFC4X3.")),
        None => return Err("its header names no schema; it may have been cut off.".to_owned()),
    }
    // The standard allows only ASCII, but exporters write their own code page, and editors add a mark.
    let text = match encoding_rs::Encoding::for_bom(&bytes) {
        None if std::str::from_utf8(&bytes).is_ok() => bytes,
        _ => crate::exchange::sheet::decode(&bytes).0.into_bytes(),
    };
    if !head(&text[text.len().saturating_sub(4096)..], 4096).contains("END-ISO-10303-21") {
        let lines = text.iter().filter(|byte| **byte == b'\n').count() + 1;
        return Err(format!("it breaks off at line {lines}. Copy or export it again."));
    }
    Ok(text)
}

fn unzip(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut archive = Archive::open(bytes)?;
    let is_model = |name: &str| name.to_lowercase().ends_with(".ifc") && !name.starts_with("__MACOSX");
    let models: Vec<(usize, String)> =
        archive.names().into_iter().enumerate().filter(|(_, name)| is_model(name)).collect();
    match &models[..] {
        [] => Err("the archive holds no .ifc file.".to_owned()),
        [(index, _)] => archive.unpack(*index, LARGEST_UNPACKED_MB),
        _ => {
            let names = crate::text::listed(models.iter().map(|(_, name)| name));
            Err(format!("the archive holds several models ({names}). Unpack it and import them one by one."))
        }
    }
}
