//! How a detour changes its route, which is updated in place.
//!
//! A detour is taken to delay the rest of the route. Where it is a shortcut, the estimates see less time to spare than
//! there is, until the route is laid out again. Until then, they also miss that it may push others to a later window.

use super::detour::{Candidate, Detours, Order, Passage};
use super::lanes::{LANES, Lanes, select, spread};
use super::legs::{Clock, Legs, RouteLegs, Trips};
use super::rates::Rates;
use crate::model::{Feature, Kernel};

impl RouteLegs {
    /// Makes the detour from the leg with this index, which is one of the route's own `leg_count` legs. Returns its cost.
    #[inline(always)]
    pub fn insert<K: Kernel>(&mut self, candidate: &Candidate, rates: &Rates, leg: usize, leg_count: usize) -> f64 {
        let lane = leg % LANES;
        let split = self.blocks[leg / LANES].spread(lane);
        let trip = self.trips.get(leg / LANES).filter(|_| K::takes(Feature::Reloads)).map(|trips| trips.spread(lane));
        let leg_count = leg_count + if K::takes(Feature::Reloads) { self.own_trips.len() } else { 0 };
        let detours = Detours::new::<K>(candidate, rates, &split, trip.as_ref());
        let [fastest, cruising] = detours.passages::<K>();
        let before = self.whole.timing_cost::<K>();
        self.whole = detours.whole_after::<K>(self, &[fastest, cruising]);
        let added_cost = detours.busy_cost::<K>() + (self.whole.timing_cost::<K>() - before);
        let (position, added_m, arcs) = (split.position, detours.added_m, detours.arcs);
        if leg_count.is_multiple_of(LANES) {
            self.blocks.push(Legs { cost: Lanes::NEG_INFINITY, ..Legs::default() });
        }
        if let Some((order, trip)) = detours.round {
            self.follow_in_trips(&detours, order, trip, [fastest, cruising], [leg, leg_count]);
        }
        // In trips, the distances and the loads have been seen to.
        let (added_m, demand_kg) =
            if trip.is_some() { (Lanes::ZERO, Lanes::ZERO) } else { (added_m, candidate.demand_kg) };
        for legs in &mut self.blocks {
            let (is_later, is_not_later) = (legs.position.simd_gt(position), legs.position.simd_le(position));
            legs.position += Lanes::ONE & is_later;
            legs.before_m += added_m & is_later;
            legs.aboard_kg += demand_kg & is_not_later;
            legs.fastest.delay(&fastest, is_later);
            if rates.can_hurry {
                legs.cruising.delay(&cruising, is_later);
            }
        }
        let costs = detours.of_arcs::<K>(&rates.cost);
        let energies = rates.battery::<K>().map(|(tariff, _)| detours.of_arcs::<K>(tariff));

        // The old leg now ends at the customer.
        let (legs, put) = (&mut self.blocks[leg / LANES], putting_into(lane));
        legs.to[lane] = candidate.customer as u16;
        put(&mut legs.metres, arcs[0].metres);
        put(&mut legs.cost, costs[0]);
        put(&mut legs.fastest.driving_s, fastest.driving_s[0]);
        put(&mut legs.cruising.driving_s, cruising.driving_s[0]);
        if let Some(energies) = energies {
            put(&mut legs.energy, energies[0]);
        }

        // The new one goes on from there.
        let (legs, put) = (&mut self.blocks[leg_count / LANES], putting_into(leg_count % LANES));
        (legs.from[leg_count % LANES], legs.to[leg_count % LANES]) = (candidate.customer as u16, split.to[0]);
        put(&mut legs.position, position + Lanes::ONE);
        put(&mut legs.metres, arcs[1].metres);
        put(&mut legs.before_m, split.before_m + arcs[0].metres);
        put(
            &mut legs.aboard_kg,
            detours.round.map_or(split.aboard_kg, |(order, _)| split.aboard_kg + order.amounts[0][1]),
        );
        put(&mut legs.cost, costs[1]);
        let go_on = |clock: &mut Clock, old: &Clock, passage: &Passage| {
            put(&mut clock.driving_s, passage.driving_s[1]);
            put(&mut clock.before_s, old.before_s + passage.driving_s[0] + candidate.service_s);
            put(&mut clock.earliest_s, passage.earliest_s);
            put(&mut clock.latest_s, old.latest_s - passage.delay_s);
        };
        go_on(&mut legs.fastest, &split.fastest, &fastest);
        if rates.can_hurry {
            go_on(&mut legs.cruising, &split.cruising, &cruising);
        }
        if let Some(energies) = energies {
            put(&mut legs.energy, energies[1]);
        }
        added_cost.as_array()[0].into()
    }

