//! A schedule as jobs that leave and take seats.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::{Claim, Loads, Pool};
use super::windows::{self, Gate, Window};
use crate::model::{DepartmentId, Destination, Line, Sequencing, SpaceId, Subject, Weekdays};
use crate::projection::{Projection, State};
use crate::text::counted;

/// A line with those that go along with it.
#[derive(Clone)]
pub struct Job<'a> {
    pub line: &'a Line,
    pub followers: Vec<&'a Line>,
    pub step: usize,
    /// The jobs of other schedules keep their dates, and take none of the crew's time.
    pub is_own: bool,
    pub weight: usize,
    pub team: Option<DepartmentId>,
    pub leaves: Vec<Claim>,
    pub takes: Vec<Claim>,
    pub window: Window,
    /// Jobs that must be done by the end of the same day, whatever the seats allow.
    pub needs: Vec<usize>,
    pub to_swing_seat: Option<SpaceId>,
}

impl<'a> Job<'a> {
    pub fn lines(&self) -> impl Iterator<Item = &'a Line> + '_ {
        std::iter::once(self.line).chain(self.followers.iter().copied())
    }
}

pub struct Problem<'a> {
    pub projection: &'a Projection,
    pub settings: &'a Sequencing,
    pub per_wave: usize,
    pub jobs: Vec<Job<'a>>,
    pub gates: Vec<Gate>,
    pub loads: Loads,
    pools: FxHashMap<SpaceId, Option<usize>>,
    /// The spaces that someone is ever directly in. Any other room is never fuller than its desks allow.
    sat_in: FxHashSet<SpaceId>,
}

impl<'a> Problem<'a> {
    pub fn new(projection: &'a Projection, settings: &'a Sequencing) -> Result<Self, String> {
        check_lines(projection)?;
        let arrivals = projection.lines().filter(|(_, line)| line.subject().person().is_some());
        let sat_in = projection.project.people.iter().filter_map(|person| person.space);
        let mut problem = Self {
            projection,
            settings,
            per_wave: settings.per_wave as usize,
            jobs: Vec::new(),
            gates: Vec::new(),
            loads: Loads::default(),
            pools: FxHashMap::default(),
            sat_in: sat_in.chain(arrivals.filter_map(|(_, line)| line.to.space())).collect(),
        };
        for (step, line) in projection.lines().filter(|(step, line)| !projection.follows(*step, line)) {
            let job = problem.job(step, line);
            problem.jobs.push(job);
        }
        problem.check_the_end()?;
        problem.keep_desks_in_order();
        problem.let_visitors_go_first();
        windows::constrain(&mut problem);
        Ok(problem)
    }

    /// None where the number of seats is not known.
    fn pool(&mut self, space: SpaceId) -> Option<usize> {
        let present = self.projection.present();
        *self.pools.entry(space).or_insert_with(|| {
            // Whoever takes a workstation that is yet to come waits for its desk.
            let counted_at = if present.is_away(space) { self.projection.through(None) } else { present };
            let seats = i64::from(counted_at.capacity(space)?);
            let people = present.people_in(space);
            let on = |day| people.iter().filter(|person| present.weekdays(**person).has(day)).count() as i64;
            self.loads.pools.push(Pool::new(Some(space), std::array::from_fn(|day| seats - on(day))));
            Some(self.loads.pools.len() - 1)
        })
    }

    /// What sitting in `space` takes: a seat there, and one in each room around it that could fill up by itself.
    pub fn claims(&mut self, state: State<'_>, space: SpaceId, days: Weekdays) -> Vec<Claim> {
        let parent = state.space(space).and_then(|space| space.parent);
        let mut spaces = parent.map(|parent| state.project().ancestry(parent)).unwrap_or_default();
        spaces.retain(|around| *around != space && self.sat_in.contains(around));
        spaces.insert(0, space);
        spaces.into_iter().filter_map(|space| Some(Claim { pool: self.pool(space)?, days })).collect()
    }

    /// The seats that a subject uses in `state` or, for a desk, those that it adds to its room.
    fn seats_of(&mut self, state: State<'_>, subject: Subject) -> Vec<Claim> {
        let Some(space) = state.space_of(subject) else { return Vec::new() };
        match subject {
            Subject::Person(person) => self.claims(state, space, state.weekdays(person)),
            Subject::Item(desk) => {
                let seats = state.seat_of_desk(desk).and_then(|seat| state.seats(seat)).unwrap_or(0);
                let room = Some(state.room_of(space)).filter(|room| seats > 0 && self.sat_in.contains(room));
                let claims = room.map(|room| self.claims(state, room, Weekdays::ALL));
                claims.unwrap_or_default().repeat(seats.min(100) as usize)
            }
        }
    }

