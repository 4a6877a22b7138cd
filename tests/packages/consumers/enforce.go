// Prints each line of standard input as the profile in the argument enforces it.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"

	"precis"
)

func main() {
	profile, err := precis.New(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		output, err := profile.Enforce(lines.Text())
		if refused := new(precis.Error); errors.As(err, &refused) {
			output = "refused: " + refused.Reason
		}
		fmt.Println(output)
	}
}
