package decide_test

import (
	"testing"

	"example.com/ecogen/internal/dev/modeltest"
)

func TestMain(m *testing.M) { modeltest.Main(m) }
