//! Finds one of thousands of classes or levels in a single step, however its label is written.

use crate::text::class_label;
use hashbrown::HashMap;

/// Two texts have one key just where they are the [same class](crate::text::same_class).
pub fn label_key(text: &str) -> String {
    class_label(text).to_lowercase()
}

/// A label that is written exactly as it was listed wins. Otherwise the first that means the same does.
pub struct ByLabel<'a, T> {
    as_written: HashMap<&'a str, usize>,
    by_key: HashMap<String, usize>,
    values: Vec<T>,
}

impl<'a, T> FromIterator<(&'a String, T)> for ByLabel<'a, T> {
    fn from_iter<I: IntoIterator<Item = (&'a String, T)>>(entries: I) -> Self {
        let mut all = Self { as_written: HashMap::new(), by_key: HashMap::new(), values: Vec::new() };
        for (label, value) in entries {
            all.as_written.entry(label).or_insert(all.values.len());
            all.by_key.entry(label_key(label)).or_insert(all.values.len());
            all.values.push(value);
        }
        all
    }
}

impl<T: Copy> ByLabel<'_, T> {
    pub fn get(&self, label: &str) -> Option<T> {
        if self.values.is_empty() {
            return None;
        }
        self.as_written.get(label).or_else(|| self.by_key.get(&label_key(label))).map(|&place| self.values[place])
    }
}
