//! The compiler as a library.

mod files;
mod import;
mod layout;
mod limits;
mod speeds;
mod textbook;
mod toolkit;
