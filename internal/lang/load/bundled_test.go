package load

import (
	"crypto/rand"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestPapersAreBundled(t *testing.T) {
	if got, want := Papers(), []string{"harvest", "refuge", "competition", "fear"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !slices.Contains(PaperModels(), "competition_full") {
		t.Errorf("%v lacks competition_full", PaperModels())
	}
	for _, name := range PaperModels() {
		if _, err := Model(name); err != nil {
			t.Error(err)
		}
	}
}

func TestFilesHideBundledModelsButFoldersDoNot(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("fear", []byte("z' = -z"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir("harvest", 0o777); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"fear": "z", "harvest": "xS"} {
		m, err := Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := m.States[0].Name; got != want {
			t.Errorf("%s starts with the state %s, want %s", name, got, want)
		}
	}
}

func TestReadRefusesEndlessInput(t *testing.T) {
	if _, err := Read("noise", rand.Reader); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("got %v", err)
	}
}
