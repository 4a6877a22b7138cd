// The Go contestants. workers.py describes the requests.
package main

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	xtext "golang.org/x/text/secure/precis"
	"precis"
)

const measuringTime = 4 * time.Millisecond

var peers = map[string]*xtext.Profile{
	"UsernameCaseMapped": xtext.UsernameCaseMapped,
	"OpaqueString":       xtext.OpaqueString,
	"Nickname":           xtext.Nickname,
}

func serve[T string | []byte](verb string, lines []string, work func(T) (T, error)) {
	inputs := make([]T, len(lines))
	for i, line := range lines {
		inputs[i] = T(line)
	}
	if verb == "answers" {
		answers := make([]string, len(inputs))
		for i, input := range inputs {
			answers[i] = "!"
			if output, err := work(input); err == nil {
				answers[i] = hex.EncodeToString([]byte(output))
			}
		}
		fmt.Println(strings.Join(answers, ","))
		return
	}
	start, count := time.Now(), 0
	for ; time.Since(start) < measuringTime; count += len(inputs) {
		for _, input := range inputs {
			work(input)
		}
	}
	fmt.Println(float64(time.Since(start).Nanoseconds()) / float64(count))
}

func main() {
	buffer := make([]byte, 0, 4096)
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		fields := strings.Split(requests.Text(), "\t")
		verb, contestant, peer := fields[0], fields[1], peers[fields[2]]
		ours, err := precis.New(fields[2])
		if err != nil {
			log.Fatal(err)
		}
		text, err := os.ReadFile(fields[3])
		if err != nil {
			log.Fatal(err)
		}
		lines := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
		switch contestant {
		case "Go":
			serve(verb, lines, ours.Enforce)
		case "x/text":
			serve(verb, lines, peer.String)
		case "Go Append":
			serve(verb, lines, func(line []byte) ([]byte, error) { return ours.Append(buffer, line) })
		case "x/text Append":
			serve(verb, lines, func(line []byte) ([]byte, error) { return peer.Append(buffer, line) })
		default:
			log.Fatalf("no such contestant: %s", contestant)
		}
	}
}
