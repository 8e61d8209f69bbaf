//! The manual. Start with the [tutorial].

#![no_std]
#![allow(clippy::needless_doctest_main, reason = "a build script has one")]

/// A module for each page. Of two definitions of a link the first counts, so `links.txt` redirects them.
macro_rules! pages {
    ($($name:ident = $file:literal,)*) => {$(
        #[doc = include_str!("links.txt")]
        #[doc = include_str!($file)]
        pub mod $name {}
    )*};
}

pages! {
    tutorial = "tutorial.md",
    rules = "rules.md",
    conditions = "conditions.md",
    closers = "closers.md",
    errors = "errors.md",
    actions = "actions.md",
    recipes = "recipes.md",
    migrating = "migrating.md",
    flex = "flex.md",
    programs = "programs.md",
    buffer = "buffer.md",
    limits = "limits.md",
    playground = "playground.md",
    command = "command.md",
    toolkit = "toolkit.md",
    how_it_works = "how-it-works.md",
    performance = "performance.md",
}
