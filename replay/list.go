package replay

import (
	"math/bits"

	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/roster"
)

// A list is one vehicle's outgoing links. What every beacon reads of them is in the
// groups. An account is visited only when something changes.
type list struct {
	groups   []kernel.Group
	accounts []account
	view     []Link  // empty until a channel asks for it
	order    []int32 // the links, roughly nearest first

	// byPeer has each link in the place after its index. It is empty until find needs
	// it, which single-hop beaconing seldom does.
	byPeer roster.Roster[Node]
}

// first and last return the lowest and the highest member of a set of a group's links.
func first(set uint64) int { return bits.TrailingZeros64(set) & (kernel.GroupSize - 1) }
func last(set uint64) int  { return bits.Len64(set) - 1 }

// at returns the group of link i, and its place there.
func (l *list) at(i int) (*kernel.Group, int) {
	return &l.groups[uint(i)/kernel.GroupSize], i & (kernel.GroupSize - 1)
}

func (l *list) add(peer Node, radio int32, distance float32, known record) {
	i := len(l.accounts)
	if i%kernel.GroupSize == 0 {
		l.groups = append(l.groups, kernel.Group{})
	}
	if l.accounts = append(l.accounts, account{record: known, direct: never}); len(l.view) > 0 {
		l.view = append(l.view, Link{})
	}
	g, k := l.at(i)
	g.Peer[k], g.Radio[k], g.Distance[k], g.Bin[k], g.Hop[k], g.State[k] = int32(peer), radio, distance, outOfScope, 0, kernel.Unstarted
	if g.Len++; len(l.byPeer.Keys()) > 0 {
		l.byPeer.Add(peer)
	}
}

// reserve makes room for more links, and less beyond that than append would, since every vehicle has a list.
func (l *list) reserve(more int) {
	links := len(l.accounts) + more
	if links > cap(l.accounts) {
		l.accounts = append(make([]account, 0, links+links/4), l.accounts...)
	}
	if groups := (links + kernel.GroupSize - 1) / kernel.GroupSize; groups > cap(l.groups) {
		l.groups = append(make([]kernel.Group, 0, groups+groups/4), l.groups...)
	}
}

// remove drops a link, and moves the last one to its place.
func (l *list) remove(i int) {
	end := len(l.accounts) - 1
	g, k := l.at(i)
	if len(l.byPeer.Keys()) > 0 {
		l.byPeer.Delete(i + 1)
	}
	from, j := l.at(end)
	g.Peer[k], g.Radio[k], g.Distance[k] = from.Peer[j], from.Radio[j], from.Distance[j]
	g.Bin[k], g.Hop[k], g.State[k] = from.Bin[j], from.Hop[j], from.State[j]
	g.Streaks, g.Watched = g.Streaks&^(1<<k)|from.Streaks>>j&1<<k, g.Watched&^(1<<k)|from.Watched>>j&1<<k
	from.Streaks, from.Watched = from.Streaks&^(1<<j), from.Watched&^(1<<j)
	if from.Len--; from.Len == 0 {
		l.groups = l.groups[:len(l.groups)-1]
	}
	if l.accounts[i], l.accounts = l.accounts[end], l.accounts[:end]; len(l.view) > 0 {
		l.view[i], l.view = l.view[end], l.view[:end]
	}
}

// find returns the index of the link to a peer, or -1.
func (l *list) find(peer Node) int { return l.roster().Place(peer) - 1 }

func (l *list) roster() *roster.Roster[Node] {
	if len(l.byPeer.Keys()) < len(l.accounts) {
		l.enrol()
	}
	return &l.byPeer
}

func (l *list) enrol() {
	peers := make([]Node, len(l.accounts), cap(l.accounts))
	for i := range peers {
		g, k := l.at(i)
		peers[i] = Node(g.Peer[k])
	}
	l.byPeer.Reset(peers)
}

// appendPeers appends the peers of a set of links of each group.
func (l *list) appendPeers(peers []Node, sets []uint64, inOrder bool) []Node {
	if inOrder {
		for _, link := range l.order {
			if g, k := l.at(int(link)); sets[link/kernel.GroupSize]>>k&1 != 0 {
				peers = append(peers, Node(g.Peer[k]))
			}
		}
		return peers
	}
	for i, set := range sets {
		for g := &l.groups[i]; set != 0; set &= set - 1 {
			peers = append(peers, Node(g.Peer[first(set)]))
		}
	}
	return peers
}
