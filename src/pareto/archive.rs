//! The set of the best items seen so far, under any dominance relation.

use std::collections::BTreeMap;
use std::time::Instant;

use super::any_dimension::Vector;
use super::dominance::{Dominance, Relation, checked_key, grid_cell, require_numbers, wins_its_cell};
use super::history::History;
use super::key::Key;
use super::nd_tree::NdTree;
use super::staircase::Staircase;
use super::thinning::{Candidate, crowded_out};
use super::{Objectives, Point};
use crate::error::Result;

/// A full archive drops one in this many of its members, so that it need not be thinned at every addition.
const THINNING_DIVISOR: usize = 10;

/// Items of which none dominates another. This is the paper's AddSolution, for any relation.
#[derive(Clone)]
pub struct Archive<T> {
    dominance: Dominance<T>,
    /// By id, which counts up in order of arrival.
    members: BTreeMap<u64, T>,
    next_id: u64,
    /// The index of the members under Pareto and epsilon dominance.
    staircase: Staircase,
    /// Their index under a relation that has keys.
    tree: NdTree,
    /// The length that every key must have, once the first has set it.
    key_length: Option<usize>,
    max_size: usize,
    history: Option<History>,
    /// When the members last changed, if the history does not have that state yet.
    unrecorded_change: Option<Instant>,
}

impl<T: Objectives + PartialEq> Default for Archive<T> {
    fn default() -> Self {
        Self::new(Dominance::pareto())
    }
}

impl<T: Objectives + PartialEq> Archive<T> {
    /// An empty archive.
    pub fn new(dominance: Dominance<T>) -> Self {
        let (staircase, tree) = Default::default();
        Self {
            dominance,
            members: BTreeMap::new(),
            next_id: 0,
            staircase,
            tree,
            key_length: None,
            max_size: usize::MAX,
            history: None,
            unrecorded_change: None,
        }
    }

