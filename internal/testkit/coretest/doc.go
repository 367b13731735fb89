// Package coretest holds the tests of the whole core. They play scripted base stations and UEs,
// which send exactly the messages that a test names, in virtual time on the in-memory network.
package coretest
