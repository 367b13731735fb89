package judge

func imsRules() []Rule { return nil }

func (v *view) measureIMS(*Measures) {}
