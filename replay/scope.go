package replay

// Scope returns the distance in metres below which the tallies count a pair.
func (w *World) Scope() float64 { return w.setup.Measure.scope(w.scene) }
