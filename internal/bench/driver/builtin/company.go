package builtin

import (
	"fmt"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/ue"
	"corestub/internal/bench/ue/radio"
)

const (
	bystanders   = 3
	longestPause = 8 * time.Second
)

// bystander is another subscriber on the same cells, who switches on, calls, moves and hangs up at random times.
type bystander struct {
	ue   *ue.UE
	next *clock.Timer
}

// startCompany uses the subscribers that follow the UE under test, as far as there are any.
func startCompany(bench driver.Bench, stations *radio.RAN) []*bystander {
	var company []*bystander
	for i := 1; i <= bystanders; i++ {
		card, err := Card(bench.Config, bench.Config.Subscriber(Neighbour(bench.Config.UE.IMSI, i)), ident.NullScheme)
		if card == nil || err != nil {
			break
		}
		b := &bystander{ue: ue.New(ue.Options{
			Loop: bench.Loop, RAN: stations, Random: bench.Random, Card: card, IMEI: ident.PEI(fmt.Sprintf("00101000%06d0", i)), WithoutIMS: true,
		})}
		b.live(bench, 0)
		company = append(company, b)
	}
	return company
}

func (b *bystander) live(bench driver.Bench, step int) {
	wander := func() { b.ue.SetCells(bench.Cells[bench.Random.IntN(len(bench.Cells)):]) }
	life := []func(){wander, b.ue.PowerOn, func() { b.ue.Dial("112") }, wander, b.ue.HangUp, b.ue.PowerOff}
	life[step%len(life)]()
	b.next = bench.Loop.After(time.Duration(bench.Random.Int64N(int64(longestPause))), func() { b.live(bench, step+1) })
}

func (b *bystander) stop() {
	b.next.Stop()
	b.ue.PowerOff()
}