    /// An archive that thins itself by a tenth whenever it passes `max_size`.
    pub fn holding_at_most(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    /// An archive that remembers how it grew.
    pub fn keeping_history(self) -> Self {
        Self { history: Some(History::starting(Instant::now())), ..self }
    }

    /// Its states up to the present one, in its named criteria or else the objectives.
    pub fn history(&self) -> Option<History> {
        let mut history = self.history.clone()?;
        if let Some(time) = self.unrecorded_change {
            history.record(time, self.state());
        }
        Some(history)
    }

    fn state(&self) -> Vec<Vector> {
        match self.dominance.criteria() {
            [] => self.members.values().map(|member| member.point().into()).collect(),
            _ => self.sorted_criteria(),
        }
    }

    /// A state is recorded only once its period has ended, so the points are copied at most once in a period.
    fn record_finished_period(&mut self) {
        let (Some(time), Some(history)) = (self.unrecorded_change, &self.history) else { return };
        if !history.in_one_period(time, Instant::now()) {
            let state = self.state();
            self.history.as_mut().expect("it was there just now").record(time, state);
            self.unrecorded_change = None;
        }
    }

    /// Keeps `item` unless a member weakly dominates it, and drops the members that it dominates.
    /// Returns whether it was kept. After an error the archive is as it was.
    pub fn add(&mut self, item: T) -> Result<bool> {
        require_numbers("objective", &item.point())?;
        self.record_finished_period();
        let id = self.next_id;
        let Some(evicted) = self.admit(&item, id)? else { return Ok(false) };
        for other in evicted {
            self.members.remove(&other);
        }
        self.members.insert(id, item);
        self.next_id += 1;
        self.unrecorded_change = self.history.is_some().then(Instant::now);
        if self.len() > self.max_size {
            self.thin();
        }
        Ok(self.holds(id))
    }

    /// Enters `item` in the relation's index, and returns the ids of the members that it dominates.
    /// There is no list if a member weakly dominates it, or if it is not valid.
    fn admit(&mut self, item: &T, id: u64) -> Result<Option<Vec<u64>>> {
        let (point, mut evicted) = (item.point(), Vec::new());
        match &self.dominance.relation {
            Relation::Pareto => {
                if self.staircase.covering(point).is_some() || !item.is_valid() {
                    return Ok(None);
                }
                self.staircase.insert(point, id, &mut evicted);
            }
            Relation::Grid(step) => {
                let cell = grid_cell(point, *step);
                if let Some((rival_cell, rival)) = self.staircase.covering(cell) {
                    let is_cell_dominated = rival_cell != cell;
                    if is_cell_dominated || wins_its_cell(self.members[&rival].point(), point) {
                        return Ok(None);
                    }
                }
                if !item.is_valid() {
                    return Ok(None);
                }
                self.staircase.insert(cell, id, &mut evicted);
            }
            Relation::Keys { key, ragged } => {
                let key = checked_key(key(item)?, *ragged, &mut self.key_length)?;
                if self.tree.covers(&key) || !item.is_valid() {
                    return Ok(None);
                }
                self.tree.insert(key, id, &mut evicted);
            }
            Relation::Pairwise(beats) => {
                // A strict rule does not refuse a copy, and a search would then never end.
                for member in self.members.values().rev() {
                    if member == item || beats(member, item)? {
                        return Ok(None);
                    }
                }
                if !item.is_valid() {
                    return Ok(None);
                }
                for (&other, member) in &self.members {
                    if beats(item, member)? {
                        evicted.push(other);
                    }
                }
            }
        }
        Ok(Some(evicted))
    }

    /// Drops the most crowded members.
    fn thin(&mut self) {
        let mut keys: BTreeMap<u64, &Key> = self.tree.entries().map(|(key, id)| (*id, key)).collect();
        let candidate = |(&id, member): (&u64, &T)| {
            let point = member.point();
            Candidate {
                id,
                total_cost: member.total_cost(),
                criteria: keys.remove(&id).cloned().unwrap_or_else(|| Key::new(point.to_vec())),
            }
        };
        for id in crowded_out(self.members.iter().map(candidate).collect(), 1 + self.max_size / THINNING_DIVISOR) {
            self.members.remove(&id);
        }
        self.staircase.retain(|id| self.members.contains_key(&id));
        self.tree.retain(|id| self.members.contains_key(&id));
    }

    /// Adds each item in turn, and returns how many were kept on arrival.
    pub fn add_all(&mut self, items: impl IntoIterator<Item = T>) -> Result<usize> {
        items.into_iter().try_fold(0, |kept, item| Ok(kept + usize::from(self.add(item)?)))
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The relation in force.
    pub fn dominance(&self) -> &Dominance<T> {
        &self.dominance
    }

    /// The members, from least fuel to most.
    pub fn sorted(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.sorted_ids().iter().map(|id| self.members[id].clone()).collect()
    }

    /// The members' keys, in the same order; none unless the relation has keys. Unnamed ones drop repeats of their last entry.
    pub fn sorted_keys(&self) -> Vec<Vec<f64>> {
        let keys: BTreeMap<u64, &Key> = self.tree.entries().map(|(key, id)| (*id, key)).collect();
        self.sorted_ids()
            .iter()
            .filter_map(|id| keys.get(id))
            .map(|key| (0..key.len().max(self.dominance.criteria().len())).map(|at| key.get(at)).collect())
            .collect()
    }

    /// The members' whole keys, all of one length; or their objectives, if the relation has no keys.
    pub fn sorted_criteria(&self) -> Vec<Vector> {
        let mut keys = self.sorted_keys();
        let Some(longest) = keys.iter().map(Vec::len).max() else {
            return self.sorted_ids().iter().map(|id| self.members[id].point().into()).collect();
        };
        keys.iter_mut().for_each(|key| key.resize(self.key_length.unwrap_or(longest), key[key.len() - 1]));
        keys
    }

    fn sorted_ids(&self) -> Vec<u64> {
        let mut members: Vec<(Point, u64)> = self.members.iter().map(|(&id, member)| (member.point(), id)).collect();
        members.sort_by(|a, b| a.partial_cmp(b).expect("members have no NaN"));
        members.into_iter().map(|(_, id)| id).collect()
    }

    /// Whether everything no better than `bound` would be refused. Only plain Pareto dominance can say so:
    /// any other relation may want a Pareto-dominated item.
    pub(crate) fn rules_out(&self, bound: Point) -> bool {
        self.dominance.is_pareto() && self.staircase.covering(bound).is_some()
    }

    /// The members whose ids are `first_id` or later, oldest first.
    pub(crate) fn arrivals_since(&self, first_id: u64) -> impl Iterator<Item = (u64, &T)> {
        self.members.range(first_id..).map(|(&id, member)| (id, member))
    }

    pub(crate) fn holds(&self, id: u64) -> bool {
        self.members.contains_key(&id)
    }
}
