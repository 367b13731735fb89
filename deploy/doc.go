// Package deploy is the files of the Compose lab and the systemd unit. Its only code is their tests.
package deploy
