package daemon

import (
	"context"
	"time"

	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
)

// Events are fetched in batches, so that the loop never has to wake a goroutine.
const digestPeriod = 20 * time.Millisecond

// digest hands events to the metrics, the log, the streams and the live judge.
func (d *Daemon) digest(ctx context.Context) {
	limits := d.first.Limits
	judge := monitor.New(monitor.Options{
		Start: d.core.Trace.Start(), OpenEvents: limits.TraceEvents, Results: d.results, Metrics: d.Metrics, Announce: d.journal.result,
	})
	tick := time.NewTicker(digestPeriod)
	defer tick.Stop()
	var packetsDropped uint64
	for ctx.Err() == nil {
		<-tick.C
		now, cfg := time.Since(d.core.Trace.Start()), d.Config()
		// Twice, for the SIP clients and the failing UEs that the core keeps nothing of.
		judge.Tolerance, judge.UEs = cfg.Tolerance, 2*(cfg.Limits.UEs+cfg.Limits.EmergencyReserve())
		d.digestBatch(d.intake.fetch(), judge)
		judge.Advance(now)
		d.journal.summarise()
		dropped := d.capture.Dropped()
		d.Metrics.Dropped(metrics.Packets, dropped-packetsDropped)
		packetsDropped = dropped
	}
}

func (d *Daemon) digestBatch(b batch, judge *monitor.Judge) {
	defer b.recycle()
	for e := range b.entries {
		d.Metrics.Observe(&e.event)
		d.journal.event(&e.event)
		if e.scripted {
			judge.Forget(e.event.UE, e.event.At)
		} else {
			judge.Observe(&e.event)
		}
	}
	d.Metrics.Dropped(metrics.StreamEvents, d.streams.send(b))
	if b.dropped > 0 {
		d.Metrics.Dropped(metrics.Events, b.dropped)
		d.journal.warn("events were dropped, and open attempts are inconclusive; raise limits.trace-events", "count", b.dropped)
		judge.Gap(b.droppedFrom)
	}
}
