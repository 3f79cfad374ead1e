package expr

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"sync"
	"weak"
)

// nodes is the table of live expressions. It holds them weakly, so that a
// long-running program does not keep every formula that it has ever built.
var nodes = struct {
	sync.Mutex
	byHash  map[uint64][]weak.Pointer[Expr]
	sweepAt int
}{byHash: map[uint64][]weak.Pointer[Expr]{}}

// intern returns the one node with these contents. It takes over value and args.
func intern(op Op, name string, value *big.Rat, args []*Expr) *Expr {
	e := &Expr{op: op, name: name, value: value, args: args}
	e.hash = e.structureHash()
	if old := share(e, false); old != nil {
		return old
	}
	if op == OpSymbol || op == OpUnknown {
		e.symbols = 1 << (e.hash % 64)
	}
	sorted := make([]*Expr, len(args))
	for i, a := range args {
		e.symbols |= a.symbols
		sorted[i] = a.canonical
	}
	if op == OpSum || op == OpProduct {
		slices.SortFunc(sorted, compare)
	}
	e.canonical = e
	if !slices.Equal(sorted, args) {
		e.canonical = intern(op, name, value, sorted)
	}
	return share(e, true)
}

// share returns the table's node equal to e. If there is none, it either
// enters e and returns it, or returns nil.
func share(e *Expr, enter bool) *Expr {
	nodes.Lock()
	defer nodes.Unlock()
	for _, p := range nodes.byHash[e.hash] {
		old := p.Value()
		if old != nil && old.op == e.op && old.name == e.name && slices.Equal(old.args, e.args) &&
			(e.op != OpConst || old.value.Cmp(e.value) == 0) {
			return old
		}
	}
	if !enter {
		return nil
	}
	if len(nodes.byHash) >= nodes.sweepAt {
		sweep()
	}
	nodes.byHash[e.hash] = append(slices.DeleteFunc(nodes.byHash[e.hash], collected), weak.Make(e))
	return e
}

func collected(p weak.Pointer[Expr]) bool { return p.Value() == nil }

// sweep drops collected nodes. Doing so whenever the table doubles costs a
// constant amount for each node.
func sweep() {
	for hash, bucket := range nodes.byHash {
		if !slices.ContainsFunc(bucket, func(p weak.Pointer[Expr]) bool { return !collected(p) }) {
			delete(nodes.byHash, hash)
		}
	}
	nodes.sweepAt = 2*len(nodes.byHash) + 1<<12
}

func (e *Expr) structureHash() uint64 {
	h := uint64(e.op) + 1
	mix := func(x uint64) {
		h = (h ^ x) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	for _, b := range []byte(e.name) {
		mix(uint64(b))
	}
	if e.op == OpConst {
		mix(uint64(e.value.Sign() + 2))
		for _, part := range []*big.Int{e.value.Num(), e.value.Denom()} {
			for _, b := range part.Bytes() {
				mix(uint64(b))
			}
			mix(1 << 8)
		}
	}
	for _, a := range e.args {
		mix(a.hash)
	}
	return h
}

// compare is a total order that depends on structure alone. Constants come first.
func compare(a, b *Expr) int {
	if a == b {
		return 0
	}
	if c := cmp.Or(cmp.Compare(a.op, b.op), strings.Compare(a.name, b.name), cmp.Compare(a.hash, b.hash)); c != 0 {
		return c
	}
	if a.op == OpConst {
		return a.value.Cmp(b.value)
	}
	return slices.CompareFunc(a.args, b.args, compare)
}
