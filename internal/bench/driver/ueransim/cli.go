package ueransim

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"corestub/internal/bench/driver/child"
)

// errUnregistered keeps the UE from being blamed for a call that its NAS never heard of.
var errUnregistered = errors.New("UERANSIM cannot be made to dial here: nr-cli's emergency request is dropped " +
	"while the UE is not registered")

// nr-ue expands a command as a shell would.
var plainWord = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9.-]*$`)

type status struct {
	Registration string `yaml:"rm-state"`
	State        string `yaml:"mm-state"`
	Emergency    bool   `yaml:"has-emergency"`
}

type session struct {
	State     string `yaml:"state"`
	Emergency bool   `yaml:"emergency"`
}

func (u *ue) name() string { return string(u.settings.Subscriber.IMSI.UE()) }

// command returns all of nr-cli's answer.
func (u *ue) command(ctx context.Context, command string) (string, error) {
	if u.phone == nil {
		return "", errors.New("the UE is switched off")
	}
	log := u.log.From("nr-cli")
	log("> " + command)
	lines := make(chan string, 512) // 15 sessions take under half of that
	_, err := child.Run(ctx, patience, []string{u.cli, u.name(), "--exec", command}, func(line string) {
		log(line)
		select {
		case lines <- line:
		default:
		}
	})
	var answer strings.Builder
	for len(lines) > 0 {
		answer.WriteString(<-lines + "\n")
	}
	return answer.String(), err
}

func query[Answer any](ctx context.Context, u *ue, command string) (answer Answer, err error) {
	text, err := u.command(ctx, command)
	if err != nil {
		return answer, err
	}
	if err := yaml.Unmarshal([]byte(text), &answer); err != nil {
		return answer, fmt.Errorf("cannot read nr-cli's answer to %s: %w", command, err)
	}
	return answer, nil
}

// dial asks for an emergency session. nr-cli says "triggered" whether or not the UE took the request.
func (u *ue) dial(ctx context.Context, number string) error {
	if number != "112" && number != "911" {
		return fmt.Errorf("UERANSIM has no dialler, so it cannot tell whether %q is an emergency number", number)
	}
	if u.prepared {
		return u.dialOutOfCoverage(ctx)
	}
	before, err := query[status](ctx, u, "status")
	if err != nil {
		return err
	}
	if err := u.establish(ctx, "--emergency"); err != nil || before.Registration == "RM-REGISTERED" {
		return err
	}
	after, err := query[status](ctx, u, "status")
	if err != nil || after.Emergency {
		return err
	}
	return fmt.Errorf("%w (it is in %s)", errUnregistered, before.State)
}

func (u *ue) hangUp(ctx context.Context) error {
	sessions, err := query[map[string]session](ctx, u, "ps-list")
	for name, session := range sessions {
		var id uint8
		if _, bad := fmt.Sscanf(name, "PDU Session%d", &id); bad != nil || !session.Emergency {
			continue
		}
		if session.State == "PS-ACTIVE-PENDING" {
			return errors.New("UERANSIM cannot take back a request for a session that has had no answer")
		}
		_, err = u.command(ctx, fmt.Sprint("ps-release ", id))
	}
	return err
}

// connect asks for one more ordinary session, which needs no TUN device as sending data would.
func (u *ue) connect(ctx context.Context) error {
	if !plainWord.MatchString(u.dnn) {
		return fmt.Errorf("the DNN %q cannot be passed to nr-cli", u.dnn)
	}
	slice := u.settings.Slices[0]
	options := fmt.Sprintf("--dnn %s --sst %d", u.dnn, slice.SST)
	if slice.HasSD {
		options += fmt.Sprint(" --sd ", slice.SD)
	}
	return u.establish(ctx, options)
}
