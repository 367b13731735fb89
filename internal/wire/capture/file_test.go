package capture

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/gopacket/gopacket/pcapgo"

	"corestub/internal/testkit/testlab"
)

// numbered is a datagram whose time is its number.
func numbered(number, size int) Packet {
	discard := netip.MustParseAddrPort("127.0.0.1:9")
	return Packet{At: time.Unix(int64(number), 0), From: discard, To: discard, Data: make([]byte, size)}
}

// numbersIn fails unless the capture ends on a block boundary.
func numbersIn(t *testing.T, capture []byte) (numbers []int) {
	t.Helper()
	reader, err := pcapgo.NewNgReader(bytes.NewReader(capture), pcapgo.NgReaderOptions{WantMixedLinkType: true})
	for err == nil {
		_, info, failure := reader.ReadPacketData()
		if err = failure; err == nil {
			numbers = append(numbers, int(info.Timestamp.Unix()))
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatalf("after %d packets: %v", len(numbers), err)
	}
	return numbers
}

// fakeDisk holds room bytes, and takes none while its gate is shut.
type fakeDisk struct {
	bytes.Buffer
	room int
	gate chan struct{}
}

func (d *fakeDisk) Write(data []byte) (int, error) {
	if d.gate != nil && d.Len() > 0 {
		<-d.gate
	}
	n, _ := d.Buffer.Write(data[:min(len(data), d.room-d.Len())])
	if n < len(data) {
		return n, syscall.ENOSPC
	}
	return n, nil
}

func (d *fakeDisk) Truncate(size int64) error { d.Buffer.Truncate(int(size)); return nil }
func (d *fakeDisk) Close() error              { return nil }

func TestFullDiskIsAnErrorAndLeavesWholeBlocks(t *testing.T) {
	disk := &fakeDisk{room: 5000}
	file := newFile(disk)
	for i := range 100 {
		file.Capture(numbered(i, 100))
	}
	if err := file.Close(); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("Close: %v", err)
	}
	if kept := len(numbersIn(t, disk.Bytes())); kept+int(file.Dropped()) != 100 {
		t.Errorf("%d kept and %d dropped", kept, file.Dropped())
	}
}

func TestRealDiskErrors(t *testing.T) {
	if _, err := Create(filepath.Join(t.TempDir(), "missing", "x")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("Create: %v", err)
	}
	if _, err := os.Stat("/dev/full"); err != nil {
		return
	}
	file, err := Create("/dev/full")
	if err == nil {
		err = file.Close()
	}
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
}

func TestSlowDiskCostsPacketsAndNoTime(t *testing.T) {
	if testing.Short() {
		t.Skip("it writes 48 MiB")
	}
	const count, size = 3 * maxBacklog / 60_000, 60_000
	disk := &fakeDisk{room: 1 << 30, gate: make(chan struct{})}
	file := newFile(disk)
	for i := range count {
		file.Capture(numbered(i, size))
	}
	close(disk.gate)
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	if kept := len(numbersIn(t, disk.Bytes())); file.Dropped() == 0 || kept+int(file.Dropped()) != count {
		t.Errorf("%d kept and %d dropped, of %d", kept, file.Dropped(), count)
	}
}

const victimVariable = "CAPTURE_VICTIM"

func TestFileIsReadableAfterAKill(t *testing.T) {
	const count = 50
	if path := os.Getenv(victimVariable); path != "" {
		captureUntilKilled(t, path, count)
	}
	path := filepath.Join(t.TempDir(), "killed.pcapng")
	victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.timeout=1m")
	victim.Env = append(os.Environ(), victimVariable+"="+path)
	said, _ := victim.StdoutPipe()
	if err := victim.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(said).ReadString('\n')
	_ = victim.Process.Kill()
	if err := victim.Wait(); err == nil || line != "stored\n" {
		t.Fatalf("the victim said %q, and ended with %v", line, err)
	}
	if testing.Short() {
		return
	}
	if frames := testlab.Tshark(t, path, "udp", "frame.number"); len(frames) != count {
		t.Errorf("tshark reads %d frames", len(frames))
	}
}

// captureUntilKilled never closes the file, so the packets have to reach the disk by themselves.
func captureUntilKilled(t *testing.T, path string, count int) {
	file, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	var whole bytes.Buffer
	writer := NewWriter(&whole)
	for i := range count {
		file.Capture(numbered(i, 100))
		writer.Capture(numbered(i, 100))
	}
	_ = writer.Flush()
	for stored := []byte(nil); !bytes.Equal(stored, whole.Bytes()); time.Sleep(time.Millisecond) {
		stored, _ = os.ReadFile(path)
	}
	fmt.Println("stored")
	time.Sleep(time.Minute)
}
