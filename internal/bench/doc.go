// Package bench is the layer that plays scenarios against a UE: scenario files, the runner, the drivers and the built-in UE.
// The top-level scenarios and schema belong to it.
//
// It may import network, verdict, wire and base.
package bench
