package follow

import (
	"errors"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/breach"
	"corestub/internal/verdict/nasevent"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/naseps"
	"corestub/internal/wire/nas/nassec"
)

var nasCodecs = map[ident.System]nas.Codec{ident.FiveGS: nas5gs.Codec(), ident.EPS: naseps.Codec()}

// pdu is a NAS message as a capture has it.
type pdu struct {
	wire      []byte
	direction nas.Direction
	hints     *hints
	// sTMSI is who the base station says that it is from.
	sTMSI *ident.GUTI
	// stripped is set where a modem logged the message only without its security header.
	stripped bool
	// frame is where it can be read, if that is not the present frame.
	frame int
}

// hear follows one NAS message.
func (c *connection) hear(p pdu) {
	if p.sTMSI != nil {
		c.showsGUTI(*p.sTMSI)
	}
	envelope, err := nassec.Split(c.system(), p.wire)
	if err != nil {
		c.undecodable(p, err)
		return
	}
	message, err := c.read(envelope, p)
	if why, ok := errors.AsType[obstacle](err); ok {
		c.unread(p, why)
		return
	}
	if err != nil {
		c.undecodable(p, err)
		return
	}
	event := c.addressed(p)
	event.Protected = envelope.Header != nassec.Plain || p.stripped && c.mustHaveBeenProtected(message, p.direction)
	c.secured = c.secured || event.Protected && p.direction == nas.Downlink
	message = c.describe(event, message, p.direction)
	c.add(entry{event: event, of: c, isNAS: true})
	c.owner().latest = c
	if p.direction == nas.Uplink {
		c.followUplink(message, event)
	} else {
		c.followDownlink(message, event)
	}
}

// read deciphers and decodes a message, and takes from it what says whose keys the next ones have.
func (c *connection) read(envelope nassec.Envelope, p pdu) (nas.Message, error) {
	if envelope.Header == nassec.ShortService {
		c.verify(envelope, p.direction)
		return &nas.ServiceRequest{Short: true, Type: nas.DataService}, nil
	}
	plain := envelope.Body
	if envelope.Header.IsCiphered() {
		var err error
		if plain, err = c.decipher(envelope, p); err != nil {
			return nil, err
		}
	}
	message, err := nasCodecs[c.system()].Decode(plain, p.direction)
	if err != nil {
		return nil, err
	}
	if p.direction == nas.Uplink {
		c.identify(message)
	}
	if command, ok := message.(*nas.SecurityModeCommand); ok {
		c.commanded(command, envelope)
	} else if !envelope.Header.IsCiphered() {
		context, _ := c.verify(envelope, p.direction)
		message = c.withContainer(message, context, p.hints)
	}
	return message, nil
}

func (c *connection) identify(message nas.Message) {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		if c.shows(m.Identity); m.AdditionalGUTI != nil {
			c.showsGUTI(*m.AdditionalGUTI)
		}
	case *nas.ServiceRequest:
		if c.rat != ident.EUTRA { // EPS has only the M-TMSI here
			c.showsGUTI(m.STMSI)
		}
	case *nas.DeregistrationRequest:
		c.shows(m.Identity)
	case *nas.IdentityResponse:
		c.shows(m.Identity)
	case *nas.SecurityModeComplete:
		c.showsEquipment(m.IMEISV)
	}
}

// addressed is the event of a message, without what it says.
func (c *connection) addressed(p pdu) *trace.Event {
	event := c.event(trace.OtherNAS)
	event.To = trace.UEParty
	if p.direction == nas.Uplink {
		event.From, event.To = event.To, event.From
	}
	event.At, event.Frame = c.now.At, p.frame
	c.last = moment{c.now.Number, c.now.At}
	return event
}

