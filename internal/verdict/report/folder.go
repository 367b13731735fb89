package report

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"corestub/internal/base/atomicfile"
	"corestub/internal/verdict/trace"
)

const (
	// EarlierFolder holds a folder for each run that a later one has replaced.
	EarlierFolder = "earlier"

	lockFile = ".corestub.lock"
	// LogSuffix and CaptureSuffix follow a scenario's name.
	LogSuffix, CaptureSuffix = ".ue.log", ".pcapng"
)

// Folder is where one run at a time leaves its files. What earlier runs left may be a hard link to what is kept of
// them, so a file in it is replaced or removed, and never written over. A nil Folder keeps nothing.
type Folder struct {
	Path   string
	lock   *flock.Flock
	traces map[string]*trace.Trace // those that Save has written, by file
}

// OpenFolder makes the folder if need be, and locks it until Close or the end of the process.
func OpenFolder(path string) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	if err := probe(path); err != nil {
		return nil, fmt.Errorf("cannot write to %s: %w", path, err)
	}
	f := &Folder{Path: path, lock: flock.New(filepath.Join(path, lockFile), flock.SetPermissions(0o666)), traces: map[string]*trace.Trace{}}
	switch locked, err := f.lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("cannot lock %s: %w", path, err)
	case !locked:
		return nil, fmt.Errorf("another run is writing to %s: wait for it, or choose another folder", path)
	}
	return f, nil
}

func probe(dir string) error {
	file, err := os.CreateTemp(dir, ".probe-*")
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// Close lets another run have the folder.
func (f *Folder) Close() {
	if f != nil {
		_ = f.lock.Close()
	}
}

// Save is Write for a report that grows: each trace is written once.
func (f *Folder) Save(r *Report) error {
	if f == nil {
		return nil
	}
	return r.write(f.Path, f.traces)
}

// KeepEarlier gives the report in the folder a folder of its own, with its evidence, whatever a killed run left
// without a report, and the files named. It returns that folder, or nothing if all is kept already.
func (f *Folder) KeepEarlier(also ...string) (string, error) {
	if f == nil {
		return "", nil
	}
	present, err := f.results(also)
	if err != nil {
		return "", err
	}
	earlier, _ := os.ReadDir(filepath.Join(f.Path, EarlierFolder))
	slices.Reverse(earlier)
	unkept := slices.DeleteFunc(slices.Clone(present), func(file fs.FileInfo) bool { return f.isKept(file, earlier) })
	if len(unkept) == 0 {
		return "", nil
	}
	into, err := f.newEarlierFolder(slices.MaxFunc(unkept, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) }).ModTime())
	if err != nil {
		return "", err
	}
	wanted := f.filesOfReport()
	for _, file := range unkept {
		wanted[file.Name()] = true
	}
	for _, file := range present {
		if wanted[file.Name()] {
			if err := duplicate(filepath.Join(f.Path, file.Name()), filepath.Join(into, file.Name())); err != nil {
				return "", err
			}
		}
	}
	return into, nil
}

// results lists the files that a run may replace.
func (f *Folder) results(also []string) ([]fs.FileInfo, error) {
	entries, err := os.ReadDir(f.Path)
	var files []fs.FileInfo
	for _, entry := range entries {
		name := entry.Name()
		isEvidence := strings.HasSuffix(name, traceSuffix) || strings.HasSuffix(name, CaptureSuffix) || strings.HasSuffix(name, LogSuffix)
		if !isEvidence && !slices.Contains([]string{JSONFile, JUnitFile, HTMLFile}, name) && !slices.Contains(also, name) {
			continue
		}
		if file, err := entry.Info(); err == nil && file.Mode().IsRegular() {
			files = append(files, file)
		}
	}
	return files, err
}

func (f *Folder) isKept(file fs.FileInfo, earlier []fs.DirEntry) bool {
	return slices.ContainsFunc(earlier, func(run fs.DirEntry) bool {
		kept, err := os.Stat(filepath.Join(f.Path, EarlierFolder, run.Name(), file.Name()))
		return err == nil && kept.Size() == file.Size() && kept.ModTime().Equal(file.ModTime())
	})
}

// filesOfReport is what the report in the folder needs to be whole. After a resumption some of it is kept already.
func (f *Folder) filesOfReport() map[string]bool {
	names := map[string]bool{JSONFile: true, JUnitFile: true, HTMLFile: true}
	if r, err := ReadResults(f.Path); err == nil {
		for _, result := range r.Results {
			names[result.TraceFile], names[result.Capture], names[result.Scenario+LogSuffix] = true, true, true
		}
	}
	return names
}

func (f *Folder) newEarlierFolder(ended time.Time) (string, error) {
	first := filepath.Join(f.Path, EarlierFolder, ended.Format("2006-01-02-150405"))
	if err := os.MkdirAll(filepath.Dir(first), 0o777); err != nil {
		return "", err
	}
	for path, n := first, 2; ; path, n = fmt.Sprintf("%s-%d", first, n), n+1 {
		if err := os.Mkdir(path, 0o777); !errors.Is(err, fs.ErrExist) {
			return path, err
		}
	}
}

// Adopt brings in a file of another folder, such as the capture of a part of the run.
func (f *Folder) Adopt(path, name string) error {
	to := filepath.Join(f.Path, name)
	source, err := os.Stat(path)
	if err != nil {
		return err
	}
	if present, err := os.Stat(to); err == nil && os.SameFile(source, present) {
		return nil
	}
	return duplicate(path, to)
}

// duplicate makes a hard link, which takes no room, or else a copy with the same time.
func duplicate(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	if err := atomicfile.Write(to, func(out io.Writer) error { _, err := io.Copy(out, source); return err }); err != nil {
		return err
	}
	return os.Chtimes(to, time.Time{}, info.ModTime())
}
