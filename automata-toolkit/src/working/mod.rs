//! The classic constructions with their working, as a textbook prints it.

mod closures;
mod elimination;
mod pairs;
mod powerset;
mod subsets;

pub use {
    closures::Closures, elimination::Elimination, pairs::Pairs, powerset::Powerset,
    subsets::Explanation,
};

/// How wide a line of names may grow.
const WIDTH: usize = 100;

/// `head` and then `words`, on as many lines as it takes.
fn wrapped<'a>(head: &str, words: impl IntoIterator<Item = &'a str>) -> String {
    let (mut text, mut width) = (head.to_owned(), head.chars().count());
    for word in words {
        if width + word.chars().count() > WIDTH {
            text = text.trim_end().to_owned() + "\n    ";
            width = 4;
        }
        width += word.chars().count();
        text += &super::printable(word);
    }
    text
}

fn counted(count: usize) -> String {
    format!("{count} state{}", if count == 1 { "" } else { "s" })
}
