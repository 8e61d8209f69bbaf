enum Token {
    _ = r" +",
    If = "if",
    In = "in",
    Else = "else",
    Name = r"[a-z]+",
    Number = r"[0-9]+(\.[0-9]+)?",
}
