//! Lexers that the macro generates. They need only the runtime, so CI also runs them optimized, without vectors and on ARM.

mod actions;
mod buffers;
mod captures;
mod cases;
mod closers;
mod closures;
mod conditions;
mod declared;
mod enums;
mod forms;
mod keywords;
mod measured;
mod outcomes;
mod parsers;
mod recipes;
mod room;
mod seams;
mod sharing;
mod streams;
mod tokens;
mod whole_rules;
