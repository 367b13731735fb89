// Package serve is the daemon: its life cycle, API, page and metrics, and the judging of attempts as they happen.
//
// It may import every other layer. Only the command imports it.
package serve
