package scenario

import (
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/action"
)

// Values lists the states for file readers.
func (USIM) Values() []string { return yamlfile.Words(ValidUSIM, NoUSIM, WrongKey) }

// Values lists the verbs for file readers.
func (Verb) Values() []string {
	own := yamlfile.Words(SetCells, PowerOn, PowerOff, Dial, Redial, HangUp, Connect, Bar, Lose, Wait, Await, Release, Page, Deregister, CallBack)
	return append(own, action.Names()...)
}

// Action is the action that the verb names, or nil.
func (v Verb) Action() *action.Action { return action.Named(string(v)) }

// Values lists the milestones for file readers.
func (Milestone) Values() []string { return yamlfile.Words(Registered, EmergencySession, Call, Fault) }

// Values lists the messages for file readers.
func (LostMessage) Values() []string { return yamlfile.Words(LostRequest, LostComplete) }
