//! Writes iCalendar files, with one all-day event for each task and wave.

use icalendar::{Calendar, Component, Event, Property};
use jiff::civil::Date;

use crate::model::{Period, ScheduleStatus, day_after};
use crate::projection::Projection;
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

/// Returns the calendar of the schedule in view, or of all schedules if none is. One without events is refused, since
/// calendar programs reject it.
pub fn events(viewed: &Projection, today: Date) -> Result<CalendarFile, String> {
    let project = &viewed.project;
    let mut calendar = Calendar::empty();
    calendar.append_property(("VERSION", "2.0")).append_property(("PRODID", "-//Moveday//Moveday//EN"));
    let mut undated = Vec::new();
    let is_one_of_several = viewed.schedule.is_none() && project.schedules.len() > 1;
    viewed.for_each_schedule(|projection| {
        for entry in crate::scheduling::events(projection, today) {
            let Some((Period { start, finish }, schedule)) = entry.period.zip(project.get(entry.schedule))
            else {
                undated.push(entry.name);
                continue;
            };
            let moves = (entry.moves > 0).then(|| format!(": {}", counted(entry.moves, "move", "moves")));
            let status = match schedule.status {
                _ if entry.is_cancelled => "CANCELLED",
                ScheduleStatus::Draft => "TENTATIVE",
                _ => "CONFIRMED",
            };
            let summary =
                if is_one_of_several { format!("{} ({})", entry.name, schedule.name) } else { entry.name };
            let description = format!("{}{}", schedule.name, moves.unwrap_or_default());
            let mut event = Event::new();
            event
                .uid(&format!("{}@moveday", entry.key))
                .sequence(schedule.redatings.get(&entry.key).copied().unwrap_or(0))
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
    match calendar.events().count() {
        0 => Err("no task of a move schedule has a date, so the calendar would have no events.".to_owned()),
        count => Ok(CalendarFile { text: calendar.to_string(), count, undated }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::History;
    use crate::fixtures::{Office, march};
    use crate::model::Sequencing;

    #[test]
    fn each_task_and_wave_is_an_event_whose_sequence_rises_only_when_it_is_redated() {
        let mut office = Office::new();
        assert!(events(&office.edit.projection(None), march(1)).is_err());
        let bob = office.plan("Bob", "1.02-B", 5).id;
        office.plan("Cat", "2.01-A", 5);
        let cleaning = office.side_task("Cleaning", Some(15), 1);
        let waves =
            Sequencing { start: march(5), per_wave: 1, most_crates: None, move_days: Default::default() };
        office.edit.sequence(office.schedule, &waves).unwrap();
        let is_first = office.project().get(bob).unwrap().leg.as_ref().unwrap().wave == 1;
        let last = office.move_of(if is_first { "Cat" } else { "Bob" }).id;
        let mut history = History::new(office.edit.finish());
        let sequences = |history: &mut History| {
            let text = events(&history.projection(None), march(1)).unwrap().text;
            let of = |name: &str| {
                text.split("BEGIN:VEVENT")
                    .find(|it| it.contains(name))
                    .unwrap()
                    .split("SEQUENCE:")
                    .nth(1)
                    .unwrap()[..1]
                    .to_owned()
            };
            ["Cleaning", "Wave 1", "Wave 2"].map(of).concat()
        };
        assert_eq!(sequences(&mut history), "000");
        for (day, wanted) in [(16, "100"), (15, "200")] {
            history
                .apply("Redate", |edit| edit.update([cleaning], |task| task.date = Some(march(day))))
                .unwrap();
            assert_eq!(sequences(&mut history), wanted);
        }
        let mut edit = history.draft();
        edit.redate_moves(&[last], Some(march(10)));
        history.commit("Redate", edit);
        assert_eq!(sequences(&mut history), "201");
    }
}
