//! Tests of what other programs write, and of our own files after they have been through one.

use super::round_trip_tests::{assert_same, imported, without_own_sets};
use super::{BuildingImport, read, write};
use crate::edit::{Edit, Withheld};
use crate::exchange::{Handover, ReadProgress};
use crate::fixtures::{Office, march};
use crate::model::*;
use crate::projection::Moment;

fn foreign_office() -> String {
    without_own_sets(&write(Office::new().project(), march(1)))
}

/// Returns the `#number` of the first entity whose line holds `words`.
fn entity<'a>(text: &'a str, words: &str) -> &'a str {
    text.lines().find(|line| line.contains(words)).and_then(|line| line.split('=').next()).unwrap()
}

fn with_entities(text: &str, entities: &str) -> String {
    text.replace("ENDSEC;\nEND-ISO", &format!("{entities}\nENDSEC;\nEND-ISO"))
}

fn report(text: &str) -> BuildingImport {
    read(text.into(), "file", &ReadProgress::default()).unwrap()
}

#[test]
fn the_sample_survives_by_standard_entities_alone() {
    let project = crate::sample::sample(march(1)).unwrap();
    let back = imported(Project::default(), &without_own_sets(&write(&project, march(1))));
    let facts = |project: &Project| {
        let projection = Edit::new(project.clone()).projection(None);
        let spaces = project.spaces.iter().filter(|space| !space.is_retired);
        let spaces = spaces.map(|it| {
            format!(
                "{:?}",
                (it.id, &it.number, it.kind, it.parent, it.desk, projection.present().seats(it.id))
            )
        });
        let people =
            project.people.iter().map(|it| format!("{:?}", (it.id, &it.name, it.space, it.department)));
        let items = project.elements.iter().filter(|item| item.is_item());
        let items = items.map(|it| {
            format!("{:?}", (it.id, &it.tag, &it.kind, &it.assigned_to, &it.serial_number, it.installed_on))
        });
        let contacts = project.contacts.iter().map(|it| format!("{it:?}"));
        let orders = project
            .orders
            .iter()
            .map(|it| format!("{:?}", (it.id, &it.company, &it.issued_by, &it.issued_to)));
        let items = items.chain(contacts).chain(orders);
        let zones = project.zones.iter().map(|it| format!("{:?}", (it.id, &it.spaces, &it.compartment)));
        let standing = |id| {
            project
                .get::<crate::model::Space>(id)
                .and_then(|it| if it.is_retired { it.parent } else { Some(id) })
        };
        let moves = project.moves.iter().map(|it| {
            format!(
                "{:?}",
                (
                    it.id,
                    it.number,
                    it.subject(),
                    it.from.map(standing),
                    it.to.space().map(standing),
                    it.to == crate::model::Destination::Out,
                    it.date(project),
                    it.progress
                )
            )
        });
        Vec::from_iter(spaces.chain(people).chain(items).chain(zones).chain(moves))
    };
    let (written, read) = (facts(&project), facts(&back));
    let lost: Vec<_> = written.iter().zip(&read).filter(|(written, read)| written != read).take(6).collect();
    assert!(lost.is_empty() && written.len() == read.len(), "{} {} {lost:#?}", written.len(), read.len());
    assert!(
        back.moves.iter().any(|move_| move_.with.is_some())
            && back.zones.iter().any(|zone| zone.compartment.is_some())
    );
}

#[test]
fn a_gross_area_is_no_room_and_a_zone_has_the_rooms_of_its_zones() {
    let text = foreign_office().replace("$,.ELEMENT.,.INTERNAL.,$);", "$,.ELEMENT.,.GFA.,$);");
    assert!(report(&text).not_imported().concat().contains("only measure an area or group rooms: 5"));

    let text = foreign_office();
    let zones = format!(
        "#9001=IFCZONE('0000000000000000000001',$,'Wing',$,$,$);#9002=IFCZONE('0000000000000000000002',$,'House',$,$,$);\n\
         #9003=IFCRELASSIGNSTOGROUP('0000000000000000000003',$,$,$,({},#9002),$,#9001);\n\
         #9004=IFCRELASSIGNSTOGROUP('0000000000000000000004',$,$,$,(#9001),$,#9002);",
        entity(&text, "'2.02'")
    );
    let project = imported(Project::default(), &with_entities(&text, &zones));
    assert_eq!(Vec::from_iter(project.zones.iter().map(|zone| zone.spaces.len())), [1, 1]);
}

#[test]
fn standard_properties_fill_fields_and_others_are_counted_and_can_be_kept() {
    let text = foreign_office();
    let values = [
        ("Manufacturer", "Acme"),
        ("ModelReference", "C-2"),
        ("SerialNumber", "SN-5"),
        ("BarCode", "400"),
        ("InstallationDate", "2020-01-31T09:00:00"),
        ("TagNumber", "HQ-FURN-2024-000123"),
        ("Finish", "Oak"),
    ];
    let properties = (9001..).zip(values).map(|(id, (name, text))| {
        format!("#{id}=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('{text}'),$);\n")
    });
    let set = format!(
        "#9010=IFCPROPERTYSET('0000000000000000000001',$,'Any',$,(#9001,#9002,#9003,#9004,#9005,#9006,#9007));\n\
         #9011=IFCRELDEFINESBYPROPERTIES('0000000000000000000002',$,$,$,({}),#9010);",
        entity(&text, "'Cabinet'")
    );
    let import = report(&with_entities(&text, &(String::from_iter(properties) + &set)));
    let mut edit = Edit::new(Project::default());
    let update = edit.add_building_model(&import.model);
    edit.keep_property(update.properties.iter().find(|property| property.name == "Finish").unwrap()).unwrap();
    let project = edit.project();
    let cabinet = project.get(project.subject_named("Cabinet").item().unwrap()).unwrap();
    let model = project.get(cabinet.model.unwrap()).unwrap();
    let read = [
        model.manufacturer.name(project),
        &model.model_id,
        &cabinet.serial_number,
        &cabinet.barcode,
        &cabinet.installed_on.unwrap().to_string(),
        &cabinet.tag,
        &cabinet.own["Finish"].to_string(),
    ];
    assert_eq!(read, ["Acme", "C-2", "SN-5", "400", "2020-01-31", "HQ-FURN-2024-000123", "Oak"]);
    assert!(import.not_imported().concat().contains("unless you keep them as own fields"));
}

