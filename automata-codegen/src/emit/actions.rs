//! What happens after a match: the step, the action and the token.

use super::{Signature, captures, number, tokens};
use automata_analysis::construct::{Machine, ModeId, RuleId};
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::{Action, Filling, Occasion, Rule, Sources, Step};
use automata_engine::tables::RuleNumber;
use automata_syntax::diagnostic::Region;
use automata_syntax::parse::{ast::ClosureAction, body::Exit, body::Returned, rust, rust::Type};
use automata_theory::vec_of;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

pub fn implementation(
    signature: &Signature<'_>,
    machine: &Machine,
    numbers: &Numbers,
) -> TokenStream {
    let Signature { lexicon, token, state, error, src, .. } = signature;
    let arms = numbers
        .iter()
        .filter(|&(number, _)| numbers.fieldless(number).is_none())
        .filter_map(|(number, id)| {
            let rule = lexicon.rule(id);
            let arm = Arm { signature, machine, numbers, id, number, rule };
            let has_code = rule.step.is_some() || rule.action.is_some() || rule.error.is_some();
            (!rule.is_skip || has_code).then(|| arm.print())
        });
    let source_of = lexicon.options.error.as_ref().map(|_| {
        quote! {
            const SOURCE_OF: __rt::SourceOf<#error> = |__error| {
                use __rt::FindSource as _;
                (&&&__rt::Link(__error)).__source()
            };
        }
    });
    let (parameters, bounds) = (signature.all_parameters(), signature.all_bounds());
    let (borrowing, acts) =
        (tokens::borrowing(signature, numbers), lexicon.has_actions() || lexicon.declares_errors());
    let head = quote!(fn admits(__rule: __rt::u32, __lex: &__rt::Lexeme<#src, Self, #state>) -> __rt::bool);
    let guards =
        by_rule(signature, numbers, head, quote!(true), |rule| rule.guard.as_ref().map(guard));
    let own_error = lexicon.may_report().then(|| {
        quote!(#[inline] fn own_error(__error: <Self as __rt::Grammar>::Error) -> __rt::Option<#error> { __rt::Some(__error) })
    });
    quote! {
        #[allow(unreachable_code, unused_braces, unused_imports, unreachable_patterns, unused_mut, unused_parens)]
        impl<#parameters> __rt::Actions<#src, #state, #error> for #token #bounds {
            #source_of
            const ACTS: __rt::bool = #acts;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn accept(__rule: __rt::u32, __lex: &mut __rt::Lexeme<#src, Self, #state>) -> __rt::Accepted<Self, #error> {
                use __rt::{Blame as _, Explain as _, Parse as _, ReturnsValue as _, TryOperand as _};
                match __rule {
                    #(#arms)*
                    _ => __rt::Ok(<Self as __rt::Grammar>::fieldless(__rule)),
                }
            }

            #borrowing
            #guards
            #own_error
        }
    }
}

