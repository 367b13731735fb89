package ueransim

import (
	"context"
	"strings"
	"sync"
	"time"
)

// watch looks for texts in the UE's log. It is safe for concurrent use.
type watch struct {
	mutex sync.Mutex
	texts map[sign]string
}

// sign is closed when its text has come.
type sign chan struct{}

// add watches the lines that are yet to come.
func (w *watch) add(text string) sign {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.texts == nil {
		w.texts = map[sign]string{}
	}
	s := make(sign)
	w.texts[s] = text
	return s
}

func (w *watch) drop(s sign) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.texts, s)
}

func (w *watch) notice(line string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for s, text := range w.texts {
		if strings.Contains(line, text) {
			close(s)
			delete(w.texts, s)
		}
	}
}

func (s sign) await(ctx context.Context, limit time.Duration) bool {
	select {
	case <-s:
		return true
	case <-ctx.Done():
	case <-time.After(limit):
	}
	return false
}
