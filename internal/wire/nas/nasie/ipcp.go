package nasie

import "net/netip"

// IPCP packets (RFC 1661 5), with the DNS options of RFC 1877.
const (
	ipcpHeaderSize = 4

	configureRequest = 1
	configureAck     = 2
	configureNak     = 3
	configureReject  = 4

	primaryDNS    = 129
	secondaryDNS  = 131
	dnsOptionSize = 6
)

func ipcpPacket(code, identifier uint8, servers ...[4]byte) []byte {
	packet := append(make([]byte, 0, ipcpHeaderSize+2*dnsOptionSize), code, identifier, 0, 0)
	for i, server := range servers {
		packet = append(append(packet, [...]byte{primaryDNS, secondaryDNS}[i], dnsOptionSize), server[:]...)
	}
	packet[3] = byte(len(packet))
	return packet
}

// ipcpRequest proposes 0.0.0.0 for both servers, which is how a peer asks for them.
func ipcpRequest(identifier uint8) []byte {
	return ipcpPacket(configureRequest, identifier, [4]byte{}, [4]byte{})
}

// ipcpAnswer gives the first two IPv4 servers in a Configure-Nak, or rejects the options if there is none.
func ipcpAnswer(identifier uint8, addresses []netip.Addr) []byte {
	servers := make([][4]byte, 0, 2)
	for _, address := range addresses {
		if address.Is4() && len(servers) < 2 {
			servers = append(servers, address.As4())
		}
	}
	if len(servers) == 0 {
		return ipcpPacket(configureReject, identifier, [4]byte{}, [4]byte{})
	}
	return ipcpPacket(configureNak, identifier, servers...)
}

// ipcpServers reads an answer. Some gateways put the servers in a Configure-Ack.
func ipcpServers(packet []byte) (servers []netip.Addr) {
	if packet[0] != configureAck && packet[0] != configureNak {
		return nil
	}
	for rest := packet[ipcpHeaderSize:]; len(rest) >= 2 && rest[1] >= 2 && int(rest[1]) <= len(rest); rest = rest[rest[1]:] {
		if (rest[0] == primaryDNS || rest[0] == secondaryDNS) && rest[1] == dnsOptionSize {
			servers = appendAddress(servers, rest[2:dnsOptionSize])
		}
	}
	return servers
}
