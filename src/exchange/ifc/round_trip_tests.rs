//! Tests that a project written as IFC reads back the same.

use super::{read, write};
use crate::edit::Edit;
use crate::exchange::ReadProgress;
use crate::fixtures::{Office, march};
use crate::model::*;
use crate::projection::Moment;

pub fn imported(into: Project, text: &str) -> Project {
    let mut edit = Edit::new(into);
    edit.add_building_model(&read(text.into(), "file", &ReadProgress::default()).unwrap().model);
    edit.finish()
}

#[track_caller]
pub fn assert_same(read: &Project, written: &Project) {
    let [read, written] = [read, written].map(|project| crate::store::to_text(project).unwrap());
    for (read, written) in read.lines().zip(written.lines()) {
        assert_eq!(read, written);
    }
    assert_eq!(read.len(), written.len());
}

/// Hides the Moveday property sets, so that the file reads like another program's.
pub fn without_own_sets(text: &str) -> String {
    text.replace("'Moveday", "'Other")
}

#[test]
fn the_sample_comes_back_whole_and_changes_nothing_where_it_came_from() {
    let project = crate::sample::sample(march(1)).unwrap();
    let text = write(&project, march(1));
    assert_same(&imported(Project::default(), &text), &project);
    assert_same(&imported(project.clone(), &text), &project);
}

#[test]
fn any_text_stays_text() {
    let mut office = Office::new();
    office.edit.update_settings(|settings| settings.name = "Zoë's".to_owned()).unwrap();
    let nasty = ["O'Brien \\X2\\00E9\\X0\\ \\", "');#1=IFCWALL(/* 王 😀 é\nENDSEC;", &"é".repeat(300)];
    for (name, text) in ["Ann", "Bob", "Cat"].into_iter().zip(nasty) {
        office.edit.change_unchecked([office.person(name)], |person| {
            person.name = text.to_owned();
            person.company = text.to_owned();
        });
    }
    let text = write(office.project(), march(1));
    assert!(text.is_ascii());
    assert_same(&imported(Project::default(), &text), office.project());
}

#[test]
fn what_another_program_changes_in_the_standard_attributes_counts() {
    let office = Office::new();
    let text = write(office.project(), march(1))
        .replace("'2.02'", "'2.20'")
        .replace("IFCCARTESIANPOINT((5.,5.))", "IFCCARTESIANPOINT((5.,7.))");
    let room = imported(Project::default(), &text).get(office.space("2.02")).cloned().unwrap();
    assert_eq!((room.number.as_str(), room.area_m2()), ("2.20", Some(30.0)));
}

