//! The scanner: the switch that a person would write from the diagram.

use super::{Signature, number};
use crate::plan::{
    ByteTest, Case, Exit, ModePlan, Placement, Plan, Run, RunStyle, Stride, Switch, Target,
};
use automata_analysis::construct::Machine;
use automata_analysis::resolve::Shape;
use automata_analysis::{numbers::Numbers, tabulate::condition_number};
use automata_engine::tables::{Loops, RuleNumber};
use automata_syntax::parse::rust::Lifetime;
use automata_theory::{CollectVec, StateId, SymbolSet, sorted, vec_of};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The fewest cases that are worth a jump table.
const MIN_JUMP_TABLE: usize = 5;

/// The method `scan`. `keywords` names the table of each mode.
pub fn scan(
    signature: &Signature<'_>,
    machine: &Machine,
    plan: &Plan,
    keywords: &[Option<Ident>],
) -> TokenStream {
    let (lexicon, mode) = (signature.lexicon, &signature.mode);
    let mut rules = Vec::new();
    let bodies = plan.modes.iter().zip(keywords).map(|(mode, keywords)| {
        let printer = ModePrinter {
            plan: mode,
            keywords: keywords.as_ref(),
            machine,
            numbers: &plan.numbers,
            shape: lexicon.options.shape,
            rules: &mut rules,
            open_loops: Vec::new(),
            falls_back: false,
        };
        printer.mode()
    });
    let bodies: Vec<TokenStream> = bodies.collect_vec();
    let body = match lexicon.has_modes() {
        true => {
            let (mut joined, mut apart) = (Vec::new(), Vec::new());
            for ((id, mode), code) in lexicon.mode_ids().zip(&plan.modes).zip(bodies) {
                let name = signature.mode_value(id);
                match mode.is_apart {
                    true => {
                        apart.push(quote!(#name => __rt::apart(input, |input, sink| { #code }),))
                    }
                    false => joined.push(quote!(#name => { #code })),
                }
            }
            joined.extend((!apart.is_empty()).then(|| {
                quote!(_ => {
                    use __rt::TokenSink as _;
                    let rule = input.by_copy(|input| match mode { #(#apart)* _ => None })?;
                    sink.any(input, rule)
                })
            }));
            quote!(match mode { #(#joined)* })
        }
        false => quote!(#(#bodies)*),
    };
    let rules = sorted(rules).into_iter().map(|rule| {
        let (name, value) = (rule_name(&plan.numbers, rule), number(rule.0 as usize));
        quote!(#name = #value)
    });
    quote! {
        #[allow(non_camel_case_types, unreachable_code, unreachable_patterns, unused)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn scan<__Sink: __rt::TokenSink<Self>>(input: &mut __rt::Cursor<'_, Self, __Sink::Form>, mode: #mode, sink: &mut __Sink) -> __rt::Option<__Sink::Output> {
            use __rt::{Flags, Inside, Listed, None, Outside, Some, u32};
            enum Rule { #(#rules),* }
            #body
        }
    }
}

fn rule_name(numbers: &Numbers, rule: RuleNumber) -> Ident {
    match numbers.name(rule).strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, Span::call_site()),
        None => format_ident!("{}", numbers.name(rule)),
    }
}

fn label(name: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("{name}{index}"))
}

/// Prints the scanner of one mode.
struct ModePrinter<'a> {
    plan: &'a ModePlan,
    keywords: Option<&'a Ident>,
    machine: &'a Machine,
    numbers: &'a Numbers,
    shape: Shape,
    /// The rules that have been mentioned.
    rules: &'a mut Vec<RuleNumber>,
    /// The states whose loops enclose the code being printed.
    open_loops: Vec<StateId>,
    falls_back: bool,
}

impl ModePrinter<'_> {
    fn mode(mut self) -> TokenStream {
        let states = self.states();
        if self.shape == Shape::Plain {
            return quote!(#states let rule = input.fall_back(sink)?; sink.any(input, rule));
        }
        // The endings that several states share follow the blocks that they break out of.
        let mut code = states;
        for &exit in &self.plan.shared_exits {
            let (block, ending) = (self.block_of(exit), self.ending(exit));
            code = quote!(#block: { #code } #ending;);
        }
        if self.falls_back {
            let rule = self
                .keywords
                .map(|it| quote!(let rule = input.keyword_for(#it, rule).unwrap_or(rule);));
            code = quote!('stuck: { #code } let rule = input.fall_back(sink)?; #rule return sink.any(input, rule););
        }
        let skips = self.plan.switches.iter().any(|switch| matches!(switch.exit, Exit::Skip(_)));
        if skips { quote!('token: loop { #code }) } else { code }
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
            .collect_vec();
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
            quote!([#(#starts),*][input.context()?])
        };
        let step = match self.shape {
            Shape::Plain => {
                let looping = self.looping_states();
                quote!(#looping state = match state { #(#arms)* _ => break, }; input.advance();)
            }
            Shape::Tuned => quote!(state = 'next: { match state { #(#arms)* _ => return None, } };),
        };
        quote!(let mut state = #first; loop { #step })
    }

    /// For the plain shape, whose arms show nothing but the diagram.
    fn looping_states(&self) -> Option<TokenStream> {
        let looping = (0..).zip(&self.plan.switches).filter(|(_, it)| it.loops != Loops::NONE);
        let states = SymbolSet::new(looping.clone().map(|(state, _)| (state, state)));
        let enter = enter(looping.fold(Loops::NONE, |all, (_, it)| all.union(it.loops)))?;
        let states = pattern(&states, Literal::u32_unsuffixed);
        Some(quote!(if let #states = state { #enter }))
    }

    /// The code of `state` and of all that it dominates.
    fn state(&mut self, state: StateId) -> TokenStream {
        let layout = &self.plan.layout;
        self.open_loops.push(state);
        let mut code = self.switch(&self.plan.switches[state.index()]);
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

    fn switch(&mut self, switch: &Switch) -> TokenStream {
        let (run, marks) =
            (switch.run.as_ref().map(|it| run(it, &quote!(input), &quote!())), self.marks(switch));
        let enter = (self.shape == Shape::Tuned).then(|| enter(switch.loops));
        let run = quote!(#enter #run);
        if !switch.context_cases.is_empty() {
            let cases = switch.context_cases.iter().map(|case| {
                let (contexts, code) =
                    (pattern(&case.on, Literal::u32_unsuffixed), self.case(case));
                quote!(#contexts => #code,)
            });
            return quote!(match input.context()? { #(#cases)* _ => return None, });
        }
        if switch.byte_cases.is_empty() && switch.class_cases.is_empty() {
            let exit = self.exit(switch.exit);
            return quote!(#run #marks #exit);
        }
        let mut arms = Vec::new();
        let is_jump_table = self.shape == Shape::Tuned && switch.byte_cases.len() >= MIN_JUMP_TABLE;
        for case in &switch.byte_cases {
            let code = self.case(case);
            if is_jump_table && self.plan.starts_blanks(case) {
                // A branch is cheaper than the jump table, so it goes first.
                let blanks =
                    Literal::byte_string(&vec_of(case.on.symbols().map(|byte| byte as u8)));
                arms.insert(
                    0,
                    quote!(Some(byte) if const { &Flags::of(#blanks) }.has(byte) => #code,),
                );
            } else {
                let bytes =
                    if is_jump_table { single_bytes(&case.on) } else { pattern(&case.on, byte) };
                arms.push(quote!(Some(#bytes) => #code,));
            }
        }
        let exit = self.exit_arm(switch.exit);
        if !switch.class_cases.is_empty() {
            let cases = switch.class_cases.iter().map(|case| {
                let (classes, code) = (pattern(&case.on, Literal::u32_unsuffixed), self.case(case));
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
            let condition = number(condition_number(self.machine, condition));
            let otherwise = otherwise.map(|otherwise| quote!(else { #otherwise }));
            Some(quote!(if input.followed_by(#condition)? { input.mark(#rule); } #otherwise))
        })
    }

    fn case(&mut self, case: &Case) -> TokenStream {
        let Target::State(to) = case.target else { return quote!(return None) };
        let state = number(to.index());
        if self.shape == Shape::Plain {
            return quote!(#state);
        }
        let mark = case.mark.map(|rule| self.rule(rule)).map(|rule| quote!(input.mark(#rule);));
        let advance = match case.stride {
            Stride::None => None,
            Stride::Byte => Some(quote!(input.bump();)),
            Stride::Symbol => Some(quote!(input.advance();)),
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
        let is_expression = matches!(exit, Exit::Accept(_) | Exit::FallBack)
            || self.plan.shared_exits.contains(&exit);
        if is_expression { code } else { quote!({ #code }) }
    }

    fn exit(&mut self, exit: Exit) -> TokenStream {
        if !self.plan.shared_exits.contains(&exit) {
            return self.ending(exit);
        }
        let block = self.block_of(exit);
        quote!(break #block)
    }

    fn block_of(&self, exit: Exit) -> Lifetime {
        label("rule", exit.rule().map_or(0, |rule| rule.0 as usize))
    }

    /// The code from the end of a match to its item.
    fn ending(&mut self, exit: Exit) -> TokenStream {
        let Some(number) = exit.rule() else {
            self.falls_back = true;
            return if self.shape == Shape::Plain { quote!(break) } else { quote!(break 'stuck) };
        };
        let item = match self.numbers.fieldless(number) {
            Some(variant) => quote!(return sink.token(input, Self::#variant)),
            None => {
                let (rule, is_inlined) = (self.rule(number), self.plan.inlined.contains(&number));
                if is_inlined {
                    quote!(return sink.run(input, #rule))
                } else {
                    quote!(return sink.any(input, #rule))
                }
            }
        };
        match exit {
            Exit::Accept(_) | Exit::FallBack => item,
            Exit::Skip(_) => quote!(if input.skip() { continue 'token; } #item),
            Exit::Balance(_) => {
                let rule = self.rule(number);
                quote!(input.balance(#rule)?; #item)
            }
            Exit::Lookup(_) => {
                let (keywords, rule) = (self.keywords, self.rule(number));
                let lookup = if self.plan.is_apart {
                    quote!(keyword_for(#keywords, #rule))
                } else {
                    quote!(keyword(#keywords))
                };
                quote!(if let Some(rule) = input.#lookup { return sink.any(input, rule); } #item)
            }
        }
    }

    fn rule(&mut self, rule: RuleNumber) -> TokenStream {
        self.rules.push(rule);
        let name = rule_name(self.numbers, rule);
        quote!(Rule::#name as u32)
    }
}

fn enter(loops: Loops) -> Option<TokenStream> {
    let bits = Literal::u32_unsuffixed(loops.0);
    (loops != Loops::NONE).then(|| quote!(input.enter(#bits)?;))
}

/// `a | b..=c`
pub fn pattern(set: &SymbolSet, literal: impl Fn(u32) -> Literal) -> TokenStream {
    let ranges = set.ranges().iter().map(|&(first, last)| match (literal(first), literal(last)) {
        (only, _) if first == last => quote!(#only),
        (first, last) => quote!(#first..=#last),
    });
    quote!(#(#ranges)|*)
}

/// `a | b | c`. rustc tests ranges one after another, but makes a jump table of single values.
fn single_bytes(bytes: &SymbolSet) -> TokenStream {
    let ascii = bytes
        .symbols()
        .take_while(|&symbol| symbol < 0x80)
        .map(|symbol| byte(symbol).into_token_stream());
    let others = bytes.without(&SymbolSet::new([(0, 0x7F)]));
    let patterns = ascii.chain((!others.is_empty()).then(|| pattern(&others, byte)));
    quote!(#(#patterns)|*)
}

fn byte(symbol: u32) -> Literal {
    Literal::byte_character(symbol as u8)
}

/// Moves `input` past `run`. `path` leads to the runtime's sets.
pub fn run(run: &Run, input: &TokenStream, path: &TokenStream) -> TokenStream {
    let list = |ranges: &[(u8, u8)]| {
        let ends = ranges.iter().map(|&(first, last)| [first, last].map(Literal::byte_character));
        let ranges = ends.map(|[first, last]| quote!(#first..=#last));
        quote!([#(#ranges),*])
    };
    let (form, bytes) = match &run.set {
        ByteTest::Inside(ranges) => (quote!(Inside), list(ranges)),
        ByteTest::Outside(ranges) => (quote!(Outside), list(ranges)),
        ByteTest::Listed(bytes) => {
            let entries = vec_of((0..=255).map(|byte| u8::from(!bytes.contains(byte))));
            (quote!(Listed), Literal::byte_string(&entries).into_token_stream())
        }
    };
    match &run.style {
        RunStyle::Long => quote!(#input.skip_while(#path #form(#bytes));),
        RunStyle::Pair(pair) => {
            let pair = pair.map(Literal::byte_character);
            quote!(#input.skip_to_pair(#path #form(#bytes), [#(#pair),*]);)
        }
        RunStyle::Short => quote!(#input.skip_short(#path #form(#bytes));),
        RunStyle::Blanks => quote!(#input.skip_blanks(#path #form(#bytes));),
        RunStyle::Mixed(classes) => {
            let classes = pattern(classes, Literal::u32_unsuffixed);
            quote!(#input.skip_mixed(#path #form(#bytes), |class| match class { #classes => true, _ => false });)
        }
    }
}