// describe fills in an event. Of a transport with a 5GSM message it describes and returns that one, as the core does.
func (c *connection) describe(event *trace.Event, message nas.Message, direction nas.Direction) nas.Message {
	codec := nasCodecs[c.system()]
	if transport, ok := message.(*nas.Transport); ok && transport.PayloadType == nas.SessionPayload && transport.Cause == 0 {
		if carried, err := codec.Decode(transport.Payload, direction); err == nil {
			event.Message = codec.Name(carried)
			nasevent.DescribeCarried(event, carried, transport)
			return carried
		}
	}
	event.Message = codec.Name(message)
	nasevent.Describe(event, message, c.radio)
	if complete, ok := message.(*nas.SecurityModeComplete); ok && complete.Initial != nil {
		whole, _ := codec.Decode(complete.Initial, direction)
		nasevent.DescribeWhole(event, whole)
	}
	return message
}

// mustHaveBeenProtected goes by what may be sent without protection (TS 24.501 4.4.4.2, TS 24.301 4.4.4.2).
func (c *connection) mustHaveBeenProtected(message nas.Message, direction nas.Direction) bool {
	switch message.(type) {
	case *nas.IdentityRequest, *nas.AuthenticationRequest, *nas.AuthenticationReject, *nas.RegistrationReject,
		*nas.ServiceReject, *nas.DeregistrationAccept:
		return c.secured
	default:
		return c.secured || direction == nas.Downlink
	}
}

func (c *connection) unread(p pdu, why obstacle) {
	event := c.addressed(p)
	event.Kind, event.Message, event.Protected = trace.Gap, "(ciphered NAS)", true
	c.secured = c.secured || p.direction == nas.Downlink
	c.add(entry{event: event, of: c, isNAS: true, unread: why})
	if p.direction == nas.Downlink {
		c.pending = nil
	}
}

// undecodable steps over a message of a type that we do not know. Any other may have mattered.
func (c *connection) undecodable(p pdu, err error) {
	event := c.addressed(p)
	event.Detail = trace.Printable(err.Error())
	if isOfUnknownType(err) {
		event.Kind, event.Message, event.To = trace.Undecodable, "nas-"+string(c.system()), ""
		c.add(entry{event: event, of: c, isNAS: true})
		return
	}
	event.Kind, event.Message = trace.Gap, "(malformed NAS)"
	c.add(entry{event: event, of: c, isNAS: true, unread: malformed})
}

func isOfUnknownType(err error) bool {
	failure, ok := errors.AsType[*nas.DecodeError](err)
	if !ok {
		return false
	}
	switch answer := failure.Answer.(type) {
	case *nas.Status:
		return answer.Cause == cause.UnknownMessageType
	case *nas.SessionStatus:
		return answer.Cause == cause.UnknownSessionMessage
	default:
		return false
	}
}

func (c *connection) followUplink(message nas.Message, event *trace.Event) {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		c.pending, c.resumes = event, m.Type.IsUpdate()
		c.synchronise(m.Active, trace.ByUE)
		if m.Session != nil {
			c.owner().asks(event)
		}
	case *nas.ServiceRequest:
		c.pending, c.resumes = event, true
		c.synchronise(m.Active, trace.ByUE)
	case *nas.RegistrationComplete:
		c.followSession(m.Session, event)
	case *nas.DeregistrationRequest:
		c.deregistered(m, trace.ByUE)
	default:
		c.followSession(message, event)
	}
}

func (c *connection) followDownlink(message nas.Message, event *trace.Event) {
	switch m := message.(type) {
	case *nas.AuthenticationRequest:
		c.challenged(m)
	case *nas.RegistrationAccept:
		c.registered(m, event)
	case *nas.ServiceAccept:
		c.pending = nil
		c.synchronise(m.Active, trace.ByNetwork)
	case *nas.RegistrationReject, *nas.ServiceReject:
		c.refused(event)
	case *nas.AuthenticationReject:
		c.pending = nil
		c.clear(c.rat, trace.ByNetwork, "its authentication was rejected")
	case *nas.ConfigurationUpdate:
		if m.GUTI != nil {
			c.holds(*m.GUTI)
		}
	case *nas.DeregistrationRequest:
		c.deregistered(m, trace.ByNetwork)
	default:
		c.followSession(message, event)
	}
}

