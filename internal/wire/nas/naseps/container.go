package naseps

import (
	"errors"
	"fmt"

	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// putDummy fills the ESM message container of an attach without a PDN connection (8.3.12A).
func putDummy(w *nasie.Writer) { w.Put(ieSessionContainer, sessionManagement, 0, byte(dummyMessage)) }

// isDummy needs a whole ESM header.
func isDummy(container []byte) bool {
	return container[0]&0x0f == sessionManagement && nasie.MessageType(container[2]) == dummyMessage
}

func putSession(w *nasie.Writer, element nasie.Element, message nas.SessionMessage, direction nas.Direction) {
	pdu, err := encodeSession(message, direction)
	w.Fail(err)
	w.Put(element, pdu...)
}

// readSession reads the M in an ESM message container. With an error comes what ESM would answer, if anything.
func readSession[M nas.SessionMessage](container []byte, direction nas.Direction) (wanted M, answer nas.Message, err error) {
	if container[0]&0x0f != sessionManagement {
		return wanted, nil, errors.New("the ESM message container holds no ESM message")
	}
	message, err := decodeSession(container, direction)
	if failure, ok := errors.AsType[*nas.DecodeError](err); ok {
		// Only the text is passed on, since the answer to the outer message is another one.
		return wanted, failure.Answer, fmt.Errorf("ESM message container: %s", failure.Error())
	}
	if refused, ok := message.(*nas.Unserved); ok && refused.Reason != "" {
		return wanted, refused.Answer, fmt.Errorf("ESM message container: %s: %s", refused.Name, refused.Reason)
	}
	wanted, ok := message.(M)
	if !ok {
		err = fmt.Errorf("%s does not belong in its ESM message container", session.Name(nasie.MessageType(container[2])))
	}
	return wanted, nil, err
}
