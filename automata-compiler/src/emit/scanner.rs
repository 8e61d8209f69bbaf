//! The scanner: the switch that a person would write from the diagram.

use super::{Signature, keywords, number, tables};
use crate::automata::{StateId, SymbolSet};
use crate::grammar::Shape;
use crate::machine::Machine;
use crate::plan::{Case, Exit, ModePlan, Number, Numbers, Placement, Plan, Run, Switch, Target};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use syn::Lifetime;

/// The method `scan`.
pub fn scan(signature: &Signature<'_>, machine: &Machine, plan: &Plan) -> TokenStream {
    let (grammar, mode) = (signature.grammar, &signature.mode);
    let mut rules = BTreeSet::new();
    let bodies = plan.modes.iter().map(|mode| {
        let printer = Printer {
            plan: mode,
            machine,
            numbers: &plan.numbers,
            shape: grammar.options.shape,
            rules: &mut rules,
            open_loops: Vec::new(),
            falls_back: false,
        };
        printer.mode()
    });
    let bodies: Vec<TokenStream> = bodies.collect();
    let body = match grammar.has_modes() {
        true => {
            let modes = grammar.mode_ids().map(|mode| signature.mode_value(mode));
            quote!(match mode { #(#modes => { #bodies })* })
        }
        false => quote!(#(#bodies)*),
    };
    let rules = rules.into_iter().map(|rule| {
        let (name, value) = (rule_name(&plan.numbers, rule), number(rule.index()));
        quote!(#name = #value)
    });
    quote! {
        #[allow(non_camel_case_types, unreachable_code, unreachable_patterns, unused)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn scan<__Form: __rt::Form>(input: &mut __rt::Cursor<'_, Self, __Form>, mode: #mode) -> __rt::Option<__rt::u32> {
            use __rt::{Inside, Listed, None, Outside, Some, u32};
            enum Rule { #(#rules),* }
            #body
        }
    }
}

fn rule_name(numbers: &Numbers, rule: Number) -> Ident {
    match numbers.name(rule).strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, Span::call_site()),
        None => format_ident!("{}", numbers.name(rule)),
    }
}

fn label(name: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{name}{index}"), Span::call_site())
}

/// Prints the scanner of one mode.
struct Printer<'a> {
    plan: &'a ModePlan,
    machine: &'a Machine,
    numbers: &'a Numbers,
    shape: Shape,
    /// The rules that have been mentioned.
    rules: &'a mut BTreeSet<Number>,
    /// The states whose loops enclose the code being printed.
    open_loops: Vec<StateId>,
    falls_back: bool,
}

impl Printer<'_> {
    fn mode(mut self) -> TokenStream {
        let states = self.states();
        if self.shape == Shape::Plain {
            return quote!(#states input.fall_back());
        }
        let exits = || self.plan.switches.iter().map(|switch| switch.exit);
        let hosts: BTreeSet<Number> = exits()
            .filter_map(|exit| if let Exit::Lookup(host) = exit { Some(host) } else { None })
            .collect();
        let skips = exits().any(|exit| matches!(exit, Exit::Skip(_)));

        // The endings that several states share follow the blocks that they break out of.
        let mut code = states;
        for host in hosts {
            let (block, host) = (label("word", host.index()), self.rule(host));
            code = quote!(#block: { #code } return Some(input.keyword(KEYWORDS, #host)););
        }
        if self.falls_back {
            let lookup = self
                .plan
                .keywords
                .as_ref()
                .map(|_| quote!(.map(|rule| input.keyword(KEYWORDS, rule))));
            code = quote!('stuck: { #code } return input.fall_back() #lookup;);
        }
        let keywords = self.plan.keywords.as_ref().map(keywords::table);
        if skips { quote!(#keywords 'token: loop { #code }) } else { quote!(#keywords #code) }
    }

    /// The start state, then the loop over the dispatched states.
    fn states(&mut self) -> TokenStream {
        let ModePlan { starts, layout, .. } = self.plan;
        let dispatched = (0..layout.placements.len())
            .filter(|&state| layout.placements[state] == Placement::Dispatched);
        let arms: Vec<TokenStream> = dispatched
            .map(|state| {
                let (pattern, code) = (number(state), self.state(StateId::new(state)));
                quote!(#pattern => { #code })
            })
            .collect();
        let first = if layout.placements[0] == Placement::First {
            let code = self.state(starts[0]);
            if arms.is_empty() {
                return code;
            }
            quote!('next: { #code })
        } else if starts.iter().all(|start| start.index() == 0) {
            quote!(0)
        } else {
            let starts = starts.iter().map(|start| number(start.index()));
            quote!([#(#starts),*][input.context()])
        };
        let step = match self.shape {
            Shape::Plain => quote!(state = match state { #(#arms)* _ => break, }; input.advance();),
            Shape::Tuned => quote!(state = 'next: { match state { #(#arms)* _ => return None, } };),
        };
        quote!(let mut state = #first; loop { #step })
    }

    /// The code of `state` and of all that it dominates.
    fn state(&mut self, state: StateId) -> TokenStream {
        let layout = &self.plan.layout;
        self.open_loops.push(state);
        let mut code = self.switch(state, &self.plan.switches[state.index()]);
        for &join in &layout.joins[state.index()] {
            let (block, rest) = (label("to", join.index()), self.state(join));
            code = quote!(#block: { #code } #rest);
        }
        self.open_loops.pop();
        if !layout.is_loop[state.index()] {
            return code;
        }
        let name = label("state", state.index());
        quote!(#name: loop { #code })
    }

    fn switch(&mut self, state: StateId, switch: &Switch) -> TokenStream {
        let (run, marks) = (switch.run.as_ref().map(run), self.marks(switch));
        if switch.byte_cases.is_empty() && switch.class_cases.is_empty() {
            let exit = self.exit(switch.exit);
            return quote!(#run #marks #exit);
        }
        let mut arms = Vec::new();
        for case in &switch.byte_cases {
            let (bytes, code) = (
                pattern(&case.on, |byte| Literal::byte_character(byte as u8)),
                self.case(case, None),
            );
            arms.push(quote!(Some(#bytes) => #code,));
        }
        let exit = self.exit_arm(switch.exit);
        if !switch.class_cases.is_empty() {
            let cases = switch.class_cases.iter().map(|case| {
                let class_run =
                    switch.class_run.as_ref().filter(|_| case.target == Target::State(state));
                let (classes, code) =
                    (pattern(&case.on, Literal::u32_unsuffixed), self.case(case, class_run));
                quote!(#classes => #code,)
            });
            arms.push(quote!(Some(0x80..) => match input.class() { #(#cases)* _ => #exit, },));
        }
        quote!(#run #marks match input.peek() { #(#arms)* _ => #exit, })
    }

    fn marks(&mut self, switch: &Switch) -> Option<TokenStream> {
        switch.marks.iter().rev().fold(None, |otherwise, &(condition, rule)| {
            let rule = self.rule(rule);
            let Some(condition) = condition else { return Some(quote!(input.mark(#rule);)) };
            let condition = number(tables::condition_number(self.machine, condition));
            let otherwise = otherwise.map(|otherwise| quote!(else { #otherwise }));
            Some(quote!(if input.followed_by(#condition)? { input.mark(#rule); } #otherwise))
        })
    }

    fn case(&mut self, case: &Case, class_run: Option<&SymbolSet>) -> TokenStream {
        let Target::State(to) = case.target else { return quote!(return None) };
        let state = number(to.index());
        if self.shape == Shape::Plain {
            return quote!(#state);
        }
        let mark = case.mark.map(|rule| self.rule(rule)).map(|rule| quote!(input.mark(#rule);));
        let advance = match class_run.map(|classes| pattern(classes, Literal::u32_unsuffixed)) {
            Some(classes) => {
                quote!(input.skip_classes(|class| match class { #classes => true, _ => false });)
            }
            None if case.is_wide => quote!(input.advance();),
            None => quote!(input.bump();),
        };
        let (block, again) = (label("to", to.index()), label("state", to.index()));
        let jump = match self.plan.layout.placements[to.index()] {
            Placement::Dispatched => quote!(break 'next #state;),
            _ if self.open_loops.contains(&to) => quote!(continue #again;),
            Placement::Join => quote!(break #block;),
            Placement::Inline | Placement::First => self.state(to),
        };
        quote!({ #mark #advance #jump })
    }

    /// The exit as the body of an arm.
    fn exit_arm(&mut self, exit: Exit) -> TokenStream {
        let code = self.exit(exit);
        if matches!(exit, Exit::Skip(_)) { quote!({ #code }) } else { code }
    }

    fn exit(&mut self, exit: Exit) -> TokenStream {
        match exit {
            Exit::Accept(rule) => {
                let rule = self.rule(rule);
                quote!(return Some(#rule))
            }
            Exit::Skip(rule) => {
                let rule = self.rule(rule);
                quote!(if input.skip() { continue 'token; } return Some(#rule))
            }
            Exit::Balance(rule) => {
                let rule = self.rule(rule);
                quote!(return input.balance(#rule))
            }
            Exit::Lookup(host) => {
                let block = label("word", host.index());
                quote!(break #block)
            }
            Exit::FallBack if self.shape == Shape::Plain => quote!(break),
            Exit::FallBack => {
                self.falls_back = true;
                quote!(break 'stuck)
            }
        }
    }

    fn rule(&mut self, rule: Number) -> TokenStream {
        self.rules.insert(rule);
        let name = rule_name(self.numbers, rule);
        quote!(Rule::#name as u32)
    }
}

/// `a | b..=c`
fn pattern(set: &SymbolSet, literal: impl Fn(u32) -> Literal) -> TokenStream {
    let ranges = set.ranges().iter().map(|&(first, last)| match (literal(first), literal(last)) {
        (only, _) if first == last => quote!(#only),
        (first, last) => quote!(#first..=#last),
    });
    quote!(#(#ranges)|*)
}

fn run(run: &Run) -> TokenStream {
    let list = |ranges: &[(u8, u8)]| {
        let (firsts, lasts): (Vec<_>, Vec<_>) = ranges
            .iter()
            .map(|&(first, last)| (Literal::byte_character(first), Literal::byte_character(last)))
            .unzip();
        quote!([#(#firsts..=#lasts),*])
    };
    let set = match run {
        Run::Inside(ranges) => (quote!(Inside), list(ranges)),
        Run::Outside(ranges) => (quote!(Outside), list(ranges)),
        Run::Listed(bytes) => {
            let entries = Literal::byte_string(&Vec::from_iter(
                (0..=255).map(|byte| u8::from(!bytes.contains(byte))),
            ));
            (quote!(Listed), quote!(#entries))
        }
    };
    let (form, bytes) = set;
    quote!(input.skip_while(#form(#bytes));)
}
