//! What the `automata` command and its playground share, and the playground itself. Nothing here is stable.
//!
//! The page asks everything of [`answer`]. The command serves that function, and a static site runs it as WebAssembly.

mod drawing;
mod explain;
mod format;
mod operand;
mod passage;
mod playground;
mod spelling;

pub use drawing::{fits_a_drawing, svg};
pub use explain::Method;
pub use format::Format;
pub use operand::{Operand, Stage};
pub use passage::{Passage, Tracer};
pub use playground::{MAX_REQUEST, PAGE, answer, follow, included_files};
pub use spelling::{quoted, spelled, symbols};
