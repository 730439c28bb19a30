//! Writes iCalendar files, with one all-day event for each task.

use icalendar::{Calendar, Component, Event, Property};
use jiff::civil::Date;

use crate::model::{Period, Progress, ScheduleStatus, day_after};
use crate::projection::Projection;
use crate::scheduling::Timetable;
use crate::text::counted;

/// An iCalendar file, and how many events it has.
pub struct CalendarFile {
    pub text: String,
    pub count: usize,
    /// The names of the tasks that were left out because they have no date.
    pub undated: Vec<String>,
}

fn date_property(key: &str, date: Date) -> Property {
    Property::new(key, date.strftime("%Y%m%d").to_string()).add_parameter("VALUE", "DATE").done()
}

/// Returns the calendar of the schedule in view, or of all schedules if none is.
pub fn events(viewed: &Projection, today: Date) -> CalendarFile {
    let project = &viewed.project;
    let mut calendar = Calendar::empty();
    calendar.append_property(("VERSION", "2.0")).append_property(("PRODID", "-//Moveday//Moveday//EN"));
    let mut undated = Vec::new();
    let is_one_of_several = viewed.schedule.is_none() && project.schedules.len() > 1;
    viewed.for_each_schedule(|projection| {
        let timetable = Timetable::new(projection, today);
        for task in projection.own_tasks() {
            let Some(timing) = timetable.of(task.id) else { continue };
            if !timetable.has_dates(timing) {
                undated.push(task.name.clone());
                continue;
            }
            let Period { start, finish } = timing.scheduled;
            let schedule = project.name_of(task.schedule);
            let moves = (timing.moves > 0).then(|| format!(": {}", counted(timing.moves, "move", "moves")));
            let status = match (
                task.side.map(|side| side.progress),
                project.get(task.schedule).map(|schedule| schedule.status),
            ) {
                (Some(Progress::Cancelled), _) => "CANCELLED",
                (_, Some(ScheduleStatus::Draft)) => "TENTATIVE",
                _ => "CONFIRMED",
            };
            let summary =
                if is_one_of_several { format!("{} ({schedule})", task.name) } else { task.name.clone() };
            let description = format!("{schedule}{}", moves.unwrap_or_default());
            let mut event = Event::new();
            event
                .uid(&format!("{}@moveday", task.id.global()))
                .summary(&summary.replace(char::is_control, " "))
                .description(&description.replace(char::is_control, " "))
                .add_property("DTSTAMP", today.strftime("%Y%m%dT000000Z").to_string())
                .add_property("STATUS", status)
                .append_property(date_property("DTSTART", start))
                // An all-day event ends on the morning after.
                .append_property(date_property("DTEND", day_after(finish)));
            calendar.push(event.done());
        }
    });
    CalendarFile { text: calendar.to_string(), count: calendar.events().count(), undated }
}
