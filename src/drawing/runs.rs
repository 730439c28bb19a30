//! A list that is made of runs, any of which can be replaced.

/// Reads as one slice, so that painting need not know of the runs.
pub struct Runs<T> {
    items: Vec<T>,
    lengths: Vec<usize>,
}

impl<T> Default for Runs<T> {
    fn default() -> Self {
        Self { items: Vec::new(), lengths: Vec::new() }
    }
}

impl<T> Runs<T> {
    /// Replaces the run at `index`, or adds one if that is the next index. Returns what it held.
    pub(super) fn replace(&mut self, index: usize, run: Vec<T>) -> Vec<T> {
        if index == self.lengths.len() {
            self.lengths.push(run.len());
            self.items.extend(run);
            return Vec::new();
        }
        let start: usize = self.lengths[..index].iter().sum();
        let length = std::mem::replace(&mut self.lengths[index], run.len());
        self.items.splice(start..start + length, run).collect()
    }
}

impl<T> std::ops::Deref for Runs<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> std::ops::DerefMut for Runs<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<'a, T> IntoIterator for &'a Runs<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}
