// Prints the tokens of each file, a line to a file: the offset of each, or ";" for a semicolon.
package main

import (
	"bufio"
	"fmt"
	"go/scanner"
	"go/token"
	"os"
)

func main() {
	output := bufio.NewWriter(os.Stdout)
	defer output.Flush()
	for _, path := range os.Args[2:] {
		source, _ := os.ReadFile(path)
		file := token.NewFileSet().AddFile(path, 1, len(source))
		var lexer scanner.Scanner
		lexer.Init(file, source, nil, 0)
		for place, kind, _ := lexer.Scan(); kind != token.EOF; place, kind, _ = lexer.Scan() {
			if kind == token.SEMICOLON {
				fmt.Fprint(output, "; ")
			} else {
				fmt.Fprint(output, file.Offset(place), " ")
			}
		}
		fmt.Fprintln(output)
	}
}
