enum Token {
    One = "a",
    Abb = "abb",
    Tail = r"a*b+",
}
