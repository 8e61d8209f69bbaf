//! Hopcroft's minimization.
//!
//! States start in one group for each thing they accept. A group is then used as
//! a *splitter*: two states stay together only if the same classes lead them into
//! it. When a group that has had its turn splits, all parts but the largest need
//! a turn, so each state is in O(log n) splitters.
//!
//! One turn handles all classes at once, and looks only at the moves that exist.
//! The sink therefore never needs a turn, provided that every other group gets one.

use crate::dfa::DfaState;
use crate::{Budget, Class, Dfa, Exhausted, Map, Move, StateId, index_type};
use std::hash::Hash;

/// A move costs about as much as this many steps of a [`Budget`].
const MOVE_COST: usize = 4;

index_type! {
    /// A set of states not yet told apart.
    Group
}

impl<A: Clone + Eq + Hash> Dfa<A> {
    /// The minimal DFA, numbered breadth first, so that equal languages give equal
    /// automata. It has no sink, unless a start is one.
    pub fn minimize(&self, budget: &mut Budget) -> Result<Dfa<A>, Exhausted> {
        budget.spend(self.size() * MOVE_COST)?;
        let dfa = self.without_moves_to_sinks();
        let incoming = dfa.reversed_moves();
        let mut partition = Partition::by_label(&dfa);
        let mut inflows = vec![Vec::new(); dfa.len()];

        while let Some(splitter) = partition.next_splitter() {
            let mut sources = Vec::new();
            for step in
                partition.members(splitter).iter().flat_map(|state| &incoming[state.index()])
            {
                let inflow: &mut Inflow = &mut inflows[step.to.index()];
                if inflow.is_empty() {
                    sources.push(step.to);
                }
                inflow.push((step.first, step.last));
            }
            sources.iter().for_each(|source| normalize(&mut inflows[source.index()]));
            partition.split(&sources, &inflows);
            sources.iter().for_each(|source| inflows[source.index()].clear());
        }
        Ok(dfa.quotient(&partition))
    }

    fn without_moves_to_sinks(&self) -> Dfa<A> {
        let (mut dfa, is_live) = (self.clone(), self.live_states());
        for state in &mut dfa.states {
            state.moves.retain(|step| is_live[step.to.index()]);
        }
        dfa
    }

    /// One state for each reachable group.
    fn quotient(&self, partition: &Partition) -> Dfa<A> {
        let mut ids = vec![None; partition.groups.len()];
        let mut representatives = Vec::new();
        let mut id_of = |state: StateId, representatives: &mut Vec<StateId>| {
            *ids[partition.group_of[state.index()].index()].get_or_insert_with(|| {
                representatives.push(state);
                StateId::new(representatives.len() - 1)
            })
        };
        let starts = self.starts.iter().map(|&start| id_of(start, &mut representatives)).collect();
        let mut states = Vec::new();
        while let Some(&state) = representatives.get(states.len()) {
            let mut moves = Vec::new();
            for step in self.moves(state) {
                Move { to: id_of(step.to, &mut representatives), ..*step }.append_to(&mut moves);
            }
            states.push(DfaState { moves, accept: self.accept(state).cloned() });
        }
        Dfa { states, starts }
    }
}

/// The ranges of classes that lead a state into the splitter.
type Inflow = Vec<(Class, Class)>;

fn normalize(inflow: &mut Inflow) {
    if inflow.len() > 1 {
        inflow.sort_unstable_by_key(|(first, _)| first.0);
        inflow.dedup_by(|next, kept| {
            let touches = kept.1.0 + 1 == next.0.0;
            if touches {
                kept.1 = next.1;
            }
            touches
        });
    }
}

struct Partition {
    groups: Vec<Vec<StateId>>,
    /// By state: its group, and its place there.
    group_of: Vec<Group>,
    places: Vec<usize>,
    /// The groups that wait for a turn, and the same by group.
    waiting: Vec<Group>,
    is_waiting: Vec<bool>,
}

impl Partition {
    fn by_label<A: Eq + Hash>(dfa: &Dfa<A>) -> Self {
        let mut partition = Partition {
            groups: Vec::new(),
            group_of: vec![Group(0); dfa.len()],
            places: vec![0; dfa.len()],
            waiting: Vec::new(),
            is_waiting: Vec::new(),
        };
        let mut groups = Map::default();
        for state in dfa.ids() {
            let group = *groups.entry(dfa.accept(state)).or_insert_with(|| partition.add_group());
            partition.enter(state, group);
            partition.schedule(group);
        }
        partition
    }

    fn members(&self, group: Group) -> &[StateId] {
        &self.groups[group.index()]
    }

    fn add_group(&mut self) -> Group {
        self.groups.push(Vec::new());
        self.is_waiting.push(false);
        Group::new(self.groups.len() - 1)
    }

    fn enter(&mut self, state: StateId, group: Group) {
        self.group_of[state.index()] = group;
        self.places[state.index()] = self.members(group).len();
        self.groups[group.index()].push(state);
    }

    fn leave(&mut self, state: StateId) {
        let (group, place) = (self.group_of[state.index()], self.places[state.index()]);
        let members = &mut self.groups[group.index()];
        members.swap_remove(place);
        if let Some(moved) = members.get(place) {
            self.places[moved.index()] = place;
        }
    }

    fn schedule(&mut self, group: Group) {
        if !std::mem::replace(&mut self.is_waiting[group.index()], true) {
            self.waiting.push(group);
        }
    }

    fn next_splitter(&mut self) -> Option<Group> {
        let group = self.waiting.pop()?;
        self.is_waiting[group.index()] = false;
        Some(group)
    }

    /// Moves each of `sources` to a new group, with those of its old one that
    /// have the same inflow. The old group may end up empty.
    fn split(&mut self, sources: &[StateId], inflows: &[Inflow]) {
        let mut parts = Map::default();
        let mut splits: Vec<(Group, Group)> = Vec::new();
        for &state in sources {
            let old = self.group_of[state.index()];
            let is_alone = self.members(old).len() == 1;
            let key = (old, &inflows[state.index()]);
            if is_alone && !parts.contains_key(&key) {
                continue;
            }
            let part = *parts.entry(key).or_insert_with(|| {
                let part = self.add_group();
                splits.push((old, part));
                part
            });
            self.leave(state);
            self.enter(state, part);
        }
        splits.sort_unstable_by_key(|(old, _)| old.0);
        for split in splits.chunk_by(|a, b| a.0 == b.0) {
            let old = split[0].0;
            let all = || split.iter().map(|&(_, part)| part).chain([old]);
            let spared = match self.is_waiting[old.index()] {
                true => None,
                false => all().max_by_key(|&part| self.members(part).len()),
            };
            all().filter(|&part| Some(part) != spared).for_each(|part| self.schedule(part));
        }
    }
}
