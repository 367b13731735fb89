package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
)

// maxBacklog bounds the bytes that wait for the disk.
const maxBacklog = 16 << 20

// File is a Sink that never waits for the disk. Every write ends on a block boundary, so the file is
// readable while it grows and after the process is killed; a kill in the middle of a write costs the
// last packet. It is safe for concurrent use.
type File struct {
	mutex   sync.Mutex
	changed sync.Cond
	backlog records
	closing bool

	dropped atomic.Uint64
	done    chan struct{}

	// These belong to the goroutine that writes, until done is closed.
	disk    disk
	size    int64
	blocks  bytes.Buffer
	encoder *Writer
	err     error
}

type disk interface {
	io.WriteCloser
	Truncate(size int64) error
}

// Create starts a capture file, replacing one that exists.
func Create(path string) (*File, error) {
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, fmt.Errorf("capture: %w", err)
	}
	return newFile(out), nil
}

func newFile(out disk) *File {
	f := &File{disk: out, done: make(chan struct{})}
	f.changed.L = &f.mutex
	f.encoder = NewWriter(&f.blocks)
	f.store(nil)
	go f.run()
	return f
}

// Capture implements Sink.
func (f *File) Capture(p Packet) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.closing || len(f.backlog)+recordSize(p) > maxBacklog {
		f.dropped.Add(1)
		return
	}
	f.backlog = f.backlog.add(p)
	f.changed.Signal()
}

// Dropped counts the packets that are not in the file because the disk was too slow or failed.
func (f *File) Dropped() uint64 { return f.dropped.Load() }

// Close writes the backlog, and reports the first error since Create.
func (f *File) Close() error {
	f.mutex.Lock()
	f.closing = true
	f.changed.Signal()
	f.mutex.Unlock()
	<-f.done
	if f.err != nil {
		return fmt.Errorf("capture: %w", f.err)
	}
	return nil
}

func (f *File) run() {
	defer close(f.done)
	for batch := f.swap(nil); len(batch) > 0; batch = f.swap(batch[:0]) {
		f.store(batch)
	}
	f.err = errors.Join(f.err, f.disk.Close())
}

// swap waits for packets, and returns none once the file is closing and all are stored.
func (f *File) swap(empty records) records {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for len(f.backlog) == 0 && !f.closing {
		f.changed.Wait()
	}
	batch := f.backlog
	f.backlog = empty
	return batch
}

func (f *File) store(batch records) {
	defer f.blocks.Reset()
	count := batch.replay(f.encoder)
	if err := f.encoder.Flush(); f.err == nil {
		f.err = err
	}
	if f.err == nil {
		if _, f.err = f.disk.Write(f.blocks.Bytes()); f.err == nil {
			f.size += int64(f.blocks.Len())
			return
		}
		_ = f.disk.Truncate(f.size) // half a block would make Wireshark call the whole file damaged
	}
	f.dropped.Add(count)
}
