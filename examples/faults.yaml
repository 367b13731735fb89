# yaml-language-server: $schema=../schema/configuration.schema.json
#
#   corestub serve --config examples/faults.yaml
#
# Each UE's first request for an emergency session is rejected, its second is
# not forwarded, and its third succeeds. UERANSIM's open5gs-*.yaml work unchanged.
faults:
  - name: no-resources
    on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: reject
    cause: insufficient resources

  - name: routing-failure
    on: pdu-session-establishment
    match: {request-type: initial-emergency}
    times: 1
    do: not-forwarded
