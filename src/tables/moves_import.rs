//! Reading a move matrix: each row is understood first, then the rows are planned date by date.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::column::GLOBAL_ID;
use super::field::{Checked, set_fields};
use super::import::{ImportRow, Importer, LookupError, Place, Roster};
use super::items_import::TagIndex;
use super::location::PlaceColumns;
use super::move_rows::{called_off, departure_named, move_type_named, one_subject_a_row, says_no_move};
use super::moves::{
    COLUMNS, DATE, DEPARTURE, DISPOSITION, FROM, ITEM_TAG, MOVE_TYPE, NUMBER, PARKED, SCHEDULE, TASK, TO,
};
use super::people::{EMAIL, PERSON_ID};
use super::people_matching::full_name;
use crate::edit::MoveRequest;
use crate::model::{
    Departure, Destination, Disposition, GlobalId, Move, MoveId, MoveType, Object, Progress, ScheduleId,
    ScheduleStatus, SpaceId, Subject, Task, TaskId,
};
use crate::moves::Placement;
use crate::projection::State;
use crate::text::identity_key;

/// The move that a row asks for.
struct WantedMove<'a> {
    row: &'a ImportRow,
    schedule: ScheduleId,
    subject: Subject,
    /// The move that the row changes, if it does not add one.
    old: Option<Move>,
    id: MoveId,
    date: Option<Date>,
    move_type: Option<MoveType>,
    /// The origin. The outer `None` means wherever the subject is when the step comes.
    from: Option<Option<SpaceId>>,
    to: Destination,
}

impl WantedMove<'_> {
    /// Says so if the row starts from a place where its subject is not on that day.
    fn wrong_origin(&self, state: State<'_>) -> Option<String> {
        let (project, from, at) = (state.project(), self.from??, state.space_of(self.subject)?);
        let is_there = project.ancestry(at).contains(&from) || state.room_of(from) == at;
        let [name, at, from] = [project.name_of(self.subject), state.number(at), state.number(from)];
        (!is_there && self.old.is_none()).then(|| format!("{name} is at {at} then, and not at {from}."))
    }
}

enum Reading<'a> {
    Plan(Box<WantedMove<'a>>),
    /// The row is a leg to a swing seat, or a move that is over, so it changes no plan.
    Settled(MoveId),
    /// The row says that this move is not to happen.
    CalledOff(MoveId),
    /// The row asks for no move.
    Skipped,
}

struct MoveReader {
    roster: Roster,
    tags: TagIndex,
    moves_of: FxHashMap<(ScheduleId, Subject), Vec<Move>>,
    numbered: FxHashMap<u32, Move>,
    /// The date in the first row that had each global_id and subject.
    first_legs: FxHashMap<(GlobalId, Subject), Option<Date>>,
    /// The tasks that rows have been given, by schedule, name, date and type.
    tasks: FxHashMap<(ScheduleId, String, Option<Date>, MoveType), TaskId>,
    /// The schedules that the rows are about.
    schedules: FxHashSet<ScheduleId>,
}

