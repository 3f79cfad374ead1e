package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A worker is a program for one problem in one language. To each line
// "request repeats tolerance" it replies with a line of numbers: the seconds
// that the work took, and the answer. So neither its start nor its compiler is timed.
type worker struct {
	source   string
	process  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
}

// worker returns the program for a problem, which it writes, builds and starts at first use.
func (b *bench) worker(l *language, p *problem) (*worker, error) {
	source, err := filepath.Abs(filepath.Join(b.folder(p), l.file))
	if w := b.workers[source]; w != nil || err != nil {
		return w, err
	}
	text, err := emit(l.template, p)
	if err != nil {
		return nil, err
	}
	if err := update(source, text); err != nil {
		return nil, err
	}
	w := &worker{source: source}
	if w.process, err = l.build(b, p, source); err != nil {
		return nil, err
	}
	w.process.Stderr = os.Stderr
	if w.requests, err = w.process.StdinPipe(); err != nil {
		return nil, err
	}
	replies, err := w.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	w.replies = bufio.NewReader(replies)
	if err := w.process.Start(); err != nil {
		return nil, err
	}
	b.workers[source] = w
	return w, nil
}

func (b *bench) stopWorkers() {
	for _, w := range b.workers {
		_ = w.requests.Close()
		_ = w.process.Wait() // a failure has shown in its replies
	}
}

func (w *worker) job(request string, tolerance float64) job {
	return func(repeats int) (time.Duration, []float64, error) {
		if _, err := fmt.Fprintln(w.requests, request, repeats, tolerance); err != nil {
			return 0, nil, err
		}
		reply, err := w.replies.ReadString('\n')
		if err != nil {
			return 0, nil, fmt.Errorf("%s gave no reply: %w", w.source, err)
		}
		numbers, err := parseFloats(strings.Fields(strings.ReplaceAll(reply, "-nan", "nan")))
		if err != nil || len(numbers) == 0 {
			return 0, nil, fmt.Errorf("%s replied %q", w.source, reply)
		}
		return time.Duration(numbers[0] * float64(time.Second)), numbers[1:], nil
	}
}

func parseFloats(fields []string) (numbers []float64, err error) {
	numbers = make([]float64, len(fields))
	for i, field := range fields {
		if numbers[i], err = strconv.ParseFloat(field, 64); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// update writes a file, unless it is as it should be already.
func update(path string, text []byte) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, text) {
		return nil
	}
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, text, 0o666))
}

// output runs a command and returns what it prints, which is also part of the error.
func output(c *exec.Cmd) (string, error) {
	text, err := c.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", c, err, text)
	}
	return strings.TrimSpace(string(text)), nil
}
