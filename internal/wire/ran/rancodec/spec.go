package rancodec

import (
	"reflect"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// Spec is the tables of one protocol.
type Spec struct {
	Name       string
	System     ident.System
	Procedures map[Code]Procedure
	Layouts    []Layout
	// LastIE is the highest ID of the release. An IE above it is not comprehended; one that no layout reads is.
	LastIE ID

	ErrorIndication, PrivateMessage Code
	Diagnostics                     ID
	// Connection finds the IDs in any message.
	Connection func(*Container) ran.PartialIDs
}

// Procedure is an elementary procedure.
type Procedure struct {
	criticality Criticality
	names       [Unsuccessful + 1]string
	failure     func(*Container, *Refusal)
}

// NewProcedure takes the names of a procedure's messages, in the order of their kinds.
func NewProcedure(criticality Criticality, names ...string) Procedure {
	procedure := Procedure{criticality: criticality}
	copy(procedure.names[:], names)
	return procedure
}

// FailsWith gives the IEs of the unsuccessful outcome, up to the Criticality Diagnostics.
func (p Procedure) FailsWith(failure func(*Container, *Refusal)) Procedure {
	p.failure = failure
	return p
}

// Refusal is what an unsuccessful outcome is made of.
type Refusal struct {
	ran.PartialIDs
	Cause   ran.Cause
	Request *Container
}

// Layout binds a type of package ran to a message of the protocol.
type Layout struct {
	address
	goType reflect.Type
	empty  func() ran.Message
	ies    func(*Container, ran.Message)
}

type address struct {
	code Code
	kind Kind
}

// Serve defines a Layout. Ies lists the IEs that are sent and read, in the order of the ASN.1.
func Serve[M any, P interface {
	*M
	ran.Message
}](code Code, kind Kind, ies func(*Container, P)) Layout {
	return Layout{
		address: address{code, kind},
		goType:  reflect.TypeFor[P](),
		empty:   func() ran.Message { return P(new(M)) },
		ies:     func(m *Container, message ran.Message) { ies(m, message.(P)) },
	}
}

// Empty is the IEs of a message that needs none.
func Empty[P ran.Message](*Container, P) {}
