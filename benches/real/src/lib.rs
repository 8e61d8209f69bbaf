pub mod logos {
    pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[];
}
pub mod automata {
    pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[];
}
