// Package schema holds the JSON Schemas of configuration and scenario files.
//
// They are made from the Go types and from the tables in docs/. After a change to either, run
//
//	go test ./schema -update
package schema
