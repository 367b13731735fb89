package capture

import (
	"io"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"corestub/internal/wire/transport"
)

// The interfaces of a capture, in the order of their description blocks.
const (
	wireInterface = iota
	clearInterface
)

const linkTypeUpperPDU layers.LinkType = 252

// Writer is a Sink that encodes at once. It buffers, and is for one goroutine at a time.
type Writer struct {
	out    *pcapgo.NgWriter
	framer framer
	err    error
}

// NewWriter starts a capture. Equal packets give equal bytes, on any machine.
func NewWriter(out io.Writer) *Writer {
	w := &Writer{framer: framer{buffer: gopacket.NewSerializeBuffer()}}
	w.out, w.err = pcapgo.NewNgWriterInterface(out,
		pcapgo.NgInterface{Name: "wire", LinkType: layers.LinkTypeRaw},
		pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{Application: "corestub"}})
	if w.err == nil {
		_, w.err = w.out.AddInterface(pcapgo.NgInterface{Name: "deciphered", LinkType: linkTypeUpperPDU})
	}
	return w
}

// Capture implements Sink.
func (w *Writer) Capture(p Packet) {
	if w.err != nil {
		return
	}
	if p.InESP {
		w.write(clearInterface, p.At, exportedIP(p.Data), nil)
		return
	}
	var comments []string
	exports := p.Clear
	if p.PPID == transport.S1AP {
		p.Data, comments, exports = decipherInPlace(p.Data, p.Clear)
	}
	err := w.framer.frames(p, func(frame []byte) { w.write(wireInterface, p.At, frame, comments) })
	if w.err == nil {
		w.err = err
	}
	for _, pdu := range exports {
		if !pdu.readable() {
			w.write(clearInterface, p.At, exportedPDU(p, pdu.Plain), nil)
		}
	}
}

// Flush writes what is buffered, and reports the first error since NewWriter.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.err = w.out.Flush()
	}
	return w.err
}

func (w *Writer) write(index int, at time.Time, frame []byte, comments []string) {
	if w.err == nil {
		info := gopacket.CaptureInfo{Timestamp: at, CaptureLength: len(frame), Length: len(frame), InterfaceIndex: index}
		w.err = w.out.WritePacketWithOptions(info, frame, pcapgo.NgPacketOptions{Comments: comments})
	}
}