    /// Takes in what a detour from `leg` in `trip` changes of the trips. The leg on from the customer gets `new_leg`.
    ///
    /// The greatest load between the detour and another leg is not known, and is taken to be the most that it can be.
    #[inline(always)]
    fn follow_in_trips(
        &mut self,
        detours: &Detours,
        order: &Order,
        trip: &Trips,
        passages: [Passage; 2],
        [leg, new_leg]: [usize; 2],
    ) {
        self.trips.resize_with(self.blocks.len(), Trips::default);
        let (position, capacities, [demand_kg, pickup_kg]) =
            (detours.legs.position, detours.rates.capacities.len(), order.amounts[0]);
        let latest_s = trip.latest_s.fast_min(detours.candidate.due_s - passages[0].reached_s);
        self.trips[new_leg / LANES].put(new_leg % LANES, trip);
        self.blocks[new_leg / LANES].position.as_mut_array()[new_leg % LANES] = position.as_array()[0] + 0.5;
        for (legs, trips) in self.blocks.iter_mut().zip(&mut self.trips) {
            let (is_later, is_in_trip) = (legs.position.simd_gt(position), trips.id.simd_eq(trip.id));
            let (follows, leads) = (is_in_trip & is_later, is_in_trip & !is_later);
            legs.before_m += detours.added_m & follows;
            legs.aboard_kg += (demand_kg & leads) + (pickup_kg & follows);
            trips.after_m += detours.added_m & leads;
            trips.latest_s = select(follows, trips.latest_s.fast_min(latest_s), trips.latest_s);
            for (index, clock) in [&mut legs.fastest, &mut legs.cruising].into_iter().enumerate() {
                trips.before_s[index] += passages[index].delay_s & is_later & !is_in_trip;
                clock.earliest_s =
                    select(leads, clock.earliest_s.fast_max(order.release_s - trip.before_s[index]), clock.earliest_s);
            }
            for (([before, after], [head, tail]), [delivered, collected]) in
                trips.peaks.iter_mut().zip(trip.peaks).zip(order.amounts).take(capacities)
            {
                let added = (delivered & leads) + (collected & follows);
                let later_peak = select(before.simd_gt(head), *before, head.fast_min(tail)) + collected;
                *before = select(follows, later_peak.fast_max(head + delivered), *before + added);
                let earlier_peak = select(after.simd_gt(tail), *after, head.fast_min(tail)) + delivered;
                *after = select(leads, earlier_peak.fast_max(tail + collected), *after + added);
            }
        }
        putting_into(leg % LANES)(&mut self.trips[leg / LANES].after_m, detours.arcs[1].metres + trip.after_m);
    }
}

impl Trips {
    /// A block that has the leg of one lane in all of them.
    #[inline(always)]
    fn spread(&self, lane: usize) -> Self {
        let of = |values: Lanes| spread(values, lane);
        let peaks = std::array::from_fn(|capacity| [of(self.peaks[capacity][0]), of(self.peaks[capacity][1])]);
        let before_s = [of(self.before_s[0]), of(self.before_s[1])];
        Self {
            id: of(self.id),
            after_m: of(self.after_m),
            peaks,
            before_s,
            latest_s: of(self.latest_s),
            reload_s: of(self.reload_s),
        }
    }

    /// Gives one lane the first lane of `other`.
    #[inline(always)]
    pub fn put(&mut self, lane: usize, other: &Self) {
        let put = putting_into(lane);
        put(&mut self.id, other.id);
        put(&mut self.after_m, other.after_m);
        put(&mut self.latest_s, other.latest_s);
        put(&mut self.reload_s, other.reload_s);
        put(&mut self.before_s[0], other.before_s[0]);
        put(&mut self.before_s[1], other.before_s[1]);
        self.peaks
            .as_flattened_mut()
            .iter_mut()
            .zip(other.peaks.as_flattened())
            .for_each(|(own, &other)| put(own, other));
    }
}

/// A function that copies one lane of a value into a block.
#[inline(always)]
pub fn putting_into(lane: usize) -> impl Fn(&mut Lanes, Lanes) {
    move |lanes, value| lanes.as_mut_array()[lane] = value.as_array()[0]
}

impl Clock {
    /// Takes in a detour, which comes before the legs of the mask `is_later` and after the others.
    #[inline(always)]
    fn delay(&mut self, passage: &Passage, is_later: Lanes) {
        let delay_s = passage.delay_s & is_later;
        self.before_s += delay_s;
        self.earliest_s = select(is_later, (self.earliest_s - delay_s).fast_max(passage.earliest_s), self.earliest_s);
        self.latest_s = select(is_later, self.latest_s - delay_s, self.latest_s.fast_min(passage.latest_s));
    }
}

impl Legs {
    /// A block that has the leg of one lane in all of them.
    #[inline(always)]
    pub fn spread(&self, lane: usize) -> Self {
        let of = |values: &Lanes| Lanes::splat(values.as_array()[lane]);
        let of_clock = |clock: &Clock| Clock {
            driving_s: of(&clock.driving_s),
            before_s: of(&clock.before_s),
            earliest_s: of(&clock.earliest_s),
            latest_s: of(&clock.latest_s),
        };
        Self {
            from: [self.from[lane]; LANES],
            to: [self.to[lane]; LANES],
            position: of(&self.position),
            metres: of(&self.metres),
            before_m: of(&self.before_m),
            aboard_kg: of(&self.aboard_kg),
            cost: of(&self.cost),
            fastest: of_clock(&self.fastest),
            cruising: of_clock(&self.cruising),
            energy: of(&self.energy),
        }
    }
}
