// Beaconry replays V2V protocols over traffic traces on a channel fitted to a drive test.
package main

import "beaconry/cmd"

func main() { cmd.Main() }
