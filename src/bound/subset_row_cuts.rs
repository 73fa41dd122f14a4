//! Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger 2008): at most one route serves two of any three
//! customers. They have the limited memory of Pecin, Pessoa, Poggi and Uchoa (2017), which keeps pricing quick.

/// A cut that is violated by less than this is not worth a row.
const MIN_VIOLATION: f64 = 0.05;
/// A customer may be a member of this many new cuts in one round.
const CUTS_A_CUSTOMER: usize = 2;

/// A bit for each cut that has a dual: whether a route has served an odd number of its three.
pub type Parities = u128;
pub const MAX_SUBSET_ROW_CUTS: usize = Parities::BITS as usize;

#[derive(Clone, Debug, PartialEq)]
pub struct SubsetRowCut {
    pub members: [usize; 3],
    /// The stops at which the cut keeps its memory. A route that calls anywhere else forgets the member that it has served, which only weakens the cut.
    pub keeps_memory: Vec<bool>,
}

impl SubsetRowCut {
    /// The pairs of members that a route serves without forgetting in between.
    pub fn pairs(&self, route: &[usize]) -> usize {
        let members_in = |stops: &[usize]| stops.iter().filter(|stop| self.members.contains(stop)).count();
        route.split(|&stop| !self.keeps_memory[stop]).map(|stops| members_in(stops) / 2).sum()
    }

    /// The cut whose memory is just large enough for `routes`.
    fn remembering(members: [usize; 3], routes: &[(&[usize], f64)], stop_count: usize) -> Self {
        let mut keeps_memory = vec![false; stop_count];
        members.iter().for_each(|&member| keeps_memory[member] = true);
        for (route, _) in routes {
            let visits: Vec<usize> = (0..route.len()).filter(|&at| members.contains(&route[at])).collect();
            let closest = visits.windows(2).min_by_key(|pair| pair[1] - pair[0]);
            closest.iter().flat_map(|pair| &route[pair[0]..pair[1]]).for_each(|&stop| keeps_memory[stop] = true);
        }
        Self { members, keeps_memory }
    }
}

/// Up to `most` cuts that a fractional choice of routes breaks, the worst first, and spread over the customers.
pub fn violated_subset_row_cuts(routes: &[(&[usize], f64)], stop_count: usize, most: usize) -> Vec<SubsetRowCut> {
    let mut serves = vec![vec![false; routes.len()]; stop_count];
    let mut together = vec![vec![0.0; stop_count]; stop_count];
    for (index, (route, value)) in routes.iter().enumerate() {
        for (at, &stop) in route.iter().enumerate() {
            serves[stop][index] = true;
            route[..at].iter().for_each(|&other| together[stop.min(other)][stop.max(other)] += value);
        }
    }
    let mut violated = Vec::new();
    for a in 1..stop_count {
        // A pair that never shares a route leaves the sum at 1 or less.
        let partners: Vec<usize> = (a + 1..stop_count).filter(|&other| together[a][other] > 0.0).collect();
        for (at, &b) in partners.iter().enumerate() {
            for &c in &partners[at + 1..] {
                let excess = together[a][b] + together[a][c] + together[b][c] - 1.0;
                if excess > MIN_VIOLATION {
                    let serves_all = |&index: &usize| serves[a][index] && serves[b][index] && serves[c][index];
                    let all_three: f64 = (0..routes.len()).filter(serves_all).map(|index| routes[index].1).sum();
                    violated.push((excess - 2.0 * all_three, [a, b, c]));
                }
            }
        }
    }
    violated.retain(|&(violation, _)| violation > MIN_VIOLATION);
    violated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut uses = vec![0; stop_count];
    let is_fresh = |members: &[usize; 3]| {
        let is_fresh = members.iter().all(|&member| uses[member] < CUTS_A_CUSTOMER);
        members.iter().for_each(|&member| uses[member] += usize::from(is_fresh));
        is_fresh
    };
    let chosen = violated.into_iter().map(|(_, members)| members).filter(is_fresh).take(most);
    chosen.map(|members| SubsetRowCut::remembering(members, routes, stop_count)).collect()
}