fn guard(guard: &Action) -> TokenStream {
    let span = Span::call_site().located_at(Region::of(guard.written()).first);
    let (lex, written) = (Ident::new("__lex", span), guard.written());
    let code =
        guard.closure().map_or(quote_spanned!(span=> |__lex| #written(__lex)), |_| written.clone());
    let is_possible = guard
        .reads_remainder()
        .then(|| quote!(__rt::need_remainder::<_, _, ()>(__lex).is_none() &&));
    let call = quote_spanned!(span=> __rt::ask(#lex, #code));
    quote!(#is_possible #call)
}

/// The code of one rule.
struct Arm<'a> {
    signature: &'a Signature<'a>,
    machine: &'a Machine,
    numbers: &'a Numbers,
    id: RuleId,
    number: RuleNumber,
    rule: &'a Rule,
}

impl Arm<'_> {
    fn print(&self) -> TokenStream {
        let Rule { action, step: own_step, sources, .. } = self.rule;
        let or_fail =
            |call| quote!(if let __rt::Some(__error) = #call { return __rt::Err(__error); });
        let declared = self.rule.error.as_ref().map(|it| quote!(__rt::declare(__lex, #it);));
        let precheck = action
            .as_ref()
            .filter(|it| it.reads_remainder())
            .map(|_| or_fail(quote!(__rt::need_remainder(__lex))));
        let step = own_step
            .map(|it| step(self.signature, it))
            .map(|it| or_fail(quote!(__rt::step(__lex, #it))));
        let (number, tagger) = (number(self.number.0 as usize), self.machine.tagger(self.id));
        let captures = if let Sources::Captures(ids) = sources { &ids[..] } else { &[] };
        let is_tagged = captures.iter().any(|id| !self.rule.captures[id.index()].is_body);
        if is_tagged && tagger.is_none() {
            // That has been reported.
            return quote!(#number => __rt::Ok(__rt::None),);
        }
        let tagging =
            tagger.filter(|_| is_tagged).map(|it| captures::tagging(it, self.number, self.machine));
        let outcome = action.as_ref().map_or_else(|| self.filled(), |action| self.acted(action));
        let constants = self.numbers.constants().filter(|it| it.1 == self.number);
        let constants = constants.map(|it| super::number(it.0.0 as usize));
        quote!(#number #(| #constants)* => { #declared #precheck #step #tagging #outcome })
    }

    /// The token with these `values`, or `None` for a rule that skips.
    fn token(&self, values: &[TokenStream]) -> TokenStream {
        let variant = self.signature.lexicon.variant_of(self.rule).filter(|_| !self.rule.is_skip);
        let token = variant
            .filter(|it| it.fields.len() == values.len())
            .map(|it| tokens::construct(it, values));
        token.map_or(quote!(__rt::None), |token| quote!(__rt::Some(#token)))
    }

    /// The result of a rule without an action.
    fn filled(&self) -> TokenStream {
        let fields = self.signature.lexicon.fields_of(self.rule).iter().enumerate();
        let values =
            fields.filter_map(|(index, field)| match (&self.rule.sources, field.filling) {
                (Sources::Nothing, _) | (_, Filling::Impossible | Filling::Reported) => None,
                (Sources::Whole, Filling::Borrowed) => Some(quote!(__lex.text())),
                _ => Some(self.value(index, Some(&field.ty))),
            });
        let token = self.token(&vec_of(values));
        quote!(__rt::Ok(#token))
    }

    /// The field or the parameter with `index`. Without a type it is the text.
    fn value(&self, index: usize, ty: Option<&Type>) -> TokenStream {
        let (part, is_optional) = match (&self.rule.sources, self.machine.tagger(self.id)) {
            (Sources::Captures(ids), _) if self.rule.captures[ids[index].index()].is_body => {
                (quote!(__rt::body(__lex)), false)
            }
            (Sources::Captures(ids), Some(tagger)) => {
                let is_optional = self.rule.captures[ids[index].index()].is_optional;
                (captures::part(tagger, ids[index], is_optional), is_optional)
            }
            _ => (quote!(__rt::whole(__lex)), false),
        };
        let inner = ty.and_then(Type::inside_option);
        let convert = |part| match inner.as_ref().or(ty) {
            Some(ty) => {
                let error = &self.signature.error;
                // A type that cannot be parsed is blamed on the call, so the call stands where the type does.
                let span = Span::call_site().located_at(Region::of(ty).first);
                let fill = quote_spanned!(span=> __rt::Fill::<#ty>::from_part(#part));
                quote!(#fill.map_err(|__cause| __rt::invalid_field::<_, _, #error>(__lex, __cause.__flaw()))?)
            }
            None => quote!(#part.text),
        };
        if is_optional {
            let value = convert(quote!(__part));
            return quote!(match #part { __rt::Some(__part) => __rt::Some(#value), __rt::None => __rt::None });
        }
        let value = convert(part);
        if inner.is_some() { quote!(__rt::Some(#value)) } else { value }
    }

    fn acted(&self, action: &Action) -> TokenStream {
        // A wrong type is blamed on the call, so the call stands where the action does.
        let inferred = action.closure().filter(|it| it.output.is_none());
        let blamed = inferred.map_or(action.written(), |closure| &closure.body);
        let span = Span::call_site().located_at(Region::of(blamed).first);
        let fields = self.signature.lexicon.fields_of(self.rule);
        let names = vec_of(
            (0..fields.len()).map(|index| format_ident!("__field{index}").into_token_stream()),
        );
        let (ty, pattern) = match fields {
            [only] => (only.ty.to_token_stream(), quote!(#(#names)*)),
            _ => {
                let types = fields.iter().map(|field| &field.ty);
                (quote_spanned!(span=> (#(#types,)*)), quote!((#(#names,)*)))
            }
        };
        let (arguments, code) = match action {
            Action::Closure(closure) => self.closure(closure, &ty),
            // The call lets a function take `&Lexeme` too.
            Action::Function(path) => {
                (TokenStream::new(), quote_spanned!(span=> |__lex| #path(__lex)))
            }
        };
        let conduct = match self.rule.occasion {
            Occasion::Else => quote!(__rt::Conduct::ActingWithoutSteps),
            Occasion::Text | Occasion::Eof => quote!(__rt::Conduct::Acting),
        };
        let (lex, error, token) =
            (Ident::new("__lex", span), &self.signature.error, self.token(&names));
        let inline = quote!(#[inline(always)]);
        let call = if inferred.is_some() {
            let closure = Ident::new("__closure", span);
            quote_spanned! {span=>
                let #closure = __rt::Closure::<#ty, #error, _, _, _, _, _, _>::NEW;
                #closure.act(#lex, #conduct, #inline #code, |#pattern| #token)
            }
        } else {
            quote_spanned!(span=> __rt::act::<#ty, #error, _, _, _>(#lex, #conduct, #inline #code, |#pattern| #token))
        };
        quote!(#arguments #call)
    }

    /// The statements that compute the closure's arguments, and the closure.
    fn closure(&self, closure: &ClosureAction, ty: &TokenStream) -> (TokenStream, TokenStream) {
        let ClosureAction { lex, parameters, output, body, .. } = closure;
        let (mut arguments, mut bindings) = (TokenStream::new(), TokenStream::new());
        for (index, parameter) in parameters.iter().enumerate() {
            let (name, pattern) = (format_ident!("__argument{index}"), &parameter.pattern);
            let value = self.value(index, parameter.ty.as_ref());
            arguments.extend(quote!(let #name = #value;));
            bindings.extend(quote!(let #pattern = #name;));
        }
        if parameters.iter().any(|parameter| parameter.ty.is_some()) {
            arguments.extend(quote!(__rt::show_offsets(__lex);));
        }
        let code = match output {
            Some(output) => quote!(|#lex| -> #output { #bindings #body }),
            None => self.inferred(closure, ty, &bindings),
        };
        (arguments, code)
    }

    /// A closure without a return type, for a field of type `ty`. See `Closure` in the runtime.
    fn inferred(
        &self,
        closure: &ClosureAction,
        ty: &TokenStream,
        bindings: &TokenStream,
    ) -> TokenStream {
        let fields = vec_of(self.signature.lexicon.fields_of(self.rule).iter().map(|it| &it.ty));
        let (lex, error, at) =
            (&closure.lex, &self.signature.error, |span| Span::call_site().located_at(span));
        let (mut returned, mut has_question) = (None, false);
        closure.rewritten(|exit| {
            match (exit, returned) {
                (Exit::Question(_), _) => has_question = true,
                (Exit::Return(value), None | Some(Returned::Inferred)) => {
                    returned = Some(Returned::of(&value, &fields))
                }
                (Exit::Return(_), _) => {}
            }
            None
        });
        let is_field = returned == Some(Returned::Field) || closure.coerces_value(&fields);
        let returned = returned
            .map(|it| if it == Returned::Field && has_question { Returned::OkField } else { it });
        let output = returned.and_then(|returned| match returned {
            Returned::Field => Some(quote!(-> #ty)),
            Returned::OkField => Some(quote!(-> __rt::Result<#ty, #error>)),
            Returned::Error => Some(quote!(-> __rt::Result<_, #error>)),
            Returned::Inferred => None,
        });
        // With a field that is a `Result`, an `Err` that is returned early is the lexer's error.
        let is_result = fields.iter().any(|ty| rust::mentions(ty, &["Result"]));
        let first_wish = returned.filter(|_| !is_result).map(|_| quote!(returns_field));
        let annotation = is_field.then(|| quote!(: #ty));
        let body = closure.rewritten(|exit| match exit {
            Exit::Question(span) => Some(quote_spanned!(at(span)=> .__leaves(&__closure))),
            Exit::Return(_) if !has_question => None,
            Exit::Return(value) => match Returned::of(&value, &fields) {
                _ if value.is_empty() => Some(quote!(__rt::Early(()).__returned())),
                Returned::Field => Some(quote!(__rt::Ok(#value))),
                Returned::Inferred => Some(
                    quote_spanned!(at(Region::of(&value).first)=> __rt::Early(#value).__returned()),
                ),
                Returned::OkField | Returned::Error => None,
            },
        });
        let exit = quote_spanned!(at(Region::of(&closure.body).first)=> __closure.exit(__value));
        quote! {
            |#lex| #output {
                #bindings
                let __value #annotation = #body;
                let __value = __closure.value(__value);
                __rt::infer!(__closure #first_wish);
                #exit
            }
        }
    }
}

fn step(signature: &Signature<'_>, step: Step<ModeId>) -> TokenStream {
    let (variant, mode) = match step {
        Step::Push(mode) => (quote!(Push), mode),
        Step::Goto(mode) => (quote!(Goto), mode),
        Step::Pop => return quote!(__rt::Step::Pop),
    };
    let mode = signature.mode_value(mode);
    quote!(__rt::Step::#variant(#mode))
}

/// A method that gives an `answer` for some rules, if there are any, and else `otherwise`.
fn by_rule(
    signature: &Signature<'_>,
    numbers: &Numbers,
    head: TokenStream,
    otherwise: TokenStream,
    answer: impl Fn(&Rule) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let arms = vec_of(numbers.iter().filter_map(|(id, rule)| {
        let (id, answer) = (number(id.0 as usize), answer(signature.lexicon.rule(rule))?);
        Some(quote!(#id => #answer,))
    }));
    (!arms.is_empty())
        .then(|| quote!(#[inline] #head { match __rule { #(#arms)* _ => #otherwise } }))
}

/// The items of `Grammar` that say which rules are special, as far as there are any.
pub fn facts(signature: &Signature<'_>, numbers: &Numbers) -> TokenStream {
    let Signature { lexicon, kind, .. } = signature;
    let head = quote!(fn skips(__rule: __rt::u32) -> __rt::Option<__rt::Option<#kind>>);
    let skipped = by_rule(signature, numbers, head, quote!(__rt::None), |rule| {
        let name = lexicon.variant_of(rule).map(|variant| &variant.name);
        let kept = name.map_or(quote!(__rt::None), |name| quote!(__rt::Some(#kind::#name)));
        (rule.is_skip && !rule.is_more).then(|| quote!(__rt::Some(#kept)))
    });
    let head = quote!(#[inline] fn joins(__rule: __rt::u32) -> __rt::bool);
    let joining = numbers
        .iter()
        .filter(|&(_, id)| lexicon.rule(id).is_more)
        .map(|(id, _)| number(id.0 as usize));
    let joining =
        lexicon.joins().then(|| quote!(#head { ::core::matches!(__rule, #(#joining)|*) }));
    let head = quote!(fn unclosed(__rule: __rt::u32) -> &'static __rt::str);
    let unclosed = by_rule(signature, numbers, head, quote!(""), |rule| {
        rule.unclosed.as_ref().map(|it| quote!(#it))
    });
    let copy_error = lexicon.may_report().then(|| {
        quote! {
            fn copy_error(__error: &<Self as __rt::Grammar>::Error) -> __rt::Option<<Self as __rt::Grammar>::Error> {
                use __rt::CopyError as _;
                (&&__rt::Link(__error)).__copy()
            }
        }
    });
    quote!(#skipped #joining #unclosed #copy_error)
}
