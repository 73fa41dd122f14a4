//! The weight that each route has room for, laid out so that routes can be chosen by it without a branch.

use super::lanes::{LANES, Lanes};

/// A word has one bit for each of this many slots.
pub const SLOTS_IN_WORD: usize = u64::BITS as usize;

#[derive(Default)]
pub struct Rooms(Vec<Lanes>);

impl Rooms {
    /// The room of a slot that has no route, which is never chosen.
    pub const NONE: f32 = f32::NEG_INFINITY;

    /// Adds the next slot, which has no route yet.
    pub fn add(&mut self, slot: usize) {
        self.0.resize(slot / LANES + 1, Lanes::splat(Self::NONE));
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, room_kg: f32) {
        self.0[slot / LANES].as_mut_array()[slot % LANES] = room_kg;
    }

    /// The bits of those slots of a word that have more room than `kg`.
    #[inline(always)]
    pub fn above(&self, word: usize, kg: f32) -> u64 {
        const BLOCKS_IN_WORD: usize = SLOTS_IN_WORD / LANES;
        let blocks = &self.0[word * BLOCKS_IN_WORD..self.0.len().min((word + 1) * BLOCKS_IN_WORD)];
        blocks
            .iter()
            .rev()
            .fold(0, |bits, rooms| bits << LANES | u64::from(rooms.simd_gt(Lanes::splat(kg)).to_bitmask()))
    }
}
