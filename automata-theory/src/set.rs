//! Sets of symbols.

/// Sorted, inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet(Vec<(u32, u32)>);

impl SymbolSet {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        SymbolSet(ranges)
    }

    pub fn one(symbol: u32) -> Self {
        SymbolSet(vec![(symbol, symbol)])
    }

    /// Every character: the code points less the surrogates.
    pub fn characters() -> Self {
        SymbolSet(vec![(0, 0xD7FF), (0xE000, 0x10_FFFF)])
    }

    pub fn bytes() -> Self {
        SymbolSet(vec![(0, 0xFF)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|(first, last)| (last - first) as usize + 1).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, symbol: u32) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < symbol);
        self.0.get(index).is_some_and(|&(first, _)| first <= symbol)
    }

    pub fn union(&self, other: &Self) -> Self {
        SymbolSet::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.without(&self.without(other))
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut kept = Vec::new();
        for &(mut first, last) in &self.0 {
            let holes = &other.0[other.0.partition_point(|hole| hole.1 < first)..];
            for hole in holes.iter().take_while(|hole| hole.0 <= last) {
                if first < hole.0 {
                    kept.push((first, hole.0 - 1));
                }
                first = hole.1 + 1;
            }
            if first <= last {
                kept.push((first, last));
            }
        }
        SymbolSet(kept)
    }
}
