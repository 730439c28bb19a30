//! Reading a move matrix: each row is understood first, then the rows are planned date by date.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::import::{ImportRow, Importer, LookupError, Place, Roster};
use super::items::TagIndex;
use super::moves::PARKED;
use super::people::full_name;
use crate::edit::MoveRequest;
use crate::model::{
    Destination, Disposition, GlobalId, Move, MoveId, MovePayload, MoveType, ScheduleId, SpaceId, Subject,
    Task, TaskId, Vocabulary,
};
use crate::moves::Placement;
use crate::text::{alnum_key, alternatives, identity_key};

/// What a row asks for.
struct Wish<'a> {
    record: &'a ImportRow,
    schedule: ScheduleId,
    subject: Subject,
    old: Option<Move>,
    id: MoveId,
    date: Option<Date>,
    move_type: Option<MoveType>,
    /// None leaves it to where the subject is when the step comes.
    from: Option<Option<SpaceId>>,
    to: Destination,
}

enum Reading<'a> {
    Wish(Box<Wish<'a>>),
    /// It is a leg to a swing seat, or a move that is over, so the row changes no plan.
    Settled(MoveId),
}

struct MoveReader {
    roster: Roster,
    tags: TagIndex,
    moves_of: FxHashMap<(ScheduleId, Subject), Vec<Move>>,
    numbered: FxHashMap<u32, Move>,
    first_legs: FxHashMap<(GlobalId, Subject), Option<Date>>,
    /// The tasks that rows have been given, by schedule, name, date and type.
    tasks: FxHashMap<(ScheduleId, String, Option<Date>, MoveType), TaskId>,
}

pub(super) fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let project = importer.project();
    let mut reader = MoveReader {
        roster: Roster::of(project),
        tags: TagIndex::of(project),
        moves_of: FxHashMap::default(),
        numbered: project.moves.iter().map(|move_| (move_.number, move_.clone())).collect(),
        tasks: FxHashMap::default(),
        first_legs: FxHashMap::default(),
    };
    for (move_, task) in project.moves.iter().filter_map(|move_| Some((move_, project.get(move_.task)?))) {
        reader.moves_of.entry((task.schedule, move_.subject())).or_default().push(move_.clone());
    }
    let mut wishes: Vec<Wish<'_>> = Vec::new();
    for record in records {
        match importer.attempt(record, |importer| reader.understand(importer, record)) {
            Some(Reading::Wish(wish)) => wishes.push(*wish),
            Some(Reading::Settled(move_)) => finish(importer, record, move_),
            None => {}
        }
    }
    redate_whole_tasks(importer, &wishes);
    for wish in wishes
        .iter()
        .filter(|wish| wish.old.as_ref().and_then(Move::own_date).is_some_and(|day| Some(day) != wish.date))
    {
        importer.edit.redate_moves(&[wish.id], wish.date);
    }

    // A number that was ever given out is not given again, so only higher ones can be taken from the sheet.
    let last = importer.project().last_move_number;
    let asked = |wish: &Wish<'_>| {
        wish.record.count("move").flatten().filter(|number| wish.old.is_none() && *number > last)
    };
    importer.edit.reserve_move_numbers(wishes.iter().filter_map(asked).max().unwrap_or(last));
    let mut used = FxHashSet::default();

    let mut steps: BTreeMap<_, Vec<&Wish<'_>>> = BTreeMap::new();
    for wish in wishes.iter() {
        steps.entry((wish.date.is_none(), wish.date, wish.schedule)).or_default().push(wish);
    }
    for ((_, date, schedule), wishes) in steps {
        let projection =
            wishes.iter().any(|wish| wish.from.is_none()).then(|| importer.edit.projection(Some(schedule)));
        let mut requests = Vec::new();
        for wish in &wishes {
            let from = wish.from.unwrap_or_else(|| projection.as_ref()?.before(date).space_of(wish.subject));
            let task = reader.task_of(importer, wish, from);
            let number = asked(wish).filter(|number| used.insert(*number));
            if let (None, None, Some(taken)) = (&wish.old, number, wish.record.count("move").flatten()) {
                importer.note(
                    wish.record,
                    format!("Move number {taken} has been used before, so this move gets a new one."),
                );
            }
            if wish.old.as_ref().is_none_or(|old| {
                (old.subject(), old.from, old.to, old.task) != (wish.subject, from, wish.to, task)
            }) {
                let placement = Placement::new(wish.subject, wish.to);
                requests.push(MoveRequest {
                    placement,
                    may_refit: false,
                    is_precise: false,
                    from: Some(from),
                    task: Some(task),
                    move_id: Some(wish.id),
                    number,
                });
            }
        }
        if !requests.is_empty() {
            importer.edit.plan_step(schedule, date, &requests);
        }
        for wish in wishes {
            finish(importer, wish.record, wish.id);
        }
    }
}

