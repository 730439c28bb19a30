//! What a tool finds out about a storey's underlays. It is worked out on a worker, and kept until they change.

use std::rc::{Rc, Weak};

use glam::DVec2;

use super::{Overlay, Pointer};
use crate::app::state::{Scene, Worker, Workspace};
use crate::app::ui::Tip;
use crate::exchange::plan::linework_of;
use crate::geometry::{Outline, Segment};
use crate::model::Underlay;
use crate::recognition::Linework;

/// The underlays, and the edges of the walls and doors that stand over them.
type Subject = (Vec<Underlay>, Vec<Segment>);

#[derive(Default)]
pub struct UnderlayStudy<T> {
    /// The scene in which the subject was last compared.
    scene: Weak<Scene>,
    subject: Subject,
    worker: Option<Worker<Result<T, String>>>,
    result: Rc<T>,
    /// Where the planner has clicked while the worker ran.
    clicks: Vec<DVec2>,
}

/// Returns what a tool shows while its study is not ready.
pub fn waiting() -> Overlay {
    Overlay { tip: Some(Tip::new("Looking at the plan…", "")), ..Overlay::default() }
}

impl<T: Default + Send + 'static> UnderlayStudy<T> {
    /// Returns the result, once it is ready, with the clicks that have yet to be acted on. A storey without underlays
    /// gives the default.
    pub fn poll(
        &mut self,
        workspace: &mut Workspace,
        pointer: &Pointer,
        study: fn(&Linework, Vec<Segment>) -> T,
    ) -> Option<(Rc<T>, Vec<DVec2>)> {
        self.clicks.extend(pointer.at.filter(|_| pointer.is_clicked));
        if !self.scene.ptr_eq(&Rc::downgrade(&workspace.scene)) {
            self.scene = Rc::downgrade(&workspace.scene);
            let state = workspace.scene.state();
            let built: Vec<_> =
                state.fabric(pointer.storey).filter_map(|part| Some(part.footprint(part.pose?))).collect();
            let edges = built.iter().flat_map(Outline::edges).map(Segment::from).collect();
            let subject: Subject = (state.underlays(pointer.storey).cloned().collect(), edges);
            if subject != self.subject {
                let (underlays, mut walls) = subject.clone();
                let work = move || {
                    let ticked = underlays.iter().flat_map(Underlay::layers).filter(|layer| layer.is_wall);
                    walls.extend(
                        ticked.flat_map(|layer| layer.paths.iter()).flat_map(|path| Segment::of_path(path)),
                    );
                    linework_of(&underlays).map(|sheet| study(&sheet, walls))
                };
                self.worker = (!subject.0.is_empty()).then(|| Worker::start(&workspace.ctx, work));
                (self.subject, self.result) = (subject, Rc::default());
            }
        }
        if let Some(worker) = &self.worker {
            let result = worker
                .result()?
                .flatten()
                .map_err(|cause| format!("The underlay could not be read: {cause}"));
            self.result = workspace.ok_or_toast(Some(result)).unwrap_or_default().into();
            self.worker = None;
        }
        Some((self.result.clone(), std::mem::take(&mut self.clicks)))
    }

    pub fn result(&self) -> &T {
        &self.result
    }

    pub fn forget_clicks(&mut self) {
        self.clicks.clear();
    }
}
