//! `moveday check`: prints the findings, and exits with 1 if any is an error.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{Failure, print, schedule_named};
use crate::rules::{Finding, Severity, check_project, tally};
use crate::store;
use crate::tables::{TableData, Value};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Check {
    project: PathBuf,
    /// Check only the present and this schedule
    #[arg(long, value_name = "NAME")]
    schedule: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let project = store::load(&self.project)?;
        let findings = check_project(&project, schedule_named(&project, self.schedule.as_deref())?);
        let schedule = |finding: &Finding| finding.schedule.map(|schedule| project.name_of(schedule));
        let line = |finding: &Finding| {
            let scope = schedule(finding).map(|name| format!(" [{name}]")).unwrap_or_default();
            format!("{} {}{scope}: {}\n", finding.severity.word(), finding.code, finding.message)
        };
        let row = |finding: &Finding| {
            let subjects =
                Value::List(finding.subjects.iter().map(|subject| subject.global().to_string()).collect());
            vec![
                finding.code.into(),
                finding.severity.word().into(),
                (&finding.message).into(),
                subjects,
                schedule(finding).into(),
            ]
        };
        let headers = ["code", "severity", "message", "subjects", "schedule"].map(str::to_owned).to_vec();
        print::result(match self.format {
            Format::Text => findings.iter().map(line).collect(),
            Format::Json => print::json(&TableData {
                headers,
                rows: findings.iter().map(row).collect(),
                ..TableData::default()
            }),
        })?;
        if findings.iter().any(|finding| finding.severity == Severity::Error) {
            return Err(Failure::Plan(tally(&findings)));
        }
        print::message(&tally(&findings));
        Ok(())
    }
}
