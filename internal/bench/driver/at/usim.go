package at

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/device"
)

// +CRSM (8.18) on EF FPLMN, 6F7B, which holds four PLMNs or more of three octets each (TS 31.102 4.2.16).
const (
	readBinary, updateBinary = 176, 214
	forbiddenPLMNs           = 0x6f7b
	leastOctets, plmnOctets  = 12, 3
)

// wakeUSIM powers the USIM without the radio, and waits until it may be used (8.3).
func (m *modem) wakeUSIM(ctx context.Context) error {
	if err := m.setFunctionality(ctx, radioOff); err != nil {
		return err
	}
	var state string
	err := device.Until(ctx, m.timeout, func() error {
		lines, err := m.ask(ctx, "AT+CPIN?")
		if states := valuesOf(lines, "+CPIN:"); len(states) > 0 {
			state = states[0][0]
		}
		if err == nil && (state == "" || state == "NOT READY") {
			return errors.New("it does not report +CPIN: READY")
		}
		return err
	})
	switch {
	case err != nil:
		return fmt.Errorf("the USIM is missing or not ready: %w", err)
	case state != "READY":
		return fmt.Errorf("the modem waits for %s: take the PIN off the test USIM", state)
	}
	return nil
}

// checkIMSI keeps the driver from writing to somebody's own SIM, or dialling with it (5.6).
func (m *modem) checkIMSI(ctx context.Context) error {
	var lines []string
	err := device.Until(ctx, m.timeout, func() (err error) {
		lines, err = m.ask(ctx, "AT+CIMI")
		return err
	})
	if err != nil {
		return err
	}
	for _, line := range lines {
		imsi, err := ident.ParseIMSI(strings.Trim(strings.TrimPrefix(line, "+CIMI:"), ` "`))
		if wanted := m.bench.Config.UE.IMSI; err == nil && imsi != wanted {
			return fmt.Errorf("the modem's USIM has the IMSI %s, and ue.imsi is %s", imsi, wanted)
		} else if err == nil {
			return nil
		}
	}
	return errors.New("the modem answers AT+CIMI without an IMSI")
}

// clearForbiddenPLMNs fails only if the UE would then shun the bench, and be blamed for it.
func (m *modem) clearForbiddenPLMNs(ctx context.Context) error {
	list, err := m.readForbiddenPLMNs(ctx)
	if err != nil {
		m.bench.Log.Warn("the USIM's forbidden PLMNs cannot be read, so the modem may remember earlier scenarios", "reason", err)
		return ctx.Err()
	}
	blank := strings.Repeat("FF", len(list))
	if strings.EqualFold(hex.EncodeToString(list), blank) {
		return nil
	}
	if _, err = m.accessUSIM(ctx, fmt.Sprintf(`%d,%d,0,0,%d,"%s"`, updateBinary, forbiddenPLMNs, len(list), blank)); err == nil {
		if list, err = m.readForbiddenPLMNs(ctx); err != nil {
			return err
		}
		err = errors.New("the USIM took the update and did not change")
	}
	for entry := range slices.Chunk(list, plmnOctets) {
		if plmn, bad := ident.PLMNFromOctets(entry, ident.NASOrder); bad == nil && m.bench.Config.PLMN(plmn) != nil {
			return fmt.Errorf("%s is among the USIM's forbidden PLMNs, which cannot be cleared: %w", plmn, err)
		}
	}
	return nil
}

// readForbiddenPLMNs asks for the whole file by a length of 0, which not every modem takes.
func (m *modem) readForbiddenPLMNs(ctx context.Context) (list []byte, err error) {
	for _, length := range []int{0, leastOctets} {
		if list, err = m.accessUSIM(ctx, fmt.Sprintf("%d,%d,0,0,%d", readBinary, forbiddenPLMNs, length)); len(list) >= leastOctets {
			return list[:len(list)-len(list)%plmnOctets], nil
		}
	}
	if err == nil {
		err = errors.New("the file is too short")
	}
	return nil, err
}

// accessUSIM goes by the card's status, since the modem says OK whatever that is. 90 and 91 are success (TS 102 221 10.2.1).
func (m *modem) accessUSIM(ctx context.Context, parameters string) ([]byte, error) {
	lines, err := m.ask(ctx, "AT+CRSM="+parameters)
	answers := valuesOf(lines, "+CRSM:")
	switch {
	case err != nil:
		return nil, err
	case len(answers) == 0 || len(answers[0]) < 2:
		return nil, errors.New("the modem answers AT+CRSM without the card's status")
	case answers[0][0] != "144" && answers[0][0] != "145":
		return nil, fmt.Errorf("the USIM refuses with +CRSM: %s,%s", answers[0][0], answers[0][1])
	case len(answers[0]) == 2:
		return nil, nil
	}
	return hex.DecodeString(answers[0][2])
}
