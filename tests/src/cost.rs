//! What a piece of lexing costs, in steps and in heap bytes. Never in time.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

/// How often this thread allocates to `lex`, which must give some items.
pub fn allocations(lex: impl FnOnce() -> usize) -> usize {
    let before = ALLOCATIONS.get();
    assert!(lex() > 0);
    ALLOCATIONS.get() - before
}

/// The allocator of a test that measures.
pub struct Gauge;

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Gauge {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub steps: usize,
    /// The most heap in use at once, and what was still in use at the end.
    pub peak: usize,
    pub kept: usize,
}

/// The counts are those of the whole process, so each test of such a program holds this throughout.
pub struct Meter(#[allow(dead_code)] MutexGuard<'static, ()>);

impl Meter {
    pub fn lock() -> Meter {
        static TURN: Mutex<()> = Mutex::new(());
        Meter(TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner()))
    }

    pub fn cost<R>(&self, job: impl FnOnce() -> R) -> Cost {
        let (steps, bytes) = (automata_engine::meter::steps(), IN_USE.load(Relaxed));
        PEAK.store(bytes, Relaxed);
        let _result = job();
        Cost {
            steps: automata_engine::meter::steps() - steps,
            peak: PEAK.load(Relaxed) - bytes,
            kept: IN_USE.load(Relaxed).saturating_sub(bytes),
        }
    }

    /// Checks that `job` costs about ten times as much at ten times `size`, or less.
    #[track_caller]
    pub fn assert_linear<R>(&self, what: &str, size: usize, job: impl Fn(usize) -> R) {
        // Buffers double, and the test harness allocates a little on its own thread.
        const SLACK: usize = 16 << 10;
        let [small, large] = [size, 10 * size].map(|size| self.cost(|| job(size)));
        assert!(small.steps > 0, "{what} was not counted");
        assert!(large.steps <= 15 * small.steps + 20 * size, "{what}: {small:?}, then {large:?}");
        assert!(large.peak <= 25 * small.peak + SLACK, "{what}: {small:?}, then {large:?}");
    }
}
