package report

import (
	"example.com/ecogen/internal/lang/expr"
	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/seq"
	"example.com/ecogen/internal/symbolic/equilibria"
	"example.com/ecogen/internal/symbolic/stability"
)

// The JSON of ecogen analyze. Every number is finite and no array is null.
type (
	// The JSON of ecogen bifurcate opens in the same way.
	settingJSON struct {
		Schema     int                `json:"schema"`
		Model      string             `json:"model"`
		Setting    string             `json:"setting"`
		Parameters map[string]float64 `json:"parameters"`
		States     []string           `json:"states"`
	}
	analysisJSON struct {
		settingJSON
		Complete   bool              `json:"complete"`
		Gaps       []string          `json:"gaps"`
		Notes      []string          `json:"notes"`
		Conserved  []lawJSON         `json:"conserved"`
		Equilibria []equilibriumJSON `json:"equilibria"`
		Families   []familyJSON      `json:"families"`
	}
	lawJSON struct {
		Sum     string    `json:"sum"`
		Weights []float64 `json:"weights"`
		Level   *float64  `json:"level,omitempty"`
	}
	equilibriumJSON struct {
		Name         string            `json:"name"`
		Names        []string          `json:"names"`
		State        []float64         `json:"state"`
		Certified    bool              `json:"certified"`
		Eigenvalues  [][2]float64      `json:"eigenvalues"`
		Coefficients []float64         `json:"coefficients"`
		Hurwitz      []float64         `json:"hurwitz"`
		Stability    stability.Verdict `json:"stability"`
		Type         string            `json:"type"`
		Exact        bool              `json:"exact"`
		Right        int               `json:"right"`
		Axis         int               `json:"axis"`
		Invaders     []invaderJSON     `json:"invaders"`
		Reproduction *float64          `json:"reproduction,omitempty"`
		Note         string            `json:"note,omitempty"`
	}
	invaderJSON struct {
		States  []string `json:"states"`
		Rate    float64  `json:"rate"`
		Invades bool     `json:"invades"`
	}
	familyJSON struct {
		Name      string          `json:"name"`
		Dimension int             `json:"dimension"`
		Equations []string        `json:"equations"`
		Example   equilibriumJSON `json:"example"`
	}
)

func newSettingJSON(m *model.Model, setting *model.Setting, varied int) settingJSON {
	parameters := map[string]float64{}
	for i, x := range setting.Floats() {
		if i != varied {
			parameters[m.Params[i].Name] = equilibria.Finite(x)
		}
	}
	return settingJSON{Schema: 1, Model: m.Name, Setting: setting.Name, Parameters: parameters, States: stateNames(m, nil)}
}

// AnalysisJSON returns the result of equilibria.Analyze as a value for encoding/json.
func AnalysisJSON(r *equilibria.Result) any {
	m := r.Model
	equilibrium := func(e *equilibria.Equilibrium) equilibriumJSON {
		s := e.Stability
		return equilibriumJSON{
			Name: e.Name(), Names: append([]string{}, e.Names...), State: e.State, Certified: e.Certified,
			Eigenvalues:  seq.Map(s.Eigenvalues, complexJSON),
			Coefficients: seq.Map(s.Coefficients, stability.Number.Float),
			Hurwitz:      seq.Map(s.Hurwitz, stability.Number.Float),
			Stability:    s.Verdict, Type: s.Type, Exact: s.Certain, Right: s.Counts.Right, Axis: s.Counts.Axis,
			Invaders: seq.Map(s.Invaders, func(v stability.Invader) invaderJSON {
				return invaderJSON{stateNames(m, v.States), v.Rate, v.Rate > 0}
			}),
			Reproduction: e.Reproduction, Note: s.Remark,
		}
	}
	return analysisJSON{
		settingJSON: newSettingJSON(m, r.Setting, noParam),
		Complete:    r.Complete,
		Gaps:        gapTexts(r),
		Notes:       append([]string{}, r.Remarks...),
		Conserved:   seq.Map(r.Laws, newLawJSON),
		Equilibria:  seq.Map(r.Equilibria, equilibrium),
		Families: seq.Map(r.Families, func(f *equilibria.Family) familyJSON {
			return familyJSON{f.Sample.Name(), f.Dimension, f.Equations(), equilibrium(f.Example)}
		}),
	}
}

func newLawJSON(law equilibria.Law) lawJSON {
	j := lawJSON{Sum: law.Sum.String()}
	for _, weight := range law.Weights {
		x, _ := weight.Float64()
		j.Weights = append(j.Weights, x)
	}
	if law.Level != nil {
		j.Level = new(equilibria.Finite(expr.Evaluator(nil)(law.Level)))
	}
	return j
}

func complexJSON(z complex128) [2]float64 { return [2]float64{real(z), imag(z)} }