pub(super) fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let project = importer.project();
    let mut reader = MoveReader {
        roster: Roster::of(project),
        tags: TagIndex::of(project),
        moves_of: FxHashMap::default(),
        numbered: project.moves.iter().map(|move_| (move_.number, move_.clone())).collect(),
        tasks: FxHashMap::default(),
        first_legs: FxHashMap::default(),
        schedules: FxHashSet::default(),
    };
    for (move_, task) in project.moves.iter().filter_map(|move_| Some((move_, project.get(move_.task)?))) {
        reader.moves_of.entry((task.schedule, move_.subject())).or_default().push(move_.clone());
    }
    let mut wanted_moves: Vec<WantedMove<'_>> = Vec::new();
    let rows = one_subject_a_row(importer, rows, &reader.roster, &reader.tags);
    let mut settled = FxHashSet::default();
    for row in &rows {
        match importer.attempt(row, |importer| reader.understand(importer, row)) {
            Some(Reading::Plan(wanted)) => wanted_moves.push(*wanted),
            Some(Reading::Settled(move_)) => {
                settled.insert(move_);
                finish(importer, row, move_);
            }
            Some(Reading::CalledOff(move_)) => {
                importer.edit.cancel(&[move_], &[]);
                finish(importer, row, move_);
            }
            Some(Reading::Skipped) | None => {}
        }
    }
    if !importer.options.is_typed {
        let moves_again = wanted_moves.iter().any(|wanted| {
            reader
                .moves_of
                .get(&(wanted.schedule, wanted.subject))
                .is_some_and(|moves| moves.iter().any(Move::is_open))
        });
        settle_unlisted(importer, &reader.schedules, &settled, moves_again);
    }
    redate_whole_tasks(importer, &wanted_moves);
    for wanted in wanted_moves.iter().filter(|wanted| {
        wanted.old.as_ref().and_then(Move::own_date).is_some_and(|day| Some(day) != wanted.date)
    }) {
        importer.edit.redate_moves(&[wanted.id], wanted.date);
    }

    // A number that was ever given out is not given again, so only higher ones can be taken from the sheet.
    let last = importer.project().last_move_number;
    let asked = |wanted: &WantedMove<'_>| {
        wanted.row.count(NUMBER).flatten().filter(|number| wanted.old.is_none() && *number > last)
    };
    importer.edit.reserve_move_numbers(wanted_moves.iter().filter_map(asked).max().unwrap_or(last));
    let mut used = FxHashSet::default();

    let mut steps: BTreeMap<_, Vec<&WantedMove<'_>>> = BTreeMap::new();
    for wanted in &wanted_moves {
        steps.entry((wanted.date.is_none(), wanted.date, wanted.schedule)).or_default().push(wanted);
    }
    for ((_, date, schedule), wanted_moves) in steps {
        let is_foreign = !importer.layout.has_own_headers();
        let projection = wanted_moves
            .iter()
            .any(|wanted| wanted.from.is_none() || is_foreign)
            .then(|| importer.edit.projection(Some(schedule)));
        let mut requests = Vec::new();
        let mut subjects = FxHashSet::default();
        for wanted in &wanted_moves {
            if !subjects.insert(wanted.subject) {
                let name = importer.project().name_of(wanted.subject);
                importer.warn(wanted.row, format!("{name} has an earlier row for the same day."));
            } else if let Some(doubt) =
                projection.as_ref().filter(|_| is_foreign).and_then(|it| wanted.wrong_origin(it.before(date)))
            {
                importer.warn(wanted.row, doubt);
            }
            let from =
                wanted.from.unwrap_or_else(|| projection.as_ref()?.before(date).space_of(wanted.subject));
            let task = reader.task_of(importer, wanted, from);
            let number = asked(wanted).filter(|number| used.insert(*number));
            if let (None, None, Some(taken)) = (&wanted.old, number, wanted.row.count(NUMBER).flatten()) {
                importer.note(
                    wanted.row,
                    format!("Move number {taken} has been used before, so this move gets a new one."),
                );
            }
            if wanted.old.as_ref().is_none_or(|old| {
                (old.subject(), old.from, old.to, old.task) != (wanted.subject, from, wanted.to, task)
            }) {
                let placement = Placement::new(wanted.subject, wanted.to);
                requests.push(MoveRequest {
                    placement,
                    may_refit: false,
                    is_precise: false,
                    from: Some(from),
                    task: Some(task),
                    move_id: Some(wanted.id),
                    number,
                });
            }
        }
        if !requests.is_empty() {
            importer.edit.plan_step(schedule, date, &requests);
        }
        for wanted in wanted_moves {
            finish(importer, wanted.row, wanted.id);
        }
    }
}

/// Reports the planned moves that the sheet lacks or, if it replaces them, drops them. Those of a schedule that has been
/// approved are cancelled, so that they stay on record.
fn settle_unlisted(
    importer: &mut Importer<'_>,
    schedules: &FxHashSet<ScheduleId>,
    settled: &FxHashSet<MoveId>,
    moves_again: bool,
) {
    let project = importer.project().clone();
    let schedule_of =
        |move_: &Move| project.get(project.get(move_.task)?.schedule).filter(|it| schedules.contains(&it.id));
    let is_unlisted = |move_: &&Move| {
        move_.is_open()
            && move_.with.is_none()
            && schedule_of(move_).is_some()
            && !importer.is_claimed(move_.id)
            && !settled.contains(&move_.id)
    };
    let mut unlisted: Vec<&Move> = project.moves.iter().filter(is_unlisted).collect();
    unlisted.sort_by_key(|move_| move_.number);
    importer.report.unlisted_moves = unlisted
        .iter()
        .map(|move_| format!("move {} ({})", move_.number, project.name_of(move_.subject())))
        .collect();
    if !importer.options.replaces_moves || importer.report.refused().next().is_some() {
        importer.report.may_be_a_revision = moves_again && !unlisted.is_empty();
        return;
    }
    let is_draft =
        |move_: &&Move| schedule_of(move_).is_some_and(|schedule| schedule.status == ScheduleStatus::Draft);
    let (drafts, approved): (Vec<&Move>, Vec<&Move>) = unlisted.into_iter().partition(is_draft);
    importer.edit.cancel(&approved.iter().map(|move_| move_.id).collect::<Vec<_>>(), &[]);
    importer.edit.remove_moves(&drafts.iter().map(|move_| move_.id).collect::<Vec<_>>());
}

