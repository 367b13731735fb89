// Package base is the layer that knows no protocol: time, identities, secrets, abilities and files.
//
// It imports nothing else of corestub.
package base
