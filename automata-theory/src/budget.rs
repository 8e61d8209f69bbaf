//! Limits that turn an explosion into an error.

/// What the constructions of one grammar may still spend.
#[derive(Clone, Debug)]
pub struct Budget {
    max_states: usize,
    steps: usize,
}

/// The limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// One automaton has too many states.
    States,
    /// The states are few enough, but they are too costly to build.
    Steps,
}

impl Budget {
    pub const DEFAULT_MAX_STATES: usize = 100_000;

    /// A state of a real grammar takes a few dozen steps.
    const STEPS_PER_STATE: usize = 250;

    pub fn new(max_states: usize) -> Self {
        let steps = max_states.max(Self::DEFAULT_MAX_STATES).saturating_mul(Self::STEPS_PER_STATE);
        Budget { max_states, steps }
    }

    pub fn allow_states(&self, states: usize) -> Result<(), Exhausted> {
        if states <= self.max_states { Ok(()) } else { Err(Exhausted::States) }
    }

    /// Charges `steps`, each about the cost of visiting one NFA state or move.
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.steps = self.steps.saturating_sub(steps);
        if self.steps > 0 { Ok(()) } else { Err(Exhausted::Steps) }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Budget::new(Self::DEFAULT_MAX_STATES)
    }
}
