enum Token {
    A = "a",
    Abb = "abb",
    Tail = r"a*b+",
}
