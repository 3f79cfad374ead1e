// Package opaque lets the public packages pass a model among themselves
// without promising its insides to anyone.
package opaque

import "example.com/ecogen/internal/lang/model"

// A Handle hides a model. spec.Model embeds one under an unexported name.
type Handle struct{ inner *model.Model }

func (h Handle) unwrap() *model.Model { return h.inner }

// Wrap hides m.
func Wrap(m *model.Model) Handle { return Handle{m} }

// Unwrap returns the model behind a *spec.Model.
func Unwrap(h interface{ unwrap() *model.Model }) *model.Model { return h.unwrap() }
