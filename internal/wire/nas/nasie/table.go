package nasie

import (
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// MessageType is the code of a message. Those of session management start at 0xC0 in both specs.
type MessageType byte

// Sender is who may send a message.
type Sender uint8

// The senders: bit n stands for nas.Direction n.
const (
	UE Sender = 1 << iota
	Network
	Both = UE | Network
)

// Refusal makes the answer to a message that is not acted on.
type Refusal func(header nas.Header, why cause.SM) nas.Message

// Definition is a message of clause 8.
type Definition struct {
	Type MessageType
	Name string
	From Sender

	Mandatory []Element
	// Optional must have every type 3 IE of the message, read or not, since those cannot be stepped over unknown.
	Optional []Element

	// Read is nil for a message that is known by name only.
	Read  func(Body) (nas.Message, error)
	Write func(*Writer, nas.Message)

	// Refuse answers the message when it is malformed (7.5) or not served (7.4). Nil stands for STATUS.
	Refuse Refusal
	// Request marks the start of a UE-requested session procedure, which needs an assigned PTI (7.3.1).
	Request bool
}

// Writes adapts the encoder of one message type to Definition.Write.
func Writes[M nas.Message](write func(*Writer, M)) func(*Writer, nas.Message) {
	return func(w *Writer, message nas.Message) { write(w, message.(M)) }
}

// ReadBare reads a message of which only the header matters.
func ReadBare[T any, M interface {
	*T
	nas.Message
}](body Body) (nas.Message, error) {
	message := M(new(T))
	if session, ok := nas.Message(message).(nas.SessionMessage); ok {
		*session.SessionHeader() = body.Header
	}
	return message, nil
}

// Table is the messages of one protocol: 5GMM, 5GSM, EMM or ESM.
type Table struct {
	system     ident.System
	protocol   string
	headerSize int
	status     Refusal
	messages   [2][256]*Definition // by direction and type
}

// NewTable indexes definitions. The message type is the last octet of the header; status makes the protocol's STATUS.
func NewTable(system ident.System, protocol string, headerSize int, status Refusal, definitions []Definition) *Table {
	table := &Table{system: system, protocol: protocol, headerSize: headerSize, status: status}
	for i := range definitions {
		definition := &definitions[i]
		if definition.Refuse == nil {
			definition.Refuse = status
		}
		for direction := range table.messages {
			if definition.From&(1<<direction) != 0 {
				table.messages[direction][definition.Type] = definition
			}
		}
	}
	return table
}

// Name is the spec's name for a message type, whoever sends it.
func (t *Table) Name(messageType MessageType) string {
	for direction := range t.messages {
		if definition := t.messages[direction][messageType]; definition != nil {
			return definition.Name
		}
	}
	return "UNKNOWN MESSAGE"
}

// Ignored is the error for a PDU that gets no answer.
func Ignored(format string, args ...any) error {
	return &nas.DecodeError{Err: fmt.Errorf(format, args...)}
}

// Identify finds the definition of a PDU (7.2, 7.4).
func (t *Table) Identify(pdu []byte, header nas.Header, direction nas.Direction) (*Definition, error) {
	if len(pdu) < t.headerSize {
		return nil, Ignored("the %s message is too short to have a message type", t.protocol)
	}
	code := pdu[t.headerSize-1]
	if definition := t.messages[direction&1][code]; definition != nil {
		return definition, nil
	}
	err := fmt.Errorf("%s message type %#02x is not defined", t.protocol, code)
	if opposite := t.messages[direction&1^1][code]; opposite != nil {
		err = wrongDirection(opposite)
	}
	return nil, &nas.DecodeError{Err: err, Answer: t.status(header, cause.UnknownSessionMessage)}
}

// ErrDirection marks a message that only the other side may send.
var ErrDirection = errors.New("wrong direction")

func wrongDirection(definition *Definition) error {
	if definition.From == UE {
		return fmt.Errorf("%w: only a UE sends %s", ErrDirection, definition.Name)
	}
	return fmt.Errorf("%w: only the network sends %s", ErrDirection, definition.Name)
}

// ErrPanic marks a panic that was caught. It is a defect, which the fuzz tests look for.
var ErrPanic = errors.New("internal error in the NAS codec")

// Read decodes a PDU that Identify found the definition of.
func (t *Table) Read(definition *Definition, pdu []byte, header nas.Header) (message nas.Message, err error) {
	if definition.Read == nil {
		return &nas.Unserved{Name: definition.Name, Answer: definition.Refuse(header, cause.UnknownSessionMessage)}, nil
	}
	defer func() {
		if caught := recover(); caught != nil {
			message, err = nil, Ignored("%s: %w: %v", definition.Name, ErrPanic, caught)
		}
	}()
	body := Body{Header: header, definition: definition, system: t.system}
	if err = body.split(pdu, t.headerSize); err == nil {
		if message, err = definition.Read(body); err == nil {
			return message, nil
		}
	}
	failure := &nas.DecodeError{Err: fmt.Errorf("%s: %w", definition.Name, err)}
	if own, ok := errors.AsType[*nas.DecodeError](err); ok {
		failure.Answer = own.Answer
	} else {
		failure.Answer = definition.Refuse(header, cause.InvalidSessionMandatory)
	}
	return nil, failure
}

// usualSize holds all but the longest messages without growing.
const usualSize = 112

// Write encodes a message after prefix, which is the part of the header that the definition does not write.
func (t *Table) Write(messageType MessageType, message nas.Message, direction nas.Direction, prefix ...byte) ([]byte, error) {
	definition := t.messages[direction&1][messageType]
	if opposite := t.messages[direction&1^1][messageType]; definition == nil && opposite != nil {
		return nil, wrongDirection(opposite)
	}
	if definition == nil || definition.Write == nil {
		return nil, fmt.Errorf("%s has no encoding for %T", t.protocol, message)
	}
	w := new(Writer)
	w.Grow(usualSize)
	w.Write(prefix)
	if definition.Write(w, message); w.err != nil {
		return nil, fmt.Errorf("%s: %w", definition.Name, w.err)
	}
	return w.Bytes(), nil
}

// Recover turns a panic of an encoder into its error. It must be deferred.
func Recover(err *error) {
	if caught := recover(); caught != nil {
		*err = fmt.Errorf("%w: %v", ErrPanic, caught)
	}
}