/// Where every row of a task gives it one new date, the task moves rather than its lines.
fn redate_whole_tasks(importer: &mut Importer<'_>, wishes: &[Wish<'_>]) {
    let mut dates: FxHashMap<TaskId, Vec<Option<Date>>> = FxHashMap::default();
    for wish in wishes.iter() {
        for old in wish.old.iter().filter(|old| old.own_date().is_none()) {
            dates.entry(old.task).or_default().push(wish.date);
        }
    }
    let listed: FxHashSet<MoveId> = wishes.iter().map(|wish| wish.id).collect();
    for move_ in
        importer.project().moves.iter().filter(|move_| move_.with.is_none() && !listed.contains(&move_.id))
    {
        dates.remove(&move_.task);
    }
    for (task, mut dates) in dates {
        dates.dedup();
        if let [date] = dates[..] {
            importer.edit.change([task], |task| task.date = date);
        }
    }
}

fn finish(importer: &mut Importer<'_>, record: &ImportRow, id: MoveId) {
    let usual = importer.project().settings.crates_per_person;
    let old_pin = importer.before.project.get(id).and_then(|move_| move_.pinned);
    importer.edit.change([id], |move_| {
        record.write("notes", &mut move_.notes);
        move_.disposition = record.choice("disposition").ok().flatten().unwrap_or(move_.disposition);
        move_.pinned = record.date("pinned").filter(|pin| *pin != old_pin).unwrap_or(move_.pinned);
        if let (MovePayload::Person { crates, .. }, Some(given)) =
            (&mut move_.payload, record.count("crates"))
        {
            *crates = if given == Some(usual) && crates.is_none() { None } else { given };
        }
    });
    importer.each([record], |_, _| Ok(id.into()));
}

fn move_type_named(text: &str) -> MoveType {
    MoveType::named(text).unwrap_or_else(|| match alnum_key(text).as_str() {
        "move" | "relocate" | "internal" | "swap" => MoveType::MoveInOut,
        "in" | "joiner" | "newhire" | "newstarter" | "delivery" => MoveType::MoveIn,
        "out" | "leaver" | "disposal" => MoveType::MoveOut,
        "userdefined" => MoveType::UserDefined(String::new()),
        _ => MoveType::UserDefined(text.to_owned()),
    })
}

