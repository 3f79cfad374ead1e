// Register writes registry.go, the list of the bundled models' packages, in
// the current folder. It is run by go generate in package generated.
package main

import (
	"log"

	"example.com/ecogen/internal/atomicfile"
	"example.com/ecogen/internal/emit/golang"
	"example.com/ecogen/internal/lang/load"
)

func main() {
	log.SetFlags(0)
	var names []string
	for _, file := range load.Names() {
		m, err := load.Model(file)
		if err != nil {
			log.Fatal(err)
		}
		names = append(names, m.Name)
	}
	source, err := golang.Registry(names)
	if err == nil {
		err = atomicfile.Write("registry.go", source)
	}
	if err != nil {
		log.Fatal(err)
	}
}
