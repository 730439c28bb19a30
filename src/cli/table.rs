//! `moveday table`: prints a table as text, CSV or JSON.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use jiff::civil::Date;

use super::{Failure, Viewpoint, print, table_named};
use crate::exchange::sheet::{self, Flavour};
use crate::tables::Table;

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
}

#[derive(Args)]
pub struct PrintTable {
    project: PathBuf,
    /// Such as spaces, people, items, moves or occupancy; a wrong name lists them all
    #[arg(value_parser = table_named)]
    table: &'static Table,
    #[command(flatten)]
    viewpoint: Viewpoint,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

impl PrintTable {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        let (projection, moment) = self.viewpoint.open(&self.project, self.table.shows_places())?;
        let data = self.table.page(projection.at(moment), self.viewpoint.on.unwrap_or(today));
        match self.format {
            Format::Text => print::result(print::aligned(&data)),
            Format::Json => print::result(print::json(&data)),
            Format::Csv => print::result(sheet::write(&data, Flavour::BareCsv).map_err(Failure::Input)?),
        }
    }
}