impl MoveReader {
    fn understand<'r>(
        &mut self,
        importer: &mut Importer<'_>,
        record: &'r ImportRow,
    ) -> Result<Reading<'r>, String> {
        record.choice::<Disposition>("disposition")?;
        let project = importer.edit.project();
        let by_id = importer.by_global_id::<Move>(record)?.and_then(|id| project.get(id));
        let by_number = record.count("move").flatten().and_then(|number| self.numbered.get(&number));
        let subject = self.subject(importer, record, by_id.or(by_number).map(Move::subject))?;
        let known = by_id.or(by_number.filter(|move_| move_.subject() == subject)).cloned();
        let schedule_of = |move_: &Move| importer.before.project.get(move_.task).map(|task| task.schedule);
        let known_schedule = known.as_ref().and_then(schedule_of);

        let move_type = record.filled("move_type").map(move_type_named);
        let from = self.end(importer, record, "from_", known.as_ref().and_then(|move_| move_.from))?;
        let is_parked = record.text("to_space") == Some(PARKED);
        let to = if is_parked {
            None
        } else {
            self.end(importer, record, "to_", known.as_ref().and_then(|move_| move_.to.space()))?
        };
        let has_to_column = record.text("to_space").or(record.text("to_desk")).is_some();
        let stated_to = to.map(Destination::Space).or(is_parked.then_some(Destination::Parked));
        if stated_to.is_none() && (record.filled("to_storey").or(record.filled("to_building"))).is_some() {
            return Err("It names a storey or building to move to, but no room or desk.".to_owned());
        }

        let schedule = schedule_for(importer, record, known_schedule)?;
        let project = importer.edit.project();
        let named_task = record.filled("task").and_then(|name| {
            project
                .tasks
                .iter()
                .find(|t| t.schedule == schedule && identity_key(&t.name) == identity_key(name))
        });
        let date_of = |move_: &Move| move_.date(project);
        let stated_date = record.date("date");
        let all = self.moves_of.get(&(schedule, subject)).into_iter().flatten();
        let is_this_row = |move_: &Move| {
            let is_named = known.as_ref().is_some_and(|known| known.id == move_.id);
            let has_ends = move_.to == stated_to.unwrap_or(Destination::Out)
                && stated_date.is_none_or(|day| day == date_of(move_));
            let waits = move_.stopover.as_ref().is_some_and(|half| Some(half.seat) == to);
            waits || (!move_.is_open() && (is_named || (known.is_none() && has_ends)))
        };
        if let Some(move_) = all.clone().find(|move_| is_this_row(move_)) {
            return Ok(Reading::Settled(move_.id));
        }
        let free = all.filter(|move_| move_.is_open() && !importer.is_claimed(move_.id));
        // The same move is the one on the same day or, if the day was changed, the one to the same place.
        let same_day = free.clone().filter(|move_| stated_date.is_none_or(|date| date == date_of(move_)));
        let same_day = same_day.min_by_key(|move_| (Some(move_.to) != stated_to, move_.number));
        let redated = free.clone().find(|move_| {
            move_.to == stated_to.unwrap_or(Destination::Out)
                && from.is_none_or(|from| move_.from == Some(from))
        });
        let old = known
            .filter(|_| known_schedule == Some(schedule))
            .or(same_day.or(redated.filter(|_| free.count() == 1)).cloned());

        let date = stated_date.flatten().or(named_task
            .and_then(|task| task.period(&project.settings.calendar))
            .map(|period| period.finish)
            .filter(|_| old.is_none() || stated_date.is_none()));
        let date = if stated_date.is_none() { date.or(old.as_ref().and_then(date_of)) } else { date };
        let to = match (stated_to, &old) {
            (Some(to), _) => to,
            (None, Some(old)) if !has_to_column => old.to,
            (None, _) if has_to_column || move_type.is_some() || from.is_some() => Destination::Out,
            (None, _) => return Err("It does not say where the move goes.".to_owned()),
        };
        let kept_from = old.as_ref().filter(|old| old.subject() == subject).map(|old| old.from);
        let swing_seat = old.as_ref().and_then(|old| old.stopover.as_ref()).map(|half| half.seat);
        let from = from
            .filter(|from| Some(*from) != swing_seat)
            .map(Some)
            .or((move_type == Some(MoveType::MoveIn)).then_some(None))
            .or(kept_from);
        let id = match &old {
            Some(old) => old.id,
            // The two legs of a move, taken into another project, become two moves.
            None if known_schedule.is_some() || self.is_second_leg(record, subject, date)? => {
                importer.edit.new_id()
            }
            None => importer.new_id(record)?,
        };
        importer.claim(id, record)?;
        if to == Destination::Out && move_type.is_none() && old.as_ref().is_none_or(|old| old.to != to) {
            importer.report.blank_destinations.push(record.row);
            importer.note(record, "It has no destination, so it is a move out of the building.".to_owned());
        }
        importer.report.schedules.insert(importer.edit.project().name_of(schedule));
        if let Some(MoveType::UserDefined(label)) = move_type.as_ref().filter(|_| old.is_none()) {
            importer.note(
                record,
                format!("“{label}” is not MoveIn, MoveOut or MoveInOut, and is kept as a type of your own."),
            );
        }
        Ok(Reading::Wish(Wish { record, schedule, subject, old, id, date, move_type, from, to }.into()))
    }

    /// Whether an earlier row has this row's id and subject, on another day.
    fn is_second_leg(
        &mut self,
        record: &ImportRow,
        subject: Subject,
        date: Option<Date>,
    ) -> Result<bool, String> {
        Ok(record
            .global_id()?
            .is_some_and(|id| *self.first_legs.entry((id, subject)).or_insert(date) != date))
    }

    /// An item's row if it has a tag, else a person's. `current` is the subject of the line that the row names.
    fn subject(
        &self,
        importer: &Importer<'_>,
        record: &ImportRow,
        current: Option<Subject>,
    ) -> Result<Subject, String> {
        let project = importer.project();
        if let Some(tag) = record.filled("item_tag") {
            let item = self.tags.find(project, tag)?;
            return item.map(Subject::Item).ok_or_else(|| format!("No item has the tag “{tag}”."));
        }
        let staff_id = record.filled("person_id");
        let email = record.filled("email");
        let name = full_name(record);
        if staff_id.is_none() && email.is_none() {
            let is_current =
                |subject: &Subject| name.as_ref().is_none_or(|name| *name == project.name_of(*subject));
            if let Some(subject) =
                current.filter(|_| name.is_none() || record.filled("global_id").is_some()).filter(is_current)
            {
                return Ok(subject);
            }
        }
        self.roster
            .find(project, staff_id, email, name.as_deref())
            .map(Subject::Person)
            .map_err(LookupError::into_reason)
    }

    fn end(
        &self,
        importer: &mut Importer<'_>,
        record: &ImportRow,
        prefix: &str,
        current: Option<SpaceId>,
    ) -> Result<Option<SpaceId>, String> {
        let place = Place::of(record, prefix);
        if place.is_blank() {
            return Ok(None);
        }
        let found = importer
            .places
            .find(importer.edit.project(), &place, current)
            .map_err(LookupError::into_reason)?;
        Ok(Some(importer.noted(record, found)))
    }

    fn task_of(&mut self, importer: &mut Importer<'_>, wish: &Wish<'_>, from: Option<SpaceId>) -> TaskId {
        let project = importer.edit.project();
        let name = wish.record.filled("task");
        let fits = |task: &&Task| {
            let type_fits = wish
                .move_type
                .as_ref()
                .map_or_else(|| task.move_type.admits(from, wish.to), |given| *given == task.move_type);
            let keeps_its_task =
                wish.old.as_ref().is_some_and(|old| old.task == task.id && old.own_date().is_some());
            task.schedule == wish.schedule
                && (task.date == wish.date || keeps_its_task)
                && type_fits
                && task.side.is_none()
        };
        // A name that was taken has been given a number.
        let is_called = |task: &&Task| {
            name.is_none_or(|name| {
                identity_key(&task.name).strip_prefix(&identity_key(name)).is_some_and(|rest| {
                    rest.is_empty() || (rest.starts_with(' ') && rest.trim().parse::<u32>().is_ok())
                })
            })
        };
        let is_named = |task: &&Task| name.is_some_and(|name| identity_key(&task.name) == identity_key(name));
        let named = project.tasks.iter().filter(fits).find(is_named);
        let current = wish.old.as_ref().and_then(|old| project.get(old.task)).filter(fits).filter(is_called);
        if let Some(task) = named.or(current) {
            return task.id;
        }
        let move_type = wish.move_type.clone().or(MoveType::of(from, wish.to)).unwrap_or(MoveType::MoveOut);
        // A task that a sheet of tasks brought in becomes a task with moves when the first of them names it.
        let is_waiting =
            |task: &&Task| task.schedule == wish.schedule && task.side.is_some() && is_named(task);
        let ends_that_day = |task: &&Task| {
            task.period(&project.settings.calendar).is_none_or(|days| Some(days.finish) == wish.date)
        };
        let waiting = project.tasks.iter().filter(is_waiting).find(ends_that_day).map(|task| task.id);
        if let Some(task) = waiting {
            importer.edit.change([task], |task| {
                task.side = None;
                task.date = wish.date;
                task.days = task.days.max(1);
                task.move_type = move_type.clone();
            });
            return task;
        }
        let wanted = (wish.schedule, identity_key(name.unwrap_or_default()), wish.date, move_type.clone());
        *self.tasks.entry(wanted).or_insert_with(|| match name {
            Some(name) => importer.edit.add_task(wish.schedule, name, move_type, wish.date),
            None => importer.edit.task_for(wish.schedule, &move_type, wish.date),
        })
    }
}

/// The schedule that was asked for, else the row's, else that of the move it changes, else the only one.
pub(super) fn schedule_for(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    current: Option<ScheduleId>,
) -> Result<ScheduleId, String> {
    let options = importer.options;
    let name = options.schedule.as_deref().or(record.filled("schedule"));
    let schedules: Vec<_> =
        importer.project().schedules.iter().map(|schedule| (schedule.id, schedule.name.clone())).collect();
    let found = match (name, &schedules[..]) {
        (Some(name), _) => {
            schedules.iter().find(|(_, other)| identity_key(other) == identity_key(name)).map(|(id, _)| *id)
        }
        _ if current.is_some() || options.viewed_schedule.is_some() => current.or(options.viewed_schedule),
        (None, []) => None,
        (None, [(only, _)]) => Some(*only),
        (None, several) => {
            let names = alternatives(several.iter().map(|(_, name)| format!("“{name}”")));
            return Err(format!("It does not say which schedule it belongs to: {names}."));
        }
    };
    found.map_or_else(
        || importer.edit.add_schedule(name.unwrap_or("Imported moves")).map_err(|refusal| refusal.0),
        Ok,
    )
}
