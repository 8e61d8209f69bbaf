//! The code of each state stands once, and each jump has its label in scope.

use crate::Subject;
use automata_analysis::construct::ModeId;
use automata_codegen::plan::{ModePlan, Placement};
use automata_theory::StateId;

/// Far below what rustc's stack takes.
const MAX_DEPTH: usize = 64;

pub fn check(subject: &Subject, mode: ModeId) {
    let plan = &subject.plan.modes[mode.index()];
    let mut walk = Walk { subject, plan, printed: vec![0; plan.switches.len()], scope: Vec::new() };
    for (state, placement) in plan.layout.placements.iter().enumerate() {
        if matches!(placement, Placement::First | Placement::Dispatched) {
            walk.print(StateId::new(state));
        }
    }
    assert!(walk.printed.iter().all(|&times| times == 1), "{subject}");

    let is_one = plan.starts.iter().all(|start| start.index() == 0);
    for start in &plan.starts {
        let placement = plan.layout.placements[start.index()];
        assert!(placement == Placement::Dispatched || (is_one && placement == Placement::First));
    }
}

#[derive(PartialEq)]
enum Label {
    /// The state's own code encloses this.
    Open(StateId),
    /// Its code follows a block that encloses this.
    Block(StateId),
}

struct Walk<'a> {
    subject: &'a Subject,
    plan: &'a ModePlan,
    /// By state.
    printed: Vec<u32>,
    scope: Vec<Label>,
}

impl Walk<'_> {
    fn print(&mut self, state: StateId) {
        let (subject, layout) = (self.subject, &self.plan.layout);
        let joins = &layout.joins[state.index()];
        self.printed[state.index()] += 1;
        self.scope.push(Label::Open(state));
        self.scope.extend(joins.iter().rev().copied().map(Label::Block));
        assert!(self.scope.len() < MAX_DEPTH, "{subject}");
        for to in self.plan.switches[state.index()].targets() {
            match layout.placements[to.index()] {
                Placement::Dispatched => {}
                _ if self.scope.contains(&Label::Open(to)) => {
                    assert!(layout.is_loop[to.index()], "{subject}")
                }
                Placement::Join => assert!(self.scope.contains(&Label::Block(to)), "{subject}"),
                Placement::Inline | Placement::First => self.print(to),
            }
        }
        for &join in joins {
            self.scope.pop();
            self.print(join);
        }
        self.scope.pop();
    }
}
