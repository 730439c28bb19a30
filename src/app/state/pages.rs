//! The pages within the tabs. They are part of the view, since commands turn to them.

use crate::model::vocabulary;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SchedulePage {
    #[default]
    Chart,
    Dates,
    MoveDay,
    Scenarios,
}

vocabulary! {
    #[derive(Copy, Default)]
    CostsPage {
        #[default]
        Estimate = "estimate" "Estimate",
        Schedules = "schedules" "Cost schedules",
        Budgets = "budgets" "Budgets",
        Orders = "orders" "Orders",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    AssetsPage {
        #[default] Assets = "assets" "Assets",
        Inventories = "inventories" "Inventories",
        Condition = "condition" "Now",
        Assessments = "assessments" "Assessments",
        Criteria = "criteria" "Criteria",
        Tasks = "tasks" "Tasks",
        Resources = "resources" "Resources",
        Calendar = "calendar" "Calendar",
        Chart = "chart" "Chart",
        Due = "due" "Due",
        Overdue = "overdue" "Overdue",
        Visits = "visits" "All",
        Hours = "hours" "Hours",
        Orders = "orders" "Work orders",
    }
}