func (c *connection) registered(accept *nas.RegistrationAccept, event *trace.Event) {
	if accept.GUTI != nil {
		c.holds(*accept.GUTI)
	}
	if len(event.Numbers) > 0 {
		c.owner().ims.numbers = event.Numbers
	}
	for _, area := range accept.Areas {
		c.noteNamed(area.PLMN)
	}
	if u := c.owner(); c.rat == ident.EUTRA {
		// EPS has no flag for it: an attach is of the kind that was asked for, and stays so (TS 24.301 3.1).
		if c.pending != nil && !c.pending.Registration.IsUpdate() {
			u.attachedForEmergency = c.pending.Emergency
		}
		event.Emergency = u.attachedForEmergency
	}
	switch request := c.pending; {
	case request == nil: // the accept is sent again, or the capture began after the request
	case !request.Registration.IsUpdate():
		c.endSessions(c.rat, trace.ByUE, "the UE registered afresh")
	case !accept.Features.WithoutN26:
		c.takeOverSessions()
	}
	c.pending = nil
	if u := c.owner(); !slices.Contains(u.registered, c.rat) {
		u.registered = append(u.registered, c.rat)
	}
	c.synchronise(accept.Active, trace.ByNetwork)
	if accept.Session != nil {
		c.followSession(accept.Session, event)
	}
}

// deregistering is the causes of TS 24.501 5.5.1.3.5 and TS 24.301 5.5.3.2.5 that leave a UE de-registered.
var deregistering = []cause.MM{
	cause.IllegalUE, cause.IllegalME, cause.ServicesNotAllowed, cause.AllServicesNotAllowed, cause.IdentityNotDerived,
	cause.ImplicitlyDeregistered, cause.PLMNNotAllowed, cause.AreaNotAllowed, cause.EPSNotAllowedInPLMN, cause.NoBearerActive,
}

func (c *connection) refused(reject *trace.Event) {
	label(reject, c.pending)
	c.pending = nil
	if slices.Contains(deregistering, reject.MMCause) {
		c.clear(c.rat, trace.ByNetwork, "its request was rejected")
	}
}

// label marks a refusal that breaks the spec. The request is nil if the capture lacks it.
func label(refusal, request *trace.Event) {
	r := breach.Refusal{
		System: refusal.RAT.System(), Kind: refusal.Kind, Cause: uint8(refusal.MMCause), Unprotected: !refusal.Protected,
		T3346: refusal.T3346.Present, BackOff: refusal.BackOff.Present, ReAttempt: refusal.ReAttempt != nil,
	}
	if request != nil {
		r.Emergency, r.Update = request.Emergency || request.Request.IsEmergency(), request.Registration.IsUpdate()
	}
	if refusal.Kind != trace.SessionReject {
		refusal.Breach = r.Breach()
	}
	if refusal.Breach == "" && (refusal.Kind == trace.SessionReject || refusal.SMCause != 0) { // alone, or in an ATTACH REJECT
		r.Kind, r.Cause = trace.SessionReject, uint8(refusal.SMCause)
		refusal.Breach = r.Breach()
	}
}

func (c *connection) deregistered(request *nas.DeregistrationRequest, side trace.Side) {
	why := "the UE de-registered"
	if side == trace.ByNetwork {
		why = "the network de-registered the UE"
	}
	if c.rat == ident.EUTRA && !request.IMSIOnly {
		c.clear(c.rat, side, why)
	}
	for _, access := range request.Accesses {
		c.clear(ident.RATOf(c.system(), access), side, why)
	}
}

// clear ends a registration and its sessions.
func (c *connection) clear(rat ident.RAT, side trace.Side, why string) {
	c.endSessions(rat, side, why)
	if u := c.owner(); slices.Contains(u.registered, rat) {
		u.registered = slices.DeleteFunc(u.registered, func(other ident.RAT) bool { return other == rat })
		event := c.event(trace.Deregistered)
		event.RAT, event.Side, event.Detail = rat, side, why
		c.record(event)
	}
}
