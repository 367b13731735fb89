package settings

import (
	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
)

// Subscriber is one USIM, or Count of them with consecutive IMSIs and the same keys.
type Subscriber struct {
	IMSI      ident.IMSI    `yaml:"imsi" also:"supi"`
	Count     int           `yaml:"count" read:"positive"` // 1 unless given
	Key       secret.Key    `yaml:"key" also:"k,ki"`
	OPc       secret.Key    `yaml:"opc"`
	OP        secret.Key    `yaml:"op"`
	AMF       ident.Octets  `yaml:"amf"` // 8000 unless given
	SQN       uint64        `yaml:"sqn"`
	Algorithm AuthAlgorithm `yaml:"algorithm"`
}

// AuthAlgorithm is what a USIM computes with. The empty one is Milenage.
type AuthAlgorithm string

// The algorithms.
const (
	Milenage AuthAlgorithm = "milenage"
	XOR      AuthAlgorithm = "xor" // the test algorithm of TS 34.108 8.1.2
)
