//! Copies that the processor's own instruction does badly.
//!
//! The C library moves a long run with `rep movsb`. On AMD's Zen 3 that is ten times slower if the
//! target lies just after the source within its page, as it does when an array moves by one atom.

/// The C library copies a run of up to this many bytes with a vector loop.
pub const PIECE: usize = 2048;

/// Whether a run is better copied a [`PIECE`] at a time.
#[inline(always)]
pub fn would_stall<T>(source: *const T, target: *const T, count: usize) -> bool {
    count > PIECE / size_of::<T>().max(1)
        && (1..32).contains(&(target.addr().wrapping_sub(source.addr()) % 4096))
}

/// Copies bytes a [`PIECE`] at a time.
///
/// # Safety
/// As for [`std::ptr::copy_nonoverlapping`].
#[cold]
pub unsafe fn in_pieces(source: *const u8, target: *mut u8, bytes: usize) {
    for start in (0..bytes).step_by(PIECE) {
        // SAFETY: the piece lies within the caller's runs.
        unsafe {
            target.add(start).copy_from_nonoverlapping(source.add(start), PIECE.min(bytes - start))
        };
    }
}