/// Where every row of a task gives it one new date, the task is redated rather than its moves.
fn redate_whole_tasks(importer: &mut Importer<'_>, wanted_moves: &[WantedMove<'_>]) {
    let mut dates: FxHashMap<TaskId, Vec<Option<Date>>> = FxHashMap::default();
    for wanted in wanted_moves {
        if let Some(old) = wanted.old.as_ref().filter(|old| old.own_date().is_none()) {
            dates.entry(old.task).or_default().push(wanted.date);
        }
    }
    let listed: FxHashSet<MoveId> = wanted_moves.iter().map(|wanted| wanted.id).collect();
    for move_ in
        importer.project().moves.iter().filter(|move_| move_.with.is_none() && !listed.contains(&move_.id))
    {
        dates.remove(&move_.task);
    }
    for (task, mut dates) in dates {
        dates.dedup();
        if let [date] = dates[..] {
            // If the task keeps its date, each move is put into a task of the new date later.
            _ = importer.edit.update([task], |task| task.date = date);
        }
    }
}

/// Calls the setters on a move that has been planned, and accepts its row.
fn finish(importer: &mut Importer<'_>, row: &ImportRow, id: MoveId) {
    importer.each([row], |importer, row| {
        if let Some(mut move_) = importer.project().get(id).cloned() {
            set_fields(COLUMNS, &[], &mut move_, importer, row, &mut ())?;
            importer.save(move_)?;
        }
        Ok(id)
    });
}

