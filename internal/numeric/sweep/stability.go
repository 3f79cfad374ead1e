package sweep

import (
	"context"

	"example.com/ecogen/internal/lang/model"
	"example.com/ecogen/internal/numeric/regime"
)

// Stability returns the job of naming the stable equilibria. A point that has
// no answer gets an empty label.
//
// The model is prepared for the whole grid, even if only a shard is to be run,
// so that no label depends on the shard.
func Stability(ctx context.Context, m *model.Model, setting *model.Setting, grid Grid) (*Job, error) {
	lo, hi := make([]float64, len(grid)), make([]float64, len(grid))
	for k, a := range grid {
		lo[k], hi[k] = min(a.From, a.To), max(a.From, a.To)
	}
	regimes, err := regime.New(ctx, m, setting, grid.params(), lo, hi)
	if err != nil {
		return nil, err
	}
	newWorker := func() (worker, error) { return judge(grid, regimes.NewWorker()), nil }
	return &Job{grain: 1, most: 1024, newWorker: newWorker, caveat: regimes.Caveat}, nil
}

func judge(grid Grid, w *regime.Worker) worker {
	return func(ctx context.Context, c *Chunk) error {
		at := grid.Cursor(c.First)
		for row := c.First; row < c.End; row++ {
			label, err := w.Stable(at.Values)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if err != nil {
				label = ""
				c.fail(row, err)
			}
			c.Labels = append(c.Labels, label)
			at.Next()
		}
		return nil
	}
}
