//! Handover models name a maker by its email address, as COBie does. Its name is on the organisation that has it.

use super::step::{Entity, StepFile};
use crate::edit::BuildingModel;
use crate::model::{Contact, ContactKind, Party};

/// Returns an organisation as a contact, if it has a name and a telecom address.
fn contact_of(file: &StepFile<'_>, organisation: &Entity) -> Option<Contact> {
    let name = Some(organisation.text(1)).filter(|name| !name.is_empty() && name != "n/a")?;
    let telecom = organisation.links(4).into_iter().find(|id| file.keyword(*id) == "IFCTELECOMADDRESS");
    let telecom = file.get(telecom?)?;
    let [phone, email] = [3, 6]
        .map(|attribute| telecom.texts(attribute).into_iter().find(|text| text != "n/a").unwrap_or_default());
    let id = Contact::id_for(&name);
    Some(Contact { phone, email, ..Contact::new(id, name, ContactKind::Organisation) })
}

/// Turns each maker that is an organisation's email address into a contact with that organisation's details.
pub fn name_makers(file: &StepFile<'_>, model: &mut BuildingModel) {
    let firms: Vec<_> = file.all("IFCORGANIZATION").filter_map(|it| contact_of(file, &it)).collect();
    for entry in &mut model.models {
        let Party::Typed(maker) = &entry.manufacturer else { continue };
        let Some(firm) = firms.iter().find(|firm| firm.email.eq_ignore_ascii_case(maker)) else { continue };
        if model.records.contacts.iter().all(|known| known.name != firm.name) {
            model.records.contacts.put(firm.clone());
        }
        entry.manufacturer = firm.name.as_str().into();
    }
}
