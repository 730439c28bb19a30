//! What every part of the window shares: the document, the view of it, and what is derived from both.
//!
//! Nothing here names a panel, a dialog or a tool. Code that needs one asks for it with a value, such as an [`Action`]
//! or a [`DialogRequest`], and the shell carries that out.

mod action;
mod background;
mod caches;
mod derived;
mod dialog_request;
mod document;
mod drag;
mod editing;
mod how_tos;
mod navigation;
mod pages;
mod plan_view;
mod preferences;
mod region;
mod scene;
mod selection;
mod tool_choice;
mod view;
mod watch;
mod worker;
mod workspace;

pub use action::{Action, AssetAction};
pub use background::BackgroundTask;
pub use derived::DerivedCache;
pub use dialog_request::{Answer, DialogRequest, GroupChoice, MergeRequest, NamePrompt, Question};
pub use document::{Document, Incoming, OnSaved, SaveOutcome, Saving};
pub use drag::{Drag, HOLD_SECONDS};
pub use how_tos::{HOW_TOS, HowTo};
pub use pages::{AssetsPage, CostsPage, SchedulePage};
pub use plan_view::{Pane, PlanView};
pub use preferences::{LastView, Preferences};
pub use region::Region;
pub use scene::{Scene, StoreyLoad};
pub use selection::Selection;
pub use tool_choice::{ToolGroup, ToolInfo, ToolTarget};
pub use view::{List, Mode, Tab, View};
pub use worker::{Job, Worker};
pub use workspace::Workspace;
