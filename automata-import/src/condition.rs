//! The `#[cfg]`s of rules, and which of them can hold together.

use automata_syntax::configure::{CfgSwitch, list};
use proc_macro2::TokenStream;

/// With more options than this, conditions are taken to be independent.
const MAX_SWITCHES: usize = 12;

/// The options that have one value at a time.
const SINGLE: [&str; 7] = [
    "panic",
    "target_arch",
    "target_endian",
    "target_env",
    "target_os",
    "target_pointer_width",
    "target_vendor",
];

/// Predicates that must all hold. With none, it always does.
#[derive(Clone, Default)]
pub struct Condition(pub Vec<TokenStream>);

impl Condition {
    fn holds(&self, is_set: &mut dyn FnMut(&CfgSwitch) -> bool) -> bool {
        let answers = self.0.iter().flat_map(|it| list(it.clone(), is_set).unwrap_or_default());
        answers.fold(true, |all, answer| all & answer)
    }

    pub fn is_always(&self) -> bool {
        self.0.is_empty()
    }
}

/// Whether some build has all of `on` and none of `off`.
pub fn is_possible(on: &[&Condition], off: &[&Condition]) -> bool {
    let mut switches = Vec::new();
    for condition in on.iter().chain(off) {
        condition.holds(&mut |switch| {
            switches.extend((!switches.contains(switch)).then(|| switch.clone()));
            false
        });
    }
    if switches.len() > MAX_SWITCHES {
        return !off.iter().any(|it| it.is_always());
    }
    (0..1_u32 << switches.len()).any(|bits| {
        let set = Vec::from_iter(
            switches.iter().zip(0..).filter(|(_, bit)| bits >> bit & 1 == 1).map(|it| it.0),
        );
        let holds = |condition: &&Condition| condition.holds(&mut |switch| set.contains(&switch));
        let clashes = set
            .iter()
            .enumerate()
            .any(|(index, one)| set[..index].iter().any(|other| excludes(one, other)));
        !clashes && on.iter().all(holds) && !off.iter().any(holds)
    })
}

fn excludes(one: &CfgSwitch, other: &CfgSwitch) -> bool {
    match (&one.name[..], &other.name[..]) {
        ("unix", "windows") | ("windows", "unix") => true,
        (one, other) => one == other && SINGLE.contains(&one),
    }
}

/// Some builds, each as the indices of the `conditions` that hold in it. Each that can hold is in one.
pub fn covering(conditions: &[&Condition]) -> Vec<Vec<usize>> {
    let (mut builds, mut is_covered) = (Vec::new(), vec![false; conditions.len()]);
    loop {
        let (mut order, mut on) = (Vec::from_iter(0..conditions.len()), Vec::new());
        order.sort_by_key(|&index| is_covered[index]);
        order.retain(|&index| {
            let fits = conditions[index].is_always()
                || is_possible(&[&on[..], &[conditions[index]]].concat(), &[]);
            on.extend(Some(conditions[index]).filter(|it| fits && !it.is_always()));
            fits
        });
        if order.iter().all(|&index| is_covered[index]) {
            return builds;
        }
        order.iter().for_each(|&index| is_covered[index] = true);
        order.sort_unstable();
        builds.push(order);
    }
}
