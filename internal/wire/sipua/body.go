package sipua

import (
	"bytes"
	"errors"
	"io"
	"mime/multipart"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// The media types of offers and answers, and of a location (RFC 4119).
const (
	SDP  = "application/sdp"
	PIDF = "application/pidf+xml"
)

var errMultipart = errors.New("the multipart body cannot be read")

// WithBody gives a message a body.
func WithBody[M sip.Message](message M, mediaType string, body []byte) M {
	message.AppendHeader(sip.NewHeader("Content-Type", mediaType))
	message.SetBody(body)
	return message
}

// SDPOf is a message's offer or answer, which in an emergency call often comes with a location; nil if it has none.
func SDPOf(message sip.Message) []byte {
	body, _ := PartOf(message, SDP)
	return body
}

// PartOf is the body, or its first part, that has a media type; nil if there is none.
// The error is that of a multipart body which cannot be read as far.
func PartOf(message sip.Message, wanted string) ([]byte, error) {
	// Not package mime, which refuses a boundary that lacks the quotes that its characters call for.
	mediaType, params := SplitParams(Header(message, "Content-Type"))
	if strings.EqualFold(mediaType, wanted) {
		return message.Body(), nil
	}
	if !strings.HasPrefix(strings.ToLower(mediaType), "multipart/") {
		return nil, nil
	}
	for parts := multipart.NewReader(bytes.NewReader(message.Body()), params["boundary"]); ; {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // a wrapped one means that the boundary was never found
			return nil, nil
		}
		if err != nil {
			return nil, errMultipart
		}
		if mediaType, _ := SplitParams(part.Header.Get("Content-Type")); strings.EqualFold(mediaType, wanted) {
			body, _ := io.ReadAll(part) // what there is of a part that is cut short
			return body, nil
		}
	}
}