#[test]
fn a_set_of_ours_that_another_program_has_touched_is_read_as_far_as_it_can_be() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.edit.update_settings(|settings| settings.name = "Head office".to_owned()).unwrap();
    let text = write(office.project(), march(1));
    let unmarked = text.replace("'JSON'", "$");
    assert_same(&imported(Project::default(), &unmarked), office.project());
    assert!(report(&unmarked).to_check().concat().contains("were read without them"));

    let register = entity(&text, "IFCIDENTIFIER('people')");
    let extra = with_entities(
        &text.replace(&format!("({register},"), &format!("(#9001,{register},")),
        "#9001=IFCPROPERTYSINGLEVALUE('Checked',$,IFCLABEL('yes'),$);",
    );
    assert!(imported(Project::default(), &extra) == *office.project());
    assert!(
        report(&extra)
            .to_check()
            .concat()
            .contains("“Checked” of a Moveday set is unknown or unreadable: 4 left out")
    );
}

#[test]
fn the_currency_the_georeference_and_the_ids_of_project_and_site_come_back() {
    let text = foreign_office()
        .replace("'EUR'", "'JPY'")
        .replace(".ELEMENT.,$,$,$,$,$);", ".ELEMENT.,(48,8,14),(11,34,30),520.,$,$);");
    let map = format!(
        "#9001=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);#9002=IFCMAPCONVERSION({},#9001,500000.,5400000.,300.,0.8,0.6,$);",
        entity(&text, "IFCGEOMETRICREPRESENTATIONCONTEXT")
    );
    let source = with_entities(&text, &map);
    let written = write(&imported(Project::default(), &source), march(1));
    let id = |keyword: &str| source.split(keyword).nth(1).unwrap()[..24].to_owned();
    for words in [
        "'JPY'",
        "(48,8,14),(11,34,30),520.",
        "'EPSG:25832'",
        "500000.,5400000.,300.,0.8,0.6,1.",
        &id("IFCPROJECT("),
        &id("IFCSITE("),
    ] {
        assert!(written.contains(words), "{words}");
    }
}

#[test]
fn what_is_withheld_is_nowhere_in_the_file() {
    let mut edit = Edit::new(crate::sample::sample(march(1)).unwrap());
    let project = edit.project().clone();
    let text = |edit: &mut Edit, withheld: &[Withheld]| {
        String::from_utf8(
            Handover::Ifc.file(&edit.projection(None), Moment::Before, withheld, march(1)).unwrap().bytes,
        )
        .unwrap()
    };
    let names: Vec<_> =
        project.people.iter().map(|person| person.name.as_str()).filter(|name| name.is_ascii()).collect();
    let holds = |text: &str| {
        [
            names.iter().any(|name| text.contains(name)),
            text.contains("needs_assistance"),
            text.contains("IFCCOSTVALUE") || text.contains("'price'"),
        ]
    };
    assert_eq!(holds(&text(&mut edit, &[])), [true; 3]);
    for (what, left) in
        Withheld::ALL.iter().zip([[false, false, true], [true, false, true], [true, true, false]])
    {
        let text = text(&mut edit, &[*what]);
        assert_eq!(holds(&text), left, "{what:?}");
        assert_eq!(text.contains("'Leaver'"), *what == Withheld::Costs, "{what:?}");
        let back = imported(Project::default(), &text);
        assert!(
            what.held(&back).is_empty() && !what.held(&project).is_empty() && back.spaces == project.spaces,
            "{what:?}"
        );
        assert!(
            crate::rules::check_project(&back, None)
                .iter()
                .all(|finding| finding.code != "dangling-reference")
        );
    }
}

#[test]
fn a_maker_that_is_named_by_its_email_gets_its_name_and_phone() {
    let text = foreign_office();
    let entities = format!(
        "#9001=IFCPROPERTYSINGLEVALUE('Manufacturer',$,IFCLABEL('Sales@acme.example'),$);\n\
         #9002=IFCPROPERTYSET('0000000000000000000001',$,'Any',$,(#9001));\n\
         #9003=IFCRELDEFINESBYPROPERTIES('0000000000000000000002',$,$,$,({}),#9002);\n\
         #9004=IFCTELECOMADDRESS($,$,$,('555-0100'),$,$,('sales@acme.example'),$,$);\n\
         #9005=IFCORGANIZATION($,'Acme',$,$,(#9004));",
        entity(&text, "'Cabinet'")
    );
    let project = imported(Project::default(), &with_entities(&text, &entities));
    let maker = project.models.iter().find_map(|model| model.manufacturer.contact(&project)).unwrap();
    assert_eq!([&maker.name, &maker.email, &maker.phone], ["Acme", "sales@acme.example", "555-0100"]);
    assert_eq!(project.contacts.len(), 1);
}
