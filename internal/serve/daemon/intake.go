package daemon

import (
	"context"
	"sync"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/trace"
)

// Events are fetched in batches, so that the loop never has to wake a goroutine.
const digestPeriod = 20 * time.Millisecond

// entry is an event on its way off the loop.
type entry struct {
	event *trace.Event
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

type batch struct {
	entries     []entry
	dropped     uint64
	droppedFrom time.Duration
}

func (in *intake) take(event *trace.Event) {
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
	if len(b.entries) < in.limit {
		b.entries = append(b.entries, entry{event, in.subject != "" && event.UE == in.subject})
	} else if b.dropped++; b.dropped == 1 {
		b.droppedFrom = event.At
	}
}

// swap returns what has come in, and reuses the room of the batch before.
func (in *intake) swap(spent batch) batch {
	clear(spent.entries)
	in.mutex.Lock()
	defer in.mutex.Unlock()
	full := in.batch
	in.batch = batch{entries: spent.entries[:0]}
	return full
}

// digest hands events to the metrics, the log, the streams and the live judge.
func (d *Daemon) digest(ctx context.Context) {
	limits := d.first.Limits
	judge := monitor.New(monitor.Options{
		Start: d.core.Trace.Start(), OpenEvents: limits.TraceEvents, Results: d.results, Metrics: d.Metrics, Announce: d.journal.result,
	})
	tick := time.NewTicker(digestPeriod)
	defer tick.Stop()
	var current batch
	var packetsDropped uint64
	for ctx.Err() == nil {
		<-tick.C
		now, cfg := time.Since(d.core.Trace.Start()), d.Config()
		// Twice, for the SIP clients and the failing UEs that the core keeps nothing of.
		judge.Tolerance, judge.UEs = cfg.Tolerance, 2*(cfg.Limits.UEs+cfg.Limits.EmergencyReserve())
		current = d.intake.swap(current)
		d.digestBatch(current, judge)
		judge.Advance(now)
		d.journal.summarise()
		dropped := d.capture.Dropped()
		d.Metrics.Dropped(metrics.Packets, dropped-packetsDropped)
		packetsDropped = dropped
	}
}

func (d *Daemon) digestBatch(b batch, judge *monitor.Judge) {
	for _, e := range b.entries {
		d.Metrics.Observe(e.event)
		d.journal.event(e.event)
		if e.scripted {
			judge.Forget(e.event.UE, e.event.At)
		} else {
			judge.Observe(e.event)
		}
	}
	d.Metrics.Dropped(metrics.StreamEvents, d.streams.send(b))
	if b.dropped > 0 {
		d.Metrics.Dropped(metrics.Events, b.dropped)
		d.journal.warn("events were dropped, and open attempts are inconclusive; raise limits.trace-events", "count", b.dropped)
		judge.Gap(b.droppedFrom)
	}
}
