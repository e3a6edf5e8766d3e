package piggyback

func init() { Register(Strategy{Name: "nc-n", Uses: []string{"m"}, Select: codedNeighbours}) }

// codedNeighbours sends i+1 with i-2, and i-1 with i+2. Further fields go on
// outward in the same way: i+3 with i-4, and i-3 with i+4.
func codedNeighbours(v *View) {
	var buffers [2][256]*Entry
	count := v.Free() + v.Free()%2
	ahead, behind := buffers[0][:count], buffers[1][:count]
	v.Nearest(ahead, true)
	v.Nearest(behind, false)
	for k := 0; k < count; k += 2 {
		v.AddCoded(behind[k], ahead[k+1])
		v.AddCoded(ahead[k], behind[k+1])
	}
}
