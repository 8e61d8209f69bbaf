include!("circle.lex");
