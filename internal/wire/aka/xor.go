package aka

import "crypto/subtle"

// xdout is K ⊕ RAND, from which the test algorithm of TS 34.108 8.1.2 takes everything.
type xdout [16]byte

// xorRESLength is srsRAN's choice; the algorithm allows 4 to 16 octets.
const xorRESLength = 8

func xorOf(k, rand [16]byte) (x xdout) {
	subtle.XORBytes(x[:], k[:], rand[:])
	return x
}

func (x xdout) agreement() agreement {
	return agreement{res: x[:xorRESLength], ck: x.rotated(1), ik: x.rotated(2)}
}

func (x xdout) rotated(octets int) (out [16]byte) {
	copy(out[copy(out[:], x[octets:]):], x[:octets])
	return out
}

func (x xdout) anonymityKey() SQN { return sqnOf(x[3 : 3+sqnLength]) }

func (x xdout) autn(sqn SQN, amf [2]byte) (autn [16]byte) {
	concealed, open := (sqn ^ x.anonymityKey()).octets(), sqn.octets()
	copy(autn[:], concealed[:])
	copy(autn[amfAt:], amf[:])
	mac := autn[macAt:]
	copy(mac, open[:])
	copy(mac[sqnLength:], amf[:])
	subtle.XORBytes(mac, mac, x[:len(mac)])
	return autn
}
