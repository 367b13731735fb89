package daemon

import (
	"sync"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// entry is an event on its way off the loop.
type entry struct {
	event trace.Event
	// scripted is set for the UE of a scenario, which the scenario judges.
	scripted bool
}

// intake is all that the daemon does on the loop for an event.
type intake struct {
	limit int
	// On the loop.
	subject           ident.UE // of the scenario that runs
	emergencySessions int

	mutex sync.Mutex
	batch batch
}

func (in *intake) take(event trace.Event) {
	if event.Emergency {
		switch event.Kind {
		case trace.SessionUp:
			in.emergencySessions++
		case trace.SessionEnded:
			in.emergencySessions--
		}
	}
	in.mutex.Lock()
	defer in.mutex.Unlock()
	b := &in.batch
	if b.count < in.limit {
		next := b.extend()
		next.event, next.scripted = event, in.subject != "" && event.UE == in.subject
	} else if b.dropped++; b.dropped == 1 {
		b.droppedFrom = event.At
	}
}

// fetch returns what has come in since the last call.
func (in *intake) fetch() batch {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	full := in.batch
	in.batch = batch{}
	return full
}

const blockSize = 64

type block [blockSize]entry

// spareBlocks lets events pass without garbage, and gives back the room that a burst took.
var spareBlocks = sync.Pool{New: func() any { return new(block) }}

type batch struct {
	blocks      []*block
	count       int
	dropped     uint64
	droppedFrom time.Duration
}

func (b *batch) extend() *entry {
	if b.count%blockSize == 0 {
		spare, _ := spareBlocks.Get().(*block)
		b.blocks = append(b.blocks, spare)
	}
	b.count++
	return b.at(b.count - 1)
}

func (b *batch) at(i int) *entry { return &b.blocks[i/blockSize][i%blockSize] }

// entries are valid until recycle.
func (b *batch) entries(yield func(*entry) bool) {
	for i := range b.count {
		if !yield(b.at(i)) {
			return
		}
	}
}

func (b *batch) recycle() {
	for _, spent := range b.blocks {
		spareBlocks.Put(spent)
	}
}
