package follow

import (
	"encoding/base64"
	"slices"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/verdict/dissect"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

// takeKeys derives the keys of IPsec from a challenge, whose nonce is RAND and AUTN (RFC 3310 3.2).
func (h hop) takeKeys(response sip.Message) {
	asked, err := digest.ParseChallenge(sipua.Header(response, "WWW-Authenticate"))
	if err != nil {
		return
	}
	nonce, _ := base64.StdEncoding.DecodeString(asked.Nonce)
	if len(nonce) < 32 {
		return
	}
	u, c := h.owner(), challenge{rand: [16]byte(nonce), autn: [16]byte(nonce[16:])}
	subscriber, _ := h.subscriberFor(u.imsi, c)
	if subscriber == nil {
		return
	}
	vector := subscriber.Credentials.Vector(c.rand, 0, [2]byte{}, aka.Serving{})
	for _, integrity := range []inet.Integrity{inet.HMACMD5, inet.HMACSHA1} {
		if t, err := inet.NewTransform(inet.Keys{Integrity: integrity, Cipher: inet.AESCBC, CK: vector.CK, IK: vector.IK}); err == nil {
			u.ims.transforms = slices.Insert(u.ims.transforms[:min(len(u.ims.transforms), kept)], 0, t)
		}
	}
}

// Encrypted implements dissect.Sink. The packets of a modem's log are followed too late to be decrypted.
func (f *follower) Encrypted(frame dissect.Frame, path dissect.Path, data []byte) *inet.Packet {
	if h, found := f.locate(path); found {
		for _, t := range h.owner().ims.transforms {
			if plain, err := t.Open(inet.Packet{Payload: data}); err == nil {
				return &plain
			}
		}
	}
	f.inTurn(frame, path, func(h hop) {
		_, peer := h.ends()
		if client := &h.owner().ims; slices.Contains(client.pcscfs, peer) || h.session != nil && slices.Contains(h.session.pcscfs, peer) {
			client.encrypted++
			h.gap("(encrypted SIP)")
		}
	})
	return nil
}
