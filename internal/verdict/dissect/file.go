package dissect

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	bufferSize = 1 << 18
	// maxFrame is the longest frame of a pcap, whatever its header says.
	maxFrame = 1 << 18
)

var (
	gzipMagic   = []byte{0x1f, 0x8b}
	pcapngMagic = "\x0a\x0d\x0d\x0a"
	// pcapMagics is for microseconds and nanoseconds, in both orders of bytes.
	pcapMagics = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

	errCutOff = errors.New("the file is cut off in the middle of a frame")
)

// MagicSize is how much of a file Recognises needs.
const MagicSize = 4

// Recognises reports whether a file that starts so is meant for Read.
func Recognises(start []byte) bool {
	magic := string(start[:min(len(start), MagicSize)])
	return bytes.HasPrefix(start, gzipMagic) || magic == pcapngMagic || slices.Contains(pcapMagics, magic)
}

// record is a frame as the file has it.
type record struct {
	link   layers.LinkType
	source int  // the interface
	own    bool // written by corestub
	time   time.Time
	data   []byte
}

// file is a pcap or a pcapng.
type file struct {
	pcap   *pcapgo.Reader
	pcapng *pcapgo.NgReader
}

func open(in io.Reader) (f file, err error) {
	defer recoverDamage(&err)
	buffered := bufio.NewReaderSize(in, bufferSize)
	magic, err := buffered.Peek(MagicSize)
	if bytes.HasPrefix(magic, gzipMagic) {
		unzipped, zipErr := gzip.NewReader(buffered)
		if zipErr != nil {
			return f, fmt.Errorf("it cannot be unzipped: %w", zipErr)
		}
		buffered = bufio.NewReaderSize(unzipped, bufferSize)
		magic, err = buffered.Peek(MagicSize)
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return f, err
	case string(magic) == pcapngMagic:
		f.pcapng, err = pcapgo.NewNgReader(buffered, pcapgo.NgReaderOptions{WantMixedLinkType: true, SkipUnknownVersion: true})
	case slices.Contains(pcapMagics, string(magic)):
		if f.pcap, err = pcapgo.NewReader(buffered); err == nil {
			f.pcap.SetSnaplen(maxFrame)
		}
	default:
		return f, ErrNoCapture
	}
	if err != nil {
		return f, fmt.Errorf("its header is damaged or cut off: %w", err)
	}
	return f, nil
}

// next returns a record that is valid until the next call, or io.EOF.
func (f file) next() (r record, err error) {
	defer recoverDamage(&err)
	if f.pcap != nil {
		data, info, err := f.pcap.ZeroCopyReadPacketData()
		if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) && info.CaptureLength > 0 {
			err = errCutOff
		}
		return record{link: f.pcap.LinkType(), time: info.Timestamp, data: data}, err
	}
	data, info, err := f.pcapng.ZeroCopyReadPacketData()
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return r, errCutOff
	}
	if err != nil {
		return r, err
	}
	link, _ := info.AncillaryData[0].(layers.LinkType)
	return record{link: link, source: info.InterfaceIndex, own: f.pcapng.SectionInfo().Application == "corestub", time: info.Timestamp, data: data}, nil
}

// recoverDamage turns a panic of the library, which some malformed blocks cause, into an error.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a block is malformed (%v)", cause)
	}
}
