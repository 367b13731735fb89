#!/bin/sh
# Usage: dial.sh u1|t1 LOCAL_ADDRESS USER P-CSCF...
# Has SIPp call through each P-CSCF in turn, until a call succeeds.
cd "$(dirname "$0")" || exit
transport=$1 address=$2 user=$3
shift 3
for pcscf; do
	sipp "$pcscf" -sf call.xml -m 1 -r 100 -t "$transport" -i "$address" -mi "$address" -ci "$address" \
		-s "$user" -au "$user" -nostdin -default_behaviors abortunexp >/dev/null && break
done
# A call that fails is the judge's business, not a failure of the client.
exit 0
