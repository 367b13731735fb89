package rancodec

import "math"

// defect is an IE that is missing or not comprehended.
type defect struct {
	id          ID
	criticality Criticality
	typeOfError uint8
	err         error
}

// The values of Type of Error.
const (
	notUnderstood = iota
	missing
)

const maxErrors = 256

var defectList = List(maxErrors, func(c *Coder, d *defect) {
	defer c.Sequence().End()
	Integer(c, &d.criticality, int64(Reject), int64(Notify))
	Integer(c, &d.id, 0, math.MaxUint16)
	Index(c, &d.typeOfError, 2)
})

// diagnose adds the Criticality Diagnostics. Only an ERROR INDICATION names the message that triggered it.
func (c *codec) diagnose(m *Container, trigger *Header, defects []defect) {
	hasTrigger, hasDefects := trigger != nil, len(defects) > 0
	if !hasTrigger && !hasDefects {
		return
	}
	defects = defects[:min(len(defects), maxErrors)]
	m.write(c.Diagnostics, "Criticality Diagnostics", Ignore, func() {
		coder := &m.coder
		defer coder.Sequence(&hasTrigger, &hasTrigger, &hasTrigger, &hasDefects).End()
		if hasTrigger {
			Integer(coder, &trigger.Code, 0, math.MaxUint8)
			Integer(coder, &trigger.Kind, int64(Initiating), int64(Unsuccessful))
			Integer(coder, &trigger.Criticality, int64(Reject), int64(Notify))
		}
		if hasDefects {
			defectList(coder, &defects)
		}
	})
}
