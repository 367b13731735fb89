// Package testkit holds what only tests use: helpers, and the suites that span several layers.
//
// It may import every layer, and only tests may import it.
package testkit
