//! The ways in which a program uses a lexer, written once for every generator.

/// How a program gets its tokens.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// Folds kinds and spans in a loop.
    Loop,
    /// Pushes them into a `Vec`, which keeps its memory from one round to the next.
    Collect,
    /// Gets each from a function that is not inlined and that stores it, as a hand-written parser does.
    Call,
    /// The same, and then branches on the kind.
    Parse,
    /// Fills new arrays of kinds, starts and ends.
    Buffer,
}

impl Way {
    pub const ALL: [Way; 5] = [Way::Loop, Way::Collect, Way::Call, Way::Parse, Way::Buffer];

    pub fn name(self) -> &'static str {
        ["loop", "collect", "call", "parse", "buffer"][self as usize]
    }
}

/// Defines `LEXER`, for a lexer of the type `$lexer`.
///
/// `$start` makes one, `$next` gives its next `(Option<$token>, span)`, and `$kind` numbers a token.
/// `$buffer` makes its `TokenBuffer`, if it has one.
#[macro_export]
macro_rules! ways {
    (<$src:lifetime> $lexer:ty, $token:ty, |$text:ident| $start:expr, |$it:ident| $next:expr, $kind:expr $(, $buffer:expr)?) => {
        pub const LEXER: $crate::Lexer =
            $crate::Lexer { tokens, ways: &[in_a_loop, collect, call::<false>, call::<true>, buffer] };

        #[inline(always)]
        fn start<$src>($text: &$src str) -> $lexer {
            $start
        }

        #[inline(always)]
        fn next<$src>($it: &mut $lexer) -> Option<(Option<$token>, std::ops::Range<usize>)> {
            $next
        }

        #[inline(always)]
        fn numbered<$src>(token: &Option<$token>, span: &std::ops::Range<usize>) -> $crate::Token {
            // A field that nobody reads would not be computed.
            if std::mem::needs_drop::<$token>() {
                std::hint::black_box(token);
            }
            (token.as_ref().map_or($crate::ERROR, $kind), span.start, span.end)
        }

        #[inline(always)]
        fn for_each(text: &str, parts: &[std::ops::Range<usize>], mut sink: impl FnMut($crate::Token)) {
            for part in parts {
                let mut lexer = start(&text[part.clone()]);
                while let Some((token, span)) = next(&mut lexer) {
                    sink(numbered(&token, &span));
                }
            }
        }

        fn tokens(input: &mut $crate::Input) -> Vec<$crate::Token> {
            collect(input);
            Vec::from_iter(input.collected.iter().map(|&[start, kind, end]| (kind as usize, start as usize, end as usize)))
        }

        fn in_a_loop(input: &mut $crate::Input) -> u64 {
            let mut sum = 0;
            for_each(&input.text, &input.parts, |token| sum = $crate::fold(sum, token));
            sum
        }

        #[inline(never)]
        fn collect(input: &mut $crate::Input) -> u64 {
            let mut collected = std::mem::take(&mut input.collected);
            collected.clear();
            for_each(&input.text, &input.parts, |(kind, start, end)| collected.push([start as u32, kind as u32, end as u32]));
            input.collected = collected;
            input.collected.len() as u64
        }

        #[allow(unreachable_code)]
        fn buffer(input: &mut $crate::Input) -> u64 {
            let fill = |part: &std::ops::Range<usize>| {
                let $text = &input.text[part.clone()];
                $(return std::hint::black_box(&$buffer).len() as u64;)?
                // Few inputs have more tokens, so the arrays need not grow.
                let room = part.len() / 2 + 8;
                let mut arrays = (Vec::with_capacity(room), Vec::with_capacity(room), Vec::with_capacity(room));
                for_each(&input.text, std::slice::from_ref(part), |(kind, start, end)| {
                    if kind != $crate::ERROR {
                        arrays.0.push(kind as u8);
                        arrays.1.push(start as u32);
                        arrays.2.push(end as u32);
                    }
                });
                std::hint::black_box(&arrays).0.len() as u64
            };
            input.parts.iter().map(fill).sum()
        }

        // Side by side, `start` and `end` would be copied from logos's lexer by one load that
        // has to wait for two stores. That would flatter us by up to a factor of two.
        #[repr(C)]
        struct Parser<$src> {
            start: usize,
            token: Option<$token>,
            end: usize,
            lexer: $lexer,
        }

        #[inline(never)]
        fn advance(parser: &mut Parser<'_>) -> bool {
            let Some((token, span)) = next(&mut parser.lexer) else { return false };
            (parser.token, parser.start, parser.end) = (token, span.start, span.end);
            true
        }

        fn call<const BRANCHES: bool>(input: &mut $crate::Input) -> u64 {
            let mut sum = 0;
            for part in &input.parts {
                let mut parser = Parser { lexer: start(&input.text[part.clone()]), token: None, start: 0, end: 0 };
                while advance(&mut parser) {
                    let token = numbered(&parser.token, &(parser.start..parser.end));
                    sum = if BRANCHES { $crate::branch(sum, token) } else { $crate::fold(sum, token) };
                }
            }
            sum
        }
    };
}

/// Like [`fold`](crate::fold), but with a jump that depends on the kind.
#[inline(always)]
pub fn branch(sum: u64, token: crate::Token) -> u64 {
    #[inline(never)]
    fn handle<const N: u32>(sum: u64, token: crate::Token) -> u64 {
        crate::fold(sum.rotate_left(N), token)
    }
    match token.0 % 8 {
        0 => handle::<0>(sum, token),
        1 => handle::<1>(sum, token),
        2 => handle::<2>(sum, token),
        3 => handle::<3>(sum, token),
        4 => handle::<4>(sum, token),
        5 => handle::<5>(sum, token),
        6 => handle::<6>(sum, token),
        _ => handle::<7>(sum, token),
    }
}

/// The number of the variant of any enum.
#[inline(always)]
pub fn variant<T>(token: &T) -> usize {
    struct Last(usize);
    impl std::hash::Hasher for Last {
        fn finish(&self) -> u64 {
            self.0 as u64
        }
        #[inline(always)]
        fn write(&mut self, bytes: &[u8]) {
            self.0 = bytes.iter().map(|&byte| usize::from(byte)).sum();
        }
        fn write_isize(&mut self, number: isize) {
            self.0 = number as usize;
        }
    }
    let mut last = Last(0);
    std::hash::Hash::hash(&std::mem::discriminant(token), &mut last);
    last.0
}
