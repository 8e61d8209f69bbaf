//! The values of RESP, the protocol of Redis.

automata_runtime::lexer! {
    let line = r"[^\r\n]*";

    #[derive(Clone, Debug, PartialEq)]
    #[lexer(bytes)]
    pub enum Token<'src> {
        Simple(&'src [u8]) = "+" <line> "\r\n",
        Error(&'src [u8]) = "-" <line> "\r\n",
        Integer(i64) = ":" <r"[-+]?[0-9]+"> "\r\n",
        Null = r"[$*]-1\r\n",
        /// That many values follow.
        Array(usize) = "*" <r"[0-9]+"> "\r\n",
        Bulk(&'src [u8]) = "$" <n: r"[0-9]+"> "\r\n" <..> counted by n -> push(after_bulk),

        mode after_bulk {
            _ = "\r\n" -> pop,
        }
    }
}
