//! An inventory by room, to be ticked off on a walk through the building.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{Paper, PrintedFile};
use crate::model::{Inventory, InventoryId, ItemStatus, Member, Money, Project};
use crate::print::{Align, PageFlow, Style, TableCell, TableRow, Typesetter};
use crate::projection::{IndexCache, Projection, State};
use crate::text::{long_date, natural_key};
use crate::upkeep::AssetTree;

/// Returns a row for each thing to be found, with the place to look for it. A row has the tag or number, the name, and
/// the asset, desk or area.
fn entries(present: State<'_>, inventory: &Inventory) -> Vec<(Option<String>, [String; 3])> {
    let project = present.project();
    let mut entries = Vec::new();
    let mut seen = BTreeSet::new();
    let tree = AssetTree::of(project);
    for member in &inventory.members {
        let items = tree.elements_of(*member);
        match *member {
            Member::Space(id) => {
                if let Some(space) = present.space(id) {
                    let area = space
                        .area_m2()
                        .map(|area_m2| project.settings.units.area(area_m2))
                        .unwrap_or_default();
                    let place = present.storey_label(space.storey);
                    entries.push((Some(place), [space.number.clone(), space.name.clone(), area]));
                }
            }
            Member::Asset(id) if items.is_empty() => {
                entries.push((None, [String::new(), project.name_of(id), String::new()]))
            }
            _ => {}
        }
        for item in
            items.into_iter().filter(|item| item.status != ItemStatus::Disposed && seen.insert(item.id))
        {
            let room = item.space.map(|space| present.room_of(space));
            let place = room
                .and_then(|room| project.get(room))
                .map(|room| format!("{} · {}", present.storey_label(room.storey), room.title()));
            let desk = item
                .space
                .filter(|space| Some(*space) != room)
                .map(|seat| format!("At {}", present.number(seat)));
            let more: Vec<_> = tree
                .assets_of(item.id)
                .iter()
                .map(|asset| format!("Asset {}", asset.number))
                .chain(desk)
                .collect();
            entries.push((
                place.or(item.storey.map(|storey| present.storey_label(storey))),
                [item.tag.clone(), item.description().to_owned(), more.join(" · ")],
            ));
        }
    }
    entries.sort_by_cached_key(|(place, [tag, ..])| {
        (place.is_none(), place.as_deref().map(natural_key), natural_key(tag))
    });
    entries
}

/// Returns the count sheet of an inventory as a PDF.
pub fn count_sheet(
    project: &Project,
    id: InventoryId,
    paper: Paper,
    today: Date,
) -> Result<PrintedFile, String> {
    let inventory = project
        .get(id)
        .filter(|inventory| !inventory.members.is_empty())
        .ok_or("the inventory has nothing in inventory.")?;
    let projection = Projection::new(project, None, &mut IndexCache::default());
    let entries = entries(projection.present(), inventory);
    let worth = AssetTree::of(project).worth(inventory);
    let title = format!("Count sheet: {}", inventory.name);
    let mut typesetter = Typesetter::default();
    let mut flow = PageFlow::new(&mut typesetter, paper.upright());
    flow.gap(3.0);
    flow.paragraph(&title, Style::bold(20.0));
    flow.gap(4.0);
    let money = |amount: Option<Money>| {
        amount.map(|amount| project.settings.currency.format_with_code(amount)).unwrap_or_default()
    };
    let facts = [
        ("To be found", entries.len().to_string()),
        ("Jurisdiction", inventory.jurisdiction.name(project).to_owned()),
        ("Responsible", crate::model::Party::names(&inventory.responsible, project).join("; ")),
        ("Last update", inventory.updated_on.map(long_date).unwrap_or_default()),
        ("Original value", money(worth.original)),
        ("Current value", money(worth.current)),
    ];
    let facts = facts.into_iter().filter(|(_, text)| !text.is_empty());
    flow.grid(
        3,
        &facts
            .map(|(label, text)| TableCell::Noted(text, Style::bold(9.5), label.to_owned()))
            .collect::<Vec<_>>(),
    );
    flow.gap(4.0);
    let mut rows = Vec::new();
    for group in entries.chunk_by(|a, b| a.0 == b.0) {
        rows.push(TableRow::Band(format!(
            "{} ({})",
            group[0].0.as_deref().unwrap_or("In no room"),
            group.len()
        )));
        rows.extend(group.iter().map(|(_, texts)| {
            let texts = texts.iter().map(|text| TableCell::Text(text.clone(), Style::regular(9.0)));
            TableRow::Cells(std::iter::once(TableCell::TickBox { is_ticked: false }).chain(texts).collect())
        }));
    }
    flow.running_title.clone_from(&inventory.name);
    flow.table(
        &[("Found", 1.1), ("Tag or number", 2.2), ("What", 4.0), ("More", 3.6), ("Notes", 3.5)]
            .map(|(title, share)| (title, share, Align::Left)),
        &rows,
    );
    flow.gap(9.0);
    flow.paragraph(
        "Counted by ______________________________    on ______________________",
        Style::regular(9.5),
    );
    let pages = flow.finish();
    super::stamped_pdf(pages, &title, &super::stamp::of_project(project, &title, today), &mut typesetter)
}
