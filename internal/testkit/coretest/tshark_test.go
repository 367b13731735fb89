package coretest

import (
	"path/filepath"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func TestTsharkReadsTheRarerProcedures(t *testing.T) {
	if testing.Short() {
		t.Skip("tshark is slow")
	}
	path := filepath.Join(t.TempDir(), "core.pcapng")
	file, err := capture.Create(path)
	must(t, err)
	l := newLab(t, "limits: {ues: 2}")
	l.sink = file
	for _, rat := range []ident.RAT{ident.NR, ident.EUTRA} {
		s := l.station(rat)
		u := s.ue()
		request := u.request(nas.InitialRegistration)
		request.Security5GS = ident.Octets{0xf0, 0, 0x70, 0}
		u.begin(request)
		u.complete()
		session := u.sessionRequest(1, nas.InitialEmergency)
		session.Type = ident.IPv4v6
		u.establish(session)
		u.register(nas.InitialRegistration)
		s.send(&ran.DownlinkNAS{IDs: ran.IDs{Core: 99, RAN: 99}, NAS: u.plain(&nas.Status{Cause: 111})})
		s.send(&ran.Reset{Cause: ran.Intervention, Connections: []ran.PartialIDs{{RAN: &u.ids.RAN}}})
		must(t, l.core.Page(u.imsi.UE()))
	}
	late := l.stations[0].ue()
	late.begin(late.request(nas.InitialRegistration))
	l.sink = nil
	must(t, file.Close())

	testlab.RequireClean(t, path)
	const securityModeCommand = "nas_eps.nas_msg_emm_type == 0x5d && nas_eps.emm.5g_ea0"
	equal(t, "commands that replay 5G algorithms", len(testlab.Tshark(t, path, securityModeCommand, "frame.number")), 1)
}