impl MoveReader {
    /// Works out which move a row means and what it asks for, without planning anything yet.
    fn understand<'r>(&mut self, importer: &mut Importer<'_>, row: &'r ImportRow) -> Checked<Reading<'r>> {
        row.choice::<Disposition>(DISPOSITION)?;
        row.choice::<Departure>(DEPARTURE)?;
        let project = importer.edit.project();
        let by_id = importer.by_global_id::<Move>(row)?.and_then(|id| project.get(id));
        let by_number = row.count(NUMBER).flatten().and_then(|number| self.numbered.get(&number));
        let named = self.subject(importer, row, by_id.or(by_number).map(Move::subject))?;
        let known =
            by_id.or(by_number.filter(|move_| Object::from(move_.subject()) == named.into())).cloned();
        let schedule_of = |move_: &Move| importer.before.project.get(move_.task).map(|task| task.schedule);
        let known_schedule = known.as_ref().and_then(schedule_of);

        let move_type = row.filled(MOVE_TYPE).map(move_type_named);
        let from = self.space_at(importer, row, &FROM, known.as_ref().and_then(|move_| move_.from))?;
        let subject = known
            .as_ref()
            .map(Move::subject)
            .filter(|known| known.person().is_some() && known.person() == named.person());
        let subject = subject.unwrap_or_else(|| self.sitter(importer, named, from));
        let destination = row.filled(TO.space).or(row.filled(TO.desk));
        let is_parked = matches!(destination, Some(PARKED | "Not decided"));
        let goes_out =
            destination.is_some_and(|text| departure_named(text).is_some() || text.starts_with("Out: "));
        let to = match self.space_at(importer, row, &TO, known.as_ref().and_then(|move_| move_.to.space())) {
            Err(_) if destination.is_some_and(says_no_move) => {
                importer.note(row, "Skipped, since they stay.".to_owned());
                return Ok(Reading::Skipped);
            }
            Err(_) if is_parked || goes_out || called_off(row).is_some() => None,
            found => found?,
        };
        let has_to_column = row.has(TO.space) || row.has(TO.desk);
        let stated_to = to.map(Destination::Space).or(is_parked.then_some(Destination::Parked));
        if stated_to.is_none() && (row.filled(TO.storey).or(row.filled(TO.building))).is_some() {
            return Err("It names a storey or building to move to, but no room or desk.".to_owned());
        }

        let schedule = importer.schedule_or_new(row.filled(SCHEDULE), known_schedule)?;
        self.schedules.insert(schedule);
        let project = importer.edit.project();
        let named_task = row.filled(TASK).and_then(|name| {
            project
                .tasks
                .iter()
                .find(|task| task.schedule == schedule && identity_key(&task.name) == identity_key(name))
        });
        let date_of = |move_: &Move| move_.date(project);
        let stated_date = row.date(DATE);
        let all = self.moves_of.get(&(schedule, subject)).into_iter().flatten();
        let is_this_row = |move_: &Move| {
            let is_named = known.as_ref().is_some_and(|known| known.id == move_.id);
            let has_ends = move_.to == stated_to.unwrap_or(Destination::Out)
                && stated_date.is_none_or(|day| day == date_of(move_));
            let waits = move_.stopover.as_ref().is_some_and(|half| Some(half.seat) == to);
            waits || (!move_.is_open() && (is_named || (known.is_none() && has_ends)))
        };
        // Someone else's sheet may bring back a move that was cancelled.
        let is_wanted_again = |move_: &Move| {
            move_.progress == Progress::Cancelled && known.is_none() && called_off(row).is_none()
        };
        if let Some(move_) = all.clone().find(|move_| is_this_row(move_) && !is_wanted_again(move_)) {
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
            .or(same_day.or(redated.filter(|_| free.clone().count() == 1)).cloned())
            .or(free.clone().find(|_| importer.options.replaces_moves).cloned());
        if let Some(status) = called_off(row) {
            let only = free.clone().find(|_| stated_to.is_none() && free.clone().count() == 1).cloned();
            let Some(old) = old.or(only).filter(|old| stated_to.is_none_or(|to| to == old.to)) else {
                importer.note(row, format!("Skipped and not planned, since its status is “{status}”."));
                return Ok(Reading::Skipped);
            };
            importer.claim(old.id, row)?;
            return Ok(Reading::CalledOff(old.id));
        }
        // A list of where everyone is to sit also has those who stay.
        let is_seating_list = [TO.space.key, TO.desk.key]
            .iter()
            .any(|key| importer.layout.position(key).is_some_and(|at| importer.layout.guessed.contains(&at)));
        let is_there = importer
            .before
            .present()
            .space_of(subject)
            .zip(to)
            .is_some_and(|(at, to)| project.ancestry(at).contains(&to));
        if is_seating_list && is_there && free.count() == 0 {
            importer.note(row, "Skipped, since they are there already.".to_owned());
            return Ok(Reading::Skipped);
        }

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
            None if known_schedule.is_some() || self.is_second_leg(row, subject, date)? => {
                importer.edit.new_id()
            }
            None => importer.new_id(row)?,
        };
        importer.claim(id, row)?;
        if to == Destination::Out
            && move_type.is_none()
            && !goes_out
            && old.as_ref().is_none_or(|old| old.to != to)
        {
            importer.report.blank_destinations.push(row.number);
            importer.note(row, "It has no destination, so it is a move out of the building.".to_owned());
        }
        importer.report.schedules.insert(importer.edit.project().name_of(schedule));
        if let Some(MoveType::UserDefined(label)) = move_type.as_ref().filter(|_| old.is_none()) {
            importer.note(
                row,
                format!("“{label}” is not MoveIn, MoveOut or MoveInOut, and is kept as a type of your own."),
            );
        }
        Ok(Reading::Plan(WantedMove { row, schedule, subject, old, id, date, move_type, from, to }.into()))
    }

    /// Returns a person as the holder of the seat that the move starts from, now or after an earlier move.
    fn sitter(&self, importer: &Importer<'_>, subject: Subject, from: Option<SpaceId>) -> Subject {
        let person = subject
            .person()
            .and_then(|id| importer.project().get(id))
            .filter(|it| !it.other_seats.is_empty());
        let Some((person, from)) = person.zip(from) else { return subject };
        let mut planned = self.moves_of.iter().filter(|((_, sitter), _)| sitter.person() == Some(person.id));
        let arrives = planned
            .find(|(_, moves)| moves.iter().any(|move_| move_.is_open() && move_.to.space() == Some(from)));
        arrives
            .map_or_else(|| importer.before.present().sitter_in(person.id, from), |((_, sitter), _)| *sitter)
    }

