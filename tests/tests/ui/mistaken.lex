Name = r"[a-z]+",
If = "if",
Number = "-"? digit+,
