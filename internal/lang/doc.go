// Package lang is the group that turns text into a model. It imports no other group.
//
//   - source decodes a file and reports mistakes at their places.
//   - builtin is the table of functions.
//   - syntax parses and prints trees that keep a formula as it was written.
//   - expr holds interned graphs, on which the mathematics is done.
//   - model binds the names, and says what class of model the equations are.
//   - load finds a model by its path or its bundled name.
//   - opaque lets the public packages pass a model around without showing it.
package lang
