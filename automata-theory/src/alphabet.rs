//! Equivalence classes of symbols.
//!
//! Two symbols are equivalent if every set in the grammar holds both or neither.
//! The patterns `if` and `\p{L}+` have four classes: `i`, `f`, the other letters,
//! and the rest.

use crate::{Map, SymbolSet, index_type};

index_type! {
    /// An equivalence class. Classes are numbered in the order of their lowest symbols.
    Class
}

/// A partition of a universe of symbols.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Sorted, disjoint ranges that cover the universe.
    runs: Vec<Stretch>,
    members: Vec<SymbolSet>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub first: u32,
    pub last: u32,
    pub class: Class,
}

impl Alphabet {
    /// The coarsest partition of `universe` in which each of `sets` is a union of classes.
    pub fn new(universe: &SymbolSet, sets: &[&SymbolSet]) -> Self {
        let ranges = sets.iter().chain([&universe]).flat_map(|set| set.ranges());
        let mut cuts: Vec<u32> = ranges.flat_map(|&(first, last)| [first, last + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();

        // Each set moves its share of every group of pieces to a new group.
        let mut groups = vec![0; cuts.len()];
        let mut moved_to = vec![0];
        for set in sets {
            let first_new = moved_to.len();
            for &(first, last) in set.ranges() {
                let mut piece = cuts.partition_point(|&cut| cut < first);
                while cuts[piece] <= last {
                    let group = groups[piece];
                    if moved_to[group] < first_new {
                        moved_to[group] = moved_to.len();
                        moved_to.push(0);
                    }
                    groups[piece] = moved_to[group];
                    piece += 1;
                }
            }
        }

        let mut classes = Map::default();
        let pieces = cuts.windows(2).zip(groups).filter(|(cut, _)| universe.contains(cut[0]));
        let runs = pieces.map(|(cut, group)| {
            let next = Class::new(classes.len());
            Stretch {
                first: cut[0],
                last: cut[1] - 1,
                class: *classes.entry(group).or_insert(next),
            }
        });
        let runs: Vec<Stretch> = runs.collect();
        let mut members = vec![Vec::new(); classes.len()];
        for run in &runs {
            members[run.class.index()].push((run.first, run.last));
        }
        Alphabet { runs, members: members.into_iter().map(SymbolSet::new).collect() }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> + use<> {
        (0..self.len()).map(Class::new)
    }

    pub fn runs(&self) -> &[Stretch] {
        &self.runs
    }

    pub fn members(&self, class: Class) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// The class of `symbol`, if it is in the universe.
    pub fn class_of(&self, symbol: u32) -> Option<Class> {
        let run = self.runs.get(self.runs.partition_point(|run| run.last < symbol))?;
        (run.first <= symbol).then_some(run.class)
    }

    /// The classes that make up `set`, as sorted ranges.
    pub fn classes_in(&self, set: &SymbolSet) -> Vec<(Class, Class)> {
        let mut classes = Vec::new();
        for &(first, last) in set.ranges() {
            let runs = &self.runs[self.runs.partition_point(|run| run.last < first)..];
            classes.extend(
                runs.iter()
                    .take_while(|run| run.first <= last)
                    .map(|run| (run.class.0, run.class.0)),
            );
        }
        SymbolSet::new(classes)
            .ranges()
            .iter()
            .map(|&(first, last)| (Class(first), Class(last)))
            .collect()
    }

    /// The symbols of a set of classes.
    pub fn symbols(&self, classes: &SymbolSet) -> SymbolSet {
        SymbolSet::new(
            classes.symbols().flat_map(|class| self.members(Class(class)).ranges()).copied(),
        )
    }

    /// The symbol of `class` that reads best in an example.
    pub fn example(&self, class: Class) -> u32 {
        let members = self.members(class);
        let readable = (b'a'..=b'z').chain(b'0'..=b'9').chain(b'!'..=b'~').chain([b' ']);
        let preferred = readable.map(u32::from).find(|&symbol| members.contains(symbol));
        preferred.unwrap_or(members.ranges()[0].0)
    }
}
