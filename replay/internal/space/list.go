package space

import (
	"beaconry/replay/internal/index"
	"beaconry/replay/internal/kernel"
)

// A List is one vehicle's outgoing links, numbered from 0.
type List struct {
	Len    int
	Groups []kernel.Group
	view   []Link  // empty until a channel asks for it
	order  []int32 // the links, roughly nearest first

	// byPeer has each link in the place after its number. It is empty until Find needs
	// it, which single-hop beaconing seldom does.
	byPeer index.Index[Node]
}

// At returns the group of link i, and its place there.
func (l *List) At(i int) (*kernel.Group, int) {
	return &l.Groups[uint(i)/kernel.GroupSize], i & (kernel.GroupSize - 1)
}

func (l *List) add(peer Node, radio int32, distance float32) {
	i := l.Len
	if i%kernel.GroupSize == 0 {
		l.Groups = append(l.Groups, kernel.Group{})
	}
	if l.Len++; len(l.view) > 0 {
		l.view = append(l.view, Link{})
	}
	g, k := l.At(i)
	g.Peer[k], g.Radio[k], g.Distance[k], g.Bin[k], g.Hop[k], g.State[k] = int32(peer), radio, distance, kernel.OutOfScope, 0, kernel.Unstarted
	if g.Len++; len(l.byPeer.Keys()) > 0 {
		l.byPeer.Add(peer)
	}
}

// reserve makes room for more links, and less beyond that than append would, since every vehicle has a list.
func (l *List) reserve(more int) {
	if groups := (l.Len + more + kernel.GroupSize - 1) / kernel.GroupSize; groups > cap(l.Groups) {
		l.Groups = append(make([]kernel.Group, 0, groups+groups/4), l.Groups...)
	}
}

// remove drops a link, and moves the last one to its place.
func (l *List) remove(i int) {
	end := l.Len - 1
	g, k := l.At(i)
	if len(l.byPeer.Keys()) > 0 {
		l.byPeer.Delete(i + 1)
	}
	from, j := l.At(end)
	g.Peer[k], g.Radio[k], g.Distance[k] = from.Peer[j], from.Radio[j], from.Distance[j]
	g.Bin[k], g.Hop[k], g.State[k] = from.Bin[j], from.Hop[j], from.State[j]
	g.InRun, g.Watched = g.InRun&^(1<<k)|from.InRun>>j&1<<k, g.Watched&^(1<<k)|from.Watched>>j&1<<k
	from.InRun, from.Watched = from.InRun&^(1<<j), from.Watched&^(1<<j)
	if from.Len--; from.Len == 0 {
		l.Groups = l.Groups[:len(l.Groups)-1]
	}
	if l.Len--; len(l.view) > 0 {
		l.view[i], l.view = l.view[end], l.view[:end]
	}
}

// Find returns the number of the link to a peer, or -1.
func (l *List) Find(peer Node) int { return l.ByPeer().Place(peer) - 1 }

// ByPeer returns an index in which a peer's place is 1 plus the number of its link.
func (l *List) ByPeer() *index.Index[Node] {
	if len(l.byPeer.Keys()) < l.Len {
		l.buildIndex()
	}
	return &l.byPeer
}

func (l *List) buildIndex() {
	peers := make([]Node, l.Len, l.Len+l.Len/4)
	for i := range peers {
		g, k := l.At(i)
		peers[i] = Node(g.Peer[k])
	}
	l.byPeer.Reset(peers)
}

// AppendPeers appends the peers of a set of links of each group.
func (l *List) AppendPeers(peers []Node, sets []uint64, inOrder bool) []Node {
	if inOrder {
		for _, link := range l.order {
			if g, k := l.At(int(link)); sets[link/kernel.GroupSize]>>k&1 != 0 {
				peers = append(peers, Node(g.Peer[k]))
			}
		}
		return peers
	}
	for i, set := range sets {
		for g := &l.Groups[i]; set != 0; set &= set - 1 {
			peers = append(peers, Node(g.Peer[kernel.First(set)]))
		}
	}
	return peers
}
