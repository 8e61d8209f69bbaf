fn main() {
    automata_compiler::build("calc/calc.lex");
}
