package trace

import (
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
)

// Format is the version of saved traces.
const Format = 1

// FromCapture is the Driver of a trace that was read from a capture.
const FromCapture = "capture"

// Trace is everything that a verdict rests on.
type Trace struct {
	Format   int           `json:"format"`
	Scenario string        `json:"scenario,omitempty"`
	Driver   string        `json:"driver,omitempty"`
	Start    time.Time     `json:"start"`
	End      time.Duration `json:"end"` // how long the UE was watched
	Subject  ident.UE      `json:"subject"`

	Witness   Witness   `json:"witness"`
	Tolerance Tolerance `json:"tolerance"`
	Expect    Expect    `json:"expect,omitzero"`
	Armed     []string  `json:"armed,omitempty"` // the faults that have to fire

	Events []Event `json:"events"`
}

// Witness is what the trace is known to include or to be true of the UE. Rules draw nothing from
// the absence of what it does not promise.
type Witness struct {
	Stimuli   bool `json:"stimuli,omitempty"`    // every dial, hang-up and change of cells
	Reports   bool `json:"reports,omitempty"`    // every FailureReport, CallDropped and IMSGaveUp
	CallState bool `json:"call-state,omitempty"` // every CallUp and CallDropped, as adb and AT can see them
	IMS       bool `json:"ims,omitempty"`        // the UE has an IMS client that uses these P-CSCFs
	IMSOnly   bool `json:"ims-only,omitempty"`   // the UE is a SIP client alone, without NAS
	Pings     bool `json:"pings,omitempty"`      // the UE answers ping on a session that it holds
	S1Mode    bool `json:"s1-mode,omitempty"`    // the UE supports both systems and moves sessions between them
	NoUSIM    bool `json:"no-usim,omitempty"`
}

// Tolerance is how much slack the rules give.
type Tolerance struct {
	// Timer is the fraction by which a UE's timer may be short or long.
	Timer float64 `json:"timer" yaml:"timer"`
	// Latency is added to that for the way to the UE and back.
	Latency time.Duration `json:"latency" yaml:"latency"`
	// Response is how long a UE has for a step that the spec demands without naming a time.
	Response time.Duration `json:"response" yaml:"response"`
	// Immediate is how long it has for a step that the spec demands at once.
	Immediate time.Duration `json:"immediate" yaml:"immediate"`
	// Retries is how many transfer requests to one PLMN count as bounded.
	Retries int `json:"retries" yaml:"retries"`
	// EmergReg is the longest emerg-reg timer that the standard rules accept.
	EmergReg time.Duration `json:"emerg-reg" yaml:"emerg-reg"`
}

// DefaultTolerance is the slack unless configured otherwise.
func DefaultTolerance() Tolerance {
	return Tolerance{
		Timer: 0.1, Latency: time.Second, Response: 30 * time.Second, Immediate: 5 * time.Second,
		Retries: 10, EmergReg: 20 * time.Second,
	}
}

// Expect is what a scenario asks beyond the rules.
type Expect struct {
	// Rules must each have had occasion to apply, or the run is inconclusive.
	Rules []string `json:"rules,omitempty" yaml:"rules"`
	// Outcomes, if any, are the only ones that pass.
	Outcomes []Outcome `json:"outcomes,omitempty" yaml:"outcomes"`
}

// Outcome is what became of the emergency session.
type Outcome string

// The outcomes. A trace in which no emergency session was wanted has the empty one.
const (
	Established    Outcome = "established"
	Transferred    Outcome = "transferred"
	Kept           Outcome = "kept"
	Replaced       Outcome = "replaced"
	Lost           Outcome = "lost"
	NotEstablished Outcome = "not-established"
)

// Values lists the outcomes for file readers.
func (Outcome) Values() []string {
	return []string{"established", "transferred", "kept", "replaced", "lost", "not-established"}
}

// Recorder stamps events and hands them to its listeners. It is for code on the loop.
type Recorder struct {
	loop      *clock.Loop
	start     time.Time
	listeners []func(Event)
}

// NewRecorder starts a trace now.
func NewRecorder(loop *clock.Loop) *Recorder {
	if loop.Virtual() {
		return &Recorder{loop: loop, start: loop.Now()}
	}
	return &Recorder{loop: loop, start: time.Now()}
}

// Listen adds a listener, which must not block. It gets a copy, so that an event which nobody keeps never reaches the heap.
func (r *Recorder) Listen(listener func(Event)) { r.listeners = append(r.listeners, listener) }

// Start is when the trace began.
func (r *Recorder) Start() time.Time { return r.start }

// Elapsed is the time since then.
func (r *Recorder) Elapsed() time.Duration { return r.loop.Now().Sub(r.start) }

// Record stamps the event, unless it has a time already, and publishes it.
func (r *Recorder) Record(event *Event) {
	if event.At == 0 {
		event.At = r.Elapsed()
	}
	for _, listener := range r.listeners {
		listener(*event)
	}
}
