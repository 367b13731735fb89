package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/decode"
)

func newDecodeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "decode " + strings.Join(decode.Layers(), "|") + " HEX",
		Short: "Print a PDU as the core reads it, with the NAS messages inside it",
		Long: `Print a PDU as the core reads it, with the NAS messages inside it. The direction is detected.
Only the fields that the core uses are shown, and for a message that it refuses, its answer.

HEX may have spaces, colons, commas and 0x. A ciphered NAS message can be read only if its
algorithm was the null one. MACs are not checked.

The exit status is 0 if the PDU decodes, 1 if it does not, and 2 for bad usage.`,
		Example: `  corestub decode nas-5gs 7e0044165f0125
  corestub decode nas-eps 07 44 13 78 00 04 02 01 d1 36
  corestub decode ngap 0x00044018000003000a0002000100550002000100260005047e00440b`,
		ValidArgs: decode.Layers(),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) < 2 {
				return errors.New("give a protocol and a PDU: " + command.CommandPath() + strings.TrimPrefix(command.Use, command.Name()))
			}
			layer, err := decode.ParseLayer(args[0])
			if err != nil {
				return err
			}
			pdu, err := decode.ParseHex(strings.Join(args[1:], " "))
			if err != nil {
				return err
			}
			text, failure := decode.Text(layer, pdu)
			if _, err := fmt.Fprint(command.OutOrStdout(), text); err != nil || failure == nil {
				return err
			}
			command.PrintErrln("corestub:", yamlfile.Printable(failure.Error()))
			return exitFailure
		},
	}
}
