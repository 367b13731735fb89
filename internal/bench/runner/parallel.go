package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"net/netip"
	"slices"
	"strconv"
	"sync"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/report"
)

const (
	// MaxParallel is the most UEs that a batch plays at once.
	MaxParallel = 64
	// subnetBits is the subnet that a UE on this host routes to its TUN device. Two cores must not share one.
	subnetBits = 24
)

// CheckParallel says why the batch cannot have so many UEs at once, if it cannot.
func (b *Batch) CheckParallel() error {
	traits := b.Driver.Traits()
	switch {
	case b.Parallel < 1 || b.Parallel > MaxParallel:
		return fmt.Errorf("give a number from 1 to %d", MaxParallel)
	case b.Parallel == 1 || traits.InProcess:
		return nil
	case !traits.Parallel:
		return fmt.Errorf("the %s driver has one UE", traits.Name)
	}
	_, err := configApart(b.Config, b.Parallel-1, b.Parallel)
	return err
}

// runParallel gives each UE a core of its own, since a scenario changes the PLMNs and the policy of the whole network.
func (b *Batch) runParallel(ctx context.Context, cfg *config.Config, scenarios []*scenario.Scenario, done func(report.Result) error) (err error) {
	free := make(chan *Host, b.Parallel)
	defer func() {
		for len(free) > 0 {
			err = errors.Join(err, (<-free).Close())
		}
	}()
	for i := range min(b.Parallel, len(scenarios)) {
		own, err := configApart(cfg, i, b.Parallel)
		if err != nil {
			return err
		}
		host, err := NewHost(HostOptions{Config: own, Random: NewRandom(), Log: b.Log, Stranger: own.UE.IMSI.UE()})
		if err != nil {
			return err
		}
		free <- host
	}

	ctx, stop := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	finished := make(chan played, len(scenarios))
	running.Go(func() {
		var playing sync.WaitGroup
		defer close(finished)
		defer playing.Wait()
		for i, s := range b.longestFirst(scenarios) {
			host := <-free
			if ctx.Err() != nil {
				free <- host
				return
			}
			if b.Starting != nil {
				b.Starting(i, s)
			}
			playing.Go(func() {
				result, err := b.play(ctx, host, s, nil)
				finished <- played{result, err}
				free <- host
			})
		}
	})
	for p := range finished {
		if err := p.handTo(done); err != nil {
			return err
		}
	}
	return nil
}

// longestFirst keeps a run from ending with one UE that waits out T3502 while the others have nothing to do.
func (b *Batch) longestFirst(scenarios []*scenario.Scenario) []*scenario.Scenario {
	return slices.SortedStableFunc(slices.Values(scenarios), func(x, y *scenario.Scenario) int {
		return cmp.Compare(b.expected[y.Name], b.expected[x.Name])
	})
}

// configApart is the configuration of one of several cores on this host, counted from 0.
// It shares no subscriber, socket or session address with the others.
func configApart(base *config.Config, index, count int) (*config.Config, error) {
	cfg := *base
	pool, err := partOfPool(base.Sessions.IPv4, index, count)
	if err != nil {
		return nil, err
	}
	cfg.Sessions.IPv4 = pool

	// Base stations send GTP-U to a fixed port, so each user plane needs an address.
	own := netip.AddrFrom4([4]byte{127, 0, 7, byte(index + 1)})
	cfg.N2, cfg.S1 = netip.AddrPortFrom(own, 0), netip.AddrPortFrom(own, 0)
	cfg.UserPlane = settings.UserPlane{Address: netip.AddrPortFrom(own, base.UserPlane.Address.Port())}
	cfg.IMS.PCSCFs = slices.Clone(base.IMS.PCSCFs)
	for i := range cfg.IMS.PCSCFs {
		cfg.IMS.PCSCFs[i].Listen = netip.AddrPort{}
	}

	usim := base.Subscriber(base.UE.IMSI)
	if usim == nil {
		return nil, fmt.Errorf("ue.imsi %s is none of the subscribers", base.UE.IMSI)
	}
	if usim.IMSI, err = imsiAfter(usim.IMSI, index); err != nil {
		return nil, err
	}
	cfg.UE.IMSI, cfg.Subscribers = usim.IMSI, []settings.Subscriber{*usim}
	return &cfg, nil
}

func partOfPool(pool netip.Prefix, index, count int) (netip.Prefix, error) {
	extraBits := bits.Len(uint(count - 1))
	length := pool.Bits() + extraBits
	if length > subnetBits {
		return pool, fmt.Errorf("%d UEs need a /%d each, and sessions.ipv4 is %s: make it a /%d", count, subnetBits, pool, subnetBits-extraBits)
	}
	octets := pool.Addr().As4()
	offset := index << (subnetBits - length)
	octets[1] += byte(offset >> 8)
	octets[2] += byte(offset)
	return netip.PrefixFrom(netip.AddrFrom4(octets), length), nil
}

// imsiAfter counts on in the last digits, and leaves those that may name the home PLMN alone.
func imsiAfter(first ident.IMSI, steps int) (ident.IMSI, error) {
	const plmnDigits = 6
	number, err := strconv.ParseUint(string(first), 10, 64)
	if err != nil {
		return "", err
	}
	next := ident.IMSI(fmt.Sprintf("%0*d", len(first), number+uint64(steps)))
	if home := min(plmnDigits, len(first)); len(next) != len(first) || next[:home] != first[:home] {
		return "", fmt.Errorf("the UEs take the IMSIs that follow ue.imsi, and %s is too near the end of its network's", first)
	}
	return next, nil
}
