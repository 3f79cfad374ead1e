package work

import (
	"context"
	"errors"
	"testing"
)

func forever(w *Meter) {
	for {
		w.Spend(100)
	}
}

func TestRunStopsAtTheLimit(t *testing.T) {
	if err := Run(t.Context(), 1000, forever); !errors.Is(err, ErrExhausted) {
		t.Fatalf("got %v, want ErrExhausted", err)
	}
}

func TestTryLeavesTheRestToItsParent(t *testing.T) {
	err := Run(t.Context(), 1000, func(w *Meter) {
		if w.Try(300, forever) {
			t.Error("an endless loop finished")
		}
		if !w.Try(300, func(w *Meter) { w.Spend(300) }) {
			t.Error("an affordable step failed")
		}
		w.Spend(399)
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestCancellationPassesThroughTry(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Run(ctx, 1<<60, func(w *Meter) {
		w.Try(1<<50, func(w *Meter) { cancel(); forever(w) })
		t.Error("Try swallowed the cancellation")
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want Canceled", err)
	}
}
