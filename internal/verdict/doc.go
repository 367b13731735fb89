// Package verdict is the layer that goes from events to results: the trace, the judge and the reports.
//
// It may import wire and base. It knows nothing of the network or of the built-in UE, so it cannot share their mistakes.
package verdict
