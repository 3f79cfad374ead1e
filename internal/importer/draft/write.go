package draft

import (
	"errors"
	"fmt"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/lang/source"
)

// Write returns m as a .eco file that resolves. A claim that does not is put in
// doubt. Any other mistake is an error at its place in the foreign file.
func (m *Model) Write() (string, error) {
	// With every variable real, no value can be outside its domain.
	marks := map[string]string{}
	for _, variables := range [][]Variable{m.States, m.Params} {
		for _, v := range variables {
			marks[v.Name] = realMark
		}
	}
	_, resolved, err := m.resolve(marks)
	if err != nil {
		return "", err
	}
	for _, c := range m.Claims {
		if c.Doubt != "" {
			m.Warnf(c.Span, "the claim %q is only a comment: %s", c.Label, c.Doubt)
		}
	}
	text, _, err := m.resolve(m.domains(resolved))
	return text, err
}

// resolve prints m and reads the text back.
func (m *Model) resolve(marks map[string]string) (string, *model.Model, error) {
	for round := 0; ; round++ {
		p := m.print(marks)
		if p.Len() > source.MaxBytes {
			message := fmt.Sprintf("the model would be larger than the limit of %d MiB", source.MaxBytes>>20)
			return "", nil, source.Diagnostics{{File: m.File, Code: source.TooLarge, Message: message}}
		}
		resolved, err := model.Parse(m.File.Name, []byte(p.String()), nil)
		mistakes, ok := errors.AsType[source.Diagnostics](err)
		if !ok {
			return p.String(), resolved, err
		}
		var fatal source.Diagnostics
		for _, d := range mistakes {
			line, _ := d.File.Position(d.Span.Start)
			from := p.origins[min(line, len(p.origins))-1]
			if from.claim != nil && round < maxRounds {
				from.claim.Doubt = d.Message
			} else {
				fatal.Add(&source.Diagnostic{File: m.File, Span: from.span, Code: d.Code, Message: d.Message})
			}
		}
		if len(fatal) > 0 {
			return "", nil, fatal.Err()
		}
	}
}

// maxRounds bounds the readings of one text, each of which shows some twenty faulty claims.
const maxRounds = 25
