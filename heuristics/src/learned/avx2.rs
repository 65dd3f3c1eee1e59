//! The layers' sums with AVX2, where the processor has it.
//!
//! Calling it is `unsafe` because the default build must run on processors without AVX2. It is worth
//! that: the sums are the guided search's hottest code, and at best take 132 ns against the portable 179 ns.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::layers::{Layers, SUM_RAISE};
use super::{Cues, FIRST_UNITS, SECOND_UNITS};

#[inline(always)]
pub(super) fn sums(layers: &Layers, cues: &Cues) -> Option<[i32; SECOND_UNITS]> {
    // SAFETY: the processor has AVX2, which is all that the function requires.
    is_x86_feature_detected!("avx2").then(|| unsafe { vector_sums(layers, cues) })
}

#[target_feature(enable = "avx2")]
fn vector_sums(layers: &Layers, cues: &Cues) -> [i32; SECOND_UNITS] {
    let zero = _mm256_setzero_si256();
    let [mut whole, mut high] = [[zero; FIRST_UNITS / 32]; 2];
    for row in layers.rows(cues) {
        for (at, words) in cast::<_, [__m256i; FIRST_UNITS / 32]>(row.0).into_iter().enumerate() {
            whole[at] = _mm256_add_epi16(whole[at], words);
            high[at] = _mm256_add_epi16(high[at], _mm256_srli_epi16::<8>(words));
        }
    }
    let mut first = [whole, high];
    for at in 0..FIRST_UNITS / 32 {
        first[0][at] = _mm256_sub_epi16(whole[at], _mm256_slli_epi16::<8>(high[at]));
    }
    for sums in first.as_flattened_mut() {
        *sums = _mm256_subs_epu16(*sums, _mm256_set1_epi16(SUM_RAISE));
    }
    // Hidden from the compiler, which would take each pair out of a register at several times the cost of a load.
    let pairs: [i32; FIRST_UNITS / 2] = cast(first);
    let mut second: [__m256i; SECOND_UNITS / 8] = cast(layers.biases);
    for (&pair, &row) in std::hint::black_box(&pairs).iter().zip(&layers.second) {
        for (sum, weights) in second.iter_mut().zip(cast::<_, [__m256i; SECOND_UNITS / 8]>(row)) {
            *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(_mm256_set1_epi32(pair), weights));
        }
    }
    cast(second)
}
