package action

// table has every action. Each also has a row among the steps of docs/scenario-files.md.
var table = []Action{
	{
		Name: "authenticate", Summary: "Authenticate the UE again, with a challenge that is sound or fails its check",
		Variants: []string{"valid"}, Check: hasSubscription, Do: authenticate,
	},
}
