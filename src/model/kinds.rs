//! What sort of thing an element is.

use glam::DVec2;

use super::vocabulary::vocabulary;

vocabulary! {
    /// The broad class of an element, which decides whether movers can take it.
    #[derive(Copy)]
    Class {
        Furniture = "furniture" "Furniture",
        Equipment = "equipment" "Equipment",
        ElectricalAppliance = "electrical-appliance" "Electrical appliance",
        SystemFurniture = "system-furniture" "System furniture",
        Fixed = "fixed" "Fixed",
    }
}

impl Class {
    /// Returns whether a move task may include this class, by rule WR41 of IfcOccupancyTask.
    pub fn is_movable(self) -> bool {
        matches!(self, Self::Furniture | Self::Equipment | Self::ElectricalAppliance)
    }
}

vocabulary! {
    /// What an element is, such as a desk or a door.
    #[derive(Default)]
    Kind {
        #[default]
        NotSet = "" "Not set",
        Desk = "desk" "Desk",
        Chair = "chair" "Chair",
        Table = "table" "Table",
        Cabinet = "cabinet" "Cabinet",
        Pedestal = "pedestal" "Pedestal",
        Shelf = "shelf" "Shelf",
        Sofa = "sofa" "Sofa",
        Bed = "bed" "Bed",
        Counter = "counter" "Counter",
        Plant = "plant" "Plant",
        Panel = "panel" "Panel",
        Worksurface = "worksurface" "Worksurface",
        Storage = "storage" "Storage unit",
        Monitor = "monitor" "Monitor",
        Computer = "computer" "Computer",
        Phone = "phone" "Phone",
        Printer = "printer" "Printer",
        Appliance = "appliance" "Appliance",
        Wall = "wall" "Wall",
        Door = "door" "Door",
        Window = "window" "Window",
        Column = "column" "Column",
        Stair = "stair" "Stair",
        Sanitary = "sanitary" "Sanitary fitting",
        ..UserDefined
    }
}

/// How something shares the floor with its neighbours, from the bottom of the drawing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// Slides under a surface.
    Tucked,
    Standing,
    Surface,
    /// Stands on a surface or hangs on the wall.
    Raised,
}

impl Kind {
    /// Returns whether this is part of the building itself, and so in no list of items.
    pub fn is_fabric(&self) -> bool {
        matches!(self, Self::Wall | Self::Door | Self::Window | Self::Column | Self::Stair | Self::Sanitary)
    }

    pub fn usual_class(&self) -> Class {
        match self {
            Self::NotSet
            | Self::UserDefined(_)
            | Self::Monitor
            | Self::Computer
            | Self::Phone
            | Self::Printer => Class::Equipment,
            Self::Panel | Self::Worksurface | Self::Storage => Class::SystemFurniture,
            Self::Appliance => Class::ElectricalAppliance,
            fabric if fabric.is_fabric() => Class::Fixed,
            _ => Class::Furniture,
        }
    }

    /// Returns the width and depth to use for an item that has no size.
    pub fn usual_size_m(&self) -> DVec2 {
        DVec2::from(match self {
            Self::Desk | Self::Worksurface => (1.6, 0.8),
            Self::Chair => (0.56, 0.56),
            Self::Table => (1.8, 0.9),
            Self::Cabinet | Self::Storage => (1.0, 0.45),
            Self::Pedestal => (0.4, 0.55),
            Self::Shelf => (0.9, 0.35),
            Self::Sofa => (1.9, 0.85),
            Self::Bed => (1.4, 2.0),
            Self::Counter => (2.0, 0.6),
            Self::Panel => (1.6, 0.05),
            Self::Monitor => (0.55, 0.16),
            Self::Computer => (0.34, 0.24),
            Self::Phone => (0.2, 0.2),
            Self::Printer | Self::Appliance => (0.65, 0.6),
            _ => (0.5, 0.5),
        })
    }

    pub fn layer(&self) -> Layer {
        match self {
            Self::Chair | Self::Pedestal => Layer::Tucked,
            Self::Desk | Self::Table | Self::Worksurface | Self::Counter => Layer::Surface,
            Self::Monitor | Self::Computer | Self::Phone => Layer::Raised,
            _ => Layer::Standing,
        }
    }
}
