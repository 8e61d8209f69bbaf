let digits(d) = d ("_"? d)*;
