package duration

import "testing"

func FuzzParse(f *testing.F) {
	f.Add("1h 30 min")
	f.Add(".5ms")
	f.Fuzz(func(t *testing.T, text string) {
		value, err := Parse(text)
		if err != nil {
			return
		}
		if again, err := Parse(Format(value)); err != nil || again != value || value < 0 {
			t.Errorf("%q is %v, which reads back as %v, %v", text, value, again, err)
		}
	})
}