    /// Returns whether an earlier row has this row's id and subject, on another day.
    fn is_second_leg(&mut self, row: &ImportRow, subject: Subject, date: Option<Date>) -> Checked<bool> {
        Ok(row.global_id()?.is_some_and(|id| *self.first_legs.entry((id, subject)).or_insert(date) != date))
    }

    /// Returns the row's item if it has a tag, and otherwise its person. `current` is the subject of the move that the
    /// row names by its number or global_id.
    fn subject(
        &self,
        importer: &Importer<'_>,
        row: &ImportRow,
        current: Option<Subject>,
    ) -> Checked<Subject> {
        let project = importer.project();
        if let Some(tag) = row.filled(ITEM_TAG) {
            let item = self.tags.find(project, tag)?;
            return item.map(Subject::Item).ok_or_else(|| format!("No item has the tag “{tag}”."));
        }
        let staff_id = row.filled(PERSON_ID);
        let email = row.filled(EMAIL);
        let name = full_name(row);
        if staff_id.is_none() && email.is_none() {
            let is_current =
                |subject: &Subject| name.as_ref().is_none_or(|name| *name == project.name_of(*subject));
            if let Some(subject) =
                current.filter(|_| name.is_none() || row.filled(GLOBAL_ID).is_some()).filter(is_current)
            {
                return Ok(subject);
            }
        }
        self.roster
            .find(project, staff_id, email, name.as_deref())
            .map(Subject::Person)
            .map_err(LookupError::into_reason)
    }

    /// Returns the space at one end of the move, or `None` if the row names none.
    fn space_at(
        &self,
        importer: &mut Importer<'_>,
        row: &ImportRow,
        columns: &PlaceColumns,
        current: Option<SpaceId>,
    ) -> Checked<Option<SpaceId>> {
        let place = Place::of(row, columns);
        if place.is_blank() {
            return Ok(None);
        }
        let found = importer
            .places
            .find(importer.edit.project(), &place, current)
            .map_err(LookupError::into_reason)?;
        Ok(Some(importer.noted(row, found)))
    }

    /// Returns the task that the move belongs in, which is added if none fits.
    fn task_of(
        &mut self,
        importer: &mut Importer<'_>,
        wanted: &WantedMove<'_>,
        from: Option<SpaceId>,
    ) -> TaskId {
        let project = importer.edit.project();
        let name = wanted.row.filled(TASK);
        let fits = |task: &&Task| {
            let type_fits = wanted
                .move_type
                .as_ref()
                .map_or_else(|| task.move_type.admits(from, wanted.to), |given| *given == task.move_type);
            let keeps_its_task =
                wanted.old.as_ref().is_some_and(|old| old.task == task.id && old.own_date().is_some());
            task.schedule == wanted.schedule
                && (task.date == wanted.date || keeps_its_task)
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
        let current =
            wanted.old.as_ref().and_then(|old| project.get(old.task)).filter(fits).filter(is_called);
        if let Some(task) = named.or(current) {
            return task.id;
        }
        let move_type =
            wanted.move_type.clone().or(MoveType::of(from, wanted.to)).unwrap_or(MoveType::MoveOut);
        // A task that a sheet of tasks brought in becomes a task with moves when the first of them names it.
        let is_waiting =
            |task: &&Task| task.schedule == wanted.schedule && task.side.is_some() && is_named(task);
        let ends_that_day = |task: &&Task| {
            task.period(&project.settings.calendar).is_none_or(|days| Some(days.finish) == wanted.date)
        };
        let waiting = project.tasks.iter().filter(is_waiting).find(ends_that_day).map(|task| task.id);
        let take_over = |task: &mut Task| {
            task.side = None;
            task.date = wanted.date;
            task.days = task.days.max(1);
            task.move_type = move_type.clone();
        };
        if let Some(task) = waiting
            && importer.edit.update([task], take_over).is_ok()
        {
            return task;
        }
        let key = (wanted.schedule, identity_key(name.unwrap_or_default()), wanted.date, move_type.clone());
        *self.tasks.entry(key).or_insert_with(|| match name {
            Some(name) => importer.edit.add_task(wanted.schedule, name, move_type, wanted.date),
            None => importer.edit.task_for(wanted.schedule, &move_type, wanted.date),
        })
    }
}
