package exact

// The inverse functions, of real arguments. Where one has no real value,
// readers disagree on its complex one, as for log(-1), and it is unknown.

// arcsine returns asin x.
func (x *number) arcsine() Value {
	if sign, certain := x.p.one.Sub(x.powInt(2)).Sign(); !certain || sign < 0 {
		return unknown
	}
	return x.odd("asin").value()
}

// odd records a function that is 0 at 0.
func (x *number) odd(name string) *number {
	if x.isZero() {
		return x
	}
	return x.call(name)
}

func (p *Point) pi() *number { return &number{p: p, op: opPi} }

func (p *Point) halfPi() *number { return p.pi().Quo(p.integer(2)) }

// angle returns atan2(y, x), in (-π, π]. It is 0 at the origin.
func angle(y, x *number) Value {
	p := x.p
	across, knowAcross := x.Sign()
	if across > 0 {
		return y.Quo(x).odd("atan").value()
	}
	switch up, knowUp := y.Sign(); {
	case up != 0:
		return p.halfPi().Mul(p.integer(int64(up))).Sub(x.Quo(y).odd("atan")).value()
	case !knowUp || !knowAcross:
		return unknown
	case across < 0:
		return p.pi().value()
	}
	return p.zero.value()
}

// asinh returns asinh x, as a logarithm.
func (x *number) asinh() Value {
	if sign, _ := x.Sign(); sign < 0 { // the sum below would cancel
		return x.Neg().asinh().neg()
	}
	return x.Add(x.powInt(2).Add(x.p.one).sqrt()).log().value()
}
