//! Lets each panel keep what it has worked out beside the data that it was worked out from, and so drop both together.

use rustc_hash::FxHashMap;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

/// Holds at most one value of each type.
#[derive(Default)]
pub struct PanelCaches(RefCell<FxHashMap<TypeId, Rc<dyn Any>>>);

impl PanelCaches {
    /// Returns the one `T`, which starts as its default. A panel declares its own `T`, with a `OnceCell` for each part.
    pub fn get<T: Default + 'static>(&self) -> Rc<T> {
        let mut caches = self.0.borrow_mut();
        let cache = caches.entry(TypeId::of::<T>()).or_insert_with(|| Rc::new(T::default()));
        cache.clone().downcast().unwrap_or_default()
    }
}
