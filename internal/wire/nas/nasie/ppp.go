package nasie

import "corestub/internal/wire/nas"

// The PPP authentication packets of RFC 1334 2.2 and RFC 1994 4.
const (
	pap  containerID = 0xc023
	chap containerID = 0xc223

	papRequest = 1
	papAck     = 2

	chapResponse = 2
	chapSuccess  = 3
)

// authenticate adds a request without credentials, which nothing here checks.
func (l *optionList) authenticate(login *nas.Login) {
	switch {
	case login == nil:
	case login.CHAP:
		l.add(chap, chapResponse, login.Identifier, 0, 7, 1, 0, '-')
	default:
		l.add(pap, papRequest, login.Identifier, 0, 6, 0, 0)
	}
}

func (l *optionList) acknowledge(login *nas.Login) {
	switch {
	case login == nil:
	case login.CHAP:
		l.add(chap, chapSuccess, login.Identifier, 0, 4)
	default:
		l.add(pap, papAck, login.Identifier, 0, 5, 0)
	}
}

// readLogin finds the request, or in the downlink its acknowledgement. It is nil for any other container,
// such as the challenge that a UE sends along with its response to it.
func readLogin(id containerID, packet []byte, direction nas.Direction) *nas.Login {
	papCode, chapCode := byte(papRequest), byte(chapResponse)
	if direction == nas.Downlink {
		papCode, chapCode = papAck, chapSuccess
	}
	if len(packet) >= 2 && (id == pap && packet[0] == papCode || id == chap && packet[0] == chapCode) {
		return &nas.Login{CHAP: id == chap, Identifier: packet[1]}
	}
	return nil
}
