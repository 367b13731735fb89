package naseps

import (
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The message types of 9.8 that the code refers to.
const (
	noType nasie.MessageType = 0

	attachRequest          nasie.MessageType = 0x41
	attachAccept           nasie.MessageType = 0x42
	attachComplete         nasie.MessageType = 0x43
	attachReject           nasie.MessageType = 0x44
	detachRequest          nasie.MessageType = 0x45
	detachAccept           nasie.MessageType = 0x46
	updateRequest          nasie.MessageType = 0x48
	updateAccept           nasie.MessageType = 0x49
	updateComplete         nasie.MessageType = 0x4a
	updateReject           nasie.MessageType = 0x4b
	extendedServiceRequest nasie.MessageType = 0x4c
	serviceReject          nasie.MessageType = 0x4e
	serviceAccept          nasie.MessageType = 0x4f
	reallocationCommand    nasie.MessageType = 0x50
	reallocationComplete   nasie.MessageType = 0x51
	authenticationRequest  nasie.MessageType = 0x52
	authenticationResponse nasie.MessageType = 0x53
	authenticationReject   nasie.MessageType = 0x54
	identityRequest        nasie.MessageType = 0x55
	identityResponse       nasie.MessageType = 0x56
	authenticationFailure  nasie.MessageType = 0x5c
	securityModeCommand    nasie.MessageType = 0x5d
	securityModeComplete   nasie.MessageType = 0x5e
	securityModeReject     nasie.MessageType = 0x5f
	mobilityStatus         nasie.MessageType = 0x60

	bearerRequest       nasie.MessageType = 0xc1
	bearerAccept        nasie.MessageType = 0xc2
	bearerReject        nasie.MessageType = 0xc3
	dedicatedRequest    nasie.MessageType = 0xc5
	dedicatedAccept     nasie.MessageType = 0xc6
	dedicatedReject     nasie.MessageType = 0xc7
	modifyRequest       nasie.MessageType = 0xc9
	modifyAccept        nasie.MessageType = 0xca
	modifyReject        nasie.MessageType = 0xcb
	deactivateRequest   nasie.MessageType = 0xcd
	deactivateAccept    nasie.MessageType = 0xce
	connectivityRequest nasie.MessageType = 0xd0
	connectivityReject  nasie.MessageType = 0xd1
	disconnectRequest   nasie.MessageType = 0xd2
	disconnectReject    nasie.MessageType = 0xd3
	allocationReject    nasie.MessageType = 0xd5
	modificationReject  nasie.MessageType = 0xd7
	informationRequest  nasie.MessageType = 0xd9
	informationResponse nasie.MessageType = 0xda
	dummyMessage        nasie.MessageType = 0xdc
	sessionStatus       nasie.MessageType = 0xe8
)

func choose(second bool, first, other nasie.MessageType) nasie.MessageType {
	if second {
		return other
	}
	return first
}

func mobilityType(message nas.Message) nasie.MessageType {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		return choose(m.Type.IsUpdate(), attachRequest, updateRequest)
	case *nas.RegistrationAccept:
		return choose(m.Update, attachAccept, updateAccept)
	case *nas.RegistrationComplete:
		return choose(m.Update, attachComplete, updateComplete)
	case *nas.RegistrationReject:
		return choose(m.Update, attachReject, updateReject)
	case *nas.DeregistrationRequest:
		return detachRequest
	case *nas.DeregistrationAccept:
		return detachAccept
	case *nas.ServiceRequest:
		return extendedServiceRequest
	case *nas.ServiceReject:
		return serviceReject
	case *nas.ServiceAccept:
		return serviceAccept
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
		return reallocationCommand
	case *nas.ConfigurationComplete:
		return reallocationComplete
	case *nas.Status:
		return mobilityStatus
	default:
		return noType
	}
}

func sessionType(message nas.SessionMessage) nasie.MessageType {
	switch m := message.(type) {
	case *nas.SessionRequest:
		return connectivityRequest
	case *nas.SessionAccept:
		return bearerRequest
	case *nas.SessionReject:
		return connectivityReject
	case *nas.BearerAccept:
		return bearerAccept
	case *nas.BearerReject:
		return bearerReject
	case *nas.DedicatedRequest:
		return dedicatedRequest
	case *nas.DedicatedAccept:
		return dedicatedAccept
	case *nas.DedicatedReject:
		return dedicatedReject
	case *nas.ModificationCommand:
		return modifyRequest
	case *nas.ModificationComplete:
		return modifyAccept
	case *nas.ModificationCommandReject:
		return modifyReject
	case *nas.InformationRequest:
		return informationRequest
	case *nas.InformationResponse:
		return informationResponse
	case *nas.ReleaseRequest:
		return disconnectRequest
	case *nas.ReleaseReject:
		return disconnectReject
	case *nas.ReleaseCommand:
		return deactivateRequest
	case *nas.ReleaseComplete:
		return deactivateAccept
	case *nas.ModificationReject:
		return choose(m.Allocation, modificationReject, allocationReject)
	case *nas.SessionStatus:
		return sessionStatus
	default:
		return noType
	}
}
