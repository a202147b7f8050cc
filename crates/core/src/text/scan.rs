//! Checking every byte of a short text, several at a time.

/// `test` should have no branches, so that the compiler applies it to a whole block at once.
#[inline(always)]
pub(crate) fn all_bytes(bytes: &[u8], test: impl Fn(u8) -> bool + Copy) -> bool {
    if let Some(passes) = in_blocks::<16>(bytes, test) {
        return passes;
    }
    in_blocks::<8>(bytes, test).unwrap_or_else(|| bytes.iter().all(|byte| test(*byte)))
}

/// The last block overlaps the one before, so that no bytes are left over. `None` if there is not one block.
#[inline(always)]
fn in_blocks<const N: usize>(bytes: &[u8], test: impl Fn(u8) -> bool) -> Option<bool> {
    let passes = |block: &[u8; N]| block.iter().fold(true, |all, byte| all & test(*byte));
    Some(passes(bytes.last_chunk()?) && bytes.as_chunks().0.iter().all(passes))
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_bad_byte_is_found_at_any_place() {
        for length in 0..70 {
            assert!(super::all_bytes(&vec![1; length], |byte| byte == 1));
            for place in 0..length {
                let mut bytes = vec![1; length];
                bytes[place] = 0;
                assert!(!super::all_bytes(&bytes, |byte| byte == 1), "{place} of {length}");
            }
        }
    }
}
