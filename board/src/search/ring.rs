//! What the eight squares round a square say about ways past it.
//!
//! A ring is a byte with a bit per blocked neighbour, clockwise from the one above.

use super::Sides;

/// The free sides of a square, in groups that are joined round its corners.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub free: Sides,
    pub group_count: u8,
    /// Clockwise.
    pub groups: [Sides; 4],
    /// For each group, the place in the ring of an obstacle between it and the next.
    pub gaps: [u8; 4],
}

pub(super) static RINGS: [Ring; 256] = {
    let mut rings = [describe(0); 256];
    let mut blocked = 1;
    while blocked < 256 {
        rings[blocked] = describe(blocked);
        blocked += 1;
    }
    rings
};

const fn is_free(blocked: usize, place: usize) -> bool {
    blocked >> (place % 8) & 1 == 0
}

const fn describe(blocked: usize) -> Ring {
    let mut ring = Ring { free: Sides::NONE, group_count: 0, groups: [Sides::NONE; 4], gaps: [0; 4] };
    if blocked == 0 {
        ring.free = Sides::ALL;
        ring.groups[0] = Sides::ALL;
        ring.group_count = 1;
        return ring;
    }
    let first_blocked = blocked.trailing_zeros() as usize;
    let mut group = 0;
    let mut place = first_blocked + 1;
    while place <= first_blocked + 8 {
        if is_free(blocked, place) {
            if place.is_multiple_of(2) {
                group |= 1 << (place % 8 / 2);
            }
        } else if group != 0 {
            ring.free.0 |= group;
            ring.groups[ring.group_count as usize] = Sides(group);
            ring.gaps[ring.group_count as usize] = (place % 8) as u8;
            ring.group_count += 1;
            group = 0;
        }
        place += 1;
    }
    ring
}
