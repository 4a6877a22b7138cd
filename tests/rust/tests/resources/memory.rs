//! Shows what a function leaves behind, on its thread's stack and in the memory that it frees.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::mem::ManuallyDrop;

const DEPTH: usize = 1 << 18;
const PAINT: u8 = 0xA5;

pub struct Remains {
    /// As much of the stack as was used.
    pub stack: Vec<u8>,
    /// Each block as it was when it was freed.
    pub freed: Vec<u8>,
}

// `ManuallyDrop`, since an allocator may not use a thread-local that has a destructor.
thread_local!(static FREED: Cell<Option<ManuallyDrop<Vec<u8>>>> = const { Cell::new(None) });

/// Its `realloc` is the default one, which always moves the block, as any allocator may.
struct Watching;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Watching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those of `System`.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        if let Some(mut freed) = FREED.take() {
            // SAFETY: the block is still allocated, and started as zeros.
            freed.extend_from_slice(unsafe { std::slice::from_raw_parts(memory, layout.size()) });
            FREED.set(Some(freed));
        }
        // SAFETY: the caller's promises are those of `System`.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watching = Watching;

/// Paints the part of the stack that the caller's next call will use, and gives its lowest address.
#[inline(never)]
fn paint() -> usize {
    let mut area = [PAINT; DEPTH];
    black_box(&mut area).as_ptr().expose_provenance()
}

#[inline(never)]
fn run<R>(work: impl FnOnce() -> R, result: &mut Option<R>) {
    *black_box(result) = Some(work());
}

/// What `work` returns is freed only afterwards.
pub fn remains_of<R>(work: impl FnOnce() -> R) -> Remains {
    let (mut stack, mut result) = (vec![0; DEPTH], None);
    FREED.set(Some(ManuallyDrop::new(Vec::new())));
    let painted = std::ptr::with_exposed_provenance::<u8>(paint());
    run(work, &mut result);
    // SAFETY: the language promises nothing of a frame that has ended, but a thread's stack stays mapped, and `memcpy`
    // needs none of it but a return address.
    unsafe { black_box(painted).copy_to_nonoverlapping(stack.as_mut_ptr(), DEPTH) };
    let freed = ManuallyDrop::into_inner(FREED.take().unwrap());
    let unused = stack.iter().take_while(|&&byte| byte == PAINT).count();
    Remains { stack: stack.split_off(unused), freed }
}
