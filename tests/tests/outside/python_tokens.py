"""Prints the tokens of each file named, as `KIND start end` in bytes, with a blank line after each file."""

import io
import itertools
import sys
import tokenize

assert sys.version_info[:2] == (3, 11), "later versions cut f-strings into pieces"

for path in sys.argv[1:]:
    with open(path, "rb") as file:
        source = file.read()
    lines = io.BytesIO(source).readlines()
    starts = [0, *itertools.accumulate(map(len, lines))]

    def offset(row, column):
        if row > len(lines):
            return len(source)
        return starts[row - 1] + len(lines[row - 1].decode()[:column].encode())

    for token in tokenize.tokenize(io.BytesIO(source).readline):
        if token.type != tokenize.ENCODING:
            print(tokenize.tok_name[token.type], offset(*token.start), offset(*token.end))
    print()
