package adb

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
)

// fakeADB acts as Android's source says: an emergency call outlasts KEYCODE_ENDCALL, and undoes flight mode.
// Its state is in files beside it. It uses only what the shell has built in.
const fakeADB = `#!/bin/sh
cd "${0%/*}" || exit 1
echo "$*" >>log
[ "$1 $2" = "-s phone-1" ] || { echo "adb: more than one device/emulator"; exit 1; }
shift 2
read -r call <call; read -r radio <radio
case "$*" in
*"airplane-mode enable") [ -n "$call" ] || echo 3 >radio ;;
*"airplane-mode disable") echo 1 >radio ;;
*CALL_EMERGENCY*) [ ! -e user-build ] || { echo "java.lang.SecurityException: Permission Denial: starting Intent"; exit 255; }
	echo DIALING >call ;;
*KEYCODE_HEADSETHOOK) [ -e stuck ] || echo >call ;;
*"dumpsys telephony.registry") printf '  Phone Id=0\n    mServiceState={mVoiceRegState=%s(X), mDataRegState=1}\r\n  Phone Id=1\n    mServiceState={mVoiceRegState=3(POWER_OFF)}\n' "$radio" ;;
*"dumpsys telecom") printf 'CallsManager: \n  mCalls: \n'
	[ -z "$call" ] || echo "    [Call id=TC@2, state=$call, tpac=null, handle=tel:***], voip=false"
	printf '  mCallAudioManager:\n    [Call id=TC@1, state=ACTIVE, tpac=null]\n' ;;
esac
`

type fakePhone struct {
	*testing.T
	dir    string
	bench  *drivertest.Bench
	alerts strings.Builder
	ue     driver.UE
}

func dialWith(t *testing.T, quirk string) (*fakePhone, error) {
	cfg := config.Default()
	cfg.UE.ADB.Serial, cfg.Bench.Shielded, cfg.Bench.Timeout = "phone-1", true, 3*time.Second
	p := &fakePhone{T: t, dir: t.TempDir(), bench: drivertest.NewBench(t, cfg)}
	t.Setenv("PATH", p.dir) // so that no real adb can be found
	for name, text := range map[string]string{"adb": fakeADB, "call": "\n", "radio": "0\n", quirk: ""} {
		p.set(name, text)
	}
	var err error
	if p.ue, err = New(cfg, &p.alerts).Start(t.Context(), p.bench.Bench); err != nil || p.get("radio") != "3\n" {
		t.Fatalf("%v, after\n%s", err, p.get("log"))
	}
	if err := p.ue.Apply(t.Context(), driver.Stimulus{Do: scenario.PowerOn}); err != nil || p.get("radio") != "1\n" {
		t.Fatalf("%v, after\n%s", err, p.get("log"))
	}
	return p, p.ue.Apply(t.Context(), driver.Stimulus{Do: scenario.Dial, Number: "112"})
}

func (p *fakePhone) set(name, text string) {
	temporary := filepath.Join(p.dir, "new")
	if os.WriteFile(temporary, []byte(text), 0o700) != nil || os.Rename(temporary, filepath.Join(p.dir, name)) != nil {
		p.Fatal("cannot write", name)
	}
}

func (p *fakePhone) get(name string) string {
	text, _ := os.ReadFile(filepath.Join(p.dir, name))
	return string(text)
}

func TestAPhoneInAnEmergencyCallIsTakenOffTheAir(t *testing.T) {
	p, err := dialWith(t, "ordinary")
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		state string
		want  trace.Kind
	}{{"ACTIVE", trace.CallUp}, {"DISCONNECTED", trace.CallDropped}, {"ACTIVE", trace.CallUp}} {
		p.set("call", step.state+"\n")
		p.bench.RequireReports(t, step.want)
	}
	if err := p.ue.Apply(t.Context(), driver.Stimulus{Do: scenario.Dial, Number: "1;reboot"}); err == nil {
		t.Error("a number that is none reached the phone's shell")
	}
	if err := p.ue.Close(); err != nil || p.get("radio") != "3\n" || p.alerts.Len() > 0 {
		t.Errorf("%v, after\n%s", err, p.get("log"))
	}
}

func TestAPhoneThatDoesNotObeyIsFoundOut(t *testing.T) {
	p, err := dialWith(t, "user-build")
	if _ = p.ue.Close(); !strings.Contains(fmt.Sprint(err), "adb root") {
		t.Errorf("got %v", err)
	}
	if testing.Short() {
		return // the rest waits for time limits
	}
	p, _ = dialWith(t, "stuck")
	if err := p.ue.Close(); err == nil || !strings.Contains(p.alerts.String(), "MAY STILL BE ON THE AIR") || !strings.HasSuffix(p.get("log"), "reboot -p\n") {
		t.Errorf("%v, %q, after\n%s", err, &p.alerts, p.get("log"))
	}
}
