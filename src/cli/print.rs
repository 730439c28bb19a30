//! Output that survives a closed pipe.

use std::io::{ErrorKind, Write};

use super::Failure;
use crate::tables::{TableData, Value};

/// Prints a command's result to standard output.
pub fn result(output: impl AsRef<[u8]>) -> Result<(), Failure> {
    match std::io::stdout().lock().write_all(output.as_ref()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Input(format!("Could not print: {error}.")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error.
pub fn message(text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr().lock(), "{text}");
}

/// Returns a table as text in aligned columns.
pub fn aligned(table: &TableData) -> String {
    let text = |value: &Value| match value {
        // In full, an outline would run over many lines of a terminal.
        Value::Outline(outline) => format!("{} corners", outline.points().count()),
        _ => value.to_string().replace(char::is_control, " "),
    };
    let body = table.rows.iter().map(|row| row.iter().map(text).collect::<Vec<_>>());
    let rows: Vec<Vec<String>> = std::iter::once(table.headers.clone()).chain(body).collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
            .min(60)
    };
    let widths: Vec<usize> = (0..table.headers.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// Returns a table as a JSON array of objects keyed by column.
pub fn json(table: &TableData) -> String {
    let value = |value: &Value| match value {
        Value::Empty => serde_json::Value::Null,
        Value::Number(number) if number.fract() == 0.0 => (*number as i64).into(),
        Value::Number(number) => (*number).into(),
        Value::List(entries) => entries.clone().into(),
        Value::Counts(counts) => counts.clone().into(),
        Value::Text(_) | Value::Date(_) | Value::Money(_) | Value::Outline(_) => value.to_string().into(),
    };
    let object = |row: &Vec<Value>| {
        serde_json::Value::Object(table.headers.iter().cloned().zip(row.iter().map(value)).collect())
    };
    let lines: Vec<String> = table.rows.iter().map(|row| format!("\n  {}", object(row))).collect();
    format!("[{}{}]\n", lines.join(","), if lines.is_empty() { "" } else { "\n" })
}
