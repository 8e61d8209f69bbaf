//! Tests that build other crates, or that ask other programs. Most are left to `.ci/run`.

mod flex_oracle;
mod go_oracle;
mod hygiene;
mod javascript_oracle;
mod lua_oracle;
mod old_logos;
mod packaging;
mod ports;
mod python_oracle;
mod rust_oracle;
mod ui;

// The example's parser looks for it here.
#[path = "../../../examples/javascript/token.rs"]
mod token;
