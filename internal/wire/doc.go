// Package wire is the layer that turns bytes into values and back: transports, codecs, security algorithms and captures.
// It holds no state of a UE and decides nothing. The top-level ngap and s1ap belong to it.
//
// It may import base.
package wire
