// Package atomicfile writes a file so that a reader, or a crash, finds either the old content or all of the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path by what fill writes. On an error the file is as it was, and nothing is left behind.
// The writer is buffered and remembers its first error, so fill need not check each write.
func Write(path string, fill func(io.Writer) error) error {
	// os.CreateTemp would make a file that only its owner can read, whatever the umask.
	temporary := filepath.Join(filepath.Dir(path), ".corestub-"+rand.Text()[:12]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failure(path, temporary, err)
	}
	if err = store(file, fill); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return failure(path, temporary, err)
	}
	return nil
}

func store(file *os.File, fill func(io.Writer) error) (err error) {
	defer func() {
		if closing := file.Close(); err == nil {
			err = closing
		}
	}()
	buffer := bufio.NewWriterSize(file, 64<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return file.Sync()
}

// failure names the file that was asked for in place of the temporary one.
func failure(path, temporary string, err error) error {
	if onFile, ok := errors.AsType[*fs.PathError](err); ok && onFile.Path == temporary {
		err = onFile.Err
	} else if renaming, ok := errors.AsType[*os.LinkError](err); ok && renaming.Old == temporary {
		err = renaming.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
