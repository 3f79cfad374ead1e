// Package claims is the group that gives verdicts and proofs. It may import
// numeric and the groups below it.
//
//   - checker lists the kinds of claim, each with its meaning.
//   - decide proves or refutes one formula in one context.
//   - dynamics tests trajectories and bifurcations in floating point.
//   - recheck evaluates a witness again, sharing no code with the rest.
//   - mend seeks the smallest edit that makes a wrong formula right.
//   - audit turns all of that into findings on a model's claims.
//   - derive writes a paper's analysis from the equations alone.
package claims
