package nasie

import (
	"cmp"
	"encoding/binary"
	"iter"
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// containerID names an entry of the protocol configuration options (TS 24.008 10.5.6.3).
// A request and its answer have the same one.
type containerID uint16

const (
	pcscfIPv6       containerID = 0x0001
	imsSignalling   containerID = 0x0002
	dnsIPv6         containerID = 0x0003
	bearerControl   containerID = 0x0005
	pcscfIPv4       containerID = 0x000c
	dnsIPv4         containerID = 0x000d
	linkMTU         containerID = 0x0010
	localAddress    containerID = 0x0011
	sessionIdentity containerID = 0x001a
	sliceAndPLMN    containerID = 0x001b
	qosRules        containerID = 0x001c
	sessionAMBR     containerID = 0x001d
	qosFlows        containerID = 0x001f
	ipcp            containerID = 0x8021
)

// bothControl is the bearer control mode "MS/NW".
const bothControl = 2

// ConfigurationProtocol is the first octet of any options: the extension bit, and PPP.
const ConfigurationProtocol = 0x80

// MaxSessionID is the highest PDU session identity.
const MaxSessionID ident.SessionID = 15

// lengthFormat knows the containers "with the length of two octets".
func (id containerID) lengthFormat(direction nas.Direction) Format {
	switch id {
	case 0x41, 0x51, 0x56:
		return LVE
	case 0x23, 0x24, 0x30, 0x31, 0x32:
		if direction == nas.Downlink {
			return LVE
		}
	}
	return LV
}

// containers yields those of a PCO or ePCO value, up to the first that is cut short.
func containers(value []byte, direction nas.Direction) iter.Seq2[containerID, []byte] {
	return func(yield func(containerID, []byte) bool) {
		for rest := value[min(len(value), 1):]; len(rest) > 2; {
			id := containerID(binary.BigEndian.Uint16(rest))
			var contents []byte
			if contents, rest = (&Element{Format: id.lengthFormat(direction)}).cut(rest[2:]); contents == nil || !yield(id, contents) {
				return
			}
		}
	}
}

// optionList is a PCO or ePCO value in the making. It stays empty until it has a container.
type optionList []byte

func (l *optionList) add(id containerID, contents ...byte) {
	if len(*l) == 0 {
		*l = append(make([]byte, 0, 64), ConfigurationProtocol)
	}
	*l = append(append(*l, byte(id>>8), byte(id), byte(len(contents))), contents...)
}

func (l *optionList) ask(wanted bool, id containerID) {
	if wanted {
		l.add(id)
	}
}

func (l *optionList) offer(addresses []netip.Addr, asIPv4, asIPv6 containerID) {
	for _, address := range addresses {
		if octets := address.As16(); address.Is4() {
			l.add(asIPv4, octets[12:]...)
		} else if address.Is6() {
			l.add(asIPv6, octets[:]...)
		}
	}
}

// RequestOctets packs a UE's options. With nothing to say it is empty.
func RequestOctets(system ident.System, options *nas.Options) []byte {
	var list optionList
	list.authenticate(options.Login)
	if options.IPCP != nil {
		list.add(ipcp, ipcpRequest(options.IPCP.Identifier)...)
	}
	list.ask(options.Wants.DNSv4, dnsIPv4)
	list.ask(options.Wants.DNSv6, dnsIPv6)
	list.ask(options.Wants.PCSCFv4, pcscfIPv4)
	list.ask(options.Wants.PCSCFv6, pcscfIPv6)
	list.ask(options.Wants.MTU, linkMTU)
	list.ask(options.Support.IMSSignalling, imsSignalling)
	list.ask(options.Support.NetworkBearers, bearerControl)
	list.ask(options.Support.LocalAddress, localAddress)
	if system == ident.EPS && options.Session != 0 {
		list.add(sessionIdentity, byte(options.Session))
	}
	return list
}

// RequestedOptions unpacks a UE's options. Unknown containers are ignored.
func RequestedOptions(system ident.System, value []byte) (options nas.Options) {
	for id, contents := range containers(value, nas.Uplink) {
		readShared(&options, id, contents, nas.Uplink)
		switch id {
		case dnsIPv4:
			options.Wants.DNSv4 = true
		case dnsIPv6:
			options.Wants.DNSv6 = true
		case pcscfIPv4:
			options.Wants.PCSCFv4 = true
		case pcscfIPv6:
			options.Wants.PCSCFv6 = true
		case linkMTU:
			options.Wants.MTU = true
		case sessionIdentity:
			if system == ident.EPS && len(contents) > 0 && ident.SessionID(contents[0]) <= MaxSessionID {
				options.Session = ident.SessionID(contents[0])
			}
		case ipcp:
			if len(contents) >= ipcpHeaderSize && contents[0] == configureRequest {
				options.IPCP = &nas.IPCP{Identifier: contents[1]}
			}
		}
	}
	return options
}

// OfferOctets packs the options of an accept. With nothing to say it is empty.
func (w *Writer) OfferOctets(system ident.System, accept *nas.SessionAccept) []byte {
	var list optionList
	options := &accept.Options
	list.acknowledge(options.Login)
	if options.IPCP != nil {
		list.add(ipcp, ipcpAnswer(options.IPCP.Identifier, options.DNS)...)
	}
	list.offer(options.DNS, dnsIPv4, dnsIPv6)
	list.offer(options.PCSCF, pcscfIPv4, pcscfIPv6)
	if options.MTU != 0 {
		list.add(linkMTU, byte(options.MTU>>8), byte(options.MTU))
	}
	list.ask(options.Support.IMSSignalling, imsSignalling)
	if options.Support.NetworkBearers {
		list.add(bearerControl, bothControl)
	}
	list.ask(options.Support.LocalAddress, localAddress)
	if system == ident.EPS && options.Slice != nil {
		// What the UE needs to make a PDU session of the PDN connection (TS 24.501 6.1.4).
		plmn := w.PLMN(options.PLMN)
		list.add(sliceAndPLMN, append(AppendSlice(make([]byte, 0, 8), *options.Slice), plmn[:]...)...)
		list.add(qosRules, DefaultRule[:]...)
		list.add(sessionAMBR, SessionAMBR[:]...)
		list.add(qosFlows, FlowDescription(accept.QoS, accept.Bearer)...)
	}
	return list
}

// OfferedOptions unpacks the options of an accept. IPCP gives the DNS servers where no container does.
func OfferedOptions(system ident.System, value []byte) (options nas.Options) {
	var fromIPCP []netip.Addr
	for id, contents := range containers(value, nas.Downlink) {
		readShared(&options, id, contents, nas.Downlink)
		switch size := len(contents); {
		case id == dnsIPv4 && size == 4, id == dnsIPv6 && size == 16:
			options.DNS = appendAddress(options.DNS, contents)
		case id == pcscfIPv4 && size == 4, id == pcscfIPv6 && size == 16:
			options.PCSCF = appendAddress(options.PCSCF, contents)
		case id == linkMTU && size == 2:
			options.MTU = binary.BigEndian.Uint16(contents)
		case id == sliceAndPLMN && size > plmnSize && system == ident.EPS:
			plmn, err := ident.PLMNFromOctets(contents[size-plmnSize:], ident.NASOrder)
			if slice := Slice(contents[:size-plmnSize]); slice != nil && err == nil {
				options.Slice, options.PLMN = slice, plmn
			}
		case id == ipcp && size >= ipcpHeaderSize:
			options.IPCP, fromIPCP = &nas.IPCP{Identifier: contents[1]}, ipcpServers(contents)
		}
	}
	if options.DNS == nil {
		options.DNS = fromIPCP
	}
	return options
}

// readShared reads the containers that mean the same in both directions.
func readShared(options *nas.Options, id containerID, contents []byte, direction nas.Direction) {
	switch id {
	case imsSignalling:
		options.Support.IMSSignalling = true
	case bearerControl:
		options.Support.NetworkBearers = direction == nas.Uplink || len(contents) == 1 && contents[0] == bothControl
	case localAddress:
		options.Support.LocalAddress = true
	case pap, chap:
		options.Login = cmp.Or(readLogin(id, contents, direction), options.Login)
	}
}

func appendAddress(addresses []netip.Addr, octets []byte) []netip.Addr {
	address, _ := netip.AddrFromSlice(octets)
	return append(addresses, address)
}
