package nas5gs

import (
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The message types of 9.7 that the code refers to.
const (
	noType nasie.MessageType = 0

	registrationRequest     nasie.MessageType = 0x41
	registrationAccept      nasie.MessageType = 0x42
	registrationComplete    nasie.MessageType = 0x43
	registrationReject      nasie.MessageType = 0x44
	deregistrationByUE      nasie.MessageType = 0x45
	deregistrationAcceptAMF nasie.MessageType = 0x46
	deregistrationByAMF     nasie.MessageType = 0x47
	deregistrationAcceptUE  nasie.MessageType = 0x48
	serviceRequest          nasie.MessageType = 0x4c
	serviceReject           nasie.MessageType = 0x4d
	serviceAccept           nasie.MessageType = 0x4e
	configurationUpdate     nasie.MessageType = 0x54
	configurationComplete   nasie.MessageType = 0x55
	authenticationRequest   nasie.MessageType = 0x56
	authenticationResponse  nasie.MessageType = 0x57
	authenticationReject    nasie.MessageType = 0x58
	authenticationFailure   nasie.MessageType = 0x59
	identityRequest         nasie.MessageType = 0x5b
	identityResponse        nasie.MessageType = 0x5c
	securityModeCommand     nasie.MessageType = 0x5d
	securityModeComplete    nasie.MessageType = 0x5e
	securityModeReject      nasie.MessageType = 0x5f
	mobilityStatus          nasie.MessageType = 0x64
	uplinkTransport         nasie.MessageType = 0x67
	downlinkTransport       nasie.MessageType = 0x68

	establishmentRequest nasie.MessageType = 0xc1
	establishmentAccept  nasie.MessageType = 0xc2
	establishmentReject  nasie.MessageType = 0xc3
	modificationRequest  nasie.MessageType = 0xc9
	modificationReject   nasie.MessageType = 0xca
	modificationCommand  nasie.MessageType = 0xcb
	modificationComplete nasie.MessageType = 0xcc
	commandReject        nasie.MessageType = 0xcd
	releaseRequest       nasie.MessageType = 0xd1
	releaseReject        nasie.MessageType = 0xd2
	releaseCommand       nasie.MessageType = 0xd3
	releaseComplete      nasie.MessageType = 0xd4
	sessionStatus        nasie.MessageType = 0xd6
)

func mobilityType(message nas.Message, direction nas.Direction) nasie.MessageType {
	either := func(uplink, downlink nasie.MessageType) nasie.MessageType {
		if direction == nas.Uplink {
			return uplink
		}
		return downlink
	}
	switch message.(type) {
	case *nas.RegistrationRequest:
		return registrationRequest
	case *nas.RegistrationAccept:
		return registrationAccept
	case *nas.RegistrationComplete:
		return registrationComplete
	case *nas.RegistrationReject:
		return registrationReject
	case *nas.DeregistrationRequest:
		return either(deregistrationByUE, deregistrationByAMF)
	case *nas.DeregistrationAccept:
		return either(deregistrationAcceptUE, deregistrationAcceptAMF)
	case *nas.ServiceRequest:
		return serviceRequest
	case *nas.ServiceReject:
		return serviceReject
	case *nas.ServiceAccept:
		return serviceAccept
	case *nas.Transport:
		return either(uplinkTransport, downlinkTransport)
	default:
		return commonType(message)
	}
}

func commonType(message nas.Message) nasie.MessageType {
	switch message.(type) {
	case *nas.AuthenticationRequest:
		return authenticationRequest
	case *nas.AuthenticationResponse:
		return authenticationResponse
	case *nas.AuthenticationReject:
		return authenticationReject
	case *nas.AuthenticationFailure:
		return authenticationFailure
	case *nas.IdentityRequest:
		return identityRequest
	case *nas.IdentityResponse:
		return identityResponse
	case *nas.SecurityModeCommand:
		return securityModeCommand
	case *nas.SecurityModeComplete:
		return securityModeComplete
	case *nas.SecurityModeReject:
		return securityModeReject
	case *nas.ConfigurationUpdate:
		return configurationUpdate
	case *nas.ConfigurationComplete:
		return configurationComplete
	case *nas.Status:
		return mobilityStatus
	default:
		return noType
	}
}

func sessionType(message nas.SessionMessage) nasie.MessageType {
	switch message.(type) {
	case *nas.SessionRequest:
		return establishmentRequest
	case *nas.SessionAccept:
		return establishmentAccept
	case *nas.SessionReject:
		return establishmentReject
	case *nas.ModificationRequest:
		return modificationRequest
	case *nas.ModificationCommand:
		return modificationCommand
	case *nas.ModificationComplete:
		return modificationComplete
	case *nas.ModificationCommandReject:
		return commandReject
	case *nas.ModificationReject:
		return modificationReject
	case *nas.ReleaseRequest:
		return releaseRequest
	case *nas.ReleaseReject:
		return releaseReject
	case *nas.ReleaseCommand:
		return releaseCommand
	case *nas.ReleaseComplete:
		return releaseComplete
	case *nas.SessionStatus:
		return sessionStatus
	default:
		return noType
	}
}