    fn job(&mut self, step: usize, line: &'a Line) -> Job<'a> {
        let projection = self.projection;
        let is_own = projection.owns(line);
        let followers = projection.followers(step, line);
        let mut leaves = Vec::new();
        let mut takes = Vec::new();
        for subject in std::iter::once(line).chain(followers.iter().copied()).map(Line::subject) {
            let old = self.seats_of(projection.before_step(step), subject);
            let new = self.seats_of(projection.after_step(step), subject);
            let (freed, used) = if subject.person().is_some() { (old, new) } else { (new, old) };
            leaves.extend(freed);
            takes.extend(used);
        }
        takes.retain(|claim| {
            leaves.iter().position(|left| left == claim).map(|at| leaves.remove(at)).is_none()
        });

        let riders = followers.iter().filter_map(|line| line.subject().person());
        let person = line.subject().person().or(riders.clone().next());
        let date = projection.steps[step].date;
        Job {
            line,
            step,
            is_own,
            weight: if is_own { (1 + riders.count()).min(self.per_wave) } else { 0 },
            team: person.and_then(|person| projection.project.get(person)?.department).filter(|_| is_own),
            leaves,
            takes,
            window: match (is_own, line.pinned) {
                (true, None) => Window::ANY,
                (true, Some(date)) => Window::on(date),
                (false, _) => date.map_or(Window { earliest: Date::MAX, ..Window::ANY }, Window::on),
            },
            followers,
            needs: Vec::new(),
            to_swing_seat: None,
        }
    }

    /// No order helps a space that is too full once everyone has moved.
    fn check_the_end(&mut self) -> Result<(), String> {
        for job in &self.jobs {
            self.loads.shift(&job.leaves, &job.takes, 1);
        }
        let is_short = |claim: &&Claim| self.loads.short_days(**claim, 0).is_some();
        let short: Vec<(usize, bool)> = (self.jobs.iter())
            .flat_map(|job| job.takes.iter().filter(is_short).map(|claim| (claim.pool, job.is_own)))
            .collect();
        for job in &self.jobs {
            self.loads.shift(&job.leaves, &job.takes, -1);
        }

        let end = self.projection.through(None);
        for (pool, is_own) in short {
            let Some(space) = self.loads.pools[pool].space else { continue };
            let heads = end.peak(&end.people_in(space)).1;
            if let Some(seats) = end.capacity(space).filter(|seats| is_own && heads > *seats) {
                return Err(format!(
                    "{} ends up with {} for {}, in whatever order they move. Give someone another place first.",
                    end.place_label(space),
                    counted(seats as usize, "seat", "seats"),
                    counted(heads as usize, "person", "people"),
                ));
            }
            // The fault is another schedule's, or the room's seats are counted in another way by then.
            self.loads.pools[pool] = Pool::new(Some(space), [i64::from(u32::MAX); 7]);
        }
        Ok(())
    }

    /// Whoever comes to a desk that moves finds it where they were planned to, and likewise whoever leaves it.
    fn keep_desks_in_order(&mut self) {
        let mut desk_jobs: FxHashMap<SpaceId, Vec<usize>> = FxHashMap::default();
        for (index, job) in self.jobs.iter().enumerate() {
            let seats =
                job.lines().filter_map(|line| self.projection.present().seat_of_desk(line.subject().item()?));
            for seat in seats {
                desk_jobs.entry(seat).or_default().push(index);
            }
        }
        let mut needs = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            for (seat, is_arrival) in [(job.line.from, false), (job.line.to.space(), true)] {
                let desks = seat.and_then(|seat| desk_jobs.get(&seat)).into_iter().flatten();
                for desk in desks.copied().filter(|desk| *desk != index) {
                    let is_desk_first = self.jobs[desk].step < job.step + usize::from(is_arrival);
                    needs.push(if is_desk_first { (index, desk) } else { (desk, index) });
                }
            }
        }
        for (job, needed) in needs {
            self.jobs[job].needs.push(needed);
        }
    }

    /// Someone who only stays for a while must get their seat before whoever comes to stay takes it for good.
    fn let_visitors_go_first(&mut self) {
        let moves_on =
            |job: &Job<'_>| self.projection.lines_of(job.line.subject()).any(|(at, _)| at > job.step);
        let mut visitors: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (index, job) in self.jobs.iter().enumerate().filter(|(_, job)| moves_on(job)) {
            for claim in &job.takes {
                visitors.entry(claim.pool).or_default().push(index);
            }
        }
        let mut needs = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            for (claim, visitors) in
                job.takes.iter().filter_map(|claim| Some((claim, visitors.get(&claim.pool)?)))
            {
                let space = self.loads.pools[claim.pool].space;
                let is_single = space.and_then(|space| self.projection.present().seats(space)) == Some(1);
                let shuts_out = is_single && !moves_on(job);
                let goes_first = |visitor: &&usize| {
                    let visitor = &self.jobs[**visitor];
                    let meets = visitor
                        .takes
                        .iter()
                        .any(|their| their.pool == claim.pool && their.days.meets(claim.days));
                    meets && (shuts_out || visitor.step < job.step)
                };
                needs.extend(visitors.iter().filter(goes_first).map(|visitor| (index, *visitor)));
            }
        }
        for (job, needed) in needs {
            self.jobs[job].needs.push(needed);
        }
    }
}

/// Refuses the faults that no order of the moves would mend.
fn check_lines(projection: &Projection) -> Result<(), String> {
    if projection.own_lines().next().is_none() {
        return Err("The schedule has no moves left to put in waves.".to_owned());
    }
    for (step, line) in projection.own_lines() {
        let name = || projection.project.name_of(line.subject());
        if line.to == Destination::Parked {
            return Err(format!("{} is still parked. Give them a place first.", name()));
        }
        if projection.lines_of(line.subject()).filter(|(at, _)| *at == step).count() > 1 {
            return Err(format!("{} has two moves on one day. Remove one, or give it a later date.", name()));
        }
    }
    Ok(())
}
