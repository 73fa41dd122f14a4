//! Splitting a plan into groups of routes that can be searched apart (Santini, Schneider, Vidal and Vigo 2023).

use crate::model::rules::TruckLimits;
use crate::model::{Instance, Plan, Sequence, stop_count};
use crate::random::Random;

/// Some routes of a plan. The limits of a plan's regions add up to the fleet's, so each can be searched by itself.
#[derive(Clone, Debug)]
pub struct Region {
    pub plan: Plan,
    pub limits: TruckLimits,
}

impl Region {
    pub fn whole(instance: &Instance, plan: &Plan) -> Self {
        Self { plan: plan.clone(), limits: TruckLimits::of_fleet(instance.fleet()) }
    }

    pub fn customer_count(&self) -> usize {
        stop_count(&self.plan)
    }

    /// At most `count` compact regions of about equal size. Each call cuts along other lines.
    pub fn split(mut self, instance: &Instance, count: usize, random: &mut Random) -> Vec<Self> {
        if count < 2 || self.plan.len() < 2 {
            return vec![self];
        }
        self.sort_routes(instance, random);
        let counts = [count / 2, count - count / 2];
        let wanted_stops = self.customer_count() * counts[0] / count;
        let misses_by = |&routes: &usize| stop_count(&self.plan[..routes]).abs_diff(wanted_stops);
        let cut = (1..self.plan.len()).min_by_key(misses_by).expect("there are two routes");
        let halves = self.cut_at(cut, random).into_iter().zip(counts);
        halves.flat_map(|(half, count)| half.split(instance, count, random)).collect()
    }

    /// Orders the routes by how much nearer they are to one random customer than to another. This needs no coordinates.
    fn sort_routes(&mut self, instance: &Instance, random: &mut Random) {
        let customers: Vec<usize> = self.plan.iter().flat_map(Sequence::customers).collect();
        let [near_m, far_m] = [(); 2].map(|()| instance.distances_from_m(customers[random.below(customers.len())]));
        self.plan.sort_by_cached_key(|sequence| {
            let lead_m: f64 = sequence.customers().map(|customer| near_m[customer] - far_m[customer]).sum();
            let mean_lead_mm = 1000.0 * lead_m / sequence.customers().count() as f64;
            mean_lead_mm as i64
        });
    }

    /// Each half keeps its trucks, and gets half of those that are spare.
    fn cut_at(mut self, cut: usize, random: &mut Random) -> [Self; 2] {
        let second = self.plan.split_off(cut);
        let first = self.plan;
        let mut first_limit = |limit: usize, is_counted: &dyn Fn(&&Sequence) -> bool| {
            let [in_first, in_second] = [&first, &second].map(|plan| plan.iter().filter(is_counted).count());
            let spare = limit - in_first - in_second;
            in_first + if random.chance(0.5) { spare / 2 } else { spare.div_ceil(2) }
        };
        let routes = first_limit(self.limits.routes, &|_| true);
        let types = self.limits.by_type.iter().enumerate();
        let by_type: Vec<usize> =
            types.map(|(truck, &limit)| first_limit(limit, &|sequence| sequence.truck == truck)).collect();
        let others = TruckLimits {
            routes: self.limits.routes - routes,
            by_type: self.limits.by_type.iter().zip(&by_type).map(|(limit, taken)| limit - taken).collect(),
        };
        [Self { plan: first, limits: TruckLimits { routes, by_type } }, Self { plan: second, limits: others }]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Windows, generate};

    #[test]
    fn regions_share_out_every_route_and_every_spare_truck() {
        let (instance, mut random) = (generate(60, 1, Windows::Wide).unwrap(), Random::new(1));
        for _ in 0..200 {
            let customers: Vec<usize> = instance.customers().collect();
            let routes = customers.chunks(1 + random.below(40));
            let plan: Plan = routes.map(|stops| Sequence::new(random.below(3), stops.to_vec())).collect();
            let used = |plan: &Plan, truck: usize| plan.iter().filter(|sequence| sequence.truck == truck).count();
            let by_type: Vec<usize> = (0..3).map(|truck| used(&plan, truck) + random.below(3)).collect();
            let limits = TruckLimits { routes: plan.len() + random.below(3), by_type };
            let regions = Region { plan, limits: limits.clone() }.split(&instance, 1 + random.below(7), &mut random);

            let mut served: Vec<usize> =
                regions.iter().flat_map(|region| &region.plan).flat_map(|sequence| sequence.stops.clone()).collect();
            served.sort_unstable();
            assert_eq!(served, customers);
            assert!(regions.iter().all(|region| (1..=region.limits.routes).contains(&region.plan.len())));
            assert_eq!(regions.iter().map(|region| region.limits.routes).sum::<usize>(), limits.routes);
            for (truck, &limit) in limits.by_type.iter().enumerate() {
                assert!(regions.iter().all(|region| used(&region.plan, truck) <= region.limits.by_type[truck]));
                assert_eq!(regions.iter().map(|region| region.limits.by_type[truck]).sum::<usize>(), limit);
            }
        }
    }
}
