package latex

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/ecogen/internal/importer/draft"
	"example.com/ecogen/internal/lang/builtin"
	"example.com/ecogen/internal/lang/syntax"
)

// A machine evaluates the terms of a draft in floating point. It decides no
// claim: it only tells which reading of a formula its author can have meant.
// It stays apart from expr.Evaluator because a draft need not resolve yet.
type machine struct {
	model     *draft.Model
	registers map[string]*float64
	lets      map[string]*compiledLet
	rates     []value
	random    *rand.Rand
	work      int  // nodes evaluated; past maxWork, every value is NaN
	frozen    bool // whether totals such as N = S + I + R keep their last value
}

// A value is a term at the machine's current point.
type value func() float64

type compiledLet struct {
	body  value
	args  []*float64
	total bool
	last  float64
}

const maxWork = 300_000_000

func newMachine(m *draft.Model) *machine {
	c := &machine{model: m, registers: map[string]*float64{}, lets: map[string]*compiledLet{}, random: rand.New(rand.NewPCG(1, 2))}
	*c.register("pi"), *c.register("t") = math.Pi, 0.7
	for _, s := range m.States {
		c.rates = append(c.rates, c.compile(s.Rate))
	}
	return c
}

func (c *machine) register(name string) *float64 {
	if c.registers[name] == nil {
		c.registers[name] = new(float64)
	}
	return c.registers[name]
}

func (c *machine) exhausted() bool { return c.work > maxWork }

func (c *machine) compile(n *syntax.Node) value {
	if c.work += 100; c.exhausted() {
		return math.NaN
	}
	args := make([]value, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.compile(arg)
	}
	switch n.Kind {
	case syntax.Number:
		x, _ := strconv.ParseFloat(n.Text, 64) // out of range, it is infinite
		return func() float64 { return x }
	case syntax.Negate:
		return func() float64 { return -args[0]() }
	case syntax.Over:
		return func() float64 { return 1 / args[0]() }
	case syntax.Sum:
		return c.reduce(args, func(a, b float64) float64 { return a + b })
	case syntax.Product:
		return c.reduce(args, func(a, b float64) float64 { return a * b })
	case syntax.Power:
		return c.reduce(args, math.Pow)
	case syntax.Name, syntax.Call:
		return c.named(n, args)
	}
	return math.NaN
}

func (c *machine) reduce(args []value, combine func(a, b float64) float64) value {
	return func() float64 {
		if c.work += len(args); c.exhausted() {
			return math.NaN()
		}
		x := args[0]()
		for _, arg := range args[1:] {
			x = combine(x, arg())
		}
		return x
	}
}

func (c *machine) named(n *syntax.Node, args []value) value {
	if l := c.let(n.Text); l != nil && len(l.args) == len(args) {
		return func() float64 { return c.apply(l, args) }
	}
	switch f := builtin.Named(n.Text); {
	case n.Kind == syntax.Name:
		r := c.register(n.Text)
		return func() float64 { return *r }
	case f != nil && f.Unary != nil:
		return func() float64 { return f.Unary(args[0]()) }
	case f != nil && f.Binary != nil:
		return c.reduce(args, f.Binary)
	}
	return math.NaN
}

func (c *machine) let(name string) *compiledLet {
	if c.lets[name] != nil {
		return c.lets[name]
	}
	i := slices.IndexFunc(c.model.Lets, func(l draft.Let) bool { return l.Name == name })
	if c.work += len(c.model.Lets); i < 0 {
		return nil
	}
	source := c.model.Lets[i]
	l := &compiledLet{total: source.Body.Kind == syntax.Sum && !slices.ContainsFunc(source.Body.Args, func(n *syntax.Node) bool { return n.Kind != syntax.Name })}
	for _, arg := range source.Args {
		l.args = append(l.args, c.register(arg))
	}
	l.body = c.compile(source.Body)
	c.lets[name] = l
	return l
}

func (c *machine) apply(l *compiledLet, args []value) float64 {
	if c.work++; c.exhausted() {
		return math.NaN()
	}
	if l.total && c.frozen {
		return l.last
	}
	held := make([]float64, len(args))
	for i, arg := range args {
		held[i] = arg()
	}
	swap := func() {
		for i, r := range l.args {
			*r, held[i] = held[i], *r
		}
	}
	swap()
	l.last = l.body()
	swap()
	return l.last
}

// A point is a value for each parameter and state.
type point struct{ params, states []float64 }

func (c *machine) moveTo(p point) {
	for i, v := range c.model.Params {
		*c.register(v.Name) = p.params[i]
	}
	c.setStates(p.states)
}

func (c *machine) setStates(x []float64) {
	for i, v := range c.model.States {
		*c.register(v.Name) = x[i]
	}
}

// draw returns n numbers between low and high, uniform in their logarithm.
func (c *machine) draw(n int, low, high float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = low * math.Pow(high/low, c.random.Float64())
	}
	return x
}

// samples returns random points. In half of them every parameter is below 1, as a fraction must be.
func (c *machine) samples(count int) []point {
	points := make([]point, count)
	for i := range points {
		high := []float64{1, 10}[i%2]
		points[i] = point{c.draw(len(c.model.Params), high/50, high), c.draw(len(c.model.States), 0.2, 3)}
	}
	return points
}

func evaluate(values []value) []float64 {
	x := make([]float64, len(values))
	for i, v := range values {
		x[i] = v()
	}
	return x
}

// slopes returns the derivative of each value by each state, by central differences.
func (c *machine) slopes(values []value, p point) [][]float64 {
	c.moveTo(p)
	matrix := make([][]float64, len(values))
	for j, x := range p.states {
		r, h := c.register(c.model.States[j].Name), 1e-5*math.Abs(x)
		if x == 0 {
			h = 1e-7
		}
		*r = x + h
		above := evaluate(values)
		*r = x - h
		for i, below := range evaluate(values) {
			matrix[i] = append(matrix[i], (above[i]-below)/(2*h))
		}
		*r = x
	}
	return matrix
}

// agree allows for the error of a difference quotient.
func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-5*(math.Abs(a)+math.Abs(b))+1e-6 }

// holdsPopulations reports whether the states can be meant as populations. They
// cannot if one that nothing feeds is drained by the others even when it is 0, as in y' = -x.
func (c *machine) holdsPopulations() bool {
	for i, s := range c.model.States {
		if slices.ContainsFunc(s.Rate.Operands(syntax.Sum), func(n *syntax.Node) bool {
			return n.Kind == syntax.Negate && n.Args[0].Kind == syntax.Name && n.Args[0].Text != s.Name && c.isState(n.Args[0].Text)
		}) && c.isDrained(i, true, 1) || c.isDrained(i, false, 1) || c.isDrained(i, false, 0.1) {
			return false
		}
	}
	return true
}

func (c *machine) isState(name string) bool {
	return slices.ContainsFunc(c.model.States, func(v draft.Variable) bool { return v.Name == name })
}

// isDrained tries small parameters, so that a factor such as 1 - p is positive.
func (c *machine) isDrained(i int, evenIfFed bool, size float64) bool {
	const tries = 20
	drained, n := 0, len(c.rates)
	for range tries {
		c.moveTo(point{c.draw(len(c.model.Params), 0.02, 0.3), make([]float64, n)})
		empty, x := c.rates[i](), c.draw(n, size/3, 2*size)
		x[i] = 0
		if c.setStates(x); (empty <= 0 || evenIfFed) && c.rates[i]() < min(empty, 0)-1e-9 {
			drained++
		}
	}
	return drained > tries*3/4
}
