#!/bin/sh
# Usage: dial.sh u1|t1 LOCAL_ADDRESS USER PATIENCE P-CSCF...
# Has SIPp call through each P-CSCF in turn, until a call succeeds. It gives the first one up after PATIENCE
# milliseconds of silence. The others always answer, and on a busy machine a short wait would take a stall for silence.
cd "$(dirname "$0")" || exit
transport=$1 address=$2 user=$3 patience=$4 first=$5
shift 4
for pcscf; do
	[ "$pcscf" = "$first" ] || patience=60000
	sipp "$pcscf" -sf call.xml -m 1 -r 100 -t "$transport" -i "$address" -mi "$address" -ci "$address" \
		-s "$user" -au "$user" -recv_timeout "$patience" -nostdin -default_behaviors abortunexp >/dev/null && break
done
# A call that fails is the judge's business, not a failure of the client.
exit 0
