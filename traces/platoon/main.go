// Command platoon writes the synthetic beacon logs of the traces folder, from the
// built-in models clear and congested. Run it in the checkout's root:
//
//	go run ./traces/platoon
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"beaconry/replay/channel/markov"
)

const (
	vehicles = 5
	gap      = 30   // m
	beacons  = 1800 // of each vehicle, at 10 Hz
	counter  = 128  // the counter wraps as that of a J2735 message does
)

func main() {
	files, err := generate()
	for name, content := range files {
		if err == nil {
			err = os.WriteFile(filepath.Join("traces", name), content, 0o666)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
}

// generate returns a log for each vehicle on the clear channel, and one of all vehicles for each level of congestion.
func generate() (map[string][]byte, error) {
	clearModel, err := markov.Builtin("clear")
	if err != nil {
		return nil, err
	}
	congested, err := markov.Builtin("congested")
	if err != nil {
		return nil, err
	}
	files, random := map[string][]byte{}, rand.New(rand.NewPCG(1, 1))
	for receiver := 1; receiver <= vehicles; receiver++ {
		files[fmt.Sprintf("platoon-%d.csv", receiver)] = drive(random, clearModel, "", beacons, receiver, receiver)
	}
	for _, level := range congested.Labels() {
		files["congestion-"+level+".csv"] = drive(random, congested, level, beacons/2, 1, vehicles)
	}
	return files, nil
}

// drive logs what the vehicles from first to last receive under first-order chains by hop.
func drive(random *rand.Rand, m *markov.Model, level string, slots, first, last int) []byte {
	header, suffix := "time,sender,receiver,seq,hop,distance", ""
	if level != "" {
		header, suffix = "time,sender,receiver,seq,hop,"+m.Label, level
	}
	out := []byte("# Synthetic log of a five-vehicle platoon: drawn from invented chains by traces/platoon and not measured\n" + header + "\n")
	var lastFate [vehicles + 1][vehicles + 1]int
	for slot := -100; slot < slots; slot++ { // the chains settle before the log starts
		for sender := 1; sender <= vehicles; sender++ {
			for receiver := first; receiver <= last; receiver++ {
				hop, fate := max(sender-receiver, receiver-sender), 0
				for _, c := range m.Classes {
					if c.Label == level && c.Hop == hop && random.Float64() < c.P[lastFate[sender][receiver]] {
						fate = 1
					}
				}
				if lastFate[sender][receiver] = fate; fate == 0 || slot < 0 {
					continue
				}
				if level == "" {
					suffix = fmt.Sprint(hop * gap)
				}
				milliseconds := 100*slot + 17*sender + random.IntN(3)
				out = fmt.Appendf(out, "%d.%03d,%d,%d,%d,%d,%s\n", milliseconds/1000, milliseconds%1000, sender, receiver, (slot+29*sender)%counter, hop, suffix)
			}
		}
	}
	return out
}
