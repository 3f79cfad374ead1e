package html

import (
	"context"
	_ "embed"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"example.com/ecogen/internal/lang/load"
)

//go:embed testdata/inspect.js
var inspect string

// startBrowser returns a tab of a headless Chromium, or skips the test.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	programs := []string{"chromium", "chromium-browser", "google-chrome"}
	i := slices.IndexFunc(programs, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if i < 0 {
		t.Skip("there is no Chromium on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(programs[i]), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // it does not start as root otherwise
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func evaluate[T any](tab context.Context, t *testing.T, script string) T {
	t.Helper()
	result, err := chromedp.Run(tab, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestInBrowser(t *testing.T) {
	tab := startBrowser(t)
	var (
		mu       sync.Mutex
		requests []string
	)
	if err := chromedp.Listen(tab, func(event any) {
		if e, ok := event.(*network.EventRequestWillBeSent); ok && !strings.HasPrefix(e.Request.URL, "data:") {
			mu.Lock()
			defer mu.Unlock()
			requests = append(requests, e.Request.URL)
		}
	}); err != nil {
		t.Fatal(err)
	}

	for _, test := range []struct {
		name   string
		models []string
		has    []string // selectors
		says   []string
	}{
		{"papers", load.PaperModels(), []string{"mfrac", "msqrt", "mtd .marked", ".cause", "figure svg"}, []string{"we check scanned text"}},
		{"wide", []string{"testdata/wide.eco"}, []string{".fold .fold", ".phone .where"}, nil},
		{"markup", []string{"testdata/markup.eco"}, []string{"figure svg"}, []string{
			`</title><script>alert('title')</script>`, `<img src=x onerror=alert('source')>`,
			`</text></svg><script>alert('state')</script>`, `<b>param</b> &amp; {{.Title}}`,
			`<script>alert('label')</script> \frac{1}{2} =SUM(A1)`, "<iframe src=x></iframe> `x^2`", `</h4><a href="javascript:alert(1)">`,
		}},
	} {
		t.Run(test.name, func(t *testing.T) {
			html := render(t, test.models...)
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprint(w, html) }))
			defer server.Close()
			if err := chromedp.Do(tab, chromedp.Navigate(server.URL)); err != nil {
				t.Fatal(err)
			}
			for _, width := range []int64{1280, 720, 390} {
				if err := chromedp.Do(tab, chromedp.EmulateViewport(width, 900)); err != nil {
					t.Fatal(err)
				}
				for _, problem := range evaluate[[]string](tab, t, inspect) {
					t.Errorf("at %d pixels: %s", width, problem)
				}
				sideBySide := evaluate[bool](tab, t, `(e => e.offsetTop == e.previousElementSibling.offsetTop)(document.querySelector(".pair .correct"))`)
				if sideBySide != (width > 390) {
					t.Errorf("at %d pixels: side by side is %v", width, sideBySide)
				}
			}
			for _, selector := range test.has {
				if !evaluate[bool](tab, t, fmt.Sprintf("document.querySelector(%q) != null", selector)) {
					t.Errorf("there is no %s", selector)
				}
			}
			text := evaluate[string](tab, t, "document.body.innerText")
			for _, want := range test.says {
				if !strings.Contains(text, want) {
					t.Errorf("the page does not say %s", want)
				}
			}
			mu.Lock()
			defer mu.Unlock()
			if !slices.Equal(requests, []string{server.URL + "/"}) {
				t.Errorf("requests: %q, want only the page", requests)
			}
			requests = nil
		})
	}
}
