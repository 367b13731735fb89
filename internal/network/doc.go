// Package network is the core that fails on purpose: its settings, its network functions and its faults.
// The top-level config, amf, mme and smf belong to it.
//
// It may import verdict, in order to write the trace, and wire and base.
package network
