package benchmarks

import (
	"encoding/binary"
	"net/netip"
	"testing"
	"time"

	"github.com/gopacket/gopacket/pcapgo"
	"golang.org/x/net/bpf"

	"corestub/internal/wire/ran"
	"corestub/ngap"
)

// Offsets in a frame of the loopback device, with IPv4, UDP and SCTP.
const sourceAt, destinationAt, chunksAt = 26, 30, 54

type frame struct {
	at   time.Time
	data []byte
}

// tap records the daemon's own N2 packets with the kernel's time stamps. It needs root, and is nil without.
func tap(t testing.TB, n2 netip.Addr) (stop func() []frame) {
	handle, err := pcapgo.NewEthernetHandle("lo")
	if err != nil {
		t.Log("no figures at the daemon's socket:", err)
		return nil
	}
	address := binary.BigEndian.Uint32(n2.AsSlice())
	if err := handle.SetBPF(must(bpf.Assemble([]bpf.Instruction{
		bpf.LoadAbsolute{Off: sourceAt, Size: 4}, bpf.JumpIf{Cond: bpf.JumpEqual, Val: address, SkipTrue: 2},
		bpf.LoadAbsolute{Off: destinationAt, Size: 4}, bpf.JumpIf{Cond: bpf.JumpEqual, Val: address, SkipFalse: 1},
		bpf.RetConstant{Val: 1 << 16}, bpf.RetConstant{},
	}))); err != nil {
		t.Fatal(err)
	}
	done := make(chan []frame)
	go func() {
		var frames []frame
		for {
			data, info, err := handle.ReadPacketData()
			if err != nil {
				done <- frames
				return
			}
			frames = append(frames, frame{info.Timestamp, data})
		}
	}()
	return func() []frame {
		_ = handle.Close()
		return <-done
	}
}

// sessionTimes is how long each session took, from its request coming in to its accept going out. The request is the
// UE's second NAS message after its context was set up, so a packet that the tap missed costs a sample and spoils none.
func sessionTimes(frames []frame) (times []time.Duration) {
	type progress struct {
		last    string // the tap sees each packet twice
		uplinks int
		at      time.Time
	}
	ues := map[ran.IDs]*progress{}
	for _, f := range frames {
		for _, message := range messagesIn(f.data) {
			switch m := message.(type) {
			case *ran.ContextSetupRequest:
				ues[m.IDs] = &progress{}
			case *ran.UplinkNAS:
				if p := ues[m.IDs]; p != nil && p.last != string(m.NAS) && p.uplinks < 2 {
					*p = progress{string(m.NAS), p.uplinks + 1, f.at}
				}
			case *ran.BearerSetupRequest:
				if p := ues[m.IDs]; p != nil && p.uplinks == 2 {
					times = append(times, f.at.Sub(p.at))
				}
				delete(ues, m.IDs)
			}
		}
	}
	return times
}

func messagesIn(frame []byte) (messages []ran.Message) {
	const dataChunk, dataHeader = 0, 16
	for rest := frame[min(chunksAt, len(frame)):]; len(rest) >= dataHeader; {
		size := int(binary.BigEndian.Uint16(rest[2:]))
		if size < dataHeader || size > len(rest) {
			break
		}
		if rest[0] == dataChunk {
			if message, err := ngap.Codec().Decode(rest[dataHeader:size]); err == nil {
				messages = append(messages, message)
			}
		}
		rest = rest[min(size+(-size&3), len(rest)):]
	}
	return messages
}
