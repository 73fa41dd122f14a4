//! The removal operators of adaptive large neighbourhood search (Ropke and Pisinger 2006), and string removal.

use super::Workbench;
use crate::error::{Error, Result};
use crate::model::RELOAD;
use crate::random::Random;
use crate::search::ruin_recreate::cuts::Cut;
use crate::search::ruin_recreate::draft::NOWHERE;
use crate::search::ruin_recreate::ruin::{LONGEST_STRING, choose_string};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Removal {
    Random,
    /// Those that cost most where they are.
    Worst,
    /// Those near one another.
    Related,
    /// Consecutive customers of routes that pass close to one another.
    Strings,
    /// Whole routes.
    Route,
}

impl Removal {
    pub const NAMES: [(&str, Self); 5] = [
        ("random", Self::Random),
        ("worst", Self::Worst),
        ("related", Self::Related),
        ("strings", Self::Strings),
        ("route", Self::Route),
    ];

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, removal)| *removal);
        found.ok_or_else(|| Error::unknown("removal", name, Self::NAMES.map(|(known, _)| known)))
    }
}

impl Workbench<'_> {
    /// Takes out `count` customers, or all if there are fewer. Whole routes may have more, and the removal of some may
    /// make others late.
    pub fn ruin(&mut self, removal: Removal, count: usize, random: &mut Random) -> Result<()> {
        let mut placed: Vec<usize> = self.draft.routes.iter().flat_map(|route| route.customers()).collect();
        let count = count.min(placed.len());
        if count == 0 {
            return Ok(());
        }
        let centre = placed[random.below(placed.len())];
        let chosen = match removal {
            Removal::Random => (0..count).map(|_| placed.swap_remove(random.below(placed.len()))).collect(),
            Removal::Worst => {
                mostly_first(self.removal_gains().into_iter().map(|(customer, _)| customer).collect(), count, random)
            }
            Removal::Related => mostly_first(self.nearest_first(centre, placed), count, random),
            Removal::Strings => self.strings(&self.nearest_first(centre, placed), count, random),
            Removal::Route => self.whole_routes(count, random),
        };
        self.remove(&chosen)
    }

    /// What taking out each placed customer alone would save, greatest first. Where that would make others late, the
    /// gain is 0.
    pub fn removal_gains(&mut self) -> Vec<(usize, f64)> {
        let (draft, mut gains) = (&mut self.draft, Vec::new());
        let mut evaluator = std::mem::take(&mut draft.evaluator);
        for route in &draft.routes {
            let weighting = draft.weighting(route.truck().index);
            for customer in route.customers() {
                let others = route.stops().iter().copied().filter(|&other| other != customer);
                let cost = match evaluator.prepare(route.graph(), others) {
                    _ if route.len() == 1 => 0.0,
                    Ok(mut feasible) => feasible.cost(weighting),
                    Err(_) => route.cost(),
                };
                gains.push((customer, route.cost() - cost));
            }
        }
        draft.evaluator = evaluator;
        gains.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        gains
    }

    fn nearest_first(&self, centre: usize, mut placed: Vec<usize>) -> Vec<usize> {
        let known = self.draft.map.nearest(centre).filter(|&customer| self.draft.slot_of[customer] != NOWHERE);
        let known: Vec<usize> = known.collect();
        if known.len() == placed.len() {
            return known;
        }
        let metres = self.draft.map.both_ways_m(centre);
        placed.sort_by(|&a, &b| (metres[a][0] + metres[a][1]).total_cmp(&(metres[b][0] + metres[b][1])));
        placed
    }

    /// One string a route, and then single customers if the routes run out.
    fn strings(&self, nearest_first: &[usize], count: usize, random: &mut Random) -> Vec<usize> {
        let (mut chosen, mut slots) = (Vec::new(), Vec::new());
        for &customer in nearest_first {
            let (slot, wanted) = (self.draft.slot_of[customer], count - chosen.len());
            if wanted > 0 && !slots.contains(&slot) {
                let stops = self.draft.routes[slot].stops();
                let longest = LONGEST_STRING.min(count.div_ceil(2) as f64).min(wanted as f64);
                let Cut { span, spared, .. } = choose_string(&self.draft, customer, longest, random);
                chosen.extend(
                    span.filter(|&at| !spared.contains(&at)).map(|at| stops[at]).filter(|&stop| stop != RELOAD),
                );
                slots.push(slot);
            }
        }
        let others = nearest_first.iter().filter(|customer| !chosen.contains(customer));
        let others: Vec<usize> = others.take(count - chosen.len()).copied().collect();
        [chosen, others].concat()
    }

    fn whole_routes(&self, count: usize, random: &mut Random) -> Vec<usize> {
        let (mut slots, mut chosen) = (self.draft.slots_in_use(), Vec::new());
        while chosen.len() < count {
            chosen.extend(self.draft.routes[slots.swap_remove(random.below(slots.len()))].customers());
        }
        chosen
    }
}

/// Draws from a ranking with a strong bias to its top. The chance in it keeps a removal from repeating itself.
fn mostly_first(mut ranked: Vec<usize>, count: usize, random: &mut Random) -> Vec<usize> {
    /// A greater power draws nearer to the top.
    const DETERMINISM: i32 = 4;
    (0..count).map(|_| ranked.remove((random.unit().powi(DETERMINISM) * ranked.len() as f64) as usize)).collect()
}
