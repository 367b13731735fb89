//go:build linux

package deploy

import (
	"archive/tar"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
)

// standIn is an image made of this machine's own files, for an engine that can pull nothing.
type standIn struct {
	*testing.T
	archive *tar.Writer
	added   map[string]bool
}

// importImage labels the image, and so all that is built from it, with the project's name.
func importImage(t *testing.T, project, name string, fill func(*standIn), instructions ...string) string {
	args := []string{"import", "--change", "LABEL " + project + "=true"}
	for _, instruction := range instructions {
		args = append(args, "--change", instruction)
	}
	tag := project + "-" + name + ":test"
	command := exec.CommandContext(t.Context(), "docker", append(args, "-", tag)...)
	pipe, err := command.StdinPipe()
	must(t, err)
	must(t, command.Start())
	image := &standIn{t, tar.NewWriter(pipe), map[string]bool{}}
	image.folder("/tmp", 0)
	fill(image)
	must(t, image.archive.Close())
	must(t, pipe.Close())
	must(t, command.Wait())
	return tag
}

func (s *standIn) folder(path string, owner int) {
	must(s, s.archive.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: path[1:], Mode: 0o755, Uid: owner, Gid: owner}))
}

func (s *standIn) file(from, to string) {
	if s.added[to] {
		return
	}
	s.added[to] = true
	file, err := os.Open(from)
	must(s, err)
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	must(s, err)
	must(s, s.archive.WriteHeader(&tar.Header{Name: to[1:], Mode: 0o755, Size: info.Size()}))
	_, err = io.Copy(s.archive, file)
	must(s, err)
}

// programs adds them to /bin, with their libraries.
func (s *standIn) programs(paths ...string) {
	for _, path := range paths {
		s.file(path, "/bin/"+filepath.Base(path))
		libraries, _ := exec.Command("ldd", path).Output() // a static program has none
		for _, library := range regexp.MustCompile(`/\S+`).FindAllString(string(libraries), -1) {
			s.file(library, library)
		}
	}
}

func (s *standIn) tree(from, to string) {
	must(s, filepath.WalkDir(from+"/", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "testdata" || entry.Name() == "cmd" && entry.IsDir()) {
			return fs.SkipDir
		}
		if err == nil && entry.Type().IsRegular() && !strings.HasSuffix(path, "_test.go") {
			s.file(path, to+strings.TrimPrefix(path, from))
		}
		return err
	}))
}

// quickFlags are those of .ci/run, whose compiled packages then serve the image too.
const quickFlags = "-gcflags=all=-dwarf=false"

// compiled is a package that the binary is made of.
type compiled struct {
	Export, BuildID string
	Module          struct {
		Main  bool
		GoMod string
	}
}

// goImage is the toolchain, with the local modules as its proxy. The packages are compiled out here, where the next run finds them done.
func goImage(t *testing.T, project string) string {
	goTool := testlab.Tool(t, "go")
	folders := strings.Split(output(t, exec.Command(goTool, "env", "GOROOT", "GOMODCACHE", "GOCACHE")), "\n")
	root, downloads, cache := folders[0], filepath.Join(folders[1], "cache", "download"), folders[2]
	list := exec.CommandContext(t.Context(), goTool, "list", "-trimpath", "-export", "-deps", "-json=Export,BuildID,Module", "../cmd/corestub")
	list.Env = append(os.Environ(), "CGO_ENABLED=0", "GOFLAGS=-buildvcs=false "+quickFlags)
	packages := json.NewDecoder(strings.NewReader(output(t, list)))
	return importImage(t, project, "go", func(s *standIn) {
		s.programs(testlab.Tool(t, "sh"), testlab.Tool(t, "mkdir"), testlab.Tool(t, "chown"))
		for _, part := range []string{"/bin", "/pkg", "/src", "/lib"} {
			s.tree(root+part, "/goroot"+part)
		}
		s.file(root+"/VERSION", "/goroot/VERSION")
		for packages.More() {
			var p compiled
			must(t, packages.Decode(&p))
			for _, path := range p.cacheFiles(cache) {
				s.file(path, "/cache"+strings.TrimPrefix(path, cache))
			}
			if module, found := strings.CutSuffix(p.Module.GoMod, ".mod"); found && !p.Module.Main {
				s.file(module+".mod", "/proxy"+strings.TrimPrefix(module, downloads)+".mod")
				s.file(module+".zip", "/proxy"+strings.TrimPrefix(module, downloads)+".zip")
			}
		}
	}, `ENV PATH=/goroot/bin:/bin HOME=/tmp GOCACHE=/cache GOPROXY=file:///proxy GOSUMDB=off GOTOOLCHAIN=local GOFLAGS="`+quickFlags+`"`)
}

// cacheFiles is the package's output and its index entry, whose name begins like the build ID. If Go changes that, the build is only slower.
func (p *compiled) cacheFiles(cache string) []string {
	action, _, _ := strings.Cut(p.BuildID, "/")
	hash, err := base64.RawURLEncoding.DecodeString(action)
	if err != nil || len(hash) == 0 {
		return nil
	}
	entries, _ := filepath.Glob(fmt.Sprintf("%s/%02x/%x*-a", cache, hash[0], hash))
	return append(entries, p.Export)
}

// prometheusImage has the published image's user, entry point and wget.
func prometheusImage(t *testing.T, project string) string {
	const nobody = 65534
	return importImage(t, project, "prometheus", func(s *standIn) {
		s.programs(testlab.Tool(t, "prometheus"), testlab.Tool(t, "wget"))
		s.folder("/prometheus", nobody)
	}, "USER 65534", "WORKDIR /prometheus", `ENTRYPOINT ["/bin/prometheus"]`)
}
