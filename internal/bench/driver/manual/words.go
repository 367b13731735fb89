package manual

import (
	"fmt"
	"strings"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/action"
	"corestub/internal/verdict/trace"
)

const warning = `WARNING: test a real phone only in a shielded box or by cable.
A phone whose emergency call is refused will try a live network.`

func preparation(bench driver.Bench) string {
	usim := "Take the USIM out."
	if bench.Subscriber != nil {
		usim = fmt.Sprintf("Put in the USIM with IMSI %s.", bench.Subscriber.IMSI)
	}
	return `Before the scenario starts:
  1. Switch the UE off.
  2. Make it forget earlier scenarios: take the USIM out, and clear its forbidden PLMNs.
  3. ` + usim + `
Leave it off, and from then on do only what a prompt asks, when it asks.`
}

var barrings = map[trace.Barring]string{
	trace.BarredForAll:    ", barred for all access",
	trace.BarredForNormal: ", barred except for emergency calls",
}

// radioTasks is by action and variant.
var radioTasks = map[[2]string]string{
	{trace.LoseRadioLink}:                     "weaken the cell until the base station gives the UE up, and then restore it.",
	{trace.ResetStation}:                      "make the UE's base station send a reset to the core.",
	{trace.RestartStation, action.Orderly}:    "stop the UE's base station and start it again. It is done when its cell is on the air.",
	{trace.RestartStation, action.Crash}:      "cut the power of the UE's base station and start it again. It is done when its cell is on the air.",
	{trace.HandOver, action.ThroughCore}:      "hand the UE over to the other cell, by N2 or S1.",
	{trace.HandOver, action.Direct}:           "hand the UE over to the other cell, by Xn or X2.",
	{trace.FailHandover, action.Refused}:      "begin a handover by N2 or S1 that the target refuses.",
	{trace.FailHandover, action.Cancelled}:    "begin a handover by N2 or S1 that the source cancels.",
	{trace.FailHandover, action.UELost}:       "begin a handover by N2 or S1 in which the UE never reaches the target.",
	{trace.FailHandover, action.UELostDirect}: "begin a handover by Xn or X2 in which the UE never reaches the target.",
}

func instruction(stimulus driver.Stimulus) (string, error) {
	switch stimulus.Do {
	case scenario.SetCells:
		return describeCells(stimulus.Cells), nil
	case scenario.PowerOn:
		return "switch the UE on.", nil
	case scenario.PowerOff:
		return "switch the UE off.", nil
	case scenario.Dial:
		return fmt.Sprintf("dial %s, once. Do not dial again or hang up, whatever the UE shows.", child.Printable(stimulus.Number)), nil
	case scenario.HangUp:
		return "hang up.", nil
	case scenario.Connect:
		return "make the UE use mobile data, such as by loading a page.", nil
	case scenario.Lose:
		return fmt.Sprintf("make the lower layers fail to send the UE's next %s.", stimulus.Message), nil
	}
	if task := radioTasks[[2]string{string(stimulus.Do), stimulus.Variant}]; task != "" {
		return task, nil
	}
	return "", fmt.Errorf("the manual driver has no prompt for %q", stimulus.Do)
}

func describeCells(cells []trace.Cell) string {
	if len(cells) == 0 {
		return "see to it that the UE hears no cell."
	}
	lines := []string{"see to it that the UE hears these cells and no other, the strongest first:"}
	for _, cell := range cells {
		plmns := make([]string, len(cell.PLMNs))
		for i, plmn := range cell.PLMNs {
			plmns[i] = plmn.String()
		}
		lines = append(lines, fmt.Sprintf("  %s: %s, PLMN %s, TAC %d%s",
			child.Printable(cell.Name), cell.RAT, strings.Join(plmns, " and "), cell.TAC, barrings[cell.Barred]))
	}
	return strings.Join(lines, "\n")
}
