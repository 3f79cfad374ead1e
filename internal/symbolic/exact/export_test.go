package exact

// RealPart returns the real part of a defined value.
func (v Value) RealPart() Value { return v.re.value() }
