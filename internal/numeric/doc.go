// Package numeric groups the packages that compute with a model in floating
// point. They may import the groups lang, math and symbolic. What they find is
// numerical evidence, unless it comes with error bounds.
//
//   - program turns expressions into straight-line code, and runs it.
//   - simd plans that code for many runs at once, one in each lane of a vector.
//   - batch integrates blocks of runs by those plans.
//   - ode solves initial value problems, stiff or not.
//   - continuation follows equilibria over a parameter, and locates bifurcations.
//   - regime says which equilibria are stable at each of many parameter values.
//   - sweep runs batch, ode or regime over a grid of parameters.
package numeric
