//! The manual. Start with the [tutorial].

/// A module for each page. Of two definitions of a link the first counts, so `links.md` redirects them.
macro_rules! pages {
    ($($name:ident = $file:literal,)*) => {$(
        #[doc = include_str!("../manual/links.md")]
        #[doc = include_str!(concat!("../manual/", $file, ".md"))]
        pub mod $name {}
    )*};
}

pages! {
    tutorial = "tutorial",
    rules = "rules",
    actions = "actions",
    recipes = "recipes",
    migrating = "migrating",
    flex = "flex",
    programs = "programs",
    limits = "limits",
    playground = "playground",
    command = "command",
    toolkit = "toolkit",
    how_it_works = "how-it-works",
    performance = "performance",
}
