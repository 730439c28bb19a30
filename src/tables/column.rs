use crate::model::Vocabulary;

#[derive(Clone, Copy, Debug)]
pub enum CellFormat {
    Text,
    /// Text, for which the grid offers these words with their labels.
    Choice(fn() -> Vec<(&'static str, &'static str)>),
    Count,
    Measure,
    Money,
    Date,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnRole {
    Stored,
    /// Says which object or space is meant, and is not edited by itself.
    Context,
    /// Written, and ignored on import.
    Derived,
    /// Read from other people's sheets, and never written.
    ImportOnly,
}

#[derive(Debug)]
pub struct Column {
    pub key: &'static str,
    pub title: &'static str,
    pub format: CellFormat,
    pub role: ColumnRole,
    /// Other headers for it, best first, in lower case without spaces and with "no" for "number" or "#".
    /// One that starts with `?` is too vague to tell which table a sheet is.
    pub synonyms: &'static str,
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

fn choices<V: Vocabulary>() -> Vec<(&'static str, &'static str)> {
    V::ALL.iter().map(|choice| (choice.word(), choice.label())).collect()
}

impl Column {
    pub const GLOBAL_ID: Self = Self::text("global_id", "Global id").context().or("guid ifcguid");
    pub const BUILDING: Self = Self::text("building", "Building")
        .context()
        .or("buildingname bldg gebaude gebaeude batiment edificio gebouw");
    pub const STOREY: Self = Self::text("storey", "Storey")
        .context()
        .or("story floor level floorname floorno storeyname etage geschoss stockwerk niveau planta piso verdieping");
    /// Where a person or item is. A sheet may give the desk in a column of its own.
    pub const SPACE: Self = Self::text("space", "Space")
        .or("spaceno spacecode room roomno roomcode office officeno physicaldeliveryofficename officelocation location currentlocation raum raumnummer raumno buro bureau salle sala oficina despacho kamer ruimte");
    pub const DESK: Self = Self::text("desk", "Desk")
        .import_only()
        .or("deskno deskid seat seatno seatid workstation workstationno cubicle cube arbeitsplatz poste puesto werkplek");
    pub const DEPARTMENT: Self = Self::text("department", "Department")
        .or("dept departmentname team orgunit organisationalunit organizationalunit businessunit division abteilung departement service departamento afdeling");

    pub const fn text(key: &'static str, title: &'static str) -> Self {
        Self { key, title, format: CellFormat::Text, role: ColumnRole::Stored, synonyms: "" }
    }

    pub const fn choice<V: Vocabulary>(key: &'static str, title: &'static str) -> Self {
        Self::text(key, title).holding(CellFormat::Choice(choices::<V>))
    }

    pub const fn yes_no(key: &'static str, title: &'static str) -> Self {
        Self::text(key, title).holding(CellFormat::Choice(|| vec![("yes", "Yes"), ("no", "No")]))
    }

    pub const fn holding(self, format: CellFormat) -> Self {
        Self { format, ..self }
    }

    pub const fn context(self) -> Self {
        Self { role: ColumnRole::Context, ..self }
    }

    pub const fn stored(self) -> Self {
        Self { role: ColumnRole::Stored, ..self }
    }

    pub const fn derived(self) -> Self {
        Self { role: ColumnRole::Derived, synonyms: "", ..self }
    }

    pub const fn import_only(self) -> Self {
        Self { role: ColumnRole::ImportOnly, ..self }
    }

    pub const fn or(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.format, CellFormat::Count | CellFormat::Measure | CellFormat::Money)
    }
}