#[test]
fn the_standard_entities_alone_say_who_goes_where_and_what_is_owned_and_ordered() {
    let project = crate::sample::sample(march(1)).unwrap();
    let back = imported(Project::default(), &without_own_sets(&write(&project, march(1))));
    let exists = |space: Option<SpaceId>| space.is_none_or(|space| !project.get(space).unwrap().is_retired);
    for move_ in project
        .moves
        .iter()
        .filter(|move_| exists(move_.from) && exists(move_.to.space()) && move_.to != Destination::Parked)
    {
        let facts = |move_: &Move, project: &Project| {
            (
                move_.subject(),
                move_.from,
                move_.to,
                move_.date(project),
                project.get(move_.task).unwrap().schedule,
            )
        };
        assert_eq!(facts(back.get(move_.id).unwrap(), &back), facts(move_, &project));
    }
    let people = |project: &Project| {
        project
            .people
            .iter()
            .map(|person| (person.name.clone(), person.department, person.space))
            .collect::<Vec<_>>()
    };
    let assets = |project: &Project| {
        project
            .assets
            .iter()
            .map(|asset| {
                (
                    asset.number.clone(),
                    asset.items.clone(),
                    asset.parent,
                    asset.original_value,
                    asset.incorporated,
                )
            })
            .collect::<Vec<_>>()
    };
    let plan = |project: &Project| {
        project
            .maintenance_tasks
            .iter()
            .map(|task| (task.period, task.assets.clone(), task.parent, task.needs.len()))
            .collect::<Vec<_>>()
    };
    let orders = |project: &Project| {
        project
            .orders
            .iter()
            .map(|order| {
                (
                    order.number.clone(),
                    order.kind(),
                    order.status().clone(),
                    crate::costing::Ledger::of(project).order_total(order.id),
                )
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (people(&back), assets(&back), plan(&back), orders(&back)),
        (people(&project), assets(&project), plan(&project), orders(&project))
    );
    assert_eq!(back.visits.len(), project.visits.len());
}

#[test]
fn an_export_of_another_day_has_its_moves_done_or_open_again() {
    let mut office = Office::new();
    office.plan("Bob", "2.01-A", 5);
    office.plan("Cat", "1.01-B", 8);
    let seats = |office: &mut Office, day| {
        let project = Edit::as_of(&office.edit.projection(Some(office.schedule)), Moment::On(march(day)));
        let back = imported(Project::default(), &write(&project, march(1)));
        assert_eq!(crate::rules::check_project(&back, None), []);
        assert!(
            imported(office.project().clone(), &write(&project, march(1))).history
                == office.project().history
        );
        ["Bob", "Cat"].map(|name| back.name_of(back.get(office.person(name)).unwrap().space.unwrap()))
    };
    assert_eq!(seats(&mut office, 6), ["2.01-A", "1.02-A"]);
    office.edit.complete_through(office.schedule, None, march(9));
    assert_eq!(seats(&mut office, 6), ["2.01-A", "1.02-A"]);
}

#[test]
fn an_ifc2x3_move_becomes_a_dated_task_with_a_move_for_each_subject() {
    let id = |n: u32| format!("'{n:022}',$");
    let entities = [
        format!("#1=IFCBUILDINGSTOREY({},'Ground',$,$,$,$,$,.ELEMENT.,0.)", id(1)),
        format!("#2=IFCSPACE({},'G1',$,$,$,$,$,.ELEMENT.,.INTERNAL.,$)", id(2)),
        format!("#3=IFCSPACE({},'G2',$,$,$,$,$,.ELEMENT.,.INTERNAL.,$)", id(3)),
        "#4=IFCPERSON('E7','Lee','Kim',$,$,$,$,$)".to_owned(),
        format!("#5=IFCOCCUPANT({},$,$,$,#4,.ASSIGNEE.)", id(5)),
        format!("#6=IFCFURNISHINGELEMENT({},'Desk',$,$,$,$,'D1')", id(6)),
        format!("#7=IFCRELCONTAINEDINSPATIALSTRUCTURE({},$,$,(#6),#2)", id(7)),
        format!("#8=IFCMOVE({},'Across the hall',$,$,'M1',$,$,.F.,$,#2,#3,$)", id(8)),
        format!("#9=IFCRELASSIGNSTOPROCESS({},$,$,(#5,#6),$,#8,$)", id(9)),
        "#10=IFCCALENDARDATE(5,3,2027)".to_owned(),
        format!("#11=IFCSCHEDULETIMECONTROL({},$,$,$,$,$,$,#10,$,$,$,$,$,$,$,$,$,$,$,$,$,$)", id(11)),
        format!("#12=IFCWORKSCHEDULE({},'Spring',$,$,'S1',#10,$,$,$,$,#10,$,$,$)", id(12)),
        format!("#13=IFCRELASSIGNSTASKS({},$,$,(#8),$,#12,#11)", id(13)),
    ];
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC2X3'));\nENDSEC;\nDATA;\n{};\nENDSEC;\nEND-ISO-10303-21;\n",
        entities.join(";\n")
    );
    let project = imported(Project::default(), &text);
    let describe = |move_: &Move| {
        format!(
            "{} {} > {} {:?}",
            project.name_of(move_.subject()),
            project.name_of(move_.from.unwrap()),
            project.name_of(move_.to.space().unwrap()),
            move_.date(&project).unwrap()
        )
    };
    assert_eq!(
        crate::text::sorted_naturally(project.moves.iter().map(describe)),
        ["Desk D1 G1 > G2 2027-03-05", "Kim Lee G1 > G2 2027-03-05"]
    );
    assert_eq!(project.name_of(project.tasks.iter().next().unwrap().schedule), "Spring");
    assert_eq!(crate::rules::check_project(&project, None), []);
    assert_same(&imported(project.clone(), &text), &project);
}
