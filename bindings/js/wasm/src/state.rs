//! What the module keeps between calls.

use alloc::vec::Vec;
use core::cell::RefCell;

use precis_core::Profile;

pub struct State {
    pub input: Vec<u8>,
    /// JavaScript keeps track of which line is in which slot, and bounds their number.
    pub profiles: Vec<Profile>,
}

struct Global(RefCell<State>);

// SAFETY: the module's memory is not shared, so it has one thread.
unsafe impl Sync for Global {}

static STATE: Global = Global(RefCell::new(State { input: Vec::new(), profiles: Vec::new() }));

#[inline(always)]
pub fn with_state<T>(work: impl FnOnce(&mut State) -> T) -> T {
    work(&mut STATE.0.borrow_mut())
}

/// Lends `work` the profiles and the input, and then wipes the input, which may be a password.
#[inline(always)]
pub fn with_input<T>(length: usize, work: impl FnOnce(&mut Vec<Profile>, &[u8]) -> T) -> T {
    with_state(|state| {
        let input = &mut state.input[..length];
        let result = work(&mut state.profiles, input);
        // The buffer outlives the call, so the compiler must keep these writes.
        input.fill(0);
        result
    })
}
