//! An ND-tree (Jaszkiewicz and Lust 2018): mutually non-dominated keys in nested boxes, so that most are never
//! compared with a candidate. Nodes here split in two at the median of their widest criterion.

use super::key::Key;

/// A new leaf has at most this many keys, and is split when it has grown to twice as many.
const LEAF_SIZE: usize = 16;
/// The tree is rebuilt after as many insertions as it has keys, but after this many at the latest.
const MOST_INSERTS_UNTIL_REBUILD: usize = 4096;
/// This keeps a criterion that is zero throughout from dividing by zero.
const LEAST_MAGNITUDE: f64 = 1e-300;

#[derive(Clone, Debug, Default)]
pub struct NdTree {
    root: Option<Node>,
    /// Keys tend to arrive in order, which unbalances the tree, so it is rebuilt at growing intervals.
    inserts_until_rebuild: usize,
}

#[derive(Clone, Debug)]
struct Node {
    /// The corners of a box around every key below. Removals leave it wider than it need be.
    ideal: Key,
    nadir: Key,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    Leaf(Vec<(Key, u64)>),
    Split { criterion: usize, threshold: f64, halves: Box<[Node; 2]> },
}

impl NdTree {
    /// Whether some key is no worse than `key` in every criterion.
    pub fn covers(&self, key: &Key) -> bool {
        self.root.as_ref().is_some_and(|root| root.covers(key))
    }

    /// Adds a key that nothing covers, and reports the ids of the keys that it covers, which are removed.
    pub fn insert(&mut self, key: Key, id: u64, evicted: &mut Vec<u64>) {
        match &mut self.root {
            Some(root) if self.inserts_until_rebuild > 0 => {
                root.evict(&key, evicted);
                root.insert(key, id);
                self.inserts_until_rebuild -= 1;
            }
            _ => {
                let mut entries = self.take_entries();
                evicted.extend(entries.extract_if(.., |(other, _)| key.covers(other)).map(|(_, id)| id));
                entries.push((key, id));
                self.fill(entries);
            }
        }
    }

    /// Every key with its id, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = &(Key, u64)> {
        let mut pending: Vec<&Node> = self.root.iter().collect();
        let next_leaf = move || {
            loop {
                match &pending.pop()?.content {
                    Content::Leaf(entries) => return Some(entries),
                    Content::Split { halves, .. } => pending.extend(halves.iter()),
                }
            }
        };
        std::iter::from_fn(next_leaf).flatten()
    }

    pub fn retain(&mut self, stays: impl Fn(u64) -> bool) {
        let mut entries = self.take_entries();
        entries.retain(|(_, id)| stays(*id));
        self.fill(entries);
    }

    /// Empties the tree.
    fn take_entries(&mut self) -> Vec<(Key, u64)> {
        let mut entries = Vec::new();
        let mut pending: Vec<Node> = self.root.take().into_iter().collect();
        while let Some(node) = pending.pop() {
            match node.content {
                Content::Leaf(leaf) => entries.extend(leaf),
                Content::Split { halves, .. } => pending.extend(*halves),
            }
        }
        entries
    }

    /// Replaces the tree by a balanced one of mutually non-dominated entries.
    fn fill(&mut self, entries: Vec<(Key, u64)>) {
        self.inserts_until_rebuild = entries.len().clamp(LEAF_SIZE, MOST_INSERTS_UNTIL_REBUILD);
        self.root = (!entries.is_empty()).then(|| Node::build(entries));
    }
}

impl Node {
    fn build(mut entries: Vec<(Key, u64)>) -> Self {
        let (mut ideal, mut nadir) = (entries[0].0.clone(), entries[0].0.clone());
        for (key, _) in &entries {
            ideal.merge(key, f64::min);
            nadir.merge(key, f64::max);
        }
        if entries.len() <= LEAF_SIZE {
            return Self { ideal, nadir, content: Content::Leaf(entries) };
        }
        // The width is relative, because criteria come in different units.
        let width =
            |at: usize| (nadir.get(at) - ideal.get(at)) / (nadir.get(at).abs() + ideal.get(at).abs() + LEAST_MAGNITUDE);
        let criterion = (0..ideal.len()).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        let middle = entries.len() / 2;
        entries.select_nth_unstable_by(middle, |a, b| a.0.get(criterion).total_cmp(&b.0.get(criterion)));
        let threshold = entries[middle].0.get(criterion);
        let upper = entries.split_off(middle);
        let halves = Box::new([Self::build(entries), Self::build(upper)]);
        Self { ideal, nadir, content: Content::Split { criterion, threshold, halves } }
    }

    fn covers(&self, key: &Key) -> bool {
        // No key in the box is better than its ideal point.
        if !self.ideal.covers(key) {
            return false;
        }
        match &self.content {
            Content::Leaf(entries) => entries.iter().any(|(other, _)| other.covers(key)),
            Content::Split { halves, .. } => halves.iter().any(|half| half.covers(key)),
        }
    }

    fn evict(&mut self, key: &Key, evicted: &mut Vec<u64>) {
        // No key in the box is worse than its nadir point.
        if !key.covers(&self.nadir) {
            return;
        }
        match &mut self.content {
            Content::Leaf(entries) => {
                evicted.extend(entries.extract_if(.., |(other, _)| key.covers(other)).map(|(_, id)| id))
            }
            Content::Split { halves, .. } => halves.iter_mut().for_each(|half| half.evict(key, evicted)),
        }
    }

    fn insert(&mut self, key: Key, id: u64) {
        self.ideal.merge(&key, f64::min);
        self.nadir.merge(&key, f64::max);
        match &mut self.content {
            Content::Leaf(entries) => {
                entries.push((key, id));
                if entries.len() > 2 * LEAF_SIZE {
                    *self = Self::build(std::mem::take(entries));
                }
            }
            Content::Split { criterion, threshold, halves } => {
                halves[usize::from(key.get(*criterion) >= *threshold)].insert(key, id);
            }
        }
    }
}
